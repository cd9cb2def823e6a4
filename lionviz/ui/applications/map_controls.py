"""The controls of an application that has the options `map`, `start` and `goal`."""

import streamlit as st
from streamlit.typing import UploadedFile

from lionviz.problems import paths
from lionviz.ui.markdown import plain
from lionviz.ui.server import limits
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.applications.kept import File
from lionviz.ui.state.url_sync import Linked, put

_MOST_TASKS = 2000


def pick(state: Linked[ApplicationsState]) -> None:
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
                "{}, {}".format(*choice.options[end]),
                lambda old, text, end=end: old.with_options(**{end: text}),  # type: ignore[misc]
            ),
        )


def upload(state: Linked[ApplicationsState]) -> None:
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
    options = state.value.problem.options
    try:
        tasks = paths.read_tasks(file.data, paths.safe_map(options["map"]))
    except ValueError as reason:
        if in_uploader:
            st.error(plain(str(reason)))
        return
    if not in_uploader:
        st.caption(plain(f"The tasks are from {file.name}."))
    ends = [(tuple(task.start), tuple(task.goal)) for task in tasks][
        :: 1 + len(tasks) // _MOST_TASKS
    ]
    present = options["start"], options["goal"]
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
