"""Rerunning a figure's experiments on more seeds, and judging it again by the same rule."""

from dataclasses import replace
from html import escape

import streamlit as st

from lionviz.core import Scenario
from lionviz.core.words import counted, duration
from lionviz.studies import reproduction
from lionviz.studies.reproduction import Row, cost, rule, samples
from lionviz.ui.compute.study_pool import Job
from lionviz.ui.markdown import plain
from lionviz.ui.server import limits
from lionviz.ui.state.papers import PapersState, shipped, words
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets import study_progress

_ASKED = "papers.asked"


def show(state: Linked[PapersState], row: Row) -> None:
    page = state.value
    if not all(experiment.scenarios(1) for experiment in row.experiments):
        return
    line = st.container(horizontal=True, vertical_alignment="center", key="papers-rerun")
    with line:
        put(
            st.number_input,
            "Runs",
            rule.LEAST_RUNS,
            step=5,
            width=130,
            help="How many seeds to rerun it on.",
            label_visibility="collapsed",
            **state.widget(
                "runs", page.shown_runs, lambda old, runs: replace(old, runs=runs, rerun=False)
            ),
        )
    try:
        limits.require("runs", page.shown_runs)
        study_progress.require_size(len(row.experiments) * page.shown_runs)
        scenarios = [run for each in row.experiments for run in each.scenarios(page.shown_runs)]
        limits.require_runs(scenarios)
    except ValueError as reason:
        st.error(plain(str(reason)))
        return
    if page.rerun:
        asked = st.session_state.pop(_ASKED, False)
        _follow(state, row, study_progress.job_for("papers", scenarios, asked=asked))
    else:
        with line:
            _offer(state, row, scenarios)


def band(row: Row) -> str:
    if row.low is None or row.high is None:
        return ""
    if row.optimum is not None and row.high - row.optimum <= rule.floor(row.optimum):
        return ""  # the row's reason says that our error is zero
    low, high = words.measured(row, row.low), words.measured(row, row.high)
    return f"Our band is {low if low == high else f'{low} to {high}'}."


def judged_again(row: Row, job: Job) -> Row:
    again = reproduction.rows(row.paper, job.outcomes(), **row.filters)
    wanted = shipped.name_of(row), row.variant
    return next(each for each in again if (shipped.name_of(each), each.variant) == wanted)


def _offer(state: Linked[PapersState], row: Row, scenarios: list[Scenario]) -> None:
    def start(old: PapersState) -> PapersState:
        st.session_state[_ASKED] = True
        return replace(old, rerun=True)

    seconds = cost.cpu_seconds(scenarios, samples.shipped(row.paper))
    wait = duration(seconds / study_progress.pool().workers)
    st.markdown(f"{counted(len(scenarios), 'run')}: {wait}", width="stretch")
    words = "Run it on this server, and judge it again by the same rule."
    state.button("Rerun", start, type="primary", help=words)


def _follow(state: Linked[PapersState], row: Row, job: Job) -> None:
    running, outcomes = job.running, job.outcomes()
    study_progress.failures(job)
    missing = [each for each, outcome in zip(job.scenarios, outcomes, strict=True) if not outcome]
    if missing:
        with st.container(horizontal=True, vertical_alignment="center"):
            if running:
                study_progress.status(job)
            else:
                _offer(state, row, missing)
    else:
        again = judged_again(row, job)
        ours = words.measured(again, again.measured) or "none"
        remarks = f"Ours is now {ours}. {band(again)} {again.reason}"
        verdict = f"{again.verdict.capitalize()} on {counted(again.runs, 'run')}"
        st.html(
            f'<div class="lv-figure lv-again" role="status">{words.badge(again.verdict, verdict)}'
            f"<p>{escape(remarks)}</p></div>"
        )
