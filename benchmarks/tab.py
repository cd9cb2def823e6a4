"""A browser's tab with no browser: one websocket that speaks Streamlit's protocol."""

import asyncio
import contextlib
import time
import urllib.request
from collections.abc import AsyncIterator
from typing import Any

import websockets
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState

_WIDGETS = ("slider", "number_input", "selectbox", "button")


class Tab:
    """Like a browser, it sends back its address and widgets."""

    def __init__(self, socket: Any, page: str, query: str) -> None:
        self.widgets: dict[str, Any] = {}  # by label
        self.errors: list[str] = []
        self.picture = b""  # the player's latest payload
        self.progress = ""  # the text of the latest progress bar
        self.drawn = asyncio.Event()  # the script ended
        self.settled = asyncio.Event()  # and nothing is being computed
        self._socket, self._page, self._query = socket, page, query
        self._page_hash = ""
        self._drawing: dict[str, Any] = {}  # the widgets of the script under way
        self._states: dict[str, WidgetState] = {}
        self._computing = False

    async def change(self, label: str, **value: Any) -> float:
        """Set a widget, as in `double_value=3`. Returns the seconds until the finished picture."""
        widget, before = self.widgets[label], self.picture
        self._states[widget.id] = WidgetState(id=widget.id, **value)
        began = time.perf_counter()
        await self.rerun()
        await self.settled.wait()
        while self.picture == before and not self.errors:  # that was the end of an earlier script
            self.settled.clear()
            await self.settled.wait()
        return time.perf_counter() - began

    async def click(self, label: str) -> None:
        await self.rerun(WidgetState(id=self.widgets[label].id, trigger_value=True))
        await self.drawn.wait()

    async def rerun(
        self,
        *clicks: WidgetState,
    ) -> None:
        self.drawn.clear()
        self.settled.clear()
        message = BackMsg()
        request = message.rerun_script
        request.page_name, request.query_string = self._page, self._query
        request.page_script_hash = self._page_hash
        shown = {widget.id for widget in self.widgets.values()}
        states = [state for state in self._states.values() if state.id in shown]
        request.widget_states.widgets.extend([*states, *clicks])
        await self._socket.send(message.SerializeToString())

    async def listen(self) -> None:
        try:
            async for data in self._socket:
                self._read(ForwardMsg.FromString(data))
            self.errors.append("The server closed the connection.")
        except Exception as reason:  # a task has no caller
            self.errors.append(f"The connection broke: {reason!r}")
        finally:
            self.drawn.set()
            self.settled.set()

    def _read(self, message: ForwardMsg) -> None:
        match message.WhichOneof("type"):
            case "new_session":
                self._computing = False
                if not message.metadata.run.fragment_ids:
                    self._drawing = {}
            case "delta" if message.delta.HasField("new_element"):
                self._show(message.delta.new_element)
            case "navigation":
                self._page_hash = message.navigation.page_script_hash
            case "page_info_changed":
                self._query = message.page_info_changed.query_string
            case "script_finished" if message.script_finished != message.FINISHED_EARLY_FOR_RERUN:
                whole = message.script_finished == message.FINISHED_SUCCESSFULLY
                self.widgets = ({} if whole else self.widgets) | self._drawing
                self.drawn.set()
                if not self._computing:
                    self.settled.set()

    def _show(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        content = getattr(element, kind)
        if kind in _WIDGETS:
            self._drawing[content.label] = content
        elif kind == "bidi_component" and content.bytes:
            self.picture = content.bytes
        elif kind == "progress":
            self.progress, self._computing = content.text, True
        elif kind == "html" and 'lv-conclusion"' in content.body:
            self._computing |= "Provisionally" in content.body
        elif kind == "exception":
            self.errors.append(content.message)
        elif kind == "alert" and content.format in (Alert.ERROR, Alert.WARNING):
            self.errors.append(content.body)


@contextlib.asynccontextmanager
async def open_tab(url: str, query: str = "", page: str = "") -> AsyncIterator[Tab]:
    """A new visitor, with the page drawn."""
    async with websockets.connect(
        f"{url.replace('http', 'ws', 1)}/_stcore/stream",
        origin=url,
        subprotocols=["streamlit"],
        additional_headers={"Cookie": await asyncio.to_thread(_cookie, url)},
        max_size=None,
        open_timeout=60,
        ping_interval=None,
        proxy=None,
    ) as socket:
        tab = Tab(socket, page, query)
        listening = asyncio.create_task(tab.listen())
        try:
            await tab.rerun()
            await tab.drawn.wait()
            yield tab
        finally:
            listening.cancel()


def _cookie(url: str) -> str:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(url, timeout=60) as response:
        return "; ".join(line.split(";")[0] for line in response.headers.get_all("set-cookie"))
