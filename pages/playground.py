"""The Playground: pick algorithms and a problem, tune them, and watch them search."""

import streamlit as st

from lionviz.ui import player
from lionviz.ui.export import dialog as export
from lionviz.ui.playground import controls as playground_controls
from lionviz.ui.state.playground import PlaygroundState
from lionviz.ui.state.url_sync import open_state
from lionviz.ui.talks import dialog as talks
from lionviz.ui.widgets import problem_card

state = open_state("playground", PlaygroundState)
with state.sidebar():
    playground_controls.show(state)
playground_controls.offer_stories(state)
state.show_messages()
problem_card.show(state.value.problem.problem)
player.show(state)
with st.container(key="page-actions", horizontal=True):
    talks.button(state)
    export.button(state)
