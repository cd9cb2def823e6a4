"""Ripples that are too fine for a grid: how to notice them, and what to draw in their place.

Read at the nodes alone, such ripples become a moiré, or slow waves that the function does not have.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lionviz.core import Array
from lionviz.player.camera import Window
from lionviz.player.plane import Plane

_LINES = 24
_LINE_CELLS = 8
_LINE_POINTS = 24
_TURNS = 4  # along a line, which leaves four nodes or fewer to each ripple
_RIPPLED_SHARE = 0.25  # of the lines; a few creases or narrow wells stay under it
_FAINT = 1e-3  # of the values' range, below which a rise or fall cannot be seen
_LARGEST = 1e150  # its square is still finite

# Fibonacci lattices, as a stride for each size. They spread a cell's samples evenly in every
# direction, and cancel a regular ripple where random samples would leave speckles.
_STRIDES = {5: 2, 8: 3, 13: 5}
_BLUR = 0.9  # the standard deviation of an average's weights, in cells
_BORDER = 3  # nodes whose weights would reach outside the window
_PLAIN = 0.75  # of the ripples' depth; smaller bumps on level ground are left by the sampling


def too_fine(plane: Plane, window: Window, points: int) -> bool:
    """Whether much of the window has ripples that `points` nodes a side cannot follow."""
    # Uneven steps cannot fall in time with a ripple, and the fixed seed keeps the answer the same.
    random = np.random.default_rng(0)
    length = _LINE_CELLS / (points - 1)
    lines = np.repeat(random.random((_LINES, 1, 2)) * (1 - length), _LINE_POINTS, axis=1)
    along = (np.arange(_LINE_POINTS) + random.random((_LINES, _LINE_POINTS))) / _LINE_POINTS
    lines[::2, :, 0] += along[::2] * length
    lines[1::2, :, 1] += along[1::2] * length
    unit = (window.x, window.y) + (lines.reshape(-1, 2) - 0.5) * window.side
    values = np.clip(plane.values(unit), -_LARGEST, _LARGEST).reshape(_LINES, -1)
    finite = values[np.isfinite(values)]
    if not len(finite):
        return False
    faint = _FAINT * np.ptp(finite)
    slopes = (np.sign(steps[np.abs(steps) > faint]) for steps in np.diff(values))
    rippled = sum(np.count_nonzero(np.diff(signs)) >= _TURNS for signs in slopes)
    return bool(rippled >= _RIPPLED_SHARE * _LINES)


def samples_within(calls: float) -> int:
    """The most samples for a node that fit in `calls`, or else the fewest that will do."""
    return max((size for size in _STRIDES if size <= calls), default=min(_STRIDES))


def troughs(plane: Plane, window: Window, points: int, samples: int) -> Array:
    """The cost at the bottom of the ripples round each node, estimated from their mean and spread.

    The mean alone would hide a funnel whose ripples only grow deeper, as Schaffer's do. Rows run
    from the bottom, and `samples` comes from `samples_within`.
    """
    offsets = (np.outer(np.arange(samples), (1, _STRIDES[samples])) / samples + 0.5) % 1 - 0.5
    # The indices are the sample, the axis and the node, and positions are counted in cells.
    places = offsets[:, :, None] + np.arange(points)
    costs = np.array([_costs(plane, window, *(axes / (points - 1))) for axes in places])
    mean = _average(costs, places)
    trend = np.array([_shifted(_shifted(mean, up).T, across).T for across, up in offsets])
    depth = np.sqrt(2 * np.abs(_average((costs - trend) ** 2, places)))  # a sine's amplitude
    # Beside a cliff the spread is no ripple, and would dig a ditch that the function lacks.
    near = np.pad(np.fmin.reduce(costs), _BORDER, "edge")
    least = np.fmin.reduce(sliding_window_view(near, (2 * _BORDER + 1,) * 2), axis=(2, 3))
    floor = np.fmax(mean - depth, least)
    floor[np.isnan(costs[0])] = np.nan
    return _levelled(floor, depth).ravel()


def _costs(plane: Plane, window: Window, across: Array, up: Array) -> Array:
    """At every pair of these shares of the window."""
    shares = np.column_stack((np.tile(across, len(up)), np.repeat(up, len(across))))
    values = plane.values((window.x, window.y) + (shares - 0.5) * window.side)
    sign = -1 if plane.problem.maximize else 1
    return np.clip(sign * values, -_LARGEST, _LARGEST).reshape(len(up), -1)


def _average(samples: Array, places: Array) -> Array:
    """Round each node, weighted by a bell that ends, so that a huge value reaches no further."""
    inner = np.arange(_BORDER, samples.shape[-1] - _BORDER)
    bell = np.exp(-0.5 * ((places[:, :, None] - inner[:, None]) / _BLUR) ** 2)
    bell = np.maximum(bell - np.exp(-0.5 * (_BORDER / _BLUR) ** 2), 0)
    rows, columns = bell[:, 1], bell[:, 0].transpose(0, 2, 1)
    total = (rows @ np.nan_to_num(samples) @ columns).sum(axis=0)
    weight = (rows @ np.isfinite(samples) @ columns).sum(axis=0)
    means = np.divide(total, weight, out=np.full_like(total, np.nan), where=weight > 0)
    # A one-sided average would keep some of the ripple, so the border continues the slope inside.
    return np.pad(means, _BORDER, "reflect", reflect_type="odd")


def _shifted(grid: Array, offset: float) -> Array:
    """The grid read a fraction of a row further on."""
    return np.asarray(grid + offset * np.gradient(grid, axis=0))


def _levelled(floor: Array, depth: Array) -> Array:
    """With any wide plain made exactly level, since contours would trace its faintest bumps."""
    if not np.isfinite(floor + depth).all():
        return floor
    inner = floor[_BORDER:-_BORDER, _BORDER:-_BORDER]
    level = np.median(inner)
    gaps = np.abs(inner - level)
    plain = gaps < _PLAIN * np.median(depth)
    # A gentle slope changes little within a few nodes, and is kept however shallow it is.
    bumps = max(np.median(np.abs(rows[_BORDER:] - rows[:-_BORDER])) for rows in (inner, inner.T))
    if plain.mean() < 0.6 or bumps < np.median(gaps) / 2:
        return floor
    return np.pad(np.where(plain, level, inner), _BORDER, "edge")
