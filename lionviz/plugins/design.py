"""The `variables` and `constraints` of `@lionviz.problem`, as the fields of a Problem."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from lionviz.core import Array, Constraint, checks
from lionviz.core.words import listed
from lionviz.loading.faults import Misuse
from lionviz.problems.own import on_batches
from lionviz.problems.own_constraints import MAX_CONSTRAINTS, as_sides, refusing_truths

_KEYS = ("label", "unit", "from", "to", "integer", "choices", "now")  # as in a problem file
_RELATIONS: dict[str, Literal["<=", ">=", "="]] = {"<=": "<=", ">=": ">=", "=": "=", "==": "="}


def variable_fields(variables: Any) -> dict[str, Any]:
    _require_names(variables, "variables", "{'width': {'from': 2, 'to': 6}}")
    if not variables:
        raise Misuse("variables must name at least one variable.")
    read = []
    for name, given in variables.items():
        try:
            read.append(_variable(given))
        except ValueError as error:
            raise Misuse(f"the variable {name}: {error}") from None
    column = {key: [each[key] for each in read] for key in read[0]}
    lacking = [name for name, now in zip(variables, column["now"], strict=True) if now is None]
    if 0 < len(lacking) < len(read):
        raise Misuse(f"today's design needs now for every variable, also for {listed(lacking)}.")
    return {
        "bounds": column["range"],
        "variables": tuple(variables),
        "variable_labels": tuple(column["label"]),
        "variable_units": tuple(column["unit"]),
        "integers": tuple(column["integer"]) if any(column["integer"]) else (),
        "choices": column["choices"] if any(column["choices"]) else None,
        "today": None if lacking else column["now"],
    }


def _variable(given: Any) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise ValueError(f"give a dict such as {{'from': 2, 'to': 6}}, not {checks.quoted(given)}.")
    given = {checks.known_name(key, _KEYS, "key"): value for key, value in given.items()}
    choices = None
    if "choices" in given:
        if extra := [key for key in ("from", "to", "integer") if key in given]:
            raise ValueError(f"with choices, leave out {listed(extra)}.")
        choices = _choices(given["choices"])
        low, high = choices[0], choices[-1]
    elif "from" in given and "to" in given:
        low, high = checks.number(given["from"], "from"), checks.number(given["to"], "to")
        if low > high:
            raise ValueError(f"from is {low:g}, which is above to, {high:g}.")
    else:
        raise ValueError("give from and to, or choices.")
    return {
        "range": (low, high),
        "choices": choices,
        "integer": checks.switch(given.get("integer", False), "integer"),
        "label": str(given.get("label", "")),
        "unit": str(given.get("unit", "")),
        "now": None if given.get("now") is None else checks.number(given["now"], "now"),
    }


def _choices(given: Any) -> list[float]:
    several = isinstance(given, Iterable) and not isinstance(given, str)
    choices = sorted({checks.number(each, "each choice") for each in given}) if several else []
    if not choices:
        raise ValueError(f"choices must be a list of numbers, not {checks.quoted(given)}.")
    return choices


def constraints_of(constraints: Any, vectorized: bool) -> list[Constraint]:
    if constraints is None:
        return []
    _require_names(constraints, "constraints", "{'strength': (stress, '<=', 600)}")
    if len(constraints) > MAX_CONSTRAINTS:
        raise Misuse(f"there may be {MAX_CONSTRAINTS:,} constraints, not {len(constraints):,}.")
    read = []
    for name, given in constraints.items():
        try:
            read.append(_constraint(name, given, vectorized))
        except ValueError as error:
            raise Misuse(f"the constraint {checks.quoted(name)}: {error}") from None
    return read


def _constraint(name: str, given: Any, vectorized: bool) -> Constraint:
    if not isinstance(given, tuple | list) or len(given) not in (3, 4):
        raise ValueError(
            "give (left, relation, right), such as (stress, '<=', 600), "
            f"not {checks.quoted(given)}."
        )
    left, written, right, *tolerance = given
    if (relation := _RELATIONS.get(str(written).strip())) is None:
        raise ValueError(f"the relation must be '<=', '>=' or '=', not {checks.quoted(written)}.")
    if not (callable(left) or callable(right)):
        raise ValueError("one side must be a function of x.")
    sides = [_side(each, name, vectorized) for each in (left, right)]
    constraint = Constraint(
        name,
        as_sides(lambda points: np.column_stack([side(points) for side in sides])),
        relation,
        text=f"{_text(left)} {relation} {_text(right)}",
    )
    if not tolerance:
        return constraint
    if relation != "=" or (within := checks.number(tolerance[0], "the tolerance")) < 0:
        raise ValueError("a fourth item is the tolerance of an equality, and at least 0.")
    return replace(constraint, tolerance=within)


def _side(given: Any, name: str, vectorized: bool) -> Callable[[Array], Array]:
    if callable(given):
        return on_batches(
            refusing_truths(given), vectorized, f"The constraint {checks.quoted(name)}"
        )
    limit = checks.number(given, "a side that is not a function")
    return lambda points: np.full(len(points), limit)


def _text(side: Any) -> str:
    if not callable(side):
        return f"{checks.number(side, 'a side'):g}"
    name = getattr(side, "__name__", "")
    return f"{name if name.isidentifier() else 'g'}(x)"


def _require_names(given: Any, what: str, example: str) -> None:
    if not isinstance(given, Mapping) or not all(isinstance(key, str) and key for key in given):
        raise Misuse(
            f"{what} must be a dict by name, such as {example}, not {checks.quoted(given)}."
        )
