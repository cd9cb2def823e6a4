"""Promises about awkward problems and settings."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lionviz import api
from lionviz.contract.watching import (
    BOX,
    assert_sound,
    bowl,
    changed,
    each_parameter,
    promise,
    require,
    watched,
)
from lionviz.core import Array, marks

BUDGET = 1200


def _spoiled(value: float, beyond: float = -1) -> Callable[[Array], Array]:
    return lambda x: np.where(x[:, 0] > beyond, value, bowl(x))


def _bowl_in(bounds: Any) -> Callable[[Array], Array]:
    """The same bowl in any box, with its floor of 0 at 30% of each side."""
    lower, upper = np.array(bounds, dtype=float).T
    free = upper > lower
    return lambda x: bowl((x - lower)[:, free] / (upper - lower)[free])


VALUES: dict[str, Callable[[Array], Array]] = {
    "half NaN": _spoiled(np.nan),
    "half infinite": _spoiled(np.inf),
    "half minus infinity": _spoiled(-np.inf),
    "nearly all NaN": _spoiled(np.nan, beyond=-4.6),
    "constant": lambda x: np.full(len(x), 7.0),
    "zero": lambda x: np.zeros(len(x)),
    "stepped": lambda x: np.floor(x).sum(axis=1),
    "negative": lambda x: -1e6 - bowl(x),
    "enormous of both signs": lambda x: 1.7e308 * np.sin(x.sum(axis=1)),
    "tiny": lambda x: 1e-320 * bowl(x),
}
BOXES: dict[str, Any] = {
    "one variable": [(-5, 5)],
    "a fixed variable": [(-5, 5), (2, 2), (0, 1)],
    "narrow": [(1, 1 + 1e-9)] * 2,
    "far from the origin": [(1e12, 1e12 + 1), (-1e9 - 1, -1e9)],
    "unequal axes": [(0, 1e-9), (-1e12, 1e12)],
    "huge": [(-1e300, 1e300)] * 2,
    "tiny": [(-1e-300, 1e-300)] * 2,
}
BOXES_WITHOUT_ROOM: dict[str, Any] = {
    "every variable fixed": [(2, 2), (1, 1)],
    "two numbers wide": [(1, np.nextafter(1, 2))] * 2,
}
_BY_RANK = (
    "Where the objective is NaN, search.evaluate returns +inf; values may also be equal, negative "
    "or huge. Compare or rank them rather than adding or dividing them."
)


def _sound_result(name: str, function: Callable[[Array], Array], bounds: Any) -> Any:
    run = watched(name, function, bounds, budget=BUDGET, record=True)
    assert_sound(run, bounds, BUDGET)
    result = run[0]
    require(
        result.nfev == BUDGET or "own rule" in result.message or not result.success,
        f"It stopped after {result.nfev} of {BUDGET} calls, and not by a rule of its own.",
    )
    items = [item for frame in result.recording.frames for item in frame.items]
    require(
        all(np.isfinite(item.a).all() for item in items if isinstance(item, marks.Mark)),
        "It drew a point at NaN or infinity.",
    )
    return result


@promise("Awkward values give the best finite point", _BY_RANK, [(case,) for case in VALUES])
def survives_values(name: str, objective: str) -> None:
    result = _sound_result(name, VALUES[objective], BOX)
    require(result.success, "It never found the part of the box where the values are finite.")
    require(
        np.isfinite(result.curve.best).all() and result.curve.best[-1] == result.fun,
        "The curve of best values does not end on the result.",
    )


@promise(
    "No finite value is a failure with a message", _BY_RANK, [(np.nan,), (np.inf,), (-np.inf,)]
)
def survives_no_value(name: str, every_value: float) -> None:
    result = _sound_result(name, lambda x: np.full(len(x), every_value), BOX)
    require(
        not result.success and "finite value" in result.message,
        f"With no finite value it ended with: {result.message}",
    )
    require(np.isnan(result.fun) and np.isnan(result.x).all(), "It still returned a point.")


@promise(
    "The floor of a bowl is found in an awkward box",
    "Scale steps by search.width, which differs between variables and may be 0.",
    [(case,) for case in BOXES],
)
def survives_boxes(name: str, box: str) -> None:
    # Below 0.01 is within a tenth of a side of the minimum. Even 1,200 uniform points get there in
    # all but one of 10^16 runs.
    reached = _sound_result(name, _bowl_in(BOXES[box]), BOXES[box]).fun
    require(reached < 0.01, f"It reached {reached:.3g}; random search gets below 0.01.")


@promise(
    "A box without room runs",
    "Do not divide by search.width or by a distance, which may be 0.",
    [(case,) for case in BOXES_WITHOUT_ROOM],
)
def survives_no_room(name: str, box: str) -> None:
    result = _sound_result(name, lambda x: np.abs(x).sum(axis=1), BOXES_WITHOUT_ROOM[box])
    require(result.success, f"It ended with: {result.message}")


@promise(
    "Maximising visits the points of minimising the negative",
    "Always minimise, since search.evaluate turns the sign, and draw from search.rng only.",
)
def maximises(name: str) -> None:
    valley = _spoiled(np.nan, beyond=2)
    low, low_points, _ = watched(name, valley)
    high, high_points, values = watched(name, lambda x: -valley(x), maximize=True)
    require(np.array_equal(high_points, low_points), "The two runs tried different points.")
    require(
        np.array_equal(high.x, low.x)
        and high.fun == -low.fun == np.nanmax(values)
        and np.array_equal(high.curve.best, values[high.curve.nfev - 1])
        and np.array_equal(high.curve.best, -low.curve.best),
        "The two results are not mirror images.",
    )


@promise(
    "Each end of a slider runs",
    "Handle that value, or declare the range with lionviz.Parameter(..., slider=(low, high)).",
    each_parameter,
)
def runs_at_slider_ends(name: str, parameter: str) -> None:
    stops = api.get_algorithm(name).parameter(parameter).stops()
    base = watched(name, budget=1)[0].params
    for value in (stops[0], stops[-1]):
        params = changed(name, base, parameter, value)
        assert_sound(watched(name, params=params, record=True), BOX, 600)
