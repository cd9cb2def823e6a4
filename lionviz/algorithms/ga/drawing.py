"""What each phase of the genetic algorithm looks like."""

import numpy as np

from lionviz.algorithms.shared_drawing import all_as, by_role, clearance, left_out
from lionviz.core import Array, Drawing, Ints, Mask, Phase, Population, Role, Search, marks

ROLES = {
    "adult": Role("adult", "circle", "blue", member=True),
    "chosen": Role("parent (larger: more wins)", "circle", "blue", size=1.2, member=True),
    "unchosen": Role("never chosen", "cross", "grey", size=0.8, member=True),
    "couple": Role("one couple", "square", "pink", size=1.4, member=True),
    "child": Role("child", "dot", "green", size=1.1, member=True),
    "their_child": Role("their child", "diamond", "red", size=1.4, member=True),
    "mutant": Role("mutated child", "triangle", "orange", size=1.2, member=True),
    "elite": Role("elite adult", "star", "gold", size=1.9, member=True),
    "gone": Role("replaced", "cross", "grey", size=0.7),
    "range": Role("where it can land", "area", "pink"),
    "descent": Role("", "dashed", "pink"),
    "jump": Role("", "line", "orange"),
}

PHASES = {
    "select": Phase("Tournaments", "Each parent is the best of a few adults picked at random."),
    "cross": Phase(
        "Crossover", "A child lands at random in a box a little wider than its parents."
    ),
    "mutate": Phase("Mutation", "A few coordinates jump at random, and every child is evaluated."),
    "replace": Phase("Next generation", "The children replace the adults, but the elite may stay."),
}

start = all_as("adult")


def select(adults: Population, parents: Ints) -> Drawing:
    wins = np.bincount(parents.ravel(), minlength=len(adults))
    chosen = wins > 0
    yield marks.points("unchosen", adults.x[~chosen], adults.ids[~chosen])
    yield marks.points(
        "chosen", adults.x[chosen], adults.ids[chosen], weight=wins[chosen] / wins.max()
    )
    yield marks.Gauge("Chosen as parents", chosen.sum(), len(adults))


def cross(
    search: Search, adults: Population, parents: Ints, crossed: Mask, children: Array, ids: Ints
) -> Drawing:
    couples = adults.x[parents]
    margin = search.settings["blend"] * np.abs(couples[0] - couples[1])
    lower = np.fmax(couples.min(axis=0) - margin, search.lower)
    upper = np.fmin(couples.max(axis=0) + margin, search.upper)
    whole = ((lower > search.lower) & (upper < search.upper))[:, :2].all(axis=1)
    ease = clearance(search, np.concatenate((couples, [children]))) * (1 + 3 * whole)
    shown = int(np.where(crossed, ease, -1).argmax())
    others = np.arange(len(children)) != shown
    if crossed[shown]:
        yield marks.boxes("range", lower[shown], upper[shown])
        yield marks.segments("descent", couples[:, shown], children[shown])
    else:
        yield marks.Note("No couple crossed this time: each child is a copy.")
    yield from by_role(adults, "adult", faded=True, couple=parents[:, shown])
    yield marks.points("child", children[others], ids[others], origin=couples[0, others])
    yield marks.points("their_child", children[shown], ids[shown], origin=couples[0, shown])


def mutate(adults: Population, before: Array, children: Population) -> Drawing:
    moved = (before != children.x).any(axis=1)
    yield marks.arrows("jump", before[moved], children.x[moved])
    yield from by_role(adults, "adult", faded=True)
    yield marks.points("child", children.x[~moved], children.ids[~moved])
    yield marks.points("mutant", children.x[moved], children.ids[moved])
    yield marks.Gauge("Children mutated", moved.sum(), len(children))


def replace(adults: Population, children: Population, survivors: Population) -> Drawing:
    yield from left_out("gone", adults + children, survivors)
    yield from by_role(survivors, "adult", elite=survivors.ids < children.ids[0])
