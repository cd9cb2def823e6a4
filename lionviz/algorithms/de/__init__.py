"""Differential evolution: DE/rand/1/bin, or DE/best/1/bin.

Storn and Price (1997). A whole generation is built from the one before, a trial that ties with its
target replaces it, and a trial outside the box is clipped.
"""

from collections.abc import Iterator

import numpy as np

from lionviz.algorithms.de import drawing as draw
from lionviz.core import Algorithm, Ints, Mask, Parameter, Search
from lionviz.core.algorithm import one_call_each
from lionviz.core.parameter import population

# Random choices are drawn for many generations at once, which saves most of their cost.
_BLOCK_COORDINATES = 50_000
_BLOCK_GENERATIONS = 64


def de(search: Search, *, population: int, weight: float, crossover_rate: float, base: str) -> None:
    members = search.start(population)
    x, f = members.x, members.f
    choices = _choices(search, population, crossover_rate)
    search.show("start", draw.start, members)

    for _ in search.iterations():
        search.reprice(members)
        donors, inherited = next(choices)
        if base == "best":
            donors[0] = f.argmin()
        picked = x.take(donors, axis=0)
        mutants = picked[0] + weight * (picked[1] - picked[2])  # v = x_r1 + F (x_r2 - x_r3)
        search.show("mutate", draw.mutate, search, members, donors, mutants, inherited)

        trials = np.where(inherited, x, mutants)  # u
        values = search.evaluate(trials, "cross")
        search.show("cross", draw.cross, search, members, donors, mutants, inherited, trials)

        won = values <= f
        search.show("select", draw.select, members, trials, won)
        np.copyto(x, trials, where=won[:, None])
        np.minimum(f, values, out=f)


def _choices(search: Search, count: int, crossover_rate: float) -> Iterator[tuple[Ints, Mask]]:
    """Per generation, each target's three donors, (3, count), and the coordinates that it keeps."""
    rng, targets = search.rng, np.arange(count)
    block = min(1 + _BLOCK_COORDINATES // (count * search.dim), _BLOCK_GENERATIONS)
    while True:
        # Three different offsets from the target: each skips over those already taken.
        first, second, third = (rng.integers(1, count - k, (block, count)) for k in range(3))
        second += second >= first
        third += third >= np.minimum(first, second)
        third += third >= np.maximum(first, second)
        donors = (targets + np.stack((first, second, third), axis=1)) % count

        inherited = rng.random((block, count, search.dim), dtype=np.float32) >= crossover_rate
        forced = rng.integers(search.dim, size=(block, count, 1))  # always from the mutant
        np.put_along_axis(inherited, forced, False, axis=2)
        yield from zip(donors, inherited, strict=True)


DE = Algorithm(
    name="de",
    title="DE",
    full_name="Differential evolution",
    family="baseline",
    colour="#B8309A",
    function=de,
    parameters=(
        population(50, 4, (4, 100), symbol="NP"),
        Parameter(
            "weight", 0.5, "difference weight",
            "How much of the difference between two members is added: high roams, low settles.",
            symbol="F", legal=(0, 2), slider=(0.05, 1.5), step=0.05, prominent=True,
        ),
        Parameter(
            "crossover_rate", 0.9, "crossover rate",
            "The chance that a coordinate comes from the mutant; one of them always does.",
            symbol="CR", legal=(0, 1), slider=(0, 1), step=0.05, prominent=True,
        ),
        Parameter(
            "base", "rand", "base member",
            "Whether the difference is added to a random member or, more greedily, to the best.",
            choices=("rand", "best"),
        ),
    ),
    classroom={"population": 20, "weight": 0.6, "crossover_rate": 0.5},
    cost=one_call_each,
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
