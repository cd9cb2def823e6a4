"""Lightning attachment procedure optimization (LAPO), and its enhanced form (ELAPO).

LAPO is by Nematollahi, Rahiminejad and Vahidi (2017). Both follow the account of Zheng and Luo
(2019), whose equation numbers are in brackets. ELAPO adds quasi-opposition and a dimensional
search: with only the first it is their ELAPO1, and with only the second their ELAPO2.
Where the paper is unclear, this reads it so:

- The step factor is S = 1 - τ·exp(-τ), as in LAPO's own program. The paper prints two other forms.
- Random factors are drawn per coordinate.
- A leader builds all its candidates from the population as it found it, then accepts or rejects.
"""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from lionviz.algorithms.lapo import drawing as draw
from lionviz.core import Algorithm, Case, Parameter, Population, Search
from lionviz.core.parameter import MAX_POPULATION, Value, population


def elapo(
    search: Search,
    *,
    population: int,
    nq: int,
    trigger_distance: float,
    quasi_opposition: bool,
    dimensional_search: bool,
) -> None:
    rng = search.rng
    points = search.start(population)
    search.show("start", draw.start, points)
    rows = np.arange(population)
    centre = (search.lower + search.upper) / 2  # c
    mirrors = nq if quasi_opposition else 0

    for _ in search.iterations():
        search.reprice(points)
        tau = search.progress()
        scale = 1 - tau * math.exp(-tau)  # S, in place of [9]
        radius = trigger_distance * 10**-tau if mirrors else None  # [12]

        # The average replaces the worst point if it is better.
        average = points.x.sum(axis=0) / population  # a, [3]
        f_average = search.evaluate(average[None], "average")[0]  # [4]
        worst = points.f.argmax()
        replaced = f_average < points.f[worst]
        if replaced:
            points.x[worst], points.f[worst] = average, f_average  # [10]
        search.show("average", draw.average, points, average, worst, replaced, radius)

        # Quasi-opposition runs while the best point is near the average.
        if radius and math.dist(average, points.x[points.f.argmin()]) < radius:  # [11]
            parents = points.x[rng.permutation(population)[:mirrors]]
            opposites = centre + rng.random(parents.shape) * (centre - parents)  # [13]
            pool = points + search.spawn(opposites, "mirror")
            points = pool.best(population)
            search.show("mirror", draw.mirror, points, pool, parents, centre)

        # Downward leader: x ± r1 (a - r2 x_k), with + if the average beats the partner k.
        partners = (rows + rng.integers(1, population, population)) % population  # k ≠ i
        sign = np.where(f_average < points.f[partners], 1.0, -1.0)[:, None]  # σ
        r1, r2, r3 = rng.random((3, *points.x.shape))
        scaled_partners = r2 * points.x[partners]
        x = points.x + sign * r1 * (average - scaled_partners)  # [5], [6]
        f = search.evaluate(x, "downward")
        step = draw.DownwardStep(average, partners, scaled_partners, sign)
        search.show("downward", draw.downward, points, x, f, step)
        points.improve(x, f)  # [7]

        # Upward leader: x + r3 S (best - worst).
        stroke = scale * (points.x[points.f.argmin()] - points.x[points.f.argmax()])
        x = points.x + r3 * stroke  # [8]
        f = search.evaluate(x, "upward")
        search.show("upward", draw.upward, points, x, f, stroke, scale)
        points.improve(x, f)  # [7]

        if dimensional_search:
            _search_dimensions(search, points, scale)


def _search_dimensions(search: Search, points: Population, scale: float) -> None:
    """Change one coordinate of the best point at a time, keeping each gain at once."""
    best, worst = points.f.argmin(), points.f.argmax()
    before = points.x[best].copy()
    tried = before + search.rng.random(search.dim) * scale * (before - points.x[worst])  # [14]
    x, f_best = points.x[best : best + 1], points.f[best]  # As x is a view, the best changes too.
    for j in range(search.dim):
        x[0, j] = tried[j]
        f = search.evaluate(x, "dimensional")[0]
        tried[j] = x[0, j]  # The drawing shows the probe as it was clipped.
        if f < f_best:
            f_best = f
        else:
            x[0, j] = before[j]
    points.f[best] = f_best
    search.show("dimensional", draw.dimensional, points, best, worst, before, tried)


def _with_legal_nq(case: Case, *, population: int) -> dict[str, Value]:
    return {"population": population, "nq": min(5, case.given.get("population", population))}


def _elapo_cost(settings: Mapping[str, Any], dim: int) -> float:
    """An upper bound, since quasi-opposition runs only while the best is near the average."""
    extra = settings["nq"] * settings["quasi_opposition"] + dim * settings["dimensional_search"]
    return _lapo_cost(settings, dim) + extra


def _lapo_cost(settings: Mapping[str, Any], dim: int) -> float:
    return 2 * settings["population"] + 1


_POPULATION = population(50, 2, (5, 100), symbol="N")

LAPO = Algorithm(
    name="lapo",
    title="LAPO",
    full_name="Lightning attachment procedure optimization",
    family="paper",
    colour="#509BCF",
    function=partial(
        elapo, nq=0, trigger_distance=0.0, quasi_opposition=False, dimensional_search=False
    ),
    parameters=(_POPULATION,),
    classroom={"population": 20},
    cost=_lapo_cost,
    roles=draw.ROLES,
    phases={name: draw.PHASES[name] for name in ("average", "downward", "upward")},
)

ELAPO = Algorithm(
    name="elapo",
    title="ELAPO",
    full_name="Enhanced lightning attachment procedure optimization",
    family="paper",
    colour="#018869",
    function=elapo,
    parameters=(
        _POPULATION,
        Parameter(
            "nq", 5, "points mirrored",
            "How many points are mirrored through the centre; it helps if the optimum is there.",
            symbol="Nq", legal=(0, MAX_POPULATION), slider=(0, 100), at_most="population",
            prominent=True,
        ),
        Parameter(
            "trigger_distance", 15.0, "trigger distance",
            "Mirroring runs if the best is this near the average; it shrinks tenfold over the run.",
            symbol="D0", legal=(0, 1e300), slider=(0, 100),
        ),
        Parameter(
            "quasi_opposition", True, "quasi-opposition",
            "Whether points are mirrored through the centre; off gives the paper's ELAPO2.",
        ),
        Parameter(
            "dimensional_search", True, "dimensional search",
            "Whether the best point tries one axis at a time; off gives the paper's ELAPO1.",
        ),
    ),
    paper=partial(_with_legal_nq, population=50),
    classroom=partial(_with_legal_nq, population=20),
    cost=_elapo_cost,
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
