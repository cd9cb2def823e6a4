"""The Playground's sidebar."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from lionviz import api
from lionviz.player.payload import MAX_RUNS
from lionviz.player.plane import axis_name
from lionviz.ui import player
from lionviz.ui.state.choices import MAX_SEED
from lionviz.ui.state.playground import PlaygroundState
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets import study_controls
from lionviz.ui.widgets.algorithm_controls import algorithm_title, is_unfolded, tune_algorithm
from lionviz.ui.widgets.problem_controls import binder, pick_problem, place_optimum


def show(state: Linked[PlaygroundState]) -> None:
    setup = state.value
    problem = setup.problem.problem
    bind_problem = binder(state)
    pick_problem(setup.problem, bind_problem)
    place_optimum(setup.problem, bind_problem, setup.axes)
    if problem.dim > 2:
        _pick_axes(state)
    plan_runs(state, MAX_RUNS)


def plan_runs(state: Linked[Any], most: int) -> None:
    """The budget, the seed, and up to `most` algorithms with their parameters."""
    setup = state.value
    problem = setup.problem.problem

    def bind_algorithm(algorithm: str, name: str, shown: Any, change: Callable[..., Any]) -> Any:
        return state.widget(
            f"{algorithm}.{name}",
            shown,
            lambda old, new: old.with_algorithm(algorithm, lambda choice: change(choice, new)),
            partial(_skip_sidebar_if_unchanged, state, algorithm, name),
        )

    left, right = st.columns(2, gap="xsmall")
    with left:
        study_controls.budget(state)
    put(
        right.number_input,
        "Seed",
        0,
        MAX_SEED,
        help="Picks the random numbers: the same seed repeats a run, and another gives a new one.",
        **state.widget("seed", setup.seed),
    )
    put(
        st.multiselect,
        "Algorithms",
        api.list_algorithms(),
        format_func=algorithm_title,
        max_selections=most,
        select_all=False,
        help=f"Up to {most} run side by side, on one count of evaluations.",
        **state.widget(
            "algorithms", [each.name for each in setup.algorithms], PlaygroundState.with_algorithms
        ),
    )
    for choice in setup.algorithms:
        tune_algorithm(choice, problem, setup.budget, partial(bind_algorithm, choice.name))


def _skip_sidebar_if_unchanged(
    state: Linked[PlaygroundState],
    algorithm: str,
    name: str,
    before: PlaygroundState,
    after: PlaygroundState,
) -> None:
    """Most slider moves change no other widget, and redrawing them all would double the wait.

    Another page's sidebar may hold more, such as a download of the result.
    """
    if name == "preset" or is_unfolded(algorithm) or state.name != "playground":
        return

    def other_widgets(setup: PlaygroundState) -> tuple[bool, dict[str, Any]]:
        choice = next(each for each in setup.algorithms if each.name == algorithm)
        return bool(choice.params), choice.values(setup.problem.problem, setup.budget) | {name: 0}

    if before.algorithms != after.algorithms and other_widgets(before) == other_widgets(after):
        player.redraw_alone(state)


def _pick_axes(state: Linked[PlaygroundState]) -> None:
    setup = state.value

    def pick(which: int, label: str) -> None:
        put(
            st.selectbox,
            label,
            range(setup.problem.problem.dim),
            format_func=partial(axis_name, setup.problem.problem),
            help="The picture is a slice through the best point, along two variables.",
            **state.widget(
                f"axis{which}", setup.axes[which], lambda s, new: s.with_axis(which, new)
            ),
        )

    for which, column in enumerate(st.columns(2, gap="xsmall")):
        with column:
            pick(which, ("Across", "Up")[which])
