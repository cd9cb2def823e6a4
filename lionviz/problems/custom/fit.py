"""A model fitted to measurements, and the Application that shows its curves."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lionviz.core import Array, Problem, checks, words
from lionviz.problems import formula
from lionviz.problems.custom.design import Design
from lionviz.problems.custom.errors import DefinitionError, blaming
from lionviz.problems.custom.measurements import name_and_unit
from lionviz.problems.custom.steps import Steps
from lionviz.problems.formula.names import WORD

MAX_WORK = 1_000_000  # rows × characters of the model and its steps
_CHUNK = 30_000  # predictions at a time, so that a large batch needs little memory
_CURVE_POINTS, _CURVES, _POINTS_SHOWN = 100, 8, 300


def columns_of(data: Any) -> tuple[dict[str, Array], dict[str, str]]:
    """A definition's measurements and their units, by the names that a formula uses."""
    if isinstance(data, str):
        reason = f"Only load_problem and the commands read a file such as {checks.quoted(data)}."
        raise DefinitionError(f"{reason} Upload or paste the table.", "data")
    if not data:
        raise DefinitionError("A fit needs a table of measurements.", "data")
    columns, units = {}, {}
    for header, values in data.items():
        name, unit = name_and_unit(header)
        if name in columns:
            raise DefinitionError(f"Another column is also called {name}.", "data", header)
        columns[name], units[name] = np.array(values, dtype=float), unit
    return columns, units


def sides_of(text: str, columns: Sequence[str]) -> tuple[str, str]:
    """What is measured, and its model. The model is padded, so that a mistake keeps its place."""
    if not (sign := re.search(r"(?<![<>=])(?:==?|~|≈)", text)):
        raise ValueError(f"Write it as column = model, such as {columns[-1]} = a {columns[0]} + b.")
    left = text[: sign.start()].strip()
    called = re.fullmatch(rf"({WORD.pattern})\s*\([\w\s,]*\)", left)
    if called and called[1] in columns:  # y(t) is y, and not y times t
        left = called[1]
    return left, " " * sign.end() + text[sign.end() :]


