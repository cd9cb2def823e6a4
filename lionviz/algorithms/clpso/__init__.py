"""Comprehensive learning particle swarm optimization.

Liang, Qin, Suganthan and Baskar (2006). The whole swarm moves at once, and a particle outside the
box is clipped and evaluated, where the original lets it fly on unevaluated.
"""

import numpy as np

from lionviz.algorithms.clpso import drawing as draw
from lionviz.core import Algorithm, Array, Case, Ints, Parameter, Search
from lionviz.core.algorithm import one_call_each
from lionviz.core.parameter import Value, population


def clpso(
    search: Search,
    *,
    population: int,
    pull: float,
    refresh_gap: int,
    first_inertia: float,
    last_inertia: float,
    speed_limit: float,
) -> None:
    memory = search.start(population)  # p: each particle's best point
    x, fastest = memory.x.copy(), speed_limit * search.width
    v = fastest * search.rng.uniform(-1, 1, x.shape)
    chances = 0.05 + 0.45 * np.expm1(np.linspace(0, 10, population)) / np.expm1(10)  # Pc
    teachers = np.empty(x.shape, dtype=np.int64)  # whose memory each coordinate follows
    axes, stalled = np.arange(search.dim), np.full(population, refresh_gap)
    search.show("start", draw.start, memory)

    for _ in search.iterations():
        search.reprice(memory)
        due = np.flatnonzero(stalled >= refresh_gap)
        if len(due):
            teachers[due], stalled[due] = choose_teachers(search, memory.f, due, chances[due]), 0
            search.show("choose", draw.choose, search, x, memory, teachers, due)

        exemplars = memory.x[teachers, axes]
        inertia = first_inertia + (last_inertia - first_inertia) * search.progress()  # w
        momentum, learning = inertia * v, pull * search.rng.random(x.shape) * (exemplars - x)
        v = np.minimum(np.maximum(momentum + learning, -fastest), fastest)
        before, x = x, x + v
        f = search.evaluate(x, "fly")
        flight = draw.Flight(before, x, momentum, learning, exemplars)
        search.show("fly", draw.fly, search, flight, memory)

        gained = memory.improve(x, f)
        stalled += 1
        stalled[gained] = 0
        search.show("remember", draw.remember, x, memory, gained)


def choose_teachers(search: Search, f: Array, pupils: Ints, chances: Array) -> Ints:
    """Per pupil and coordinate: itself or, by its chance, the better of two other particles."""
    rng, count, shape = search.rng, len(f), (len(pupils), search.dim)
    own = pupils[:, None]
    first, second = rng.integers(1, count, shape), rng.integers(1, count - 1, shape)
    second += second >= first  # This makes the two offsets from the pupil differ.
    first, second = (own + first) % count, (own + second) % count
    borrows = rng.random(shape) < chances[:, None]
    alone = np.flatnonzero(~borrows.any(axis=1))
    borrows[alone, rng.integers(search.dim, size=len(alone))] = True
    return np.where(borrows, np.where(f[first] <= f[second], first, second), own)


def compared_with_moa(case: Case) -> dict[str, Value]:
    """The MOA paper gave its rivals 14 points in 2-D, and 65 in 10-D and on paths."""
    return {"population": 14 if case.problem.dim < 6 and case.problem.name != "path" else 65}


CLPSO = Algorithm(
    name="clpso",
    title="CLPSO",
    full_name="Comprehensive learning particle swarm optimization",
    family="rival",
    colour="#C868F8",
    function=clpso,
    parameters=(
        population(65, 3, (3, 100)),
        Parameter(
            "pull", 1.49445, "pull",
            "How hard a particle is pulled to its exemplar, a mixture of remembered points.",
            symbol="c", legal=(0, 10), slider=(0, 4), step=0.05, prominent=True,
        ),
        Parameter(
            "refresh_gap", 7, "refreshing gap",
            "How many rounds without gain a particle waits before it picks new teachers.",
            symbol="m", legal=(1, 1_000_000), slider=(1, 30), prominent=True,
        ),
        Parameter(
            "first_inertia", 0.9, "first momentum",
            "The share of its speed that a particle keeps at the start of the run.",
            symbol="w₀", legal=(0, 2), slider=(0, 1.2),
        ),
        Parameter(
            "last_inertia", 0.4, "last momentum",
            "The share of its speed that a particle keeps at the end of the run.",
            symbol="w₁", legal=(0, 2), slider=(0, 1.2),
        ),
        Parameter(
            "speed_limit", 0.2, "speed limit",
            "The longest step in each variable, as a share of the box.",
            legal=(0, 1), slider=(0.01, 1),
        ),
    ),
    paper=compared_with_moa,
    classroom={"population": 14},
    cost=one_call_each,
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
