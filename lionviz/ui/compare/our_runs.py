"""The Compare page's main area for runs made here."""

from functools import partial

import streamlit as st

from lionviz.core.words import listed
from lionviz.studies import bias
from lionviz.studies.comparison import Grid, Plan, cases, titles
from lionviz.studies.outcome import Outcomes
from lionviz.studies.statistics import Analysis
from lionviz.ui.compare import analysis_views, run_views
from lionviz.ui.compare.controls import pick_view
from lionviz.ui.compute.sharing import shared
from lionviz.ui.compute.study_pool import Job
from lionviz.ui.export import code_box, recipes
from lionviz.ui.markdown import plain
from lionviz.ui.state.compare import CompareState
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets import charts, run_picker, study_progress


def show(state: Linked[CompareState]) -> None:
    page = state.value
    study_progress.pool()  # its workers start while the rest is being prepared
    view = pick_view(state)
    try:
        plan = shared(f"plan {view}", page, partial(_plan, page, view), runs=_size(page))
    except ValueError as reason:
        st.error(plain(str(reason)))
        return
    # Opening a bias check is asking for it.
    is_check = not isinstance(plan, Plan)
    unasked = is_check and not (view == "centre" and page.thorough)
    job = study_progress.job_for("bias" if is_check else "compare", plan.scenarios, unasked=unasked)
    labels = [entrant.label for entrant in plan.entrants]
    colours = dict(zip(labels, page.colours, strict=True))

    running, outcomes = job.running, job.outcomes()
    headline = st.container()
    with st.container():
        study_progress.failures(job)
    verdict: list[str] = []
    with st.container():
        if isinstance(plan, bias.CentreBias):
            verdict = run_views.centre(plan, outcomes, colours)
        elif isinstance(plan, bias.StructuralBias):
            verdict = run_views.structural(plan, outcomes, colours)
        elif analysis := shared(
            "analysis", page, partial(_analyse, page, plan, outcomes), outcomes
        ):
            if view in analysis_views.VIEWS:
                analysis_views.show(state, view, analysis, colours)
            else:
                drawn = run_views.convergence if view == "convergence" else run_views.targets
                drawn(state, plan, outcomes, colours)
            verdict = analysis.verdict
    with headline:
        charts.conclusion(charts.unfinished(running) if None in outcomes else " ".join(verdict))
    charts.notes(*plan.notes, *_caveats(plan))
    _status(state, job, plan, view)


def _size(page: CompareState) -> int:
    count = (
        len(cases(page.named_problems, page.dim)) + len(page.problems) - len(page.named_problems)
    )
    return len(page.algorithms) * count * page.runs


def _plan(page: CompareState, view: str) -> Plan | bias.CentreBias | bias.StructuralBias:
    entrants = page.entrants()
    if view == "centre":
        return bias.CentreBias(entrants, quick=not page.thorough)
    if view == "structural":
        return bias.StructuralBias(entrants)
    study_progress.require_size(_size(page))
    return Plan(entrants, page.all_problems(), page.dim, page.budget, page.runs, page.shift)


def _analyse(page: CompareState, plan: Plan, outcomes: Outcomes) -> Analysis | None:
    results = plan.results(outcomes)
    return analysis_views.analyse(page, results) if results else None


def _caveats(plan: Grid) -> list[str]:
    return [
        f"{listed(titles(p for p in plan.problems if p.caveat == caveat), 3)}: {caveat}."
        for caveat in dict.fromkeys(problem.caveat for problem in plan.problems)
        if caveat
    ]


def _status(state: Linked[CompareState], job: Job, plan: Grid, view: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        study_progress.status(job, hint="")
        if isinstance(plan, bias.CentreBias):
            put(
                st.toggle,
                "Full check",
                help="The published size: 13 functions, 20 runs and 50,000 calls.",
                **state.widget("thorough", state.value.thorough),
            )
        run_picker.button(plan.scenarios)
        code_box.popover(recipes.for_comparison(state.value, view))
        table = plan.moved_table if isinstance(plan, bias.CentreBias) else plan.table
        study_progress.download(job, "runs", table)
