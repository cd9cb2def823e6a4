"""The Papers page's pickers."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from lionviz.content.papers import account
from lionviz.studies.reproduction import PAPERS
from lionviz.ui.papers import method
from lionviz.ui.state.papers import VIEWS, PapersState, words
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets import charts

_ALL = "all"
_VIEW_LABELS = {"notes": "Readings and errata"}


def pick_paper(state: Linked[PapersState]) -> None:
    page = state.value
    with st.container(horizontal=True, vertical_alignment="center", key="papers-top"):
        put(
            st.segmented_control,
            "Paper",
            [_ALL, *PAPERS],
            format_func=lambda name: "All five" if name == _ALL else account(name).label,
            required=True,
            help="The scorecard of all five papers, or one paper in full.",
            label_visibility="collapsed",
            **state.widget(
                "paper",
                page.paper or _ALL,
                lambda old, name: old.with_paper("" if name == _ALL else name),
            ),
        )
        if page.paper:
            put(
                st.segmented_control,
                "View",
                VIEWS,
                format_func=lambda name: _VIEW_LABELS.get(name, name.title()),
                required=True,
                help="What the paper claims, its figures beside ours, and how we read it.",
                label_visibility="collapsed",
                **state.widget("view", page.view),
            )
        st.space("stretch")
        method.popover()


def pick_figures(state: Linked[PapersState]) -> None:
    page, paper = state.value, PAPERS[state.value.paper]
    scopes = {("", ""): "Every table"}
    scopes |= {(n, ""): f"{words.table(n)}. {title}" for n, title in paper.tables.items()}
    scopes |= {("", n): f"Claim: {each.title}" for n, each in account(paper.name).claims.items()}
    with st.container(horizontal=True, vertical_alignment="center", key="papers-filters"):
        put(
            st.selectbox,
            "Table or claim",
            scopes,
            format_func=scopes.__getitem__,
            help="One of the paper's tables, or the figures that a claim rests on.",
            label_visibility="collapsed",
            width=520,
            **state.widget(
                "scope", (page.table, page.claim), lambda old, new: old.with_scope(*new)
            ),
        )
        put(
            st.selectbox,
            "Statistic",
            page.statistics,
            format_func=page.statistics.__getitem__,
            help="Which kind of figure to show.",
            label_visibility="collapsed",
            width=280,
            **state.widget("statistic", page.shown_statistic, _narrowing("statistic")),
        )
        if len(page.variants) > 1:
            put(
                st.selectbox,
                "Way of measuring",
                page.variants,
                format_func=lambda name: page.variants[name].capitalize(),
                help="We measured these figures in more than one way.",
                label_visibility="collapsed",
                width=220,
                **state.widget("variant", page.shown_variant, _narrowing("variant")),
            )
        put(
            st.toggle,
            "Rivals",
            help="Add the other algorithms. Those that lionviz lacks have published figures only.",
            **state.widget("rivals", page.rivals, _narrowing("rivals")),
        )


def clickable(
    state: Linked[PapersState],
    chart: go.Figure,
    key: str,
    height: int,
    change: Callable[[PapersState, int], PapersState],
) -> None:
    """Clicking a point whose `customdata` is i applies `change(page, i)`."""
    charts.draw(chart, key, height, lambda number: state.edit(lambda old: change(old, number)))


def _narrowing(name: str) -> Callable[[PapersState, Any], PapersState]:
    return lambda old, new: old.narrowed(**{name: new})
