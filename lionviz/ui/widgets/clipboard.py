"""Copy buttons for a class, whose browsers give no clipboard to a page on plain http."""

from pathlib import Path

import streamlit as st

_STAND_IN = Path(__file__).parents[1] / "static" / "clipboard.html"


def provide() -> None:
    """Call it beside `st.code`. It shows nothing."""
    st.html(_STAND_IN, unsafe_allow_javascript=True)
