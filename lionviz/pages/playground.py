"""The Playground: pick algorithms and a problem, tune them, and watch them search."""

import streamlit as st

from lionviz.ui import playground_controls, problem_card, stage, talks
from lionviz.ui.linked import open_state
from lionviz.ui.setup import Setup
from lionviz.ui.takeaway import dialog as takeaway

state = open_state("playground", Setup)
with state.sidebar():
    playground_controls.show(state)
state.show_messages()
problem_card.show(state.value.problem.problem)
stage.show(state)
with st.container(key="page-actions", horizontal=True):
    talks.button(state)
    takeaway.button(state)
