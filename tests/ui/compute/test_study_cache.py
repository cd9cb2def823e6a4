import sqlite3
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from lionviz import Scenario
from lionviz.studies.outcome import outcome_of
from lionviz.ui.compute.study_cache import open_cache

RUN = Scenario("sphere", "pso", options={"dim": 3}, budget=300)
FIRST = outcome_of(RUN)
OUTCOMES = [replace(FIRST, scenario=replace(RUN, seed=seed)) for seed in range(60)]


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("LIONVIZ_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def opened(home):
    with ExitStack() as stack:
        yield lambda: stack.enter_context(closing(open_cache(10**7)))


def filled(cache):
    for outcome in OUTCOMES:
        cache.put(outcome, outcome.scenario.key)
    return cache


def held(cache):
    return sum(cache.get(each.scenario, each.scenario.key) is not None for each in OUTCOMES)


def file_in(home):
    [path] = home.glob("*.db")
    return path


def test_runs_outlive_the_server_and_only_older_caches_are_deleted(home, opened):
    home.mkdir()
    for name in ("studies-0123456789.db", "studies-0123456789.db-wal", "studies-mine.db"):
        (home / name).write_text("old")
    filled(opened()).close()
    assert [path.name for path in home.iterdir() if path.read_bytes() == b"old"] == [
        "studies-mine.db"
    ]
    cache = opened()
    assert (held(cache), cache.notice) == (60, "")
    assert cache.get(RUN, RUN.key).fun == FIRST.fun


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: content[:50],
        lambda content: content[:5000],
        lambda content: content[:-4096],
        lambda content: bytes(len(content)),
        lambda content: content[:100] + b"\xff" * (len(content) - 100),
        lambda content: content[:8192] + bytes(len(content) - 8192),
    ],
    ids=["header", "two pages", "last page", "zeros", "schema", "rows"],
)
def test_a_damaged_file_is_rebuilt(home, opened, damage):
    filled(opened()).close()
    file_in(home).write_bytes(damage(file_in(home).read_bytes()))
    cache = opened()
    assert held(cache) == 0
    assert "was damaged" in cache.notice
    filled(cache).close()
    cache = opened()
    assert (held(cache), cache.notice) == (60, "")


@pytest.mark.parametrize("statement", ["DROP TABLE runs", "UPDATE runs SET curve = x'00'"])
def test_a_file_that_goes_bad_in_use_is_rebuilt(home, opened, statement):
    cache = filled(opened())
    with closing(sqlite3.connect(file_in(home), isolation_level=None)) as db:
        db.execute(statement)
    assert held(cache) == 0
    assert "was damaged" in cache.notice
    filled(cache).close()
    assert held(opened()) == 60


def test_a_disk_that_fills_loses_no_run(opened, monkeypatch):
    connect = sqlite3.connect

    def on_a_small_disk(file, **options):
        db = connect(file, **options)
        if file != ":memory:":
            db.execute("PRAGMA max_page_count = 6")
        return db

    monkeypatch.setattr(sqlite3, "connect", on_a_small_disk)
    cache = opened()
    cache.put(FIRST, RUN.key)
    assert not cache.notice
    assert held(filled(cache)) == 60
    assert "the disk is full" in cache.notice


def refuse(*arguments, **options):
    raise PermissionError(13, "Permission denied")


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("closed", "permission denied"),
        ("file", "a file is in the folder's place"),
        ("mode=ro", "cannot be written to"),
        ("nolock=1", "network drive"),
    ],
)
def test_a_folder_that_cannot_be_used_leaves_the_runs_in_memory(
    home, opened, monkeypatch, fault, reason
):
    if fault == "closed":
        monkeypatch.setattr(Path, "mkdir", refuse)
    elif fault == "file":
        home.write_text("mine")
    else:
        connect = partial(sqlite3.connect, uri=True)

        def restricted(file, **options):
            return connect(file if file == ":memory:" else f"{file.as_uri()}?{fault}", **options)

        monkeypatch.setattr(sqlite3, "connect", restricted)
    cache = opened()
    assert held(filled(cache)) == 60
    assert reason in cache.notice and "LIONVIZ_HOME" in cache.notice
    assert str(home) not in cache.notice
