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


def pso(search: Search, *, population: int, inertia: float, c1: float, c2: float) -> None:
    memory = search.start(population)  # p: each particle's best point
    x = memory.x.copy()
    v = np.zeros_like(x)
    random_factors = _random_factors(search, population)
    search.show("start", draw.start, memory)

    for _ in search.iterations():
        search.reprice(memory)
        leader = memory.x[memory.f.argmin()].copy()  # g: the swarm's best point
        r1, r2 = next(random_factors)

        # Velocity: v ← w v + c1 r1 (p - x) + c2 r2 (g - x)
        inertia_term = inertia * v
        cognitive_term = c1 * r1 * (memory.x - x)
        social_term = c2 * r2 * (leader - x)
        v = inertia_term + cognitive_term + social_term

        # Position: x ← x + v
        before, x = x, x + v
        f = search.evaluate(x, "fly")  # This also clips x to the box.
        v[x != before + v] = 0  # A particle stops in each coordinate that was clipped.
        terms = inertia_term, cognitive_term, social_term
        search.show("fly", draw.fly, before, x, terms, memory, leader)

        # Memory: p ← x if f(x) < f(p)
        memory.improve(x, f)
        search.show("remember", draw.remember, x, memory)


def _random_factors(search: Search, count: int) -> Iterator[Array]:
    """r1 and r2 for each iteration: one uniform number in [0, 1) per particle and coordinate."""
    block = 1 + 8000 // (count * search.dim)  # Drawing many iterations at once is faster.
    while True:
        yield from search.rng.random((block, 2, count, search.dim))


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
