"""A row for each run, naming its algorithm and problem; lionviz's own CSV is one such."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from lionviz.core.checks import quoted
from lionviz.core.words import counted, first_few, listed, number, plural
from lionviz.studies.measures import ERROR_FLOOR
from lionviz.studies.reading import layout, words
from lionviz.studies.results import Results
from lionviz.tables import margins
from lionviz.tables.grid import NoTableError, TextGrid, TextRow, normalised
from lionviz.tables.numbers import is_number, read_numbers

_OWN = ("algorithm", "problem", "dim", "seed", "nfev", "fun", "error")
_RUN_COLUMN = re.compile(r"(run|seed|trial|rep|r)?\d+")


def is_long(grid: TextGrid) -> bool:
    roles = set(map(words.role, grid.titles))
    has_value = any(margins.key(title) in words.VALUES for title in grid.titles)
    return "algorithm" in roles and ("problem" in roles or has_value)


def read_long(grid: TextGrid, body: list[TextRow], options: layout.Options) -> Results:
    keys = [margins.key(title) for title in grid.titles]
    roles = _roles(grid, keys)
    own = set(_OWN) <= set(keys)
    varied = _varied(keys) if own else []
    naming = [roles[role] for role in ("algorithm", "problem") if role in roles]
    known = [c for c, title in enumerate(grid.titles) if words.role(title)] + varied
    free = [c for c, key in enumerate(keys) if key and c not in known]
    choices = [c for c in free if any(is_number(row.at(c)) for row in body)]
    choices = choices or [c for c in free if keys[c] in words.VALUES]
    if not choices:
        raise NoTableError("Found no column of numbers, such as error, fun or value.")
    rows = layout.result_rows(grid, body, naming, choices)
    untitled = [c for c, title in enumerate(grid.titles) if not title and c > min(naming)]
    layout.refuse_untitled(grid, rows, untitled)
    _refuse_short_rows(grid, rows)
    if own:  # its values are empty if no run found anything, and nfev must not stand in
        choices = sorted({*choices, keys.index("fun"), keys.index("error")})
    if own and "maximize" in keys and _are_maximised(grid, rows, keys.index("maximize")):
        options = replace(options, lower_is_better=False)
    columns = _value_columns(grid, choices, own, options)
    cells = list(
        zip(_entrants(grid, rows, roles, varied), _problems(grid, rows, roles), strict=True)
    )
    layout.require_comparable(len({a for a, _ in cells}), len({p for _, p in cells}))
    _refuse_repeats(grid, rows, cells, roles)
    named = listed([f"{r}s in {grid.column(c)}" for r, c in roles.items() if c in naming])
    grid.how.append(
        f"The table is long, with {named}. "
        f"The values are in {first_few(map(grid.column, columns))}."
    )
    if options.transpose:
        grid.how.append("Did not transpose: the header says which names are algorithms.")
    runs = [(row, c, cell) for row, cell in zip(rows, cells, strict=True) for c in columns]
    if options.value is None and keys[columns[0]] == "error" and "fun" in keys:
        runs = _with_fun(grid, runs, keys.index("fun"))
    failed = {row.number for row in rows if own and _has_failed(row, keys)}
    places = [(row, column) for row, column, _ in runs if row.number not in failed]
    found = iter(read_numbers(grid, places, options.decimal, options.lower_is_better))
    values = [math.inf if row.number in failed else next(found) for row, _, _ in runs]
    if failed:
        grid.how.append(
            f"Counted as the worst {counted(len(failed), 'run')} that failed or found no feasible "
            f"point: {plural(len(failed), 'row')} {first_few(map(str, sorted(failed)))}."
        )
    if own and options.lower_is_better and keys[columns[0]] == "error":
        for index, (_, column, _) in enumerate(runs):
            if keys[column] == "error":
                values[index] = max(values[index], ERROR_FLOOR)
        grid.how.append(
            f"This is lionviz's own CSV, so errors below {number(ERROR_FLOOR)} are ties."
        )
    used = {*roles.values(), *varied, *columns, *(column for _, column, _ in runs)}
    used |= {c for c, key in enumerate(keys) if own and key in ("maximize", "failure")}
    unused = [c for c in range(len(keys)) if c not in used and any(row.at(c) for row in rows)]
    grid.left_out_columns(unused, "not compared")
    return layout.gathered(grid, [cell for _, _, cell in runs], values, options)


def _roles(grid: TextGrid, keys: Sequence[str]) -> dict[str, int]:
    roles: dict[str, int] = {}
    first: dict[str, int] = {}
    for column, title in enumerate(grid.titles):
        if title and (earlier := first.setdefault(title.casefold(), column)) != column:
            raise ValueError(
                f"The header has the same name in {grid.column(earlier)} and "
                f"{grid.column(column)}. Rename one."
            )
        role = "dim" if keys[column] == "d" else words.role(title)
        if role and role != "remark" and (role not in roles or keys[column] == role):
            roles[role] = column
    return roles


def _are_maximised(grid: TextGrid, rows: Sequence[TextRow], column: int) -> bool:
    flags = [row.at(column).lower() in ("true", "1") for row in rows]
    if any(flags) and not all(flags):
        other = rows[flags.index(not flags[0])]
        grid.fault(other, column, "maximised and minimised runs cannot be pooled; keep one kind")
    if flags[0]:
        grid.how.append(f"These runs were maximised, as {grid.column(column)} says.")
    return flags[0]


def _varied(keys: Sequence[str]) -> list[int]:
    """Our CSV has its parameters between seed and nfev, unless someone has moved the columns."""
    extra = [
        c for c, key in enumerate(keys) if key not in (*_OWN, "", "maximize", "caveat", "failure")
    ]
    if tuple(key for key in keys if key in _OWN) != _OWN:
        return extra
    return [column for column in extra if keys.index("seed") < column < keys.index("nfev")]


def _value_columns(
    grid: TextGrid, choices: Sequence[int], own: bool, options: layout.Options
) -> list[int]:
    """One column, or several if the runs stand side by side."""
    grid.value_columns = tuple(str(grid.titles[column]) for column in choices)
    runs = [c for c in choices if _RUN_COLUMN.fullmatch(margins.key(grid.titles[c]))]
    if options.value is None and len(runs) > 1:
        return runs
    # The error of a maximised run is a shortfall or an excess; `fun` is plain.
    first = ("fun",) if own and not options.lower_is_better else ()
    preferred = (*first, *words.VALUES, *words.CENTRES, "best")
    pick = words.chosen(grid.value_columns, options.value, preferred)
    return [choices[grid.value_columns.index(pick)]]


def _names(grid: TextGrid, rows: Sequence[TextRow], column: int) -> list[str]:
    """Names that differ only in case or width are one name, spelt as it first was."""
    names = [layout.name_at(grid, row, column) for row in rows]
    first: dict[str, str] = {}
    spelt = {
        name: first.setdefault(normalised("NFKC", name).casefold(), name)
        for name in dict.fromkeys(names)
    }
    if merged := [f"{quoted(a)} as {quoted(b)}" for a, b in spelt.items() if a != b]:
        grid.how.append(f"Read {first_few(merged)}.")
    return [spelt[name] for name in names]


def _entrants(
    grid: TextGrid, rows: Sequence[TextRow], roles: dict[str, int], varied: Sequence[int]
) -> list[str]:
    """An algorithm is one entrant for each setting of the parameters that differ on a problem."""
    names = _names(grid, rows, roles["algorithm"])
    if not varied:
        return names
    cases = [
        (name, row.at(roles["problem"]), row.at(roles["dim"]))
        for name, row in zip(names, rows, strict=True)
    ]
    labels: list[list[str]] = [[] for _ in rows]
    for column in varied:
        settings = {(case, row.at(column)) for case, row in zip(cases, rows, strict=True)}
        differing = {case[0] for case, n in Counter(case for case, _ in settings).items() if n > 1}
        for name, row, label in zip(names, rows, labels, strict=True):
            if name in differing and row.at(column):
                label.append(f"{grid.titles[column]}={row.at(column)}")
        if differing:
            grid.how.append(f"Each setting in {grid.column(column)} is ranked by itself.")
    return [
        f"{name} ({', '.join(label)})" if label else name
        for name, label in zip(names, labels, strict=True)
    ]


def _problems(grid: TextGrid, rows: Sequence[TextRow], roles: dict[str, int]) -> list[str]:
    if "problem" in roles:
        names = _names(grid, rows, roles["problem"])
    else:
        names = ["problem"] * len(rows)
        grid.how.append("No column names a problem, so all rows count as runs on one.")
    if "dim" not in roles:
        return names
    sized = layout.with_dims(names, [row.at(roles["dim"]) for row in rows])
    if sized != names:
        grid.how.append(f"Each dimension in {grid.column(roles['dim'])} is a problem of its own.")
    return sized


def _refuse_short_rows(grid: TextGrid, rows: Sequence[TextRow]) -> None:
    """Between spaces an empty cell leaves no trace, and the later cells slip to the left."""
    if grid.separator.startswith(" "):
        for row in rows:
            if len(row.cells) < len(grid.titles):
                grid.fault(row, len(row.cells), "the row has too few cells")


def _refuse_repeats(
    grid: TextGrid, rows: Sequence[TextRow], cells: Sequence[tuple[str, str]], roles: dict[str, int]
) -> None:
    if "statistic" in roles:
        column = roles["statistic"]
        if other := next((r for r in rows if r.at(column) != rows[0].at(column)), None):
            kinds = f"{quoted(other.at(column))} and {quoted(rows[0].at(column))}"
            grid.fault(other, column, f"{kinds} cannot be pooled; keep the rows of only one")
    if "run" not in roles:
        return
    columns = [c for c, title in enumerate(grid.titles) if words.role(title) == "run"]
    first: dict[tuple[str, ...], int] = {}
    for row, cell in zip(rows, cells, strict=True):
        run = tuple(map(row.at, columns))
        if any(run) and (earlier := first.setdefault(cell + run, row.number)) != row.number:
            what = f"this run of {quoted(cell[0])} on {quoted(cell[1])} is also in row {earlier}"
            grid.fault(row, roles["run"], what)


def _with_fun(
    grid: TextGrid, runs: Sequence[tuple[TextRow, int, tuple[str, str]]], fun: int
) -> list[tuple[TextRow, int, tuple[str, str]]]:
    """A problem with no known optimum has no errors, so its values stand in."""
    measured = {cell[1] for row, column, cell in runs if not margins.is_missing(row.at(column))}
    if others := dict.fromkeys(cell[1] for _, _, cell in runs if cell[1] not in measured):
        grid.how.append(f"Used {grid.column(fun)} for {first_few(map(quoted, others))}: no errors.")
    return [(row, column if cell[1] in measured else fun, cell) for row, column, cell in runs]


def _has_failed(row: TextRow, keys: Sequence[str]) -> bool:
    """A run with no result has its count of calls, and neither `fun` nor `error`."""
    if "failure" in keys and row.at(keys.index("failure")):
        return True
    nfev, fun, error = (row.at(keys.index(key)) for key in ("nfev", "fun", "error"))
    return bool(nfev) and not fun and not error
