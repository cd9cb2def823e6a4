"""Particle swarm optimization, global-best form.

Kennedy and Eberhart (1995), with the constriction values of Clerc and Kennedy (2002) written as an
inertia weight. A particle that meets a wall stops there in that coordinate.
"""

from collections.abc import Iterator

import numpy as np

from lionviz.algorithms.pso import drawing as draw
from lionviz.core import Algorithm, Array, Parameter, Search
from lionviz.core.algorithm import one_call_each
from lionviz.core.parameter import population

_BLOCK_COORDINATES = 8000


def pso(search: Search, *, population: int, inertia: float, c1: float, c2: float) -> None:
    memory = search.start(population)  # p: each particle's best point
    x = memory.x.copy()
    v = np.zeros_like(x)
    weights = _pull_weights(search, population, c1, c2)
    search.show("start", draw.start, memory)

    for _ in search.iterations():
        search.reprice(memory)
        leader = memory.x[memory.f.argmin()].copy()  # g
        c1_r1, c2_r2 = next(weights)
        pulls = inertia * v, c1_r1 * (memory.x - x), c2_r2 * (leader - x)
        v = pulls[0] + pulls[1] + pulls[2]
        before, aimed = x, x + v
        x = aimed.copy()
        f = search.evaluate(x, "fly")
        v[x != aimed] = 0
        search.show("fly", draw.fly, before, x, pulls, memory, leader)

        memory.improve(x, f)
        search.show("remember", draw.remember, x, memory)


def _pull_weights(
    search: Search, count: int, c1: float, c2: float
) -> Iterator[tuple[Array, Array]]:
    """c1 r1 and c2 r2 for each step, with r uniform per coordinate. Drawn in blocks, for speed."""
    steps = 1 + _BLOCK_COORDINATES // (count * search.dim)
    while True:
        r = search.rng.random((steps, 2, count, search.dim))
        yield from zip(c1 * r[:, 0], c2 * r[:, 1], strict=True)


PSO = Algorithm(
    name="pso",
    title="PSO",
    full_name="Particle swarm optimization",
    family="baseline",
    colour="#B68F30",
    function=pso,
    parameters=(
        population(50, 2, (2, 100)),
        Parameter(
            "inertia", 0.7298, "momentum",
            "The share of its speed that a particle keeps: high roams, low settles quickly.",
            symbol="w", legal=(0, 2), slider=(0, 1.2), prominent=True,
        ),
        Parameter(
            "c1", 1.49618, "own pull",
            "How hard a particle is pulled back to the best point that it has seen itself.",
            legal=(0, 10), slider=(0, 4), step=0.05,
        ),
        Parameter(
            "c2", 1.49618, "swarm's pull",
            "How hard a particle is pulled to the best point that the swarm has seen.",
            legal=(0, 10), slider=(0, 4), step=0.05,
        ),
    ),
    classroom={"population": 20},
    cost=one_call_each,
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
