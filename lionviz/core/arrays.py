"""Array types, and the independent random streams that one seed gives."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Ints = NDArray[np.integer]
Mask = NDArray[np.bool_]

Purpose = Literal["search", "noise", "shift", "rotate", "instance"]
_STREAMS = {"search": 0, "noise": 1, "shift": 2, "rotate": 3, "instance": 4}


def generator(seed: int, purpose: Purpose) -> np.random.Generator:
    """A stream per purpose, so that a run with seed 1 does not start on the optimum of shift 1."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(_STREAMS[purpose],)))


def spaced(count: int, most: int) -> Any:
    """An index of at most so many rows, evenly spaced, with the first and the last."""
    return slice(None) if count <= most else np.linspace(0, count - 1, most).astype(int)
