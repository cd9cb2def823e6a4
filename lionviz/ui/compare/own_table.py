"""The user's own table, and the sidebar that brings it. It stays in this visitor's memory only."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import streamlit as st
from streamlit.typing import UploadedFile

from lionviz.studies.reading import MAX_BYTES, Reading, ReadingError, read_results
from lionviz.ui.markdown import plain
from lionviz.ui.server import limits
from lionviz.ui.state.compare import CompareState, Layout
from lionviz.ui.state.url_sync import Linked, put

EXAMPLE = "problem,Mine,DE,PSO\nf1,1.2e-5,3.4e-3,0.21\nf2,14.1,12.9,31.0\n..."
_DECIMALS = {"": "Work it out", "point": "Point: 1.5", "comma": "Comma: 1,5"}
_LISTS = {"sheet": ("Sheet", "sheets"), "value": ("Column of values", "value_columns")}


class Source(NamedTuple):
    name: str
    data: bytes | str


class ReadAttempt(NamedTuple):
    source: Source
    layout: Layout
    result: Reading | ReadingError  # both list the sheets and columns to choose from


@dataclass
class OwnTable:
    file: Source | None = None
    text: str = ""
    prefers_text: bool = False  # the text was entered after the file
    latest: ReadAttempt | None = None
    readable: ReadAttempt | None = None  # the last that succeeded

    def read(self, layout: Layout) -> ReadAttempt | None:
        pasted = Source("the pasted text", self.text) if self.text.strip() else None
        source = (pasted or self.file) if self.prefers_text else (self.file or pasted)
        if not source:
            self.latest = self.readable = None
        elif not self.latest or self.latest[:2] != (source, layout):
            try:
                result = read_results(source.data, source.name, **layout.options)
                self.latest = self.readable = ReadAttempt(source, layout, result)
            except ReadingError as reason:
                self.latest = ReadAttempt(source, layout, reason)
        return self.latest


def current() -> OwnTable:
    return st.session_state.setdefault("compare.table", OwnTable())


def bring(state: Linked[CompareState]) -> None:
    """A file or pasted text, and how to read it."""
    own, layout = current(), state.value.layout

    def upload(old: CompareState, file: UploadedFile | None = None) -> CompareState:
        own.file, own.prefers_text = Source(file.name, file.getvalue()) if file else None, False
        if not file:
            own.readable = None
        return _fitted(old)

    def paste(old: CompareState, text: str) -> CompareState:
        own.text, own.prefers_text = text, True
        return _fitted(old)

    def option(name: str) -> Any:
        return state.widget(name, getattr(layout, name), partial(_with_layout, name))

    in_uploader = put(
        st.file_uploader,
        "A CSV, TSV or xlsx file",
        max_upload_size=limits.upload_mb(MAX_BYTES),
        help="A row per problem and a column per algorithm; or a row per run, with columns "
        "algorithm, problem and error.",
        **state.widget("file", None, upload),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        if own.file and not in_uploader:  # the uploader forgets its file when it is hidden
            st.caption(plain(f"{own.file.name} is kept."), width="stretch")
            state.button("Remove", upload, "file", type="tertiary", help="Forget this file.")
    put(
        st.text_area,
        "Or paste a table",
        max_chars=limits.upload_mb(MAX_BYTES) * 10**6,
        placeholder=EXAMPLE,
        help="From a spreadsheet or a paper. Press Ctrl+Enter, or click elsewhere, to read it.",
        **state.widget("text", own.text, paste),
    )
    put(st.toggle, "Lower is better", help="Turn it off for scores.", **option("lower_is_better"))
    put(
        st.toggle,
        "Algorithms are rows",
        help="For a table turned on its side.",
        **option("transpose"),
    )
    put(
        st.selectbox,
        "Decimal mark",
        _DECIMALS,
        help="Needed only where a number such as 1,234 could be read both ways.",
        **option("decimal"),
    )
    for name, (label, _) in _LISTS.items():
        known, chosen = _known(name, layout), getattr(layout, name)
        if len(known) > 1 or chosen:
            put(
                st.selectbox,
                label,
                {each: each or _DECIMALS[""] for each in ("", *known, chosen)},
                help="The file has more than one.",
                **option(name),
            )


def _with_layout(name: str, old: CompareState, value: Any) -> CompareState:
    return replace(old, layout=replace(old.layout, **{name: value}))


def _known(name: str, layout: Layout) -> list[str]:
    attempt = current().read(layout)
    return list(getattr(attempt.result, _LISTS[name][1], [])) if attempt else []


def _fitted(page: CompareState) -> CompareState:
    """A new table keeps every choice, but for a sheet or a column that it lacks."""
    for name in _LISTS:
        if (chosen := getattr(page.layout, name)) and current().read(page.layout):
            without = _with_layout(name, page, "")
            page = page if chosen in _known(name, without.layout) else without
    return page
