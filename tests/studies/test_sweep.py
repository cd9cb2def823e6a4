import csv
import io
from dataclasses import replace

import pandas as pd
import pytest

import lionviz
from lionviz import Scenario, api
from lionviz.cli import main
from lionviz.studies.engine import worker
from lionviz.studies.outcome import outcome_of
from lionviz.studies.sweep import grid, varied
from lionviz.studies.table import csv_bytes, runs_table

BASE = Scenario("sphere", "lpo", budget=300)
SWEEP = ["sweep", "lpo", "sphere", "--budget", "300", "--runs", "2"]


def test_a_grid_is_in_row_order_with_the_same_seeds_and_marks_illegal_pairs():
    cells = grid(BASE, {"ths": [2, "9", 2], "THLS": [5, 20]}, [3, 4])
    assert [tuple(cell.values.values()) for cell in cells] == [(2, 5), (2, 20), (9, 5), (9, 20)]
    assert [[run.seed for run in cell.scenarios] for cell in cells] == [[3, 4], [3, 4], [], [3, 4]]
    assert "thls must be greater than ths" in cells[2].illegal


def test_a_tied_parameter_moves_along_unless_it_was_set():
    assert varied(BASE, {"ths": 500}, 0).params == {"ths": 500, "thls": 501}
    with pytest.raises(ValueError, match="thls must be greater"):
        varied(replace(BASE, params={"thls": 30}), {"ths": 500}, 0)


def test_the_same_run_has_one_key():
    default = api.prepare(BASE).settings["mc0"]
    spelt_out = Scenario("Sphere", "LPO", options={"dim": "2"}, preset="classroom", budget=300)
    assert varied(spelt_out, {"mc0": str(default)}, 1).key == varied(BASE, {}, 1).key


@pytest.mark.parametrize("name", lionviz.list_algorithms())
def test_every_offered_value_reaches_the_run(name):
    base, algorithm = replace(BASE, algorithm=name), api.get_algorithm(name)
    problem = api.problem_of(base.problem, base.options)
    for parameter in algorithm.parameters:
        for cell in grid(base, {parameter.name: parameter.stops()}, [0]):
            assert not cell.illegal
            (run,) = cell.scenarios
            settings = algorithm.settings(problem, run.budget, run.preset, run.params)
            assert settings[parameter.name] == cell.values[parameter.name]


def test_the_command_and_the_call_give_the_same_table(tmp_path, capsys):
    path, out = tmp_path / "runs.csv", tmp_path / "s.db"
    command = [*SWEEP, "--vary", "ths=2,9", "--vary", "thls=5,20", "--out", str(out)]
    command += ["--workers", "1"]
    assert main([*command, "--csv", str(path)]) == 0
    printed, said = capsys.readouterr()
    assert "median" in printed and "6 computed" in said and "Left out" in said
    vary = {"ths": [2, 9], "thls": [5, 20]}
    table = lionviz.sweep("sphere", vary=vary, runs=2, budget=300, workers=1)
    assert " ".join(table) == "algorithm problem dim seed ths thls nfev fun error"
    assert path.read_bytes() == csv_bytes(table)
    single = lionviz.minimize("sphere", budget=300, seed=1, params={"ths": 9, "thls": 20})
    assert table.fun.iloc[-1] == single.fun
    assert main([*command, "--runs", "3"]) == 0
    assert "3 computed, 6 reused" in capsys.readouterr().err


def test_the_command_shows_failures(monkeypatch, capsys):
    send = worker.Worker.send

    def break_seed_1(self, run):
        send(self, run)
        if run.scenario.seed == 1:
            self._deaths = worker.ATTEMPTS - 1
            self._process.terminate()

    monkeypatch.setattr(worker.Worker, "send", break_seed_1)
    assert main([*SWEEP, "--workers", "2"]) == 1
    printed, said = capsys.readouterr()
    assert "1 of 2" in printed and "1 of 2 runs failed: The worker process died" in said


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("--vary mc=1", "Did you mean 'mc0'"),
        ("--vary mc0=", "finite number"),
        ("--vary mc0=1,-1", "mc0 must be at least"),
        ("--vary mc0=1 --vary MC0=2", "twice"),
        ("--vary mc0=1 --set mc0=2", "both set and varied"),
        ("--vary ths=9 --set thls=5", "thls must be greater"),
        ("--vary mc0=1,2 --runs 200000", "at most 200,000 runs"),
        ("--runs 0", "runs must be at least 1"),
        ("--workers 0", "workers must be at least 1"),
        ("--preset none", "Unknown preset"),
        ("--scheduler=", "Dask address"),
        ("--csv missing/runs.csv", "folder does not exist"),
        ("--csv .", "is a folder"),
        ("--csv s.db --out ./s.db", "also the --out file"),
        ("--out missing/s.db", "does not exist"),
        ("--out .", "not a lionviz study"),
    ],
)
def test_a_mistake_is_one_line_before_any_run(tmp_path, monkeypatch, capsys, arguments, reason):
    monkeypatch.chdir(tmp_path)
    assert main([*SWEEP, *arguments.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert reason in line
    assert not list(tmp_path.iterdir())


def test_a_table_labels_seeded_instances_and_gives_preset_values():
    seeded = replace(BASE, problem="cf/f1", options={"data": "seeded"})
    table = runs_table([outcome_of(BASE), None, outcome_of(seeded)], ["mc0"])
    assert list(table.caveat) == ["", "seeded, not the official data"]
    assert table.mc0[0] == api.prepare(BASE).settings["mc0"]
    assert "failure" not in table


def test_text_is_inert_in_a_spreadsheet_and_numbers_are_untouched():
    texts = ["=1+1", "-x^2", " @a", "+x", "\tx", "a\r=1", "-1.5"]
    frame = pd.DataFrame({"=name": texts, "fun": -0.1 - 0.2})
    header, *rows = csv.reader(io.StringIO(csv_bytes(frame).decode(), newline=""))
    assert header == ["'=name", "fun"]
    assert [row[0] for row in rows] == [*(f"'{text}" for text in texts[:5]), *texts[5:]]
    assert {float(row[1]) for row in rows} == {-0.1 - 0.2}


def test_a_maximised_run_keeps_its_sign_and_says_so():
    hill = {"formula": "3 - x^2", "bounds": [(-1, 1)], "maximize": True}
    table = runs_table([outcome_of(replace(BASE, problem="formula", options=hill))])
    assert " ".join(table) == "algorithm problem dim seed nfev fun error maximize"
    assert table.fun[0] == pytest.approx(3, abs=1e-3)
    assert table.maximize[0] and table.error.isna()[0]
