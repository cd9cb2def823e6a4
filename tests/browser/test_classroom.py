"""Two browsers on one server: neither sees nor stops the other's work."""

import os
import re
import sqlite3
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

from lionviz.problems.paths import GridMap

pytestmark = pytest.mark.slow

SERVER = """
import sys
from lionviz.cli import main
from lionviz.ui.compute import study_pool
study_pool.ABSENT_SECONDS = 5
main(["--port", sys.argv[1], "--no-browser"])
"""
LONG = "/sensitivity?algorithm=random&problem=sphere&runs=1000&budget=200000&population=50"
SHORT = "/sensitivity?algorithm=pso&problem=sphere&budget=200"


class Classroom:
    def __init__(self, browser, url, stack):
        self.browser, self.url, self.stack = browser, url, stack
        port = url.rpartition(":")[2]
        (self.server,) = (p for p in psutil.Process().children() if port in p.cmdline())

    def join(self, link):
        context = self.stack.enter_context(self.browser.new_context(reduced_motion="reduce"))
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.goto(self.url + link)
        return page

    @property
    def store(self):
        (path,) = Path(self.server.environ()["LIONVIZ_HOME"]).glob("studies-*.db")
        return path

    def stored_runs(self):
        with closing(sqlite3.connect(self.store)) as db:
            return db.execute("SELECT count(*) FROM runs").fetchone()[0]

    def wait_until_idle(self):
        for _ in range(600):
            quiet = True
            for _ in range(10):
                time.sleep(0.02)
                quiet &= psutil.STATUS_RUNNING not in map(status, self.server.children())
            if quiet:
                return
        pytest.fail("A worker is still computing.")


def status(process):
    try:
        return process.status()
    except psutil.NoSuchProcess:
        return psutil.STATUS_RUNNING  # it is being replaced


@pytest.fixture
def room(browser, serve):
    caps = {"LIONVIZ_MAX_WORKERS": "1", "LIONVIZ_MAX_STORE_MB": "1", "LIONVIZ_MAX_UPLOAD_MB": "2"}
    command = [sys.executable, "-c", SERVER, "{port}"]
    with serve(command, env=os.environ | caps) as url, ExitStack() as stack:
        yield Classroom(browser, url, stack)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def upload(place, text):
    file = {"name": "mine.txt", "mimeType": "text/plain", "buffer": text.encode()}
    place.locator("input[type=file]").first.set_input_files(file)


def finished_runs(page, least):
    """Waits until the page shows at least that many."""
    for _ in range(1200):
        shown = re.search(r"([\d,]+) of [\d,]+ runs", page.inner_text("body"))
        if shown and (count := int(shown[1].replace(",", ""))) >= least:
            return count
        page.wait_for_timeout(100)
    pytest.fail(f"The study did not reach {least} runs.")


def test_tables_formulas_talks_and_maps_stay_with_their_owner(room):
    mine = room.join("/compare?source=file")
    upload(mine, "problem,Secret,DE\nF1,1,2\nF2,1,3\n")
    expect(mine.locator("body")).to_contain_text("Secret")
    upload(mine, "1" * 2_200_000)
    expect(mine.locator("body")).to_contain_text(re.compile(r"must be 2(\.0)? ?MB or smaller"))
    theirs = room.join("/compare?source=file")
    theirs.wait_for_selector("text=Upload or paste")

    mine.goto(room.url + "/?problem=formula&formula=4321*x*y")
    mine.get_by_role("button", name="Talk").click()
    button(mine, "Add this view").click()
    expect(button(mine, "Remove")).to_be_visible()
    mine.reload()
    mine.get_by_role("button", name="Talk (1)").wait_for()
    theirs.goto(room.url + "/?problem=formula")
    theirs.get_by_role("button", name="Talk").click()
    expect(theirs.get_by_role("button", name="Play the talk")).to_be_disabled()
    assert "4321" in mine.content() and "4321" not in theirs.content()

    walls = np.random.default_rng(0).random((300, 300)) < 0.1
    rows = "\n".join("".join(row) for row in np.where(walls, "@", "."))
    mine.goto(room.url + "/applications?problem=path&budget=50")
    mine.get_by_text("Upload a Moving AI map").click()
    upload(mine, f"type octile\nheight 300\nwidth 300\nmap\n{rows}")
    mine.wait_for_url(f"**/*map=upload-{GridMap(walls).digest}*")
    theirs.goto(room.url + "/applications?problem=path&budget=50")
    theirs.get_by_role("combobox", name="Map").click()
    expect(theirs.get_by_role("option")).to_have_count(4)


def test_one_study_started_twice_is_stopped_by_each_owner_alone(room):
    mine, theirs = room.join(LONG), room.join(LONG)
    for page in (mine, theirs):
        button(page, "Start").click()
        button(page, "Stop").wait_for()
    button(mine, "Stop").click()
    button(mine, "Resume").wait_for()
    seen = finished_runs(theirs, finished_runs(mine, 0) + 3)
    expect(button(theirs, "Stop")).to_be_visible()

    mine.goto(f"{room.url}{SHORT}&runs=3")  # it gets its turns among the thousand runs
    mine.wait_for_selector("text=/\\d+ runs, [\\d,]+ calls/")
    expect(button(theirs, "Stop")).to_be_visible()

    cookies = theirs.context.cookies()
    theirs.close()
    room.wait_until_idle()
    assert seen <= room.stored_runs() < 1000
    back = room.join("/learn")
    back.context.add_cookies(cookies)
    back.goto(room.url + LONG)
    button(back, "Resume").wait_for()
    finished_runs(back, seen)


def test_a_study_passes_endless_ones_and_the_file_keeps_its_cap(room):
    for budget in ("1e9", "9e8"):
        page = room.join(f"/sensitivity?algorithm=random&problem=sphere&budget={budget}")
        button(page, "Start").click()
        button(page, "Stop").wait_for()
    page = room.join(f"{SHORT}&dim=1000&runs=40&inertia=0,0.1,0.2,0.3")
    page.wait_for_selector("text=/200 runs, [\\d,]+ calls/", timeout=300_000)
    assert 50 < room.stored_runs() < 125  # each holds a point of 8,000 bytes
    assert room.store.stat().st_size < 1_100_000
