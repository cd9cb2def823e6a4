import multiprocessing
import os
import time
from contextlib import closing
from dataclasses import replace
from types import SimpleNamespace

import psutil
import pytest

from lionviz import Scenario
from lionviz.studies.engine.estimate import estimate_seconds
from lionviz.studies.outcome import outcome_of
from lionviz.ui.compute import study_pool as pools
from lionviz.ui.compute.study_cache import StudyCache
from lionviz.ui.compute.study_pool import Pool, next_run

RUNS = [Scenario("sphere", "pso", budget=500, seed=seed) for seed in range(8)]
ENDLESS = Scenario("sphere", "random", budget=10**13)


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def in_flight(pool):
    return {key.partition("-")[0] for key in list(pool._in_flight)}


def complete(*jobs):
    for job in jobs:
        job.start()
    until(lambda: not any(job.running for job in jobs))


@pytest.fixture
def pool(tmp_path):
    with closing(Pool(StudyCache(tmp_path / "s.db", 10**7), workers=1)) as pool:
        yield pool
    assert not multiprocessing.active_children()


@pytest.fixture
def computed(monkeypatch):
    """Each scenario as it is stored."""
    seen, put = [], StudyCache.put
    monkeypatch.setattr(
        StudyCache, "put", lambda s, run, key: (seen.append(run.scenario), put(s, run, key))
    )
    return seen


def test_finishing_a_run_does_not_go_through_the_whole_study(pool, monkeypatch):
    job, hashed = pool.job("a", [replace(RUNS[0], seed=seed) for seed in range(60)]), []
    monkeypatch.setattr(Scenario, "__hash__", lambda s: hashed.append(s) or hash(s.key))
    complete(job)
    assert job.finished == 60
    assert len(hashed) < 10 * 60


def test_a_job_waits_for_its_start_and_is_found_again(pool):
    job = pool.job("a", [*RUNS, RUNS[0]])
    assert (job.total, job.finished, job.running, job.seconds_left()) == (9, 0, False, None)
    complete(job)
    assert (job.finished, job.stopped, job.seconds_left()) == (9, False, 0)
    assert [each.fun for each in job.outcomes()] == [outcome_of(s).fun for s in job.scenarios]
    assert pool.job("a", [*RUNS, RUNS[0]]) is job
    assert pool.job("b", [ENDLESS, *RUNS]).finished == 8
    (worker,) = (psutil.Process(child.pid) for child in multiprocessing.active_children())
    assert worker.nice() > os.nice(0) or worker.nice() == 19
    assert worker.environ()["OPENBLAS_NUM_THREADS"] == "1"


def test_jobs_take_turns_and_share_runs(pool, computed):
    first, second = pool.job("a", RUNS[:5]), pool.job("b", [*RUNS[5:], RUNS[4]])
    with pool._changed:
        first.start()
        second.start()
    complete(first, second)
    assert [run.seed for run in computed] == [5, 0, 6, 1, 7, 2, 4, 3]
    assert (first.finished, second.finished) == (5, 4)


def test_stopping_ends_a_long_run_and_spares_the_rest(pool, computed):
    long, other = pool.job("a", [RUNS[0], ENDLESS]), pool.job("b", RUNS)
    long.start()
    until(lambda: ENDLESS.key in in_flight(pool))
    other.start()
    long.stop()
    complete(other)
    assert (long.stopped, long.running, long.finished, other.finished) == (True, False, 1, 8)
    assert computed == RUNS
    long.start()
    assert (long.stopped, long.running) == (False, True)


def test_a_shared_run_goes_on_for_the_job_that_still_wants_it(pool, computed):
    run = replace(RUNS[0], budget=300_000)
    first, second = pool.job("a", [run]), pool.job("b", [run])
    first.start()
    until(lambda: pool._in_flight)
    second.start()
    first.stop()
    until(lambda: second.finished)
    assert computed == [run]


def test_an_unwatched_job_stops_itself(pool, monkeypatch):
    monkeypatch.setattr(pools, "UNWATCHED_SECONDS", 0.3)
    job = pool.job("a", [ENDLESS])
    complete(job)
    assert job.stopped


def test_a_failure_is_shown_and_a_new_job_tries_again(pool):
    runs = [replace(RUNS[0], problem="nothing"), RUNS[1]]
    job = pool.job("a", runs)
    complete(job)
    assert [bool(each.failure) for each in job.outcomes()] == [True, False]
    assert pool.job("b", runs).finished == 1


