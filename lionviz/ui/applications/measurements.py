"""A fit's measurements: a file or a pasted table, and how it was read."""

from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st
from streamlit.typing import UploadedFile

from lionviz.core import words
from lionviz.problems import custom
from lionviz.problems.custom.fit import columns_of
from lionviz.tables.grid import MAX_BYTES
from lionviz.ui.markdown import plain
from lionviz.ui.server import limits
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.url_sync import Linked, put

_DECIMALS = {"": "Work it out", ".": "Point: 1.5", ",": "Comma: 1,5"}


@dataclass(frozen=True)
class _Table:
    """What the user brought. The problem holds only the numbers that were read from it."""

    name: str = ""
    content: bytes | str = ""
    pasted: str = ""
    decimal: str = ""
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    how: list[str] = field(default_factory=list)
    failure: str = ""
    columns: tuple[str, ...] = ()  # those that were read, to tell when other data has replaced it


def _table() -> _Table:
    return st.session_state.get("fit.table", _Table())


def _read(page: ApplicationsState, table: _Table) -> ApplicationsState:
    """A table that cannot be read leaves the measurements as they were."""
    table = replace(table, how=[], failure="")
    try:
        if table.content:
            found = custom.read_measurements(
                table.content, table.name, decimal=table.decimal or None, sheet=table.sheet or None
            )
            page = page.with_form(page.form.with_data(data := found.with_units()))
            table = replace(table, how=found.how, sheets=found.sheets, columns=tuple(data))
    except ValueError as reason:
        table = replace(table, failure=str(reason), sheets=getattr(reason, "sheets", ()))
    st.session_state["fit.table"] = table
    return page


def show(state: Linked[ApplicationsState]) -> None:
    table = _table()

    def upload(old: ApplicationsState, file: UploadedFile | None) -> ApplicationsState:
        if not file:
            return old
        return _read(old, replace(_table(), name=file.name, content=file.getvalue(), sheet=""))

    def paste(old: ApplicationsState, text: str) -> ApplicationsState:
        changes = {"name": "the pasted text", "content": text, "pasted": text, "sheet": ""}
        return _read(old, replace(_table(), **changes))  # type: ignore[arg-type]

    def choose(name: str, old: ApplicationsState, value: str) -> ApplicationsState:
        return _read(old, replace(_table(), **{name: value}))  # type: ignore[arg-type]

    left, middle, right = st.columns([4, 4, 2], gap="small")
    put(
        left.file_uploader,
        "Measurements: a CSV, text or xlsx file",
        max_upload_size=limits.upload_mb(MAX_BYTES),
        help="A column for each quantity, with its name above it. Units may follow, as in t (s).",
        **state.widget("fit.file", None, upload),
    )
    put(
        middle.text_area,
        "Or paste a table",
        max_chars=limits.upload_mb(MAX_BYTES) * 10**6,
        placeholder="t\ty\n0\t85.3\n3\t76.0",
        help="From a spreadsheet. Press Ctrl+Enter, or click elsewhere, to read it.",
        **state.widget("fit.text", table.pasted, paste),
    )
    menus = {"decimal": ("Decimal mark", _DECIMALS)}
    if len(table.sheets) > 1:
        menus["sheet"] = "Sheet", {each: each or _DECIMALS[""] for each in ("", *table.sheets)}
    for name, (label, choices) in menus.items():
        put(
            right.selectbox,
            label,
            choices,
            help="Needed only where the table could be read in more than one way.",
            **state.widget(f"fit.{name}", getattr(table, name), partial(choose, name)),
        )
    _show_reading(table, dict(state.value.form.data))


def _show_reading(table: _Table, data: dict[str, list[float]]) -> None:
    if table.failure:
        st.error(plain(table.failure + " The measurements are as they were." * bool(data)))
    try:
        columns, _ = columns_of(data)
    except ValueError:  # there are none yet, or the form already says what is wrong with them
        return
    ranges = (
        f"{name} ({words.number(min(known))} to {words.number(max(known))})"
        for name, values in columns.items()
        if (known := [value for value in values.tolist() if value == value])
    )
    rows = words.counted(len(next(iter(data.values()))), "row")
    how = table.how * (tuple(data) == table.columns)
    size = "" if how else f", in {rows}"  # how a table was read already counts its rows
    st.caption(plain(" ".join([f"The model may use {words.first_few(ranges)}{size}.", *how])))
