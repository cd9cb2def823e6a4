"""Calling the compiled suites of the minionpy package."""

from types import ModuleType
from typing import Any

import numpy as np

from lionviz.core import Array
from lionviz.problems.functions.benchmark import Formula


def minionpy(suite: str) -> ModuleType:
    try:
        import minionpy
    except ImportError as error:
        raise ValueError(
            f"{suite} needs the package minionpy 1.9.1, which cannot be imported here. "
            "It has no build for Linux on ARM."
        ) from error
    return minionpy


def guarded(function: Any, dim: int) -> Formula:
    """`function` with the checks that it lacks, and with infinity where it has no value."""

    def evaluate(x: Array) -> Array:
        if x.ndim != 2 or x.shape[1] != dim:  # it would read past a short row without an error
            raise ValueError(f"Points must have {dim} coordinates, not the shape {x.shape}.")
        values = np.full(len(x), np.inf)
        finite = np.isfinite(x).all(axis=1)
        values[finite] = _values(function, x[finite].tolist())
        values[np.isnan(values)] = np.inf
        return values

    return evaluate


def _values(function: Any, points: list[list[float]]) -> list[float]:
    try:
        return function(points)
    except RuntimeError as error:
        if "Lambert" not in str(error):
            raise
    # One impossible trajectory (a leg that takes no time) fails the whole batch: find which.
    return [np.inf] if len(points) == 1 else [_values(function, [x])[0] for x in points]
