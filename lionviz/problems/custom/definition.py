"""A definition's shape: its keys, their types and their limits. Formulas are read elsewhere."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from lionviz.core import checks
from lionviz.problems.custom import cells
from lionviz.problems.custom.errors import DefinitionError, blaming

Definition = dict[str, Any]

FORMAT, VERSION = "lionviz-problem", 1
GOALS = ("minimize", "maximize", "fit")
MAX_ROWS = {"variables": 100, "let": 100, "constraints": 100, "data": 50}
MAX_FORMULA_TEXT = 20_000  # of all formulas together
MAX_MEASUREMENTS, MAX_NUMBERS = 10_000, 50_000  # rows of a table, and cells

_SPELLINGS = {"minimise": "minimize", "maximise": "maximize"}


def canonical(given: Any) -> Definition:
    """A copy with keys in order, numbers as numbers, and nothing blank. It may lack parts."""
    if not isinstance(given, Mapping):
        raise DefinitionError(f"A definition must be a dict, not {checks.quoted(given)}.")
    _require_ours(given)
    with blaming(""):
        fields = _known(given, ["format", "version", *_FIELDS], "field")
    found: Definition = {"format": FORMAT, "version": VERSION}
    for key, check in _FIELDS.items():
        if key in fields:
            with blaming(key):
                if (value := check(fields[key])) != {}:
                    found[key] = value
    texts = [found.get(goal, "") for goal in GOALS]
    texts += [*found.get("let", {}).values(), *found.get("constraints", {}).values()]
    if (length := sum(len(str(text)) for text in texts)) > MAX_FORMULA_TEXT:
        raise DefinitionError(
            f"The formulas may have {MAX_FORMULA_TEXT:,} characters in all, not {length:,}."
        )
    return found


def _require_ours(given: Mapping[str, Any]) -> None:
    if given.get("format", FORMAT) != FORMAT:
        shown = checks.quoted(given["format"])
        raise DefinitionError(f"A problem file says '{FORMAT}' here, not {shown}.", "format")
    with blaming("version"):
        version = checks.whole_number(given.get("version", VERSION), "It", 1)
    if version > VERSION:
        raise DefinitionError(
            f"This problem has format version {checks.quoted(version)}, and this lionviz reads up "
            f"to {VERSION}. Upgrade lionviz to open it.",
            "version",
        )


def _known(given: Mapping[str, Any], keys: Iterable[str], kind: str) -> dict[str, Any]:
    found = {}
    for written, value in given.items():
        key = checks.known_name(_SPELLINGS.get(str(written).lower(), written), keys, kind)
        if key in found:
            raise ValueError(f"The {kind} '{key}' is given twice.")
        if not cells.is_blank(value):
            found[key] = value
    return found


def _formula(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"It must be a formula in quotation marks, not {checks.quoted(value)}.")
    return value.strip().encode(errors="replace").decode()


def _rows(section: str, check: Callable[[Any], Any], given: Any) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise ValueError(f"It must be a table, [{section}], not {checks.quoted(given)}.")
    if len(given) > MAX_ROWS[section]:
        raise ValueError(f"It may have {MAX_ROWS[section]} entries, not {len(given):,}.")
    found = {}
    for place, (written, value) in enumerate(given.items(), 1):
        if cells.is_blank(written) or not (name := cells.text(written, "A name")):
            raise ValueError(f"Entry {place} has no name.")
        with blaming(section, name):
            if name in found:
                raise ValueError("The name is given twice.")
            if cells.is_blank(value):
                raise ValueError("It is empty.")
            if name in _FIELDS and section == "constraints" and not isinstance(value, str):
                raise ValueError(f"In a file, {name} goes at the top, above the first [table].")
            found[name] = check(value)
    return found


_OF_A_VARIABLE: dict[str, Callable[[Any, str], Any]] = {
    "label": cells.text,
    "unit": cells.text,
    "from": cells.number,
    "to": cells.number,
    "integer": checks.switch,
    "choices": lambda value, _: cells.choices(value),
    "now": cells.number,
}


def _variable(given: Any) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise ValueError(f"Write it as {{ from = 0, to = 1 }}, not {checks.quoted(given)}.")
    fields = _known(given, _OF_A_VARIABLE, "field")
    found = {k: check(fields[k], f"'{k}'") for k, check in _OF_A_VARIABLE.items() if k in fields}
    return {key: value for key, value in found.items() if value is not False}


def _step(value: Any) -> str | float:
    return cells.number(value, "A constant") if cells.is_numeral(value) else _formula(value)


def _column(given: Any) -> list[float]:
    if not isinstance(given, list | tuple | np.ndarray):
        raise ValueError(f"It must be a list of numbers, not {checks.quoted(given)}.")
    return [
        math.nan if cells.is_blank(value) else cells.number(value, f"Value {place}")
        for place, value in enumerate(given, 1)
    ]


def _data(given: Any) -> str | dict[str, list[float]]:
    if isinstance(given, str):
        return _formula(given)
    if isinstance(given, Mapping):
        require_table_size([len(each) for each in given.values() if hasattr(each, "__len__")])
    columns = _rows("data", _column, given)
    lengths = {name: len(values) for name, values in columns.items()}
    for name, length in lengths.items():
        if length != (first := next(iter(lengths.values()))):
            reason = f"It has {length:,} values, but the first column has {first:,}."
            raise DefinitionError(reason, "data", name)
    return columns


def require_table_size(lengths: list[int]) -> None:
    """`lengths` has the number of values in each column."""
    for count, most, what in (
        (max(lengths, default=0), MAX_MEASUREMENTS, "rows"),
        (len(lengths), MAX_ROWS["data"], "columns of numbers"),
        (sum(lengths), MAX_NUMBERS, "numbers"),
    ):
        if count > most:
            raise ValueError(f"The table has {count:,} {what}, and a fit takes up to {most:,}.")


_FIELDS: dict[str, Callable[[Any], Any]] = {
    "title": partial(cells.text, what="It"),
    **dict.fromkeys(GOALS, _formula),
    "unit": partial(cells.text, what="It"),
    "best_known": partial(cells.number, what="It"),
    "tolerance": partial(cells.number, what="It"),
    "variables": partial(_rows, "variables", _variable),
    "let": partial(_rows, "let", _step),
    "constraints": partial(_rows, "constraints", _formula),
    "data": _data,
}
