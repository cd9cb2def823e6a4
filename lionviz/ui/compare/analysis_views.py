"""The views that need only a table of results, whether ours or the user's."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import streamlit as st
from pandas import DataFrame

from lionviz.figures import comparison
from lionviz.studies import statistics
from lionviz.studies.results import Results
from lionviz.studies.statistics import CORRECTIONS, Analysis, p_text
from lionviz.ui.state.compare import TESTS, CompareState
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets import charts, tables

VIEWS = ("ranking", "table", "tests")


class _Test(NamedTuple):
    title: str
    table: Callable[[Analysis], DataFrame]
    explanation: str


_TESTS = {
    "control": _Test(
        "Against the control",
        statistics.post_hoc_table,
        "Each mean rank against the control's, with p adjusted by each method.",
    ),
    "pairs": _Test(
        "All pairs", statistics.pairs_table, "Each pair of algorithms, over all the problems."
    ),
    "problems": _Test(
        "On each problem",
        statistics.runs_tests_table,
        "Mann-Whitney on the runs. A12 is the chance that a run beats one of the control's.",
    ),
    "ranks": _Test(
        "Ranks", statistics.ranks_table, "Rank 1 is the best on a problem, and ties share ranks."
    ),
}
_TOO_FEW = "With too few runs, even winning all of them proves nothing. Add runs, or drop entries."


_diagram = st.cache_resource(max_entries=32, show_spinner=False)(comparison.critical_difference)


def analyse(page: CompareState, results: Results) -> Analysis:
    control = page.control if page.control in results.algorithms else None
    return statistics.analyse(results, control=control, correction=page.correction)


def show(
    state: Linked[CompareState], view: str, analysis: Analysis, colours: Mapping[str, str]
) -> None:
    if view == "ranking":
        chart = _diagram(analysis.mean_ranks, analysis.groups, colours)
        charts.show(chart, "ranking", height=max(390, 14 * len(colours) + 200))
        charts.notes(_friedman(analysis))
        return
    test = _TESTS[state.value.test]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if view == "tests":
            _pick_test(state)
        _pick_control(state, analysis)
        frame = test.table(analysis) if view == "tests" else statistics.paper_table(analysis)
        tables.downloads(frame, view)
    notes = [_friedman(analysis), test.explanation] if view == "tests" else []
    lists_cells = frame.columns[0] == "Problem"
    if lists_cells and any(cell.too_few for cell in analysis.cells.values()):
        notes.append(_TOO_FEW)
    if notes:
        charts.notes(*notes)
    if len(frame):
        tables.show(frame, 290 if notes else 340, grouped=lists_cells)
    else:
        st.info("These results are too few for this test.")


def _pick_test(state: Linked[CompareState]) -> None:
    put(
        st.selectbox,
        "Test",
        {name: _TESTS[name].title for name in TESTS},
        width=200,
        help="Which tests to list.",
        **state.widget("test", state.value.test),
    )


def _pick_control(state: Linked[CompareState], analysis: Analysis) -> None:
    put(
        st.selectbox,
        "Control",
        analysis.results.algorithms,
        width=170,
        help="The algorithm that the others are set against; at first, the best ranked.",
        **state.widget("control", analysis.control),
    )
    put(
        st.selectbox,
        "Correction",
        CORRECTIONS,
        width=130,
        help="Many tests give false alarms by chance. This raises each p-value to allow for that.",
        **state.widget("correction", state.value.correction),
    )


def _friedman(analysis: Analysis) -> str:
    test = analysis.friedman
    if test is None:
        return "Friedman's test needs at least two algorithms and two problems."
    statistic = f"{test.statistic:.5g} ({test.uncorrected:.5g} ignoring ties)"
    words = f"Friedman: χ² {statistic}, p {p_text(test.p)}."
    if test.iman_davenport is not None and test.iman_davenport_p is not None:
        words += f" Iman-Davenport: F {test.iman_davenport:.4g}, p {p_text(test.iman_davenport_p)}."
    return (
        f"{words} Groups come from Wilcoxon tests with Holm's correction; Nemenyi's critical "
        f"difference is {analysis.critical_difference:.2f}."
    )
