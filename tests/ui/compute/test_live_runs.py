import threading
from dataclasses import replace
from weakref import WeakKeyDictionary

import pytest
from cachetools import LRUCache

from lionviz import Scenario, api
from lionviz.ui.compute import live_runs, scheduler

SHORT = Scenario("sphere", "pso", budget=2000)
ENDLESS = Scenario("sphere", "random", budget=10**9)
LARGE = replace(ENDLESS, options={"dim": 500}, params={"population": 200})


@pytest.fixture
def start(monkeypatch):
    """Starts runs on a server with nothing in it, and stops them afterwards."""
    monkeypatch.setattr(live_runs, "_finished", LRUCache(10**7, live_runs._bytes_of))
    monkeypatch.setattr(live_runs, "_on_pages", WeakKeyDictionary())
    monkeypatch.setattr(live_runs, "_HEAD_START_SECONDS", 0)
    started = []
    yield (
        lambda scenario, **changes: (
            started.append(live_runs.LiveRun(replace(scenario, **changes))) or started[-1]
        )
    )
    for run in started:
        run.stop()
    assert all(run.wait(60) for run in started)


def test_one_turn_at_a_time_goes_to_whoever_has_had_least(until, monkeypatch):
    monkeypatch.setattr(scheduler, "_OVERDUE_SECONDS", 600)
    shared, first, order = scheduler.Turns(), threading.Event(), []
    shared.take(first, 0, lambda: True)

    def run(seconds):
        shared.take(ticket := threading.Event(), seconds, lambda: True)
        order.append(seconds)
        shared.leave(ticket)

    for seconds in (9, 1, 5):
        threading.Thread(target=run, args=(seconds,), daemon=True).start()
    until(lambda: len(shared._waiting) == 3)
    assert order == []
    shared.leave(first)
    until(lambda: len(order) == 3)
    assert order == [1, 5, 9]


def test_a_run_that_is_stuck_loses_its_turn(monkeypatch):
    monkeypatch.setattr(scheduler, "_OVERDUE_SECONDS", 0.01)
    shared, stuck, next_one = scheduler.Turns(), threading.Event(), threading.Event()
    shared.take(stuck, 0, lambda: True)
    shared.take(next_one, 0, iter([True, False]).__next__)
    assert next_one.is_set()


def test_endless_runs_sleep_by_turns_and_change_no_other_result(start, until):
    endless = [start(ENDLESS, seed=seed) for seed in range(5)]
    until(lambda: len(live_runs._turns._waiting) >= 4)
    run = start(SHORT, budget=50_000)
    assert run.wait(60)
    assert run.search.best_f == api.run(run.scenario).fun
    assert not any(each.wait(0) for each in endless)


def test_a_run_that_nobody_asks_for_stops_and_keeps_what_it_found(start, monkeypatch):
    monkeypatch.setattr(live_runs, "_ABANDONED_SECONDS", 0.1)
    run = start(ENDLESS)
    assert run.done.wait(60)
    assert run.search.cancelled and run.search.recording.frames
    assert ENDLESS not in live_runs._finished


def test_stopping_a_run_spares_another_users_run_of_the_same(start):
    mine, theirs = start(ENDLESS), start(ENDLESS)
    assert live_runs.updated([mine], []) == []
    assert mine.wait(60) and not theirs.search.cancelled


def test_a_large_run_waits_for_memory_and_a_small_one_does_not(start, until, monkeypatch):
    monkeypatch.setattr(live_runs, "_memory", scheduler.MemoryBudget(1))
    first = start(LARGE)
    until(lambda: first.search.nfev)
    second, given_up = start(LARGE, seed=1), start(LARGE, seed=2)
    until(lambda: "waiting" in second.failure)
    given_up.stop()
    assert start(SHORT).wait(60) and given_up.wait(60)
    assert (second.search.nfev, given_up.search.nfev, given_up.failure) == (0, 0, "")
    first.stop()
    until(lambda: second.search.nfev)
    assert second.failure == ""


def test_recordings_thin_once_pages_fill_the_memory(start, monkeypatch):
    monkeypatch.setattr(live_runs, "_MEMORY_BYTES", 100_000)
    (whole := start(SHORT, budget=5000)).wait(60)
    (thin := start(SHORT, budget=5000, seed=1)).wait(60)
    assert thin.search.recording.size < whole.search.recording.size / 2
    assert thin.search.best_f == api.run(thin.scenario).fun
    assert list(live_runs._finished) == [whole.scenario]


def test_the_cache_counts_rotations_and_drops_its_oldest(start):
    rotated = replace(SHORT, options={"dim": 700, "rotate": 1}, budget=1)
    for seed in range(3):
        start(rotated, seed=seed).wait(60)
    assert [scenario.seed for scenario in live_runs._finished] == [1, 2]
    assert start(rotated, seed=2).search is live_runs._finished[replace(rotated, seed=2)]


def test_a_huge_run_leaves_room_for_a_modest_one_but_not_for_its_like():
    room = scheduler.MemoryBudget(100)
    sizes = {"huge": 5000, "also huge": 5000, "modest": 25, "one too many": 1}
    entered = [who for who, size in sizes.items() if room.enter(who, size, lambda: False)]
    assert entered == ["huge", "modest"]
