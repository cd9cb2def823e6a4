"""Applications: watch a truss get lighter and a path find its way, or solve your own problem."""

import streamlit as st

from lionviz.ui import player
from lionviz.ui.applications import checker, controls, form, own_problem
from lionviz.ui.export import dialog as export
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.url_sync import open_state
from lionviz.ui.talks import dialog as talks
from lionviz.ui.widgets import problem_card

state = open_state("applications", ApplicationsState)
with state.sidebar():
    with st.container():  # so that what follows keeps its place in every application
        controls.pick_application(state)
    if state.value.editing:
        own_problem.sidebar(state)
    else:
        (checker.enter_design if state.value.checking else controls.plan_race)(state)
state.show_messages()
if not state.value.editing:
    problem_card.show(state.value.problem.problem)
with st.container():
    if state.value.editing:
        form.show(state)
    elif state.value.checking:
        checker.show(state)
    else:
        player.show(state, on_edit=ApplicationsState.with_edit)
        with st.sidebar:
            controls.offer_designs(state)
with st.container(key="page-actions", horizontal=True):
    if not state.value.editing:
        talks.button(state)
    if not (state.value.checking or state.value.editing):
        export.button(state)
