"""What each phase of enhanced colliding bodies optimization looks like."""

import numpy as np

from lionviz.algorithms.shared_drawing import all_as, by_role, clearance
from lionviz.core import Array, Drawing, Ints, Phase, Population, Role, Search, marks

ROLES = {
    "body": Role("body", "circle", "blue", member=True),
    "recalled": Role("recalled best", "star", "gold", size=1.6, member=True),
    "replaced": Role("replaced", "cross", "red"),
    "resting": Role("better half", "square", "orange", size=1.1, member=True),
    "moving": Role("worse half", "circle", "blue", member=True),
    "struck": Role("better", "square", "orange", size=1.5, member=True),
    "striker": Role("worse", "diamond", "pink", size=1.5, member=True),
    "was": Role("before", "ring", "ink", size=1.2),
    "escaped": Role("redrawn", "triangle", "green", size=1.3, member=True),
    "approach": Role("approach", "line", "ink", size=0.8),
    "struck_range": Role("better's range", "dashed", "orange", size=1.2),
    "striker_range": Role("worse's range", "dashed", "pink", size=1.2),
    "leap": Role("one coordinate", "line", "green"),
}

PHASES = {
    "recall": Phase("Memory", "The best points of earlier rounds replace the worst bodies."),
    "pair": Phase("Pairing", "Each body of the worse half runs at its match in the better half."),
    "collide": Phase(
        "Collision", "Both land at random around the better one, as far as their masses allow."
    ),
    "escape": Phase("Landing", "Some bodies redraw one coordinate, and then all are evaluated."),
}

start = all_as("body")


def recall(bodies: Population, worst: Ints, replaced: Array) -> Drawing:
    yield marks.points("replaced", replaced)
    yield from by_role(bodies, "body", recalled=worst)


def pair(bodies: Population, better: Ints, worse: Ints) -> Drawing:
    half = len(bodies) // 2
    yield marks.arrows("approach", bodies.x[worse[half:]], bodies.x[better[half:]])
    yield from by_role(bodies, "moving", resting=slice(half))


def collide(
    search: Search, bodies: Population, x: Array, velocities: Array, restitution: float
) -> Drawing:
    """`bodies` are best first and have yet to move."""
    half, landed = len(x) // 2, x.clip(search.lower, search.upper)
    figures = np.stack([each[k : k + half] for each in (bodies.x, landed) for k in (0, half)])
    struck = int(clearance(search, figures).argmax())
    striker, centre = struck + half, bodies.x[struck]
    yield marks.arrows("approach", bodies.x[striker], centre)
    for role, row in (("struck_range", struck), ("striker_range", striker)):
        yield marks.boxes(role, centre - velocities[row], centre + velocities[row])
    yield marks.points("was", bodies.x[[struck, striker]])
    yield from by_role(bodies, "body", at=landed, faded=True, struck=[struck], striker=[striker])
    yield marks.Gauge("Bounce", restitution, 1, f"{restitution:.2f}")


def escape(search: Search, bodies: Population, escapes: Ints, collided: Array) -> Drawing:
    if len(escapes):
        yield marks.arrows("leap", collided.clip(search.lower, search.upper), bodies.x[escapes])
    yield from by_role(bodies, "body", escaped=escapes)
    yield marks.Note(f"This time {len(escapes)} of the {len(bodies)} bodies redrew one.")
