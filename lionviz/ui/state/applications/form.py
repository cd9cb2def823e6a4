"""A problem as its form holds it: every cell is text, and may be wrong or unfinished."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from typing import Any, NamedTuple, Self

from lionviz.problems import custom
from lionviz.problems.custom.definition import GOALS
from lionviz.ui.state.link import written

KINDS = ("real", "integer", "list")
MOST_ROWS = 30  # of each table; a larger problem is edited as a file
_ONLY_WORDS = ("title", "unit", "label", "now")  # editing these leaves the best known result true

# A definition's messages use the words of a problem file, and the form has its own.
_FIELD_TITLES = {"minimize": "Formula", "maximize": "Formula", "fit": "Model", "let": "Named steps"}
_CELL_WORDS = {
    "It has no 'now'. Today's design needs one": "Today is empty. Fill it in",
    "'now'": "Today",
    "'from'": "From",
    "'to'": "To",
}


class Variable(NamedTuple):
    name: str = ""
    label: str = ""
    unit: str = ""
    kind: str = "real"
    low: str = ""  # or, for a list, its values
    high: str = ""
    now: str = ""


class Line(NamedTuple):
    """A named step or constraint."""

    name: str = ""
    text: str = ""


BLANKS: dict[str, Any] = {"variables": Variable(), "let": Line(), "constraints": Line()}


@dataclass(frozen=True)
class Form:
    title: str = ""
    goal: str = "minimize"
    formula: str = ""
    unit: str = ""
    tolerance: str = ""
    best_known: str = ""
    variables: tuple[Variable, ...] = ()
    let: tuple[Line, ...] = ()
    constraints: tuple[Line, ...] = ()
    data: Mapping[str, Sequence[float]] = field(default_factory=dict)

    @classmethod
    def of(cls, definition: Mapping[str, Any]) -> Self:
        """A file's measurements are left out if it only names them."""
        goal, *others = [each for each in GOALS if each in definition] or [GOALS[0]]
        if others:
            raise custom.DefinitionError(
                f"A problem has one goal, and this also has {goal}.", others[0]
            )
        plain = {key: written(definition.get(key, "")) for key in ("title", "unit", "tolerance")}
        named = definition.get("constraints", {}).items()
        data = definition.get("data")
        return cls(
            goal=goal,
            formula=definition.get(goal, ""),
            best_known=written(definition.get("best_known", "")),
            variables=tuple(_row(*each) for each in definition.get("variables", {}).items()),
            let=tuple(
                Line(name, written(text)) for name, text in definition.get("let", {}).items()
            ),
            constraints=tuple(Line(name * (name != text), text) for name, text in named),
            data=data if isinstance(data, dict) else {},
            **plain,
        )

    def definition(self) -> dict[str, Any]:
        """Raises DefinitionError for what no definition can hold, such as a repeated name."""
        found: dict[str, Any] = {"title": self.title, self.goal: self.formula, "unit": self.unit}
        found |= {"tolerance": self.tolerance, "best_known": self.best_known}
        tables: dict[str, list[tuple[str, Any]]] = {
            "variables": [(row.name, _entry(row)) for row in self.variables],
            "let": list(self.let),
            "constraints": [(name or text, text) for name, text in self.constraints],
        }
        for section, rows in tables.items():
            _require_names(section, [name for name, _ in rows])
            found |= {section: dict(rows)} if rows or section == "variables" else {}
        return found | ({"data": dict(self.data)} if self.goal == "fit" and self.data else {})

    def with_field(self, name: str, text: str) -> Self:
        form = self._edited(name, **{name: text.strip()})
        return form._with_unknowns() if name in ("formula", "goal") else form

    def with_cell(self, section: str, row: int, column: str, text: str) -> Self:
        """The row after the last is a new one, and a row that is emptied goes."""
        rows = [*getattr(self, section), BLANKS[section]]
        row = min(row, len(rows) - 1)
        rows[row] = rows[row]._replace(**{column: text.strip()})
        return self._with_rows(section, rows, column)

    def without_row(self, section: str, row: int) -> Self:
        rows = getattr(self, section)
        return self._with_rows(section, [*rows[:row], *rows[row + 1 :]], section)

    def with_row_back(self, before: Self, section: str, row: int) -> Self:
        """Undoes `before.without_row`, and keeps whatever has been edited since."""
        if self == before.without_row(section, row):
            return before
        rows = list(getattr(self, section))
        rows.insert(row, getattr(before, section)[row])
        return self._with_rows(section, rows, section)

    def explain(self, mistake: ValueError) -> str:
        """A mistake in this form's definition, in the words that the form shows."""
        if not isinstance(mistake, custom.DefinitionError):
            return str(mistake)
        section, reason = mistake.section, mistake.reason
        if self.goal == "fit" and section == "variables" and not self.variables:
            return self._why_no_unknowns()
        if section == "variables":
            for in_file, in_form in _CELL_WORDS.items():
                reason = reason.replace(in_file, in_form)
        if mistake.name or not section:
            return str(custom.DefinitionError(reason, section, mistake.name))
        title = "Measurements" if section == "data" else _FIELD_TITLES.get(section)
        return f"{title or section.replace('_', ' ').capitalize()}: {reason}"

    def _why_no_unknowns(self) -> str:
        if not self.data:
            return "A fit needs a table of measurements. Upload or paste one below."
        try:
            custom.suggested_variables(self.formula, self.data, dict(self.let))
        except ValueError as error:
            return f"Model: {getattr(error, 'reason', error)}"
        return "A fit needs at least one unknown. Add one below."

    def with_data(self, data: Mapping[str, Sequence[float]]) -> Self:
        return self._edited("data", data=data, goal="fit")._with_unknowns()

    def _with_rows(self, section: str, rows: Sequence[Any], edited: str) -> Self:
        kept = tuple(row for row in rows if row != BLANKS[section])
        if len(kept) > max(MOST_ROWS, len(getattr(self, section))):
            raise ValueError(f"The form takes {MOST_ROWS} rows. Put a larger problem in a file.")
        return self._edited(edited, **{section: kept})

    def _edited(self, what: str, /, **changes: Any) -> Self:
        return replace(self, **changes, best_known=self.best_known * (what in _ONLY_WORDS))

    def _with_unknowns(self) -> Self:
        """A fit's unknowns follow from its model, with ranges from its measurements."""
        if self.goal != "fit" or not self.data:
            return self
        try:
            suggested = custom.suggested_variables(self.formula, self.data, dict(self.let))
        except ValueError:  # building the problem will say what is wrong
            return self
        # An unknown keeps its words, but its old range may not suit another model or other data.
        words = {row.name: {"label": row.label, "unit": row.unit} for row in self.variables}
        rows = (_row(name, {**entry, **words.get(name, {})}) for name, entry in suggested.items())
        return replace(self, variables=tuple(rows))

    def to_text(self) -> str:
        return json.dumps(astuple(self), ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def from_text(cls, text: str) -> Self:
        """The reverse of `to_text`, for text from a link, which may be anything."""
        try:
            *cells, variables, let, constraints, data = json.loads(text)
            tables = [
                tuple(kind(*map(_text, row)) for row in rows)
                for kind, rows in ((Variable, variables), (Line, let), (Line, constraints))
            ]
            columns = {_text(k): list(map(float, each)) for k, each in data.items()}
            fields: list[Any] = [*map(_text, cells), *tables, columns]
            form = cls(*fields)
        except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
            raise ValueError("The unfinished form in this link is damaged.") from None
        kinds = {row.kind for row in form.variables}
        if form.goal not in GOALS or not kinds <= set(KINDS) or form.data is not columns:
            raise ValueError("The unfinished form in this link is damaged.")
        return form

    @property
    def fits_on_screen(self) -> bool:
        return all(len(getattr(self, section)) <= MOST_ROWS for section in BLANKS)


def _text(cell: Any) -> str:
    if not isinstance(cell, str):
        raise TypeError
    return cell.encode(errors="replace").decode()


def _row(name: str, entry: Mapping[str, Any]) -> Variable:
    label, unit, low, high, now = (
        written(entry.get(key, "")) for key in ("label", "unit", "from", "to", "now")
    )
    if "choices" in entry:
        return Variable(
            name, label, unit, "list", "; ".join(map(written, entry["choices"])), "", now
        )
    return Variable(
        name, label, unit, "integer" if entry.get("integer") else "real", low, high, now
    )


def _entry(row: Variable) -> dict[str, Any]:
    """The definition reads numbers from their text, and passes over blanks."""
    entry = {"label": row.label, "unit": row.unit, "now": row.now}
    if row.kind == "list":
        return entry | {"choices": row.low}
    return entry | {"from": row.low, "to": row.high, "integer": row.kind == "integer"}


def _require_names(section: str, names: Sequence[str]) -> None:
    for place, name in enumerate(names):
        if not name:
            raise custom.DefinitionError(f"Row {place + 1} needs a name.", section)
        if name in names[:place]:
            raise custom.DefinitionError("This name is used twice.", section, name)
