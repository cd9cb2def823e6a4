"""The Compare page's sidebar."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from lionviz import api
from lionviz.problems import custom
from lionviz.ui.state import formulas
from lionviz.ui.state.binding import put_menu, put_tabs
from lionviz.ui.state.compare import BIAS_VIEWS, READY_MADE, VIEWS, CompareState
from lionviz.ui.state.link import written
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets import study_controls
from lionviz.ui.widgets.algorithm_controls import algorithm_title, is_unfolded, tune_algorithm

_SOURCES = {"runs": "Our runs", "file": "Your results"}


def pick_source(state: Linked[CompareState]) -> None:
    put_tabs(
        "Compare",
        _SOURCES,
        width="stretch",
        help="Run algorithms here, or analyse a table of your own results.",
        **state.widget("source", state.value.source),
    )


def pick_view(state: Linked[CompareState], views: Sequence[str] = VIEWS) -> str:
    view = state.value.view if state.value.view in views else views[0]
    put_tabs(
        "View",
        {name: name.title() + " bias" * (name in BIAS_VIEWS) for name in views},
        help="Ways to look at the results. The two bias checks have their own problems and sizes.",
        **state.widget("view", view),
    )
    return view


def pick_shown(state: Linked[CompareState], problems: Sequence[str]) -> int:
    """The place of the problem whose runs are drawn, counted from 1."""
    number = min(state.value.shown, len(problems))
    put_menu(
        "Problem shown",
        dict(enumerate(problems, 1)),
        help="Which problem's runs to draw.",
        width=420,
        **state.widget("shown", number),
    )
    return number


def plan_runs(state: Linked[CompareState]) -> None:
    page = state.value
    matching = [
        name for name in READY_MADE if _what_runs(CompareState.ready_made(name)) == _what_runs(page)
    ]
    put_menu(
        "Ready-made comparisons",
        list(READY_MADE),
        placeholder="Ready-made comparisons",
        help="Open a comparison that is set up already.",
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
            list(dict.fromkeys(choice.name for choice in page.algorithms)),
            CompareState.with_algorithms,
        ),
    )
    own, ignored = page.own or formulas.own_problem(), page.view in BIAS_VIEWS
    offered = own or custom.ENTRY.name in page.problems
    problems = [custom.ENTRY.name] * bool(offered) + api.list_problems()
    study_controls.problems(
        problems,
        disabled=ignored,
        help="Single problems or whole suites. A sound ranking needs about two per algorithm.",
        **state.widget(
            "problems",
            list(page.problems),
            lambda old, new: replace(old, own=own).with_problems(new),
        ),
    )
    left, middle, right = st.columns([3, 4, 3], gap="xsmall")
    put(
        left.text_input,
        "Dim",
        disabled=ignored,
        help="How many variables. Give several, as in 5,10, to run each problem in each.",
        **state.widget("dim", written(page.dim), CompareState.with_dim),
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
        **state.widget("shift", page.shift),
    )
    for place in range(len(page.algorithms)):
        _tune(state, place)


def _tune(state: Linked[CompareState], place: int) -> None:
    page = state.value
    choice, copy = page.algorithms[place], page.copies[place]

    def replaced(entries: Sequence[Any], old: CompareState) -> CompareState:
        return old.with_entries([*old.algorithms[:place], *entries, *old.algorithms[place + 1 :]])

    def bind(name: str, shown: Any, change: Callable[..., Any]) -> Any:
        return state.widget(
            f"{choice.name}{copy}.{name}",
            shown,
            lambda old, new: replaced([change(old.algorithms[place], new)], old),
        )

    unfolded = is_unfolded(choice.name + copy)
    hidden = [] if unfolded else [parameter.name for parameter in choice.algorithm.parameters]
    problem, colour = page.sample_problem, page.colours[place]
    with st.container():
        tune_algorithm(choice, problem, page.budget, bind, hidden, copy, colour)
    if not unfolded:
        return
    with st.container(horizontal=True):
        for label, entries, purpose in (
            ("Enter it twice", (choice, choice), "Add a copy, to give it other parameters."),
            ("Remove", (), "Take this entry out of the comparison."),
        ):
            state.button(label, partial(replaced, entries), choice.name + copy, help=purpose)


def _what_runs(page: CompareState) -> tuple[Any, ...]:
    return page.algorithms, page.problems, page.dim, page.budget, page.runs


def _open_ready_made(old: CompareState, name: str | None) -> CompareState:
    return replace(CompareState.ready_made(name), view=old.view, layout=old.layout) if name else old
