"""Telling browsers apart, so that a study outlives a reload and only its owner can stop it."""

import secrets
from collections import Counter

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_COOKIE = "lionviz_visitor"

_open_tabs: Counter[str] = Counter()  # by visitor; only the event loop changes it


class VisitorCookie:
    """Gives a browser a random name with the first page that it loads, and counts its tabs."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if headers.get("content-type", "").startswith("text/html"):
                    name = secrets.token_hex(16)
                    headers.append(
                        "set-cookie", f"{_COOKIE}={name}; Path=/; HttpOnly; SameSite=Lax"
                    )
            await send(message)

        known = scope["type"] != "lifespan" and HTTPConnection(scope).cookies.get(_COOKIE)
        if not known or scope["type"] != "websocket":
            await self.app(scope, receive, send if known else send_with_cookie)
            return
        _open_tabs[known] += 1
        try:
            await self.app(scope, receive, send)
        finally:
            _open_tabs[known] -= 1
            if not _open_tabs[known]:
                del _open_tabs[known]


def is_present(visitor: str) -> bool:
    """Whether the visitor has any page open. It is never so for one who refuses cookies."""
    return visitor in _open_tabs


def name() -> str:
    """This browser's name or, if it refuses cookies, one that lasts until it reloads."""
    fallback = st.session_state.setdefault("visitor", secrets.token_hex(16))
    return st.context.cookies.get(_COOKIE) or fallback
