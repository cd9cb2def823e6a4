"""The user's own objective, as text. It is parsed against a whitelist and never run as code."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from lionviz.core import Problem
from lionviz.core.checks import quoted
from lionviz.core.problem import MAX_DIM, checked_bounds
from lionviz.problems.entry import Entry
from lionviz.problems.formula.errors import FormulaError
from lionviz.problems.formula.names import check_name
from lionviz.problems.formula.reading import Formula, parse, parse_relations
from lionviz.problems.formula.vocabulary import CONSTANTS
from lionviz.problems.option import Option

__all__ = [
    "ENTRY",
    "Formula",
    "FormulaError",
    "check_name",
    "exact_form",
    "parse",
    "parse_relations",
    "read_bounds",
]

EXAMPLE = "x^2 + y^2 + 8 sin(2x) cos(y)"
DEFAULT_RANGE = (-5.0, 5.0)
MAX_BOUNDS_LENGTH = 60 * MAX_DIM


def _build(dim: int, formula: Any = EXAMPLE, bounds: Any = None) -> Problem:
    if not isinstance(formula, str):
        raise ValueError(f"formula must be text, not {quoted(formula)}.")
    function = parse(formula)
    needed = len(function.variables)
    usual = dim or function.dim_near()
    box = checked_bounds([DEFAULT_RANGE] * max(needed, usual) if bounds is None else bounds)
    if function.any_dim and len(box) == 1 and dim:
        box = checked_bounds(box.tolist() * dim)
    if len(box) < needed:
        raise ValueError(
            f"The formula uses {function.variables[-1]}, so it needs {needed} pairs of bounds, "
            f"not {len(box)}."
        )
    if dim not in (0, len(box)):
        raise ValueError(f"dim is {dim}, but the formula and its bounds have {len(box)} variables.")
    if needed == 1 < len(box) and (name := function.variables[0]) != "x1":
        raise ValueError(
            f"Here {name} is one number, so {len(box) - 1} of the {len(box)} variables would be "
            f"unused. For all of them, write a sum such as sum({name}^2), or norm({name})."
        )
    return Problem(
        ENTRY.name,
        function.in_dim(len(box)),
        box,
        variables=function.variables if needed == len(box) else (),
        title=" ".join(formula.split()),
        options={"formula": formula.strip(), "bounds": tuple(map(tuple, box.tolist()))},
    )


def read_bounds(text: str, variables: int) -> list[tuple[float, float]]:
    """Typed bounds such as `-5, 5`, `-pi..pi` or `(-5, 5); (0, 1)`. One pair serves all."""
    if len(text) > MAX_BOUNDS_LENGTH:
        raise ValueError(f"Bounds may have at most {MAX_BOUNDS_LENGTH:,} characters.")
    parts: list[str] = []
    for group in re.split(r";|(?<=[])])\s*[,×]\s*(?=[\[(])", text.lower()):
        ends = re.split(r"\.\.+|\bto\b|[,:]", group)
        parts += filter(None, map(_unbracketed, ends if len(ends) > 1 else group.split()))
    if not parts or len(parts) % 2 or len(parts) > 2 * MAX_DIM:
        raise ValueError(
            f"Bounds come as pairs of low and high, such as -5, 5, not {quoted(text)}."
        )
    numbers = [_constant(part) for part in parts]
    pairs = list(zip(numbers[::2], numbers[1::2], strict=True))
    return pairs * max(variables, 1) if len(pairs) == 1 else pairs


def exact_form(bound: float) -> str | None:
    """A short text, such as 2pi, 1/3 or sqrt(2), that reads back as exactly this number."""
    if not 0 < abs(bound) < 1e6:
        return None
    sign = "-" if bound < 0 else ""
    exact = (sign + form for form in _near_forms(abs(bound)) if _constant(sign + form) == bound)
    return min(exact, key=len, default=None)


def _near_forms(size: float) -> Iterator[str]:
    yield f"sqrt({round(size**2)})"
    for name, constant in {"": 1.0, **CONSTANTS}.items():
        ratio = Fraction(size / constant).limit_denominator(1000)
        above = name if name and ratio.numerator == 1 else f"{ratio.numerator}{name}"
        yield above if ratio.denominator == 1 else f"{above}/{ratio.denominator}"
        if name:  # These round differently from the form above.
            yield from (f"{float(ratio):g}{name}", f"{ratio}*{name}")


def _unbracketed(text: str) -> str:
    """Without the brackets around its pair, but with those of `sqrt(2)`."""
    text = text.strip(" \t[]")
    surplus = text.count("(") - text.count(")")
    return text[surplus:] if surplus >= 0 else text[:surplus]


def _constant(text: str) -> float:
    try:
        expression = parse(text)
    except FormulaError:
        expression = None
    if expression is None or expression.variables or expression.any_dim:
        raise ValueError(f"A bound must be a number, not {quoted(text)}.")
    return float(expression(np.empty((1, 0)))[0])


ENTRY = Entry(
    name="formula",
    title="Your own formula",
    group="Your own formula",
    formula="",
    character="",
    dims=range(1, MAX_DIM + 1),
    default_dim=0,  # the formula decides
    build=_build,
    own_options=(Option("formula", always_in_link=True), Option("bounds", always_in_link=True)),
)
