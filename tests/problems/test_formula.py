import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lionviz
from lionviz import FormulaError
from lionviz.problems.formula import exact_form, parse, read_bounds

X, Y, Z = 1.5, -2.0, 0.25
sin, cos, pi, e = math.sin, math.cos, math.pi, math.e


def value(text):
    return parse(text)(np.array([[X, Y, Z]]))[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2", -(X**2)),
        ("2^3^2", 512),
        ("2**-x**2", 2 ** -(X**2)),
        ("x - y - z / 2 / 5", X - Y - Z / 10),
        ("x² + y⁻¹ + 10¹²", X**2 + 1 / Y + 1e12),
        ("2x²y", 2 * X**2 * Y),
        ("3(x+1)(y−2)z", 3 * (X + 1) * (Y - 2) * Z),
        ("1/2x", X / 2),
        ("F(X, Y) = SIN(X) × Cos(Y) ÷ 2", sin(X) * cos(Y) / 2),
        ("f(y, x) = y - 10x", X - 10 * Y),
        ("cost(price, units) = price·units", X * Y),
        ("f(x) = x1 + x2", X + Y),
        ("z = x + y", X + Y),
        ("x1x2 + x_3 + x₁ + x_{2}", X * Y + Z + X + Y),
        ("x[0]**2 + np.sin(x[1])", X**2 + sin(Y)),
        ("2πx + 2pi y + PI", 2 * pi * (X + Y) + pi),
        ("2e3 + 1E−2 + .5e+1", 2005.01),
        ("2e - 3", 2 * e - 3),
        ("2e-x", 2 * e - X),
        ("2e^x + 2exp(y) + 1e2e", 2 * e**X + 2 * e**Y + 100 * e),
        ("xe^-x", X * e**-X),
        ("ln(x) + log(x) + log10(100) + log2 8", 2 * math.log(X) + 5),
        ("sin 2x cos y + sin x^2", sin(2 * X) * cos(Y) + sin(X**2)),
        ("sin²(x) + cos^2 x + sin(x)^2", 1 + sin(X) ** 2),
        ("√x y + √(x²+y²)", X**0.5 * Y + 2.5),
        ("|x - |y|| + 2|y||z|", 0.5 + 1),
        ("max(x, y, 7) + min(x,y) + mod(y, 3) + round(2.5)", 7 + Y + 1 + 3),
        ("𝑥\u00a0+\u200b 𝑦\n– [z]", X + Y - Z),
        (r"\sin\left(x^{2}\right) \cdot \pi", sin(X**2) * pi),
        ("x.^2 .* y", X**2 * Y),
        ("x(1)^2 + 3x(2)", X**2 + 3 * Y),
        ("sqrt xz", (X * Z) ** 0.5),
        ("7", 7),
    ],
)
def test_formulas_as_people_write_them(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("x + * y", 4, "missing"),
        ("x +", 3, "missing"),
        ("2 + (x", 4, "Nothing closes"),
        ("x)", 1, "Unexpected"),
        ("π + sqr(x)", 4, "did you mean sqrt"),
        ("x + w", 4, "Unknown name 'w'"),
        ("0,5x", 1, "decimals take a point"),
        ("x 2", 2, "operator is missing"),
        ("1.2.3", 3, "operator is missing"),
        ("x2 + y2", 5, "mixed"),
        ("x0", 0, "from x1"),
        ("x99999999999", 0, "to x1000"),
        ("sin^-1(x)", 4, "ambiguous"),
        ("sin2(x)", 0, "ambiguous"),
        ("log100(x)", 0, "ambiguous"),
        ("eˣ", 1, "cannot contain"),
        ("sin(x, y)", 0, "takes 1 argument"),
        ("1e999", 0, "too large"),
        ("f(a) = a + x", 11, "Unknown name"),
        ("__import__('os').system('ls')", 0, "Unknown name"),
        ("x.real", 1, "cannot contain"),
    ],
)
def test_a_mistake_points_at_its_place(text, position, words):
    with pytest.raises(FormulaError, match=words) as caught:
        parse(text)
    assert caught.value.position == position
    assert f"character {position + 1}" in str(caught.value)


@pytest.mark.parametrize(
    "text", ["(" * 900 + "x" + ")" * 900, "x^" * 900 + "x", "sin " * 900 + "x", "|" * 900]
)
def test_deep_nesting_is_refused(text):
    with pytest.raises(FormulaError, match="limit of 60"):
        parse(text)


