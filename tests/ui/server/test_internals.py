"""Streamlit still does what `internals` says, and no other module relies on unpublished names."""

import ast
import contextlib
import re
import socket
import subprocess
import sys
import time
import webbrowser
from pathlib import Path

import pytest
import streamlit as st
from streamlit import env_util
from streamlit.proto.BackMsg_pb2 import BackMsg
from websockets.sync.client import connect

from lionviz.ui.server import internals, settings
from lionviz.ui.server.internals import Reply, Request

ROOT = Path(__file__).parents[3]
PAGE = """
import streamlit as st
from lionviz.ui.server import internals

@st.fragment
def part():
    st.text(repr(internals.current_request()))

def page():
    if "again" in st.query_params:
        del st.query_params["again"]
        st.rerun()
    st.query_params["seen"] = "1"
    st.text(repr(internals.current_request()))
    part()

st.navigation([st.Page(page)]).run()
"""


@pytest.fixture(scope="module")
def open_tab(tmp_path_factory):
    """Connects to a plain Streamlit server, with none of our middleware, that runs PAGE."""
    folder = tmp_path_factory.mktemp("streamlit")
    (folder / "page.py").write_text(PAGE)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = settings.START_UP | {"server.port": port, "server.headless": True}
    flags = [f"--{name}={value}" for name, value in options.items()]
    server = subprocess.Popen(
        [sys.executable, "-m", "streamlit", "run", "page.py", *flags], cwd=folder
    )

    def opened(subprotocols=("streamlit",)):
        url = f"ws://localhost:{port}/_stcore/stream"
        for _ in range(600):
            assert server.poll() is None
            with contextlib.suppress(ConnectionRefusedError):
                return connect(url, subprotocols=subprotocols, proxy=None)
            time.sleep(0.1)
        pytest.fail("Streamlit did not start.")

    yield opened
    server.terminate()
    server.wait(30)


def run(tab, request):
    """Streamlit's replies until the script finishes, and the requests that the script saw."""
    tab.send(request["bytes"])
    replies, received = [], b""
    while not (replies and replies[-1].finished):
        received += (data := tab.recv(60))
        replies.append(internals.reply_in({"bytes": data}))
    seen = [text.decode() for text in re.findall(rb"Request\(.*?\)", received)]
    return [reply for reply in replies if reply != Reply()], seen


def only(replies, field):
    (value,) = {getattr(reply, field) for reply in replies} - {None, ""}
    return value


def test_a_page_and_then_its_fragment_are_run_and_reported(open_tab):
    with open_tab() as tab:
        replies, seen = run(tab, internals.rerun_message("", "a=b", ""))
        session, page, part = (only(replies, name) for name in ("session", "page_hash", "fragment"))
        assert only(replies, "query") == "a=b&seen=1"
        assert replies[0] == Reply(session=session, whole_page=True)
        assert replies[-1] == Reply(finished=True, whole_page=True)
        assert seen == [repr(Request(page, "", each, False, session)) for each in ("", part)]

        replies, again = run(tab, internals.rerun_message(page, "", part))
        assert (replies[0], replies[-1]) == (Reply(session=session), Reply(finished=True))
        assert again == seen[1:]


def test_a_script_that_reruns_itself_has_not_finished(open_tab):
    with open_tab() as tab:
        replies, seen = run(tab, internals.rerun_message("", "again=1", ""))
    assert sum(reply.session is not None for reply in replies) == 2
    assert seen


def test_a_step_in_the_history_reaches_the_script(open_tab):
    step = BackMsg(rerun_script={"query_string": "a=b", "is_history_navigation": True})
    message = {"bytes": step.SerializeToString()}
    assert internals.request_in(message) == Request(query="a=b", is_history_step=True)
    with open_tab() as tab:
        assert "is_history_step=True" in run(tab, message)[1][0]


def test_a_browser_that_reconnects_resumes_its_session(open_tab):
    request = internals.rerun_message("", "", "")
    with open_tab() as tab:
        session = only(run(tab, request)[0], "session")
    subprotocols = ["streamlit", "no-token", session]
    assert internals.resumed_session({"subprotocols": subprotocols}) == session
    for _ in range(50):  # the server may not yet have noticed that the first tab has gone
        with open_tab(subprotocols) as tab:
            if only(run(tab, request)[0], "session") == session:
                return
    pytest.fail("Streamlit began a new session.")


def test_only_a_rerun_is_a_request():
    assert internals.request_in(internals.rerun_message("p", "q", "f")) == Request("p", "q", "f")
    for data in (BackMsg(app_heartbeat=True).SerializeToString(), b"\xff", None):
        assert internals.request_in({"bytes": data}) is None


def test_our_options_exist_and_can_be_set(fresh_python):
    code = """
import streamlit as st
from lionviz.ui.server import internals, settings
options = settings.START_UP | settings.APP
for name, value in options.items():
    st.get_option(name)
    internals.set_option(name, value)
print([name for name, value in options.items() if st.get_option(name) != value])"""
    assert fresh_python(code) == "[]"


def test_a_browser_is_opened_at_the_address(monkeypatch):
    opened = []
    monkeypatch.setattr(env_util, "IS_WINDOWS", True)  # where Streamlit starts no program itself
    monkeypatch.setattr(webbrowser, "open", opened.append)
    internals.open_browser("http://localhost:8501")
    assert opened == ["http://localhost:8501"]


def test_the_type_of_a_container():
    assert isinstance(st.sidebar, internals.Container)


def unpublished(source):
    """The names in `source` that are not in `st.*`, `st.components.v2` or `st.typing`."""
    found = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            found += [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Attribute) and ast.unparse(node.value) == "st":
            is_module = isinstance(getattr(st, node.attr), type(st))
            if is_module or node.attr.startswith("_"):
                found.append(f"streamlit.{node.attr}")
    private = r"streamlit\.(?!(typing|components|column_config)\b)|google\.protobuf"
    return [name for name in found if re.match(private, name)]


def test_no_other_module_uses_an_unpublished_name():
    sample = "from streamlit import config; import streamlit.web; st.runtime; st._main; st.text"
    assert len(unpublished(sample)) == 4
    files = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("lionviz/**/*.py")]
    users = [file.relative_to(ROOT) for file in files if unpublished(file.read_text("utf-8"))]
    assert users == [Path("lionviz/ui/server/internals.py")]
