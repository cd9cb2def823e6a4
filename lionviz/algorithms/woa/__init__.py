"""The whale optimization algorithm.

Mirjalili and Lewis (2016). A, C and l are one number per whale, and a whole generation is built
from the one before. C scales a position, not a distance, so the search depends on where 0 is.
"""

import numpy as np

from lionviz.algorithms.woa import drawing as draw
from lionviz.core import Algorithm, Parameter, Population, Search
from lionviz.core.algorithm import one_call_each
from lionviz.core.parameter import population


def woa(
    search: Search, *, population: int, reach: float, spiral_chance: float, spiral_growth: float
) -> None:
    whales = search.start(population)
    best = whales.best(1)  # X*
    search.show("start", draw.pod, whales, best)

    for _ in search.iterations():
        search.reprice(best)
        x, limit = whales.x, reach * (1 - search.progress())  # a
        r = search.rng.random((4, population, 1))
        stride, scale, turn = limit * (2 * r[0] - 1), 2 * r[1], 2 * r[2] - 1  # A, C, l
        spirals = r[3] < spiral_chance
        explores = ~spirals & (np.abs(stride) >= 1)
        others = search.rng.integers(population, size=population)

        targets = np.where(explores, x[others], best.x)  # T
        scaled = scale * targets
        aimed = np.where(
            spirals,
            best.x + np.abs(best.x - x) * (np.exp(spiral_growth * turn) * np.cos(2 * np.pi * turn)),
            targets - stride * np.abs(scaled - x),
        )
        swim = draw.Swim(whales, best, explores[:, 0], spirals[:, 0], targets, scaled, aimed)
        draw.show_each_kind(search, swim, spiral_growth)

        whales = Population(aimed, search.evaluate(aimed, "evaluate"), whales.ids)
        if whales.f.min() < best.f[0]:
            best = whales.best(1)
        search.show("evaluate", draw.evaluated, whales, best, limit, reach)


WOA = Algorithm(
    name="woa",
    title="WOA",
    full_name="Whale optimization algorithm",
    family="rival",
    colour="#2858E0",
    function=woa,
    parameters=(
        population(30, 2, (2, 100)),
        Parameter(
            "reach", 2.0, "longest stride at first",
            "The largest stride at the start, which falls to 0; only above 1 do whales explore.",
            symbol="a", legal=(0, 10), slider=(0, 4), step=0.1, prominent=True,
        ),
        Parameter(
            "spiral_chance", 0.5, "spiral chance",
            "The chance that a whale takes the spiral move, and neither encircles nor explores.",
            legal=(0, 1), slider=(0, 1), step=0.05, prominent=True,
        ),
        Parameter(
            "spiral_growth", 1.0, "spiral growth",
            "How far from the best point the spiral move can land: higher throws whales further.",
            symbol="b", legal=(0, 5), slider=(0, 3), step=0.1,
        ),
    ),
    classroom={"population": 20},
    cost=one_call_each,
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
