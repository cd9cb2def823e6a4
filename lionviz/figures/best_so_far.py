"""The player's convergence chart as a figure. Its `convergence.js` picks the same axis."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from lionviz.core import Array, Ints, Problem, Search
from lionviz.core.racers import racers
from lionviz.core.words import minus, number, significant
from lionviz.figures.style import GREY, Quantity, Scale, figure, text

_MOST_STEPS = 2000  # of one curve


def best_so_far(
    title: str,
    searches: Sequence[Search],
    design: dict[str, Any] | None = None,
    target: float | None = None,
) -> go.Figure:
    """`design` is the player's description of one, and `target` an error to mark."""
    problem, curves = searches[0].problem, [search.curve() for search in searches]
    levels = _levels(problem, design, target)
    values = np.concatenate([*(curve.best for curve in curves), list(levels.values())])
    axis = _Axis(problem, values[np.isfinite(values)], design["quantity"] if design else "")
    chart = figure(text(title), "designs tried" if design else "evaluations", text(axis.title))
    for search, racer, (nfev, best) in zip(searches, racers(searches), curves, strict=True):
        kept = _steps_kept(nfev)
        calls = np.r_[nfev[kept], [search.nfev] * bool(len(kept))]
        reached = np.r_[best[kept], best[-1:]]
        chart.add_scatter(
            x=calls,
            y=axis.heights(reached),
            mode="lines",
            name=text(racer.title),
            line={"color": racer.colour, "width": 2.6, "shape": "hv"},
            text=[number(amount) for amount in axis.amounts(reached)],
            hovertemplate="%{text} after %{x:,.0f} calls",
        )
    for name, value in levels.items():
        chart.add_hline(
            float(axis.heights(np.array(value))),
            line={"color": GREY, "width": 2, "dash": "dash"},
            layer="below",
            name=name,
            showlegend=True,
        )
    last = max(search.nfev for search in searches)
    return chart.update_layout(
        yaxis=axis.layout,
        margin_l=84,  # left to Plotly, the axis's title runs into the ticks in a dialog
        xaxis={"tickformat": ",", "range": [0, last], "nticks": 5},
        showlegend=True,
    )


def _levels(
    problem: Problem, design: dict[str, Any] | None, target: float | None
) -> dict[str, float]:
    """The values that get a dashed line, by name."""
    levels = {}
    known = problem.f_opt if design and problem.best_known is None else problem.best_known
    if known is not None and (design or problem.f_opt is None):
        levels[design["record"] if design else "best known"] = known
    if target is not None and problem.f_opt is not None:
        levels["target"] = problem.f_opt + (-target if problem.maximize else target)
    return levels


def _steps_kept(nfev: Ints) -> Ints:
    """All of a short curve; of a long one, the first step and the latest at each of many calls."""
    if len(nfev) <= _MOST_STEPS:
        return np.arange(len(nfev))
    calls = np.linspace(nfev[0], nfev[-1], _MOST_STEPS)
    return np.unique(np.searchsorted(nfev, calls, "right") - 1)


class _Axis:
    """Log error where the optimum is known; otherwise the value, on a log scale if it suits one."""

    def __init__(self, problem: Problem, values: Array, quantity: str) -> None:
        self._optimum, self._maximize = None if quantity else problem.f_opt, problem.maximize
        amounts = self.amounts(values)
        least, most = (float(amounts.min()), float(amounts.max())) if len(amounts) else (0, 0)
        if quantity:
            name, self._log = quantity, least > 0 and most > 6 * least
        elif self._optimum is None:
            name, self._log = "Best value so far", least >= 0 and most > 100 * least
        else:
            name, self._log = "Error", True
            name += f" from the optimum, {_four_digits(self._optimum)}" * bool(self._optimum)
        notes = ", ".join(filter(None, [quantity and problem.unit, "log scale" * self._log]))
        self.title = f"{name} ({notes})" if notes else name

        drawn = amounts[amounts > 0] if self._log else amounts
        self._scale = scale = Scale(Quantity(name, self._log), drawn)
        self.layout = scale.axis()
        if self._log and scale.high - scale.low > 7:
            self.layout |= _round_decades(scale.low, scale.high)
        # A log scale has no zero, so an exact hit gets a row of its own below the smallest error.
        gap = (scale.high - scale.low) / 7
        self._zero_at = scale.low - gap
        if len(drawn) < len(amounts):
            self.layout["tickvals"].insert(0, self._zero_at)
            self.layout["ticktext"].insert(0, "0")
            self.layout["range"][0] -= gap

    def amounts(self, values: Array) -> Array:
        if self._optimum is None:
            return values
        return np.maximum(self._optimum - values if self._maximize else values - self._optimum, 0)

    def heights(self, values: Array) -> Array:
        amounts = self.amounts(np.where(np.isfinite(values), values, np.nan))
        return np.where(self._log & (amounts == 0), self._zero_at, self._scale(amounts))


def _round_decades(low: float, high: float) -> dict[str, list[Any]]:
    step = next(step for step in (2, 5, 10, 20, 50, 100) if 7 * step >= high - low)
    powers = list(range(math.ceil(low / step) * step, math.floor(high) + 1, step))
    labels = [number(10.0**p) if abs(p) <= 3 else minus(f"1e{p}") for p in powers]
    return {"tickvals": powers, "ticktext": labels}


def _four_digits(value: float) -> str:
    return number(value) if abs(value) >= 1000 else significant(value, 4)
