"""What each phase of the Lion Pride Optimization Algorithm looks like. Colour is the pride."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from lionviz.algorithms.lpoa.prides import Hunt, Lions, Roster
from lionviz.algorithms.shared_drawing import left_out
from lionviz.core import Array, Drawing, Ints, Mask, Phase, Role, Search, marks
from lionviz.core.words import counted, number

_JOBS = ("chaser", "winger", "cheater")

ROLES = {
    "male": Role("male", "crown", "gold", size=1.2, member=True),
    "female": Role("female", "circle", "blue", member=True),
    "chaser": Role("chaser", "triangle", "blue", member=True),
    "winger": Role("winger", "diamond", "green", member=True),
    "cheater": Role("cheater", "square", "pink", member=True),
    "cub": Role("cub", "dot", "green", member=True),
    "litter": Role("her two cubs", "diamond", "pink", size=1.1, member=True),
    "migrant": Role("migrant", "wedge", "violet", size=1.3, member=True),
    "expelled": Role("expelled", "cross", "grey", size=0.7),
    "memory": Role("memory", "ring", "grey", size=0.7),
    "territory": Role("territory", "ring", "violet", size=1.4),
    "prey": Role("prey", "star", "red", size=1.5),
    "aim": Role("point visited", "plus", "red", size=1.2),
    "fathers": Role("fathers' mean", "plus", "red", size=1.2),
    "zone": Role("landing zone", "area", "sky"),
    "track": Role("landing line", "line", "sky", size=1.5),
    "jitter": Role("jitter", "dashed", "orange"),
    "sight": Role("", "dashed", "ink"),
    "step": Role("", "line", "ink"),
    "tie": Role("", "dashed", "grey", size=0.6),
}

PHASES = {
    "hunt": Phase(
        "Hunt",
        "Each team picks a memory as prey: chasers run at it, wingers beside it, cheaters past it.",
    ),
    "excursion": Phase(
        "Excursion",
        "Each male visits a point whose coordinates come from his pride's best memories.",
    ),
    "mate": Phase(
        "Mating",
        "Some females have two cubs, on the line from their own memory to the males' memories.",
    ),
    "migrate": Phase(
        "Migration", "Some females join another pride: they change colour and stay where they are."
    ),
    "select": Phase(
        "Selection",
        "Each pride keeps the males and females with the best memories; the rest leave.",
    ),
}


def start(lions: Lions, roster: Roster) -> Drawing:
    yield from _by_sex(lions, np.arange(len(lions.x)))
    fewest, most = roster.quota[-1], roster.quota[1]
    females = counted(most, "female") if fewest == most else f"{fewest} or {most} females"
    prides, males = counted(roster.prides, "pride"), counted(roster.males_each, "male")
    yield marks.Note(f"They form {prides} of {males} and {females}.")


def hunt(
    search: Search, lions: Lions, roster: Roster, plan: Hunt, share: float, improved: Mask
) -> Drawing:
    shown, before, jitter = _shown(search, roster), plan.origin, share * search.width
    # A pride's last female is a cheater, the scarcest job, so her team has all three jobs.
    at_home = roster.pride[roster.females] == shown
    team = at_home & (plan.team == plan.team[at_home][-1])
    prey, corner, aim = plan.prey[team][0], plan.corner[team], plan.aim[team]
    if plan.straight:
        yield marks.segments("track", corner, corner + plan.span[team])
    else:
        yield marks.boxes("zone", corner, corner + plan.span[team])
    yield marks.segments("sight", before[team], prey)
    yield marks.boxes("jitter", aim[0] - jitter, aim[0] + jitter)
    yield marks.arrows("step", before[team], lions.x[roster.females[team]])
    yield marks.points("prey", prey)
    yield from _lions("male", lions, roster.males)
    for job, role in enumerate(_JOBS):
        yield from _lions(role, lions, roster.females[roster.job == job])
    first_share = search.settings["first_jitter"]
    yield marks.Gauge("Jitter", share, first_share or 1, f"{number(share)} × width")
    yield marks.Gauge("Hunters at a new best", improved.sum(), len(improved))


def excursion(
    search: Search, lions: Lions, roster: Roster, ranked: Array, aims: Array, reach: Array
) -> Drawing:
    shown = _shown(search, roster)
    first, size = roster.first[shown], roster.size[shown]
    count = max(1, math.ceil(search.settings["territory_ratio"] * size))
    territory, aim = ranked[first : first + count], aims[shown * roster.males_each]
    donors = territory[(territory == aim).argmax(axis=0)[:2]]  # Two coordinates are on screen.
    yield marks.segments("sight", donors, aim)
    yield marks.boxes("jitter", aim - reach, aim + reach)
    yield from _memories(lions, first + np.arange(size))
    yield marks.points("territory", territory)
    yield marks.points("aim", aim)
    yield from _by_sex(lions, np.arange(len(lions.x)))
    yield marks.Note(f"This pride draws on the best {count} of its {size} memories: its territory.")


def mate(lions: Lions, adults: int, mothers: Ints, fathers: Array) -> Drawing:
    shown = (
        np.abs(lions.memory.x[mothers] - fathers).sum(axis=1).argmax()
    )  # The longest is clearest.
    litter = adults + shown + np.array([0, len(mothers)])
    mother = mothers[shown]
    yield marks.segments("step", lions.memory.x[mother], fathers[shown])
    yield from _memories(lions, [mother])
    yield marks.points("fathers", fathers[shown])
    yield from _by_sex(lions, np.arange(adults))
    yield from _lions("cub", lions, np.setdiff1d(np.arange(adults, len(lions.x)), litter))
    yield from _lions("litter", lions, litter, origin=lions.memory.x[mother])
    yield marks.Note(f"This time {counted(len(mothers), 'female')} had {2 * len(mothers):,} cubs.")


def migrate(lions: Lions, adults: int, leaving: Mask) -> Drawing:
    staying = np.flatnonzero(~leaving)
    yield from _by_sex(lions, staying[staying < adults])
    yield from _lions("cub", lions, staying[staying >= adults])
    yield from _lions("migrant", lions, np.flatnonzero(leaving))
    yield marks.Note(f"{leaving.sum()} of {lions.female.sum()} females moved.")


def select(lions: Lions, candidates: Lions) -> Drawing:
    yield from left_out("expelled", replace(candidates.memory, x=candidates.x), lions.memory)
    yield from _by_sex(lions, np.arange(len(lions.x)))


def _shown(search: Search, roster: Roster) -> int:
    """The prides take turns to have their geometry drawn."""
    return search.iteration % roster.prides


def _by_sex(lions: Lions, rows: Ints) -> Drawing:
    yield from _lions("female", lions, rows[lions.female[rows]])
    yield from _lions("male", lions, rows[~lions.female[rows]])


def _lions(role: str, lions: Lions, rows: Ints, origin: Array | None = None) -> Drawing:
    if len(rows):
        ids, prides = lions.memory.ids[rows], lions.pride[rows]
        yield marks.points(role, lions.x.take(rows, 0), ids, group=prides, origin=origin)


def _memories(lions: Lions, rows: Any) -> Drawing:
    yield marks.segments("tie", lions.x[rows], lions.memory.x[rows])
    yield marks.points("memory", lions.memory.x[rows])
