"""What the algorithms' drawings share: marks for a population, and whose move to explain."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from lionviz.core import Array, Drawing, Ints, Mask, Population, Search, marks


def clearance(search: Search, figures: Array) -> Array:
    """How easy each figure is to read: the least gap between its corners, or 0 if it meets a wall.

    `figures` is (corner, figure, D). Gaps are shares of the box along the first two free axes.
    """
    first, second = _pairs(len(figures))
    squares, margin = np.zeros((len(first), figures.shape[1])), np.ones(figures.shape[:2])
    for axis in search.width.nonzero()[0][:2].tolist():
        shares = (figures[..., axis] - search.lower[axis]) / search.width[axis]
        squares += np.square(shares.take(first, 0) - shares.take(second, 0))
        margin = np.minimum(margin, shares * (1 - shares))
    return np.where(margin.min(axis=0) > 0, np.sqrt(squares.min(axis=0)), 0)


@cache
def _pairs(count: int) -> tuple[Ints, ...]:
    return np.triu_indices(count, 1)


def all_as(role: str) -> Callable[[Population], Drawing]:
    """A draw function that shows every member in one role."""
    return partial(by_role, role=role)


def by_role(
    crowd: Population, role: str, *, at: Array | None = None, faded: bool = False, **parts: Any
) -> Drawing:
    """Every member once, in `role` unless a keyword names its row: `best=0` draws row 0 as "best".

    Of two keywords that name one row, the later wins. `at` replaces the members' places, and
    `faded` dims those that no keyword names.
    """
    crowd = crowd if at is None else Population(at, crowd.f, crowd.ids)
    roles = np.zeros(len(crowd), dtype=int)
    for number, rows in enumerate(parts.values(), 1):
        roles[rows] = number
    for number, name in enumerate((role, *parts)):
        dimmed = True if faded and not number else None
        yield from subset(name, crowd, roles == number, faded=dimmed)


def subset(role: str, crowd: Population, chosen: Mask, **per_row: Any) -> Drawing:
    """The chosen members, if there are any."""
    if len(rows := chosen.nonzero()[0]):
        return [marks.points(role, crowd.x.take(rows, 0), crowd.ids[rows], **per_row)]
    return []


def left_out(role: str, candidates: Population, survivors: Population) -> Drawing:
    """The candidates that did not survive, faded."""
    return subset(role, candidates, ~np.isin(candidates.ids, survivors.ids), faded=True)
