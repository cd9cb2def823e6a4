"""A tab's requests, between a browser and a Streamlit that the test plays itself."""

import asyncio
import contextlib

import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from lionviz.ui.server import news
from lionviz.ui.server.tabs import OneRequestAtATime


class Line:
    """One websocket. `ask` is the browser's end; `asked`, `say` and `draw` are Streamlit's."""

    def __init__(self, session):
        self.session, self.shown, self.from_browser = session, [], asyncio.Queue()
        self.board = news.boards.setdefault(session, news.Board())
        self.connected = asyncio.Event()

    def ask(self, **request):
        data = BackMsg(rerun_script=request).SerializeToString()
        self.from_browser.put_nowait({"type": "websocket.receive", "bytes": data})

    async def asked(self, seconds=30):
        with contextlib.suppress(TimeoutError):
            message = await asyncio.wait_for(self.receive(), seconds)
            return BackMsg.FromString(message["bytes"]).rerun_script
        return None

    async def say(self, **message):
        data = ForwardMsg(**message).SerializeToString()
        await self.send({"type": "websocket.send", "bytes": data})

    async def draw(self, fragment=""):
        await self.say(new_session={"initialize": {"session_id": self.session}})
        await self.say(delta={"fragment_id": fragment})
        await self.say(script_finished=ForwardMsg.FINISHED_SUCCESSFULLY)

    def follow(self, work):
        def status():
            return news.Status(*work)

        self.board.watches = {"study": news.Watch(status, status(), "")}


@pytest.fixture
def play(run_async):
    """`play(story, tabs)` gives the story that many lines to one server."""

    async def app(scope, receive, send):
        line = scope["line"]
        line.receive, line.send = receive, send
        line.connected.set()
        await asyncio.Event().wait()

    async def connect(server, line):
        async def show(message):
            line.shown.append(ForwardMsg.FromString(message["bytes"]).WhichOneof("type"))

        scope = {"type": "websocket", "line": line, "subprotocols": ["", "", line.session]}
        await server(scope, line.from_browser.get, show)

    async def played(story, tabs):
        server, lines = OneRequestAtATime(app), [Line(f"tab {n}") for n in range(tabs)]
        tasks = [asyncio.create_task(connect(server, line)) for line in lines]
        try:
            await asyncio.gather(*(line.connected.wait() for line in lines))
            await story(*lines)
        finally:
            for task, line in zip(tasks, lines, strict=True):
                task.cancel()
                line.board.watches = {}

    return lambda story, tabs=1: run_async(played(story, tabs))


def test_each_request_waits_for_the_drawing_before_it(play):
    async def story(line):
        for seed in "12":
            line.ask(query_string=seed)
        assert (await line.asked()).query_string == "1"
        await line.say(script_finished=ForwardMsg.FINISHED_EARLY_FOR_RERUN)
        assert not await line.asked(0.1)
        assert line.board.overtaken
        await line.draw()
        assert (await line.asked()).query_string == "2"
        assert not line.board.overtaken

    play(story)


def test_a_fragment_that_has_left_the_page_holds_nothing_up(play):
    async def story(line):
        await line.draw("player")
        await line.draw()
        line.ask(fragment_id="player")
        line.ask(query_string="next")
        assert (await line.asked()).query_string == "next"

    play(story)


def test_an_earlier_edit_does_not_overwrite_the_address_that_back_led_to(play):
    async def story(line):
        line.ask(query_string="edit")
        line.ask(query_string="back", is_history_navigation=True)
        await line.asked()
        await line.say(page_info_changed={"query_string": "edited"})
        await line.draw()
        assert "page_info_changed" not in line.shown
        await line.asked()
        await line.say(page_info_changed={"query_string": "back"})
        assert "page_info_changed" in line.shown

    play(story)


def test_only_news_is_drawn_and_tabs_take_turns_for_progress_but_not_for_the_end(play):
    async def story(*lines):
        work = ["running", 0]
        for line in lines:
            line.follow(work)
            await line.draw()
        assert await asyncio.gather(*(line.asked(0.5) for line in lines)) == [None, None]

        work[1] = 1
        asked = [asyncio.create_task(line.asked()) for line in lines]
        await asyncio.wait(asked, return_when=asyncio.FIRST_COMPLETED)
        await asyncio.sleep(0.2)
        assert sum(each.done() for each in asked) == 1
        work[0] = "finished"
        assert all(await asyncio.wait_for(asyncio.gather(*asked), 10))

    play(story, tabs=2)
