"""Constraints: what a problem says of each point, and the penalty that algorithms see."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from lionviz.core.arrays import Array
from lionviz.core.population import Population

RULES = ("feasible_first", "fixed_penalty", "rising_penalty")
FIRST_EXPONENT, LAST_EXPONENT = 1.5, 6.0  # Kaveh and Mahjoubi (2018), equation 21
MAX_TRIED = 12


@dataclass(frozen=True)
class Constraint:
    """`sides` gives the left and the right side for (m, D) points in the problem's own units."""

    name: str
    sides: Callable[[Array], tuple[Array, Array]] = field(repr=False)
    relation: Literal["<=", ">=", "="] = "<="
    tolerance: float = 1e-4  # within which an equality holds
    text: str = ""  # as its author wrote it

    def slack(self, x: Array) -> Array:
        """How far inside it each point is, in its own units: below 0 if broken, or NaN."""
        left, right = self.sides(x)
        if self.relation == "=":
            return self.tolerance - np.abs(left - right)
        return right - left if self.relation == "<=" else left - right


class Assessment(NamedTuple):
    """One value per point. With a `cost`, algorithms see that in place of the rising penalty."""

    objective: Array
    violation: Array  # 0 if the point is feasible, and otherwise positive
    cost: Array | None = None

    def penalised(self, exponent: float = LAST_EXPONENT) -> Array:
        """f (1 + v)^e, written so that a violation raises a negative f too. Never NaN."""
        values = self.cost
        if values is None:
            with np.errstate(all="ignore"):
                growth = (1 + self.violation) ** exponent - 1
                values = self.objective + np.abs(self.objective) * growth
        return np.where(np.isfinite(values), values, math.inf)


class Referee:
    """Judges the points of one constrained run.

    The exponent changes only between iterations. The objective and violation of each infeasible
    point are kept through the next iteration, and for as long as it is then repriced in every one.
    """

    def __init__(self, assess: Callable[[Array], Assessment]) -> None:
        self._assess = assess
        self._exponent = FIRST_EXPONENT
        self._current: dict[bytes, tuple[float, float]] = {}
        self._previous: dict[bytes, tuple[float, float]] = {}
        self._last_batch: tuple[Array, Array] | None = None
        self.closest_x: Array | None = None  # the point that violates the least
        self.closest = (math.inf, math.inf)  # its violation and objective

    def judge(self, points: Array) -> tuple[Array, Array]:
        """The values that the algorithm sees, and the objective, which is +inf if infeasible."""
        found = self._assess(points.copy())
        objective = found.objective
        violation = np.where(np.isfinite(objective), found.violation, math.nan)
        values = found.penalised(self._exponent)
        self._last_batch = points.copy(), values.copy()

        row = np.lexsort((objective, violation))[0]  # NaN sorts last
        if (rank := (float(violation[row]), float(objective[row]))) < self.closest:
            self.closest_x, self.closest = points[row].copy(), rank
        if found.cost is None:
            for row in np.flatnonzero(violation > 0):
                self._current[points[row].tobytes()] = objective[row], violation[row]
        return values, np.where(violation <= 0, objective, math.inf)

    def advance(self, progress: float) -> None:
        self._exponent = FIRST_EXPONENT + progress * (LAST_EXPONENT - FIRST_EXPONENT)
        self._previous, self._current = self._current, {}

    def reprice(self, memory: Population) -> bool:
        keys = [point.tobytes() for point in memory.x]
        rows = [row for row, key in enumerate(keys) if key in self._previous]
        if not rows:
            return False
        facts = [self._previous[keys[row]] for row in rows]
        self._current.update(zip((keys[row] for row in rows), facts, strict=True))
        memory.f[rows] = Assessment(*np.array(facts).T).penalised(self._exponent)
        return True

    def tried(self) -> Array | None:
        """The best few points of the last batch, best first."""
        if self._last_batch is None:
            return None
        points, values = self._last_batch
        return points[values.argsort(kind="stable")[:MAX_TRIED]]
