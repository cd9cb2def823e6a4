"""What each phase of the firefly algorithm looks like."""

from collections.abc import Callable

import numpy as np

from lionviz.algorithms.shared_drawing import all_as, by_role
from lionviz.core import Array, Drawing, Phase, Population, Role, Search, marks, words

ROLES = {
    "firefly": Role("firefly", "circle", "blue", member=True),
    "best": Role("brightest", "star", "gold", size=1.7, member=True),
    "shown": Role("one firefly", "square", "pink", size=1.4, member=True),
    # The old places count as members, so that the camera keeps the whole move in view.
    "before": Role("before", "dot", "ink", size=0.9, member=True),
    "was": Role("its start", "ring", "pink", size=1.2),
    "brighter": Role("brighter one", "ring", "orange", size=1.4),
    "pull": Role("pull", "line", "orange", size=1.4),
    "sight": Role("", "dashed", "ink", size=0.7),
    "range": Role("where it can land", "dashed", "pink"),
    "step": Role("random step", "line", "ink", size=0.7),
}

PHASES = {
    "attract": Phase(
        "Attraction", "Each firefly moves towards every brighter one; near ones pull harder."
    ),
    "wander": Phase("Random step", "Each takes a random step, which shrinks as the run goes on."),
}

_MOST_PULLS = 4  # A route with more pulls is too tangled to read.

start = all_as("firefly")


def attract(
    search: Search, swarm: Population, pulled: Array, route: Callable[[Array, Array], Array]
) -> Drawing:
    """`swarm` is best first and has yet to move."""
    travel = np.abs(pulled - swarm.x)[1 : _MOST_PULLS + 1, :2].sum(axis=1)
    shown = 1 + int(travel.argmax())
    stops = route(swarm.x[: shown + 1], swarm.f[: shown + 1])
    yield marks.points("before", swarm.x)
    if pulls := len(stops) - 1:
        brighter = swarm.x[:pulls][::-1]
        yield marks.segments("sight", stops[1:], brighter)
        yield marks.arrows("pull", stops[:-1], stops[1:])
        yield marks.points("brighter", brighter)
        yield marks.points("was", stops[0])
    yield from by_role(swarm, "firefly", at=pulled, best=[0], shown=[shown])
    heaped = (np.ptp(pulled[1:], axis=0) <= np.ptp(swarm.x, axis=0) / 20).all() and len(swarm) > 2
    if heaped:
        yield marks.Note("The pulls are so strong that they all land in one heap.")
    elif pulls:
        yield marks.Note(f"This firefly is pulled by {words.counted(pulls, 'brighter one')}.")


def wander(search: Search, swarm: Population, pulled: Array, alpha: float, first: float) -> Drawing:
    best = int(swarm.f.argmin())
    travel = np.abs(swarm.x - pulled)[:, :2].sum(axis=1)
    travel[best] = -1
    shown, reach = int(travel.argmax()), alpha * search.width / 2
    yield marks.boxes("range", pulled[shown] - reach, pulled[shown] + reach)
    yield marks.segments("step", pulled, swarm.x)
    yield from by_role(swarm, "firefly", best=[best], shown=[shown])
    yield marks.Gauge("Random step", alpha, first or 1, f"{words.number(alpha)} × width")
