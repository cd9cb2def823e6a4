"""What each phase of Jaya looks like."""

import numpy as np

from lionviz.algorithms.shared_drawing import all_as, by_role, clearance
from lionviz.core import Array, Drawing, Mask, Phase, Population, Role, Search, marks

ROLES = {
    "member": Role("member", "circle", "blue", member=True),
    "shown": Role("one member", "square", "pink", size=1.4, member=True),
    "best": Role("best", "star", "gold", size=1.7, member=True),
    "worst": Role("worst", "wedge", "red", size=1.5, member=True),
    "mirror": Role("its |x|", "ring", "pink", size=1.3),
    "trial": Role("trial", "dot", "green", member=True),
    "its_trial": Role("its trial", "diamond", "ink", size=1.3, member=True),
    "winner": Role("moved to its trial", "diamond", "green", size=1.2, member=True),
    "loser": Role("no better", "cross", "grey", size=0.7),
    "pull": Role("towards best", "line", "green", size=1.4),
    "push": Role("from worst", "line", "red", size=1.4),
    "gap": Role("", "dashed", "ink", size=0.7),
}

PHASES = {
    "move": Phase("Move", "Each member tries a step towards the best and away from the worst."),
    "select": Phase("Selection", "A member moves to its trial only if the trial is better."),
}

start = all_as("member")


def move(
    search: Search, members: Population, here: Array, pull: Array, push: Array, trials: Array
) -> Drawing:
    """`here` is what the gaps were measured from: x, or |x|."""
    x, best, worst = members.x, int(members.f.argmin()), int(members.f.argmax())
    ends = np.broadcast_to(x[[best, worst], None], (2, *x.shape))
    shown = int(clearance(search, np.stack((x, x + pull, trials, *ends))).argmax())
    others, ids, bend = np.arange(len(x)) != shown, ~members.ids, x[shown] + pull[shown]
    yield marks.segments("gap", here[shown], x[[best, worst]])
    yield marks.arrows("pull", x[shown], bend)
    yield marks.arrows("push", bend, bend + push[shown])
    yield marks.points("trial", trials[others], ids[others], origin=x[others])
    yield from by_role(members, "member", faded=True, shown=[shown], worst=[worst], best=[best])
    yield marks.points("its_trial", trials[shown], ids[shown], origin=x[shown])
    if (here[shown] != x[shown]).any():
        yield marks.points("mirror", here[shown])
        yield marks.Note(
            "The published rule measures both from |x|: the member's place without minus signs."
        )


def select(members: Population, trials: Array, won: Mask) -> Drawing:
    yield marks.points("loser", trials[~won], ~members.ids[~won], faded=True)
    yield marks.points("member", members.x[~won], members.ids[~won])
    yield marks.points("winner", members.x[won], members.ids[won])
    yield marks.Gauge("Trials kept", won.sum(), len(won))
