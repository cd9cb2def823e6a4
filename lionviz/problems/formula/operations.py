"""The arithmetic of conditions and vectors. A vector's terms run along its first axis."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from lionviz.problems.formula.vocabulary import COMPARISONS, REDUCTIONS

_OF_NO_TERMS = {"sum": 0.0, "prod": 1.0}


def compared(signs: tuple[str, ...], *sides: Any) -> Any:
    """1 or 0, but undefined where a side is, so that such a point cannot pass for a good one."""
    truth: Any = 1.0
    for sign, left, right in zip(signs, sides, sides[1:], strict=False):
        is_undefined = np.isnan(left) | np.isnan(right)
        truth = truth * np.where(is_undefined, np.nan, COMPARISONS[sign](left, right))
    return truth


def stacked(*numbers: Any) -> Any:
    return np.stack(np.broadcast_arrays(*map(np.atleast_1d, numbers)))


def total(name: str, length: int, counts: Any, terms: Any) -> Any:
    """Over the first `counts` terms, in order, so that a point's value is the same in any batch."""
    terms = np.atleast_2d(terms)
    running = REDUCTIONS[name].accumulate(np.broadcast_to(terms, (length, terms.shape[1])))
    totals = running[counts - 1]
    if np.ndim(counts):
        counts = counts[:, None]
        totals = np.where(counts, totals, _OF_NO_TERMS.get(name, np.nan))
    return totals / counts if name == "mean" else totals


def norm(order: float, terms: Any) -> Any:
    sizes = np.abs(terms)
    if order == math.inf or len(sizes) == 1:
        return sizes.max(axis=0)
    return np.add.accumulate(sizes**order)[-1] ** (1 / order)


def _chosen(truth: Any, yes: Any, no: Any) -> Any:
    return np.where(np.isnan(truth), np.nan, np.where(truth, yes, no))


def _root(degree: Any, value: Any) -> Any:
    """An odd root of a negative number is real."""
    odd = np.sign(value) * np.power(np.abs(value), 1 / degree)
    return np.where(degree % 2 == 1, odd, np.power(value, 1 / degree))


BY_KIND: dict[str, Callable[..., Any]] = {
    "negative": np.negative,
    "power": np.power,
    "root": _root,
    "if": _chosen,
}
