"""The Papers page's pickers."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from lionviz.content.papers import account
from lionviz.studies.reproduction import PAPERS
from lionviz.ui.papers import method
from lionviz.ui.state.binding import put_menu, put_tabs
from lionviz.ui.state.papers import VIEWS, PapersState, words
from lionviz.ui.state.url_sync import Linked, put

_ALL = "all"
_VIEW_LABELS = {"notes": "Readings and errata"}


def pick_paper(state: Linked[PapersState]) -> None:
    page = state.value
    with st.container(horizontal=True, vertical_alignment="center", key="papers-top"):
        put_tabs(
            "Paper",
            {_ALL: "All five"} | {name: account(name).label for name in PAPERS},
            help="The scorecard of all five papers, or one paper in full.",
            **state.widget(
                "paper",
                page.paper or _ALL,
                lambda old, name: old.with_paper("" if name == _ALL else name),
            ),
        )
        if page.paper:
            put_tabs(
                "View",
                {name: _VIEW_LABELS.get(name, name.title()) for name in VIEWS},
                help="What the paper claims, its figures beside ours, and how we read it.",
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
        put_menu(
            "Table or claim",
            scopes,
            help="One of the paper's tables, or the figures that a claim rests on.",
            width=520,
            **state.widget(
                "scope", (page.table, page.claim), lambda old, new: old.with_scope(*new)
            ),
        )
        put_menu(
            "Statistic",
            page.statistics,
            help="Which kind of figure to show.",
            width=280,
            **state.widget("statistic", page.shown_statistic, _narrowing("statistic")),
        )
        if len(page.variants) > 1:
            put_menu(
                "Way of measuring",
                {name: label.capitalize() for name, label in page.variants.items()},
                help="We measured these figures in more than one way.",
                width=220,
                **state.widget("variant", page.shown_variant, _narrowing("variant")),
            )
        put(
            st.toggle,
            "Rivals",
            help="Add the other algorithms. Those that lionviz lacks have published figures only.",
            **state.widget("rivals", page.rivals, _narrowing("rivals")),
        )


def _narrowing(name: str) -> Callable[[PapersState, Any], PapersState]:
    return lambda old, new: old.narrowed(**{name: new})
