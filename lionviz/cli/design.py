"""The result of `lionviz run` on a problem with labelled variables or named constraints."""

from typing import Any

import numpy as np
import typer

from lionviz.cli import output
from lionviz.core import Array, Problem
from lionviz.core.words import variable_name


def is_named(problem: Problem) -> bool:
    return bool(problem.variable_labels or problem.constraints)


def as_data(problem: Problem, x: Array) -> dict[str, Any]:
    """What --json adds for such a problem."""
    if not is_named(problem):
        return {}
    return {
        "unit": problem.unit,
        "variables": dict(zip(_names(problem), x, strict=True)),
        "slack": dict(_slacks(problem, x)),
        "today": None if problem.today is None else problem(problem.today),
    }


def benchmarks(problem: Problem) -> list[tuple[str, str]]:
    """Rows for the values that the result can be measured against."""
    rows = []
    if problem.today is not None:
        works = all(slack >= 0 for _, slack in _slacks(problem, problem.today))
        rows.append(("today" if works else "today (not feasible)", problem(problem.today)))
    known = {"best known": problem.best_known, "optimum": problem.f_opt}
    rows += [(name, value) for name, value in known.items() if value is not None]
    return [(name, f"{value:.10g} {problem.unit}".strip()) for name, value in rows]


def print_tables(problem: Problem, x: Array) -> None:
    columns = {
        "variable": _names(problem),
        "value": [f"{value:.8g}" for value in x],
        "today": [] if problem.today is None else [f"{value:.8g}" for value in problem.today],
        "unit": problem.variable_units,
        "label": problem.variable_labels if problem.variable_labels != problem.variables else (),
    }
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    typer.echo()
    output.table(zip(*columns.values(), strict=True), list(columns))
    if problem.constraints:
        rows = [
            (name, f"{slack:.4g}", "met" if slack >= 0 else "broken")
            for name, slack in _slacks(problem, x)
        ]
        typer.echo()
        output.table(rows, ("constraint", "slack", "verdict"))


def _names(problem: Problem) -> list[str]:
    return list(problem.variables) or [variable_name(problem, n) for n in range(problem.dim)]


def _slacks(problem: Problem, x: Array) -> list[tuple[str, float]]:
    with np.errstate(all="ignore"):
        return [(each.name, float(each.slack(x[None])[0])) for each in problem.constraints]
