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


def de(search: Search, *, population: int, weight: float, crossover_rate: float, base: str) -> None:
    members = search.start(population)
    x, f = members.x, members.f
    random_choices = _random_choices(search, population, crossover_rate)
    search.show("start", draw.start, members)

    for _ in search.iterations():
        search.reprice(members)
        donors, from_mutant = next(random_choices)
        if base == "best":
            donors[0] = f.argmin()

        # Mutation: v = a + F (b - c)
        a, b, c = x.take(donors, axis=0)
        mutants = a + weight * (b - c)
        generation = draw.Generation(members, donors, mutants, from_mutant)
        search.show("mutate", draw.mutate, search, generation)

        # Crossover: the trial u takes each coordinate from v with chance CR, and otherwise from x.
        trials = np.where(from_mutant, mutants, x)
        f_trials = search.evaluate(trials, "cross")
        search.show("cross", draw.cross, search, generation, trials)

        # Selection: x ← u if f(u) ≤ f(x)
        won = f_trials <= f
        search.show("select", draw.select, members, trials, won)
        np.copyto(x, trials, where=won[:, None])
        np.copyto(f, f_trials, where=won)


def _random_choices(search: Search, count: int, rate: float) -> Iterator[tuple[Ints, Mask]]:
    """For each generation, the rows of a, b and c, and the coordinates that come from the mutant.

    Many generations are drawn at once, which is faster. Another block size would change every
    seeded run.
    """
    rng, targets = search.rng, np.arange(count)
    block = min(1 + 50_000 // (count * search.dim), 64)
    while True:
        # The donors lie at three different offsets from the target: each skips those already taken.
        first, second, third = (rng.integers(1, count - k, (block, count)) for k in range(3))
        second += second >= first
        third += third >= np.minimum(first, second)
        third += third >= np.maximum(first, second)
        donors = (targets + np.stack((first, second, third), axis=1)) % count

        from_mutant = rng.random((block, count, search.dim), dtype=np.float32) < rate
        forced = rng.integers(search.dim, size=(block, count, 1))  # One coordinate always crosses.
        np.put_along_axis(from_mutant, forced, True, axis=2)
        yield from zip(donors, from_mutant, strict=True)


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
