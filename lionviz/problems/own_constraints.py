"""The user's own Python functions as constraints: checked, and called once for each point."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from lionviz.core import Array, Constraint, ObjectiveError
from lionviz.core.checks import quoted
from lionviz.problems.own import ROWS, called, place, real_numbers

MAX_CONSTRAINTS = 1000


class Remembered:
    """A function from (m, D) points to (m, K) values that keeps its latest batch.

    So the K constraints that share it cost one call, and the best point's values cost none.
    """

    def __init__(self, function: Callable[[Array], Array]) -> None:
        self._function = function
        # The two are replaced together, because the dashboard's threads share a plugin's problem.
        self._latest: tuple[Array, Array] = np.empty((0, 0)), np.empty((0, 0))

    def __call__(self, points: Array) -> Array:
        seen, values = self._latest
        if np.array_equal(points, seen):
            return values.copy()
        comparable = seen.shape[1] == points.shape[1]
        if comparable and len(points) == 1 and (same := (seen == points).all(axis=1)).any():
            return values[same][:1]
        if len(seen) == 1 and np.array_equal(points[:1], seen):
            values = np.vstack((values, self._function(points[1:])))
        else:
            values = self._function(points)
        self._latest = points.copy(), values
        return values.copy()


def as_sides(function: Callable[[Array], Array]) -> Callable[[Array], tuple[Array, Array]]:
    """A Constraint's `sides`, from a function that gives them as two columns."""
    remembered = Remembered(function)

    def sides(points: Array) -> tuple[Array, Array]:
        left, right = remembered(points).T
        return left, right

    return sides


def checked_constraint(constraint: Constraint) -> Constraint:
    """The same constraint, with an ObjectiveError if it raises or gives no two sides."""
    who = f"The constraint {quoted(constraint.name)}"

    def columns(points: Array) -> Array:
        returned = called(constraint.sides, points, who)
        sides = list(map(real_numbers, returned)) if isinstance(returned, tuple | list) else []
        usable = [side for side in sides if side is not None and side.shape in ((), (len(points),))]
        if not len(usable) == len(sides) == 2:
            raise ObjectiveError(
                f"{who} must return its two sides, each a number or one for each row, "
                f"but returned {quoted(returned)} {place(points)}.",
                points,
            )
        return np.column_stack([np.broadcast_to(side, len(points)) for side in usable])

    return replace(constraint, sides=as_sides(columns))


def refusing_truths(fun: Callable[[Array], Any]) -> Callable[[Array], Any]:
    """True and False are both at least 0, so a comparison would pass as a constraint that holds."""

    def checked(x: Array) -> Any:
        returned = fun(x)
        parts = returned if isinstance(returned, tuple | list) else [returned]
        if any(np.asarray(part).dtype == bool for part in parts):
            raise TypeError("it returned True or False. Return the quantity, not a comparison.")
        return returned

    return checked


class SeveralValues:
    """A user's function with K values for a point, as one from (m, D) points to (m, K) values.

    The first call must have one point. It settles K and, for a vectorized function, whether the
    values of a point come as a row or as a column.
    """

    def __init__(self, fun: Callable[[Array], Any], vectorized: bool, who: str) -> None:
        self._fun, self._vectorized, self._who = fun, vectorized, who
        self._count: int | None = None
        self._stacked = False

    def __call__(self, points: Array) -> Array:
        if self._vectorized:
            return self._at_rows(points)
        return np.array([self._at_point(x) for x in points])

    def _at_point(self, x: Array) -> Array:
        values = self._numbers(x).ravel()
        if self._count is None:
            self._count = values.size
        if values.size != self._count:
            raise ObjectiveError(
                f"{self._who} must always return as many values, but returned {self._count} "
                f"at first and {values.size} {place(x)}.",
                x,
            )
        return values

    def _at_rows(self, points: Array) -> Array:
        given = self._numbers(points)
        values = given.reshape(-1, 1) if given.ndim < 2 else given
        if self._count is None:
            self._stacked = given.ndim == 2 and len(given) != 1
            self._count = values.size
        if self._stacked or (self._count == 1 and len(values) == 1):
            values = values.T
        if values.shape != (len(points), self._count):
            raise ObjectiveError(
                f"{self._who} must return a number, or a row of them, for each row, but returned "
                f"the shape {given.shape} {place(points)}. {ROWS}",
                points,
            )
        return values

    def _numbers(self, x: Array) -> Array:
        returned = called(self._fun, x, self._who)
        if (values := real_numbers(returned)) is None:
            raise ObjectiveError(
                f"{self._who} must return real numbers, but returned {quoted(returned)} "
                f"{place(x)}.",
                x,
            )
        return values