def test_old_jobs_are_forgotten_before_running_ones(pool, monkeypatch):
    monkeypatch.setattr(pools, "MAX_JOBS", 3)
    running = pool.job("a", [ENDLESS])
    running.start()
    jobs = [pool.job("a", [run]) for run in RUNS]
    assert pool.job("a", [ENDLESS]) is running and running.running
    assert pool.job("a", RUNS[-1:]) is jobs[-1]
    assert pool.job("a", RUNS[:1]) is not jobs[0]


def test_python_can_exit_with_a_job_running(fresh_python):
    code = f"""import time; from lionviz import Scenario
from lionviz.ui.compute.study_pool import Pool, StudyCache
job = Pool(StudyCache(None, 10**7), 1).job("a", [{RUNS[0]}, {ENDLESS}]); job.start()
while not job.finished: time.sleep(0.01)
print(job.running)"""
    assert fresh_python(code) == "True"


def test_an_estimate_scales_up_a_probe_without_finishing_the_run():
    assert estimate_seconds([]) == 0
    assert estimate_seconds([ENDLESS] * 4) == pytest.approx(4 * estimate_seconds([ENDLESS]))
    assert estimate_seconds([ENDLESS]) > 1000 * estimate_seconds(RUNS) > 0


def test_owners_take_turns_however_many_jobs_they_have(pool, computed):
    jobs = [pool.job("b", RUNS[6:]), *(pool.job("a", RUNS[at : at + 2]) for at in (0, 2, 4))]
    with pool._changed:
        for job in jobs:
            job.start()
    complete(*jobs)
    assert [run.seed for run in computed[:4]] == [4, 6, 2, 7]


def test_an_owners_many_jobs_stop_its_own_oldest_and_nobody_elses(pool, monkeypatch):
    monkeypatch.setattr(pools, "MAX_JOBS", 2)
    monkeypatch.setattr(pools, "MAX_RUNNING_EACH", 3)
    (theirs := pool.job("b", [ENDLESS])).start()
    mine = []
    for seed in range(5):
        mine.append(pool.job("a", [replace(ENDLESS, seed=seed)]))
        mine[-1].start()
    assert [job.running for job in (theirs, *mine)] == [True, False, False, True, True, True]


def test_short_runs_go_on_while_long_ones_hold_every_worker(pool, monkeypatch):
    monkeypatch.setattr(pools, "LONG_RUN_SECONDS", 0.2)
    (long := pool.job("a", [ENDLESS])).start()
    until(lambda: pool._in_flight)
    (also_long := pool.job("b", [other := replace(ENDLESS, seed=1)])).start()
    until(lambda: in_flight(pool) == {ENDLESS.key, other.key})
    short = pool.job("c", RUNS)
    short.run_seconds = 0.5  # as after a worker's slow start, which must not bar it for good
    complete(short)
    assert (short.finished, long.running, also_long.running) == (8, True, True)
    assert len(multiprocessing.active_children()) <= 2
    also_long.stop()
    until(lambda: not pool._spare.is_alive())
    assert in_flight(pool) == {ENDLESS.key}


def test_a_job_whose_owner_left_stops_and_keeps_its_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "ABSENT_SECONDS", 0.05)
    present = {"a"}
    with closing(
        Pool(StudyCache(tmp_path / "s.db", 10**7), 1, is_present=present.__contains__)
    ) as pool:
        (job := pool.job("a", [*RUNS, ENDLESS])).start()
        until(lambda: ENDLESS.key in in_flight(pool))
        present.clear()
        until(lambda: job.stopped)
        assert pool.job("b", RUNS).finished == job.finished == 8


def queued(owner, *keys, run_seconds=0.0):
    """A job whose tasks are just their keys."""
    missing = {key: (key, []) for key in keys}
    return SimpleNamespace(owner=owner, missing=missing, run_seconds=run_seconds)


def test_the_first_job_is_served_and_goes_last_behind_its_owners_other_jobs():
    turns = a1, a2, b = queued("a", "x", "y"), queued("a", "z"), queued("b", "w")
    assert next_run(turns, set()) == ("x", [b, a2, a1])
    assert list(a1.missing) == ["x", "y"]


def test_a_run_in_flight_is_not_started_again_for_any_job():
    turns = a, b = queued("a", "x"), queued("b", "x", "y")
    assert next_run(turns, {"x"}) == ("y", [a, b])
    assert next_run(turns, {"x", "y"}) is next_run([], set()) is None


def test_the_spare_serves_the_job_with_the_shortest_runs_among_those_left_out():
    served = queued("a", "x", "y")
    turns = served, queued("b", "slow", run_seconds=9), queued("c", "quick", run_seconds=1)
    assert next_run(turns, {"x"})[0] == "y"
    assert next_run(turns, {"x"}, spare=True)[0] == "quick"
    assert next_run([served], {"x"}, spare=True) is None
