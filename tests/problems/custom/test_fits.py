"""Fits, checked against scipy's least squares."""

import math

import numpy as np
import pytest
from scipy.optimize import least_squares

from lionviz import DefinitionError, api, minimize
from lionviz.problems.custom import EXAMPLES, build, suggested_variables

LINE = {"t": [0, 1, 2, 3], "y": [1, 3, 5, 8]}
slow = pytest.mark.slow


def case(text, model, truth, t, *marks):
    return pytest.param(text, model, truth, t, id=f"{text} {truth}", marks=marks)


def decay(t, a, b, c):
    return a * np.exp(-b * t) + c


def peak(t, a, m, s, c):
    return a * np.exp(-((t - m) ** 2) / (2 * s**2)) + c


def span(low, high):
    return np.linspace(low, high, 40)


DECAY, PEAK = "y = a exp(-b t) + c", "y = A exp(-(t - mu)^2 / (2 sigma^2)) + c"
CASES = [
    case(DECAY, decay, (5, 0.7, 1), span(0, 8)),
    case(DECAY, decay, (3e-9, 2e5, -1e-9), span(0, 2e-5)),
    case(DECAY, decay, (-4e7, 3e-5, 9e7), span(0, 1e5), slow),
    case(DECAY, decay, (2, -0.3, 0), span(0, 10), slow),
    case(PEAK, peak, (900, 656.3, 0.4, 120), span(650, 660)),
    case("y = Vmax t / (Km + t)", lambda t, v, k: v * t / (k + t), (210, 0.06), span(0, 1), slow),
    case("y = mt + b", lambda t, m, b: m * t + b, (2.1, -3850), span(1980, 2020), slow),
    case("y = a t^b", lambda t, a, b: a * t**b, (0.003, 2.5), span(1, 500), slow),
    case(
        "y = a + b t + c t²",
        lambda t, a, b, c: a + b * t + c * t * t,
        (3, 40, -4.9),
        span(0, 8),
        slow,
    ),
    case(
        "y = A e^(-E/(8.314 t))",
        lambda t, a, e: a * np.exp(-e / 8.314 / t),
        (1e7, 5e4),
        span(300, 400),
        slow,
    ),
    case(
        "y = L / (1 + exp(-k (t - t0)))",
        lambda t, top, k, m: top / (1 + np.exp(-k * (t - m))),
        (8e4, 0.2, 2005),
        span(1980, 2030),
        slow,
    ),
    case(
        "y = A sin(w t + p) + c",
        lambda t, a, w, p, c: a * np.sin(w * t + p) + c,
        (2, 3, 0.5, 10),
        span(0, 6),
        slow,
    ),
    case(
        "y = a exp(-b t) + c exp(-d t)",
        lambda t, a, b, c, d: decay(t, a, b, 0) + decay(t, c, d, 0),
        (6, 3, 2, 0.2),
        span(0, 8),
        slow,
    ),
]


@pytest.mark.parametrize(("text", "model", "truth", "t"), CASES)
def test_a_typed_model_reaches_the_least_squares_fit(text, model, truth, t):
    exact = model(t, *truth)
    y = exact + np.random.default_rng(0).normal(0, 0.02 * exact.std(), len(t))
    data = {"t": t.tolist(), "y": y.tolist()}
    problem = build({"fit": text, "data": data, "variables": suggested_variables(text, data)})
    scale = np.abs(truth) + (np.array(truth) == 0)
    peer = least_squares(lambda p: (y - model(t, *p * scale)) / y.std(), truth / scale)

    assert problem(peer.x * scale) == pytest.approx(2 * peer.cost * y.var(), rel=1e-9, abs=0)
    found = minimize(problem, algorithm="de", budget=10_000)
    assert found.fun == pytest.approx(2 * peer.cost * y.var(), rel=1e-2, abs=0)


def test_several_columns_and_steps_can_feed_a_model():
    u, v = np.random.default_rng(0).uniform(1, 2, (2, 30))
    definition = {"fit": "ln(z) = k r + c", "let": {"r": "u / v"}}
    definition["data"] = {"u": u, "v": v, "z": np.exp(2 * u / v - 1)}
    definition["variables"] = suggested_variables(*map(definition.get, ("fit", "data", "let")))
    problem = build(definition)
    assert minimize(problem, algorithm="de", budget=3000).x == pytest.approx([2, -1], abs=1e-4)
    assert problem.model.describe()["grid"] is None


def fit(text, data=LINE, names="ab"):
    ranges = {name: {"from": -9, "to": 9} for name in names}
    return build({"fit": text, "data": data, "variables": ranges})


def test_a_column_with_its_argument_is_not_a_product():
    assert fit("y(t) = a t + b")([2, 1]) == 1


def test_only_gaps_in_the_columns_used_leave_a_row_out():
    data = {"t": [0, 1, 2, 3], "y": [1, math.nan, 5, 8], "other": [None, 1, 1, None]}
    problem = fit("y = a t + b", data)
    assert problem([0, 0]) == 1 + 25 + 64
    assert problem.model.advice == "Left out 1 row with a missing value."


def test_a_large_batch_equals_single_calls():
    problem = build(EXAMPLES["cooling"])
    points = np.random.default_rng(0).uniform(*problem.bounds.T, (3000, 3))
    assert problem(points)[::499] == pytest.approx([problem(x) for x in points[::499]])


@pytest.mark.parametrize(
    ("text", "names", "section", "words"),
    [
        ("a t + b", "ab", "fit", "column = model"),
        ("v = a t + b", "ab", "fit", "Unknown name 'v'"),
        ("y = a y + b t", "ab", "fit", "both sides"),
        ("y = a + b", "ab", "fit", "uses no column"),
        ("y = a t + * b", "ab", "fit", "character 11"),
        ("y = a t", "ab", "variables", "'b': The model does not use it"),
        ("y = a t", "at", "variables", "A column already"),
        ("ln(y - 1) = a t + b", "ab", "fit", "no value at measurement 1"),
        ("y = a t + b + c + d + f", "abcdf", "data", "4 complete rows cannot settle 5"),
    ],
)
def test_a_mistake_in_a_fit_is_named(text, names, section, words):
    with pytest.raises(DefinitionError, match=words) as caught:
        fit(text, names=names)
    assert caught.value.section == section


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("y = a x + b", "The columns are t and y"),
        ("y = a expp(t)", "mean exp"),
        ("y = Ae^(-kt)", "A e, with spaces"),
    ],
)
def test_a_slip_is_not_taken_for_an_unknown(text, words):
    with pytest.raises(DefinitionError, match=words):
        suggested_variables(text, LINE)


def test_frames_carry_a_population_that_closes_in():
    problem = build(EXAMPLES["cooling"])
    scenario = api.scenario_of(problem, "de", None, None, 1500, 0)
    frames = api.run(scenario, record=True).recording.frames
    first, last = (np.ptp(frame.tried, axis=0) for frame in (frames[0], frames[-1]))
    assert (last < first / 5).all() and last.any()
