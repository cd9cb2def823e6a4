"""The views of our own runs: curves, targets and the two bias checks."""

from collections.abc import Mapping

import numpy as np
import streamlit as st

from lionviz.figures import comparison, runs
from lionviz.studies import bias, measures
from lionviz.studies import targets as reached
from lionviz.studies.comparison import Plan
from lionviz.studies.outcome import Outcomes
from lionviz.ui.compare.controls import pick_shown
from lionviz.ui.state.compare import CompareState
from lionviz.ui.state.url_sync import Linked
from lionviz.ui.widgets import charts, study_controls, tables

Colours = Mapping[str, str]
_HEIGHT = 410


def convergence(
    state: Linked[CompareState], plan: Plan, outcomes: Outcomes, colours: Colours
) -> None:
    number = pick_shown(state, plan.labels)
    problem, numbers = plan.problems[number - 1], plan.numbers[number - 1]
    quantity, calls = charts.final_quantity(problem), charts.call_counts(plan.budget)
    curves, groups = [], []
    for column, ((name, colour), row) in enumerate(zip(colours.items(), numbers, strict=True)):
        own = [outcomes[run] for run in row]
        curves.append(runs.MedianCurve(name, colour, *measures.bands(own, problem, calls)))
        scores = np.array([measures.score(outcome, problem) for outcome in own])
        groups.append(runs.Group(column, scores, row, colour))
    left, right = st.columns(2, gap="medium")
    with left:
        chart = runs.convergence(f"Median {quantity.label} so far", calls, curves, quantity)
        charts.show(chart, "curves", caveat=problem.caveat, height=_HEIGHT)
    with right:
        title = f"Final {quantity.label}. Click a run to watch it"
        chart = runs.distributions(
            title, "", list(map(comparison.label, colours)), groups, quantity
        )
        charts.show(chart, "finals", plan.scenarios, caveat=problem.caveat, height=_HEIGHT)


def targets(state: Linked[CompareState], plan: Plan, outcomes: Outcomes, colours: Colours) -> None:
    if all(problem.f_opt is None for problem in plan.problems):
        st.info("A target is an error, and none of these problems has a known optimum.")
        return
    calls = np.unique(np.geomspace(1, plan.budget, 150).round())
    shares = {
        name: reached.ecdf(
            [[outcomes[run] for run in row] for row in plan.numbers[:, column]],
            plan.problems,
            calls,
        )
        for column, name in enumerate(colours)
    }
    left, right = st.columns([2, 3], gap="medium")
    with left:
        charts.show(comparison.ecdf(calls, shares, colours), "ecdf", height=_HEIGHT + 45)
    with right:
        frame = reached.performance_table(plan, outcomes, state.value.target)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            with st.container(width=90):
                study_controls.target(state)
            tables.downloads(frame, "targets")
        tables.show(frame.drop(columns="Reached"), 300, grouped=True, narrow=True)
        charts.notes(
            "Expected running time is all calls spent, per success. Success performance is the "
            "successful runs' mean calls ÷ the success rate."
        )


def centre(check: bias.CentreBias, outcomes: Outcomes, colours: Colours) -> list[str]:
    """Draws what there is, and returns the verdict."""
    report = check.report(outcomes)
    if report and report.rows:
        ratios = {row.label: row.ratio for row in report.rows}
        ranks = {row.label: (row.rank_centred, row.rank_moved) for row in report.rows}
        left, right = st.columns(2, gap="medium")
        with left:
            flagged = [row.label for row in report.rows if row.flagged]
            chart = comparison.bias_ratios(ratios, flagged, bias.FLAG_RATIO, colours)
            charts.show(chart, "ratios", height=_HEIGHT)
        with right:
            charts.show(comparison.rank_changes(ranks, colours), "ranks", height=_HEIGHT)
    return report.verdict if report else []


def structural(check: bias.StructuralBias, outcomes: Outcomes, colours: Colours) -> list[str]:
    """Draws what there is, and returns the verdict."""
    report = check.report(outcomes)
    if report and report.rows:
        finished = {
            name: np.array([run for run in row if outcomes[run]])
            for name, row in zip(colours, check.numbers[0], strict=True)
        }
        points = {row.label: row.points for row in report.rows}
        biased = {row.label: row.biased for row in report.rows}
        chart = comparison.final_points(points, finished, biased, colours)
        charts.show(chart, "points", check.scenarios, height=_HEIGHT + 30)
    return report.verdict if report else []
