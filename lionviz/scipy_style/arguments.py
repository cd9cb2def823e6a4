"""`args`, `x0`, `constraints` and `integrality`, and the call that scipy makes to a method."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from lionviz.core import Array, Problem, checks
from lionviz.core.arrays import generator
from lionviz.problems.own import real_numbers
from lionviz.scipy_style import constraints as scipy_constraints
from lionviz.scipy_style.boxes import repeated
from lionviz.scipy_style.constraints import Limits, unpacked
from lionviz.scipy_style.progress import STOPPED


def with_args(fun: Any, args: Any) -> Any:
    if not (extra := unpacked(args)):
        return fun
    if isinstance(fun, Problem) or not callable(fun):
        raise ValueError(
            "args is for your own function, and a name, a formula or a Problem takes none."
        )

    def objective(x: Array) -> Any:
        return fun(x, *extra)

    objective.__name__ = getattr(fun, "__name__", objective.__name__)
    return objective


class Additions:
    """What a call adds to its problem."""

    def __init__(self, x0: Any, constraints: Any, integrality: Any) -> None:
        self._x0 = None if x0 is None else _vector(x0, "x0")
        self._constraints = scipy_constraints.listed(constraints)
        self._whole = np.zeros(1) if integrality is None else _vector(integrality, "integrality")
        if not np.isin(self._whole, (0, 1)).all():
            raise ValueError(
                "integrality must be True or False for each variable, "
                f"not {checks.quoted(integrality)}."
            )

    def bounds(self, bounds: Any) -> Any:
        """One pair serves every coordinate of `x0`, as in `scipy.optimize.minimize`."""
        return bounds if self._x0 is None else repeated(bounds, len(self._x0))

    def added_to(self, problem: Problem, vectorized: bool) -> tuple[Problem, list[Limits]]:
        if self._x0 is not None or self._whole.any() or self._constraints:
            problem = replace(problem, options=None)  # No name and options would build it again.
        if self._whole.any() or self._constraints:  # Its optimum may no longer be allowed.
            problem = replace(problem, f_opt=None, x_opt=None, other_optima=None, best_known=None)
        problem = self._with_variables(problem)
        limits: list[Limits] = []
        if self._constraints:
            if problem.own_assess:
                raise ValueError(
                    f"{problem.name} judges its designs with its own assess, so constraints cannot "
                    "be added to it."
                )
            limits = scipy_constraints.read(self._constraints, _first_point(problem), vectorized)
            added = [each for group in limits for each in group.constraints()]
            problem = replace(problem, constraints=(*problem.constraints, *added))
        return problem, limits

    def _with_variables(self, problem: Problem) -> Problem:
        if len(self._whole) not in (1, problem.dim):
            raise ValueError(_wrong_length("integrality", self._whole, problem))
        whole = np.broadcast_to(self._whole == 1, problem.dim)
        for axis, allowed in enumerate(problem.choices or ()):
            if whole[axis] and allowed is not None and (allowed % 1).any():
                raise ValueError(
                    f"integrality cannot apply to variable {axis + 1}, which takes its values "
                    "from a list."
                )
        if self._x0 is None and not whole.any():
            return problem
        start = problem.today if self._x0 is None else self._checked_x0(problem, self._x0)
        if whole.any():
            integers = tuple((whole | np.array(problem.integers or False)).tolist())
            problem = replace(problem, integers=integers, today=None)
        if self._x0 is not None:  # scipy rounds it too.
            rounded = np.clip(np.rint(self._x0), *problem.bounds.T)
            start = np.where(problem.integers or False, rounded, self._x0)
        return replace(problem, today=start)

    @staticmethod
    def _checked_x0(problem: Problem, x0: Array) -> Array:
        if len(x0) != problem.dim:
            raise ValueError(_wrong_length("x0", x0, problem))
        for axis, (value, (low, high)) in enumerate(zip(x0, problem.bounds, strict=True)):
            if not low <= value <= high:
                raise ValueError(
                    f"x0[{axis}] is {value:g}, outside its bounds of {low:g} to {high:g}."
                )
        return x0


def _vector(given: Any, name: str) -> Array:
    values = real_numbers(given)
    if values is None or values.ndim > 1 or not values.size:
        raise ValueError(f"{name} must have a value for each variable, not {checks.quoted(given)}.")
    return np.atleast_1d(values)


def _wrong_length(name: str, given: Array, problem: Problem) -> str:
    return f"{name} must have a value for each variable: {problem.dim}, not {len(given)}."


def _first_point(problem: Problem) -> Array:
    """Not the centre, where a function is often undefined."""
    if problem.today is not None:
        return problem.today
    return problem.decode(generator(0, "instance").uniform(*problem.searched.bounds.T))


def custom_method(minimize: Callable[..., Any], fun: Any, x0: Any, /, **given: Any) -> Any:
    """`scipy.optimize.minimize` passes all its arguments, None if unused, and its `options`."""
    given = {name: value for name, value in given.items() if value is not None}
    if "bounds" not in given:
        raise ValueError(
            "lionviz searches a box, so scipy.optimize.minimize needs bounds: one finite "
            "(low, high) pair per variable."
        )
    for name in ("jac", "hess", "hessp"):
        if given.pop(name, None) is not None:  # scipy's own derivative-free methods warn too.
            warnings.warn(f"lionviz does not use {name}.", RuntimeWarning, stacklevel=3)
    result = minimize(fun, x0=x0, **given)
    result.status = 0 if result.success else 99 if result.message == STOPPED else 1
    return result
