"""Learn: lessons that ask for a prediction and then test it, and a card for each algorithm."""

from pathlib import Path

import streamlit as st

from lionviz.ui import cards, learn
from lionviz.ui.learn import experiment, text
from lionviz.ui.learn.reading import Reading
from lionviz.ui.linked import open_state

st.html(Path(learn.__file__).with_name("learn.css"))
state = open_state("learn", Reading)
with state.sidebar():
    text.show(state)
state.show_messages()
if state.value.card:
    cards.show(state.value.card)
else:
    experiment.show(state)
