"""CMA-ES searches the unit cube of the variables that are free to move."""

import numpy as np

from lionviz.core import Array, Search


def into_the_box(search: Search, unit: Array) -> Array:
    """Points from unit-cube coordinates of the free variables; the cube's walls are mirrors."""
    shares = np.zeros((*unit.shape[:-1], search.dim))
    shares[..., search.width > 0] = np.abs(unit - 2 * np.rint(unit / 2))
    return search.lower + shares * search.width
