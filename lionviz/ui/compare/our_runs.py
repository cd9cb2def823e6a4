"""The Compare page's main area for runs made here."""

from functools import partial

import streamlit as st

from lionviz.studies import bias
from lionviz.studies.comparison import Grid, Plan, expand
from lionviz.studies.outcome import Outcomes
from lionviz.studies.pool import Job
from lionviz.studies.statistics import Analysis
from lionviz.studies.statistics.words import listed
from lionviz.ui import charts, jobs, run_picker
from lionviz.ui.compare import analysis_views, run_views
from lionviz.ui.compare.contest import Contest
from lionviz.ui.compare.controls import pick_view
from lionviz.ui.linked import Linked, put
from lionviz.ui.sharing import shared
from lionviz.ui.takeaway import recipes, widgets
from lionviz.ui.text import plain


def show(state: Linked[Contest]) -> None:
    contest = state.value
    jobs.pool()  # its workers start while the rest is being prepared
    view = pick_view(state)
    try:
        plan = shared(f"plan {view}", contest, partial(_plan, contest, view), runs=_size(contest))
    except ValueError as reason:
        st.error(plain(str(reason)))
        return
    # Opening a bias check is asking for it.
    is_check = not isinstance(plan, Plan)
    unasked = is_check and not (view == "centre" and contest.thorough)
    job = jobs.job_for("bias" if is_check else "compare", plan.scenarios, unasked=unasked)
    labels = [entrant.label for entrant in plan.entrants]
    colours = dict(zip(labels, contest.colours, strict=True))

    running, outcomes = job.running, job.outcomes()
    headline = st.container()
    with st.container():
        jobs.failures(job)
    verdict: list[str] = []
    with st.container():
        if isinstance(plan, bias.CentreBias):
            verdict = run_views.centre(plan, outcomes, colours)
        elif isinstance(plan, bias.StructuralBias):
            verdict = run_views.structural(plan, outcomes, colours)
        elif analysis := shared(
            "analysis", contest, partial(_analyse, contest, plan, outcomes), outcomes
        ):
            if view in analysis_views.VIEWS:
                analysis_views.show(state, view, analysis, colours)
            else:
                drawn = run_views.convergence if view == "convergence" else run_views.targets
                drawn(state, plan, outcomes, colours)
            verdict = analysis.verdict
    with headline:
        charts.conclusion([charts.unfinished(running) if None in outcomes else " ".join(verdict)])
    charts.notes(plan.notes + _caveats(plan))
    _status(state, job, plan, view)


def _size(contest: Contest) -> int:
    return len(contest.algorithms) * len(expand(contest.problems)) * contest.runs


def _plan(contest: Contest, view: str) -> Plan | bias.CentreBias | bias.StructuralBias:
    entrants = contest.entrants()
    if view == "centre":
        return bias.CentreBias(entrants, quick=not contest.thorough)
    if view == "structural":
        return bias.StructuralBias(entrants)
    jobs.require_size(_size(contest))
    return Plan(
        entrants, contest.problems, contest.dim, contest.budget, contest.runs, contest.shift
    )


def _analyse(contest: Contest, plan: Plan, outcomes: Outcomes) -> Analysis | None:
    results = plan.results(outcomes)
    return analysis_views.analyse(contest, results) if results else None


def _caveats(plan: Grid) -> list[str]:
    titles: dict[str, list[str]] = {}
    for problem in plan.problems:
        titles.setdefault(problem.caveat, []).append(problem.title)
    return [f"{listed(names, 3)}: {caveat}." for caveat, names in titles.items() if caveat]


def _status(state: Linked[Contest], job: Job, plan: Grid, view: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        jobs.status(job, hint="")
        if isinstance(plan, bias.CentreBias):
            put(
                st.toggle,
                "Full check",
                help="The published size: 13 functions, 20 runs and 50,000 calls.",
                **state.widget("thorough", state.value.thorough),
            )
        run_picker.button(plan.scenarios)
        widgets.recipe_popover(recipes.for_contest(state.value, view))
        table = plan.moved_table if isinstance(plan, bias.CentreBias) else plan.table
        jobs.download(job, "runs", table)
