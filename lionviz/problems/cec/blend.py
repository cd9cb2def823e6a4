"""Liang, Suganthan and Deb's composition (2005): a weighted sum of ten shifted functions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from lionviz.core import Array
from lionviz.problems.functions.benchmark import Formula

T = TypeVar("T")

FORMULA = "Σ wₖ(x) [2000 gₖ((x − oₖ) Mₖ/λₖ)/gₖᵐᵃˣ + 100 (k − 1)]"
_BIASES = 100.0 * np.arange(10)


@dataclass(frozen=True)
class BlendParts:
    functions: Sequence[Formula]  # g
    stretches: Sequence[float]  # λ
    reaches: Sequence[float] = (1,) * 10  # σ


class Blend:
    """The parts, placed by (10, D) centres and (10, D, D) matrices. It is 0 at the first centre."""

    def __init__(self, parts: BlendParts, centres: Array, matrices: Array | None) -> None:
        dim = centres.shape[1]
        self._functions = parts.functions
        self._centres = centres[:, None]
        self._stretches = np.array(parts.stretches, dtype=float)[:, None, None]
        self._spreads = 2 * dim * np.array(parts.reaches, dtype=float) ** 2
        self._matrices = matrices
        self._heights = 2000 / self._values(np.full((10, 1, dim), 5.0))

    def __call__(self, x: Array, last_factor: Array | float = 1.0) -> Array:
        """`last_factor` multiplies the tenth function, which is where CEC2005 F24 has its noise."""
        offsets = x - self._centres
        values = self._heights * self._values(offsets)
        values[:, -1] *= last_factor
        return (self._weights(offsets) * (values + _BIASES)).sum(axis=1)

    def _values(self, offsets: Array) -> Array:
        z = offsets / self._stretches
        if self._matrices is not None:
            z = z @ self._matrices
        return np.column_stack([g(own) for g, own in zip(self._functions, z, strict=True)])

    def _weights(self, offsets: Array) -> Array:
        weights = np.exp(-(offsets * offsets).sum(axis=2).T / self._spreads)
        largest = weights.max(axis=1, keepdims=True)
        return shares(np.where(weights == largest, weights, weights * (1 - largest**10)))


def shares(weights: Array) -> Array:
    """Rows scaled to sum to 1; equal shares where, far from every centre, all have underflowed."""
    weights = np.where(weights.any(axis=1, keepdims=True), weights, 1.0)
    return weights / weights.sum(axis=1, keepdims=True)


def twice(*items: T) -> tuple[T, ...]:
    return tuple(item for item in items for _ in range(2))
