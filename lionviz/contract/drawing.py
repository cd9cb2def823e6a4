"""Promises about the frames."""

from collections import Counter
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from lionviz import api
from lionviz.contract.searching import SETTINGS, Setting
from lionviz.contract.watching import promise, require
from lionviz.core import Frame, Scenario, Search, marks
from lionviz.core.recording import CUT_SHORT

LONGEST_CAPTION = 110


@cache
def recorded(name: str, setting: Setting) -> tuple[Search, list[Frame]]:
    preset, problem, dim, budget = setting
    options = {"dim": dim, "shift": 1}
    scenario = Scenario(problem, name, options=options, preset=preset, budget=budget)
    search = api.prepare(scenario, record=True).run()
    return search, search.recording.frames if search.recording else []


def _marks_of(frame: Frame) -> list[marks.Mark]:
    return [item for item in frame.items if isinstance(item, marks.Mark)]


def _members_of(search: Search, frame: Frame) -> list[marks.Mark]:
    roles = search.algorithm.roles
    return [mark for mark in _marks_of(frame) if mark.role != CUT_SHORT and roles[mark.role].member]


@promise(
    "Every frame can be drawn",
    "Show the population in every frame, at finite places, with each id used once.",
)
def draws_sound_frames(name: str) -> None:
    search, frames = recorded(name, SETTINGS[1])
    algorithm = search.algorithm  # a plugin's run adds the phases and roles that it uses
    unknown = {*search.calls, *(frame.phase for frame in frames)} - set(algorithm.phases)
    require(not unknown, f"These phases are not declared: {sorted(unknown)}.")
    for frame in frames:
        where, drawn = f"A frame of the phase {frame.phase}", _marks_of(frame)
        plotted = [r for item in frame.items if isinstance(item, marks.Plot) for r in item.series]
        unknown = {mark.role for mark in drawn}.union(plotted) - {CUT_SHORT, *algorithm.roles}
        require(not unknown, f"{where} has roles that are not declared: {sorted(unknown)}.")
        ids = [i for mark in drawn if mark.ids is not None for i in mark.ids.tolist()]
        require(len(ids) == len(set(ids)), f"{where} gives two points the same id.")
        require(all(np.isfinite(mark.a).all() for mark in drawn), f"{where} has NaN or infinity.")
        require(_members_of(search, frame), f"{where} shows no member of the population.")


@promise("Every declared phase appears", "Call search.show for the phase, or do not declare it.")
def shows_every_phase(name: str) -> None:
    unseen = set(api.get_algorithm(name).phases)
    for setting in SETTINGS:
        if unseen:
            unseen -= {frame.phase for frame in recorded(name, setting)[1]}
    require(not unseen, f"No run showed {', '.join(sorted(unseen))}.")


@promise(
    "Identity survives sorting",
    "Sort the ids with the points, as Population does, or markers will swap places.",
)
def keeps_identities(name: str) -> None:
    """If a member's id survives into the next frame, no other id appears at its old position."""
    search, frames = recorded(name, SETTINGS[0])
    lower, upper = search.problem.bounds.T

    def places(frame: Frame) -> dict[Any, int]:
        members = [mark for mark in _members_of(search, frame) if mark.ids is not None]
        pairs = [(tuple(x), i) for mark in members for x, i in zip(mark.a, mark.ids, strict=True)]
        crowd = Counter(x for x, _ in pairs)
        # Clipping can put different members on the same spot of a bound, so those are left out.
        inside = {x for x in crowd if ((lower < x) & (x < upper)).all()}
        return {x: i for x, i in pairs if crowd[x] == 1 and i >= 0 and x in inside}

    for before, after in pairwise(map(places, frames)):
        alive = set(after.values())
        require(
            all(after[x] == i for x, i in before.items() if x in after and i in alive),
            "A point that did not move has another point's id in the next frame.",
        )


@promise(
    "Captions fit, and a stated cost is about right",
    f"Keep a caption to {LONGEST_CAPTION} characters, and a cost within 30% of the true calls.",
)
def describes_itself(name: str) -> None:
    algorithm = api.get_algorithm(name)
    for key, phase in algorithm.phases.items():
        length = len(phase.caption)
        require(length <= LONGEST_CAPTION, f"The caption of {key} has {length} characters.")
    if algorithm.cost:
        search = recorded(name, SETTINGS[1])[0]
        stated, true = algorithm.cost(search.settings, 2), search.nfev / search.iteration
        require(abs(stated - true) <= 0.3 * true, f"It states {stated:g} calls, not {true:g}.")
