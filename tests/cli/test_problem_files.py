"""Problem files in the commands, and in the studies that they run."""

import csv
import json
import re
from pathlib import Path

import pytest

import lionviz
from lionviz.cli import main
from lionviz.problems.custom import build, write
from lionviz.studies.comparison import Plan, entrants_of
from lionviz.studies.problem_set import ProblemSet, members

SPRING = str(Path(__file__).parents[1] / "samples" / "problem_v1.toml")
BOWLS = [
    {"title": "Bowl", "minimize": f"x^2 + {floor}", "variables": {"x": {"from": -1, "to": 1}}}
    for floor in (1, 10)
]


def test_run_names_the_variables_and_each_slack(capsys):
    assert main(["run", "de", SPRING, "--budget", "1"]) == 0
    out = capsys.readouterr().out
    assert re.search(r"d +0.06 +0.06 +in +Wire diameter", out)
    assert re.search(r"fits the bore +0.94 +met", out)
    assert main(["run", "de", SPRING, "--budget", "1", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["variables"] == {"d": 0.06, "D": 0.5, "N": 11}
    assert result["slack"]["fits the bore"] == pytest.approx(0.94)


@pytest.mark.parametrize(
    ("words", "complaint"),
    [(["absent.toml"], "No such file"), ([SPRING, "--shift", "1"], "--shift does not go")],
)
def test_a_mistake_gets_one_line(capsys, words, complaint):
    assert main(["run", "de", *words]) != 0
    assert complaint in capsys.readouterr().err


def test_only_load_problem_opens_a_path():
    for call in (lionviz.minimize, lambda path: members([path], ()), lionviz.get_problem):
        with pytest.raises(ValueError, match=r"load_problem|Unknown problem"):
            call(SPRING)


def test_two_problems_with_one_title_keep_their_own_labels():
    first, second = map(build, BOWLS)
    plan = Plan(entrants_of("de"), [first, second, first, "spring"], None, 10, 1)
    assert plan.labels == ["Bowl", "Bowl (2)", "Coil spring"]
    assert not any("dimension" in note for note in plan.notes)
    chosen = ProblemSet(members([first, second], ()))
    assert chosen.labels == chosen.functions == ["Bowl", "Bowl (2)"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "compare --algorithms de,pso --problems a.toml,b.toml",
        "sweep de a.toml,b.toml --vary weight=0.4,0.6",
    ],
)
def test_two_files_stay_apart_in_a_study(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, definition in zip("ab", BOWLS, strict=True):
        Path(f"{name}.toml").write_text(write(definition))
    flags = "--runs 2 --budget 100 --workers 1 --out study.sqlite --csv runs.csv"
    for _ in ("computed", "resumed"):
        assert main(f"{command} {flags}".split()) == 0
        rows = csv.DictReader(Path("runs.csv").read_text().splitlines())
        floors = {(row["problem"], int(float(row["fun"]))) for row in rows}
        assert floors == {("Bowl", 1), ("Bowl (2)", 10)}
