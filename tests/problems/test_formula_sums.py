"""Formulas over any number of variables, and the forms in which people paste them."""

import pickle
import re
import tracemalloc
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.optimize import rosen

import lionviz
from lionviz import FormulaError, api
from lionviz.problems.formula import check_name, parse, parse_relations

POINTS = np.random.default_rng(0).uniform(-2, 2, (5, 6))


def counted(x):
    return np.arange(1, len(x) + 1)


def rastrigin(x):
    return 10 * len(x) + sum(x**2 - 10 * np.cos(2 * np.pi * x))


def griewank(x):
    return 1 + sum(x**2) / 4000 - np.prod(np.cos(x / np.sqrt(counted(x))))


def ackley(x):
    waves = np.mean(np.cos(2 * np.pi * x))
    return 20 + np.e - 20 * np.exp(-0.2 * np.sqrt(np.mean(x**2))) - np.exp(waves)


SPELLINGS = {
    rastrigin: [
        "10n + sum(x^2 - 10 cos(2 pi x))",
        "10 D + Σ(xᵢ² − 10 cos(2πxᵢ))",
        "Σᵢ₌₁ⁿ [xi^2 - 10 cos 2πxi + 10]",
        r"$$f(\mathbf{x}) = 10d + \sum\limits^d_{i=1} \bigl[x^2_i - 10\,\cos(2\pi x_i)\bigr].$$",
        "fun = @(v) 10*numel(v) + sum(v.^2 - 10*cos(2*pi.*v), 2);",
        "lambda x: 10 * x.size + np.sum(np.square(x) - 10 * np.cos(2 * np.pi * x), axis=-1)",
        "def f(x):\n    return sum([v**2 - 10 * math.cos(2 * math.pi * v) + 10 for v in x])",
    ],
    rosen: [
        "sum(100 (x_{i+1} - x_i^2)^2 + (1 - x_i)^2)",
        "sum(100 (x_i - x_{i-1}^2)^2 + (1 - x_{i-1})^2)",
        "Σᵢ₌₁ⁿ⁻¹ (100(xᵢ₊₁ − xᵢ²)² + (1 − xᵢ)²)",
        r"{\displaystyle g({\boldsymbol {x}})=\sum _{k=2}^{N}\left\{(x_{k-1}-1)^{2}"
        r"+100\left(x_{k}-x_{k-1}^{2}\right)^{2}\right\}}",
        "np.sum(100 * (x[1:] - x[:-1]**2)**2 + (1 - x[:len(x) - 1])**2)",
        "sum(100*(x(2:end) - x(1:end-1).^2).^2) + ...\n sum((1 - x(1:dim-1)).^2)",
        "sum(100 * (x[i+1] - x[i]**2)**2 + (1 - x[i])**2 for i in range(len(x) - 1))",
    ],
    griewank: [
        "1 + sum(x_i^2)/4000 - prod(cos(x_i/sqrt(i)))",
        "1 + Σ xᵢ²/4000 − Π cos(xᵢ/√i)",
        r"f(x_1,\dots,x_n) = 1+\frac1{4000}\sum_i x_i^2-\prod_{i=1}^n\cos\frac{x_i}{\sqrt{i}}",
        "1 + dot(x, x)/4000 - prod(cos(x./sqrt(1:length(x))))",
        "1 + np.linalg.norm(x)**2/4000 - np.prod(np.cos(x / np.sqrt(np.arange(1, n + 1))))",
    ],
    ackley: [
        "20 + e - 20 exp(-0.2 sqrt(mean(x^2))) - exp(mean(cos(2 pi x)))",
        r"20 + \mathrm{e} - 20 e^{-0.2 \|x\|_2 / \sqrt{n}} - \exp\left(\tfrac{1}{n}"
        r"\sum_{i=1}^{n} \cos 2\pi x_i\right)",
    ],
    lambda x: sum(np.cumsum(x) ** 2): [
        r"\sum_{i=1}^n \left(\sum_{j=1}^i x_j\right)^2",
        r"\sum_{i=1}^n (x_i + \sum_{j=1}^{i-1} x_j)^2",
        "sum(cumsum(x)^2)",
    ],
    lambda x: max(abs(x)): [
        "max(abs(x))",
        r"\max_i |x_i|",
        r"\max_{1 \le i \le n} |x_i|",
        "norm(x, inf)",
        r"||x||_\infty",
    ],
    lambda x: sum(abs(x)): [
        "norm(x, 1)",
        "‖x‖₁",
        "Σ|x|",
        "sum(abs(x_i) for x_i in x)",
        "sum(if(x < 0, -x, x))",
        "Σ ||x_i||",
    ],
    lambda x: sum((x - 1) ** 2): ["||x - 1||^2", "Σ(x_i - 1)^2", "sum x_i^2 - 2 sum(x) + n"],
    lambda x: sum(x - 1) ** 2: ["sum(x - 1)^2", "(Σ x_i - n)^2"],
    lambda x: sum(counted(x) * x**4): [r"\sum_{i=1}^nix_i^4", "sum(i x^4)", "sum([1:n].*x.^4)"],
    lambda x: np.var(x): ["mean((x - mean(x))^2)", "mean((x_i - mean(x_j))^2)"],
    lambda x: x[0] * x[-1] + sum(x): ["x_1 x_n + sum(x)", "x[0]*x[-1] + sum(x)", "x(1)*x(end)+Σx"],
    lambda x: sum(x[::2] * x[1::2]): [r"\sum_{i=1}^{n/2} x_{2i-1} x_{2i}"],
}


