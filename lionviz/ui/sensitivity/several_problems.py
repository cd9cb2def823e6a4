"""A study over several problems: its heat map, its advice, and the runs behind both."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from lionviz.core import Array, Problem, Scenario
from lionviz.core.parameter import in_words
from lionviz.core.words import counted, number
from lionviz.core.words import setting as shown
from lionviz.figures import sensitivity
from lionviz.studies import advice, measures
from lionviz.studies.outcome import Outcomes
from lionviz.studies.problem_sweep import EVIDENCE, Advice, ProblemSweep, ranks
from lionviz.studies.statistics.tables import text_frame
from lionviz.ui.compute.sharing import shared
from lionviz.ui.export import code_box, recipes
from lionviz.ui.navigation import open_page
from lionviz.ui.state.playground import PlaygroundState
from lionviz.ui.state.sensitivity import ANY_PROBLEM, SensitivityState
from lionviz.ui.widgets import charts, run_picker, study_progress, tables

_HEIGHT = 455
_CLAIM = "The LPO paper claims that its parameters do not depend on the problem."


def show(study: SensitivityState, plan: ProblemSweep) -> None:
    job = study_progress.job_for("sensitivity", plan.scenarios)
    running, outcomes = job.running, job.outcomes()
    charts.notes(*_notes(study, plan))
    headline = st.container()  # filled after the chart, because its statistics are slower
    with st.container():
        study_progress.failures(job)
    with st.container():
        if any(outcomes):
            _show_map(study, plan, outcomes)

    row, scenarios, fresh = 0, [], []
    if None not in outcomes:
        row = shared("candidate", study, partial(plan.candidate, outcomes), outcomes)
        if scenarios := plan.fresh(row):
            more = study_progress.job_for("sensitivity.check0", scenarios, unasked=True)
            running, fresh = more.running, more.outcomes()
    check, found = None, None
    if None not in outcomes and None not in fresh:
        check, found = shared(
            "advice", study, partial(_advise, plan, outcomes, fresh), outcomes, fresh
        )

    with st.container(horizontal=True, vertical_alignment="center"):
        done = f"On fresh seeds, {len(fresh) - fresh.count(None):,} of {len(fresh):,} more."
        study_progress.status(job, done if None in fresh else "Click a cell to watch.")
        with st.container(horizontal=True, width="content"):  # always there, so the rest stay put
            if check and found:
                _offer_race(plan, row, scenarios, check)
                _show_evidence(plan, row, found)
        known = all(problem.f_opt is not None for problem in plan.problems)
        run_picker.button(plan.scenarios, scenarios, plan.target if known else None)
        code_box.popover(recipes.for_study(study))
        study_progress.download(job, "sensitivity", partial(plan.table, fresh=fresh))
    with headline:
        if found:
            charts.conclusion(*found.sentences)
        elif fresh and running:
            charts.conclusion(
                f"Provisionally, {plan.named(row)} leads, but its check against the default "
                "on the other problems is running, and may overturn that."
            )
        else:
            charts.conclusion(charts.unfinished(running))


def _notes(study: SensitivityState, plan: ProblemSweep) -> list[str]:
    notes = [_CLAIM] * (study == SensitivityState.ready_made(ANY_PROBLEM)) + plan.notes
    if plan.illegal:
        notes.append(f"Left out {counted(len(plan.illegal), 'illegal combination')}.")
    return notes


def _advise(
    plan: ProblemSweep, outcomes: Outcomes, fresh: Outcomes
) -> tuple[advice.Check | None, Advice]:
    check = plan.check(fresh)
    return check, plan.advise(outcomes, check)


def _references(plan: ProblemSweep, problem: Problem) -> charts.References:
    return {"target": None if problem.f_opt is None else plan.target}


def _show_map(study: SensitivityState, plan: ProblemSweep, outcomes: Outcomes) -> None:
    chart, references = shared("ranks", study, partial(rank_map, plan, outcomes), outcomes)
    caveat = " ".join(plan.chosen.caveats)
    charts.show(
        chart[0], "sensitivity0", chart[1], references=references, caveat=caveat, height=_HEIGHT
    )


def rank_map(
    plan: ProblemSweep, outcomes: Outcomes
) -> tuple[charts.Chart, dict[int, charts.References]]:
    """The problems that choose the setting come first. A cell opens its middle run."""
    scores = plan.scores(outcomes)
    standings: Array = advice.standings(scores)
    middles = np.argsort(scores, axis=2, kind="stable")[:, :, [(scores.shape[2] - 1) // 2]]
    numbers = np.take_along_axis(plan.numbers, middles, axis=2)[:, :, 0]
    order = np.argsort(plan.held, kind="stable")
    references: dict[int, charts.References] = {}
    details = []
    for place in order:
        problem = plan.problems[place]
        references |= dict.fromkeys(numbers[place].tolist(), _references(plan, problem))
        details.append([_result(plan, problem, outcomes, run) for run in numbers[place].tolist()])
    chart = sensitivity.rank_map(
        ", ".join(map(in_words, plan.names)),
        [
            ", ".join(map(shown, setting.values())) + " (default)" * (row == plan.default)
            for row, setting in enumerate(plan.settings)
        ],
        [plan.chosen.labels[place] for place in order],
        ranks(standings)[order],
        standings[order],
        numbers[order],
        details,
        choosing=int((~plan.held).sum()),
    )
    return (chart, plan.scenarios), references


def _result(plan: ProblemSweep, problem: Problem, outcomes: Outcomes, run: int) -> str:
    """What one run achieved, in the terms that ranked it."""
    target = plan.target or measures.ERROR_FLOOR
    calls = measures.calls_to_target(outcomes[run], problem, target)
    if problem.f_opt is not None and np.isfinite(calls):
        return f"error {number(target)} after {counted(int(calls), 'call')}"
    quantity = charts.final_quantity(problem)
    return f"{quantity.label} {quantity.words(measures.score(outcomes[run], problem))}"


def race(plan: ProblemSweep, fresh: Sequence[Scenario], check: advice.Check) -> PlaygroundState:
    """The default and the candidate, on a fresh seed where the gap between them is typical."""
    place, seed = check.typical
    runs = np.arange(len(fresh)).reshape(len(check.problems), 2, -1)[place, :, seed]
    candidate, default = (PlaygroundState.of(fresh[run]) for run in runs)
    both = replace(default, algorithms=default.algorithms + candidate.algorithms)
    return both.with_references(_references(plan, default.problem.problem))


def _offer_race(
    plan: ProblemSweep, row: int, fresh: Sequence[Scenario], check: advice.Check
) -> None:
    if st.button(
        f"Play {', '.join(map(shown, plan.settings[row].values()))} beside the default",
        type="primary" if check.verdict == "better" else "secondary",
        help=f"Watch {plan.named(row)} and the default on a typical run of the check.",
    ):
        open_page("playground", race(plan, fresh, check).query())


def _show_evidence(plan: ProblemSweep, row: int, found: Advice) -> None:
    words = "The further runs that check the chosen setting against the default. The CSV has them."
    with st.popover("Fresh seeds", help=words), st.container(width=620):
        seeds = counted(len(plan.fresh_seeds), "fresh seed")
        charts.notes(f"How {plan.named(row)} does against the default, on {seeds}.")
        tables.show(text_frame(found.evidence, EVIDENCE), 340)
