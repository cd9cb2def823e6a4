"""How often and how soon runs reach a target error. Unfinished runs (None) are left out."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from lionviz.core import Array, Problem, checks
from lionviz.studies.comparison import Plan
from lionviz.studies.measures import ERROR_FLOOR, best_at, calls_to_target, expected_running_time
from lionviz.studies.outcome import Outcome
from lionviz.studies.statistics.tables import text_frame

if TYPE_CHECKING:
    from pandas import DataFrame

TARGETS = np.geomspace(1e2, ERROR_FLOOR, 51)  # COCO's

Runs = Iterable[Outcome | None]


def ecdf(
    outcomes_by_problem: Iterable[Runs], problems: Sequence[Problem], calls: ArrayLike
) -> Array:
    """The share of (run, target) pairs solved after each number of calls, with no restarts.

    Problems weigh equally. One with no known optimum has no targets, and is left out.
    """
    shares = []
    for outcomes, problem in zip(outcomes_by_problem, problems, strict=True):
        errors = [best_at(outcome, problem, calls) for outcome in outcomes if outcome]
        if errors and problem.f_opt is not None:
            missed = np.searchsorted(TARGETS[::-1], errors)
            shares.append(1 - missed.mean(axis=0) / len(TARGETS))
    return np.mean(shares, axis=0) if shares else np.zeros(np.shape(calls))


def success_rate(outcomes: Runs, problem: Problem, target: float) -> float:
    hits, runs = _hits(outcomes, problem, target)
    return len(hits) / runs if runs else 0.0


def success_performance(outcomes: Runs, problem: Problem, target: float) -> float:
    """The successful runs' mean calls, divided by the success rate; inf with no success."""
    hits, runs = _hits(outcomes, problem, target)
    return sum(hits) * runs / len(hits) ** 2 if hits else math.inf


def performance_table(plan: Plan, outcomes: Sequence[Outcome | None], target: float) -> "DataFrame":
    """A row for each entrant with a finished run, on each problem with a known optimum."""
    target = checks.number(target, "target")
    rows = []
    for label, problem, numbers in zip(plan.labels, plan.problems, plan.numbers, strict=True):
        for entrant, row in zip(plan.entrants, numbers, strict=True):
            runs = [outcomes[number] for number in row]
            hits, count = _hits(runs, problem, target)
            if count and problem.f_opt is not None:
                costs = (
                    f"{cost(runs, problem, target):,.0f}" if hits else "not reached"
                    for cost in (expected_running_time, success_performance)
                )
                rate = f"{success_rate(runs, problem, target):.0%}"
                rows.append((label, entrant.label, f"{len(hits)} of {count}", rate, *costs))
    costs_header = "Expected running time", "Success performance"
    return text_frame(rows, ("Problem", "Algorithm", "Reached", "Success rate", *costs_header))


def _hits(outcomes: Runs, problem: Problem, target: float) -> tuple[list[float], int]:
    """The calls that each successful run took, and the number of finished runs."""
    calls = [calls_to_target(outcome, problem, target) for outcome in outcomes if outcome]
    return [each for each in calls if math.isfinite(each)], len(calls)