@pytest.mark.parametrize(
    ("text", "function"), [(text, each) for each, texts in SPELLINGS.items() for text in texts]
)
def test_one_formula_serves_any_dimension(text, function):
    formula = parse(text)
    assert formula.any_dim
    for points in (POINTS, POINTS[:, :2]):
        assert formula(points) == pytest.approx([function(x) for x in points], rel=1e-12)
    assert ElementTree.fromstring(formula.mathml()).tag == "math"


@pytest.mark.parametrize(
    ("text", "function"),
    [
        (r"\frac{x^2 + y^2}{50} - \cos(x)", lambda x, y: (x**2 + y**2) / 50 - np.cos(x)),
        (r"\(\sqrt[3]{x} + \frac12 \sin^{2} y\)", lambda x, y: np.cbrt(x) + np.sin(y) ** 2 / 2),
        (r"\lfloor x \rfloor \log_{10}|y|", lambda x, y: np.floor(x) * np.log10(abs(y))),
        ("=POWER(x, 2) * PI() + IF(y <> 0, 1, 2)", lambda x, y: x**2 * np.pi + 1),
        ("@(a, b) a.*(b > 0);", lambda x, y: x * (y > 0)),
        ("lambda p: p[0] - 2 * p[1]", lambda x, y: x - 2 * y),
        ("x if -1 < y < 1 else 2 if x > 0 else 3", lambda x, y: x if abs(y) < 1 else 3 - (x > 0)),
        ("2 if(x > 0 and y > 0, x, y)", lambda x, y: 2 * (x if min(x, y) > 0 else y)),
        ("if(x > 0, sqrt(x), y)", lambda x, y: x**0.5 if x > 0 else y),
        ("if(sqrt(x) < 9 or y > 9, 1, 2)", lambda x, y: 1 if x > 0 else np.nan),
        ("norm(x, y) + mean([x, y, 3])", lambda x, y: np.hypot(x, y) + (x + y + 3) / 3),
        ("||x - y|| + ||x| - |y||", lambda x, y: abs(x - y) + abs(abs(x) - abs(y))),
        (r"\sum_{k=1}^3 k x + y", lambda x, y: 6 * x + y),
        (r"\sum_{i=1}^{2} i x_i", lambda x, y: x + 2 * y),
        (r"\sqrt 2 x + y", lambda x, y: 2**0.5 * x + y),
        ("f(i, n) = in", lambda x, y: x * y),
        ("f(n, mean) = n(1 - mean)", lambda x, y: x * (1 - y)),
    ],
)
def test_pasted_formulas_of_two_variables(text, function):
    formula, points = parse(text), POINTS[:, :2]
    assert len(formula.variables) == 2
    assert formula(points) == pytest.approx([function(*x) for x in points], nan_ok=True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *[
            (text, "operator is missing")
            for text in ("(x - 1)2", "|x| 2", "sin(x)2", "Σ xi2", "Σ xᵢ2")
        ],
        ("sum(x2 - cos(x))", "'x2' can be read two ways"),
        ("Σ (xi+1 - xi^2)^2", "subscript can be read two ways"),
        ("sum_{i=1}^n-1 (x_i)", "limit can be read two ways"),
        ("Σ x_i^2 - cos(x_i)", "outside any sum"),
        ("Σ x^2 - cos(x)", "one number"),
        ("∏ cos(x_i) / 2", "where the product ends"),
        (r"\sum_{i=1}^n x^2", "Unknown name 'n'"),
        (r"\sum_{i=1}^n x_i y", "y has no subscript"),
        (r"\sum_{i=1}^n x_{i+1}", "there is no x_3"),
        (r"\sum_{i=1}^n \sum_{j=1}^n x_i x_j", "outer index"),
        ("sum(sum(x[:i])**2 for i in range(n))", "limits"),
        (r"\sum_{i=1}^{10^8} i x", "100 more terms"),
        ("sum(x[2:n] - x[1:(n-1)])", "counts from 0"),
        ("sum(x[1:] - x)", "vectors of 1 and 2 terms"),
        ("sum(x[::2])", "step"),
        ("sum(i x[i])", "needs a sum with limits"),
        ("sum(x^2 + y^2)", "only one number"),
        ("x1^n + x2^n", "Unknown name 'n'"),
        ("sum(x^d)/n", "Both d and n"),
        ("sum(x) + rand", "cannot use 'rand'"),
        (r"\ln 2 \left(x\right)^2", "after ln is ambiguous"),
        ("sind(x)", "radians"),
        ("x'*x", "no matrices"),
        (r"x_1 + \cdots + x_n", "as a sum"),
        ("=EXP(-x^2)", "Spreadsheets"),
        ("=LOG(x)", "base 10"),
        ("if(x, 1, 2)", "comparison is missing"),
        ("x < y", "goes in if"),
        ("Σ " * 99 + "x", "limit of 60"),
    ],
)
def test_what_cannot_be_read_soundly_is_refused_by_name(text, words):
    with pytest.raises(FormulaError, match=words):
        parse(text)


