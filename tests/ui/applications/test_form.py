"""The form for the user's own problem, and the links that carry it."""

import base64
import json
import random
import shlex
import zlib
from dataclasses import replace
from pathlib import Path

import pytest

from lionviz.cli import main
from lionviz.problems import custom
from lionviz.ui.applications.own_problem import _replacing
from lionviz.ui.export import recipes
from lionviz.ui.state import definitions
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.applications.form import Form
from lionviz.ui.state.compare import CompareState
from lionviz.ui.state.link import Link
from lionviz.ui.state.playground import PlaygroundState
from lionviz.ui.state.sensitivity import SensitivityState

SAMPLE = Path(__file__).parents[2] / "samples/problem_link_v1.json"


def read(query, kind=ApplicationsState):
    link = Link(query)
    return kind.read(link), link.finish()


def opened():
    return read({"problem": "custom", "mode": "edit"})[0]


def edited(page, *cell):
    return page.with_form(page.form.with_cell(*cell))


@pytest.mark.parametrize("name", custom.EXAMPLES)
def test_a_file_and_its_form_convert_both_ways(name):
    definition = custom.EXAMPLES[name]
    form = Form.of(definition)
    assert custom.write(form.definition()) == custom.write(definition)
    assert Form.from_text(form.to_text()) == form


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (
            ("constraints", 2, "text", "d >= M"),
            "Constraint 'surge': Unknown name 'M' at character 6",
        ),
        (("variables", 1, "name", "d"), "Variable 'd': This name is used twice."),
        (("variables", 3, "label", "Spare"), "Row 4 needs a name."),
        (("variables", 0, "high", "0,01"), "Variable 'd'"),
        (("variables", 2, "now", ""), "Variable 'N'"),
    ],
)
def test_a_mistake_names_its_place_and_the_form_stays_even_in_a_link(cell, words):
    before = opened()
    page = edited(before, *cell)
    assert words in str(page.mistake)
    assert page.problem == before.problem
    again, messages = read(page.query())
    assert (again.form, messages) == (page.form, [])
    assert getattr(getattr(again.form, cell[0])[cell[1]], cell[2]) == cell[3]


def test_a_change_to_the_problem_drops_its_best_known_result_but_a_new_label_does_not():
    page = opened()
    assert edited(page, "variables", 0, "label", "Wire").problem.problem.best_known
    assert edited(page, "variables", 0, "low", "0,055").problem.problem.best_known is None
    assert (
        page.with_form(page.form.without_row("constraints", 0)).problem.problem.best_known is None
    )


def test_removals_are_undone_in_turn_and_later_edits_stay():
    page = opened()
    fewer = page.without_row("constraints", 0).without_row("variables", 1)
    assert fewer.with_removal_undone().with_removal_undone().form == page.form
    back = edited(fewer, "variables", 0, "label", "Wire").with_removal_undone()
    assert [row.label for row in back.form.variables] == ["Wire", "Coil diameter", "Active coils"]
    assert not _replacing(fewer, Form()).kept.removals


def test_edited_examples_do_not_displace_the_users_own_form():
    own, spring = Form(title="Tank", formula="r h"), opened().form
    page = opened().with_form(own)
    for label in ("Wire", "Rod"):
        page = edited(_replacing(page, spring), "variables", 0, "label", label)
    forms = _replacing(page, own).kept.titled_forms
    assert list(forms) == ["Yours: Coil spring (2)", "Yours: Coil spring", "Yours: Tank"]
    assert forms["Yours: Tank"] == own


def test_a_mistake_is_told_in_the_forms_words():
    spring, fit = opened().form, Form.of(custom.EXAMPLES["cooling"])
    for form, words in (
        (spring.with_cell("variables", 0, "now", "9"), "Variable 'd': Today is 9"),
        (spring.with_cell("variables", 0, "now", ""), "Today is empty. Fill it in for every"),
        (spring.with_field("formula", "d +"), "Formula: "),
        (fit.with_field("formula", "a +"), "Model: "),
        (Form(goal="fit", formula="a +", data=fit.data), "Model: "),
        (Form(goal="fit", formula="y = a t"), "needs a table"),
        (
            fit.with_cell("constraints", 0, "text", "a >= 1"),
            "Constraints: A fit has none, so remove",
        ),
    ):
        assert words in form.explain(opened().with_form(form).mistake)


