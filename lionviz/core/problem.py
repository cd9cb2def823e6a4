"""An objective over a box, perhaps with constraints and discrete variables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lionviz.core.arrays import Array
from lionviz.core.checks import known_name, quoted
from lionviz.core.constraints import RULES, Assessment, Constraint

MAX_DIM = 1000


class ObjectiveError(ValueError):
    """The user's objective raised, or returned no number, at `x`: a point, or a whole batch."""

    def __init__(self, message: str, x: Array | None = None) -> None:
        super().__init__(message)
        self.x = x


@dataclass(frozen=True, eq=False)
class Problem:
    """`function` maps (m, D) points to m values, with no noise; `noisy` is the same with noise.

    Everything here is in the problem's own units, and has no penalty. Algorithms work in search
    coordinates, where a variable with `choices` is a place in its list, from 1 to its length,
    and an integer's range is half a step wider at each end, so that every value has an equal share.
    """

    name: str
    function: Callable[[Array], Array] = field(repr=False)
    bounds: Array = field(repr=False)  # (D, 2)
    _: KW_ONLY
    f_opt: float | None = None
    x_opt: Array | None = field(default=None, repr=False)
    other_optima: Array | None = field(default=None, repr=False)  # (k, D), as good as x_opt
    start_bounds: Array | None = field(default=None, repr=False)  # where first points are drawn
    noisy: Callable[[Array, np.random.Generator], Array] | None = field(default=None, repr=False)
    maximize: bool = False
    minimum_is_global: bool = field(default=False, repr=False)  # nothing lower outside the box
    title: str = ""
    variables: tuple[str, ...] = field(default=(), repr=False)  # their names, if not x1, x2, ...
    caveat: str = ""  # shown wherever the problem is, such as "seeded, not the official data"
    options: Mapping[str, Any] | None = None  # get_problem(name, **options) builds it again
    assess: Callable[[Array], Assessment] | None = field(default=None, repr=False)  # constraints
    # Per variable, None or its allowed values in rising order; their ends become its bounds.
    choices: Sequence[Any] | None = field(default=None, repr=False)
    best_known: float | None = None  # the best feasible value on record, not proven optimal
    unit: str = ""  # of the objective
    variable_units: tuple[str, ...] = field(default=(), repr=False)
    variable_labels: tuple[str, ...] = field(default=(), repr=False)  # in plain words
    integers: tuple[bool, ...] = field(default=(), repr=False)  # per variable; `decode` rounds it
    constraints: tuple[Constraint, ...] = field(default=(), repr=False)  # they give `assess`
    # One of RULES. With None, an Assessment's own `cost` guides the search, or else feasible first.
    constraint_rule: str | None = field(default=None, repr=False)
    # Violations are shares of their limits: none is scaled, and a rising penalty is the paper's.
    relative_violations: bool = field(default=False, repr=False)
    today: Array | None = field(default=None, repr=False)  # the design in use, evaluated first
    model: Any = field(default=None, repr=False)  # the thing being designed, for drawing it

    def __post_init__(self) -> None:
        object.__setattr__(self, "bounds", checked_bounds(self.bounds))
        object.__setattr__(self, "title", self.title or self.name)
        if self.start_bounds is not None:
            object.__setattr__(self, "start_bounds", checked_bounds(self.start_bounds))
        if self.x_opt is not None:
            object.__setattr__(self, "x_opt", _frozen(np.array(self.x_opt, dtype=float)))
        if self.f_opt is not None:
            object.__setattr__(self, "f_opt", float(self.f_opt))
        if self.choices is not None:
            choices, box = _checked_choices(self.choices, self.dim), self.bounds.copy()
            object.__setattr__(self, "choices", choices)
            for axis, allowed in self._lists:
                box[axis] = allowed[0], allowed[-1]
            object.__setattr__(self, "bounds", _frozen(box))
        object.__setattr__(self, "integers", _checked_integers(self.integers, self.dim))
        if self._whole:
            object.__setattr__(self, "bounds", self._whole_bounds())
        if self.today is not None:
            object.__setattr__(self, "today", self._checked_today())
        object.__setattr__(self, "constraints", tuple(self.constraints))
        # `replace` hands on the old problem's method, which would call the old function.
        if self.own_assess is None:
            derived = self._assess_constraints if self.constraints else None
            object.__setattr__(self, "assess", derived)
        if self.constraint_rule is not None:
            rule = known_name(self.constraint_rule, RULES, "constraint_rule")
            object.__setattr__(self, "constraint_rule", rule)
        self._refuse_conflicts()

    @property
    def own_assess(self) -> Callable[[Array], Assessment] | None:
        """`assess`, unless that only follows from `constraints`."""
        derived = getattr(self.assess, "__func__", None) is Problem._assess_constraints
        return None if derived else self.assess

    def _whole_bounds(self) -> Array:
        box = self.bounds.copy()
        for axis in self._whole:
            low, high = box[axis]
            box[axis] = np.ceil(low) + 0.0, np.floor(high)
            if box[axis, 0] > box[axis, 1]:
                raise ValueError(
                    f"{self._variable(axis)} is an integer, but none lies from {low:g} to {high:g}."
                )
        return _frozen(box)

    def _checked_today(self) -> Array:
        try:
            today = np.array(self.today, dtype=float, ndmin=1)
        except (TypeError, ValueError, OverflowError):
            today = np.empty(0)
        if today.shape != (self.dim,):
            raise ValueError(
                f"today must have one number for each of the {self.dim} variables, "
                f"not {quoted(self.today)}."
            )
        allowed = self.decode(self.encode(today))
        for axis, (value, (low, high)) in enumerate(zip(today, self.bounds, strict=True)):
            where = f"{self._variable(axis)} is {value:g} in today's design"
            if not low <= value <= high:
                raise ValueError(f"{where}, outside its range of {low:g} to {high:g}.")
            if value != allowed[axis]:
                raise ValueError(f"{where}, but the nearest allowed value is {allowed[axis]:g}.")
        return _frozen(today)

    def _variable(self, axis: int) -> str:
        return self.variables[axis] if axis < len(self.variables) else f"Variable {axis + 1}"

    def _assess_constraints(self, x: Array) -> Assessment:
        excess = (np.maximum(-each.slack(x), 0) for each in self.constraints)
        return Assessment(self.function(x), sum(excess, np.zeros(len(x))))

    def _refuse_conflicts(self) -> None:
        if (self.assess or self.discrete) and {"shift", "rotate"} & set(self.options or ()):
            raise ValueError(
                f"{self.name} cannot be shifted or rotated: its constraints and allowed values "
                "belong to its own variables."
            )
        if self.constraint_rule and not self.assess:
            raise ValueError(f"{self.name} has no constraints, so it takes no constraint_rule.")
        if self.assess and self.noisy:
            raise ValueError(f"{self.name} cannot have both constraints and noise.")

    @cached_property
    def _lists(self) -> list[tuple[int, Array]]:
        return [(axis, each) for axis, each in enumerate(self.choices or ()) if each is not None]

    @cached_property
    def _whole(self) -> list[int]:
        """The integer variables, apart from those that a list of choices already settles."""
        listed = dict(self._lists)
        return [axis for axis, whole in enumerate(self.integers) if whole and axis not in listed]

    @property
    def discrete(self) -> bool:
        """Whether any variable is an integer or comes from a list."""
        return bool(self._lists or self._whole)

    def decode(self, x: ArrayLike) -> Array:
        """Points in search coordinates, (..., D), as a new array in the problem's own units."""
        points = np.array(x, dtype=float)
        for axis, allowed in self._lists:
            place = np.fmin(np.fmax(np.rint(points[..., axis]), 1), len(allowed))
            points[..., axis] = allowed[place.astype(int) - 1]
        if whole := self._whole:
            # Adding zero turns the -0.0 that rounding leaves into 0.0.
            points[..., whole] = np.clip(np.rint(points[..., whole]), *self.bounds[whole].T) + 0.0
        return points

    def encode(self, x: ArrayLike) -> Array:
        """The reverse of `decode`. A value between two choices lands between their places."""
        points = np.array(x, dtype=float)
        for axis, allowed in self._lists:
            points[..., axis] = np.interp(points[..., axis], allowed, np.arange(len(allowed)) + 1)
        return points

    @property
    def searched(self) -> "Problem":
        """The plain box that algorithms search. Its function has the LPOA paper's last penalty."""
        return self._searched if self.assess or self.discrete else self

    @cached_property
    def _searched(self) -> "Problem":
        assess, noisy, start = self.assess, self.noisy, self.start_bounds

        def function(x: Array) -> Array:
            if not assess:
                return self.function(self.decode(x))
            sign, found = -1 if self.maximize else 1, assess(self.decode(x))
            return sign * found._replace(objective=sign * found.objective).penalised()

        def widened(bounds: Array) -> Array:
            box = self.encode(bounds.T).T
            box[self._whole] += (-0.5, 0.5)
            return box

        return replace(
            self,
            function=function,
            noisy=(lambda x, rng: noisy(self.decode(x), rng)) if noisy else None,
            bounds=widened(self.bounds),
            start_bounds=None if start is None else widened(start),
            x_opt=None if self.x_opt is None else self.encode(self.x_opt),
            other_optima=None if self.other_optima is None else self.encode(self.other_optima),
            assess=None,
            constraints=(),
            constraint_rule=None,
            integers=(),
            today=None if self.today is None else self.encode(self.today),
            choices=None,
            options=None,
        )

    @property
    def dim(self) -> int:
        return len(self.bounds)

    @property
    def label(self) -> str:
        """The title with its caveat: the name to use in anything that a person reads."""
        return f"{self.title} ({self.caveat})" if self.caveat else self.title

    def __call__(self, x: ArrayLike, rng: np.random.Generator | None = None) -> Any:
        """A float for one point, or m values for (m, D) points. Noise is drawn from `rng`."""
        points = np.array(x, dtype=float, ndmin=1)
        if points.ndim > 2 or points.shape[-1] != self.dim:
            raise ValueError(
                f"{self.name} takes points of {self.dim} coordinates, "
                f"not an array of shape {points.shape}."
            )
        batch = np.atleast_2d(points)
        with np.errstate(all="ignore"):
            if self.noisy:
                values = self.noisy(batch, rng or np.random.default_rng())
            else:
                values = self.function(batch)
        return float(values[0]) if points.ndim == 1 else values


