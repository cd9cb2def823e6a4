import json
import tomllib
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lionviz
from lionviz import api
from lionviz.studies import sweep
from lionviz.ui.server.settings import START_UP
from lionviz.ui.state import compare
from lionviz.ui.state.choices import AlgorithmChoice
from lionviz.ui.state.link import Link
from lionviz.ui.state.playground import PlaygroundState
from lionviz.ui.state.sensitivity import READY_MADE, SensitivityState

TESTS = Path(__file__).parents[2]


def read(query):
    link = Link(dict(parse_qsl(query)) if isinstance(query, str) else query)
    return PlaygroundState.read(link), link.finish()


@pytest.mark.parametrize("sample", json.loads((TESTS / "samples/links_v1.json").read_text()))
def test_version_1_links_keep_their_meaning(sample):
    setup, messages = read(sample["link"])
    assert not messages
    assert [scenario.to_dict() for scenario in setup.scenarios()] == sample["scenarios"]
    assert setup.query() == dict(parse_qsl(sample["link"]))


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("budget=1e99", "at most 1,000,000,000"),
        ("seed=nan", "whole number"),
        ("problem=himmelblau&dim=3", "no dimension 3"),
        ("shift=99,0", "inside the box"),
        ("axes=1,1", "two different"),
        ("lpo.mco=1", "Did you mean 'lpo.mc0'"),
        ("lpo.ths=9&lpo.thls=3", "thls must be greater than ths"),
        ("elapo.nq=3", "not in the link"),
        ("algorithms=lpo,lpoa,lapo,elapo,pso", "At most 4"),
        ("formula=x^2+y^2", "%2B"),
        ("at=-1", "at must be"),
        ("panel=2", "panel must be"),
        ("zoom=1,0,0,1", "low and high"),
        ("zoom=6,7,0,1", "some of the problem's box"),
        ("dim=1&zoom=0,1,0,1", "one variable"),
        ("ga2.elites=3&algorithms=ga", "not in the link"),
        ("v=2", "newer lionviz"),
    ],
)
def test_a_bad_value_is_named_and_the_rest_still_runs(query, words):
    setup, messages = read(query + "&trails=1")
    assert len(messages) == 1
    assert words in messages[0]
    assert setup.view == {"trails": True}
    for scenario in setup.scenarios():
        api.prepare(scenario)


@pytest.mark.parametrize(
    "query",
    [
        {"formula": "f(a, b) = a+b²", "bounds": "0,2pi;-1,1e-9", "maximize": "1"},
        {"problem": "formula"},
        {"formula": "x1", "dim": "3"},
        {"problem": "cec2015/f1", "dim": "50"},
        {"problem": "cec2005/f4", "noise": "0", "dim": "2"},
        {"problem": "yao/f9", "printed": "1"},
    ],
)
def test_a_problem_with_options_of_its_own_reads_back(query):
    setup, messages = read(query)
    again, more = read(setup.query())
    assert messages + more == []
    assert again.scenarios() == setup.scenarios()


def test_a_link_names_its_data_and_asks_for_what_is_absent(monkeypatch, tmp_path):
    monkeypatch.setenv("LIONVIZ_DATA", str(tmp_path))
    setup, messages = read("problem=cec2015/f3&dim=100&data=official")
    assert "LIONVIZ_DATA" in messages[0]
    assert setup.query()["data"] == "seeded"


def test_a_preset_gives_way_to_a_tied_value_in_a_link():
    setup, messages = read("lpo.ths=10")
    assert not messages
    assert setup.scenarios()[0].params == {"ths": 10, "thls": 11}


@pytest.mark.parametrize("name", lionviz.list_algorithms())
def test_every_stop_of_every_widget_sticks(name):
    problem, choice = lionviz.get_problem("sphere"), AlgorithmChoice(name)
    for parameter in choice.algorithm.parameters:
        for stop in parameter.stops()[::3]:
            edited = choice.with_value(parameter.name, stop, problem, 5000)
            assert api.prepare(edited.scenario(problem, 5000)).settings[parameter.name] == stop


