"""What a page is waiting for. `tabs` draws it again when there is news, so it needs no timer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakValueDictionary

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState


class Status(NamedTuple):
    stage: object  # such as running or stopped; a change is drawn at once
    progress: object = None  # a change is drawn when the server has time


class Watch(NamedTuple):
    status: Callable[[], Status]  # the event loop calls it, so it must not block
    drawn: Status
    fragment: str  # to draw again, or none for the whole page


@dataclass
class Board:
    """Shared by a session's script and its connection. It outlives a connection that drops."""

    watches: dict[str, Watch] = field(default_factory=dict)
    page_hash: str = ""
    overtaken: bool = False  # the user's next request is waiting


boards: WeakValueDictionary[str, Board] = WeakValueDictionary()  # by session


def board() -> Board:
    own: Board = st.session_state.setdefault("news", Board())
    if context := get_script_run_ctx():
        boards[context.session_id], own.page_hash = own, context.page_script_hash
    return own


def follow(name: str, status: Callable[[], Status]) -> None:
    """Draw this page or fragment again when `status` changes. Call it before reading the work."""
    own = board()
    own.watches = own.watches | {name: Watch(status, status(), ThreadState.get().fragment_id or "")}


def forget(name: str | None = None) -> None:
    """Stop following one thing, or everything."""
    own = board()
    own.watches = {key: watch for key, watch in own.watches.items() if name not in (key, None)}
