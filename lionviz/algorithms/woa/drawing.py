"""What each phase of the whale optimization algorithm looks like."""

from typing import NamedTuple

import numpy as np

from lionviz.algorithms.shared_drawing import clearance
from lionviz.core import Array, Drawing, Mask, Phase, Population, Role, Search, marks

ROLES = {
    "whale": Role("whale", "circle", "blue", member=True),
    "shown": Role("one whale", "square", "pink", size=1.4, member=True),
    "was": Role("its start", "ring", "pink", size=1.2),
    "best": Role("leader", "star", "gold", size=1.7),
    "other": Role("random whale", "triangle", "orange", size=1.5),
    "scaled": Role("C × target", "plus", "ink", size=1.3),
    "gap": Role("gap", "dashed", "ink"),
    "step": Role("A × gap", "line", "orange", size=1.4),
    "line": Role("where it can land", "line", "green", size=1.2),
}

PHASES = {
    "explore": Phase(
        "Exploring", "With a long stride A, a whale lands A times its gap away from a random whale."
    ),
    "encircle": Phase(
        "Encircling", "With a short stride A, a whale lands A times its gap away from the leader."
    ),
    "spiral": Phase(
        "Spiral", "The others land on a straight line through the leader; a spiral sets how far."
    ),
    "evaluate": Phase(
        "Evaluation", "Every whale stays where it landed, and the best point so far leads."
    ),
}


class Swim(NamedTuple):
    """One generation's moves, which are shown one kind after another."""

    whales: Population  # before they move
    best: Population
    explores: Mask
    spirals: Mask
    targets: Array
    scaled: Array
    aimed: Array  # not yet clipped


def pod(whales: Population, best: Population) -> Drawing:
    yield marks.points("whale", whales.x, whales.ids)
    yield marks.points("best", best.x)


def show_each_kind(search: Search, swim: Swim, growth: float) -> None:
    """A frame for each kind of move that some whale made."""
    if search.recording is None:
        return
    if swim.explores.any():
        search.show("explore", explore, search, swim)
    if not (swim.explores | swim.spirals).all():
        search.show("encircle", encircle, search, swim)
    if swim.spirals.any():
        search.show("spiral", spiral, search, swim, growth)


def explore(search: Search, swim: Swim) -> Drawing:
    shown = _shown(search, swim, swim.explores, swim.scaled)
    yield from _stride(swim, shown)
    yield from _moved(search, swim, swim.explores, swim.explores, shown)
    yield marks.points("other", swim.targets[shown])


def encircle(search: Search, swim: Swim) -> Drawing:
    movers = ~swim.explores & ~swim.spirals
    shown = _shown(search, swim, movers, swim.scaled)
    yield from _stride(swim, shown)
    yield from _moved(search, swim, movers, ~swim.spirals, shown)


def spiral(search: Search, swim: Swim, growth: float) -> Drawing:
    shown = _shown(search, swim, swim.spirals)
    best, was = swim.best.x[0], swim.whales.x[shown]
    turns = np.linspace(-1, 1, 401)
    factors, gap = np.exp(growth * turns) * np.cos(2 * np.pi * turns), np.abs(best - was)
    yield marks.boxes("gap", was, best)
    yield marks.segments("line", best + factors.min() * gap, best + factors.max() * gap)
    yield from _moved(search, swim, swim.spirals, np.ones_like(swim.spirals), shown)


def evaluated(whales: Population, best: Population, limit: float, reach: float) -> Drawing:
    yield from pod(whales, best)
    yield marks.Gauge("Longest stride", limit, reach or 1, f"{limit:.2f}")


def _shown(search: Search, swim: Swim, movers: Mask, *more: Array) -> int:
    """The mover with the clearest figure or, if all meet a wall, the one that overshoots least."""
    clear = clearance(search, np.stack((swim.whales.x, swim.targets, swim.aimed, *more)))
    overshoot = np.abs(swim.aimed - swim.aimed.clip(search.lower, search.upper))[:, :2].sum(axis=1)
    return int(np.lexsort((overshoot, -clear, ~movers))[0])


def _stride(swim: Swim, shown: int) -> Drawing:
    yield marks.boxes("gap", swim.whales.x[shown], swim.scaled[shown])
    yield marks.arrows("step", swim.targets[shown], swim.aimed[shown])
    yield marks.points("scaled", swim.scaled[shown])


def _moved(search: Search, swim: Swim, movers: Mask, done: Mask, shown: int) -> Drawing:
    whales = swim.whales
    x = np.where(done[:, None], swim.aimed.clip(search.lower, search.upper), whales.x)
    rest = np.arange(len(x)) != shown
    yield marks.points("whale", x[rest], whales.ids[rest], faded=~movers[rest])
    yield marks.points("was", whales.x[shown])
    yield marks.points("best", swim.best.x)
    yield marks.points("shown", x[shown], whales.ids[shown])
    stopped = (x[shown] != swim.aimed[shown])[:2].any()
    wall = ", and a wall stopped this one" if stopped else ""
    yield marks.Note(f"{movers.sum()} of the {len(x)} whales moved this way{wall}.")