KEYS = ["problem", "dim", "shift", "rotate", "budget", "seed", "axes", "maximize", "speed"]
KEYS += ["at", "earlier", "zoom", "panel", "history", "all_variables"]
KEYS += [
    f"{name}.{key}"
    for name in lionviz.list_algorithms()
    for key in ["preset", *(p.name for p in api.get_algorithm(name).parameters)]
]
VALUES = st.one_of(
    st.text(max_size=8),
    st.integers(-2, 60).map(str),
    st.floats().map(str),
    st.sampled_from(
        ["1,2", "0,1,0,1", "0.5,", "0.3", "none", "paper", "classroom", "sphere", "branin"]
    ),
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from(lionviz.list_algorithms()), max_size=5),
    st.dictionaries(st.sampled_from(KEYS), VALUES, min_size=10, max_size=40),
)
def test_any_link_gives_legal_runs_and_a_link_that_reads_back(names, query):
    setup, _ = read({**query, "algorithms": ",".join(names)})
    for scenario in setup.scenarios():
        api.prepare(scenario)
    again, messages = read(setup.query())
    assert not messages
    assert again.scenarios() == setup.scenarios()


def test_both_launchers_start_with_the_same_options():
    sections = tomllib.loads((TESTS.parent / ".streamlit/config.toml").read_text())
    flat = {f"{name}.{key}": v for name, section in sections.items() for key, v in section.items()}
    assert flat == START_UP


@pytest.mark.parametrize("name", READY_MADE)
def test_a_ready_made_study_is_a_clean_link(name):
    link = Link(SensitivityState.ready_made(name).query())
    assert SensitivityState.read(link) == SensitivityState.ready_made(name)
    assert not link.finish()


@pytest.mark.parametrize("name", lionviz.list_algorithms())
def test_any_parameter_can_be_studied_and_its_runs_reopen_in_the_playground(name):
    study = SensitivityState.ready_made("mc0").with_algorithm(name)
    for parameter in study.variable:
        varying = study.varying([parameter])
        assert SensitivityState.read(Link(varying.query())) == varying
        for cell in sweep.grid(varying.bases()[0], varying.axes(), [3]):
            (scenario,) = cell.scenarios
            (reopened,) = read(PlaygroundState.of(scenario).query())[0].scenarios()
            assert api.prepare(reopened).settings == api.prepare(scenario).settings


@pytest.mark.parametrize(
    "query",
    [
        *compare.READY_MADE.values(),
        "algorithms=lpo,de,lpo&lpo2.mc0=1&problems=cec2005,branin&view=targets&shift=0",
    ],
)
def test_a_comparison_reads_back(query):
    link = Link(dict(parse_qsl(query)))
    chosen = compare.CompareState.read(link)
    assert not link.finish()
    assert compare.CompareState.read(Link(chosen.query())) == chosen


@pytest.mark.parametrize(
    ("query", "options"),
    [
        ("cost=sampled", {"cost": "sampled"}),
        ("penalty=2.5", {"penalty": 2.5}),
        (
            "cost=sampled&penalty=1&curve_samples=50",
            {"cost": "sampled", "penalty": 1, "samples": 50},
        ),
    ],
)
def test_a_paths_cost_brings_its_own_defaults_and_reads_back(query, options):
    given = dict(parse_qsl(f"problem=path&{query}"))
    setup = PlaygroundState.read(Link(given))
    assert setup.problem.options == lionviz.get_problem("path", **options).options
    assert setup.query() == given


@pytest.mark.parametrize(
    ("given", "ignored"),
    [("start=1", "start=1"), ("goal=1", "goal=1"), ("start=1&goal=2", "start,goal=1;2")],
)
def test_a_message_about_a_paths_ends_quotes_only_those_that_were_given(given, ignored):
    _, (message,) = read(f"problem=path&{given}")
    assert message.startswith(f"Ignored {ignored}. ")
