"""Sensitivity: does this parameter matter here, and what should it be set to?"""

from lionviz.ui import problem_card
from lionviz.ui.linked import open_state
from lionviz.ui.sensitivity import controls, results
from lionviz.ui.sensitivity.study import Study

state = open_state("sensitivity", Study)
with state.sidebar():
    controls.sidebar(state)
state.show_messages()
controls.ready_made(state)
problem_card.show(state.value.problem.problem)
results.show(state.value)
