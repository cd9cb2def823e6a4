"""The sidebar beside the form: where to start from, the problem's file, and the other pages."""

from dataclasses import replace

import streamlit as st
from streamlit.typing import UploadedFile

from lionviz.problems import custom
from lionviz.ui.export.recipes import problem_file
from lionviz.ui.navigation import open_page
from lionviz.ui.server import limits
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.applications.form import Form
from lionviz.ui.state.compare import CompareState
from lionviz.ui.state.playground import PlaygroundState
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets import downloads

_STARTS = {
    **{definition["title"]: Form.of(definition) for definition in custom.EXAMPLES.values()},
    "An empty form": Form(),
    "An empty form for a fit": Form(goal="fit"),
}


def sidebar(state: Linked[ApplicationsState]) -> None:
    page = state.value
    starts = _STARTS | page.kept.titled_forms

    def start(old: ApplicationsState, title: str | None) -> ApplicationsState:
        form = starts.get(title or "")
        return _replacing(old, form) if form else old

    def upload(old: ApplicationsState, file: UploadedFile | None) -> ApplicationsState:
        return _replacing(old, Form.of(custom.read(file.getvalue()))) if file else old

    put(
        st.selectbox,
        "Start from",
        list(starts),
        placeholder="An example, or an empty form",
        help="Fill the form with a worked example, or empty it. What you had typed is kept here.",
        **state.widget(
            "start", next((t for t, f in starts.items() if f == page.form), None), start
        ),
    )
    put(
        st.file_uploader,
        "Or open a problem file",
        max_upload_size=limits.upload_mb(custom.MAX_BYTES),
        help="A .toml file, as Save as a file writes. A fit's measurements are brought separately.",
        **state.widget("problem_file", None, upload),
    )
    ready = page.draft is None
    downloads.button(
        "Save as a file",
        page.problem.options["definition"].encode(),
        problem_file(page.problem.options["definition"]),
        width="stretch",
        disabled=not ready,
        help="For Python, the command line, or this form another day.",
    )
    st.caption("Open it in")
    with st.container(horizontal=True, gap="xsmall"):
        for name, query in _links(page).items():
            if st.button(name.title(), disabled=not ready, type="tertiary", help=f"Open {name}."):
                open_page(name, query)


def _replacing(page: ApplicationsState, form: Form) -> ApplicationsState:
    """The user's own work stays within reach."""
    kept = page.kept if page.form in _STARTS.values() else page.kept.with_form(page.form)
    return replace(page, kept=replace(kept, removals=())).with_form(form)


def _links(page: ApplicationsState) -> dict[str, dict[str, str]]:
    racers = PlaygroundState(page.problem, page.algorithms, page.budget, page.seed)
    study = page.problem.query(PlaygroundState.problem) | {"budget": str(page.budget)}
    return {
        "playground": racers.query(),
        "sensitivity": study | {"algorithm": page.algorithms[0].name},
        "compare": CompareState(problems=(page.problem.name,), own=page.problem).query(),
    }
