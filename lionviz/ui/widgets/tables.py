"""Tables on a page, as real HTML tables that can be read from the back of a room."""

import html
from collections.abc import Collection

import streamlit as st
from pandas import DataFrame

from lionviz.studies.statistics import latex
from lionviz.studies.table import csv_bytes
from lionviz.ui.widgets.downloads import button

_MOST_CELLS = 20_000


def show(
    frame: DataFrame,
    height: int,
    *,
    grouped: bool = False,
    prose: bool = False,
    narrow: bool = False,
) -> None:
    """With `grouped`, the first column is written only where it changes.

    `prose` wraps every column, and `narrow` wraps the names in the first two.
    """
    rows = frame.head(_MOST_CELLS // max(frame.shape[1], 1)).astype(str).to_numpy().tolist()
    lines = []
    for row, before in zip(rows, [[None], *rows], strict=False):
        repeats = grouped and row[0] == before[0]
        cells = _cells("td", ["", *row[1:]] if repeats else row)
        lines.append(f'<tr class="{"lv-more" * repeats}">{cells}</tr>')
    classes = "lv-table" + " lv-prose" * prose + " lv-narrow" * narrow
    st.html(
        f'<div class="{classes}" style="max-height: {height / 16}rem" tabindex="0"><table>'
        f"<thead><tr>{_cells('th', frame.columns)}</tr></thead><tbody>{''.join(lines)}</tbody>"
        "</table></div>"
    )
    if len(rows) < len(frame):
        st.caption(f"These are the first {len(rows):,} of {len(frame):,} rows. Download for all.")


def downloads(frame: DataFrame, name: str) -> None:
    for kind, suffix, contents in (
        ("CSV", "csv", lambda: csv_bytes(frame)),
        ("LaTeX", "tex", lambda: latex(frame)),
    ):
        purpose = f"Download this table as {kind}."
        button(f"Table as {kind}", contents, f"{name}.{suffix}", help=purpose)


def _cells(tag: str, values: Collection[object]) -> str:
    return "".join(f"<{tag}>{html.escape(str(value))}</{tag}>" for value in values)
