"""Which row is the header, and which rows below it hold results."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lionviz.core.checks import quoted
from lionviz.core.words import counted, first_few
from lionviz.studies.reading import words
from lionviz.studies.results import Results
from lionviz.tables import margins
from lionviz.tables.grid import NoTableError, TextGrid, TextRow, Uncomputed
from lionviz.tables.numbers import is_number, is_prose

MAX_NAME = 1_000
# Every two algorithms are tested on every problem.
MAX_ALGORITHMS, MAX_PROBLEMS, MAX_PAIRS = 100, 2_000, 20_000
MAX_LONE_WORK = 4_000_000  # on a lone problem, every two algorithms' runs are ranked together
_LOOKED_AT = 200


@dataclass(frozen=True)
class Options:
    lower_is_better: bool
    decimal: str | None
    value: str | None
    transpose: bool


def rows_below_header(grid: TextGrid) -> list[TextRow]:
    """Find the header, and set `grid.titles` from it."""
    top = grid.rows[:_LOOKED_AT]
    numeric = [row for row in top if any(map(_is_result, row.filled[1:]))]
    if not numeric:
        raise NoTableError(
            "Found no table of numbers. It needs a header, then a row for each problem or run."
        )
    widths = Counter(len(row.filled) for row in numeric)
    width = max(widths, key=lambda count: (widths[count], count))
    length = Counter(len(row.cells) for row in numeric).most_common(1)[0][0]
    index = _header_index(top, width, length)
    header, body = top[index], grid.rows[index + 1 :]
    if not body:
        raise NoTableError(f"Found no results below the header in row {header.number}.")
    titles = list(header.cells)
    if grid.separator and len(titles) == length - 1 and not _names_columns(header):
        titles.insert(0, "")  # R, and aligned text, give the column of names no title
    elif _lacks_names(header):
        raise NoTableError(
            f"Row {header.number} holds numbers where the header should be. Add a header that "
            "names the algorithms; if these are their names, call the first column 'problem'."
        )
    grid.titles = titles + [""] * (max(len(row.cells) for row in body) - len(titles))
    grid.left_out_rows(top[:index], "above the header")
    grid.how.append(f"Row {header.number} is the header.")
    folded = [cell.casefold() for cell in header.filled]
    again = {r.number for r in body if [cell.casefold() for cell in r.filled] == folded}
    grid.left_out_rows([row for row in body if row.number in again], "the header again")
    return [row for row in body if row.number not in again]


def _is_result(cell: str) -> bool:
    return isinstance(cell, Uncomputed) or is_number(cell)


def _names_columns(row: TextRow) -> bool:
    return any(words.role(cell) in ("algorithm", "problem") for cell in row.cells)


def _is_all_prose(row: TextRow) -> bool:
    return all(map(is_prose, row.filled[1:]))


def _header_index(rows: Sequence[TextRow], width: int, length: int) -> int:
    """The first row that says "problem" or "algorithm"; else the last of words before the data."""
    found = None
    for index, row in enumerate(rows):
        count = len(row.filled)
        if count < max(width // 2, 1 + bool(row.cells[0])):
            continue
        if _names_columns(row) and abs(len(row.cells) - length) <= 1:
            below = rows[min(index + 1, len(rows) - 1)]
            if not (_names_columns(below) and len(below.filled) > count):
                return index
        elif margins.is_note(row.filled[0]):
            continue
        elif _is_all_prose(row):
            if found is None or not all(map(words.is_statistic, row.filled[1:])):
                found = index
        elif count >= width or not row.cells[0]:
            return index if found is None else found
    return found or 0


def _lacks_names(header: TextRow) -> bool:
    if _names_columns(header) or not header.cells[0]:
        return False
    return sum(map(is_number, header.filled[1:])) > len(header.filled[1:]) / 2


def result_rows(
    grid: TextGrid,
    body: Sequence[TextRow],
    names: Sequence[int],
    values: Sequence[int],
    statistic: int | None = None,
) -> list[TextRow]:
    """Leave out summaries and remarks, and say so. A row that might be a result stays."""
    last = next((r.number for r in reversed(body) if any(is_number(r.at(c)) for c in values)), 0)
    summaries, remarks, kept = [], [], []
    for row in body:
        label = next(filter(None, map(row.at, names)), "")
        if not label and (statistic is None or not row.at(statistic)):
            label = row.filled[0]
        if label and words.is_summary(label):
            summaries.append(row)
        elif _is_remark(row, names, values, row.number > last):
            remarks.append(row)
        else:
            kept.append(row)
    grid.left_out_rows(summaries, "a summary, not a result")
    grid.left_out_rows(remarks, "text with no results")
    if not kept:
        raise NoTableError("Found no results below the header.")
    return kept


def _is_remark(row: TextRow, names: Sequence[int], values: Sequence[int], at_end: bool) -> bool:
    first, *others = row.filled
    if not others:
        return is_prose(first) and not words.is_problem_name(first)
    if margins.is_note(first):
        return not all(is_number(row.at(column)) for column in values)
    if words.is_problem_name(first) or not at_end or not all(map(is_prose, others)):
        return False
    return len(names) == 1 and len(row.filled) != 1 + len(values)


def is_index(grid: TextGrid, rows: Sequence[TextRow], column: int) -> bool:
    """Row numbers, as pandas or a typist adds them."""
    if margins.key(grid.titles[column]) not in ("", "unnamed0", "index", "no", "id", "nr"):
        return False
    return all(row.at(column).isdigit() for row in rows if len(row.filled) > 2)


def name_at(grid: TextGrid, row: TextRow, column: int) -> str:
    name = row.at(column)
    if not name or isinstance(name, Uncomputed):
        grid.fault(row, column, "the name is missing")
    elif len(name) > MAX_NAME:
        grid.fault(row, column, f"the name is longer than {MAX_NAME:,} characters")
    return str(name)


def refuse_untitled(grid: TextGrid, rows: Sequence[TextRow], columns: Sequence[int]) -> None:
    """A number under no title often means that a row's cells have slipped."""
    for column in columns:
        if row := next((row for row in rows if is_number(row.at(column))), None):
            hint = "; if commas are decimal, separate cells by semicolons" * (grid.separator == ",")
            grid.fault(row, column, f"{quoted(row.at(column))} has no header above it{hint}")


