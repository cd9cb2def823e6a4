"""Where a problem's constraints are broken: on the ground, and among a run's individuals."""

from typing import Any, NamedTuple

import numpy as np

from lionviz.core import Array, Mask, Problem

MOST_OUTLINES = 8  # Further constraints share the last outline, which bounds a payload's size.
_CHUNK = 1024


class Limit(NamedTuple):
    name: str
    equal: bool  # An equality is only a line, since shading it would cover everything.
    margins: Array  # below 0 where an inequality is broken; an equality's changes sign on it


def margins_at(problem: Problem, x: Array) -> Array:
    """A column for each constraint, and a last one for the problem's own `assess`.

    The points are in search coordinates. These calls only draw, and count against no budget.
    """
    assess = problem.own_assess
    margins = np.empty((len(x), len(problem.constraints) + bool(assess)))
    for column, constraint in enumerate(problem.constraints):
        left, right = constraint.sides(problem.decode(x))
        margins[:, column] = left - right if constraint.relation == ">=" else right - left
    if assess:
        margins[:, -1] = -np.maximum(assess(problem.decode(x)).violation, 0)
    return margins


def infeasible(problem: Problem, x: Array) -> Mask:
    """Which points break a constraint in all their variables, whatever a slice shows under them."""
    box = problem.searched.bounds
    points = np.ascontiguousarray(np.fmin(np.fmax(x, box[:, 0]), box[:, 1]))
    # An individual stays in one place for many frames, and is judged there only once.
    rows = points.view(np.dtype((np.void, points.itemsize * problem.dim))).ravel()
    _, first, inverse = np.unique(rows, return_index=True, return_inverse=True)
    equal = [column for column, each in enumerate(problem.constraints) if each.relation == "="]
    tolerances = [problem.constraints[column].tolerance for column in equal]
    broken = np.empty(len(first), dtype=bool)
    for start in range(0, len(first), _CHUNK):
        margins = margins_at(problem, points[first[start : start + _CHUNK]])
        margins[:, equal] = np.subtract(tolerances, np.abs(margins[:, equal]))
        broken[start : start + _CHUNK] = ~(margins >= 0).all(axis=1)
    return broken[inverse]


def describe(problem: Problem, grids: Array) -> list[dict[str, Any]]:
    """The constraints that show in (rows, columns, constraints) margins, for the player."""
    limits = [
        Limit(each.name, each.relation == "=", _scaled(grids[..., column]))
        for column, each in enumerate(problem.constraints)
    ]
    if problem.own_assess:
        limits.append(Limit("", False, _scaled(_signed(grids[..., -1]))))
    shown = [each for each in limits if _shows(each)]
    shown.sort(key=lambda each: not each.equal)
    if len(shown) > MOST_OUTLINES:
        shown, rest = shown[: MOST_OUTLINES - 1], shown[MOST_OUTLINES - 1 :]
        if merged := [np.nan_to_num(each.margins, nan=-1) for each in rest if not each.equal]:
            shown.append(Limit("", False, np.min(merged, axis=0)))
    return [
        each._replace(
            margins=each.margins if each.equal else np.nan_to_num(each.margins, nan=-1)
        )._asdict()
        for each in shown
    ]


def _shows(limit: Limit) -> bool:
    if limit.equal:
        return bool((limit.margins <= 0).any() and (limit.margins >= 0).any())
    return not (limit.margins >= 0).all()


def _scaled(margins: Array) -> Any:
    """In 32 bits whatever their units, and never exactly 0, so that each node has a side."""
    sizes = np.abs(margins[np.isfinite(margins) & (margins != 0)])
    scaled = np.clip(np.abs(margins) / (np.median(sizes) if len(sizes) else 1), 1e-9, 1e9)
    return np.where(margins < 0, -scaled, scaled).astype(np.float32)


def _signed(margins: Array) -> Array:
    """A violation is 0 on all feasible ground, so its outline would follow the grid in steps.

    Each feasible node beside the edge continues the slope of the two infeasible nodes before it.
    """
    padded = np.pad(margins, 2, constant_values=np.nan)
    continued, mirrored = np.zeros((2, *margins.shape))
    for axis in (0, 1):
        for way in (-1, 1):
            near, far = (np.roll(padded, way * steps, axis)[2:-2, 2:-2] for steps in (1, 2))
            continued = np.fmax(continued, np.where((near < 0) & (far < 0), 2 * near - far, 0))
            mirrored = np.fmax(mirrored, -near)
    inside = np.where(continued > 0, continued, mirrored)
    return np.where(margins == 0, inside, margins)
