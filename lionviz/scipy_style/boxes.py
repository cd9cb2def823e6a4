"""Bounds as people write them for other optimizers."""

from typing import Any

import numpy as np

from lionviz.core import Array, Problem, checks
from lionviz.core.problem import MAX_DIM

_BOUNDS = "scipy.optimize.Bounds(lower, upper)"


def repeated(bounds: Any, dim: Any) -> Any:
    """One (low, high) pair for each of `dim` variables. Any other bounds are left as they are."""
    if dim is None:
        return bounds
    pair = _numbers([bounds.lb, bounds.ub] if _is_bounds_object(bounds) else bounds)
    if pair.shape not in (((2,), (2, 1)) if _is_bounds_object(bounds) else ((2,), (1, 2))):
        return bounds
    return [pair.ravel().tolist()] * checks.whole_number(dim, "dim", 1, MAX_DIM)


def refuse_lower_and_upper(bounds: Any, fun: Any = None) -> None:
    """Refuses two rows that make more sense as (lower, upper) than as a pair for each variable."""
    if isinstance(fun, Problem) and fun.options is None and bounds is None:
        bounds = fun.bounds
    box = _numbers(bounds)
    if box.ndim != 2 or len(box) != 2 or not (box[0] <= box[1]).all() or (box[0] == box[1]).all():
        return
    advice = f"If they are lower and upper bounds, pass list(zip(lower, upper)) or {_BOUNDS}."
    if box.shape[1] != 2:
        raise ValueError(
            f"bounds must be one (low, high) pair per variable, not {checks.quoted(bounds)}. "
            + advice
        )
    pairs = " and ".join(f"({low:g}, {high:g})" for low, high in box)
    if (box[:, 0] > box[:, 1]).any():
        raise ValueError(f"bounds are read as the pairs {pairs}, and one is reversed. {advice}")
    if (box[:, 0] == box[:, 1]).all():
        raise ValueError(
            f"bounds are read as the pairs {pairs}, which would fix both variables and leave "
            f"nothing to search. {advice}"
        )


def _is_bounds_object(bounds: Any) -> bool:
    return hasattr(bounds, "lb") and hasattr(bounds, "ub")


def _numbers(given: Any) -> Array:
    """Empty for anything else, which the problem then refuses in its own words."""
    try:
        return np.array(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return np.empty(0)