def checked_bounds(bounds: Any) -> Array:
    """A read-only (D, 2) array from (low, high) pairs or a scipy `Bounds`."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    try:
        box = np.array(bounds, dtype=float)
    except (TypeError, ValueError, OverflowError):
        box = np.empty(0)
    if box.ndim != 2 or box.shape[1] != 2 or not len(box):
        raise ValueError(f"bounds must be one (low, high) pair per variable, not {quoted(bounds)}.")
    if len(box) > MAX_DIM:
        raise ValueError(f"bounds may have at most {MAX_DIM:,} variables, not {len(box):,}.")
    for variable, (low, high) in enumerate(box.tolist(), 1):
        where = f"bounds of variable {variable} are ({low:g}, {high:g})"
        if not (abs(low) <= 1e300 and abs(high) <= 1e300):
            raise ValueError(f"The {where}; they must be finite, and within ±1e300.")
        if low > high:
            raise ValueError(f"The {where}, which is reversed: the lower one comes first.")
    return _frozen(box)


def _checked_integers(integers: Any, dim: int) -> tuple[bool, ...]:
    flags = np.array(() if integers is None else integers, dtype=object)
    if flags.shape not in ((0,), (dim,)) or any(flag not in (0, 1) for flag in flags):
        raise ValueError(
            f"integers must have True or False for each of the {dim} variables, "
            f"not {quoted(integers)}."
        )
    return tuple(map(bool, flags))


def _checked_choices(choices: Any, dim: int) -> tuple[Array | None, ...]:
    if not hasattr(choices, "__len__") or len(choices) != dim:
        raise ValueError(
            f"choices must have one entry for each of the {dim} variables, not {quoted(choices)}."
        )
    lists: list[Array | None] = []
    for variable, given in enumerate(choices, 1):
        try:
            allowed = np.array(given, dtype=float)
        except (TypeError, ValueError, OverflowError):
            allowed = np.empty(0)
        usable = allowed.ndim == 1 and len(allowed) and np.isfinite(allowed).all()
        if given is not None and not (usable and (np.diff(allowed) > 0).all()):
            raise ValueError(
                f"The choices of variable {variable} must be None or finite numbers in rising "
                f"order, not {quoted(given)}."
            )
        lists.append(None if given is None else _frozen(allowed))
    return tuple(lists)


def _frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array
