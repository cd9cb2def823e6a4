"""The user's own results, from a file or a paste, with an account of how they were read."""

from collections.abc import Iterable
from dataclasses import dataclass

from lionviz.core.checks import quoted
from lionviz.studies.reading import layout, long, text, wide, workbook
from lionviz.studies.reading.grid import MAX_BYTES, NoTableError, ReadingError, TextGrid
from lionviz.studies.results import Results

__all__ = ["MAX_BYTES", "Reading", "ReadingError", "read_results"]
Grid = TextGrid  # its name in version 0.1.0


@dataclass(frozen=True, eq=False)
class Reading:
    results: Results
    how: list[str]  # plain sentences, which quote the user's text: never show them as markup
    sheets: tuple[str, ...]  # what `sheet` may be; empty unless this is a workbook
    value_columns: tuple[str, ...]  # what `value` may be; empty if there is nothing to choose


def read_results(
    data: bytes | str,
    name: str = "",
    *,
    lower_is_better: bool = True,
    decimal: str | None = None,
    sheet: str | None = None,
    value: str | None = None,
    transpose: bool = False,
) -> Reading:
    """Read a wide or long table. The content decides the format; `name` only labels a refusal.

    `transpose` says that each row of a wide table is an algorithm. Whatever cannot be read raises
    ReadingError, a ValueError that also carries `sheets` and `value_columns`.
    """
    options = layout.Options(lower_is_better, decimal, value, transpose)
    grid, passed = TextGrid(), []
    try:
        if decimal not in (None, ".", ","):
            raise ValueError(f"The decimal mark must be '.' or ',', not {quoted(decimal)}.")
        for grid in _grids(data, sheet):
            try:
                results = _results(grid, options)
            except NoTableError as error:
                passed.append((grid, error))
                continue
            if passed:
                grid.how.insert(1, "The sheets before it hold no table of results.")
            return Reading(results, grid.how, grid.sheets, grid.value_columns)
        if not passed:
            raise ValueError("The workbook has no visible sheet. Name one (--sheet).")
        grid, reason = max(passed, key=lambda pair: len(pair[0].rows))
        raise reason
    except ValueError as error:
        context = [f"Cannot read {quoted(name)}."] if name else []
        context += grid.how[:1] if len(grid.sheets) > 1 else []
        refusal = ReadingError(" ".join([*context, str(error)]))
        refusal.sheets = grid.sheets or getattr(error, "sheets", ())
        refusal.value_columns = grid.value_columns
        raise refusal from None


def _grids(data: bytes | str, sheet: str | None) -> Iterable[TextGrid]:
    if len(data) > MAX_BYTES:
        raise ValueError(f"The file is larger than the limit of {MAX_BYTES // 10**6} MB.")
    if not data.strip():
        raise ValueError("The file is empty.")
    if isinstance(data, bytes) and data.startswith(workbook.OLD_EXCEL_MAGIC):
        raise ValueError(
            "This is an old .xls workbook, or one locked by a password. Save it as xlsx or CSV."
        )
    if isinstance(data, bytes) and data.startswith(workbook.ZIP_MAGIC):
        return workbook.sheet_grids(data, sheet)
    grid = text.text_grid(data)
    if sheet is not None:
        grid.how.append(f"Ignored the sheet {quoted(sheet)}: this is not a workbook.")
    return [grid]


def _results(grid: TextGrid, options: layout.Options) -> Results:
    body = layout.rows_below_header(grid)
    return (long.read_long if long.is_long(grid) else wide.read_wide)(grid, body, options)
