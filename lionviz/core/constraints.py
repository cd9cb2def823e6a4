"""Constraints: what a problem says of each point."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from lionviz.core.arrays import Array

RULES = ("feasible_first", "fixed_penalty", "rising_penalty")
FIRST_EXPONENT, LAST_EXPONENT = 1.5, 6.0  # Kaveh and Mahjoubi (2018), equation 21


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
        return self.slack_between(*self.sides(x))

    def slack_between(self, left: Array, right: Array) -> Array:
        if self.relation == "=":
            return self.tolerance - np.abs(left - right)
        return right - left if self.relation == "<=" else left - right


class Assessment(NamedTuple):
    """One value per point. With a `cost`, algorithms see that unless a rule is chosen."""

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
