"""The parts that LBBO adds to BBO. Each takes habitats sorted best first, and returns them so.

With no `solver`, the boundary and hypercube searches leave out their descents.
"""

import numpy as np

from lionviz.algorithms.bbo import Rates, draw_donors
from lionviz.algorithms.lbbo import drawing as draw
from lionviz.algorithms.lbbo.descent import Descent, Solver
from lionviz.core import Array, Mask, Population, Search


def blend(search: Search, habitats: Population, rates: Rates) -> Array:
    """Linear migration; gives the habitats' new places."""
    y, z, count = habitats.x, habitats.x.copy(), len(habitats)
    migrates = search.rng.random(count) < rates.immigration
    steps = migrates * search.rng.integers(1, search.dim + 1, count)  # ψ
    donors = draw_donors(search, rates)
    shares = rates.emigration[donors] * (np.arange(search.dim) < steps[:, None])
    for step in range(steps.max()):
        z += shares[:, step, None] * (y[donors[:, step]] - z)  # [4]
    search.show("migrate", draw.blend, habitats, z, steps, donors, shares)
    return z


def descend_best(
    search: Search, habitats: Population, count: int, solver: Solver, trigger: draw.Trigger
) -> Population:
    best, before = habitats[:count], search.nfev
    descents = _descend_each(search, best, solver, "descend")
    search.show("descend", draw.descend, habitats, descents, trigger, search.nfev - before)
    return habitats.best()


def search_boundary(
    search: Search, habitats: Population, count: int, band: float, solver: Solver | None
) -> Population:
    lower, upper, reach = search.lower, search.upper, band * search.width
    attempts = []
    for row, origin in enumerate(habitats.x[:count].copy()):
        below, above = origin - lower, upper - origin
        on_wall = np.minimum(below, above) <= reach
        x = np.where(on_wall, np.where(below <= above, lower, upper), origin)
        f = search.evaluate(x[None], "boundary")[0] if (x != origin).any() else habitats.f[row]
        slide = _descend(search, x, f, solver, "boundary", ~on_wall)
        kept = slide.f < habitats.f[row]
        if kept:
            habitats.x[row], habitats.f[row] = slide.x, slide.f
        attempts.append(draw.Attempt(origin, slide.path, kept))
    search.show("boundary", draw.boundary, habitats, attempts, lower, upper, reach)
    return habitats.best()


def search_grid(search: Search, habitats: Population, count: int, step: float) -> Population:
    most = int(1 / step) + 1
    multiples = np.delete(np.arange(-most, most + 1), most)  # ±m
    scans = []
    for row in range(min(count, len(habitats))):
        for axis in np.flatnonzero(search.width).tolist():
            origin = habitats.x[row].copy()
            levels = origin[axis] + multiples * (step * search.width[axis])
            levels = levels[(search.lower[axis] <= levels) & (levels <= search.upper[axis])]
            if not len(levels):
                continue
            probes = np.tile(origin, (len(levels), 1))
            probes[:, axis] = levels
            values = search.evaluate(probes, "grid")
            best = values.argmin()
            if values[best] < habitats.f[row]:
                habitats.x[row], habitats.f[row] = probes[best], values[best]
            scans.append(draw.Scan(origin, axis, levels, habitats.x[row, axis]))
    search.show("grid", draw.grid, habitats, count, scans)
    return habitats.best()


def search_hypercube(
    search: Search,
    habitats: Population,
    side: float,
    points: int,
    descents: int,
    solver: Solver | None,
    error: float,
    gate: float,
) -> Population:
    lower = np.maximum(search.lower, habitats.x[0] - side * search.width / 2)
    upper = np.minimum(search.upper, habitats.x[0] + side * search.width / 2)
    levels = np.linspace(lower, upper, points)
    sample = search.spawn(search.rng.permuted(levels, axis=0), "hypercube")
    chosen = sample.best(descents)
    paths = _descend_each(search, chosen, solver, "hypercube")
    survivors = (habitats + chosen).best(len(habitats))
    search.show(
        "hypercube", draw.hypercube, survivors, chosen, sample.x, paths, lower, upper, error, gate
    )
    return survivors


def admit_newcomers(search: Search, habitats: Population, waited: int, wait: int) -> Population:
    points = np.vstack((search.uniform(len(habitats)), search.lower, search.upper))
    newcomers = search.spawn(points, "newcomers")
    survivors = (habitats + newcomers).best(len(habitats))
    search.show("newcomers", draw.newcomers, habitats, newcomers, survivors, waited, wait)
    return survivors


def restart(search: Search, habitats: Population, age: int) -> Population:
    fresh = search.spawn(search.first_points(len(habitats)), "restart").best()
    search.show("restart", draw.restart, habitats, fresh, age)
    return fresh


def _descend_each(
    search: Search, starts: Population, solver: Solver | None, phase: str
) -> list[Descent]:
    """Move each of `starts`, in place, to the end of its descent."""
    descents = [
        _descend(search, x, f, solver, phase) for x, f in zip(starts.x, starts.f, strict=True)
    ]
    for row, descent in enumerate(descents):
        starts.x[row], starts.f[row] = descent.x, descent.f
    return descents


def _descend(
    search: Search, x: Array, f: float, solver: Solver | None, phase: str, free: Mask | None = None
) -> Descent:
    return solver.descend(search, x, f, phase, free) if solver else Descent([x.copy()], f)
