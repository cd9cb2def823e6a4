"""Covariance matrix adaptation evolution strategy, with restarts.

The update and the rules for stopping are the `cmaes` package's. It works in the unit cube of the
variables that are free to move, and a sample beyond a wall is mirrored back in. Each start takes
the best of a uniform sample as its mean; a restart grows the population, as in IPOP-CMA-ES (Auger
and Hansen, 2005).
"""

import math
from typing import Any

import numpy as np

from lionviz.algorithms.cma import drawing as draw
from lionviz.algorithms.cma.unit_cube import into_the_box
from lionviz.core import Algorithm, Array, Parameter, Population, Search
from lionviz.core.algorithm import one_call_each
from lionviz.core.parameter import MAX_POPULATION, population

MAX_NUMBERS = 30_000_000  # The package's update holds population × D × D numbers at once.
_WORST = np.finfo(float).max


def cma(search: Search, *, population: int, step_size: float, growth: float) -> str | None:
    free = int(np.count_nonzero(search.width))
    largest = min(MAX_NUMBERS // max(free, 1) ** 2, MAX_POPULATION)
    if population > largest:
        raise ValueError(
            f"population must be at most {largest:,} for CMA-ES in {free:,} dimensions, "
            f"not {population:,}."
        )
    scouts = search.start(population)
    if not free:
        return "Stopped by its own rule: every variable is fixed."
    strategy, scale, restarts = _strategy(search, scouts, step_size), _value_scale(scouts.f), 0
    search.show("start", draw.start, search, scouts, _cloud(strategy), restarts)

    for _ in search.iterations():
        search.reprice()  # It remembers no values, so penalties and tolerances are free to change.
        if strategy.should_stop():
            restarts += 1
            population = min(math.ceil(population * growth), largest)
            scouts = search.spawn(search.first_points(population), "restart")
            strategy = _strategy(search, scouts, step_size)
            search.show("restart", draw.start, search, scouts, _cloud(strategy), restarts)

        before = _cloud(strategy)
        asked = np.array([strategy.ask() for _ in range(population)])
        samples = search.spawn(into_the_box(search, asked), "sample")
        search.show("sample", draw.sample, search, samples, before)

        # The package detects a stall from the range of recent values, so they must be finite.
        strategy.tell(list(zip(asked, np.fmin(samples.f / scale, _WORST).tolist(), strict=True)))
        search.show("adapt", draw.adapt, search, samples, before, _cloud(strategy))
    return None


def _strategy(search: Search, scouts: Population, step_size: float) -> Any:
    from cmaes import CMA

    free = search.width > 0
    lower, width = search.lower[free], search.width[free]
    start = search.box.start_bounds
    sides = np.ones(len(width)) if start is None else np.diff(start)[free, 0] / width
    return CMA(
        mean=(scouts.x[scouts.f.argmin(), free] - lower) / width,
        sigma=step_size,
        cov=np.diag(np.where(sides > 0, sides, 1) ** 2),
        seed=int(search.rng.integers(2**32)),
        population_size=len(scouts),
    )


def _value_scale(values: Array) -> float:
    """Values within 1e-12 are a stall to the package, so a tiny objective is scaled up."""
    finite = values[np.isfinite(values)]
    return (min(float(np.ptp(finite)), 1.0) if len(finite) else 0.0) or 1.0


def _cloud(strategy: Any) -> draw.Cloud:
    # The package has no public view of its step size or covariance.
    return draw.Cloud(strategy.mean.copy(), strategy._sigma, strategy._C)


CMAES = Algorithm(
    name="cmaes",
    title="CMA-ES",
    full_name="Covariance matrix adaptation evolution strategy",
    family="baseline",
    colour="#A0522D",
    function=cma,
    parameters=(
        population(10, 4, (4, 100), symbol="λ", prominent=True),
        Parameter(
            "step_size", 0.3, "first step size",
            "How widely the first samples spread, as a share of the box; it adapts from there.",
            symbol="σ0", legal=(1e-9, 1), slider=(0.01, 0.5), step=0.01, prominent=True,
        ),
        Parameter(
            "growth", 2.0, "growth at a restart",
            "Each restart multiplies the population by this; larger ones see past more local dips.",
            legal=(1, 10), slider=(1, 3), step=0.25,
        ),
    ),
    paper=lambda case: {"population": 4 + int(3 * math.log(case.problem.dim))},
    classroom={"population": 16, "step_size": 0.15, "growth": 1.0},
    cost=one_call_each,
    matrices_each=2,
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
