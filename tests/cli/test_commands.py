import json
import os
import socket
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import lionviz
from lionviz.api import get_algorithm, get_entry
from lionviz.cli import listing, main, output

RUN = ("run", "pso", "sphere", "--budget", "100")
COMMAND = (sys.executable, "-m", "lionviz")


@pytest.fixture
def cli(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "300")
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def call(*arguments):
        status = main(arguments)
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return call


@pytest.fixture
def served(monkeypatch):
    calls = []
    server = SimpleNamespace(serve=lambda **arguments: calls.append(arguments))
    monkeypatch.setitem(sys.modules, "lionviz.ui.server.app", server)
    return calls


def test_list_names_everything(cli):
    first_words = {line.split()[0] for line in cli("list").out.splitlines() if line.strip()}
    assert first_words >= {*lionviz.list_algorithms(), *lionviz.list_problems()}


@pytest.mark.parametrize("name", lionviz.list_algorithms())
def test_list_describes_every_parameter(cli, name):
    out = " ".join(cli("list", name).out.split())
    for parameter in get_algorithm(name).parameters:
        assert parameter.name in out
        assert parameter.help in out


@pytest.mark.parametrize("name", lionviz.list_problems())
def test_list_gives_a_formula_with_its_brackets(cli, capsys, name):
    listing.listing(name)  # not through `main`, which builds every command's parser each time
    assert get_entry(name).formula in capsys.readouterr().out


def test_run_prints_what_the_library_finds(cli):
    options = "--dim 3 --budget 2e2 --seed 4 --preset classroom --shift 1 --rotate 2"
    command = ("run", "pso", "ackley", *options.split(), "--set", "population=9")
    expected = lionviz.minimize(
        "ackley",
        algorithm="pso",
        dim=3,
        budget=200,
        seed=4,
        preset="classroom",
        shift=1,
        rotate=2,
        params={"population": 9},
    )
    done = cli(*command, "--json")
    printed = json.loads(done.out)
    assert (done.status, done.err) == (0, "")
    assert printed.keys() == expected.keys()
    assert (printed["fun"], printed["x"]) == (expected.fun, expected.x.tolist())
    assert lionviz.Scenario.from_dict(printed["scenario"]) == expected.scenario
    assert f"{expected.fun:.10g}" in cli(*command).out


@pytest.mark.parametrize(
    ("dim", "text", "shift"), [("2", "-1,2.5", [-1, 2.5]), ("1", "3.0", [3]), ("1", "3", 3)]
)
def test_shift_is_a_seed_or_a_position(cli, dim, text, shift):
    printed = json.loads(cli(*RUN, "--dim", dim, "--shift", text, "--json").out)
    assert printed["scenario"]["options"]["shift"] == shift


def test_json_has_null_for_what_is_not_finite(capsys):
    output.print_json({"x": np.array([np.nan, 1]), "fun": -np.inf})
    assert json.loads(capsys.readouterr().out) == {"x": [None, 1], "fun": None}


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("rnu",), "'rnu'"),
        (("run", "pso"), "Missing argument"),
        (("run", "pso", "sphear"), "Did you mean 'sphere'?"),
        (("list", "[/bold]:smile:"), "'[/bold]:smile:'"),
        ((*RUN, "--dimm", "3"), "--dimm"),
        ((*RUN, "--dim"), "--dim"),
        ((*RUN, "--dim", "many"), "dim must be a whole number, not 'many'"),
        ((*RUN, "--set", "population"), "name=value"),
        ((*RUN, "--set", "population=0"), "population must be at least"),
        ((*RUN, "--set", "population=5", "--set", "population=6"), "twice"),
        ((*RUN, "--shift", "1,x"), "not 'x'"),
        ((*RUN, "two\nlines\x1b[2J"), "two"),
        (("--port", "70000"), "at most 65,535"),
        (("--port", "http"), "--port must be a whole number"),
    ],
)
def test_a_mistake_is_one_line_and_status_2(cli, arguments, said):
    done = cli(*arguments)
    assert (done.status, done.out) == (2, "")
    assert done.err.removesuffix("\n").isprintable()
    assert said in done.err


def test_the_dashboard_is_served_on_a_free_port_only(cli, served):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        busy = cli("--port", str(port))
    assert (busy.status, served) == (2, [])
    assert f"Port {port} is in use" in busy.err
    assert cli("--port", str(port)).status == cli("--port", str(port), "--no-browser").status == 0
    assert served == [
        {"host": "localhost", "port": port, "open_browser": opens} for opens in (True, False)
    ]


@pytest.mark.parametrize("in_an_import", [False, True])
def test_ctrl_c_ends_a_run_quietly(cli, monkeypatch, in_an_import):
    def interrupt(*arguments):
        if in_an_import:
            raise ImportError("initialization failed") from KeyboardInterrupt()
        raise KeyboardInterrupt

    monkeypatch.setattr(lionviz.Search, "evaluate", interrupt)
    assert vars(cli(*RUN)) == {"status": 130, "out": "", "err": ""}


@pytest.mark.parametrize("module", ["numpy", "typer", "lionviz.core"])
def test_ctrl_c_during_the_first_imports_ends_quietly(module):
    code = f"""
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(
    lambda event, about: (event, *about[:1]) == ("import", {module!r}) and signal.raise_signal(2)
)
runpy.run_module("lionviz", run_name="__main__")"""
    done = subprocess.run([sys.executable, "-c", code, "list"], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (130, b"", b"")


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("sweep pso sphere --csv s.db --out s.db", "--csv 's.db': it is also the --out file"),
        ("compare --algorithms de --problems levy --csv a --latex a", "also the --csv file"),
        ("compare --algorithms de --problems levy --latex no/a", "--latex 'no/a': its folder"),
        ("export pso sphere --out .", "--out '.': it is a folder"),
    ],
)
def test_a_file_that_cannot_be_written_is_refused_first(cli, command, said, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = cli(*command.split())
    assert (done.status, done.out, list(tmp_path.iterdir())) == (2, "", [])
    assert said in done.err


@pytest.mark.skipif(os.name == "nt", reason="Windows has no EPIPE")
@pytest.mark.parametrize("arguments", [("list",), (*RUN, "--json")])
def test_a_closed_pipe_ends_quietly(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *arguments], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"")


def test_a_terminal_without_unicode_still_gets_an_answer():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "list", "levy"], env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"[-10, 10]" in done.stdout


def test_run_takes_a_formula_even_one_that_begins_with_a_minus(cli):
    done = cli("run", "pso", "-(x-1)^2-y²+3", "--bounds", "-5,5", "--maximize", "--json")
    result = json.loads(done.out)
    assert result["x"] == pytest.approx([1, 0], abs=1e-4)
    assert result["fun"] == pytest.approx(3)