@pytest.mark.parametrize(
    "level", ["-sin²(1 + 2 * {})^2", "if(1 < 1 + -2 * {}^2 < 3 and x < 1, 1, 2)"]
)
def test_the_deepest_formula_is_read_or_refused_without_a_crash(level):
    text = "x"
    for _ in range(59):
        text = level.format(text)
    try:
        assert parse(text).mathml()
    except FormulaError as error:
        assert "limit of 60" in str(error)


def test_the_dimension_comes_from_dim_or_the_bounds():
    def dim(text, bounds=None, **options):
        return api.get_problem("formula", formula=text, bounds=bounds, **options).dim

    assert [dim("Σx"), dim("Σx", [(0, 1)] * 4), dim("Σx", [(0, 1)], dim=7)] == [2, 4, 7]
    assert [dim("norm(x - [1, 2, 3])"), dim("sum(x) + x_5"), dim(r"\sum_{i=1}^9 x_i")] == [3, 5, 9]
    assert [dim("||x||"), dim("||x||", dim=3)] == [1, 3]
    with pytest.raises(FormulaError, match="In dimension 1, there are no terms"):
        dim("sum(x_i x_{i+1})", dim=1)


def test_x_as_a_vector_counts_every_variable_or_is_refused():
    result = lionviz.minimize("||x - 2||^2", [(-5, 5)] * 3, algorithm="de", budget=3000)
    assert result.x == pytest.approx([2, 2, 2], abs=0.01)
    for text in ("(x - 2)^2", "|x - 2|", "f(v) = v^2", "||x|| + x"):
        with pytest.raises(ValueError, match="2 of the 3 variables would be unused"):
            lionviz.minimize(text, [(-5, 5)] * 3)


