"""Plugins: declaring, loading, studies, and `lionviz check`."""

import importlib
import os
import re
import shlex
import shutil
import sys
from dataclasses import replace
from pathlib import Path
from typing import Literal

import numpy as np
import pytest

import lionviz
from lionviz import algorithms, api, contract, loading, problems
from lionviz.cli import main
from lionviz.contract import awkward, objectives, searching
from lionviz.core import Scenario
from lionviz.player import build_payload
from lionviz.plugins import origins
from lionviz.studies.engine.task import Snapshot, perform
from lionviz.ui.export import recipes
from lionviz.ui.state.choices import AlgorithmChoice
from lionviz.ui.state.playground import PlaygroundState

ROOT = Path(__file__).parents[2]
EXAMPLE, PROBLEM = (ROOT / "examples" / f"my_{kind}.py" for kind in ("algorithm", "problem"))
TUTORIAL = (ROOT / "docs" / "plugins.md").read_text("utf-8")
HEAD = "import lionviz\n@lionviz.algorithm\n"


def write(text, name="mine.py"):
    Path(name).write_text(text)
    return name


def edited(old, new):
    assert old in EXAMPLE.read_text()
    text = EXAMPLE.read_text().replace(old, new)
    return write(text.replace("import lionviz\n", "import lionviz, numpy as np\n"))


def test_the_tutorial_shows_the_examples_and_its_commands_work(capsys):
    for file in (EXAMPLE, PROBLEM):
        assert file.read_text().split("\n\n", 1)[1] in TUTORIAL
    write(EXAMPLE.read_text(), EXAMPLE.name)
    commands = re.findall(r"^lionviz (.*(?:check|run|sweep) [^#\n]*)", TUTORIAL, re.M)
    assert [main(shlex.split(command)) for command in commands] == [0, 0, 0]
    assert f"All {len(contract.ALGORITHM_PROMISES)} checks passed" in capsys.readouterr().out
    assert main(["check", str(PROBLEM)]) == 0


def test_sliders_come_from_defaults():
    wide = lionviz.Parameter("any", 1.0, "wide", "Declared.", slider=(0, 9))

    @lionviz.algorithm
    def knobs(
        search, population=20, step=0.2, rate=0.001, pull: float = 2, bias=-1.0, tries=5,
        greedy=True, kind: Literal["near", "far"] = "near", wide=wide, fixed=None,
    ):  # fmt: skip
        search.evaluate([[bias] * search.dim])

    found = api.get_algorithm("knobs").parameters[:-1]
    assert {each.name: (each.stops()[0], each.stops()[-1]) for each in found} == {
        "population": (4, 80), "step": (0.01, 1), "rate": (1e-5, 0.1), "pull": (0.1, 8),
        "bias": (-4, 4), "tries": (1, 20), "greedy": (False, True), "kind": ("near", "far"),
        "wide": (0, 9),
    }  # fmt: skip
    assert lionviz.minimize("sphere", dim=2, algorithm="knobs", params={"bias": -3}).fun == 18


def test_each_batch_is_a_frame_and_single_points_share_one():
    batches = []

    @lionviz.algorithm
    def plain(search):
        batches.append(search.first_points(5))
        search.evaluate(batches[-1])
        for _ in search.iterations():
            batches.append(search.uniform(3))
            assert all(isinstance(search.evaluate(x, "probe"), float) for x in batches[-1])

    search = api.prepare(Scenario("sphere", "plain", budget=14), record=True).run()
    frames = search.recording.frames
    assert [(frame.phase, frame.iteration, frame.nfev) for frame in frames] == [
        ("start", 0, 5), ("probe", 1, 8), ("probe", 2, 11), ("probe", 3, 14),
    ]  # fmt: skip
    assert all(np.array_equal(f.items[0].a, x) for f, x in zip(frames, batches, strict=True))
    assert b"Probe" in build_payload([search])


def test_own_frames_replace_automatic_ones_and_need_no_declarations():
    @lionviz.algorithm
    def drawn(search):
        def draw(x):
            yield lionviz.marks.arrows("tug", x, x[0])
            yield lionviz.marks.points("walker", x)

        for _ in search.iterations():
            search.show("wander", draw, search.spawn(search.uniform(4), "wander").x)

    search = api.prepare(Scenario("sphere", "drawn", budget=8), record=True).run()
    roles = [[mark.role for mark in frame.items] for frame in search.recording.frames]
    assert roles == [["tug", "walker"]] * 2
    assert b"walker" in build_payload([search])


def test_a_problem_scales_shifts_and_names_its_failing_line():
    lionviz.load_plugin(PROBLEM)
    moved = lionviz.get_problem("ripples", 5, shift=2)
    assert moved(moved.x_opt) == moved.f_opt == 0
    assert (moved.x_opt != 1).all()
    lionviz.load_plugin(write("import lionviz\n@lionviz.problem\ndef third(x):\n    return x[2]"))
    with pytest.raises(lionviz.ObjectiveError, match=r"mine\.py, line 4: .*IndexError"):
        lionviz.minimize("third")


