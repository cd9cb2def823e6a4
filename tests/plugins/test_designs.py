"""Plugin problems with named variables and constraints."""

import re
from pathlib import Path

import pytest

import lionviz
from lionviz import PluginError
from lionviz.cli import main
from lionviz.studies.comparison import should_shift

EXAMPLE = Path(__file__).parents[2] / "examples" / "my_problem.py"
RANGE = {"from": 0, "to": 4}


def first(x):
    return x[..., 0]


def test_the_example_beam_is_described_and_solved():
    lionviz.load_plugin(EXAMPLE)
    beam = lionviz.get_problem("beam")
    assert (beam.variables, beam.variable_labels[0]) == (("b", "h"), "Width")
    assert (beam.unit, beam.variable_units[0], beam.today.tolist()) == ("cm²", "cm", [6, 12])
    assert beam.constraints[0].text == "stress(x) <= 1"
    result = lionviz.minimize("beam", algorithm="de", budget=500)
    designs = [(b * h, b, h) for b in (2, 3, 6) for h in range(1, 16) if b * h**2 >= 600]
    assert (result.fun, *result.x) == min(designs)
    assert (result.maxcv, lionviz.run(result.scenario).fun) == (0, result.fun)


def test_constraints_scale_with_a_vectorized_problem_and_an_equality_has_a_tolerance():
    limits = {"one": (1, "==", first, 0.25)}
    lionviz.problem(name="slab", constraints=limits, vectorized=True)(lambda x: x[:, 0])
    result = lionviz.minimize("slab", dim=3, algorithm="de", budget=3000)
    assert result.fun == pytest.approx(0.75, abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"variables": ["a"]}, "variables must be a dict by name"),
        ({"variables": {"a": RANGE}, "bounds": (0, 1)}, "not both"),
        ({"variables": {"a": (0, 1)}}, "the variable a: give a dict"),
        ({"variables": {"a": RANGE | {"units": "m"}}}, "Did you mean 'unit'"),
        ({"variables": {"a": {"from": 0}}}, "give from and to, or choices"),
        ({"variables": {"a": {"from": 2, "to": 1}}}, "above to"),
        ({"variables": {"a": RANGE | {"choices": [1]}}}, "leave out from and to"),
        ({"variables": {"a": {"choices": ["steel"]}}}, "each choice must be a finite number"),
        ({"variables": {"a": RANGE | {"now": 1}, "b": RANGE}}, "also for b"),
        ({"variables": {"a": RANGE | {"now": 5}}}, "a is 5 in today's design"),
        ({"constraints": [first]}, "constraints must be a dict by name"),
        ({"constraints": {"c": first}}, "the constraint 'c': give (left, relation, right)"),
        ({"constraints": {"c": (first, "<", 1)}}, "the relation must be"),
        ({"constraints": {"c": (first, "<=", None)}}, "must be a finite number"),
        ({"constraints": {"c": (0, "<=", 1)}}, "one side must be a function"),
        ({"constraints": {"c": (first, "<=", 1, 0.1)}}, "tolerance of an equality"),
        ({"bounds": ([0, 0], [1, 1])}, "lower and upper bounds"),
    ],
)
def test_a_mistake_in_the_declaration_names_its_place(arguments, message):
    with pytest.raises(PluginError, match=rf"test_designs\.py, line \d+: .*{re.escape(message)}"):
        lionviz.problem(name="mine", **arguments)(first)


@pytest.mark.parametrize(
    ("old", "new", "explanation"),
    [
        ("x[1] ** 2)", "x[2] ** 2)", "line 16: The constraint 'strength' raised IndexError"),
        ("x[1] ** 2)", "x[1] ** 2) <= 1", "not a comparison"),
        ("600 /", "np.random.random() /", "'strength' gave other values"),
        ("600 /", "np.nan /", "'strength' was NaN at every point"),
        ('"<=", 1', '"<=", 0.1', "The closest, [6.0, 15.0], does not meet 'strength'"),
        ("return x[0] * x[1]", "return x[0] / (x[1] - 12)", "The value at [6.0, 12.0] is inf"),
        ('unit="cm²",', "x_opt=[2, 1],", "x_opt does not meet 'strength'"),
        ('unit="cm²",', "x_opt=[3, 14.5],", "a value that its variable cannot take"),
    ],
)
def test_check_explains_a_faulty_design(old, new, explanation, capsys, monkeypatch):
    monkeypatch.setattr("lionviz.contract.objectives.FEASIBILITY_BUDGET", 500)
    Path("mine.py").write_text(EXAMPLE.read_text("utf-8").replace(old, new), "utf-8")
    assert main(["check", "mine.py"]) == 1
    assert explanation in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    "arguments",
    [{"constraints": {"c": (first, ">=", 0)}}, {"variables": {"a": RANGE | {"integer": True}}}],
)
def test_a_comparison_leaves_a_design_unshifted(arguments):
    lionviz.problem(name="mine", x_opt=0, **arguments)(first)
    assert not should_shift(lionviz.get_problem("mine"))
