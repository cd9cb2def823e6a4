"""`lionviz stats`: rank the algorithms in the user's own table of results."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from lionviz.cli import output
from lionviz.core import checks

_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


def stats(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="CSV, TSV or xlsx; - for standard input.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print the analysis as JSON.")] = False,
    higher_is_better: Annotated[
        bool, typer.Option("--higher-is-better", help="For scores such as accuracy.")
    ] = False,
    control: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Test the others against it; by default the best."),
    ] = None,
    correction: Annotated[
        str, typer.Option(metavar="NAME", help="For multiple tests; by default holm.")
    ] = "holm",
    decimal: Annotated[
        str | None, typer.Option(metavar="point|comma", help="The decimal mark, if in doubt.")
    ] = None,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The workbook's sheet to read.")
    ] = None,
    value: Annotated[
        str | None, typer.Option(metavar="NAME", help="The column or statistic to compare.")
    ] = None,
    transpose: Annotated[
        bool, typer.Option("--transpose", help="Each row is an algorithm, not a problem.")
    ] = False,
) -> None:
    """Rank and test the algorithms in a table of your own results."""
    from lionviz.cli.report import print_analysis
    from lionviz.studies.reading import MAX_BYTES, read_results
    from lionviz.studies.statistics import analyse

    if decimal is not None:
        decimal = _DECIMAL_MARKS[checks.known_name(decimal, _DECIMAL_MARKS, "decimal mark")]
    reading = read_results(
        _head(file, MAX_BYTES + 1),
        lower_is_better=not higher_is_better,
        decimal=decimal,
        sheet=sheet,
        value=value,
        transpose=transpose,
    )
    analysis = analyse(reading.results, control=control, correction=correction)
    if as_json:
        typer.echo("\n".join(reading.how), err=True)
        output.print_json(analysis.to_dict())
    else:
        print_analysis(analysis, reading.how)


def _head(file: str, size: int) -> bytes:
    """No more than `size` bytes, so that an endless stream is refused too."""
    try:
        if file.strip() == "-":  # `dispatch` puts a space before a leading minus sign
            return sys.stdin.buffer.read(size)
        with Path(file).open("rb") as stream:
            return stream.read(size)
    except OSError as error:
        raise ValueError(f"Cannot read {checks.quoted(file)}: {error.strerror}.") from None
