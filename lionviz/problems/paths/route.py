"""One journey on one map: what its curves cost, and what there is to draw."""

import math
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lionviz.core import Assessment
from lionviz.core.arrays import Array, Ints
from lionviz.core.words import counted
from lionviz.problems.application import Application
from lionviz.problems.paths import shortest, trace
from lionviz.problems.paths.grid import Cell, GridMap

_BATCH = 6_000  # chords traced at once, which keeps the arrays in the processor's cache
_SAMPLES_AT_ONCE = 100_000
_MOST_HITS = 150  # cells that are drawn as hit


class Route(Application):
    """Bézier curves from `start` to `goal`, whose free control points are x = (x1, y1, x2, ...)."""

    picture = Path(__file__).with_suffix(".js")
    quantity, gain, thing, record = "Shortest clear path", "shorter", "path", "shortest route"
    rule = "The path stays on the map and touches no wall."

    def __init__(self, grid: GridMap, start: Any, goal: Any, points: int) -> None:
        self.grid, self.points = grid, points
        self.start, self.goal = _checked_ends(grid, start, goal)
        self.shortest, self.shortest_kind, self._toll = _survey(grid, self.start, self.goal)
        self.shortest_length = float(trace.norm(np.diff(self.shortest.T)).sum())
        self.corner = np.array([grid.width - 1.0, grid.height - 1.0])
        # No curve is longer than its control polygon.
        self.longest = (points + 1) * math.hypot(*self.corner)
        self._chords = trace.chords_needed(points + 1, max(grid.width, grid.height))

    @property
    def advice(self) -> str:
        """Each control point pulls on about 1/√N of the curve, so it holds about √N bends.

        This is a rule of thumb. Of 100 random tasks, MOA solved none of the 23 that got this
        advice, and 52 of the other 77.
        """
        bends, plausible = count_bends(self.shortest), round(math.sqrt(self.points))
        if bends <= plausible:
            return ""
        return (
            f"This is a maze for one curve: the shortest route makes {bends} bends, and a curve "
            f"with {counted(self.points, 'control point')} seldom manages more than "
            f"{plausible}. The search may find no free path. Move the start and goal closer "
            "together, or open a wall."
        )

    @property
    def bytes_held(self) -> int:
        return 16 * self.grid.blocked.size

    def describe(self) -> dict[str, Any]:
        return {
            "width": self.grid.width,
            "height": self.grid.height,
            "blocked": self.grid.blocked.astype(np.uint8),
            "start": list(self.start),
            "goal": list(self.goal),
            "shortest": self.shortest.astype(np.float32),
            "points": self.points + 2,
        }

    def state(self, x: Array) -> dict[str, Any]:
        return {"handles": self.control_points(x), "hits": self.collisions(x[0])[:_MOST_HITS]}

    def edit(self, edit: Mapping[str, Any]) -> dict[str, Any]:
        """A new start or goal, or cells to block or to free."""
        if "cells" not in edit:
            return {end: edit[end] for end in ("start", "goal") if end in edit}
        grid = self.grid.painted(edit["cells"], bool(edit.get("blocked")))
        for end, (x, y) in (("start", self.start), ("goal", self.goal)):
            if grid.blocked[y, x]:
                raise ValueError(f"That wall was not built: it would cover the {end}.")
        if grid.regions[self.start[::-1]] != grid.regions[self.goal[::-1]]:
            raise ValueError("That wall was not built: it would cut off the goal. Leave a gap.")
        return {"map": grid.token}

    def control_points(self, x: ArrayLike) -> Array:
        """(m, N + 1, 2): the start, the free points and the goal."""
        free = np.reshape(x, (-1, self.points, 2))
        controls = np.empty((len(free), self.points + 2, 2))
        controls[:, 0], controls[:, 1:-1], controls[:, -1] = self.start, free, self.goal
        return controls

    def collisions(self, x: ArrayLike) -> Ints:
        """(c, 2): the blocked cells that one curve touches, as (x, y)."""
        controls = self._on_map(self.control_points(x))
        _, contacts = trace.trace(trace.along(controls, self._chords), self.grid.blocked)
        rows, columns = np.divmod(np.unique(contacts.cells[contacts.touched]), self.grid.width)
        return np.column_stack([columns, rows])

    def table(self, x: ArrayLike) -> list[dict[str, Any]]:
        names = ["start", *(f"control point {i + 1}" for i in range(self.points)), "goal"]
        controls = self.control_points(x)[0].tolist()
        return [{"point": n, "x": p[0], "y": p[1]} for n, p in zip(names, controls, strict=True)]

    def assess(self, x: Array, penalty: float) -> Assessment:
        """The violation is the length of the stretches that touch a wall.

        A curve that touches one is charged `longest`, so it costs more than every free curve.
        Control points off the map, which no search proposes, count as a violation too.
        """
        given = self.control_points(x)
        controls = self._on_map(given)
        length, violation, toll = np.empty((3, len(controls)))
        size = max(1, _BATCH // self._chords)
        for first in range(0, len(controls), size):
            part = slice(first, first + size)
            points = trace.along(controls[part], self._chords)
            length[part], hits = trace.trace(points, self.grid.blocked)
            inside = hits.length + 1e-9  # a contact counts even where the curve stands still
            tolls = inside * self._toll.take(hits.place)
            violation[part] = np.bincount(hits.curve, inside, points.shape[1])
            toll[part] = np.bincount(hits.curve, tolls, points.shape[1])
        outside = np.abs(given - controls).sum(axis=(1, 2))
        violation += outside
        cost = length + self.longest * (violation > 0) + penalty * (toll + outside)
        return Assessment(length, violation, cost)

    def sampled(self, x: Array, samples: int) -> tuple[Array, Ints]:
        """The MOA paper's length and number of blocked samples, at t = 1/T, ..., 1."""
        controls = self._on_map(self.control_points(x))
        length, blocked = np.empty(len(controls)), np.empty(len(controls), dtype=np.int64)
        size = max(1, _SAMPLES_AT_ONCE // samples)
        for first in range(0, len(controls), size):
            part = slice(first, first + size)
            points = trace.along(controls[part], samples)[:, :, 1:]
            columns, rows = (points + 0.5).astype(np.int32)
            blocked[part] = self.grid.blocked.take(rows * self.grid.width + columns).sum(axis=1)
            length[part] = trace.norm(points[:, :, 1:] - points[:, :, :-1]).sum(axis=1)
        return length, blocked

    def _on_map(self, controls: Array) -> Array:
        return np.fmin(np.fmax(controls, 0), self.corner)  # unlike clip, this removes NaN


def count_bends(polyline: Array) -> int:
    """Runs of turns to one side that add up to 30° or more, once for each half circle begun."""
    steps = np.diff(polyline @ [1, 1j])
    turns = np.angle(steps[1:] / steps[:-1], deg=True)
    turns = turns[np.abs(turns) > 1e-6]
    runs = np.split(turns, np.diff(np.sign(turns)).nonzero()[0] + 1)
    return sum(math.ceil(angle / 180) for run in runs if (angle := abs(run.sum())) >= 30)


def _checked_ends(grid: GridMap, start: Any, goal: Any) -> tuple[Cell, Cell]:
    start, goal = grid.cell(start, "start"), grid.cell(goal, "goal")
    for name, (x, y) in (("start", start), ("goal", goal)):
        if grid.blocked[y, x]:
            raise ValueError(f"The {name} ({x}, {y}) is on a blocked cell: choose a free one.")
    if start == goal:
        raise ValueError(f"The start and the goal are both {start}: choose two different cells.")
    if grid.regions[start[::-1]] != grid.regions[goal[::-1]]:
        raise ValueError(
            f"The goal {goal} is unreachable from the start {start}: walls separate them."
        )
    return start, goal


@lru_cache(maxsize=16)
def _survey(grid: GridMap, start: Cell, goal: Cell) -> tuple[Array, str, Array]:
    """The shortest route, how it was found, and each cell's toll."""
    distances, predecessors = shortest.step_distances(grid.blocked, [start, goal])
    taut = shortest.any_angle_route(grid.blocked, start, goal, distances[0][goal[::-1]])
    route = shortest.pulled_route(grid.blocked, predecessors[0], goal) if taut is None else taut
    route.flags.writeable = False
    return route, "approximate" if taut is None else "any-angle", _tolls(distances)


def _tolls(distances: Array) -> Array:
    """The charge per unit of length in each cell: it grows with depth, and away from openings.

    Walking distances differ between a wall's two sides by the detour that crossing it saves.
    That falls to nothing at an opening, so it gives a slope even along a thin wall.
    """
    from scipy import ndimage

    depth, (y, x) = ndimage.distance_transform_edt(np.isinf(distances[0]), return_indices=True)
    saved = ndimage.morphological_gradient(distances[:, y, x], size=(1, 3, 3)).mean(axis=0)
    return 1 + depth + saved
