"""Compare: fair rankings, statistics and bias checks, on our runs or the user's results."""

from lionviz.ui.compare import brought, controls, our_runs, own_results
from lionviz.ui.compare.contest import Contest
from lionviz.ui.linked import open_state

state = open_state("compare", Contest)
with state.sidebar():
    controls.pick_source(state)
    if state.value.source == "runs":
        controls.plan_runs(state)
    else:
        brought.bring(state)
state.show_messages()
(our_runs if state.value.source == "runs" else own_results).show(state)
