"""Every point that a run evaluated. A recording keeps only some, so the run is made again."""

import csv
import io
from collections.abc import Sequence
from typing import Any

import numpy as np

from lionviz.core import Search
from lionviz.core.racers import racers
from lionviz.core.search import Batch

MAX_ROWS = 200_000
MAX_NUMBERS = 2_000_000


def rows_each(searches: Sequence[Search]) -> int:
    """How many of each run's first calls fit in the file."""
    return min(MAX_ROWS, MAX_NUMBERS // searches[0].dim) // len(searches)


def points_csv(searches: Sequence[Search]) -> bytes:
    """A row for each call, in the problem's own units and sign, and with no penalty."""
    problem, file = searches[0].problem, io.StringIO()
    names = problem.variables or [f"x{axis + 1}" for axis in range(problem.dim)]
    results = ["value", *["violation"] * bool(problem.assess)]
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(["algorithm", "call", "iteration", "phase", *names, *results])
    for search, racer in zip(searches, racers(searches), strict=True):
        writer.writerows(_rows(search, racer.name, min(search.nfev, rows_each(searches))))
    return file.getvalue().encode()


def _rows(search: Search, name: str, calls: int) -> list[list[Any]]:
    problem, algorithm = search.problem, search.algorithm
    # The whole budget, because a smaller one would change the schedules that depend on it.
    again = Search(problem, algorithm, search.settings, budget=search.budget, seed=search.seed)
    rows: list[list[Any]] = []

    def note(batch: Batch) -> None:
        results = problem.assess(batch.x.copy())[:2] if problem.assess else (batch.values,)
        for row in np.column_stack((batch.x, *results)).tolist():
            rows.append([name, len(rows) + 1, again.iteration, batch.phase, *row])
        if len(rows) >= calls:
            again.cancel()

    again.on_batch = note
    again.run()
    return rows[:calls]
