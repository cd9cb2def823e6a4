"""A truss, a vessel or a route for the player: its fixed parts, and its state in every frame."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from lionviz.core import Array, Frame, Problem
from lionviz.problems.paths import Route
from lionviz.problems.structures import Truss, Vessel
from lionviz.problems.structures.truss import TOLERANCE as TRUSS_TOLERANCE
from lionviz.problems.structures.vessel import TOLERANCE as VESSEL_TOLERANCE

_MOST_FRAMES = 140
_MOST_HITS = 150
_JUST_OVER = 1 + float(np.finfo(np.float32).eps)

State = dict[str, Any]  # arrays by name


def spaced(frames: Sequence[Frame]) -> list[Frame]:
    """Frames that tried something, without their marks, and closer together at the start."""
    costly = list({frame.nfev: frame for frame in reversed(frames)}.values())[::-1]
    if len(costly) > _MOST_FRAMES:
        calls = np.array([frame.nfev for frame in costly])
        wanted = calls[-1] * np.linspace(0, 1, _MOST_FRAMES) ** 1.6
        costly = [costly[place] for place in np.unique(np.searchsorted(calls, wanted))]
    return [frame._replace(items=[]) for frame in costly]


def describe(problem: Problem) -> dict[str, Any]:
    model = problem.model
    if isinstance(model, Truss):
        nodes = _in_space(model.nodes)
        parts = {
            "kind": "truss",
            "nodes": nodes - (nodes.min(axis=0) + nodes.max(axis=0)) / 2,
            "members": np.asarray(model.members, dtype=np.int32),
            "supports": np.asarray(model.supports, dtype=np.int32),
            "loads": _in_space(model.loads),
            "solid": model.nodes.shape[1] == 3,
        }
        return parts | {"quantity": "Lightest design that holds", "gain": "lighter", "still": False}
    if isinstance(model, Vessel):
        parts = {"kind": "vessel", "rules": list(model.rules)}
        return parts | {"quantity": "Cheapest safe tank", "gain": "cheaper", "still": False}
    height, width = model.grid.blocked.shape
    parts = {
        "kind": "route",
        "width": width,
        "height": height,
        "blocked": model.grid.blocked.astype(np.uint8),
        "start": list(model.start),
        "goal": list(model.goal),
        "shortest": np.asarray(model.shortest, dtype=np.float32),
        "points": problem.dim // 2 + 2,
    }
    return parts | {"quantity": "Shortest clear path", "gain": "shorter", "still": False}


def states(problem: Problem, frames: Sequence[Frame]) -> State:
    best = [None if f.best_x is None else problem.decode(f.best_x[None]) for f in frames]
    tried = [None if f.tried is None else problem.decode(f.tried) for f in frames]
    return states_of(problem, best, tried)


def states_of(
    problem: Problem, best: Sequence[Array | None], tried: Sequence[Array | None]
) -> State:
    """A row per frame under each name, padded with NaN. Each design is (m, D), its leader first."""
    state_of: dict[type, Callable[[Any, Array], State]] = {
        Truss: _truss,
        Vessel: _vessel,
        Route: _route,
    }
    state = state_of[type(problem.model)]
    names = list(state(problem.model, problem.bounds[:, 1][None]))
    packed = {}
    for which, designs in (("best", best), ("tried", tried)):
        rows = [{} if x is None else state(problem.model, x) for x in designs]
        for name in names:
            values = [np.ravel(row.get(name, np.nan)) for row in rows]
            table = np.full((len(rows), max(map(len, values), default=0)), np.nan, dtype=np.float32)
            for line, own in zip(table, values, strict=True):
                line[: len(own)] = own
            packed[f"{which}.{name}"] = table
    return packed


def _truss(truss: Truss, x: Array) -> State:
    """Each bar's stress is its worst under any load case; the bending is the largest case's."""
    response = truss.analyse(x[:1])
    shifts = response.displacements[0]
    sway = _judged(response.displacement_ratio, TRUSS_TOLERANCE)[0]
    return {
        "summary": np.array([response.weight[0], sway]),
        "size": np.minimum(x[0, truss.groups] / _full_area(truss), 2),
        "stress": _judged(np.abs(response.stress_ratios[0]).max(axis=0), TRUSS_TOLERANCE),
        "shift": _in_space(shifts[np.abs(shifts).max(axis=(1, 2)).argmax()]),
    }


def _vessel(vessel: Vessel, x: Array) -> State:
    return {"size": x[0], "ratios": _judged(vessel.ratios(x[:1])[0], VESSEL_TOLERANCE)}


def _judged(ratios: Array, tolerance: float) -> Array:
    """Above 1 just where the rule is broken, even in the single precision that the player gets."""
    return np.where(ratios - 1 > tolerance, np.maximum(ratios, _JUST_OVER), np.minimum(ratios, 1))


def _route(route: Route, x: Array) -> State:
    return {"handles": route.control_points(x), "hits": route.collisions(x[0])[:_MOST_HITS]}


def _in_space(vectors: Array) -> Any:
    """Three coordinates, the last one up; a plane truss stands across the view."""
    spatial = vectors if vectors.shape[-1] == 3 else np.insert(vectors, 1, 0, axis=-1)
    return spatial.astype(np.float32)


def _full_area(truss: Truss) -> float:
    """The section drawn at full thickness: a few times the heaviest in a good design."""
    return min(max(truss.sections), 3 * max(map(np.max, truss.designs.values())))
