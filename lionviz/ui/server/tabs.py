"""Each browser tab's requests, passed to Streamlit one at a time.

Streamlit breaks off a drawing for a newer request, and merges those that wait. That loses clicks
and half applies edits. Here each request meets the page that the one before it left, and between
them the server asks for a drawing itself when there is `news`.
"""

import asyncio
import contextlib
import time
from collections import deque

from google.protobuf.message import DecodeError
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from lionviz.ui.server import news

_PATIENCE_SECONDS = 20.0  # a drawing that takes longer is broken off after all
_MOST_WAITING = 30  # past this the oldest go; each request holds every widget's value
_GLANCE_SECONDS = 0.05
_PROGRESS_SECONDS = 0.4  # the least between two drawings of one tab's progress
_PROGRESS_SHARE = 0.25  # of the server's time, for drawing the progress in all tabs


class OneRequestAtATime:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self._pace = _Pace()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            await self.app(scope, receive, send)
            return
        # A browser that connects again names its session third.
        session = "".join(scope.get("subprotocols", ())[2:3])
        tab = _Tab(send, session, self._pace)
        tasks = [asyncio.create_task(work) for work in (tab.listen(receive), tab.serve())]
        try:
            await self.app(scope, tab.inbox.get, tab.send)
        finally:
            for task in tasks:
                task.cancel()


class _Pace:
    """Tabs draw their progress by turns, with rests that grow when the server is slow."""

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
        self._waiting: deque[ClientState] = deque(maxlen=_MOST_WAITING)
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
            if request := _request_in(message):
                self._waiting.append(request)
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
                    request = self._waiting.popleft()
                    self._note_waiting()
                    await self._ask(request)
                elif not await self._draw_news():
                    self._asked.clear()
                    board = news.boards.get(self._session)
                    with contextlib.suppress(TimeoutError):
                        async with asyncio.timeout(
                            _GLANCE_SECONDS if board and board.watches else None
                        ):
                            await self._asked.wait()
        finally:
            self._pace.leave(self)

    async def send(self, message: Message) -> None:
        sent = ForwardMsg.FromString(message.get("bytes") or b"")
        if not self._would_undo_leaving(sent):
            await self._send(message)
            self._note(sent)

    def _would_undo_leaving(self, message: ForwardMsg) -> bool:
        """Whether it sets the address, after the user has asked for another."""
        if not (message.HasField("page_info_changed") or message.HasField("navigation")):
            return False
        if any(request.is_history_navigation for request in self._waiting):
            return True
        pages = {request.page_script_hash for request in self._waiting}
        return message.HasField("page_info_changed") and bool(pages - {self._page_hash})

    def _note(self, message: ForwardMsg) -> None:
        match message.WhichOneof("type"):
            case "new_session":
                self._session = message.new_session.initialize.session_id
                if not message.metadata.run.fragment_ids:
                    self._fragments_drawn = set()
            case "delta" if fragment := message.delta.fragment_id:
                self._fragments_drawn.add(fragment)
                self._fragments_seen.add(fragment)
                self._fragments_gone.discard(fragment)
            case "navigation":
                self._page_hash = message.navigation.page_script_hash
            case "page_info_changed":
                self._query = message.page_info_changed.query_string
            case "script_finished" if message.script_finished != message.FINISHED_EARLY_FOR_RERUN:
                if message.script_finished == message.FINISHED_SUCCESSFULLY:
                    self._fragments_gone = self._fragments_seen - self._fragments_drawn
                self._answered_at = time.monotonic()
                self._answered.set()
                self._asked.set()

    def _note_waiting(self) -> None:
        if board := news.boards.get(self._session):
            board.overtaken = any(not request.fragment_id for request in self._waiting)

    async def _ask(self, request: ClientState) -> None:
        if request.fragment_id in self._fragments_gone:
            return
        self._pace.leave(self)
        self._query = request.query_string
        self._answered.clear()
        data = BackMsg(rerun_script=request).SerializeToString()
        await self.inbox.put({"type": "websocket.receive", "bytes": data})
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_PATIENCE_SECONDS):
                await self._answered.wait()

    async def _draw_news(self) -> bool:
        board = news.boards.get(self._session)
        watches = board.watches.values() if board else ()
        changed = [(w, now) for w in watches if (now := w.status()) != w.drawn]
        changed = [(w, now) for w, now in changed if w.fragment not in self._fragments_gone]
        if not board or not changed:
            self._pace.leave(self)
            return False
        request = ClientState(
            page_script_hash=board.page_hash,
            query_string=self._query,
            fragment_id=min(watch.fragment for watch, _ in changed),
        )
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


def _request_in(message: Message) -> ClientState | None:
    try:
        sent = BackMsg.FromString(message.get("bytes") or b"")
    except DecodeError:  # Streamlit closes the connection
        return None
    return sent.rerun_script if sent.HasField("rerun_script") else None
