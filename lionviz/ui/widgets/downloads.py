"""Download buttons, and those among them whose file is made in the browser."""

import base64
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from lionviz.ui import components
from lionviz.ui.widgets import gif

_FILM = """<div class="lv-take">
<button disabled value="still">Picture</button>
<select aria-label="Part of the run">
<option value="whole">The whole run, sped up</option>
<option value="opening">The opening</option>
<option value="here">From the moment on screen</option>
</select>
<button disabled value="gif">GIF</button>
<button disabled value="video">Video</button><output></output>
</div>"""
_SAVE_CHART = """<div class="lv-take lv-save">
<button disabled value="svg" title="Download this chart as SVG">SVG</button>
<button disabled value="png" title="Download this chart as PNG">PNG</button>
</div>"""
_component = partial(components.register, css=(components.STATIC / "downloads.css").read_text())
_film = _component("film", html=_FILM)
_save_chart = _component("save-chart", html=_SAVE_CHART)
_await_typing = _component("await-typing", latest_only=True, html='<span class="lv-await"></span>')


def file_name(words: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", words.lower()))[:60].rstrip("-") or "lionviz"


def button(label: str, data: bytes | Callable[[], bytes | str], file: str, **options: Any) -> None:
    """A function is called only when the button is pressed. The page is not drawn again."""
    options |= {"on_click": "ignore", "icon": ":material/download:"}
    st.download_button(label, data, file, **options)


def save_chart(key: str, title: str) -> None:
    """SVG and PNG buttons for the chart in the same container."""
    _save_chart(key=f"{key}.save", data={"name": file_name(title)})


def film(title: str) -> None:
    """Picture, GIF and video buttons for the page's player."""
    key = "export.film"
    order = {"name": file_name(title), "title": title, "count": gif.PICTURES, "width": gif.SIZE[0]}
    order["room"] = gif.MAX_PICTURE_CHARACTERS

    def encode() -> None:
        try:
            made = gif.encode(st.session_state.get(key, {}).get("pictures"))
            st.session_state["export.gif"] = {"gif": base64.b64encode(made).decode()}
        except ValueError as reason:
            st.session_state["export.gif"] = {"refusal": str(reason)}

    _film(key=key, data=order | st.session_state.pop("export.gif", {}), on_pictures_change=encode)


def await_typing(place: str) -> None:
    """Makes downloads wait for a field that was typed in, even with no Enter. It shows nothing.

    Call it once in a dialog or on a page, after the downloads. The browser sends a ticket behind
    the field's text, and knows that the downloads are up to date when the ticket comes back.
    """
    key = f"{place}.typing"
    ticket = st.session_state.get(key, {}).get("ticket")
    _await_typing(key=key, data={"ticket": ticket}, on_ticket_change=lambda: None)