def test_a_listed_variable_and_a_nameless_constraint():
    form = Form(formula="g").with_cell("variables", 0, "name", "g")
    form = form.with_cell("variables", 0, "kind", "list")
    form = form.with_cell("variables", 0, "low", "1; 2,5; 4")
    page = opened().with_form(form.with_cell("constraints", 0, "text", "g >= 2"))
    assert page.problem.problem.choices[0].tolist() == [1, 2.5, 4]
    assert page.form.constraints == (("", "g >= 2"),)


def test_a_model_and_a_table_are_enough_for_a_fit():
    form = Form(goal="fit").with_field("formula", "y = a t + b")
    page = opened().with_form(form.with_data({"t": [0, 1, 2], "y": [1, 3, 5]}))
    assert page.problem.problem.variables == ("a", "b")
    low, high = page.problem.problem.bounds.T
    assert (low < (2, 1)).all() & (high > (2, 1)).all()


@pytest.mark.parametrize("kind", [PlaygroundState, SensitivityState, CompareState])
def test_it_is_an_ordinary_problem_on_the_other_pages(kind, tmp_path, monkeypatch):
    page = edited(opened(), "variables", 0, "low", "0.055")
    named = {"problems" if kind is CompareState else "problem": "custom", "budget": "60"}
    state, messages = read(named | {"definition": page.query()["definition"]}, kind)
    assert (state.own if kind is CompareState else state.problem) == page.problem
    assert (read(state.query(), kind)[0], messages) == (state, [])

    monkeypatch.chdir(tmp_path)
    if kind is PlaygroundState:
        recipe = recipes.for_runs(state)
    elif kind is SensitivityState:
        recipe = recipes.for_study(replace(state, runs=1))
    else:
        recipe = recipes.for_comparison(replace(state, runs=1), "ranking")
    Path(recipes.problem_file(recipe.definition)).write_text(recipe.definition, "utf-8")
    assert recipe.definition == page.problem.options["definition"]
    assert "lionviz.load_problem('coil-spring.toml')" in recipe.python
    quick = ["--workers", "1"] * (kind is not PlaygroundState)
    assert main([*shlex.split(recipe.command)[1:], *quick]) == 0


def test_a_large_problem_goes_by_its_hash():
    rng = random.Random(0)
    data = {name: [rng.random() for _ in range(400)] for name in "ty"}
    page = opened().with_form(Form(goal="fit", formula="y = a t + b").with_data(data))
    assert len(page.query()["definition"]) < 30
    assert read(page.query())[0].problem == page.problem


def test_a_version_1_link_keeps_its_problem_and_its_draft():
    page, messages = read(json.loads(SAMPLE.read_text()))
    assert not messages
    assert page.problem.problem([0.06, 0.5, 11]) == pytest.approx(13 * 0.5 * 0.06**2)
    assert page.form.constraints[2].text == "d >= M"


BOMB = "text1-" + base64.urlsafe_b64encode(zlib.compress(b" " * 10**7)).decode()


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("definition", "spring.toml", "damaged"),
        ("definition", BOMB, "too large"),
        ("definition", definitions.token("minimize = 'x'")[:-6], "cut short"),
        ("definition", "upload-0123", "not on this server"),
        ("definition", definitions.token("fit = 'y = a t'\ndata = 'x.csv'"), "variable"),
        ("draft", definitions.token("[1, 2]"), "damaged"),
        ("draft", definitions.token('["", "rm", "", "", "", "", [], [], [], {}]'), "damaged"),
    ],
    ids=range(7),
)
def test_a_bad_link_is_named_and_opens_the_example(key, text, words):
    page, [message] = read({"problem": "custom", key: text})
    assert words in message
    assert page.problem.problem.title == "Coil spring"
