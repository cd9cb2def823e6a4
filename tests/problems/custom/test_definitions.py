"""Problem files: reading, writing, and the Problem that they give."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pytest

from lionviz import DefinitionError, get_problem, load_problem, minimize, run
from lionviz.problems import formula
from lionviz.problems.custom import ENTRY, EXAMPLES, build, read, write

SAMPLES = Path(__file__).parents[2] / "samples"
SPRING = (SAMPLES / "problem_v1.toml").read_text("utf-8")
RANGE = {"from": 0, "to": 4}


def small(**changes):
    return {"minimize": "x + y", "variables": {"x": RANGE, "y": RANGE}} | changes


def with_x(**fields):
    return small(variables={"x": fields, "y": RANGE})


def test_the_version_1_samples_still_load():
    spring = load_problem(SAMPLES / "problem_v1.toml")
    assert spring(spring.today) == pytest.approx(13 * 0.5 * 0.06**2)
    assert (spring.variables, spring.integers) == (("d", "D", "N"), (False, False, True))
    assert spring.constraints[3].slack(spring.today[None]) == pytest.approx(1.5 - 0.56)
    fit = load_problem(SAMPLES / "fit_v1.toml")
    found = minimize(fit, algorithm="de", budget=2000)
    assert (found.x, fit.unit) == (pytest.approx([5, 0.8], rel=0.01), "V²")
    assert "measurements_v1" not in str(found.scenario)
    assert run(found.scenario).fun == found.fun


AWKWARD = small(title='a "b" \\ 😀', constraints={"it's [so]": "x\n>= \\sqrt{y} \x7f"})


@pytest.mark.parametrize("definition", [*EXAMPLES.values(), AWKWARD])
def test_what_is_written_reads_back_equal(definition):
    whole = {"format": "lionviz-problem", "version": 1} | definition
    assert read(write(definition)) == tomllib.loads(write(definition)) == whole


@pytest.mark.parametrize(
    "content",
    [
        SPRING.replace("\n", "\r\n").encode("utf-8-sig"),
        SPRING.replace("\n", "\r").encode("cp1252"),
        SPRING.encode("utf-16"),
        SPRING.replace('"Coil spring"', "“Coil spring”").replace("minimize", "Minimise"),
    ],
    ids=["windows", "old mac", "utf-16", "word processor"],
)
def test_a_file_reads_the_same_however_it_was_saved(content):
    assert read(content) == read(SPRING)


def test_a_forms_cells_may_be_text_or_blank():
    typed = with_x(**{"from": "0,05", "to": "2pi", "now": " ", "label": None, "integer": False})
    assert read(write(typed))["variables"]["x"] == {"from": 0.05, "to": 2 * math.pi}
    for text in ("4, 1, 2.5", "1; 2,5; 4", "[1,2.5,4]", "1 2,5 4"):
        assert build(with_x(choices=text)).choices[0].tolist() == [1, 2.5, 4]


@pytest.mark.parametrize(
    ("definition", "section", "name", "words"),
    [
        (small(version=2), "version", "", "Upgrade"),
        (small(constraint={}), "", "", "Did you mean 'constraints'"),
        (small(minimize="x + z"), "minimize", "", "Unknown name 'z' at character 5"),
        (small(maximize="x"), "maximize", "", "one goal"),
        (small(tolerance=0), "tolerance", "", "above 0"),
        (small(variables={"sin": RANGE}), "variables", "sin", "function"),
        (small(variables={f"x{n}": RANGE for n in range(101)}), "variables", "", "100 entries"),
        (with_x(to=1), "variables", "x", "needs 'from'"),
        (with_x(**{"from": 2, "to": 1}), "variables", "x", "above 'to'"),
        (with_x(**{"from": 0, "to": "1,000"}), "variables", "x", "could be 1000 or 1"),
        (with_x(**RANGE, now=5), "variables", "x", "outside its range"),
        (with_x(**RANGE, now=1), "variables", "y", "every variable"),
        (with_x(choices=[1, 2], now=1.5), "variables", "x", "not one of its choices"),
        (with_x(choices="1, 2,3, 4"), "variables", "x", "semicolons"),
        (small(let={"a": "2 e", "e": 3}), "let", "a", "above it"),
        (small(let={"x": 3}), "let", "x", "already"),
        (small(constraints={"c": "x + y"}), "constraints", "c", "comparison is missing"),
        (small(constraints={"c": "1 <= 2"}), "constraints", "c", "no variable"),
        (with_x(**RANGE, integer=True) | {"constraints": {"c": "x < 3"}}, "constraints", "c", "<="),
    ],
)
def test_a_mistake_names_its_field(definition, section, name, words):
    with pytest.raises(DefinitionError, match=words) as caught:
        build(definition)
    assert (caught.value.section, caught.value.name) == (section, name)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("version = 1\nminimize = x + y\n", "line 2.*quotation marks"),
        ("a = " + "[" * 5000, "nests too deeply"),
        ("a" + ".a" * 100_000 + " = 1", "nests too deeply"),
        ("#" * 2_000_001, "limit of 2 MB"),
        ("# nothing", "empty"),
    ],
    ids=lambda value: value[:12],
)
def test_a_file_that_cannot_be_read_is_refused(content, words):
    with pytest.raises(DefinitionError, match=words):
        read(content)


def test_a_scenario_never_reads_a_path(monkeypatch):
    monkeypatch.chdir(SAMPLES)
    with pytest.raises(DefinitionError, match="Upload or paste"):
        get_problem("custom", definition=Path("fit_v1.toml").read_text())
    with pytest.raises(DefinitionError, match="not valid TOML"):
        get_problem("custom", definition="problem_v1.toml")


@pytest.mark.parametrize("text", ["1 <= x <= 3", "3 >= x >= 1"])
def test_a_range_gives_two_constraints(text):
    constraints = build(small(constraints={"c": text})).constraints
    slacks = {each.name: each.slack(np.array([[0.5, 0]]))[0] for each in constraints}
    assert slacks == {"c (lower)": -0.5, "c (upper)": 2.5}


def test_an_equality_holds_within_the_files_tolerance():
    rules = {"constraints": {"c": "x = y"}}
    assert build(small(**rules, tolerance=0.1)).model.check([1, 1.05]).feasible
    assert not build(small(**rules)).model.check([1, 1.05]).feasible


def test_a_step_is_evaluated_once_for_each_batch(monkeypatch):
    problem = build(small(let={"s": "x y"}, constraints={"a": "s <= 3", "b": "s >= 1"}))
    calls, call = [], formula.Formula.__call__
    monkeypatch.setattr(formula.Formula, "__call__", lambda f, x: calls.append(f) or call(f, x))
    batch = np.array([[1.0, 2.0]])
    assert problem.assess(batch).violation[0] == 0
    batch[0, 1] = 4
    assert problem.assess(batch).violation[0] > 0
    assert sum(each.used == ("x", "y") for each in calls) == 4  # the step and the objective


def test_the_checker_names_what_is_broken_and_what_binds():
    model = get_problem("drinks_can").model
    check = model.check([3.25, 9])
    assert [rule.ok for rule in check.rules] == [False, True, True]
    assert "holds 330 ml" in check.summary
    assert ["binds" in rule.words for rule in check.rules] == [False, True, False]
    assert (
        "nearest allowed value is 11"
        in get_problem("spring").model.check([0.06, 0.5, 11.2]).rules[0].words
    )


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 10))]
)
@pytest.mark.parametrize("name", ["spring", "welded_beam", "drinks_can"])
def test_the_listed_run_comes_within_a_percent_of_the_best_known(name, seed):
    problem, (_, algorithm, budget) = build(EXAMPLES[name]), ENTRY.listing
    found = minimize(problem, algorithm=algorithm, budget=budget, seed=seed)
    assert 1 - 1e-6 <= found.fun / problem.best_known <= 1.01
    assert problem.model.check(problem.today).feasible
