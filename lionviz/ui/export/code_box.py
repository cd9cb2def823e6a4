"""The box that shows the code which repeats a view."""

import streamlit as st

from lionviz.ui.export.recipes import Recipe
from lionviz.ui.widgets import clipboard


def show(recipe: Recipe) -> None:
    clipboard.provide()
    python, command = st.tabs(["Python", "Command"])
    python.code(recipe.python, language="python", wrap_lines=True)
    command.code(recipe.command, language="bash", wrap_lines=True)


def popover(recipe: Recipe) -> None:
    words = "The code that repeats these results."
    with st.popover("Code", icon=":material/code:", help=words), st.container(width=620):
        show(recipe)
