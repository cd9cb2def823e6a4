"""Beside a lesson's text: its controls, and under them one run or many."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from lionviz import api
from lionviz.content.lessons import SEEDS, THEOREM_RUNS, Lesson, evidence
from lionviz.core import Scenario
from lionviz.core.words import listed
from lionviz.figures import lessons as figures
from lionviz.ui import player
from lionviz.ui.state.learn import LearnState
from lionviz.ui.state.url_sync import Linked, controls_box, put
from lionviz.ui.widgets import charts


def show(state: Linked[LearnState]) -> None:
    page, lesson = state.value, state.value.lesson
    with controls_box(key="lesson-controls", horizontal=True, gap="medium"):
        _controls(state)
    if not page.many:
        player.show(state, scene=lesson.name)
    elif lesson.theorem and lesson.target:
        _theorem(lesson.scenarios(page.chosen), lesson.target)
    else:
        _many_runs(lesson, lesson.scenarios(page.chosen))


def _controls(state: Linked[LearnState]) -> None:
    page, lesson = state.value, state.value.lesson

    def choose(control: str, old: LearnState, choice: str) -> LearnState:
        return old.with_choice(control, choice)

    for name, control in lesson.controls.items():
        labels = {key: choice.label for key, choice in control.choices.items()}
        shown = page.chosen.get(name, control.start)
        put(
            st.segmented_control,
            control.label,
            labels,
            required=True,
            help="Change it, and the same run is made again with that one difference.",
            **state.widget(f"{lesson.name}.{name}", shown, partial(choose, name)),
        )
    st.space("stretch")
    many = "The theorem" if lesson.theorem else "Many runs"
    put(
        st.segmented_control,
        "Show",
        ("One run", many),
        help="Watch a single run, or see what happens over many seeds.",
        required=True,
        **state.widget(
            f"{lesson.name}.many",
            many if page.many else "One run",
            lambda old, label: replace(old, many=label == many),
        ),
    )


def _many_runs(lesson: Lesson, scenarios: list[Scenario]) -> None:
    with st.spinner(f"Running {SEEDS} seeds"):
        results = [(api.get_algorithm(s.algorithm), evidence.final_errors(s)) for s in scenarios]
    first = scenarios[0]
    quantity = charts.final_quantity(api.problem_of(first.problem, first.options))
    medians = (f"{each.title} {quantity.words(np.median(errors))}" for each, errors in results)
    sentences = [f"Median error of {SEEDS} runs: {', '.join(medians)}."]
    if len(results) == 2:
        (one, mine), (other, theirs) = results
        sentences.append(
            f"{one.title} wins with {np.sum(mine < theirs)} seeds, "
            f"and {other.title} with {np.sum(theirs < mine)}."
        )
    elif lesson.target:
        hits = np.sum(results[0][1] < lesson.target)
        sentences.append(f"{hits} of them end below {lesson.target:g}.")
    charts.conclusion(" ".join(sentences))
    runs = [run for scenario in scenarios for run in evidence.repeated(scenario)]
    charts.show(figures.seeds(results, quantity, first.seed), "learn.seeds", runs)
    charts.notes(
        "Each dot is a run: click it to watch. The large one is the lesson's. A bar is a median."
    )


def _theorem(scenarios: list[Scenario], target: float) -> None:
    moa = scenarios[0]
    with st.spinner(f"Running {THEOREM_RUNS} seeds of each"):
        chances = [
            (api.get_algorithm(each.algorithm), evidence.chance_of_hit(each, target))
            for each in scenarios
        ]
        bound = evidence.hit_bound(moa, target)
    measured = listed([f"{chance[-1]:.0%} for {each.title}" for each, chance in chances])
    charts.conclusion(
        f"After {moa.budget:,} calls the bound is {bound[-1]:.0%}. Measured: {measured}."
    )
    charts.show(figures.theorem(chances, bound, THEOREM_RUNS), "learn.theorem")
    share = evidence.target_share(moa.problem, moa.options, target)
    charts.notes(
        f"The bound is 1 − (1 − p)ᵍ after g global points, and the target is p = {share:.3%} "
        f"of the box. The shading is the 95% range from {THEOREM_RUNS} runs, so a measured "
        "line can dip a little under the bound."
    )
