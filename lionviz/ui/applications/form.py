"""The form for the user's own problem. A mistake marks its row, and all that was typed stays."""

import html
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from lionviz.core import words
from lionviz.problems import custom, formula
from lionviz.problems.custom.fit import columns_of
from lionviz.ui.applications import measurements
from lionviz.ui.markdown import plain
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.applications.form import BLANKS, MOST_ROWS, Form
from lionviz.ui.state.binding import put_menu
from lionviz.ui.state.url_sync import Linked, put
from lionviz.ui.widgets import problem_card

_GOALS = {"minimize": "Minimise", "maximize": "Maximise", "fit": "Fit a model"}
_KINDS = {"real": "any number", "integer": "whole number", "list": "from a list"}
# By table: what a row is called, and for each cell its heading and an example.
_TABLES: dict[str, tuple[str, dict[str, tuple[str, str]]]] = {
    "variables": (
        "variable",
        {
            "name": ("Name", "e.g. d"),
            "label": ("Label", "e.g. Wire diameter"),
            "unit": ("Unit", "e.g. mm"),
            "kind": ("Kind", ""),
            "low": ("From", "e.g. 0.05"),
            "high": ("To", "e.g. 2"),
            "now": ("Today", "optional"),
        },
    ),
    "let": ("step", {"name": ("Name", "e.g. C"), "text": ("Formula", "e.g. D / d")}),
    "constraints": (
        "constraint",
        {"name": ("Name", "optional"), "text": ("Formula", "e.g. d + D <= 1.5")},
    ),
}
_FIT_EXAMPLES = {"name": "e.g. b", "label": "e.g. Decay rate", "unit": "e.g. 1/s"}
_FIRST_STEPS = (
    "Type a formula, and fill in a row below for each of its variables.",
    "Bring a table, and type a model in its columns' names. The unknowns are then filled in.",
)
_HEADINGS = {"variables": "Variables", "let": "Named steps", "constraints": "Constraints"}
_HELP = {
    "let": "Optional. Name a constant or a part of a formula, such as C for D / d. The formula, "
    "the constraints and later steps can then use that name.",
    "constraints": "What a design must meet: two formulas with <=, >= or = between them.",
}


def show(state: Linked[ApplicationsState]) -> None:
    st.html(Path(__file__).with_name("form.css"))
    page = state.value
    form, mistake = page.form, page.mistake
    with st.container(key="own-form", gap="xsmall"):
        _show_goal(state, form)
        _show_status(state, mistake)
        if not form.fits_on_screen:
            st.info(f"The form takes {MOST_ROWS} rows in a table, so edit this one as a file.")
        elif form.goal == "fit":
            measurements.show(state)
            _show_table(state, "variables", mistake, "Unknowns, and the ranges to search")
            for section in ("let", "constraints"):  # a fit needs neither, but a file may have them
                if getattr(form, section) or _can_undo(page, section):
                    _show_table(state, section, mistake)
        else:
            _show_table(state, "variables", mistake)
            for section, column in zip(
                ("let", "constraints"), st.columns([3, 7], gap="medium"), strict=True
            ):
                with column:
                    _show_table(state, section, mistake)
        script = Path(__file__).with_name("form.js").read_text("utf-8")
        st.html(f'<script class="lv-form-script">{script}</script>', unsafe_allow_javascript=True)


def _edit(state: Linked[Any], name: str, shown: Any, change: Callable[[Form, Any], Form]) -> Any:
    return state.widget(
        f"form.{name}", shown, lambda old, new: old.with_form(change(old.form, new))
    )


def _show_goal(state: Linked[ApplicationsState], form: Form) -> None:
    def field(name: str) -> Any:
        return _edit(state, name, getattr(form, name), lambda old, new: old.with_field(name, new))

    fits = form.goal == "fit"
    title, goal, text, unit = st.columns([4, 3, 9, 2], gap="xsmall")
    put(title.text_input, "Title", help="It heads the report.", **field("title"))
    put(goal.selectbox, "Goal", _GOALS, help="What to do with the formula.", **field("goal"))
    put(
        text.text_input,
        "Model" if fits else "Formula",
        placeholder="y = a exp(-b t) + c" if fits else "(N + 2) D d^2",
        help="Use the names below, with + − * / ^, pi, sqrt, exp, sin and the like. A space is ×.",
        **field("formula"),
    )
    put(unit.text_input, "Unit", help="Of the result, such as kg or dollars.", **field("unit"))


