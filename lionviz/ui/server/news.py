"""The background work that a page waits for. `tabs` reruns the page when its status changes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakValueDictionary

import streamlit as st

from lionviz.ui.server import internals


class Status(NamedTuple):
    stage: object  # such as running or stopped; a change is drawn at once
    progress: object = None  # a change is drawn when the server has time


class Watch(NamedTuple):
    status: Callable[[], Status]  # the event loop calls it, so it must not block
    drawn: Status
    fragment: str  # the part to draw again, or empty for the whole page


@dataclass
class Board:
    """Shared by a session's script and its connection. It outlives a connection that drops."""

    watches: dict[str, Watch] = field(default_factory=dict)
    page_hash: str = ""
    overtaken: bool = False  # the user's next request is waiting


boards: WeakValueDictionary[str, Board] = WeakValueDictionary()  # by session


def board() -> Board:
    own: Board = st.session_state.setdefault("news", Board())
    request = internals.current_request()
    boards[request.session], own.page_hash = own, request.page_hash
    return own


def follow(name: str, status: Callable[[], Status]) -> None:
    """Draw this page or fragment again when `status` changes. Call it before reading the work."""
    own, fragment = board(), internals.current_request().fragment
    own.watches = own.watches | {name: Watch(status, status(), fragment)}


def forget(name: str | None = None) -> None:
    """Stop following one thing, or everything."""
    own = board()
    own.watches = {key: watch for key, watch in own.watches.items() if name not in (key, None)}
