"""The Compare page's sidebar."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from lionviz import api
from lionviz.studies.comparison import suites
from lionviz.ui import study_controls
from lionviz.ui.algorithm_controls import algorithm_title, is_unfolded, tune_algorithm
from lionviz.ui.compare.contest import BIAS_VIEWS, READY_MADE, VIEWS, Contest
from lionviz.ui.linked import Linked, put
from lionviz.ui.problem_controls import problem_title

_SOURCES = {"runs": "Our runs", "file": "Your results"}


def pick_source(state: Linked[Contest]) -> None:
    put(
        st.segmented_control,
        "Compare",
        _SOURCES,
        format_func=_SOURCES.__getitem__,
        required=True,
        width="stretch",
        help="Run algorithms here, or analyse a table of your own results.",
        label_visibility="collapsed",
        **state.widget("source", state.value.source),
    )


def pick_view(state: Linked[Contest], views: Sequence[str] = VIEWS) -> str:
    view = state.value.view if state.value.view in views else views[0]
    put(
        st.segmented_control,
        "View",
        views,
        format_func=lambda name: name.title() + " bias" * (name in BIAS_VIEWS),
        required=True,
        help="Ways to look at the results. The two bias checks have their own problems and sizes.",
        label_visibility="collapsed",
        **state.widget("view", view),
    )
    return view


def pick_shown(state: Linked[Contest], problems: Sequence[str]) -> int:
    """The place of the problem whose runs are drawn, counted from 1."""
    number = min(state.value.shown, len(problems))
    put(
        st.selectbox,
        "Problem shown",
        range(1, len(problems) + 1),
        format_func=lambda place: problems[place - 1],
        help="Which problem's runs to draw.",
        label_visibility="collapsed",
        width=420,
        **state.widget("shown", number),
    )
    return number


def plan_runs(state: Linked[Contest]) -> None:
    contest = state.value
    matching = [
        name for name in READY_MADE if _what_runs(Contest.ready_made(name)) == _what_runs(contest)
    ]
    put(
        st.selectbox,
        "Ready-made comparisons",
        READY_MADE,
        placeholder="Ready-made comparisons",
        help="Open a comparison that is set up already.",
        label_visibility="collapsed",
        **state.widget("ready", next(iter(matching), None), _open_ready_made),
    )
    put(
        st.multiselect,
        "Algorithms",
        api.list_algorithms(),
        format_func=algorithm_title,
        help="To enter one twice with different parameters, open its More below.",
        **state.widget(
            "algorithms",
            list(dict.fromkeys(choice.name for choice in contest.algorithms)),
            Contest.with_algorithms,
        ),
    )
    problems, ignored = api.list_problems(), contest.view in BIAS_VIEWS
    put(
        st.multiselect,
        "Problems",
        [*suites(), *problems],
        format_func=lambda name: problem_title(name) if name in problems else f"All of {name}",
        filter_mode="contains",
        select_all=False,
        disabled=ignored,
        help="Single problems or whole suites. A sound ranking needs about two per algorithm.",
        **state.widget("problems", list(contest.problems), Contest.with_problems),
    )
    left, middle, right = st.columns([3, 4, 3], gap="xsmall")
    put(
        left.number_input,
        "Dim",
        1,
        disabled=ignored,
        help="How many variables.",
        **state.widget("dim", contest.dim, Contest.with_dim),
    )
    with middle:
        study_controls.budget(state, disabled=ignored)
    with right:
        study_controls.runs(state, disabled=ignored)
    put(
        st.toggle,
        "Shift centred functions",
        disabled=ignored,
        help="Some algorithms drift to the centre, and look good wherever the answer lies there.",
        **state.widget("shift", contest.shift),
    )
    for place in range(len(contest.algorithms)):
        _tune(state, place)


def _tune(state: Linked[Contest], place: int) -> None:
    contest = state.value
    choice, copy = contest.algorithms[place], contest.copies[place]

    def replaced(entries: Sequence[Any], old: Contest) -> Contest:
        return old.with_entries([*old.algorithms[:place], *entries, *old.algorithms[place + 1 :]])

    def bind(name: str, shown: Any, change: Callable[..., Any]) -> Any:
        return state.widget(
            f"{choice.name}{copy}.{name}",
            shown,
            lambda old, new: replaced([change(old.algorithms[place], new)], old),
        )

    unfolded = is_unfolded(choice.name + copy)
    hidden = [] if unfolded else [parameter.name for parameter in choice.algorithm.parameters]
    problem, colour = contest.sample_problem, contest.colours[place]
    with st.container():
        tune_algorithm(choice, problem, contest.budget, bind, hidden, copy, colour)
    if not unfolded:
        return
    with st.container(horizontal=True):
        for label, entries, purpose in (
            ("Enter it twice", (choice, choice), "Add a copy, to give it other parameters."),
            ("Remove", (), "Take this entry out of the comparison."),
        ):
            state.button(label, partial(replaced, entries), choice.name + copy, help=purpose)


def _what_runs(contest: Contest) -> tuple[Any, ...]:
    return contest.algorithms, contest.problems, contest.dim, contest.budget, contest.runs


def _open_ready_made(old: Contest, name: str | None) -> Contest:
    return replace(Contest.ready_made(name), view=old.view, layout=old.layout) if name else old
