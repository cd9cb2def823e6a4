"""Sensitivity: does this parameter matter here, and what should it be set to?"""

from lionviz.ui.sensitivity import controls, results, watch
from lionviz.ui.state.sensitivity import SensitivityState
from lionviz.ui.state.url_sync import open_state
from lionviz.ui.widgets import problem_card

state = open_state("sensitivity", SensitivityState)
with state.sidebar():
    controls.sidebar(state)
state.show_messages()
controls.ready_made(state)
if state.value.view == "watch":
    watch.show(state)
else:
    if not state.value.several:
        problem_card.show(state.value.problem.problem)
    results.show(state.value)