def _show_status(state: Linked[ApplicationsState], mistake: ValueError | None) -> None:
    """One row: the formula as it was read, what is still wrong, and the way on."""
    form = state.value.form
    with st.container(key="own-status", horizontal=True, vertical_alignment="center"):
        with st.container(width="stretch"):
            if mistake and not form.formula and (form.goal == "fit" or not form.variables):
                st.info(_FIRST_STEPS[form.goal == "fit"])
            elif mistake:
                st.error(plain(form.explain(mistake)))
            else:
                _show_reading(state.value)
        # It is never disabled, because the click on it may be what sends the correction.
        state.button(
            "Fit it" if form.goal == "fit" else "Solve it",
            lambda old: old.with_mode("watch") if old.draft is None else old,
            type="primary",
            icon=":material/play_arrow:",
            help="Watch an algorithm search for the best design, and then get a report.",
        )


def _show_reading(page: ApplicationsState) -> None:
    form, problem = page.form, page.problem.problem
    facts = [words.counted(problem.dim, "unknown" if form.goal == "fit" else "variable")]
    facts += [words.counted(len(form.constraints), "constraint")] * bool(form.constraints)
    told = f"Ready: {words.listed(facts)}."
    if problem.today is not None:
        told += " " + problem.model.check(problem.today).summary.replace("This", "Today's", 1)
    names = [*problem.variables, *(step.name for step in form.let)]
    names += list(columns_of(dict(form.data))[0]) if form.goal == "fit" else []
    with suppress(ValueError):  # a formula that opens with its own name is shown from there on
        right = form.formula.partition("=")[2] if form.goal == "fit" else form.formula
        problem_card.show_typeset(
            formula.parse(right, names=names).mathml(), html.escape(" ".join(told.split()))
        )
        return
    st.markdown(plain(told))


def _show_table(
    state: Linked[ApplicationsState], section: str, mistake: Any, heading: str = ""
) -> None:
    noun, cells = _TABLES[section]
    rows = getattr(state.value.form, section)
    count = len(cells) + 1  # of columns, whose widths are in form.css
    examples = {cell: example for cell, (_, example) in cells.items()}
    if section == "variables" and state.value.form.goal == "fit":
        examples |= _FIT_EXAMPLES
    blamed = isinstance(mistake, custom.DefinitionError) and mistake.section == section
    titles = [title for title, _ in cells.values()]
    with st.container(key=f"own-{section}", gap="xxsmall"):
        with st.container(key=f"own-heading-{section}", horizontal=True):
            st.markdown(
                f"**{heading or _HEADINGS[section]}**", help=_HELP.get(section), width="content"
            )
            if _can_undo(state.value, section):
                state.button(
                    "Undo removal",
                    ApplicationsState.with_removal_undone,
                    icon=":material/undo:",
                    type="tertiary",
                    help=f"Bring back the {noun} that was removed last.",
                )
        if section == "variables":
            for column, title in zip(st.columns(count, gap="xsmall"), titles, strict=False):
                column.caption(title)
        # A second blank row shows once the first has text, so that Tab has somewhere to go.
        for place, row in enumerate([*rows, BLANKS[section], BLANKS[section]]):
            is_new = place >= len(rows)
            name = row.name or (row.text if section == "constraints" else "")
            *columns, last = st.columns(count, gap="xsmall", vertical_alignment="center")
            for column, (cell, (title, _)) in zip(columns, cells.items(), strict=True):
                with column:
                    label = f"{title} of {noun} {place + 1}"
                    _show_cell(state, (section, place, cell), row, label, examples[cell] * is_new)
            with last:
                if blamed and not is_new and mistake.name == name:
                    st.html('<i class="lv-blamed"></i>')
                if not is_new:
                    state.button(
                        f"Remove {noun} {place + 1}",
                        partial(_without_row, section, place),
                        "row-remove",
                        icon=":material/close:",
                        type="tertiary",
                        help=f"Remove this {noun}.",
                    )


def _without_row(section: str, place: int, old: ApplicationsState) -> ApplicationsState:
    return old.without_row(section, place)


def _can_undo(page: ApplicationsState, section: str) -> bool:
    return bool(page.kept.removals) and page.kept.removals[-1].section == section


def _show_cell(
    state: Linked[Any], where: tuple[str, int, str], row: Any, label: str, example: str
) -> None:
    cell = where[2]
    bound = _edit(
        state,
        ".".join(map(str, where)),
        getattr(row, cell),
        lambda old, new: old.with_cell(*where, new),
    )
    if cell == "kind":
        put_menu(label, _KINDS, **bound)
        return
    listed = getattr(row, "kind", "") == "list"
    put(
        st.text_input,
        label,
        placeholder="1; 2.5; 4" if listed and cell == "low" else example,
        disabled=listed and cell == "high",
        label_visibility="collapsed",
        **bound,
    )
