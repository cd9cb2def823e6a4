"""Applications: watch a truss get lighter and a path find its way."""

import streamlit as st

from lionviz.ui import problem_card, stage, talks
from lionviz.ui.applications import checker, controls
from lionviz.ui.applications.showcase import Showcase
from lionviz.ui.linked import open_state
from lionviz.ui.takeaway import dialog as takeaway

state = open_state("applications", Showcase)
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
        stage.show(state, on_edit=Showcase.with_edit)
        with st.sidebar:
            controls.offer_designs(state)
with st.container(key="page-actions", horizontal=True):
    talks.button(state)
    if not state.value.checking:
        takeaway.button(state)