class Residuals:
    """Called with (m, D) values of the unknowns, it gives each row's sum of squared residuals."""

    def __init__(
        self, text: str, unknowns: Sequence[str], data: Any, let: Mapping[str, str | float]
    ) -> None:
        self.text = text
        columns, self.units = columns_of(data)
        for name in columns.keys() & set(unknowns):
            raise DefinitionError("A column already has this name.", "variables", name)
        self.steps = Steps([*unknowns, *columns], let)
        with blaming("fit"):
            self.target, right = sides_of(text, list(columns))
            left = formula.parse(self.target, names=list(columns))
            self.model = self.steps.parse(right)
            needed = self.steps.inputs_of([self.model])
            self.inputs = [name for name in columns if name in needed]
            self._require_sense(left, list(columns))
        for name in unknowns:
            if name not in needed:
                raise DefinitionError("The model does not use it.", "variables", name)
        whole = np.isfinite([columns[name] for name in (*left.used, *self.inputs)]).all(axis=0)
        self.left_out = int((~whole).sum())
        self.at = np.column_stack([columns[name][whole] for name in self.inputs])
        self.measured = left(np.column_stack(list(columns.values()))[whole])
        if not (defined := np.isfinite(self.measured)).all():
            row = np.flatnonzero(whole)[defined.argmin()] + 1
            raise DefinitionError(f"{self.target} has no value at measurement {row}.", "fit")
        self._require_size(len(unknowns), len(text) + sum(len(str(v)) for v in let.values()))

    def _require_sense(self, left: formula.Formula, columns: Sequence[str]) -> None:
        names = f"The columns are {words.listed(columns, 12)}."
        if not left.used:
            raise ValueError(f"The left side must be a column. {names}")
        if both := [name for name in left.used if name in self.inputs and name == self.target]:
            raise ValueError(f"{both[0]} is on both sides, but the model is to predict it.")
        if not self.inputs:
            raise ValueError(f"The model uses no column of the table. {names}")

    def _require_size(self, unknowns: int, characters: int) -> None:
        if (rows := len(self.measured)) < unknowns:
            raise DefinitionError(
                f"{words.counted(rows, 'complete row')} cannot settle "
                f"{words.counted(unknowns, 'unknown')}.",
                "data",
            )
        if rows * characters > MAX_WORK:
            raise DefinitionError(
                f"Rows × characters of the model may be {MAX_WORK:,}, not {rows * characters:,}.",
                "fit",
            )

    def predicted(self, x: Array, at: Array) -> Array:
        """(m, n) values of the model, for (m, D) unknowns at (n, inputs) places."""
        table = self.steps.blank(len(x) * len(at))
        for axis in range(x.shape[1]):
            table[:, axis] = np.repeat(x[:, axis], len(at))
        for name, values in zip(self.inputs, at.T, strict=True):
            table[:, self.steps.names.index(name)] = np.tile(values, len(x))
        return self.model(self.steps.complete(table)).reshape(len(x), len(at))

    def __call__(self, x: Array) -> Array:
        step, sums = max(_CHUNK // len(self.at), 1), np.empty(len(x))
        with np.errstate(all="ignore"):
            for first in range(0, len(x), step):
                misses = self.measured - self.predicted(x[first : first + step], self.at)
                sums[first : first + step] = (misses**2).sum(axis=1)
        return sums

    def title(self, name: str) -> str:
        return f"{name} ({unit})" if (unit := self.units.get(name)) else name

    @property
    def unit(self) -> str:
        """Of the sum of squares."""
        unit = self.units.get(self.target, "")
        return unit and (f"{unit}²" if unit.lstrip("°").isalpha() else f"({unit})²")


class Fit(Design):
    """The measurements with the population's curves, and the residuals beside them.

    Heights go to the picture as shares of its axes, which single precision holds at any scale.
    """

    picture = Path(__file__).with_suffix(".js")
    quantity, thing = "Sum of squared residuals", "fit"

    def __init__(self, problem: Problem, residuals: Residuals) -> None:
        super().__init__(problem)
        self.residuals = residuals
        self._is_curve = len(residuals.inputs) == 1
        across = residuals.at[:, 0] if self._is_curve else residuals.measured
        spaced = np.linspace(0, len(across) - 1, min(len(across), _POINTS_SHOWN))
        self._shown = across.argsort(kind="stable")[spaced.round().astype(int)]
        self._across, self._up = _padded(across, 0.03), _padded(residuals.measured, 0.15)
        self._places = across[self._shown]
        # Half of a curve's points follow the measurements, which may crowd at one end.
        even = np.linspace(across.min(), across.max(), _CURVE_POINTS // 2)
        dense = np.quantile(across, np.linspace(0, 1, _CURVE_POINTS // 2 + 2)[1:-1])
        self._grid = np.sort(np.concatenate([even, dense]))

    @property
    def advice(self) -> str:
        count = self.residuals.left_out
        return f"Left out {words.counted(count, 'row')} with a missing value." if count else ""

    @property
    def statement(self) -> str:
        rows = words.counted(len(self.residuals.measured), "row")
        return f"The model {self.residuals.text} is fitted to {rows} of measurements."

    @property
    def variation(self) -> float:
        """The sum of squares that the measurements' mean would leave. It is 0 if all are equal."""
        measured = self.residuals.measured
        with np.errstate(all="ignore"):
            total = float(measured.var() * len(measured))
        return total if np.ptp(measured) and np.isfinite(total) else 0.0

    @property
    def bytes_held(self) -> int:
        return 40 * (self.residuals.at.size + len(self.residuals.at))

    def describe(self) -> dict[str, Any]:
        fit = self.residuals
        target = fit.title(fit.target)
        return {
            "names": self.problem.variables,
            "across": {
                "title": fit.title(fit.inputs[0]) if self._is_curve else f"measured {target}",
                "range": self._across,
            },
            "up": {"title": target if self._is_curve else "predicted", "range": self._up},
            "places": _shares(self._places, self._across),
            "heights": _shares(fit.measured[self._shown], self._up),
            "grid": _shares(self._grid, self._across) if self._is_curve else None,
            "rows": len(fit.measured),
            "variation": self.variation,
            "edges": self.edges(),
            "unit": fit.units.get(fit.target, ""),
        }

    def state(self, x: Array) -> dict[str, Array]:
        fit = self.residuals
        with np.errstate(all="ignore"):
            misses = fit.measured - fit.predicted(x[:1], fit.at)[0]
            found = {"x": x[0], "residuals": misses[self._shown] / np.ptp(self._up)}
            found["rms"] = np.sqrt(np.mean(misses**2, keepdims=True))
            if self._is_curve:
                found["curves"] = _shares(fit.predicted(x[:_CURVES], self._grid[:, None]), self._up)
        return found

    def _scores(self, value: float) -> str:
        if not np.isfinite(value):
            return "has no value at some of the measurements"
        fit = self.residuals
        typical = words.number(np.sqrt(value / len(fit.measured)))
        miss = f"{typical} {fit.units.get(fit.target, '')}".strip()
        return f"misses the measurements by {miss} (root mean square)"


def _padded(values: Array, share: float) -> tuple[float, float]:
    low, high = float(values.min()), float(values.max())
    margin = share * (high - low) or abs(high) / 2 or 1.0
    return low - margin, high + margin


def _shares(values: Array, ends: tuple[float, float]) -> Array:
    return np.clip((values - ends[0]) / (ends[1] - ends[0]), -50, 50)
