"""Applications: watch a truss get lighter and a path find its way."""

import streamlit as st

from lionviz.ui import player
from lionviz.ui.applications import checker, controls
from lionviz.ui.export import dialog as export
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.url_sync import open_state
from lionviz.ui.talks import dialog as talks
from lionviz.ui.widgets import problem_card

state = open_state("applications", ApplicationsState)
with state.sidebar():
    with st.container():  # so that what follows keeps its place in every application
        controls.pick_application(state)
    (checker.enter_design if state.value.checking else controls.plan_race)(state)
state.show_messages()
problem_card.show(state.value.problem.problem)
with st.container():
    if state.value.checking:
        checker.show(state)
    else:
        player.show(state, on_edit=ApplicationsState.with_edit)
        with st.sidebar:
            controls.offer_designs(state)
with st.container(key="page-actions", horizontal=True):
    talks.button(state)
    if not state.value.checking:
        export.button(state)
