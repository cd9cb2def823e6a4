"""The constraint rules: how an objective and its violations become the one value algorithms see.

Each scale is taken from the first batch that shows it, and is then kept. So it costs no call, and a
value that an algorithm remembers stays comparable with every later one.
"""

import math

import numpy as np

from lionviz.core.arrays import Array
from lionviz.core.constraints import FIRST_EXPONENT, LAST_EXPONENT, Assessment

FIXED_WEIGHT = 1000.0  # A thousandth of a constraint's size costs the objective's whole size.
RISE = 100.0  # A rising weight starts this many times below the fixed one, and ends as far above.
NARROWED_BY = 0.6  # the share of a run after which an equality has its own tolerance
# A constraint's size is the gap within which this share of the first points lie. The median would
# describe ground far from its edge. An equality's first tolerance is that size.
_NEAREST = 0.2
_DEEPEST = 1e-9  # of the first tolerance; shrinking by a factor would never reach a tolerance of 0
_FEWEST_TO_SCALE = 3


class Scales:
    """Each constraint's typical size, which makes their violations comparable.

    `excess` has a row for each point and a column for each constraint. It is positive where that
    is broken, and an equality's is its distance from equality less its tolerance.
    """

    def __init__(self, tolerances: list[float | None]) -> None:
        """An inequality has None for its tolerance."""
        self.equal = np.array([each is not None for each in tolerances])
        self._tolerances = np.array([each or 0.0 for each in tolerances])
        self.sizes = np.zeros(len(tolerances))  # 0 until known

    def learn(self, excess: Array, magnitudes: Array) -> None:
        """`magnitudes` are the sizes of the constraints' sides, for a batch too small to tell."""
        for column in np.flatnonzero(self.sizes == 0):
            gaps = np.abs(excess[:, column] + self._tolerances[column])
            if len(gaps) < _FEWEST_TO_SCALE:
                gaps = np.fmax(gaps, magnitudes[:, column])
            if len(gaps := gaps[np.isfinite(gaps) & (gaps > 0)]):
                self.sizes[column] = np.quantile(gaps, _NEAREST)

    def allowance(self, progress: float) -> Array | float:
        """How far beyond its tolerance each equality may still be. It shrinks geometrically."""
        if progress >= NARROWED_BY or not self.equal.any():
            return 0.0
        share = progress / NARROWED_BY
        widest = np.maximum(self.sizes * self.equal, self._tolerances)
        last = np.maximum(self._tolerances, _DEEPEST * widest)
        return np.maximum(widest ** (1 - share) * last**share - self._tolerances, 0)

    def violation(self, excess: Array, progress: float = 1.0) -> Array:
        """The sum in typical sizes: 0 if the point is feasible, and NaN if it cannot be judged."""
        beyond = np.maximum(excess - self.allowance(progress), 0)
        return (beyond / np.where(self.sizes > 0, self.sizes, 1)).sum(axis=1)


class Pricing:
    """One run's values under one rule, for an objective that is to be minimised."""

    def __init__(self, rule: str, scales: Scales, *, relative: bool, optimum: float | None) -> None:
        """`relative` violations need no scaling. `optimum` is for an algorithm that uses it."""
        self._rule, self._scales, self._optimum = rule, scales, optimum
        self.as_in_paper = relative and rule == "rising_penalty"
        self.changes = rule == "rising_penalty" or bool(scales.equal.any())
        self._size = self._top = 0.0  # the objective's size, and a value above all its first ones

    def learn(self, objective: Array) -> None:
        if self._size:
            return
        known = objective[np.isfinite(objective)].clip(-1e300, 1e300)
        if not len(known) and self._rule != "feasible_first":
            return  # Every value of this batch is infinite, whatever the size.
        known = np.append(known, [] if self._optimum is None else self._optimum)
        high, low = (known.max(), known.min()) if len(known) else (0.0, 0.0)
        self._size = float(max(high - low, abs(high))) or 1.0
        self._top = float(high) + self._size

    def values(self, objective: Array, excess: Array, progress: float) -> Array:
        """Never NaN. A feasible point keeps its objective, unless that is unusually bad."""
        if self.as_in_paper:
            exponent = FIRST_EXPONENT + progress * (LAST_EXPONENT - FIRST_EXPONENT)
            return Assessment(objective, np.maximum(excess, 0).sum(axis=1)).penalised(exponent)
        violation = self._scales.violation(excess, progress)
        if self._rule == "feasible_first":
            values = self._feasible_first(objective, violation)
        else:
            rises = self._rule == "rising_penalty"
            weight = FIXED_WEIGHT * (RISE ** (2 * progress - 1) if rises else 1)
            values = objective + self._size * (weight * violation)
        return np.where(np.isfinite(values), values, math.inf)

    def _feasible_first(self, objective: Array, violation: Array) -> Array:
        """Deb's (2000) order as numbers of the objective's own size, for algorithms that use them.

        Feasible values above `top` are squeezed, in order, into one more size. Infeasible ones
        begin where that ends, so no feasible point that is found later can rank behind them.
        """
        top, size = self._top, self._size
        feasible = np.where(np.isfinite(objective), objective, math.nan)
        if (high := feasible > top).any():
            above = np.log1p(np.minimum((feasible[high] - top) / size, 1e300))
            feasible[high] = top + size * above / (1 + above)
        return np.where(violation == 0, feasible, top + size * (1 + np.log1p(violation)))
