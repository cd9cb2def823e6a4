"""The Applications page's sidebar."""

from functools import partial

import streamlit as st

from lionviz.core import Search
from lionviz.core.racers import racers
from lionviz.problems import applications
from lionviz.studies.table import csv_bytes
from lionviz.ui import player
from lionviz.ui.applications import map_controls
from lionviz.ui.export.dialog import report_button
from lionviz.ui.playground import controls as playground_controls
from lionviz.ui.state import formulas
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.applications.kept import Sizes
from lionviz.ui.state.binding import put_tabs
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets import downloads, problem_controls

_MODES = {"watch": "Watch a search", "check": "Check a design"}
_SHORT = {"edit": "Describe", "watch": "Solve", "check": "Check"}  # three must share the row


def pick_application(state: Linked[ApplicationsState]) -> None:
    choice, listings = state.value.problem, applications()
    put(
        st.selectbox,
        "Application",
        listings,
        format_func=lambda name: listings[name].title,
        help="A real problem from the papers, or your own.",
        **state.widget("problem", choice.name, ApplicationsState.with_application),
    )
    if "map" in choice.options:
        map_controls.pick(state)
    formulas.keep(choice)
    offered = {"edit": choice.is_custom, "watch": True, "check": bool(choice.problem.model.designs)}
    modes = [mode for mode, on in offered.items() if on]
    if len(modes) > 1:
        put_tabs(
            "Mode",
            {mode: _SHORT[mode] if choice.is_custom else _MODES[mode] for mode in modes},
            width="stretch",
            disabled=choice.is_custom and state.value.editing and state.value.draft is not None,
            help="Watch an algorithm design it, or test a design against the rules.",
            **state.widget(
                "mode",
                state.value.mode if state.value.mode in modes else "watch",
                ApplicationsState.with_mode,
            ),
        )
    for option in choice.own_options:
        if option.label:
            problem_controls.switch(option, choice, problem_controls.binder(state))
    if "map" in choice.options:
        with st.expander("Upload a Moving AI map", expanded=bool(state.value.awaited)):
            map_controls.upload(state)


def plan_race(state: Linked[ApplicationsState]) -> None:
    playground_controls.plan_runs(state)
    problem_controls.pick_rule(state.value.problem, problem_controls.binder(state))


def _offer_check(state: Linked[ApplicationsState]) -> None:
    def found() -> list[Search]:
        searches = [search for search in player.searches_of(state) if search.best_x is not None]
        return sorted(searches, key=lambda search: search.best_f)

    def check(old: ApplicationsState) -> ApplicationsState:
        named = zip(racers(searches := found()), searches, strict=True)
        return old.with_found({racer.title: _design(search) for racer, search in named})

    state.button(
        "Check this design",
        check,
        icon=":material/rule:",
        width="stretch",
        disabled=not found(),
        help="Take the best workable design of the whole run, or of the race, to the checker.",
    )


def offer_designs(state: Linked[ApplicationsState]) -> None:
    """Call it after the player, which starts the runs."""
    report_button(state, width="stretch", type="primary")
    if state.value.problem.problem.model.designs:
        _offer_check(state)
    searches = player.searches_of(state)
    for search, (name, title, _) in zip(searches, racers(searches), strict=True):
        downloads.button(
            f"{title}'s final design as CSV",
            partial(_design_table, search),
            f"{search.problem.name}-{name}.csv",
            width="stretch",
            disabled=search.best_x is None,
            help="The best workable design of the whole run.",
        )


def _design(search: Search) -> Sizes:
    assert search.best_x is not None
    return tuple(search.problem.decode(search.best_x[None])[0].tolist())


def _design_table(search: Search) -> bytes:
    import pandas as pd

    return csv_bytes(pd.DataFrame(search.problem.model.table(_design(search))))
