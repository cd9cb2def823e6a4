"""A row for each problem and a column for each algorithm, or the other way round."""

import re
from collections.abc import Sequence

from lionviz.core.checks import quoted
from lionviz.core.words import first_few
from lionviz.studies.reading import layout, words
from lionviz.studies.results import Results
from lionviz.tables import margins
from lionviz.tables.grid import NoTableError, TextGrid, TextRow
from lionviz.tables.numbers import MARKS, is_number, is_prose, read_numbers

_SIGNS = re.compile(rf"[{MARKS}−–]+")


def read_wide(grid: TextGrid, body: list[TextRow], options: layout.Options) -> Results:
    body, statistics = _column_statistics(grid, body)
    used = [c for c, title in enumerate(grid.titles) if title or any(r.at(c) for r in body)]
    name = _name_column(grid, body, used)
    others = [column for column in used if column != name]
    roles = {role: c for c in reversed(others) if (role := _role(grid, body, c))}
    keys = {role: roles[role] for role in ("dim", "run", "statistic") if role in roles}
    others = [column for column in others if column not in keys.values()]
    rows = layout.result_rows(
        grid, body, [] if name is None else [name], others, keys.get("statistic")
    )
    columns = _result_columns(grid, rows, others, name, statistics)
    if name is None:
        labels = [f"row {row.number}" for row in rows]
    else:
        rows = _filled_down(rows, [name, keys.get("dim", name)]) if keys else rows
        labels = [layout.name_at(grid, row, name) for row in rows]
    if "dim" in keys:
        labels = layout.with_dims(labels, [row.at(keys["dim"]) for row in rows])
    labelled = list(zip(rows, labels, strict=True))
    if statistics:
        pick = _statistic(grid, [statistics[column] for column in columns], options)
        _require_all(pick, [(grid.titles[c], statistics[c]) for c in columns])
        columns = [column for column in columns if margins.key(statistics[column]) == pick]
    elif "statistic" in keys:
        kinds = [layout.name_at(grid, row, keys["statistic"]) for row in rows]
        grid.stop_at_faults()
        pick = _statistic(grid, kinds, options)
        _require_all(pick, list(zip(labels, kinds, strict=True)))
        labelled = [pair for pair, k in zip(labelled, kinds, strict=True) if margins.key(k) == pick]
    elif options.value is not None:
        grid.how.append(f"Ignored the value {quoted(options.value)}: each cell has only one.")
    _refuse_repeats(grid, labelled, columns, name, keys.get("run"))
    titles = [str(grid.titles[column]) for column in columns]
    turned = options.transpose or _rows_are_algorithms(grid, name, labels, titles)
    sides = len({label for _, label in labelled}), len(titles)
    advice = "" if turned else " If each row is an algorithm, say so (--transpose)."
    layout.require_comparable(*(sides if turned else sides[::-1]), advice * (sides[0] < sides[1]))
    places = [(row, column) for row, _ in labelled for column in columns]
    values = read_numbers(grid, places, options.decimal, options.lower_is_better)
    down, across = ("an algorithm", "a problem") if turned else ("a problem", "an algorithm")
    source = "known by its row number" if name is None else f"named in {grid.column(name)}"
    run = "a run of " * ("run" in keys)
    grid.how.append(
        f"The table is wide. Each row is {run}{down}, {source}; each of these columns is "
        f"{across}: {first_few(map(quoted, titles))}."
    )
    cells = [(label, t) if turned else (t, label) for _, label in labelled for t in titles]
    return layout.gathered(grid, cells, values, options)


def _column_statistics(grid: TextGrid, body: list[TextRow]) -> tuple[list[TextRow], dict[int, str]]:
    """Several columns to an algorithm: "Mean" and "Std" in a second header row, or "DE mean"."""
    titles, statistics = list(grid.titles), {}
    below = body[0].filled[1:] if body else []
    if below and all(map(words.is_statistic, below)):
        for column in range(len(titles)):
            if words.is_statistic(body[0].at(column)):
                statistics[column] = body[0].at(column)
                titles[column] = titles[column] or titles[column - 1] * (column - 1 in statistics)
            else:
                titles[column] = titles[column] or body[0].at(column)
        grid.how.append(f"Row {body[0].number} names the statistic in each column.")
        grid.titles = titles
        return body[1:], statistics
    for column, title in enumerate(titles):
        parts = re.fullmatch(r"(.{0,99}[^ _(.-])[ _(.-]{1,3}([a-zA-Z]+)\)?", title)
        if parts and words.is_statistic(parts[2]) and not words.is_summary(title):
            titles[column], statistics[column] = parts.groups()
    centred = {titles[c] for c, kind in statistics.items() if margins.key(kind) in words.CENTRES}
    if len(centred) < 2 or len(centred) == len(statistics):  # "DE best" may be just a name
        return body, {}
    grid.titles = titles
    return body, statistics


