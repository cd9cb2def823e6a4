"""The function under the population: a grid over the box, and finer ones where the camera goes."""

import time
import zlib
from typing import Any

import numpy as np

from lionviz.core import Array
from lionviz.player import limits, ripples
from lionviz.player.camera import WHOLE, Window
from lionviz.player.plane import Plane

_CLOSE_UP_POINTS = 49
_REACH = 7  # a grid serves windows down to this many times smaller than itself
_SMOOTHED_REACH = 3.5  # a smoothed grid has half the nodes a side
_RIPPLE_POINTS = 97  # for a close-up that takes over from a smoothed grid
_FEWEST_TO_SMOOTH = 65  # a function too slow for this many nodes a side has no time to spare
_SECONDS = 0.35  # for the whole-box grid, and again for the close-ups; slow functions get fewer


class Landscape:
    """`share` is this landscape's part of a payload's room for grids; `rough` spends less time."""

    def __init__(self, plane: Plane, share: float, *, rough: bool = False) -> None:
        self.plane = plane
        self._windows: list[Window] = []
        self._tiles: list[dict[str, Any]] = []
        if plane.problem.dim == 1:
            return
        affordable = _SECONDS * (0.1 if rough else 1) * share / self._seconds_per_point()
        self._points = int(np.clip(np.sqrt(affordable), 25, 129 if share < 1 else 193)) | 1
        self._close_up_points = _CLOSE_UP_POINTS if affordable > 25_000 else 17
        self._room = int(np.clip(affordable / self._close_up_points**2, 4, 72 * share))
        if plane.given.assess:
            self._room = max(4, self._room // 2)  # Each grid comes with as much again for limits.
        self._affordable = affordable
        self._spare_calls = affordable / 2  # for close-ups of ripples
        self._add(WHOLE, self._points, smooth=self._points >= _FEWEST_TO_SMOOTH)

    def zoom(self, window: Window) -> None:
        """A sharp grid for where the user has zoomed in, with a margin to move in."""
        if self._tiles and window.side < 0.6:
            wider = Window.inside(window.x, window.y, window.side * 1.5)
            self._add(wider, min(self._points, 129), smooth=self._tiles[0]["smoothed"])

    def follow(self, shots: list[Window], room: float) -> Array:
        """Add grids for the camera, and return its shots, widened wherever room ran out."""
        if not self._tiles:
            return np.array([WHOLE for _ in shots])
        left = int(self._room * room)
        served = {}
        for shot in dict.fromkeys(shots):
            tile = self._finest(shot)
            finest = tile["side"]
            served[shot] = shot
            smoothed = tile["smoothed"] and self._spare_calls > 0 and left >= 4
            if smoothed and finest > shot.side * _SMOOTHED_REACH:
                window = Window.inside(shot.x, shot.y, shot.side * 1.5)
                self._spare_calls -= self._add(window, _RIPPLE_POINTS, smooth=True)
                left -= round((self._tiles[-1]["points"] / _CLOSE_UP_POINTS) ** 2)
            elif finest > shot.side * _REACH:
                if left:
                    left -= 1
                    window = Window.inside(shot.x, shot.y, shot.side * 2)
                    self._add(window, self._close_up_points)
                else:
                    served[shot] = Window.inside(shot.x, shot.y, finest / _REACH)
        return np.array([served[shot] for shot in shots])

    def describe(self) -> dict[str, Any]:
        return {**self.plane.describe(), "tiles": self._tiles}

    def _finest(self, shot: Window) -> dict[str, Any]:
        tiles = zip(self._windows, self._tiles, strict=True)
        covering = (tile for window, tile in tiles if window.covers(*shot))
        return min(covering, key=lambda tile: tile["side"], default=self._tiles[0])

    def _seconds_per_point(self) -> float:
        diagonal = np.linspace((0, 0), (1, 1), 128)
        self.plane.values(diagonal[:1])  # a first call may load data
        started = time.thread_time()
        self.plane.values(diagonal)
        self.plane.limits(diagonal[None])
        return max(time.thread_time() - started, 1e-6) / len(diagonal)

    def _add(self, window: Window, points: int, *, smooth: bool = False) -> int:
        """Return the calls spent. `smooth` allows ripples that are too fine to be smoothed away."""
        outlined = self._limits(window, points)
        smoothed, samples = smooth and ripples.too_fine(self.plane, window, points), 1
        if smoothed:
            points = points // 2 | 1
            calls = self._affordable / (8 if self._tiles else 1)  # close-ups share theirs
            samples = ripples.samples_within(calls / points**2)
            costs = ripples.troughs(self.plane, window, points, samples)
        else:
            grid = _grid(window, points).reshape(-1, 2)
            costs = (-1 if self.plane.problem.maximize else 1) * self.plane.values(grid)
        self._windows.append(window)
        tile = {**window._asdict(), "points": points, "smoothed": smoothed, **compressed(costs)}
        # The browser keeps its painted contours for as long as this stays the same.
        grids = [tile["heights"], *(each["margins"] for each in outlined["limits"])]
        key = f"{zlib.crc32(b''.join(map(np.ndarray.tobytes, grids)))} {window}"
        self._tiles.append({**tile, **outlined, "key": key})
        return samples * points**2

    def _limits(self, window: Window, points: int) -> dict[str, Any]:
        """The constraints share as many nodes as the heights have."""
        problem = self.plane.given
        count = min(len(problem.constraints) + bool(problem.own_assess), limits.MOST_OUTLINES)
        points = int(points / max(count, 1) ** 0.5)
        return {"limitPoints": points, "limits": self.plane.limits(_grid(window, points))}


def _grid(window: Window, points: int) -> Array:
    """(points, points, 2) positions, the bottom row first."""
    steps = np.linspace(-0.5, 0.5, points) * window.side
    return np.stack(np.meshgrid(window.x + steps, window.y + steps), axis=-1)


def compressed(costs: Array) -> dict[str, Any]:
    """Heights asinh((cost - least) / scale).

    They are linear near the best value and logarithmic far from it, so they interpolate well and
    fit 32 bits whatever the function's range.
    """
    costs = np.clip(costs, -1e307, 1e307)
    finite = costs[np.isfinite(costs)]
    least = finite.min() if len(finite) else 0.0
    above = finite[finite > least] - least
    scale = np.partition(above, len(above) // 3)[len(above) // 3] if len(above) else 1.0
    heights = np.arcsinh(np.minimum((costs - least) / scale, 1e300))
    return {"heights": heights.astype(np.float32), "least": least, "scale": scale}
