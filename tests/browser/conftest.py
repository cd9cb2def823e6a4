import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from .walk import walker

expect.set_options(timeout=30_000)


# Each of these spares the processor work that no test looks at.
_FLAGS = [
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-features=SpareRendererForSitePerProcess,InitialWebUI,WebUIOmniboxPopup,"
    "WebUIOmniboxAimPopup",
    "--renderer-process-limit=1",
]


@pytest.fixture(scope="session")
def chromium():
    """Playwright's launcher, and the options to give it."""
    names = ("chromium", "chromium-browser", "google-chrome")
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
        with contextlib.suppress(OSError), direct.open(f"{url}/_stcore/health", timeout=5):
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


class Screen:
    """A page, with what tests ask of it again and again."""

    def __init__(self, page):
        self.page = page
        self.player = page.get_by_test_id("lionviz-player")
        self.caption = self.player.locator(".lv-caption")
        self.alerts = page.get_by_test_id("stAlert")

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    @property
    def scenario(self):
        self.page.wait_for_selector("[data-scenario]")
        return self.player.get_attribute("data-scenario")

    @property
    def evaluations(self):
        return int(self.player.get_attribute("data-evaluations"))

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def field(self, label):
        """While a page is drawn again, a control that has moved also has a hidden predecessor."""
        return self.page.get_by_label(label, exact=True).filter(visible=True)

    def settle(self):
        self.page.evaluate(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
        )
        expect(self.player).to_have_attribute("data-moving", "false")

    def press(self, *keys):
        self.player.focus()
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def scrub(self, calls):
        self.page.get_by_role("slider", name="Evaluations").fill(str(calls))
        self.settle()

    @contextlib.contextmanager
    def redrawing(self):
        before = self.scenario
        yield
        expect(self.player).not_to_have_attribute("data-scenario", before)

    def go(self, link):
        """As Back or Forward would arrive there, which is quicker than loading Streamlit again."""
        with self.redrawing():
            self.page.evaluate(
                "link => { history.pushState({}, '', link); "
                "dispatchEvent(new PopStateEvent('popstate')) }",
                link,
            )

    def nudge(self, label, key="ArrowRight"):
        self.page.get_by_role("slider", name=label).first.press(key)

    def choose(self, label, text):
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(text)
        self.page.get_by_role("option", name=text).first.click()
        self.page.keyboard.press("Escape")

    def type(self, label, text):
        box = self.field(label)
        box.fill(str(text))
        box.press("Enter")

    def finished(self, runs):
        """Waits for a study, and returns its conclusion."""
        expect(self.page.get_by_text(f"{runs:,} runs,")).to_be_visible(timeout=120_000)
        conclusion = self.page.locator(".lv-conclusion")
        expect(conclusion).not_to_contain_text(re.compile("not yet|is running"), timeout=60_000)
        expect(self.page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-script-state", "notRunning"
        )
        return conclusion

    def click_point(self, number, chart=0):
        """Clicks a marker of a chart, through the layer that Plotly lays over it."""
        self.page.wait_for_timeout(1000)  # the last redraw
        box = (
            self.page.locator(".js-plotly-plot")
            .nth(chart)
            .locator(".point")
            .nth(number)
            .bounding_box()
        )
        self.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=80)

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).click()
        return started.value.path().read_text("utf-8")

    def picture(self, selector=".lv-map canvas"):
        return self.player.locator(selector).first.evaluate("canvas => canvas.toDataURL()")


def _window(chromium, tmp_path_factory):
    """Shared and with a profile on disk, because Chromium then compiles Streamlit only once."""
    launcher, options = chromium
    profile, size = tmp_path_factory.mktemp("profile"), {"width": 1366, "height": 768}
    with launcher.launch_persistent_context(profile, viewport=size, **options) as context:
        yield context


window = pytest.fixture(_window, scope="session", name="window")
other_window = pytest.fixture(_window, scope="session", name="other_window")


@pytest.fixture
def visit(window, dashboard):
    """Opens a link as a new visitor. No script may fail, and no request may leave the server.

    Unless a test asks for motion, the player opens paused, which spares the processor.
    """
    pages, faults = [], []
    window.clear_cookies()

    def note_request(request):
        if not request.url.startswith((dashboard, "blob:", "data:")):
            faults.append(f"request to {request.url}")

    def open_link(link="/", ready="[data-scenario]", *, motion=False, color_scheme="light"):
        pages.append(page := window.new_page())
        page.emulate_media(
            reduced_motion="no-preference" if motion else "reduce", color_scheme=color_scheme
        )
        page.on("pageerror", lambda error: faults.append(error.stack or str(error)))
        page.on("request", note_request)
        page.goto(link if link.startswith("http") else dashboard + link)
        page.wait_for_selector(ready, timeout=60_000)
        return Screen(page)

    yield open_link
    for page in pages:
        if not page.is_closed():
            faults.extend(page.get_by_test_id("stException").all_inner_texts())
            page.close()
    assert not faults


@pytest.fixture
def walk(window, other_window, dashboard, home, order):
    """`walk(links, seed)` gives a walker with two new visitors. No script may fail."""
    pages, faults = [], []
    for context in (window, other_window):
        context.clear_cookies()
        pages.append(page := context.new_page())
        page.add_init_script(path=walker.SURVEY)
        page.emulate_media(reduced_motion="reduce")
        page.on("pageerror", lambda error: faults.append(error.stack or str(error)))
    yield lambda links, seed=0: walker.Walk(*pages, dashboard, home, links, seed)
    for page in pages:
        page.close()
    assert not faults