def _name_column(grid: TextGrid, body: Sequence[TextRow], used: Sequence[int]) -> int | None:
    named = [c for c in used if words.role(grid.titles[c]) in ("problem", "algorithm")]
    if named:
        return named[0]
    first = used[0]
    if len(used) > 2 and layout.is_index(grid, body, first):
        cells = [row.at(used[1]) for row in body if row.at(used[1])]
        if sum(map(is_prose, cells)) > len(cells) / 2:
            return used[1]
    numbers = [row.at(first) for row in body if is_number(row.at(first))]
    if grid.titles[first] and len(numbers) > len(body) / 2 and not all(map(str.isdigit, numbers)):
        return None
    return first


def _role(grid: TextGrid, body: Sequence[TextRow], column: int) -> str:
    cells = [row.at(column) for row in body if row.at(column)]
    if cells and sum(map(words.is_statistic, cells)) > len(cells) / 2:
        return "statistic"
    # "D" may be the fourth of the algorithms A, B, C and D.
    if grid.titles[column] in ("D", "d") and column <= 2 and all(map(str.isdigit, cells)):
        return "" if {"C", "c", "E", "e"} & set(grid.titles) else "dim"
    return words.role(grid.titles[column]) if cells else ""


def _result_columns(
    grid: TextGrid,
    rows: Sequence[TextRow],
    columns: Sequence[int],
    name: int | None,
    statistics: dict[int, str],
) -> list[int]:
    kept: list[int] = []
    left_out: dict[str, list[int]] = {}
    for column in columns:
        title, cells = grid.titles[column], [row.at(column) for row in rows if row.at(column)]
        if not cells:
            why = "empty"
        elif name is not None and column < name and layout.is_index(grid, rows, column):
            why = "row numbers"
        elif words.is_summary(title):
            why = "a summary, not a result"
        elif words.role(title) in ("remark", "problem") or all(map(is_prose, cells)):
            why = "a description, not a result"
        elif all(map(_SIGNS.fullmatch, cells)):
            why = "signs, not numbers"
        elif not title:
            layout.refuse_untitled(grid, rows, [column])
            why = "no header and no numbers"
        elif statistics and column not in statistics:
            why = "it names no statistic, as the others do"
        else:
            kept.append(column)
            continue
        left_out.setdefault(why, []).append(column)
    for why, some in left_out.items():
        grid.left_out_columns(some, why)
    if not kept:
        grid.stop_at_faults()
        raise NoTableError("Found no column of results with a name above it.")
    return kept


def _filled_down(rows: Sequence[TextRow], columns: Sequence[int]) -> list[TextRow]:
    """A name is often written once for its group of rows."""
    filled = [rows[0]]
    for row in rows[1:]:
        cells = [*row.cells, *[""] * (max(columns) + 1 - len(row.cells))]
        for column in columns:
            cells[column] = cells[column] or filled[-1].at(column)
        filled.append(TextRow(row.number, cells))
    return filled


def _statistic(grid: TextGrid, kinds: Sequence[str], options: layout.Options) -> str:
    grid.value_columns = tuple({margins.key(kind): kind for kind in kinds}.values())
    pick = words.chosen(grid.value_columns, options.value, words.CENTRES)
    rest = first_few(quoted(kind) for kind in grid.value_columns if kind != pick)
    grid.how.append(f"Compared {quoted(pick)}" + (f", and left out {rest}." if rest else "."))
    return margins.key(pick)


def _require_all(pick: str, named_kinds: Sequence[tuple[str, str]]) -> None:
    having = {name for name, kind in named_kinds if margins.key(kind) == pick}
    if lacking := dict.fromkeys(name for name, _ in named_kinds if name not in having):
        raise ValueError(f"There is no {quoted(pick)} for {first_few(map(quoted, lacking))}.")


def _refuse_repeats(
    grid: TextGrid,
    labelled: Sequence[tuple[TextRow, str]],
    columns: Sequence[int],
    name: int | None,
    run: int | None,
) -> None:
    first_column: dict[str, int] = {}
    for column in columns:
        if (earlier := first_column.setdefault(grid.titles[column], column)) != column:
            raise ValueError(
                f"The header has the same name in {grid.column(earlier)} and "
                f"{grid.column(column)}. Rename one."
            )
    first_row: dict[tuple[str, str], int] = {}
    for row, label in labelled:
        earlier = first_row.setdefault((label, "" if run is None else row.at(run)), row.number)
        if label and earlier != row.number:
            fix = "rename one, or number the runs in a column 'run'" if run is None else "same run"
            grid.fault(row, name or 0, f"{quoted(label)} is also in row {earlier} ({fix})")


def _rows_are_algorithms(
    grid: TextGrid, name: int | None, labels: Sequence[str], titles: Sequence[str]
) -> bool:
    corner = "" if name is None else words.role(grid.titles[name])
    if name is None or corner == "problem" or any(map(words.is_problem_name, labels)):
        return False
    return corner == "algorithm" or all(map(words.is_problem_name, titles))
