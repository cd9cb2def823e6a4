"""Where a camera that follows the population looks in each frame."""

from typing import NamedTuple

import numpy as np

from lionviz.core import Array, Ints

SMALLEST_SIDE = 1e-10  # of the box; much closer, rounding is all that there is to see
_SAMPLE = 64
_MARGIN = 1.7


class Window(NamedTuple):
    """A square inside the unit square, by its centre and side."""

    x: float
    y: float
    side: float

    @classmethod
    def inside(cls, x: float, y: float, side: float) -> "Window":
        half = min(max(side, SMALLEST_SIDE), 1.0) / 2
        return cls(min(max(x, half), 1 - half), min(max(y, half), 1 - half), 2 * half)

    def covers(self, x: float, y: float, side: float) -> bool:
        return max(abs(x - self.x), abs(y - self.y)) <= (self.side * (1 + 1e-6) - side) / 2


WHOLE = Window(0.5, 0.5, 1.0)


def extents(members: Array, counts: Ints) -> Array:
    """Per frame, the centre and side of the square around its members, far strays left out.

    `members` holds every frame's positions in turn, `counts[i]` of them for frame i.
    """
    result = np.tile(WHOLE, (len(counts), 1))
    present = counts > 0
    if present.any():
        spaced = (np.linspace(0, 1, _SAMPLE) * (counts[present, None] - 1) + 0.5).astype(int)
        rows = (counts.cumsum() - counts)[present, None] + spaced
        sample = np.stack((members[rows, 0], members[rows, 1]))  # (axis, frame, member)
        middle = np.sort(sample)[..., _SAMPLE // 2, None]
        distance = np.abs(sample - middle).max(axis=0)
        usual = np.sort(distance)[:, _SAMPLE * 4 // 5, None]
        near = np.where((distance <= 6 * usual) | (usual == 0), sample, middle)
        low, high = near.min(axis=2), near.max(axis=2)
        result[present] = np.column_stack((*((low + high) / 2), (high - low).max(axis=0)))
    return result


def shots(extents: Array) -> list[Window]:
    """A window per frame. It moves only when the population leaves it or becomes tiny in it."""
    windows, shot = [], WHOLE
    for x, y, side in extents.tolist():
        wanted = Window.inside(x, y, side * _MARGIN)
        if not shot.covers(x, y, side) or (side > 0 and wanted.side < shot.side / 2.5):
            # A population on one spot has no size to frame, so it keeps the zoom that it had.
            shot = wanted if side > 0 else Window.inside(x, y, shot.side)
        windows.append(shot)
    return windows
