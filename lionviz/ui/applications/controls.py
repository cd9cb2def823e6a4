"""The Applications page's sidebar."""

import streamlit as st
from streamlit.typing import UploadedFile

from lionviz.core import Search
from lionviz.problems import paths
from lionviz.studies.table import csv_bytes
from lionviz.ui import player
from lionviz.ui.markdown import plain
from lionviz.ui.playground import controls as playground_controls
from lionviz.ui.server import limits
from lionviz.ui.state.applications import APPLICATIONS, MAX_RACERS, ApplicationsState
from lionviz.ui.state.applications.kept import File, Sizes
from lionviz.ui.state.url_sync import Linked, put

_MODES = {"watch": "Watch a search", "check": "Check a design"}
_MOST_TASKS = 2000


def pick_application(state: Linked[ApplicationsState]) -> None:
    page = state.value
    name, options = page.problem.name, page.problem.options
    put(
        st.selectbox,
        "Application",
        APPLICATIONS,
        format_func=lambda name: APPLICATIONS[name][0],
        help="A real problem from the papers.",
        **state.widget("problem", name, ApplicationsState.with_application),
    )
    if name == "path":
        _pick_map(state)
        return
    put(
        st.segmented_control,
        "Mode",
        _MODES,
        format_func=_MODES.__getitem__,
        required=True,
        width="stretch",
        help="Watch an algorithm design it, or test a design against the rules.",
        label_visibility="collapsed",
        **state.widget("mode", page.mode, ApplicationsState.with_mode),
    )
    if name.startswith("truss72"):
        put(
            st.toggle,
            "The paper's single load",
            help="The standard tower must bear two loads. The LPOA paper asks it to bear only one.",
            **state.widget(
                "loads",
                options.get("loads") == "paper",
                lambda old, on: old.with_options(loads="paper" if on else None),
            ),
        )


def plan_race(state: Linked[ApplicationsState]) -> None:
    playground_controls.plan_runs(state, MAX_RACERS)


def _offer_check(state: Linked[ApplicationsState]) -> None:
    def found() -> list[Search]:
        searches = [search for search in player.searches_of(state) if search.best_x is not None]
        return sorted(searches, key=lambda search: search.curve().best[-1])

    def check(old: ApplicationsState) -> ApplicationsState:
        return old.with_found({search.algorithm.title: _design(search) for search in found()})

    state.button(
        "Check this design",
        check,
        icon=":material/rule:",
        width="stretch",
        disabled=not found(),
        help="Take the best workable design of the whole run, or of the race, to the checker.",
    )


def offer_designs(state: Linked[ApplicationsState]) -> None:
    """Call it after the stage, which starts the runs."""
    if state.value.problem.name != "path":
        _offer_check(state)
    for search in player.searches_of(state):
        title, name = search.algorithm.title, search.algorithm.name
        st.download_button(
            f"{title}'s final design as CSV",
            lambda search=search: _design_table(search),  # type: ignore[misc]
            f"{search.problem.name}-{name}.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
            width="stretch",
            disabled=search.best_x is None,
            help="The best workable design of the whole run.",
        )


def _design(search: Search) -> Sizes:
    assert search.best_x is not None
    return tuple(search.problem.decode(search.best_x[None])[0].tolist())


def _design_table(search: Search) -> bytes:
    import pandas as pd

    return csv_bytes(pd.DataFrame(search.problem.model.table(_design(search))))


def _pick_map(state: Linked[ApplicationsState]) -> None:
    choice, titles = state.value.problem, state.value.kept.map_titles

    def on_map(old: ApplicationsState, title: str) -> ApplicationsState:
        names = {title: name for name, title in old.kept.map_titles.items()}
        return old.with_map(names[title]) if title in names else old

    left, right = st.columns([5, 3], gap="xsmall")
    put(
        left.selectbox,
        "Map",
        list(titles.values()),
        help="Use the buttons under the map to move the start and goal, or to paint walls.",
        **state.widget("map", titles[choice.options["map"]], on_map),
    )
    put(
        right.number_input,
        "Handles",
        1,
        20,
        help="The points that shape the curve. More allow more turns, but are harder to set.",
        **state.widget(
            "handles", choice.problem.dim // 2, lambda old, n: old.with_options(dim=2 * n)
        ),
    )
    for end, column in zip(("start", "goal"), st.columns(2, gap="xsmall"), strict=True):
        put(
            column.text_input,
            end.title(),
            help=f"The {end}'s cell, as two numbers. A click on the map sets it too.",
            **state.widget(
                end,
                "{}, {}".format(*getattr(choice.problem.model, end)),
                lambda old, text, end=end: old.with_options(**{end: text}),  # type: ignore[misc]
            ),
        )
    put(
        st.toggle,
        "The paper's sampled cost",
        help="It tests only some points along the curve, so it can reward jumping a thin wall.",
        **state.widget(
            "cost",
            choice.options.get("cost") == "sampled",
            lambda old, on: old.with_options(cost="sampled" if on else None),
        ),
    )
    with st.expander("Upload a Moving AI map", expanded=bool(state.value.awaited)):
        _upload(state)


def _upload(state: Linked[ApplicationsState]) -> None:
    megabytes = limits.upload_mb(paths.MAX_BYTES)

    def take_map(old: ApplicationsState, file: UploadedFile | None) -> ApplicationsState:
        return old.with_map(paths.read_map(file.getvalue(), file.name).token) if file else old

    def take_tasks(old: ApplicationsState, file: UploadedFile | None) -> ApplicationsState:
        return old.with_tasks(File(file.name, file.getvalue()) if file else None)

    if state.value.awaited:
        st.info("The map shown is not the link's. Upload that one, and its run comes back.")
    put(
        st.file_uploader,
        "A .map file",
        max_upload_size=megabytes,
        **state.widget("map_file", state.value.problem.options["map"], take_map),
    )
    # An uploader forgets its file when it leaves the screen, so the page's state holds the tasks.
    in_uploader = put(
        st.file_uploader,
        "Its .scen file of tasks",
        max_upload_size=megabytes,
        **state.widget("tasks_file", None, take_tasks),
    )
    if not (file := state.value.kept.tasks):
        return
    route = state.value.problem.problem.model
    try:
        tasks = paths.read_tasks(file.data, route.grid)
    except ValueError as reason:
        if in_uploader:
            st.error(plain(str(reason)))
        return
    if not in_uploader:
        st.caption(plain(f"The tasks are from {file.name}."))
    ends = [(tuple(task.start), tuple(task.goal)) for task in tasks][
        :: 1 + len(tasks) // _MOST_TASKS
    ]
    present = tuple(route.start), tuple(route.goal)
    put(
        st.selectbox,
        "Task",
        ends,
        format_func=lambda pair: "({}, {}) to ({}, {})".format(*pair[0], *pair[1]),
        help="A start and a goal from the file, the shortest first.",
        **state.widget(
            "task",
            present if present in ends else None,
            lambda old, pair: old.with_options(start=pair[0], goal=pair[1]) if pair else old,
        ),
    )
