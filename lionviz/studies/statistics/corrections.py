"""Adjusted p-values for a family of tests."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lionviz.core import Array, checks

CORRECTIONS = {
    "holm": "Holm",
    "hochberg": "Hochberg",
    "hommel": "Hommel",
    "holland": "Holland",
    "rom": "Rom",
    "finner": "Finner",
    "li": "Li",
}
_IN_STATSMODELS = {"hochberg": "simes-hochberg", "hommel": "hommel", "holland": "holm-sidak"}
_ROM_TERMS = 30  # term j is about alpha^j / j!


def adjusted(p_values: ArrayLike, correction: str = "holm", alpha: float = 0.05) -> Array:
    """In the order given. Only Rom's depend on `alpha`."""
    correction = checks.known_name(correction, CORRECTIONS, "correction")
    given = np.asarray(p_values, dtype=float)
    if len(given) < 2:
        return given.copy()
    order = np.argsort(given, kind="stable")
    result = np.empty_like(given)
    with np.errstate(divide="ignore", invalid="ignore"):  # log(1 - p) at p = 1
        result[order] = _of_ascending(given[order], correction, alpha)
    return np.clip(result, given, 1.0)


def underpowered(
    p: Array, least: Array, clean: ArrayLike, correction: str, alpha: float
) -> NDArray[np.bool_]:
    """Which of a family's tests had too little data to reject, whatever the true difference.

    `least` is the smallest p that each could give. In a `clean` one a side won every pair.
    """
    hopeless = adjusted(least, correction, alpha) > alpha
    swept_in_vain = np.logical_and(clean, p * len(p) > alpha)
    return (adjusted(p, correction, alpha) > alpha) & (hopeless | swept_in_vain)


def _of_ascending(p: Array, correction: str, alpha: float) -> Array:
    m, place = len(p), np.arange(1, len(p) + 1)
    if correction == "holm":  # the default, which should not wait for statsmodels to load
        return np.maximum.accumulate((m - place + 1) * p)
    if correction == "finner":  # 1 - (1 - p)^(m / i)
        return np.maximum.accumulate(-np.expm1(m / place * np.log1p(-p)))
    if correction == "li":
        return p / (p + (1 - p[-1])) if p[-1] < 1 else np.ones(m)
    if correction == "rom":
        return np.minimum.accumulate(p[::-1] * rom_multipliers(m, alpha))[::-1]
    from statsmodels.stats.multitest import multipletests

    return multipletests(p, method=_IN_STATSMODELS[correction], is_sorted=True)[1]


@lru_cache(maxsize=16)
def rom_multipliers(count: int, alpha: float) -> tuple[float, ...]:
    """alpha / c_k, where k c_k = sum_{i<k} alpha^i - sum_{1<j<k} C(k, j) c_{k-j+1}^j."""
    c = {1: alpha}
    for k in range(2, count + 1):
        spent = sum(math.comb(k, j) * c[k - j + 1] ** j for j in range(2, min(k, _ROM_TERMS)))
        c[k] = ((alpha - alpha**k) / (1 - alpha) - spent) / k
    return tuple(alpha / level for level in c.values())