def with_dims(problems: Sequence[str], dims: Sequence[str]) -> list[str]:
    """A problem that comes in several dimensions is several problems."""
    dims = [dim.rstrip("-Dd").removesuffix(".0") for dim in dims]
    sizes = Counter(problem for problem, dim in set(zip(problems, dims, strict=True)) if dim)
    return [
        f"{problem} ({dim}-D)" if sizes[problem] > 1 and dim else problem
        for problem, dim in zip(problems, dims, strict=True)
    ]


def require_comparable(algorithms: int, problems: int, advice: str = "") -> None:
    for count, most, what in (
        (algorithms, MAX_ALGORITHMS, "algorithms"),
        (problems, MAX_PROBLEMS, "problems"),
        (algorithms * problems, MAX_PAIRS, "algorithms × problems"),
    ):
        if count > most:
            raise ValueError(f"The table has {count:,} {what}, and the limit is {most:,}.{advice}")


def gathered(
    grid: TextGrid, cells: Sequence[tuple[str, str]], values: Sequence[float], options: Options
) -> Results:
    """Results from each value's (algorithm, problem), provided that no pair is absent."""
    samples: dict[tuple[str, str], list[float]] = {}
    for cell, value in zip(cells, values, strict=True):
        samples.setdefault(cell, []).append(value)
    algorithms = tuple(dict.fromkeys(algorithm for algorithm, _ in samples))
    problems = tuple(dict.fromkeys(problem for _, problem in samples))
    if absent := len(algorithms) * len(problems) - len(samples):
        gaps = ((a, p) for a in algorithms for p in problems if (a, p) not in samples)
        shown = [f"{quoted(a)} on {quoted(p)}" for _, (a, p) in zip(range(5), gaps, strict=False)]
        more = f" and {absent - len(shown):,} more" if absent > len(shown) else ""
        raise ValueError(
            f"There is no row for {first_few(shown)}{more}. "
            "Every algorithm needs a result on every problem."
        )
    if len(problems) == 1 and (work := len(algorithms) * len(values)) > MAX_LONE_WORK:
        raise ValueError(
            f"On a lone problem, algorithms × values must be at most {MAX_LONE_WORK:,}, "
            f"not {work:,}."
        )
    fewest, most = (pick(map(len, samples.values())) for pick in (min, max))
    runs = counted(most, "value") if fewest == most else f"{fewest:,} to {most:,} values"
    grid.how.append(
        f"Found {counted(len(algorithms), 'algorithm')} and {counted(len(problems), 'problem')}, "
        f"with {runs} for each pair. {'Lower' if options.lower_is_better else 'Higher'} is better."
    )
    arrays = {cell: np.array(sample) for cell, sample in samples.items()}
    return Results(algorithms, problems, arrays, options.lower_is_better)
