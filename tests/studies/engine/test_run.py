import multiprocessing
import os
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from dataclasses import replace

import numpy as np
import psutil
import pytest

import lionviz
from lionviz import Scenario
from lionviz.studies import engine
from lionviz.studies.engine import worker
from lionviz.studies.engine.store import Store
from lionviz.studies.engine.task import Snapshot
from lionviz.studies.outcome import outcome_of

RUNS = [
    Scenario(problem, algorithm, options={"dim": 10}, budget=600, seed=seed)
    for problem in ("rastrigin", "yao/f7")
    for algorithm in ("lpo", "elapo", "de")
    for seed in range(3)
]
# Its linear algebra could depend on the process. One test has it, since its import is slow.
CMAES = replace(RUNS[0], algorithm="cmaes")
ENDLESS = Scenario("sphere", "random", budget=10**13)
SWEEP = ["sweep", "pso", "sphere", "--budget", "20000", "--runs", "60", "--workers", "2"]


def facts(outcomes):
    return [vars(outcome) | {"seconds": 0} for outcome in outcomes]


def workers():
    return [psutil.Process(child.pid) for child in multiprocessing.active_children()]


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def rows(path):
    """Each stored run with its duration, which would change if it were run again."""
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as db:
        return set(db.execute("SELECT key, seconds FROM runs"))
    return set()


@pytest.fixture(scope="module")
def expected():
    return facts(map(outcome_of, RUNS))


@pytest.mark.parametrize(("count", "more"), [(1, []), (3, [CMAES])])
def test_results_do_not_depend_on_the_number_of_workers(expected, count, more):
    found = facts(engine.outcomes(RUNS + more, workers=count))
    np.testing.assert_equal(found, expected + facts(map(outcome_of, more)))
    assert not workers()


def test_a_killed_worker_changes_nothing(expected):
    def kill(tally):
        if tally.computed in (2, 9):
            workers()[0].kill()

    np.testing.assert_equal(facts(engine.outcomes(RUNS, workers=1, progress=kill)), expected)


def test_a_run_that_keeps_killing_its_worker_fails_alone(monkeypatch):
    send = worker.Worker._send

    def deadly(self):
        send(self)
        if self.task.scenario == ENDLESS:
            self._process.terminate()

    monkeypatch.setattr(worker.Worker, "_send", deadly)
    table = lionviz.run_study([ENDLESS, *RUNS[:2]], workers=1)
    assert list(table.failure) == [worker.KEPT_DYING, "", ""]


def test_runs_fail_with_the_reason_if_no_worker_can_start(monkeypatch):
    def refuse(self):
        raise OSError("too many processes")

    monkeypatch.setattr(worker.Worker, "start", refuse)
    failures = lionviz.run_study(RUNS[:3], workers=2).failure
    assert list(failures) == ["No worker process could be started: too many processes"] * 3


def test_only_new_and_failed_runs_are_computed(tmp_path):
    out, broken, tallies = tmp_path / "s.db", replace(RUNS[0], params={"mc0": -1}), []
    running = {"workers": 1, "out": out, "progress": tallies.append}
    table = lionviz.run_study([RUNS[0], broken, RUNS[1], RUNS[0]], **running)
    assert tallies[-1] == engine.Tally(total=3, reused=0, computed=3, failed=1)
    assert list(table.fun.isna()) == [False, True, False, False]
    [task] = Snapshot().tasks([broken])
    with Store(out) as store:
        assert "mc0 must be" in store.get(broken, task.key).failure == table.failure[1]
    lionviz.run_study([*RUNS[:3], broken], **running)
    assert tallies[-1] == engine.Tally(total=4, reused=2, computed=2, failed=1)


@pytest.fixture(scope="module")
def swept():
    return [outcome_of(Scenario("sphere", "pso", budget=20_000, seed=s)).fun for s in range(60)]


@pytest.mark.parametrize("how", ["kill", "ctrl-c"])
def test_an_ended_study_leaves_no_worker_and_resumes_to_the_same_results(tmp_path, swept, how):
    out, command = tmp_path / "s.db", [sys.executable, "-m", "lionviz", *SWEEP]
    with subprocess.Popen(
        [*command, "--out", out],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A shell starts a background job with Ctrl-C ignored, and its children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as study:
        until(lambda: len(rows(out)) >= 3)
        children = psutil.Process(study.pid).children()
        study.kill() if how == "kill" else os.killpg(study.pid, signal.SIGINT)
        said = study.communicate()[1]
    until(lambda: all(map(gone, children)))
    assert "Traceback" not in said
    if how == "ctrl-c":
        assert study.returncode == 130 and "the same command resumes" in said
    before = rows(out)
    assert 3 <= len(before) < 60

    table = lionviz.sweep("sphere", algorithm="pso", budget=20_000, runs=60, workers=1, out=out)
    assert before < rows(out)
    assert list(table.fun) == swept


def test_a_worker_in_a_long_run_dies_with_its_parent():
    code = f"from lionviz import *; run_study([{replace(ENDLESS, budget=1)}, {ENDLESS}], workers=1,"
    code += "progress=lambda tally: tally.computed and print(flush=True))"
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as study:
        study.stdout.readline()
        children = psutil.Process(study.pid).children()
        study.kill()
    assert children
    until(lambda: all(map(gone, children)))


def test_what_a_worker_imports_is_light(fresh_python):
    code = (
        "import sys, lionviz; from lionviz.studies.engine.worker import perform, own_snapshot;"
        "[task] = own_snapshot().tasks([lionviz.Scenario('sphere', 'lpo', budget=99)]);"
        "assert not perform(task).failure;"
        "print({'scipy', 'pandas', 'distributed'} & set(sys.modules))"
    )
    assert fresh_python(code) == "set()"


def local_cluster(count):
    from distributed import LocalCluster

    return LocalCluster(
        n_workers=count,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


def test_a_lost_scheduler_ends_the_command_with_one_line():
    with local_cluster(0) as cluster:
        command = [sys.executable, "-m", "lionviz", *SWEEP[:3], "--scheduler"]
        study = subprocess.Popen(
            [*command, cluster.scheduler_address], stderr=subprocess.PIPE, text=True
        )
        until(lambda: len(cluster.scheduler.tasks) == 10)
    said = study.communicate()[1]
    assert study.returncode == 2
    assert "Traceback" not in said and "scheduler was lost" in said.splitlines()[-1]


def test_a_dask_cluster_gives_the_same_results_even_if_it_loses_a_worker(expected):
    with local_cluster(2) as cluster:
        victim = psutil.Process(cluster.workers[0].pid)

        def kill(tally):
            if tally.computed == 1:
                victim.kill()

        found = facts(engine.outcomes(RUNS, scheduler=cluster.scheduler_address, progress=kill))
        assert gone(victim)
        until(lambda: len(cluster.scheduler.workers) == 2)
    np.testing.assert_equal(found, expected)
