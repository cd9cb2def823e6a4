"""The dashboard's pages, and the ways from one to another."""

import secrets
from pathlib import Path
from typing import NamedTuple, NoReturn
from urllib.parse import urlencode

import streamlit as st
from streamlit.navigation.page import Page
from streamlit.runtime.scriptrunner import get_script_run_ctx

_PAGES = {
    "playground": "Watch up to four algorithms search",
    "sensitivity": "See what a parameter does, over many runs",
    "compare": "Rank algorithms fairly, on our runs or your own results",
    "applications": "Watch a truss get lighter and a path find its way",
    "papers": "See five papers' published results beside our own measurements",
    "learn": "Predict, watch and understand, in ten short lessons",
}
_HOME = "playground"

_browser = st.components.v2.component(
    "lionviz_open_page",
    js=(Path(__file__).with_name("static") / "open-page.js").read_text(encoding="utf-8"),
)


class Arrival(NamedTuple):
    from_elsewhere: bool
    by_link: bool  # the user went to this address; with no link, a page shows what was left there
    may_be_overwritten: bool  # by the answer to an earlier edit, which the browser gets later


class _Departure(NamedTuple):
    origin: str
    page: str
    query: dict[str, str]
    visit: str


def script(name: str) -> Path:
    return Path(__file__).parents[1] / "pages" / f"{name}.py"


def pages() -> list[Page]:
    return [
        st.Page(script(name), title=name.title(), default=name == _HOME, help=purpose)
        for name, purpose in _PAGES.items()
    ]


def current() -> str:
    """The page that was drawn last."""
    return st.session_state.get("page", "")


def arrive(name: str) -> Arrival:
    before, st.session_state["page"] = current(), name
    stepped = _is_history_step()
    asked = st.session_state.pop("link.asked", False)
    by_link = stepped or asked or bool(before != name and st.query_params)
    return Arrival(before != name, by_link, bool(before) and (stepped or before != name))


def open_page(name: str, query: dict[str, str]) -> NoReturn:
    st.session_state["departure"] = _Departure(current(), name, query, secrets.token_hex(8))
    st.rerun()


def depart(page: Page) -> None:
    """The shell calls this before it draws `page`, to carry out `open_page`."""
    name = page.url_path or _HOME
    if not (going := st.session_state.get("departure")):
        return
    if going.origin != name or _is_history_step():
        del st.session_state["departure"]
    elif going.page == name:
        del st.session_state["departure"]
        st.query_params.from_dict(going.query)
        st.session_state["link.asked"] = True
    else:
        to = "" if going.page == _HOME else going.page
        data = {"from": name, "to": to, "query": urlencode(going.query), "visit": going.visit}
        _browser(data=data)


def _is_history_step() -> bool:
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", False))
