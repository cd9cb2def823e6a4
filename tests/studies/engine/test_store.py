import math
import shutil
import sqlite3
import threading
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import lionviz
from lionviz import Scenario
from lionviz.core.fingerprint import Fingerprint
from lionviz.studies.engine.store import VERSION, Store
from lionviz.studies.outcome import outcome_of
from lionviz.studies.table import csv_bytes, runs_table

SAMPLES = Path(__file__).parents[2] / "samples"
RUN = Scenario("sphere", "pso", options={"dim": 3}, budget=3000)
SAMPLED = Scenario("rastrigin", "lpo", options={"dim": 2}, budget=200, params={"mc0": 0.5})
NOWHERE_FINITE = {"formula": "sqrt(-1 - x^2)", "bounds": [(0, 1)]}


def execute(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement).fetchall()


def test_an_outcome_agrees_with_a_single_run():
    outcome, result = outcome_of(RUN), lionviz.run(RUN)
    for name in ("nfev", "fun", "error", "x", "feasible", "message", "curve"):
        np.testing.assert_equal(getattr(outcome, name), result[name])


@pytest.mark.parametrize(
    "scenario",
    [
        RUN,
        replace(RUN, options={"maximize": True}),
        replace(RUN, problem="formula", options=NOWHERE_FINITE),
        replace(RUN, problem="no such problem"),
    ],
)
def test_an_outcome_comes_back_exactly(tmp_path, scenario):
    outcome = outcome_of(scenario)
    with Store(tmp_path / "s.db") as store:
        assert store.get(scenario, scenario.key) is None
        store.put(outcome, scenario.key)
    with Store(tmp_path / "s.db") as store:
        np.testing.assert_equal(vars(store.get(scenario, scenario.key)), vars(outcome))
        assert bool(store.keys_of(scenario.key)) == (scenario.problem != "no such problem")


def test_no_finite_value_is_a_result_and_not_a_failure():
    outcome = outcome_of(replace(RUN, problem="formula", options=NOWHERE_FINITE))
    assert math.isnan(outcome.fun)
    assert (outcome.error, outcome.feasible, outcome.failure) == (None, False, "")


def test_the_version_1_sample_is_read_and_not_run_again(tmp_path, caplog):
    out, tallies = shutil.copy(SAMPLES / "study_v1.sqlite", tmp_path), []
    table = lionviz.sweep(
        "rastrigin", vary={"mc0": [0.5, 1.5]}, runs=2, budget=200, out=out, progress=tallies.append
    )
    assert tallies == [(4, 4, 0, 0)]
    [notice] = caplog.messages
    assert "Reusing 4 runs of unknown origin" in notice
    assert Path(out).read_bytes() == (SAMPLES / "study_v1.sqlite").read_bytes()
    assert csv_bytes(table).split() == (SAMPLES / "study_v1.csv").read_bytes().split()
    with Store(out) as store:
        first = store.get(SAMPLED, SAMPLED.key)
    assert first.curve.nfev[0] == 1
    assert (
        first.curve.best[-1]
        == table.fun[0]
        == pytest.approx(lionviz.get_problem("rastrigin")(first.x))
    )


def test_a_version_1_file_that_cannot_be_written_is_still_read(tmp_path, monkeypatch):
    out, connect = shutil.copy(SAMPLES / "study_v1.sqlite", tmp_path), sqlite3.connect
    monkeypatch.setattr(
        sqlite3,
        "connect",
        lambda file, **rest: connect(f"{file.as_uri()}?mode=ro", uri=True, **rest),
    )
    assert lionviz.run_study([SAMPLED], out=out).fun[0] == lionviz.run(SAMPLED).fun
    with pytest.raises(ValueError, match="cannot be written to"):
        lionviz.run_study([RUN], out=out)


def test_a_new_run_makes_a_version_1_file_version_2_and_keeps_its_runs(tmp_path, caplog):
    out, tallies = shutil.copy(SAMPLES / "study_v1.sqlite", tmp_path), []
    for reused in (1, 2):
        lionviz.run_study([SAMPLED, RUN], out=out, progress=tallies.append)
        assert tallies[-1].reused == reused
    assert ["Reusing 1 run of unknown" in each for each in caplog.messages] == [True, True]
    assert execute(out, "PRAGMA user_version") == [(2,)]
    assert execute(out, "SELECT count(*) FROM runs") == [(5,)]


