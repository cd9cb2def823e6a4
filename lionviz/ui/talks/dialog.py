"""Each visitor's talk: building it in a dialog, and moving through it while presenting."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st
from cachetools import LRUCache

from lionviz.player.switches import PLACE, SWITCHES
from lionviz.ui.markdown import plain
from lionviz.ui.navigation import open_page
from lionviz.ui.server import browser_id, limits
from lionviz.ui.state import definitions
from lionviz.ui.state.choices import shortened
from lionviz.ui.state.link import VERSION
from lionviz.ui.state.url_sync import Linked, guard
from lionviz.ui.talks import talk_file
from lionviz.ui.talks.talk_file import MAX_TITLE, MAX_VIEWS, View
from lionviz.ui.widgets import downloads


@dataclass
class _Talk:
    views: list[View] = field(default_factory=list)
    last: View | None = None  # the view that was last presented
    left_at: dict[str, str] | None = None  # its moment, zoom and panel, if it was left on purpose

    @property
    def resumes_at(self) -> int | None:
        return next((at for at, view in enumerate(self.views) if view is self.last), None)

    def size(self) -> int:
        texts = (text for view in self.views for pair in view.link.items() for text in pair)
        return 1000 * (1 + len(self.views)) + sum(50 + len(text) for text in texts)


# By visitor, so that one outlives a reload.
_talks: LRUCache[str, _Talk] = LRUCache(4 * talk_file.MAX_BYTES, getsizeof=_Talk.size)
_lock = threading.Lock()


def _talk() -> _Talk:
    with _lock:
        return _talks.get(browser_id.name()) or _Talk()


def _views() -> list[View]:
    return _talk().views


def _add(new: list[View]) -> None:
    talk = replace(_talk(), views=_views() + new)
    if len(talk.views) > MAX_VIEWS:
        raise ValueError(f"A talk may have at most {MAX_VIEWS} views.")
    if talk.size() > talk_file.MAX_BYTES:
        raise ValueError(f"A talk may hold at most {talk_file.MAX_BYTES // 10**6} MB.")
    with _lock:
        _talks[browser_id.name()] = talk


def place() -> dict[str, Any] | None:
    """What the player shows of the talk that is being presented."""
    views, at = _views(), st.session_state.get("talk.place")
    if at is None or at >= len(views):
        return None
    return {"title": views[at].title, "place": at, "count": len(views)}


def step(by: Any) -> None:
    if (now := place()) and by in (-1, 1) and 0 <= now["place"] + by < now["count"]:
        _request(now["place"] + by, presenting=True)


def find_place(state: Linked[Any]) -> None:
    """On arriving at a link. Back or a reload may have led to another view of the talk, or none."""
    if st.session_state.pop("talk.asked", False):
        return
    talk, here = _talk(), state.value.query()

    def likeness(at: int) -> tuple[bool, bool]:
        link = talk.views[at].link
        alike = all(
            link.get(key) == here.get(key) for key in (*SWITCHES, *PLACE) if key != "present"
        )
        return alike, at == talk.resumes_at

    found = [at for at, view in enumerate(talk.views) if "present" in here and _shows(state, view)]
    _present(max(found, key=likeness, default=None))


def follow_presenting(state: Linked[Any]) -> None:
    """Leaving the presenter's view leaves the talk, and coming back to the same view resumes it."""
    talk, here = _talk(), state.value.query()
    if "present" not in here:
        if st.session_state.pop("talk.place", None) is not None:
            talk.left_at = {key: here[key] for key in PLACE if key in here}
    elif not place() and talk.last and _shows(state, talk.last):
        _present(talk.resumes_at)


def _present(at: int | None) -> None:
    st.session_state["talk.place"] = at
    if at is not None:
        talk = _talk()
        talk.last, talk.left_at = talk.views[at], None


def _shows(state: Linked[Any], view: View) -> bool:
    """Whether the page has that view's runs, however they are being looked at."""

    def runs(link: Mapping[str, str]) -> dict[str, str]:
        return {key: value for key, value in link.items() if key not in (*SWITCHES, *PLACE, "v")}

    return view.page == state.name and runs(shortened(view.link)) == runs(state.value.query())


