"""scipy's dicts, LinearConstraint, NonlinearConstraint and Bounds as named constraints."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np

from lionviz.core import Array, Constraint, checks
from lionviz.core.words import counted
from lionviz.problems.own_constraints import (
    MAX_CONSTRAINTS,
    Remembered,
    SeveralValues,
    refusing_truths,
)

_DICT_LIMITS = {"ineq": (0.0, math.inf), "eq": (0.0, 0.0)}


class Limits(NamedTuple):
    """lower <= values(x) <= upper, with K values for each point."""

    name: str
    values: Callable[[Array], Array]
    lower: Array
    upper: Array

    def constraints(self) -> Iterator[Constraint]:
        for index, (low, high) in enumerate(zip(self.lower, self.upper, strict=True)):
            name = self.name if len(self.lower) == 1 else f"{self.name}, value {index + 1}"
            both = math.isfinite(low) and math.isfinite(high)
            if low == high:
                yield self._one(name, index, "=", low)
                continue
            if math.isfinite(low):
                yield self._one(f"{name}, lower limit" if both else name, index, ">=", low)
            if math.isfinite(high):
                yield self._one(f"{name}, upper limit" if both else name, index, "<=", high)

    def _one(
        self, name: str, index: int, relation: Literal["<=", ">=", "="], limit: float
    ) -> Constraint:
        return Constraint(
            name, lambda x: (self.values(x)[:, index], np.full(len(x), limit)), relation
        )

    def violation(self, x: Array) -> Array:
        """How far outside its limits each value is at one point, with no tolerance."""
        values = self.values(x[None])[0]
        beyond = np.where(values < self.lower, self.lower - values, values - self.upper)
        return np.where((self.lower <= values) & (values <= self.upper), 0.0, beyond)


def listed(given: Any) -> list[Any]:
    if given is None:
        return []
    several = isinstance(given, Iterable) and not isinstance(given, Mapping | str)
    return list(given) if several else [given]


def read(given: list[Any], point: Array, vectorized: bool) -> list[Limits]:
    """Each function is called at `point`, since nothing else tells how many values it has."""
    _require_few(len(given))
    found = [
        _limits(f"constraint {number}", each, point, vectorized)
        for number, each in enumerate(given, 1)
    ]
    _require_few(sum(len(each.lower) for each in found))
    return found


def _require_few(count: int) -> None:
    if count > MAX_CONSTRAINTS:
        raise ValueError(f"There may be at most {MAX_CONSTRAINTS:,} constraints, not {count:,}.")


def _limits(name: str, given: Any, point: Array, vectorized: bool) -> Limits:
    from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

    who = name.capitalize()
    function: Callable[[Array], Array]
    if isinstance(given, Mapping):
        fun, ends = _from_dict(who, given)
        function = SeveralValues(refusing_truths(fun), vectorized, who)
    elif isinstance(given, NonlinearConstraint | LinearConstraint | Bounds):
        if np.any(given.keep_feasible):
            raise ValueError(
                f"{who} has keep_feasible, which cannot be honoured: the objective is also called "
                "at infeasible points. Let it return NaN where it is undefined."
            )
        ends = given.lb, given.ub
        if isinstance(given, NonlinearConstraint):
            function = SeveralValues(_function(who, given.fun), vectorized, who)
        else:
            function = _linear(who, getattr(given, "A", None), len(point))
    else:
        raise ValueError(
            f"{who} must be a LinearConstraint, a NonlinearConstraint, Bounds, or a dict such as "
            f"{{'type': 'ineq', 'fun': g}} for g(x) >= 0, not {checks.quoted(given)}."
        )
    values = Remembered(function)
    with np.errstate(all="ignore"):
        count = values(point[None]).shape[1]
    return Limits(name, values, *_checked_ends(who, ends, count))


def _from_dict(who: str, given: Mapping[str, Any]) -> tuple[Callable[[Array], Any], Any]:
    for key in given:
        if key not in ("type", "fun", "args", "jac"):
            raise ValueError(
                f"{who} has the key {checks.quoted(key)}, but a dict takes only 'type', 'fun', "
                "'args' and 'jac'."
            )
    kind = str(given.get("type")).lower()
    if kind not in _DICT_LIMITS:
        raise ValueError(
            f"{who} needs the 'type' 'ineq', for fun(x) >= 0, or 'eq', for fun(x) = 0, "
            f"not {checks.quoted(given.get('type'))}."
        )
    fun, args = _function(who, given.get("fun")), unpacked(given.get("args"))
    return lambda x: fun(x, *args), _DICT_LIMITS[kind]


def unpacked(args: Any) -> tuple[Any, ...]:
    """A sequence is spread, as `differential_evolution` does; a lone value is one argument."""
    if args is None:
        return ()
    spread = isinstance(args, tuple | list) or (isinstance(args, np.ndarray) and args.ndim > 0)
    return tuple(args) if spread else (args,)


def _function(who: str, fun: Any) -> Callable[..., Any]:
    if not callable(fun):
        raise ValueError(f"{who} needs a function as its 'fun', not {checks.quoted(fun)}.")
    return fun


def _linear(who: str, matrix: Any, dim: int) -> Callable[[Array], Array]:
    """Without a matrix, the values are the variables themselves. A sparse one stays sparse."""
    if matrix is None:
        return np.array
    if matrix.shape[1] != dim:
        raise ValueError(
            f"{who} needs a column of A for each of the {dim} variables, but A has the shape "
            f"{matrix.shape}."
        )
    return lambda points: np.asarray(matrix @ points.T, dtype=float).T


def _checked_ends(who: str, ends: Any, count: int) -> tuple[Array, Array]:
    try:
        lower, upper = (np.broadcast_to(np.asarray(end, dtype=float), count) for end in ends)
    except (TypeError, ValueError):
        raise ValueError(
            f"{who} gives {counted(count, 'value')}, so lb and ub must each be one number or that "
            f"many, not {checks.quoted(ends[0])} and {checks.quoted(ends[1])}."
        ) from None
    for low, high in zip(lower, upper, strict=True):
        if not (low <= high and low < math.inf and high > -math.inf):
            raise ValueError(
                f"{who} can never hold: its lb is {low:g} and its ub is {high:g}. "
                "For no limit, use -np.inf as lb or np.inf as ub."
            )
    return lower, upper
