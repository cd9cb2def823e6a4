"""Formulas that only the CEC suites use. Each maps (m, n) points to m values, none below 0."""

import math
from collections.abc import Callable

import numpy as np

from lionviz.core import Array
from lionviz.problems.functions import scalable

_SCHWEFEL_OPTIMUM = 420.9687462275036  # as the organisers wrote it
_KATSUURA_SCALES = 2.0 ** np.arange(1, 33)
_SLICE = 20_000  # coordinates


def sliced(function: Callable[..., Array]) -> Callable[..., Array]:
    """`function` on a few points at a time, to save memory: it may hold 32 terms a coordinate."""

    def in_slices(x: Array, *rng: np.random.Generator) -> Array:
        if x.size <= _SLICE:
            return function(x, *rng)
        slices = np.array_split(x, math.ceil(x.size / _SLICE))
        return np.concatenate([function(rows, *rng) for rows in slices])

    return in_slices


def noncontinuous_schaffer(z: Array) -> Array:
    return scalable.expanded_schaffer(scalable.in_halves(z))


def bent_cigar(z: Array) -> Array:
    return z[:, 0] ** 2 + 1e6 * scalable.sphere(z[:, 1:])


def griewank_of_rosenbrock(z: Array) -> Array:
    valley = 100 * (z * z - np.roll(z, -1, axis=1)) ** 2 + (z - 1) ** 2
    return (valley * valley / 4000 - np.cos(valley) + 1).sum(axis=1)


def folded_schwefel(z: Array) -> Array:
    """Schwefel about its optimum. Beyond ±500 it is mirrored back, and a penalty grows."""
    u = z + _SCHWEFEL_OPTIMUM
    size = np.abs(u)
    folded = np.where(size > 500, 500 - size % 500, size)
    depth = scalable.SCHWEFEL_PEAK - np.sign(u) * folded * np.sin(np.sqrt(folded))
    penalty = np.maximum(size - 500, 0) ** 2 / (10_000 * z.shape[1])
    return (np.maximum(depth, 0) + penalty).sum(axis=1)  # only rounding takes a depth below 0


def katsuura(z: Array) -> Array:
    n = z.shape[1]
    scaled = z[:, :, None] * _KATSUURA_SCALES
    teeth = (np.abs(scaled - np.rint(scaled)) / _KATSUURA_SCALES).sum(axis=2)
    return 10 / n**2 * (((1 + np.arange(1, n + 1) * teeth) ** (10 / n**1.2)).prod(axis=1) - 1)


def happy_cat(z: Array) -> Array:
    return np.abs(scalable.sphere(z) - z.shape[1]) ** 0.25 + _bowl(z)


def hgbat(z: Array) -> Array:
    return np.sqrt(np.abs(scalable.sphere(z) ** 2 - z.sum(axis=1) ** 2)) + _bowl(z)


def _bowl(z: Array) -> Array:
    """(Σz²/2 + Σz)/n + ½, as a square so that rounding cannot take it below 0."""
    return scalable.sphere(z + 1) / (2 * z.shape[1])
