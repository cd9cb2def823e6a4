"""The two-dimensional cut through a problem that a panel shows.

The player works in the unit square. Above two dimensions the cut passes through one point, and in
one dimension the vertical axis is the function's value.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from lionviz.core import Array, Problem
from lionviz.core.words import variable_name
from lionviz.player import limits
from lionviz.player.camera import WHOLE, Window
from lionviz.player.switches import Zoom

_PROFILE_POINTS = 1201
_CHUNK_NUMBERS = 500_000


class Plane:
    def __init__(self, problem: Problem, axes: tuple[int, int], through: Array | None) -> None:
        """`through` is in search coordinates, as are the points that it projects."""
        self.given = problem
        self.problem = problem = problem.searched
        self.axes = [0] if problem.dim == 1 else list(axes)
        self.through = problem.bounds.mean(axis=1) if through is None else through
        lower, upper = problem.bounds[self.axes].T
        # A variable with equal bounds is drawn as a line through the middle.
        margin = np.where(upper > lower, 0, np.maximum(0.5, np.abs(lower) * 1e-3))
        self.lower, self.width = lower - margin, upper - lower + 2 * margin

    def project(self, x: Array) -> Array:
        """(m, D) points as (m, 2) positions in the unit square."""
        unit = (x[:, self.axes] - self.lower) / self.width
        if self.problem.dim > 1:
            return unit
        heights = np.nan_to_num(self.profile[0], nan=0.98)
        return np.column_stack(
            (unit, np.interp(unit[:, 0], np.linspace(0, 1, len(heights)), heights))
        )

    def window(self, zoom: Zoom | None) -> Window:
        """The smallest window that holds `zoom`, as far as that is inside the box."""
        if zoom is None:
            return WHOLE
        if self.problem.dim == 1:
            raise ValueError("A problem of one variable cannot be zoomed.")
        corners = np.tile(self.given.bounds[:, 0], (2, 1))
        corners[:, self.axes] = np.reshape(zoom, (2, 2)).T
        low, high = np.clip(self.project(self.given.encode(corners)), 0, 1)
        if ((low >= 1) | (high <= 0)).any():
            raise ValueError("zoom must show some of the problem's box.")
        x, y = ((low + high) / 2).tolist()
        return Window.inside(x, y, float((high - low).max()))

    def zoom(self, window: Window) -> Zoom | None:
        """The reverse of `window`, with no more digits than a screen can show."""
        if window.side > 0.999 or self.problem.dim == 1:
            return None
        ends: list[float] = []
        for place, axis in enumerate(self.axes):
            shares = window[place] + np.array([-0.5, 0.5]) * window.side
            low, high = self.lower[place] + shares * self.width[place]
            if (allowed := self._choices(axis)) is not None and len(allowed) > 1:
                low, high = np.interp((low, high), np.arange(len(allowed)) + 1, allowed)
            high = max(high, np.nextafter(low, math.inf))
            places = 4 - math.floor(math.log10(high - low))
            ends += round(float(low), places) + 0.0, round(float(high), places) + 0.0
        return ends[0], ends[1], ends[2], ends[3]

    def _choices(self, axis: int) -> Array | None:
        return self.given.choices[axis] if self.given.choices else None

    def values(self, unit: Array) -> Array:
        """The noise-free objective at positions in the unit square; NaN where it is not finite.

        These calls draw the picture. No algorithm sees them, so they count against no budget.
        """
        given = self.given
        values = np.concatenate([given.function(given.decode(x)) for x in self._points(unit)])
        return np.where(np.isfinite(values), values, np.nan)

    def limits(self, unit: Array) -> list[dict[str, Any]]:
        """The constraints that show on a (rows, columns, 2) grid of positions."""
        if not self.given.assess:
            return []
        parts = self._points(unit.reshape(-1, unit.shape[-1]))
        margins = np.concatenate([limits.margins_at(self.given, x) for x in parts])
        return limits.describe(self.given, margins.reshape(*unit.shape[:2], -1))

    def _points(self, unit: Array) -> Iterator[Array]:
        """Positions as points in search coordinates, a chunk at a time."""
        lower, upper = self.problem.bounds[self.axes].T
        coordinates = np.clip(self.lower + unit * self.width, lower, upper)
        rows = max(1, min(4096, _CHUNK_NUMBERS // self.problem.dim))
        for start in range(0, len(unit), rows):
            part = coordinates[start : start + rows]
            points = np.tile(self.through, (len(part), 1))
            points[:, self.axes] = part
            yield points

    @cached_property
    def profile(self) -> tuple[Array, tuple[float, float]]:
        """A one-dimensional function as heights in the unit square, and the values it spans."""
        values = np.clip(self.values(np.linspace(0, 1, _PROFILE_POINTS)[:, None]), -1e307, 1e307)
        finite = values[np.isfinite(values)]
        low, high = (finite.min(), finite.max()) if len(finite) else (0.0, 0.0)
        margin = (high - low) * 0.08 or max(1.0, abs(low))
        return (values - low + margin) / (high - low + 2 * margin), (low - margin, high + margin)

    def describe(self) -> dict[str, Any]:
        """The axes, and the fixed places that are marked on them."""
        problem, units = self.problem, self.given.variable_units
        axes = [
            {
                "name": variable_name(problem, axis)
                + (f" ({units[axis]})" if units and units[axis] else ""),
                "low": low,
                "high": low + width,
                "choices": self._choices(axis),
            }
            for axis, low, width in zip(self.axes, self.lower, self.width, strict=True)
        ]
        if problem.dim == 1:
            low, high = self.profile[1]
            axes.append({"name": "value", "low": low, "high": high, "choices": None})
        line = np.linspace(0, 1, _PROFILE_POINTS)[None, :, None]
        known = [each for each in (problem.x_opt, problem.other_optima) if each is not None]
        return {
            "axes": axes,
            "optima": self.project(np.vstack([np.empty((0, problem.dim)), *known])),
            "profile": self.profile[0].astype(np.float32) if problem.dim == 1 else None,
            "limits": self.limits(line) if problem.dim == 1 else [],
        }