def test_length_is_limited_and_all_below_the_limit_runs():
    with pytest.raises(FormulaError, match="10,000 characters"):
        parse("x+" * 5000 + "x")
    assert value("x+" * 4999 + "x") == 5000 * X
    assert value("-" * 9001 + "x") == -X
    assert value("9^9^9^9^9") == math.inf


def combine(children):
    """(our spelling, Python's) of a larger expression. Python's own parser is the oracle."""
    spellings = [("+", "+"), ("−", "-"), (" * ", "*"), ("×", "*"), ("/", "/"), ("^", "**")]
    return st.one_of(
        st.tuples(children, st.sampled_from(spellings), children).map(
            lambda parts: tuple("".join(each) for each in zip(*parts, strict=True))
        ),
        st.tuples(st.sampled_from(["", "-", "sin", "abs"]), children).map(
            lambda parts: tuple(f"{parts[0]}({each})" for each in parts[1])
        ),
        children.map(lambda pair: ("-" + pair[0], "-" + pair[1])),
    )


LEAVES = st.sampled_from([("x", "x"), ("Y", "y"), ("π", "pi"), ("2", "two"), ("5e-1", "half")])


@settings(max_examples=400)
@given(st.recursive(LEAVES, combine, max_leaves=12))
def test_precedence_agrees_with_python(pair):
    numbers = {"x": X, "y": Y, "pi": pi, "two": 2, "half": 0.5}
    names = {name: np.float64(number) for name, number in numbers.items()} | {"sin": np.sin}
    with np.errstate(all="ignore"):
        expected = eval(pair[1], names)
    assert value(pair[0]) == pytest.approx(expected, rel=1e-6, nan_ok=True)


PIECES = [*"xyze12.+-*/^()|,[]{}²⁻π√ =_\\f", "sin", "max", "x1", "1e", "f(x)="]


@settings(max_examples=1000)
@given(st.one_of(st.text(max_size=30), st.lists(st.sampled_from(PIECES), max_size=14).map("".join)))
def test_any_text_is_a_formula_or_a_placed_mistake(text):
    try:
        formula = parse(text)
    except FormulaError as error:
        assert 0 <= error.position <= len(text)
    else:
        assert formula(np.ones((3, formula.dim_near(2)))).shape == (3,)


@pytest.mark.parametrize(
    "text", ["-5,5", "[-5, 5]", "−5..5", "-5 to 5", "-5:5", "-5 5", "-5,5;-5,5"]
)
def test_typed_bounds(text):
    assert read_bounds(text, 2) == [(-5, 5)] * 2


@pytest.mark.parametrize("text", ["-5 -1; 0 +3", "[(-5, -1), (0, sqrt(9))]", "-5,-1,0,(1+2)"])
def test_typed_bounds_for_each_variable(text):
    assert read_bounds(text, 2) == [(-5, -1), (0, 3)]


def test_minimize_takes_a_formula_and_its_scenario_repeats():
    result = lionviz.minimize("3 - (x-1)² - (y+2)²", bounds=[(-5, 5)] * 2, maximize=True)
    assert result.x == pytest.approx([1, -2], abs=1e-3)
    assert result.fun == pytest.approx(3)
    assert lionviz.run(lionviz.Scenario.from_dict(result.scenario.to_dict())).fun == result.fun


@pytest.mark.parametrize(
    ("fun", "bounds", "words"),
    [
        ("x + y", None, "needs bounds"),
        ("x + z", [(0, 1)] * 2, "uses z, so it needs 3 pairs"),
        ("x", [(1, 0)], "reversed"),
        ("rastrign", None, "Did you mean 'rastrigin'"),
        ("rastrign", [(0, 1)], "Did you mean 'rastrigin'"),
        ("six-hump camel", None, "Did you mean 'six_hump_camel'"),
        ("x +* y", None, "character 4"),
    ],
)
def test_names_and_formulas_are_told_apart(fun, bounds, words):
    with pytest.raises(ValueError, match=words):
        lionviz.minimize(fun, bounds)


def test_a_message_shortens_a_long_name():
    with pytest.raises(ValueError, match=r"the variables are a{30}…\)$"):
        parse(f"f({'a' * 5000}) = b")


@given(
    st.floats() | st.builds(lambda a, b: a * math.pi / b, st.integers(-50, 50), st.integers(1, 50))
)
def test_a_bounds_exact_form_reads_back_exactly(bound):
    if (text := exact_form(bound)) is not None:
        assert read_bounds(f"{text}, {text}", 1) == [(bound, bound)]


def test_a_number_that_is_only_near_pi_has_no_exact_form():
    assert (exact_form(math.pi), exact_form(math.nextafter(math.pi, 4))) == ("pi", None)
