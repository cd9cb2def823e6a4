"""What the player needs for the answer, and for each view that a switch turns on."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from lionviz.core import Array, Frame, Search
from lionviz.core.arrays import spaced
from lionviz.core.history import Snapshot
from lionviz.player.plane import Plane
from lionviz.player.verdict import nearest_optimum
from lionviz.studies.measures import ERROR_FLOOR

ON_REQUEST = ("history", "all_variables", "progress")
NEAR = 0.02  # of a variable's range
# A variable's state in a frame is a sum of these. static/variables.js has the same numbers.
SETTLED, RIGHT = 1, 2
_ANSWER_NUMBERS = 6000
_HISTORY_POINTS = 80_000  # shared by the runs
_MEMBER_BYTES = 400_000  # shared by the runs
_FEWEST_MEMBERS, _MOST_MEMBERS = 4, 40


def requested(
    names: Collection[str], search: Search, frames: Sequence[Frame], plane: Plane, share: float
) -> dict[str, Any]:
    """`share` is this run's part of a payload's room."""
    found: dict[str, Any] = {}
    if "history" in names and search.message:  # a run that is under way has no message
        found["history"] = history(search, plane, share)
    if "all_variables" in names and search.dim > 2 and frames:
        found["variables"] = variables(search, frames, share)
    if "progress" in names and search.message:
        found["gains"] = gains(search, frames).astype(np.float32)
    return found


def answers(search: Search, frames: Sequence[Frame]) -> dict[str, Any]:
    """The best point as it changes, in the problem's units. The last is the run's answer."""
    calls, best = search.curve()
    found: dict[int, Array] = {}  # by its place on the curve
    if search.message and search.recording:  # the history has some or all of those between frames
        seen = search.recording.history.sample()
        _, places, rows = np.intersect1d(calls, seen.calls, assume_unique=True, return_indices=True)
        found = dict(zip(places.tolist(), seen.x[rows], strict=True))
    for frame in frames:
        if frame.best_x is not None:
            found[int(calls.searchsorted(frame.nfev, "right")) - 1] = frame.best_x
    if not found and search.message and np.isfinite((closest := search.answer()).fun):
        nfev, value = np.array([search.nfev], float), np.array([closest.fun])
        return {"nfev": nfev, "value": value, "x": closest.x, "feasible": closest.feasible}
    places = np.array(sorted(found), dtype=int)
    places = places[spaced(len(places), max(2, _ANSWER_NUMBERS // search.dim))]
    points = np.array([found[place] for place in places.tolist()]).reshape(-1, search.dim)
    x = search.problem.decode(points)
    return {"nfev": calls[places].astype(float), "value": best[places], "x": x, "feasible": True}


def history(search: Search, plane: Plane, share: float) -> dict[str, Any]:
    """Offsets from the best point keep their precision in 32 bits where the points crowd."""
    assert search.recording
    (calls, x), kept = search.recording.history.within(int(_HISTORY_POINTS * share))
    anchor = plane.project(plane.through[None] if search.best_x is None else search.best_x[None])
    offsets = plane.project(x.reshape(-1, search.dim)) - anchor
    return {
        "calls": calls.astype(np.float32),
        "anchor": anchor,
        "offsets": offsets.astype(np.float32),
        "oneIn": round(1 / kept),
    }


def gains(search: Search, frames: Sequence[Frame]) -> Array:
    """(frames, phases): how much of the curve's fall each phase has brought so far.

    With a known optimum, the fall is in powers of ten of the error, down to ERROR_FLOOR. Otherwise
    it is of the value itself, as a share of the whole.
    """
    assert search.recording
    (calls, best), optimum = search.curve(), search.problem.f_opt
    phases = list(search.algorithm.phases)
    so_far = np.zeros((len(calls) + 1, len(phases)))
    if len(calls) > 1:
        heights = search.sign * (best / 2 - (optimum or 0) / 2)  # halved, so that none overflows
        if optimum is None:
            heights /= heights[0] - heights[-1] or 1
        else:
            heights = np.log10(np.maximum(heights, ERROR_FLOOR / 2))
        starts, gainers = zip(*search.recording.history.gainers, strict=True)
        columns = np.array([phases.index(name) if name in phases else 0 for name in gainers])
        owners = columns[np.searchsorted(starts, calls[1:]) - 1]
        so_far[np.arange(2, len(so_far)), owners] = -np.diff(heights)
    return so_far.cumsum(axis=0)[calls.searchsorted([frame.nfev for frame in frames], "right")]


def variables(search: Search, frames: Sequence[Frame], share: float) -> dict[str, Any]:
    """Over time, the best point and a sample of the members, and each variable's state.

    A variable has SETTLED when half of the population is NEAR the best point's value, and is RIGHT
    when that value is NEAR the optimum's. Positions are bytes, from the lower bound to the upper.
    """
    snapshots = _snapshots(search, frames)
    last = frames[-1].best_x
    optimum = nearest_optimum(search.box, search.lower if last is None else last)
    optimum = None if optimum is None else search.unit(optimum)
    room = int(_MEMBER_BYTES * share / (len(snapshots) * search.dim)) - 1
    most = min(max(room, _FEWEST_MEMBERS), _MOST_MEMBERS)
    rows, states = [], np.zeros((len(snapshots), search.dim), dtype=np.uint8)
    for (_, best, members), state in zip(snapshots, states, strict=True):
        first = np.full(search.dim, 0.5) if best is None else best
        drawn = np.vstack((first, members[spaced(len(members), most)]))
        rows.append(np.rint(255 * np.clip(np.nan_to_num(drawn), 0, 1)).astype(np.uint8))
        if best is not None and len(members):
            state[(np.abs(members - best) <= NEAR).mean(axis=0) >= 0.5] = SETTLED
        if best is not None and optimum is not None:
            state[np.abs(best - optimum) <= NEAR] += RIGHT
    return {
        "nfev": np.array([each.nfev for each in snapshots], dtype=float),
        "rows": np.concatenate(rows),
        "firstRow": np.cumsum([0, *map(len, rows)]).astype(np.int32),
        "states": states,
        "optimum": None if optimum is None else optimum.astype(np.float32),
    }


def _snapshots(search: Search, frames: Sequence[Frame]) -> list[Snapshot]:
    """One for each count of calls at which a frame ends, and the history's own between them."""
    assert search.recording
    found = {each.nfev: each for each in search.recording.history.snapshots if search.message}
    members = np.empty((0, search.dim))
    for frame in frames:
        if len(own := search.members_in(frame.items)):
            members = search.unit(own)
        best = None if frame.best_x is None else search.unit(frame.best_x)
        found[frame.nfev] = Snapshot(frame.nfev, best, members)
    return [found[calls] for calls in sorted(found)]
