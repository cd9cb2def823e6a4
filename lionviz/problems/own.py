"""The user's own Python function as a Problem."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lionviz.core import Array, ObjectiveError, Problem
from lionviz.core.checks import quoted

OBJECTIVE = "The objective"
ROWS = "A vectorized function works along axis=1, and x[:, 0] is its first variable."


def from_function(fun: Callable[[Array], Any], bounds: Any, *, vectorized: bool) -> Problem:
    """`fun` takes one point or, when `vectorized`, an (m, D) array of them."""
    return Problem(getattr(fun, "__name__", "objective"), on_batches(fun, vectorized), bounds)


def on_batches(
    fun: Callable[[Array], Any], vectorized: bool, who: str = OBJECTIVE
) -> Callable[[Array], Array]:
    """`fun` on (m, D) points, with an ObjectiveError for anything but m real numbers."""
    if not vectorized:
        return lambda points: np.array([_values(fun, x, 1, who)[0] for x in points])
    works_on_rows = False

    def values(points: Array) -> Array:
        nonlocal works_on_rows
        count, dim = points.shape
        # On a square batch a value for each column would pass as one for each row. Two unequal
        # parts tell them apart, and no point is evaluated twice.
        if count == dim > 1 and not works_on_rows:
            return np.concatenate([values(points[:-1]), values(points[-1:])])
        found = _values(fun, points, count, who)
        works_on_rows = True
        return found

    return values


def called(fun: Callable[[Array], Any], x: Array, who: str) -> Any:
    try:
        return fun(x.copy())  # so that the point in a message is the one that it was given
    except Exception as error:
        raise ObjectiveError(
            f"{who} raised {type(error).__name__} {place(x)}: {error}", x
        ) from error


def _values(fun: Callable[[Array], Any], x: Array, count: int, who: str) -> Array:
    returned = called(fun, x, who)
    values = real_numbers(returned)
    if values is not None and values.size == count and (count == 1 or count in values.shape):
        return values.ravel()
    if x.ndim == 1:
        fault = f"one real number, but returned {quoted(returned)} {place(x)}."
    elif values is None:
        fault = f"real numbers, but returned {quoted(returned)} {place(x)}."
    else:
        found = f"the shape {values.shape}" if values.ndim else "a single number"
        fault = f"one real number for each row, but returned {found} {place(x)}. {ROWS}"
        if values.size == x.shape[1] > 1:
            fault += " If yours takes points as columns, as in scipy, give it x.T."
    raise ObjectiveError(f"{who} must return {fault}", x)


def real_numbers(returned: Any) -> Array | None:
    try:
        values = np.asarray(returned)
        if values.dtype.kind == "O":  # Fraction, Decimal or a huge int; float(None) fails
            return np.reshape([float(value) for value in values.flat], values.shape)
    except (TypeError, ValueError, OverflowError):
        return None
    if values.dtype.kind not in "biuf":
        return None
    if isinstance(returned, np.ma.MaskedArray):  # asarray gave whatever lay under the mask
        return np.where(np.ma.getmaskarray(returned), np.nan, values.astype(float))
    return values.astype(float)


def place(x: Array) -> str:
    """No point of a batch is named, since any of them may be the cause."""
    return f"at x = {x.tolist()}" if x.ndim == 1 else f"on a batch of points of shape {x.shape}"
