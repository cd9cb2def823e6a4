"""Servers on the loopback interface, for as long as a `with` block lasts."""

import contextlib
import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import AbstractContextManager
from pathlib import Path

from lionviz.ui.server import settings


def playground(port: int = 0) -> AbstractContextManager[str]:
    return _serving("lionviz", "--no-browser", "--port", port=port)


def peer() -> AbstractContextManager[str]:
    return _streamlit("plotly_peer.py")


def empty_app() -> AbstractContextManager[str]:
    return _streamlit("empty_app.py")


def _streamlit(name: str) -> AbstractContextManager[str]:
    """It gets the dashboard's own Streamlit options, those that save time included."""
    options = settings.START_UP | settings.APP | {"server.headless": True}
    flags = [f"--{name}={value}" for name, value in options.items()]
    script = Path(__file__).resolve().with_name(name)
    return _serving("streamlit", "run", str(script), *flags, "--server.port")


@contextlib.contextmanager
def _serving(*words_before_port: str, port: int = 0) -> Iterator[str]:
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    url = f"http://localhost:{port}"
    with tempfile.TemporaryDirectory() as folder:
        process = subprocess.Popen(
            [sys.executable, "-m", *words_before_port, str(port)],
            cwd=folder,
            env={**os.environ, "LIONVIZ_HOME": folder},
            stdout=subprocess.DEVNULL,
        )
        try:
            _wait_until_up(url, process)
            yield url
        finally:
            process.terminate()
            process.wait(30)


def _wait_until_up(url: str, process: subprocess.Popen[bytes]) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(OSError), direct.open(f"{url}/_stcore/health", timeout=5):
            return
        time.sleep(0.1)
    sys.exit(f"The server at {url} did not start.")