def button(state: Linked[Any]) -> None:
    count = len(_views())
    label = f"Talk ({count})" if count else "Talk"
    if st.button(
        label, icon=":material/co_present:", help="Save views, and present them in order."
    ):
        _dialog(state)


def _request(at: int, *, presenting: bool, left_at: Mapping[str, str] | None = None) -> None:
    view = _views()[at]
    link = shortened(view.link) | ({"present": "1"} if presenting else {})
    if left_at is not None:
        link = {key: value for key, value in link.items() if key not in PLACE} | dict(left_at)
    _present(at if presenting else None)
    st.session_state["talk.asked"] = True
    open_page(view.page, link | {"v": link.get("v", str(VERSION))})


@st.dialog("Your talk", width="medium", on_dismiss="rerun")
@guard("talk")
def _dialog(state: Linked[Any]) -> None:
    views, setup = _views(), state.value
    link = {key: value for key, value in setup.query().items() if key not in ("present", "draft")}
    if "definition" in link:
        link["definition"] = definitions.token(setup.problem.options["definition"])
    if "map" in link:
        link["map"] = setup.problem.options["map"]  # whole, so that the file needs nothing else
    names = ", ".join(choice.algorithm.title for choice in setup.algorithms)
    suggestion = f"{names} on {setup.problem.problem.title}"[:MAX_TITLE]
    row = st.container(horizontal=True, vertical_alignment="bottom")
    title = row.text_input("Title of this view", placeholder=suggestion, max_chars=MAX_TITLE)
    here = View(title.strip() or suggestion, state.name, link)
    if row.button("Add this view", type="primary", disabled=len(views) >= MAX_VIEWS):
        try:
            _add([here])
        except ValueError as reason:
            st.warning(plain(str(reason)))
        views = _views()

    st.caption(setup.opening_words())
    listing = st.container(gap="xxsmall")
    actions = st.container(horizontal=True)
    _load()
    for at, view in enumerate(views):
        with listing.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            _list_view(views, at, view)
    with actions:
        _offer_play()
        downloads.button("Save the talk", talk_file.dump(views), "talk.json", disabled=not views)
        downloads.button("Save this view", talk_file.dump([here]), "scenario.json")
    downloads.await_typing("talk")


def _offer_play() -> None:
    talk = _talk()
    at = talk.resumes_at
    left_at = None if at is None else talk.left_at
    label = f"Play the talk from view {at + 1}" if at else "Play the talk"
    if st.button(label, icon=":material/play_arrow:", disabled=not talk.views):
        _request(at or 0, presenting=True, left_at=left_at)
    if (at or left_at) and st.button("Start again", icon=":material/replay:"):
        _request(0, presenting=True)


def _list_view(views: list[View], at: int, view: View) -> None:
    def move_to(to: int | None) -> None:
        if at < len(views) and views[at] is view:
            views.pop(at)
            if to is not None:
                views.insert(to, view)

    st.markdown(f"**{at + 1}** &nbsp; {plain(view.title)}", width="stretch")
    if st.button("Open", key=f"talk.open{at}", type="tertiary"):
        _request(at, presenting=False)
    for label, to, possible in (
        ("Up", at - 1, at > 0),
        ("Down", at + 1, at + 1 < len(views)),
        ("Remove", None, True),
    ):
        key = f"talk.{label}{at}"
        st.button(
            label, key=key, type="tertiary", disabled=not possible, on_click=move_to, args=(to,)
        )


def _load() -> None:
    """A file's views are added after those that are there."""

    def take() -> None:
        st.session_state["talk.messages"] = []
        if not (file := st.session_state.get("talk.file")):
            return
        try:
            _add(loaded := talk_file.load(file.getvalue()))
        except ValueError as reason:
            st.session_state["talk.messages"] = [f"Could not open {file.name}. {reason}"]
        else:
            st.session_state["talk.messages"] = talk_file.complaints(loaded)[:5]

    megabytes = limits.upload_mb(talk_file.MAX_BYTES)
    st.file_uploader(
        "Add a saved talk or scenario", key="talk.file", on_change=take, max_upload_size=megabytes
    )
    for message in st.session_state.pop("talk.messages", []):
        st.warning(plain(message))
