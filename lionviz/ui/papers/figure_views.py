"""A paper's figures beside ours, as a plot or a table. Either picks the figure shown in detail."""

from collections.abc import Callable, Sequence
from html import escape

import pandas as pd
import streamlit as st

from lionviz.figures.papers_agreement import Point, agreement
from lionviz.studies.reproduction import PAPERS, Row, command
from lionviz.studies.table import csv_bytes
from lionviz.ui import components
from lionviz.ui.papers import controls, detail, method, overview
from lionviz.ui.state.papers import EVERY, PapersState, shipped, words
from lionviz.ui.state.url_sync import Linked
from lionviz.ui.widgets import charts, downloads

_HEIGHT = 500

_table = components.register(
    "paper-table", latest_only=True, html='<div class="lv-table lv-figures" tabindex="0"></div>'
)


def show(state: Linked[PapersState]) -> None:
    page = state.value
    controls.pick_figures(state)
    left, right = st.columns([7, 4], gap="medium")
    with left:
        notes = (_plot if page.view == "plot" else _show_table)(state)
        variant = PAPERS[page.paper].variants.get(page.variants[page.shown_variant], "")
        charts.notes(variant, overview.runs_sentence(page.rows), *notes, method.TRANSCRIBED)
    with right:
        detail.show(state)
        if not page.row:
            _offer_download(page)


def _offer_download(page: PapersState) -> None:
    downloads.button(
        "Figures as CSV",
        lambda: csv_bytes(pd.DataFrame([row.to_dict() for row in page.rows])),
        f"{page.paper}-figures.csv",
        help="Download the figures picked here, each with its band, verdict and reason.",
    )


def plotted(rows: Sequence[Row]) -> list[tuple[Row, Point]]:
    return [
        (row, Point(row.published, row.measured, row.verdict, _hover(row)))
        for row in rows
        if row.published is not None and row.measured is not None
    ]


def _hover(row: Row) -> str:
    return (
        f"{words.problem(row)}\n{words.contestant(row)}, {words.table(row.table)}\n"
        f"Published {words.published(row)}, ours {words.measured(row, row.measured)}"
    )


def _plot(state: Linked[PapersState]) -> list[str]:
    page = state.value
    if not (pairs := plotted(page.rows)):
        st.info("None of these figures has a measurement of ours to plot. Tables says why.")
        if any(row.verdict == "not run" for row in page.rows):
            st.code(command(page.paper, table=page.table), language="bash", wrap_lines=True)
        return []
    names = [shipped.name_of(row) for row, _ in pairs]
    every = page.shown_statistic == EVERY
    subject = "Each figure" if every else page.statistics[page.shown_statistic]
    chart = agreement(
        f"{subject}: ours against the paper's",
        [point for _, point in pairs],
        names.index(page.figure) if page.figure in names else None,
    )

    def pick(number: int) -> None:
        state.edit(lambda old: old.with_figure(names[number]) if 0 <= number < len(names) else old)

    charts.draw(chart, "agreement", _HEIGHT, pick)
    left_out = len(page.rows) - len(pairs)
    return [
        "Equal figures lie on the line, and above it ours is the larger.",
        "Points that coincide are fanned out.",
        f"{left_out:,} more, with no pair of numbers, are under Tables." if left_out else "",
    ]


def _show_table(state: Linked[PapersState]) -> list[str]:
    page, key = state.value, "papers.table"

    def pick() -> None:
        if (name := st.session_state.get(key, {}).get("picked")) in map(shipped.name_of, page.rows):
            state.edit(lambda old: old.with_figure(name))

    data = {"table": table_html(page.rows), "chosen": page.figure}
    _table(key=key, data=data, on_picked_change=pick)
    return [method.PUBLISHED_ONLY if page.rivals else ""]


def table_html(rows: Sequence[Row]) -> str:
    """A line for each figure, under its table's heading. A column that never varies is left out."""
    optional: dict[str, Callable[[Row], str]] = {
        "Algorithm": words.contestant,
        "Statistic": words.quantity,
    }
    columns = {name: of for name, of in optional.items() if len(set(map(of, rows))) > 1}
    heads = ["Problem", *columns, "Published", "Ours", "Runs", "Verdict"]
    lines, before = [], None
    for row in rows:
        if not before or row.table != before.table:
            title = f"{words.table(row.table)}. {PAPERS[row.paper].tables[row.table]}"
            lines.append(f'<tr class="lv-heading"><td colspan="{len(heads)}">{escape(title)}</tr>')
        repeats = before is not None and _objection(before) == _objection(row)
        labels = [of(row) for of in columns.values()]
        lines.append(_line(row, labels, "" if repeats else _objection(row)))
        before = row
    head = "".join(f"<th>{name}</th>" for name in heads)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(lines)}</tbody></table>"


def _objection(row: Row) -> str:
    return row.reason.partition(". ")[0] if row.verdict == "not comparable" else ""


def _line(row: Row, labels: Sequence[str], reason: str) -> str:
    numbers = [words.published(row), words.measured(row, row.measured), str(row.runs or "")]
    return (
        f'<tr data-figure="{escape(shipped.name_of(row))}"{" data-rival" * (not row.own)}>'
        f'<td><button title="Show this figure in detail">{escape(words.problem(row))}</button>'
        + "".join(f"<td>{escape(label)}" for label in labels)
        + "".join(f'<td class="lv-number">{escape(number)}' for number in numbers)
        + f"<td>{words.badge(row.verdict)}"
        + (f"<small>{escape(reason.rstrip('.'))}.</small>" if reason else "")
    )
