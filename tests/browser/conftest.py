import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections import defaultdict
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from . import patience
from .patience import PATIENCE_MS
from .screen import Screen
from .walk import walker

expect.set_options(timeout=PATIENCE_MS)
patience.wait_out_doubles()

_SIZE = {"width": 1366, "height": 768}
_HEALTH = "/_stcore/health"
# Each of these spares the processor work that no test looks at.
_FLAGS = [
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--disable-background-networking",
    "--disable-component-update",
    # This replaces Playwright's own list, so it repeats what matters of that.
    "--disable-features=SpareRendererForSitePerProcess,InitialWebUI,WebUIOmniboxPopup,"
    "WebUIOmniboxAimPopup,RenderDocument,"
    "PaintHolding,HttpsUpgrades,LensOverlay,MediaRouter,OptimizationHints,Translate",
    "--renderer-process-limit=1",
    # A page lives for seconds, too short for the best compiler or eager collection to pay off.
    "--js-flags=--max-opt=2 --no-flush-bytecode --no-memory-reducer --single-threaded-gc "
    "--min-semi-space-size=64 --max-semi-space-size=64 --initial-old-space-size=500",
]


@pytest.fixture(scope="session")
def chromium():
    """Playwright's launcher, and the options to give it."""
    # The shell is Chromium without its own windows and services, which cost a tenth of the time.
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if not executable:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("There is no Chromium on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium, {"executable_path": executable, "args": _FLAGS}


@pytest.fixture(scope="session")
def browser(chromium):
    launcher, options = chromium
    with launcher.launch(**options) as launched:
        yield launched


@pytest.fixture(scope="session")
def serve(tmp_path_factory):
    """`with serve(command) as url` runs a dashboard, and fails if it logs an error."""

    @contextlib.contextmanager
    def serving(command, cwd=None, env=None, folder=None):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        folder = folder or tmp_path_factory.mktemp("server")
        log = folder / "log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [str(word).replace("{port}", str(port)) for word in command],
                cwd=cwd or folder,
                env={**(env or os.environ), "LIONVIZ_HOME": str(folder)},
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        url = f"http://localhost:{port}"
        try:
            _wait_until_up(url, process, log)
            yield url
        finally:
            process.terminate()
            process.wait(30)
        assert "Traceback" not in log.read_text()
        assert not re.findall("Unforeseen error(?!.*planted).*", log.read_text())

    return serving


def _wait_until_up(url, process, log):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        assert process.poll() is None, log.read_text()
        with contextlib.suppress(OSError), direct.open(url + _HEALTH, timeout=5):
            return
        time.sleep(0.1)
    pytest.fail(f"The server did not start: {log.read_text()}")


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    """The dashboard's folder, where it also finds orders to be slow or to fail."""
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="session")
def dashboard(chromium, serve, home):
    script = Path(__file__).with_name("walk") / "server.py"
    with serve([sys.executable, script, "--port", "{port}", "--no-browser"], folder=home) as url:
        yield url


@pytest.fixture
def order(home):
    """`order("slow", "0.02")` or `order("fail", text)`, for the rest of the test."""
    yield lambda name, text: (home / name).write_text(text)
    for name in ("slow", "fail"):
        (home / name).write_text("")


class Window:
    """A browser whose tabs are lent to one test after another.

    A new tab spends more on compiling Streamlit and Plotly than most tests spend on their work. One
    that stays on the same site keeps the compiled code, though each load is a new document with a
    new session. An init script cannot be taken back, so a test that adds one closes its page.
    """

    def __init__(self, context):
        self.context, self._free = context, defaultdict(list)
        context.set_default_timeout(PATIENCE_MS)

    @contextlib.contextmanager
    def tab(self, dashboard, faults, script=None, **media):
        """Its scripts' errors, and any request that leaves the server, are added to `faults`."""

        def note_error(error):
            faults.append(error.stack or str(error))

        def note_request(request):
            if not request.url.startswith((dashboard, "blob:", "data:")):
                faults.append(f"request to {request.url}")

        free = self._free[script]
        page = free.pop() if free else self._new_tab(script)
        page.emulate_media(**{"reduced_motion": "reduce", "color_scheme": "light"} | media)
        page.on("pageerror", note_error)
        page.on("request", note_request)
        yield page
        if not page.is_closed():
            page.remove_listener("pageerror", note_error)
            page.remove_listener("request", note_request)
            self._wipe(page, dashboard)
            free.append(page)

    def _new_tab(self, script):
        page = self.context.new_page()
        if script:
            page.add_init_script(path=script)
        return page

    def _wipe(self, page, dashboard):
        page.set_default_timeout(PATIENCE_MS)
        page.unroute_all()
        page.goto(dashboard + _HEALTH)
        page.evaluate("sessionStorage.clear()")
        page.mouse.move(0, 0)
        if page.viewport_size != _SIZE:
            page.set_viewport_size(_SIZE)
        devtools = self.context.new_cdp_session(page)
        devtools.send("Page.resetNavigationHistory")
        devtools.detach()


def _window(chromium, tmp_path_factory):
    """With a profile on disk, where Chromium keeps some compiled code for new tabs."""
    launcher, options = chromium
    profile = tmp_path_factory.mktemp("profile")
    with launcher.launch_persistent_context(profile, viewport=_SIZE, **options) as context:
        yield Window(context)


window = pytest.fixture(_window, scope="session", name="window")
other_window = pytest.fixture(_window, scope="session", name="other_window")


@pytest.fixture
def visit(window, dashboard):
    """Opens a link as a new visitor. No script may fail, and no request may leave the server.

    It waits for `ready`, or else for a player whose runs are complete. Unless a test asks for
    motion, the player opens paused, which spares the processor.
    """
    pages, faults = [], []
    window.context.clear_cookies()

    def open_link(link="/", ready=None, *, motion=False, color_scheme="light"):
        media = {"color_scheme": color_scheme}
        media["reduced_motion"] = "no-preference" if motion else "reduce"
        pages.append(page := tabs.enter_context(window.tab(dashboard, faults, **media)))
        page.goto(link if link.startswith("http") else dashboard + link)
        page.wait_for_selector(ready or "[data-scenario]")
        screen = Screen(page)
        if not ready:
            screen.drawn()
        return screen

    with contextlib.ExitStack() as tabs:
        yield open_link
        for page in pages:
            if not page.is_closed():
                faults.extend(page.get_by_test_id("stException").all_inner_texts())
    assert not faults


@pytest.fixture
def walk(window, other_window, dashboard, home, order):
    """`walk(links, seed)` gives a walker with two new visitors. No script may fail."""
    pages, faults = [], []
    with contextlib.ExitStack() as tabs:
        for each in (window, other_window):
            each.context.clear_cookies()
            pages.append(tabs.enter_context(each.tab(dashboard, faults, walker.SURVEY)))
        yield lambda links, seed=0: walker.Walk(*pages, dashboard, home, links, seed)
    # A walk may start a large study, which would go on at the cost of the tests that follow.
    order("stop", "all")
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while (home / "stop").exists():
        assert time.monotonic() < deadline
        time.sleep(0.02)
    assert not faults
