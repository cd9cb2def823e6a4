"""The papers' tables as a model transcribed them: one printed figure to a line."""

import csv
from collections import defaultdict
from functools import cache
from importlib import resources
from typing import NamedTuple

from lionviz.studies.reproduction.rule import Printed

FOLDER = resources.files("lionviz.content") / "published"


class PublishedFigure(NamedTuple):
    """A line of a paper's CSV file. Every field is text, as printed, and may be empty."""

    table: str
    problem: str
    dim: str
    algorithm: str
    setting: str
    budget: str
    runs: str
    statistic: str
    value: str
    note: str

    @property
    def printed(self) -> Printed:
        return Printed.parse(self.value)

    @property
    def settings(self) -> dict[str, str]:
        """The name=value parts of `setting`."""
        return dict(part.split("=") for part in self.setting.split(";") if "=" in part)


class Sheet:
    """All of one paper's figures, and ways from one figure to those that belong with it."""

    def __init__(self, figures: list[PublishedFigure]) -> None:
        self.figures = figures
        self._columns: dict[tuple[str, ...], list[PublishedFigure]] = defaultdict(list)
        self._lines: dict[tuple[str, ...], list[PublishedFigure]] = defaultdict(list)
        for each in figures:
            self._columns[each.table, each.problem, each.dim, each.statistic].append(each)
            self._lines[each.table, each.algorithm, each.statistic].append(each)

    def beside(self, figure: PublishedFigure, statistic: str, *tables: str) -> PublishedFigure:
        """Another statistic of the same runs, from its own table or from one of `tables`."""
        for table in tables or [figure.table]:
            for other in self._columns[table, figure.problem, figure.dim, statistic]:
                if _contestant(other) == _contestant(figure):
                    return other
        raise LookupError(f"The paper prints no {statistic} beside {figure}.")

    def number(self, figure: PublishedFigure, statistic: str, *tables: str) -> float | None:
        """The value of `beside`, for a statistic that the paper may not print."""
        try:
            return float(self.beside(figure, statistic, *tables).value)
        except LookupError:
            return None

    def rivals(self, figure: PublishedFigure, statistic: str) -> list[Printed]:
        """A statistic of every other algorithm or setting on the same problem."""
        column = self._columns[figure.table, figure.problem, figure.dim, statistic]
        return [other.printed for other in column if _contestant(other) != _contestant(figure)]

    def line(self, of: PublishedFigure, statistic: str, table: str = "") -> list[PublishedFigure]:
        """A statistic of the same algorithm on every problem, in any setting."""
        return self._lines[table or of.table, of.algorithm, statistic]


@cache
def sheet(paper: str) -> Sheet:
    _, *lines = csv.reader((FOLDER / f"{paper}.csv").read_text("utf-8").splitlines())
    return Sheet([PublishedFigure(*line) for line in lines])


def _contestant(figure: PublishedFigure) -> tuple[str, str]:
    return figure.algorithm, figure.setting