def test_the_version_2_sample_opens_whole(tmp_path):
    """Its fingerprints are those of the code that wrote it, so later code does not reuse it."""
    with Store(shutil.copy(SAMPLES / "study_v2.sqlite", tmp_path)) as store:
        runs = [replace(SAMPLED, params={"mc0": m}, seed=s) for m in (0.5, 1.5) for s in (0, 1)]
        keys = [key for run in runs for key in store.keys_of(run.key)]
        table = runs_table(map(store.get, runs, keys), ["mc0"])
    assert [len(Fingerprint(*key.split("-")[1:])) for key in keys] == [4] * 4
    assert csv_bytes(table).split() == (SAMPLES / "study_v1.csv").read_bytes().split()


def test_a_lowered_cap_shrinks_the_file(tmp_path):
    outcome, keys = outcome_of(RUN), [replace(RUN, seed=seed).key for seed in range(300)]
    with Store(path := tmp_path / "s.db") as store:
        for key in keys:
            store.put(outcome, key)
    cap = path.stat().st_size // 3
    with Store(path, max_bytes=cap) as store:
        assert path.stat().st_size <= cap
        assert (store.keys_of(keys[0]), store.keys_of(keys[-1])) == ([], keys[-1:])


@pytest.mark.parametrize("kind", ["text", "one byte", "database", "newer", "cut short"])
def test_other_files_are_refused_and_left_untouched(tmp_path, kind):
    path, sample = tmp_path / "s.db", (SAMPLES / "study_v1.sqlite").read_bytes()
    contents = {"text": b"notes\n" * 99, "one byte": b"x", "cut short": sample[:5000]}
    path.write_bytes(sample if kind == "newer" else contents.get(kind, b""))
    if kind == "database":
        execute(path, "CREATE TABLE runs (key)")
    if kind == "newer":
        execute(path, f"PRAGMA user_version = {VERSION + 1}")
    before = path.read_bytes()
    reason = {"newer": "newer format", "cut short": "Cannot use"}.get(kind, "not a lionviz study")
    with pytest.raises(ValueError, match=reason):
        lionviz.run_study([RUN], out=path)
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("cap", [None, 60_000])
def test_only_a_capped_store_drops_runs_and_the_oldest_go_first(tmp_path, cap):
    outcome, runs = outcome_of(RUN), [replace(RUN, seed=seed) for seed in range(300)]
    with Store(tmp_path / "s.db", max_bytes=cap) as store:
        for run in runs:
            store.put(replace(outcome, scenario=run), run.key)
        kept = [bool(store.keys_of(run.key)) for run in runs]
    assert kept == sorted(kept) and kept[-1]
    assert all(kept) == (cap is None) == ((tmp_path / "s.db").stat().st_size > 80_000)


@pytest.mark.parametrize("hold", [0.1, None])
def test_a_new_file_waits_for_another_process_that_is_setting_it_up(tmp_path, monkeypatch, hold):
    """The other takes the lock just before the journal mode is set, where SQLite does not wait."""
    path, connect = tmp_path / "s.db", sqlite3.connect
    other = connect(path, isolation_level=None, check_same_thread=False)
    release = threading.Timer(hold or 0, other.close)

    class Interrupted(sqlite3.Connection):
        def execute(self, statement, *values):
            if "journal_mode" in statement and not interruptions:
                interruptions.append(other.execute("BEGIN IMMEDIATE"))
                if hold:
                    release.start()
            return super().execute(statement, *values)

    interruptions = []
    monkeypatch.setattr(sqlite3, "connect", partial(connect, factory=Interrupted))
    if hold:
        with Store(path) as store:
            assert interruptions and store.has_log
        release.join()
    else:
        with closing(other), pytest.raises(ValueError, match="keeps the file locked"):
            Store(path, patience=0.05)