def test_a_problem_that_fails_at_the_edge_of_its_box_fails_its_trial():
    lionviz.problem(name="edge", bounds=(0, 1))(lambda x: 1 / float(x[0]))
    with pytest.raises(lionviz.ObjectiveError, match="ZeroDivisionError"):
        contract.try_out("edge")


def test_a_wrong_optimum_is_found():
    lionviz.problem(name="off", x_opt=1)(lambda x: x @ x)
    assert "below the stated 2" in contract.failure_of(objectives.knows_its_optimum, "off")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = (\n", "mine.py, line 1: SyntaxError"),
        ("\nimport no_such_module", "mine.py, line 2: ModuleNotFoundError"),
        ("raise SystemExit(0)", "mine.py, line 1: it called exit"),
        ("x = 1", "mine.py defines nothing"),
        (HEAD + "def pso(search): pass", "mine.py, line 2: the name pso is taken by lionviz"),
        (HEAD + "def sphere(search): pass", "mine.py, line 2: the name sphere is taken"),
        (HEAD + "def hill_climbers(search): pass", "taken by my_algorithm.py, line 6"),
        (HEAD + "def mine(search, step): pass", "line 2: the parameter step needs a default"),
        (HEAD + "def mine(search, seed=1): pass", "line 2: a parameter cannot be called seed"),
        (HEAD + "def mine(search): pass", "line 2: mine ended without calling search.evaluate"),
        (HEAD + "def mine(search):\n 1 / 0", "mine.py, line 4: ZeroDivisionError"),
        (HEAD + "def mine(search):\n search.evalute(1)", "Did you mean 'evaluate'"),
        (HEAD + "def mine(search):\n search.evaluate([1, 2, 3])", "line 4: search.evaluate takes"),
        (
            HEAD + "def mine(search):\n for _ in search.iterations(): pass",
            "line 4: 10,000 iterations in a row never called search.evaluate",
        ),
        (
            HEAD.strip() + "(patience=0.05)\ndef mine(search):\n while True: search.uniform(1)",
            "line 4: mine went 0.05 s without calling search.evaluate",
        ),
    ],
)
def test_a_broken_plugin_gets_one_line(text, message, capsys):
    command = ["--plugin", str(EXAMPLE), "run", "mine", "sphere", "--plugin", write(text)]
    assert main([*command, "--dim", "2"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


@pytest.mark.parametrize(
    ("old", "new", "promise", "message"),
    [
        ("search.rng.normal", "np.random.normal", searching.repeats, "same seed tried different"),
        ("step *= shrink", "step *= 0.9", searching.uses_each_parameter, "No value of shrink"),
        (
            "f = search.evaluate(x)",
            "f = search.problem(x)",
            searching.counts_calls,
            "called 2,520 times, but 2,500 were counted",
        ),
        (
            "better = f_trial < f",
            "better = f_trial < f; search.rng.choice(len(f), p=f / f.sum())",
            awkward.survives_values,
            r"mine.py, line \d+: ValueError: .*NaN.*objective: half NaN",
        ),
        ("f_trial < f", "f_trial > f", searching.beats_random_search, "random search's is"),
    ],
)
def test_a_fault_breaks_its_promise(old, new, promise, message, monkeypatch, capsys):
    monkeypatch.setattr(contract, "ALGORITHM_PROMISES", [promise])
    monkeypatch.setattr(searching, "SETTINGS", searching.SETTINGS[:1])
    assert main(["check", edited(old, new)]) == 1
    printed = " ".join(capsys.readouterr().out.split())
    assert f"FAIL {promise.title}" in printed
    assert re.search(message, printed)
    assert promise.advice in printed


def test_the_environment_and_entry_points_load_plugins(monkeypatch, tmp_path):
    write(PROBLEM.read_text(), "installed_ripples.py")
    Path("ripples-1.dist-info").mkdir()
    write("Name: ripples\nVersion: 1\n", "ripples-1.dist-info/METADATA")
    write("[lionviz.plugins]\nr = installed_ripples\n", "ripples-1.dist-info/entry_points.txt")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.invalidate_caches()
    monkeypatch.setenv("LIONVIZ_PLUGINS", f"{EXAMPLE}{os.pathsep}")
    monkeypatch.setattr(loading, "_configured", False)
    assert lionviz.minimize("ripples", algorithm="hill_climbers").error < 1e-3


def test_edited_code_is_never_given_stored_results():
    scenario, tallies = Scenario("sphere", "hill_climbers", budget=400), []

    def study():
        table = lionviz.run_study([scenario], workers=1, out="s.db", progress=tallies.append)
        assert table["fun"][0] == lionviz.run(scenario).fun
        return table["fun"][0], tallies[-1].reused

    lionviz.load_plugin(write(EXAMPLE.read_text()))
    first, _ = study()
    lionviz.load_plugin(write(f"# A new comment.\n{EXAMPLE.read_text()}"))
    assert study() == (first, 1)
    lionviz.load_plugin(edited("step * search", "step / 3 * search"))
    second, reused = study()
    assert (second != first, reused) == (True, 0)


@pytest.mark.parametrize(
    ("statement", "helper_file"),
    [
        ("import mine_helper", "mine_helper.py"),
        ("from mine_helper import A", "mine_helper.py"),
        ("import tools.steps", "tools/__init__.py"),
        ("from tools import steps", "tools/steps.py"),
        ("from tools import steps", "tools/sizes.py"),
    ],
)
def test_an_imported_neighbour_is_part_of_the_fingerprint(statement, helper_file):
    Path("tools").mkdir()
    write("from . import sizes", "tools/steps.py")

    def digest(helper):
        write(helper, helper_file)
        file = Path(write(HEAD + f"def mine(search):\n    {statement}")).resolve()
        lionviz.load_plugin(file)
        lionviz.algorithm(sys.modules[origins.KNOWN["mine"].module].mine)
        return Snapshot().tasks([Scenario("sphere", "mine")])[0].key

    assert digest("A = 1") == digest("A=1  # one") != digest("A = 2")


def test_a_worker_refuses_missing_or_other_code():
    lionviz.load_plugin(EXAMPLE)
    scenario = Scenario("sphere", "hill_climbers", budget=50)
    [task] = Snapshot().tasks([scenario])
    assert not perform(task, local=False).failure
    assert "lacks the plugin" in perform(task._replace(plugins=[("x", "x", "x.py")]), False).failure
    lionviz.load_plugin(write(HEAD + "def mine(search): search.start(1)"))
    [task] = Snapshot().tasks([Scenario("sphere", "mine")])
    lionviz.load_plugin(write(HEAD + "def mine(search): search.start(2)"))
    assert "another version of the algorithm's code. Restart" in perform(task).failure


@pytest.mark.parametrize(("edit", "reused"), [("", 1), ("x = 1\n", 0)])
def test_a_version_1_run_of_a_plugin_is_reused_unless_the_plugin_changed(edit, reused, caplog):
    """The sample is a study that the first release made with these three files."""
    files = {
        "v1_walk.py": "import lionviz, v1_sizes, v1_counts\n@lionviz.algorithm\n"
        "def v1_walk(search): search.start(v1_counts.N)\n"
        "@lionviz.problem\ndef v1_bowl(x): return x @ x\n",
        "v1_sizes.py": f"S = 1\n{edit}",
        "v1_counts.py": "N = 9\n",
    }
    for name, text in files.items():
        Path(name).write_bytes(text.encode())
    lionviz.load_plugin("v1_walk.py")
    out, tallies = shutil.copy(ROOT / "tests" / "samples" / "study_v1_plugin.sqlite", "."), []
    lionviz.run_study([Scenario("v1_bowl", "v1_walk")], out=out, progress=tallies.append)
    assert tallies[-1].reused == reused
    [notice] = caplog.messages
    assert ("unknown origin" if reused else "1 run again, because a plugin's code") in notice


def test_a_plugin_problem_and_a_later_built_in_algorithm_can_share_a_name(monkeypatch, caplog):
    built_in = replace(api.get_algorithm("pso"), name="ripples")
    monkeypatch.setitem(algorithms.registered(), "ripples", built_in)
    assert main(["check", str(PROBLEM)]) == 0
    assert api.get_algorithm("ripples") is built_in and not caplog.messages
    assert not origins.used_by(Scenario("sphere", "ripples"))
    assert next(contract.verdicts("ripples")).promise in contract.PROBLEM_PROMISES


def test_a_plugin_problem_keeps_a_name_that_a_later_built_in_takes(monkeypatch, caplog):
    built_in = replace(api.get_entry("sphere"), name="ripples")
    monkeypatch.setitem(problems.registered(), "ripples", built_in)
    for comment in ("", "# Loaded again."):
        lionviz.load_plugin(write(PROBLEM.read_text() + comment))
    assert api.get_entry("ripples").group == "Plugins"
    [notice] = caplog.messages
    assert "ripples is now also a built-in problem" in notice


def test_a_notebook_may_redefine_a_plugin_but_not_study_it():
    for value in (1, 2):
        cell = f"import lionviz\n@lionviz.problem\ndef level(x): return {value}"
        exec(cell, {"__name__": "__main__"})
        assert lionviz.minimize("level", budget=5).fun == value
    with pytest.raises(ValueError, match="Move it to its own file"):
        lionviz.run_study([Scenario("level", "pso")])


def test_the_code_for_a_view_loads_its_plugin(fresh_python, tmp_path):
    (tmp_path / EXAMPLE.name).write_text(EXAMPLE.read_text())
    lionviz.load_plugin(EXAMPLE)
    (name,) = origins.KNOWN
    recipe = recipes.for_runs(PlaygroundState(algorithms=(AlgorithmChoice(name),), budget=200))
    expected = lionviz.minimize("rastrigin", algorithm=name, budget=200).fun
    assert float(fresh_python(recipe.python).split()[0]) == expected
    assert recipe.command.startswith(f"lionviz --plugin {EXAMPLE.name} export")
