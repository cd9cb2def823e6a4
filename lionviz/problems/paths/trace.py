"""Bézier curves, and every blocked cell that they touch.

A curve is replaced by chords that provably stay within MARGIN of it, and the chords are tested
against cells grown by MARGIN. So no contact is missed, and none is reported for a curve that keeps
2 × MARGIN from every wall.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lionviz.core.arrays import Array, Ints, Mask

MARGIN = 0.02  # cells, along each axis
_LONGEST = 0.95  # of a piece along each axis: with its margins it lies within 2 × 2 cells
_CENTRES = np.array([[-0.5, 0.5, -0.5, 0.5], [-0.5, -0.5, 0.5, 0.5]])[:, :, None]  # from a corner


class Contacts(NamedTuple):
    """The pieces of curves that touch a wall."""

    curve: Ints  # (c,) the curve that each piece belongs to
    length: Array  # (c,)
    place: Ints  # (c,) the flat index of a cell that it is in or beside
    cells: Ints  # (4, p) the cells around every piece, touching or not; some are repeated
    touched: Mask  # (4, p) which of those are blocked and touched


@lru_cache(maxsize=16)
def bernstein(degree: int, steps: int) -> Array:
    """(degree + 1, steps + 1) weights of the control points at t = 0, 1/steps, ..., 1."""
    t, i = np.linspace(0, 1, steps + 1), np.arange(degree + 1)[:, None]
    binomials = np.array([[math.comb(degree, k)] for k in range(degree + 1)])
    return binomials * t**i * (1 - t) ** (degree - i)


def along(controls: Array, steps: int) -> Array:
    """(2, m, steps + 1) coordinates of the curves with (m, N + 1, 2) control points."""
    points = np.empty((2, len(controls), steps + 1))
    weights = bernstein(controls.shape[1] - 1, steps)
    # A product per curve, so that its rounding does not depend on the rest of the batch.
    np.matmul(controls.transpose(0, 2, 1).copy(), weights, out=points.transpose(1, 0, 2))
    return points


def chords_needed(degree: int, side: int) -> int:
    """An even number of chords that stay within MARGIN of any curve of degree N on the map.

    Over a step h in t, a chord strays by |P''| h² / 8 at most, and |P''| ≤ 2 N (N - 1) side.
    """
    return 2 * max(64, math.ceil(math.sqrt(degree * (degree - 1) * side / (4 * MARGIN)) / 2))


def trace(points: Array, blocked: Mask) -> tuple[Array, Contacts]:
    """The length of each curve from `along`, which must lie on the map, and its contacts."""
    step = points[:, :, 1:] - points[:, :, :-1]
    chords = norm(step)
    # Richardson's extrapolation: chords fall short of the arc by a term in h².
    lengths = (4 * chords.sum(axis=1) - norm(step[:, :, ::2] + step[:, :, 1::2]).sum(axis=1)) / 3

    parts = (chords.ravel() * (1 / _LONGEST)).astype(np.intp) + 1
    chord = np.arange(len(parts)).repeat(parts)  # of each piece
    step = (step.reshape(2, -1) / parts).take(chord, axis=1)
    middle = (points[:, :, :-1] + 0.5).reshape(2, -1).take(chord, axis=1)  # cells start at integers
    middle += step * (np.arange(0.5, len(chord)) - (parts.cumsum() - parts).take(chord))

    reach = np.abs(step)
    reach *= 0.5
    reach += MARGIN
    box = np.empty((2, *middle.shape), dtype=np.int32)  # lowest and highest column and row
    np.subtract(middle, reach, out=box[0], casting="unsafe")
    np.add(middle, reach, out=box[1], casting="unsafe")
    cells = (box[:, None, 1] * blocked.shape[1] + box[:, 0]).reshape(4, -1)
    touched = blocked.take(cells)

    # A piece's box meets four cells only near a corner, and the piece may then miss one of them.
    spans = box[0] != box[1]
    (corner,) = (spans[0] & spans[1] & np.logical_or.reduce(touched)).nonzero()
    dx, dy = step.take(corner, axis=1)
    x, y = (box[1].take(corner, axis=1) - middle.take(corner, axis=1))[:, None] + _CENTRES
    touched[:, corner] &= np.abs(dx * y - dy * x) <= (0.5 + MARGIN) * (np.abs(dx) + np.abs(dy))

    (hit,) = np.logical_or.reduce(touched).nonzero()
    chord = chord.take(hit)
    inside = (chords.ravel() / parts).take(chord)
    return lengths, Contacts(chord // chords.shape[1], inside, cells[0].take(hit), cells, touched)


def norm(vectors: Array) -> Array:
    return np.sqrt(vectors[0] * vectors[0] + vectors[1] * vectors[1])  # np.hypot is much slower
