"""What each phase of biogeography-based optimization looks like."""

import numpy as np

from lionviz.algorithms.shared_drawing import all_as, by_role
from lionviz.core import Array, Drawing, Ints, Mask, Phase, Population, Problem, Role, marks
from lionviz.core.words import counted, first_few, listed, variable_name

MOST_STEPS = 6  # Only this many steps of one habitat's migration are drawn.

ROLES = {
    "habitat": Role("habitat", "circle", "blue", member=True),
    "elite_ring": Role("elite", "ring", "gold", size=2.3),
    "immigration": Role("takes (λ)", "line", "red"),
    "emigration": Role("gives (μ)", "line", "blue"),
    "migrant": Role("one migrant", "diamond", "red", size=1.3, member=True),
    "origin": Role("where it was", "ring", "red", size=0.9),
    "donor": Role("its donor", "square", "green", size=1.1),
    "step": Role("", "line", "red", size=1.3),
    "link": Role("", "dashed", "green"),
    "mutant": Role("mutant", "triangle", "violet", size=1.3, member=True),
    "leap": Role("", "dashed", "violet", size=1.2),
    "elite": Role("elite returns", "star", "gold", size=1.7, member=True),
    "dropped": Role("dropped", "cross", "ink", size=1.4),
}

PHASES = {
    "rank": Phase(
        "Ranking", "Good habitats, drawn large, tend to give; poor ones, drawn small, tend to take."
    ),
    "migrate": Phase("Migration", "Habitats copy single coordinates from donors."),
    "mutate": Phase("Mutation", "Now and then a coordinate is redrawn anywhere in its range."),
    "elites": Phase("Elites", "The best habitats from before the migration replace the worst."),
}

start = all_as("habitat")


def rank(habitats: Population, immigration: Array, emigration: Array, elites: int) -> Drawing:
    # The worst are drawn first, so that the best are on top.
    yield marks.points("habitat", habitats.x[::-1], habitats.ids[::-1], weight=emigration[::-1])
    if elites:
        yield marks.points("elite_ring", habitats.x[:elites])
    ranks = np.arange(1, len(habitats) + 1)
    yield marks.plot(
        "Migration rates", "best to worst", ranks, immigration=immigration, emigration=emigration
    )
    distinct = len({row.tobytes() for row in habitats.x})
    yield marks.Gauge("Distinct habitats", distinct, len(habitats))


def copy_variables(problem: Problem, habitats: Population, z: Array, donors: Ints) -> Drawing:
    y = habitats.x
    # The square root favours a migrant with several long steps, which is the easiest to read.
    shown = int(np.sqrt(np.abs(z - y)).sum(axis=1).argmax())
    axes = np.flatnonzero(z[shown] != y[shown])
    if not len(axes):
        yield from nobody_moved(habitats)
        return
    givers = donors[shown, axes[:MOST_STEPS]]
    corners = axis_steps(y[shown], z[shown], axes)
    yield marks.segments("link", y[givers], z[shown])
    yield marks.arrows("step", corners[:-1], corners[1:])
    yield from migration(habitats, z, shown, givers)
    taken = [
        f"{variable_name(problem, axis)} from rank {donors[shown, axis] + 1}"
        for axis in axes.tolist()
    ]
    yield marks.Note(f"The habitat of rank {shown + 1} took {first_two(taken)}.")


def mutate(children: Population, migrated: Array, mutated: Mask) -> Drawing:
    rows = np.asarray(mutated.any(axis=1))
    before, after = migrated[rows], children.x[rows]
    # The first redrawn coordinate is a leg of its own, so that in 2-D each leg follows an axis.
    corner = np.where(mutated[rows].cumsum(axis=1) <= 1, after, before)
    bent = (corner != after).any(axis=1)
    if bent.any():
        yield marks.segments("leap", before[bent], corner[bent])
    yield marks.arrows("leap", np.where(bent[:, None], corner, before), after)
    yield from by_role(children, "habitat", mutant=rows)
    yield marks.Note(
        f"This time that happened to {mutated.sum():,} of {counted(mutated.size, 'coordinate')}."
    )


def elites(kept: Population, copies: Population, dropped: Population) -> Drawing:
    yield marks.points("dropped", dropped.x, dropped.ids, faded=True)
    yield from start(kept)
    yield marks.points("elite", copies.x, copies.ids)


def migration(habitats: Population, z: Array, shown: int, givers: Ints) -> Drawing:
    """Everyone at their new place, and one migrant's donors where they stood."""
    yield from by_role(habitats, "habitat", at=z, migrant=shown)
    yield marks.points("origin", habitats.x[shown])
    yield marks.points("donor", habitats.x[givers])


def nobody_moved(habitats: Population) -> Drawing:
    yield from start(habitats)
    yield marks.Note("Nobody moved this time.")


def axis_steps(origin: Array, end: Array, axes: Ints) -> Array:
    """The corners of a walk along `axes` in turn; a long walk's last leg takes all the rest."""
    corners = np.tile(origin, (min(len(axes), MOST_STEPS) + 1, 1))
    for leg, axis in enumerate(axes[:MOST_STEPS], 1):
        corners[leg:, axis] = end[axis]
    corners[-1] = end
    return corners


def first_two(steps: list[str]) -> str:
    return first_few(steps, 2) if len(steps) > 2 else listed(steps)
