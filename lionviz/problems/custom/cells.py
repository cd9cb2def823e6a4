"""The values of a definition, as a file holds them or as they were typed into a form's cells."""

import math
import re
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from lionviz.core import checks
from lionviz.problems import formula
from lionviz.tables.grid import tidy
from lionviz.tables.numbers import numeral

MAX_TEXT = 200
MAX_CHOICES = 1000
_NUMERAL = re.compile(r"[-+−]?[\d.,' ]*\d([eE][-+−]?\d+)? ?%?")


def is_blank(value: Any) -> bool:
    """An empty cell, which a data frame holds as None or NaN."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float) and math.isnan(value))


def is_numeral(value: Any) -> bool:
    return not isinstance(value, str) or bool(_NUMERAL.fullmatch(tidy(value[:MAX_TEXT])))


def text(value: Any, what: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise ValueError(f"{what} must be text, not {checks.quoted(value)}.")
    if len(str(value)) > MAX_TEXT:
        raise ValueError(f"{what} may have at most {MAX_TEXT} characters.")
    return tidy(str(value))


def number(value: Any, what: str) -> float:
    """From a number, or from text such as 0,05 or 2pi. A whole number comes back as an int."""
    if isinstance(value, str):
        value = _typed(text(value, what), what)
    found = checks.number(value, what)
    return int(found) if found.is_integer() and abs(found) < 1e15 else found


def _typed(typed: str, what: str) -> float:
    if is_numeral(typed) and (found := numeral(typed)):
        if "," in typed and len(set(found.values.values())) > 1:
            either = " or ".join(f"{value:.15g}" for value in found.values.values())
            raise ValueError(f"{what} is {checks.quoted(typed)}, which could be {either}.")
        return next(iter(found.values.values()))
    try:
        return float(formula.parse(typed, names=[])(np.empty((1, 0)))[0])
    except formula.FormulaError:
        raise ValueError(f"{what} must be a number, not {checks.quoted(typed)}.") from None


def choices(value: Any) -> list[float]:
    """In rising order, from a list or from text such as "1, 2.5, 4" or "1; 2,5; 4"."""
    if isinstance(value, str):
        value = _listed(value.strip("[](){} "))
    if not isinstance(value, list | tuple | np.ndarray) or not 1 <= len(value) <= MAX_CHOICES:
        raise ValueError(
            f"'choices' must list 1 to {MAX_CHOICES:,} numbers, not {checks.quoted(value)}."
        )
    found = sorted(number(each, "A choice") for each in value)
    for first, second in pairwise(found):
        if first == second:
            raise ValueError(f"'choices' lists {first:g} twice.")
    return found


def _listed(typed: str) -> list[str]:
    if ";" in typed:
        return [part for part in typed.split(";") if part.strip()]
    parts = [part for part in re.split(r",\s+" if ", " in typed else r"\s+", typed) if part]
    if len(parts) == 1:
        return parts[0].rstrip(",").split(",")
    if ", " in typed and any("," in part.rstrip(",") for part in parts):
        raise ValueError(
            f"The commas in {checks.quoted(typed)} can be read two ways. "
            "Separate the choices by semicolons."
        )
    return [part.rstrip(",") for part in parts]
