"""Each browser tab's requests, passed to Streamlit one at a time.

Streamlit interrupts a script for a newer request, and merges the requests that wait. That loses
clicks and applies half of an edit. Here a request is held until the script before it has ended.
Between requests, the server reruns a page whose background work has changed (see `news`).
"""

import asyncio
import contextlib
import time
from collections import deque

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lionviz.ui.server import internals, news

_PATIENCE_SECONDS = 20.0  # a script that takes longer is interrupted after all
_MOST_WAITING = 30  # the oldest are then dropped, as each request holds every widget's value
_POLL_SECONDS = 0.05  # between two looks for news
_PROGRESS_SECONDS = 0.4  # the shortest time between two updates of one tab's progress
_PROGRESS_SHARE = 0.25  # of the server's time, for drawing the progress in all tabs


class OneRequestAtATime:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self._pace = _Pace()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            await self.app(scope, receive, send)
            return
        tab = _Tab(send, internals.resumed_session(scope), self._pace)
        tasks = [asyncio.create_task(work) for work in (tab.listen(receive), tab.serve())]
        try:
            await self.app(scope, tab.inbox.get, tab.send)
        finally:
            for task in tasks:
                task.cancel()


class _Pace:
    """Tabs take turns to draw their progress, with pauses that grow when the server is slow."""

    def __init__(self) -> None:
        self._queue: deque[_Tab] = deque()
        self._free_at = 0.0

    def take(self, tab: "_Tab") -> bool:
        if tab not in self._queue:
            self._queue.append(tab)
        if self._queue[0] is not tab or time.monotonic() < self._free_at:
            return False
        self._queue.popleft()
        self._free_at = time.monotonic() + _PATIENCE_SECONDS
        return True

    def rest(self, seconds_taken: float) -> None:
        self._free_at = time.monotonic() + seconds_taken * (1 / _PROGRESS_SHARE - 1)

    def leave(self, tab: "_Tab") -> None:
        with contextlib.suppress(ValueError):
            self._queue.remove(tab)


class _Tab:
    def __init__(self, send: Send, session: str, pace: _Pace) -> None:
        self.inbox: asyncio.Queue[Message] = asyncio.Queue(1)  # what Streamlit receives
        self._send, self._session, self._pace = send, session, pace
        self._waiting: deque[tuple[internals.Request, Message]] = deque(maxlen=_MOST_WAITING)
        self._asked, self._answered = asyncio.Event(), asyncio.Event()
        self._answered_at = 0.0
        self._page_hash = self._query = ""  # of the browser's address
        # Streamlit gives no answer to a fragment that has left the page.
        self._fragments_seen: set[str] = set()
        self._fragments_drawn: set[str] = set()
        self._fragments_gone: set[str] = set()

    async def listen(self, receive: Receive) -> None:
        while True:
            message = await receive()
            if request := internals.request_in(message):
                self._waiting.append((request, message))
                self._note_waiting()
                self._asked.set()
                continue
            await self.inbox.put(message)
            if message["type"] == "websocket.disconnect":
                return

    async def serve(self) -> None:
        try:
            while True:
                if self._waiting:
                    request, message = self._waiting.popleft()
                    self._note_waiting()
                    if request.fragment not in self._fragments_gone:
                        self._query = request.query
                        await self._ask(message)
                elif not await self._draw_news():
                    self._asked.clear()
                    board = news.boards.get(self._session)
                    await _wait(self._asked, _POLL_SECONDS if board and board.watches else None)
        finally:
            self._pace.leave(self)

    async def send(self, message: Message) -> None:
        reply = internals.reply_in(message)
        if not self._would_undo_leaving(reply):
            await self._send(message)
            self._note(reply)

    def _would_undo_leaving(self, reply: internals.Reply) -> bool:
        """Whether it sets the address, after the user has asked for another."""
        if reply.query is None and reply.page_hash is None:
            return False
        if any(request.is_history_step for request, _ in self._waiting):
            return True
        pages = {request.page_hash for request, _ in self._waiting}
        return reply.query is not None and bool(pages - {self._page_hash})

    def _note(self, reply: internals.Reply) -> None:
        if reply.session is not None:
            self._session = reply.session
            if reply.whole_page:
                self._fragments_drawn = set()
        elif reply.fragment:
            self._fragments_drawn.add(reply.fragment)
            self._fragments_seen.add(reply.fragment)
            self._fragments_gone.discard(reply.fragment)
        elif reply.page_hash is not None:
            self._page_hash = reply.page_hash
        elif reply.query is not None:
            self._query = reply.query
        elif reply.finished:
            if reply.whole_page:
                self._fragments_gone = self._fragments_seen - self._fragments_drawn
            self._answered_at = time.monotonic()
            self._answered.set()
            self._asked.set()

    def _note_waiting(self) -> None:
        if board := news.boards.get(self._session):
            board.overtaken = any(not request.fragment for request, _ in self._waiting)

    async def _ask(self, request: Message) -> None:
        self._pace.leave(self)
        self._answered.clear()
        await self.inbox.put(request)
        await _wait(self._answered, _PATIENCE_SECONDS)

    async def _draw_news(self) -> bool:
        board = news.boards.get(self._session)
        watches = board.watches.values() if board else ()
        changed = [(w, now) for w in watches if (now := w.status()) != w.drawn]
        changed = [(w, now) for w, now in changed if w.fragment not in self._fragments_gone]
        if not board or not changed:
            self._pace.leave(self)
            return False
        fragment = min(watch.fragment for watch, _ in changed)  # "" is the whole page
        request = internals.rerun_message(board.page_hash, self._query, fragment)
        if any(now.stage != watch.drawn.stage for watch, now in changed):
            await self._ask(request)
            return True
        began = time.monotonic()
        if began - self._answered_at < _PROGRESS_SECONDS or not self._pace.take(self):
            return False
        try:
            await self._ask(request)
        finally:
            self._pace.rest(time.monotonic() - began)
        return True


async def _wait(event: asyncio.Event, seconds: float | None) -> None:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
