"""Remake demo.gif with the Playground's own GIF button.

Start the dashboard, then run: python docs/film_demo.py [ADDRESS]
"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

LINK = "/?shift=1&budget=1500"
TITLE = "The Lion Pride Optimizer on Rastrigin's function"


def film(address: str, file: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(color_scheme="light", reduced_motion="reduce")
        page.set_default_timeout(300_000)
        page.goto(address + LINK)
        page.wait_for_selector("[data-scenario]")
        page.get_by_role("button", name="Export").click()
        page.get_by_role("textbox", name="Title").fill(TITLE)
        page.keyboard.press("Enter")
        page.get_by_role("dialog").get_by_text("--title").wait_for(state="attached")
        with page.expect_download() as download:
            page.get_by_role("button", name="GIF").click()
        download.value.save_as(file)


if __name__ == "__main__":
    [address] = sys.argv[1:] or ["http://localhost:8501"]
    film(address.rstrip("/"), Path(__file__).with_name("demo.gif"))
