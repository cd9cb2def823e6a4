"""What each phase of particle swarm optimization looks like."""

import numpy as np

from lionviz.algorithms.shared_drawing import all_as
from lionviz.core import Array, Drawing, Phase, Population, Role, marks

ROLES = {
    "particle": Role("particle", "circle", "blue", member=True),
    "memory": Role("its best point", "ring", "green", size=0.7),
    "leader": Role("swarm's best", "star", "gold", size=1.6),
    "momentum": Role("momentum", "line", "ink"),
    "own_pull": Role("own pull", "line", "green"),
    "swarm_pull": Role("swarm's pull", "line", "orange"),
    "tie": Role("", "dashed", "grey", size=0.6),
}

PHASES = {
    "fly": Phase(
        "Flight",
        "Each particle keeps some momentum and is pulled to its own best and the swarm's.",
    ),
    "remember": Phase("Memory", "A particle that has landed on its best point yet remembers it."),
}

start = all_as("particle")


def fly(
    before: Array, x: Array, terms: tuple[Array, ...], memory: Population, leader: Array
) -> Drawing:
    shown = np.abs(x - before).sum(axis=1).argmax()  # The longest move is the easiest to read.
    tail = before[shown]
    for role, term in zip(("momentum", "own_pull", "swarm_pull"), terms, strict=True):
        yield marks.arrows(role, tail, tail + term[shown])
        tail = tail + term[shown]
    yield marks.points("memory", memory.x, ~memory.ids)
    yield marks.points("particle", x, memory.ids)
    yield marks.points("leader", leader)


def remember(x: Array, memory: Population) -> Drawing:
    yield marks.segments("tie", x, memory.x)
    yield marks.points("memory", memory.x, ~memory.ids)
    yield marks.points("particle", x, memory.ids)
    yield marks.points("leader", memory.x[memory.f.argmin()])
    yield marks.Gauge("At a new personal best", (x == memory.x).all(axis=1).sum(), len(x))