def test_a_value_does_not_depend_on_the_batch_and_memory_stays_small():
    formula = parse("sum(x^3 + " + "(x + " * 20 + "x" + ")" * 21)
    points = np.random.default_rng(0).normal(size=(1000, 1000))
    tracemalloc.start()
    values = formula(points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < points.nbytes / 2
    assert formula(points[-1:])[0] == values[-1]


def test_a_misfit_survives_the_trip_from_a_worker():
    with pytest.raises(FormulaError) as caught:
        parse("sum(x[1:] - x)")
    assert "vectors" in str(pickle.loads(pickle.dumps(caught.value)))


NAMES = ["d", "D", "N", "e", "σ_max", "x1", "b", "t", "rate"]
ROW = np.arange(1.0, 10)[None]


@pytest.mark.parametrize(
    ("text", "expected", "used"),
    [
        ("(N + 2) D d^2", 10, "d D N"),
        ("e exp(-bt/56)", 4 / np.e, "e b t"),
        (r"\frac{σ_{max}² x_1}{πd}", 150 / np.pi, "d σ_max x1"),
        ("30E6 + 1e-3 rate", 30e6 + 0.009, "rate"),
        ("norm(N, e) + if(d < D, mean(b, t), 0)", 12.5, "d D N e b t"),
        (r"\sum_{k=1}^{3} k D", 12, "D"),
    ],
)
def test_declared_names(text, expected, used):
    formula = parse(text, NAMES)
    assert formula(ROW) == pytest.approx([expected])
    assert (formula.variables, formula.used) == (tuple(NAMES), tuple(used.split()))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("n", "did you mean N"),
        ("te", "Unknown name 'te'"),
        ("dd", "d d, with spaces"),
        ("2e-3", "two ways"),
        ("f(d) = d", "Unknown name 'f'"),
        ("x", "Unknown name 'x'"),
        ("sum(d)", "only one number"),
    ],
)
def test_doubtful_uses_of_declared_names(text, words):
    with pytest.raises(FormulaError, match=words):
        parse(text, NAMES)


@pytest.mark.parametrize("name", ["", "2a", "a b", "x²", "sin", "<b>", "a" * 41, None])
def test_illegal_names(name):
    with pytest.raises(ValueError, match="name"):
        check_name(name)


def test_relations():
    def read(text):
        return [(a(ROW)[0], sign, b(ROW)[0]) for a, sign, b in parse_relations(text, NAMES)]

    assert read("0 < if(d < D, N, 0) ≤ t") == [(0, "<=", 3), (3, "<=", 8)]
    assert read("d == D") + read("d ≥ D") == [(1, "=", 2), (1, ">=", 2)]
    for text, position in {"d + D": 5, "d < D > N": 6, "d <= D + q": 9, "d != D": 2}.items():
        with pytest.raises(FormulaError) as caught:
            read(text)
        assert caught.value.position == position


def shown(formula):
    """The typeset formula on one line, with scripts and fractions in braces."""

    def line(element):
        parts = [line(part) for part in element]
        forms = {"mfrac": "{%s/%s}", "msup": "%s^{%s}", "msub": "%s_%s", "msubsup": "%s{%s..%s}"}
        if element.tag in forms:
            return forms[element.tag] % tuple(parts)
        text = (element.text or "") + "".join(parts)
        return f"({text})" if re.search("radius", element.get("style", "")) else text

    return line(ElementTree.fromstring(formula.mathml()))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/2x - (y - 1)", "{1/2}x−(y−1)"),
        ("-x^2 + (-y)^2 * -3", "−x^{2}+(−y)^{2}(−3)"),
        ("(-(x + 1)) * 2 - (-2x)", "−(x+1)·2−(−2x)"),
        ("sin 2x cos y", "sin(2x)cos(y)"),
        ("(x^2)^3 + 2e-3^x", "(x^{2})^{3}+(2×10^{−3})^{x}"),
        ("sum(x + 1) * 2 + sum(x)^2", "(∑{i=1..n}(x_i+1))·2+(∑{i=1..n}x_i)^{2}"),
        ("sum(x_i x_{i+1})", "∑{i=1..n−1}x_ix_i+1"),
        ("if(x < 1, x, 0)", "if(x<1,x,0)"),
    ],
)
def test_the_typeset_formula_shows_the_reading(text, expected):
    assert shown(parse(text)) == expected


def test_declared_names_are_typeset_as_declared():
    assert shown(parse("σ_max D/d", NAMES)) == "{σ_maxD/d}"
