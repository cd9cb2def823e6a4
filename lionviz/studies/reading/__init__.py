"""The user's own results, from a file or a paste, with an account of how they were read."""

from dataclasses import dataclass

from lionviz.core.checks import quoted
from lionviz.studies.reading import layout, long, wide
from lionviz.studies.results import Results
from lionviz.tables import grids
from lionviz.tables.grid import MAX_BYTES, NoTableError, ReadingError, TextGrid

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
        for grid in grids(data, sheet):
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


def _results(grid: TextGrid, options: layout.Options) -> Results:
    body = layout.rows_below_header(grid)
    return (long.read_long if long.is_long(grid) else wide.read_wide)(grid, body, options)
