"""Every point that a run evaluated. A recording keeps only some, so the run is made again."""

import csv
import io
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lionviz.core import Array, Assessment, Search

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
    for search in searches:
        writer.writerows(_Logged(search, min(search.nfev, rows_each(searches))).rows())
    return file.getvalue().encode()


class _Logged(Search):
    """The same run, as far as `calls`, with an objective that notes what it is asked."""

    def __init__(self, search: Search, calls: int) -> None:
        problem = search.problem
        objectives = {name: getattr(problem, name) for name in ("function", "noisy", "assess")}
        noting: dict[str, Any] = {name: self._noting(f) for name, f in objectives.items() if f}
        self._wanted, self._phase = calls, ""
        self._rows: list[list[Any]] = []
        super().__init__(
            replace(problem, **noting),
            search.algorithm,
            search.settings,
            budget=search.budget,  # a smaller one would change schedules that depend on it
            seed=search.seed,
        )

    def rows(self) -> list[list[Any]]:
        self.run()
        return self._rows[: self._wanted]

    def evaluate(self, points: Array, phase: str) -> Array:
        self._phase = phase
        return super().evaluate(points, phase)

    def _noting(self, objective: Callable[..., Any]) -> Callable[..., Any]:
        def noted(points: Array, *rest: Any) -> Any:
            asked = points.copy()
            found = objective(points, *rest)
            results = found[:2] if isinstance(found, Assessment) else (found,)
            for call, row in enumerate(np.column_stack((asked, *results)).tolist(), self.nfev + 1):
                self._rows.append([self.algorithm.name, call, self.iteration, self._phase, *row])
            if len(self._rows) >= self._wanted:
                self.cancel()
            return found

        return noted
