"""The pages under measurement. Each stands still until its turn, to leave the others the CPU."""

import contextlib
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

_SETTLE_MS = 300
_PLAY_MS = 2000


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    names = ("chromium", "chromium-browser", "google-chrome", "chromium-headless-shell")
    if not (executable := next(filter(None, map(shutil.which, names)), None)):
        sys.exit("The benchmark needs Chromium on PATH.")
    quiet = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=executable, args=quiet) as browser,
    ):
        print(f"Chromium {browser.version} without a GPU, {os.cpu_count()} CPUs\n")
        yield browser


class View:
    ready: str

    def __init__(self, browser: Browser, url: str) -> None:
        self.page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
        self.page.add_init_script(path=Path(__file__).with_name("probe.js"))
        self.page.goto(url)
        self.page.wait_for_selector(self.ready, timeout=60_000)
        self.slider = self.page.get_by_role("slider", name="mc0").first

    def play(self) -> None:
        raise NotImplementedError

    def pause(self) -> None:
        raise NotImplementedError

    def move(self, key: str) -> dict[str, float]:
        """Milliseconds from a key on the mc0 slider to the new picture, whole and in parts."""
        self.slider.focus()
        self.page.wait_for_timeout(_SETTLE_MS)
        self.page.evaluate("() => { window.timing = probe.nextPicture() }")
        self.page.keyboard.press(key)
        timing = self.page.evaluate("window.timing")
        self.page.wait_for_timeout(_SETTLE_MS)
        return timing

    def frame_rate(self) -> float:
        self.play()
        rate = self.page.evaluate("ms => probe.frameRate(ms)", _PLAY_MS)
        self.pause()
        return rate


class Playground(View):
    ready = "[data-scenario][data-computing=false]"

    def __init__(self, browser: Browser, url: str) -> None:
        super().__init__(browser, url)
        self.pause()

    def slide(self, key: str) -> float:
        """Milliseconds from a key on the player's own slider to the new picture."""
        self.play()
        self.page.get_by_role("slider", name="Computed values").focus()
        self.page.wait_for_timeout(_SETTLE_MS)
        self.page.evaluate("() => { window.timing = probe.nextPicture() }")
        self.page.keyboard.press(key)
        total = self.page.evaluate("window.timing")["total"]
        self.pause()
        self.page.wait_for_timeout(3 * _SETTLE_MS)  # for the sidebar to follow
        return total

    def play(self) -> None:
        self._toggle("true")

    def pause(self) -> None:
        self._toggle("false")

    def move(self, key: str) -> dict[str, float]:
        self.play()  # as it is when a user reaches for the slider
        timing = super().move(key)
        self.pause()
        return timing

    def _toggle(self, moving: str) -> None:
        self.page.get_by_test_id("lionviz-player").press("Space")
        self.page.wait_for_selector(f"[data-moving={moving}]")


class Peer(View):
    ready = ".gtitle"

    def play(self) -> None:
        self.page.locator(".updatemenu-button", has_text="Play").click()

    def pause(self) -> None:
        self.page.locator(".updatemenu-button", has_text="Pause").click()
        # A rate counts only if the landscape has survived the animation.
        self.page.wait_for_selector(".contourlayer path, .imagelayer image", state="attached")
