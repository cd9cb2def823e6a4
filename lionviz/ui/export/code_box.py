"""The box that shows the code which repeats a view."""

import streamlit as st

from lionviz.ui.export.recipes import Recipe, problem_file
from lionviz.ui.widgets import clipboard, downloads


def show(recipe: Recipe) -> None:
    clipboard.provide()
    if recipe.definition:
        file = problem_file(recipe.definition)
        downloads.button("The problem file that this code reads", recipe.definition.encode(), file)
    python, command = st.tabs(["Python", "Command"])
    python.code(recipe.python, language="python", wrap_lines=True)
    command.code(recipe.command, language="bash", wrap_lines=True)


def popover(recipe: Recipe) -> None:
    words = "The code that repeats these results."
    with st.popover("Code", icon=":material/code:", help=words), st.container(width=620):
        show(recipe)
