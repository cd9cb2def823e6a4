"""Widgets that more than one page has."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from lionviz.studies.comparison import suites
from lionviz.ui.server import limits
from lionviz.ui.state.choices import read_target
from lionviz.ui.state.link import written
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets.problem_controls import problem_title


def problems(names: list[str], **options: Any) -> None:
    """The suites are offered before the single problems in `names`."""
    put(
        st.multiselect,
        "Problems",
        [*suites(), *names],
        format_func=lambda name: problem_title(name) if name in names else f"All of {name}",
        filter_mode="contains",
        select_all=False,
        **options,
    )


def budget(state: Linked[Any], *, disabled: bool = False) -> None:
    put(
        st.number_input,
        "Budget",
        1,
        step=1000,
        disabled=disabled,
        help="How many times a run may evaluate the function. Every call counts.",
        **state.widget("budget", state.value.budget, _limited("budget")),
    )


def runs(state: Linked[Any], *, disabled: bool = False) -> None:
    put(
        st.number_input,
        "Runs",
        1,
        step=5,
        disabled=disabled,
        help="Runs of each setting. All get the same seeds, and adding runs computes only the new.",
        **state.widget("runs", state.value.runs, _limited("runs")),
    )


def target(state: Linked[Any], *, disabled: bool = False) -> None:
    put(
        st.text_input,
        "Target",
        disabled=disabled,
        help="A run succeeds once its error is this small.",
        **state.widget(
            "target",
            written(state.value.target).replace("e-0", "e-"),
            lambda old, text: replace(old, target=read_target(text)),
        ),
    )


def _limited(name: str) -> Callable[[Any, int], Any]:
    """A box with a maximum of its own would only turn red, and not name the limit."""
    return lambda old, number: replace(old, **{name: limits.count(name, number)})
