"""An application for the player: its fixed parts, and its state in every frame."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lionviz.core import Array, Frame, Problem

_MOST_FRAMES = 140

State = dict[str, Any]  # arrays by name


def spaced(frames: Sequence[Frame]) -> list[Frame]:
    """The frames that made calls, without their marks. A long run keeps more of its early ones."""
    costly = list({frame.nfev: frame for frame in reversed(frames)}.values())[::-1]
    if len(costly) > _MOST_FRAMES:
        calls = np.array([frame.nfev for frame in costly])
        wanted = calls[-1] * np.linspace(0, 1, _MOST_FRAMES) ** 1.6
        costly = [costly[place] for place in np.unique(np.searchsorted(calls, wanted))]
    return [frame._replace(items=[]) for frame in costly]


def describe(problem: Problem) -> dict[str, Any]:
    model = problem.model
    words = {name: getattr(model, name) for name in ("quantity", "gain", "thing", "record")}
    names = {"kind": model.picture.stem, "picture": model.picture_name}
    words["gain"] = "higher" if problem.maximize else model.gain
    facts = {"today": _today(problem), "constrained": bool(problem.assess), "still": False}
    return {**model.describe(), **words, **names, **facts}


def _today(problem: Problem) -> dict[str, Any] | None:
    """What today's design scores, as the baseline of a headline."""
    if problem.today is None or not np.isfinite(value := problem(problem.today)):
        return None
    with np.errstate(all="ignore"):
        works = not problem.assess or problem.assess(problem.today[None]).violation[0] <= 0
    return {"value": value, "works": bool(works)}


def states(problem: Problem, frames: Sequence[Frame]) -> State:
    best = [None if f.best_x is None else problem.decode(f.best_x[None]) for f in frames]
    tried = [None if f.tried is None else problem.decode(f.tried) for f in frames]
    return states_of(problem, best, tried)


def states_of(
    problem: Problem, best: Sequence[Array | None], tried: Sequence[Array | None]
) -> State:
    """A row per frame under each name, padded with NaN. Each design is (m, D), its leader first."""
    names = list(problem.model.state(problem.bounds[:, 1][None]))
    packed = {}
    for which, designs in (("best", best), ("tried", tried)):
        rows: list[State] = [{} if x is None else problem.model.state(x) for x in designs]
        for name in names:
            values = [np.ravel(row.get(name, np.nan)) for row in rows]
            table = np.full((len(rows), max(map(len, values), default=0)), np.nan, dtype=np.float32)
            for line, own in zip(table, values, strict=True):
                with np.errstate(over="ignore"):  # a picture takes too large a number as infinite
                    line[: len(own)] = own
            packed[f"{which}.{name}"] = table
    return packed
