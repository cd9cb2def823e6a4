"""A definition's variables, as the parts of a Problem that describe them."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from lionviz.core import words
from lionviz.problems.custom.errors import DefinitionError, blaming
from lionviz.problems.formula.names import check_name

_LARGEST = 1e300


def described(variables: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """Keyword arguments for Problem."""
    if not variables:
        raise DefinitionError("A problem needs at least one variable.", "variables")
    bounds = []
    for name, fields in variables.items():
        with blaming("variables", name):
            check_name(name)
            bounds.append(_range(fields))
            if "now" in fields:
                _check_now(fields, *bounds[-1])
    rows = variables.values()
    choices = [row.get("choices") for row in rows]
    return {
        "bounds": np.array(bounds, dtype=float),
        "variables": tuple(variables),
        "variable_labels": tuple(row.get("label", name) for name, row in variables.items()),
        "variable_units": tuple(row.get("unit", "") for row in rows),
        "integers": tuple(row.get("integer", False) for row in rows),
        "choices": choices if any(choices) else None,
        "today": _today(variables),
    }


def _range(fields: Mapping[str, Any]) -> tuple[float, float]:
    if listed := fields.get("choices"):
        if "from" in fields or "to" in fields:
            raise ValueError("Give either 'choices', or 'from' and 'to'.")
        if fields.get("integer") and any(each % 1 for each in listed):
            raise ValueError("It is an integer, but its choices are not all whole.")
        low, high = listed[0], listed[-1]
    elif missing := [f"'{key}'" for key in ("from", "to") if key not in fields]:
        raise ValueError(f"It needs {words.listed(missing)}, or a list of choices.")
    else:
        low, high = fields["from"], fields["to"]
    if low > high:
        raise ValueError(f"'from' is {low:g}, which is above 'to', {high:g}.")
    if max(-low, high) > _LARGEST:
        raise ValueError(f"Its range must lie within ±{_LARGEST:g}.")
    if fields.get("integer") and math.ceil(low) > high:
        raise ValueError(f"It is an integer, but none lies from {low:g} to {high:g}.")
    return low, high


def _check_now(fields: Mapping[str, Any], low: float, high: float) -> None:
    now = fields["now"]
    if "choices" in fields and now not in fields["choices"]:
        raise ValueError(f"'now' is {now}, which is not one of its choices.")
    if not low <= now <= high:
        raise ValueError(f"'now' is {now}, outside its range of {low} to {high}.")
    if fields.get("integer") and now % 1:
        raise ValueError(f"'now' is {now}, but the variable is an integer.")


def _today(variables: Mapping[str, Mapping[str, Any]]) -> Any:
    lacking = [name for name, fields in variables.items() if "now" not in fields]
    if len(lacking) == len(variables):
        return None
    if lacking:
        reason = "It has no 'now'. Today's design needs one for every variable, or for none."
        raise DefinitionError(reason, "variables", lacking[0])
    return np.array([fields["now"] for fields in variables.values()], dtype=float)
