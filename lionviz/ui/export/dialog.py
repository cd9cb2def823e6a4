"""The "Export" button of the pages that have a player."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from lionviz.core import Search
from lionviz.player import designs, export
from lionviz.ui import player
from lionviz.ui.export import code_box, points, recipes
from lionviz.ui.state import stories
from lionviz.ui.state.url_sync import Linked, guard
from lionviz.ui.widgets import downloads


def button(state: Linked[Any]) -> None:
    words = "This view as a picture, a web page, a clip, a chart, a table or code."
    if st.button("Export", icon=":material/download:", help=words):
        _dialog(state)


@st.dialog("Export", width="large")
@guard("export")
def _dialog(state: Linked[Any]) -> None:
    setup, searches = state.value, player.searches_of(state)
    if not searches or not all(search.message for search in searches):
        st.info("There is no finished run yet. Close this, and wait for the run or stop it.")
        return
    default = export.describe(searches)[: export.MAX_TITLE]
    view = {**setup.view, **({"story": story} if (story := stories.text_for(setup)) else {})}
    left, right = st.columns(2, gap="large")
    with left:
        typed = st.text_input(
            "Title",
            placeholder=default,
            max_chars=export.MAX_TITLE,
            help="The heading of the web page and the clip, and the files' name.",
        )
        name = downloads.file_name(typed or default)
        st.markdown("**A web page** that plays from disk, with no network and no Python.")
        st.caption(setup.opening_words())
        downloads.button(
            "Web page",
            lambda: export.export_html(searches, title=typed, axes=setup.axes, view=view),
            f"{name}.html",
        )
        st.markdown("**For slides**: this moment as a picture, or a clip of 10 seconds.")
        downloads.film(typed or default)
        most = points.rows_each(searches)
        cut = any(search.nfev > most for search in searches)
        extent = f"the first {most:,} calls of each run" if cut else "every call"
        st.markdown(f"**The points evaluated**: a row for {extent}.")
        downloads.button("Points as CSV", lambda: points.points_csv(searches), f"{name}.csv")
    with right:
        _show_convergence(searches, typed or default, setup.view.get("target"))
    code_box.show(recipes.for_runs(setup, typed))
    if any(search.cancelled for search in searches):
        st.caption("The files hold the run as far as it was stopped. The code runs it in full.")
    downloads.await_typing("export")


def _show_convergence(searches: Sequence[Search], title: str, target: float | None) -> None:
    from lionviz.figures.best_so_far import best_so_far
    from lionviz.ui.widgets import charts

    problem = searches[0].problem
    design = None if problem.model is None else designs.describe(problem)
    chart = best_so_far(title, searches, design, target)
    charts.show(chart, "export", caveat=problem.caveat, height=370)
