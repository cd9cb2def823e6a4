"""The classic functions against values that do not come from our code."""

from math import cos, e, exp, pi, sin, sqrt

import numpy as np
import pytest
from scipy import optimize

from lionviz import get_problem
from lionviz.problems import classic
from lionviz.problems.functions import scalable
from lionviz.problems.functions.benchmark import entry_of

# Each is the textbook formula worked out at the point.
WORKED = {
    "sphere": ((1, -2, 3), 14),
    "rastrigin": ((0.5, 1, -2), 20.25 + 1 + 4),
    "ackley": ((0.5, -0.5), 20 + e - 20 * exp(-0.1) - exp(-1)),
    "rosenbrock": ((-1.2, 1), 24.2),
    "griewank": ((pi, 2 * pi * sqrt(2)), 9 * pi**2 / 4000 + 2),
    "schwefel": ((1, -4), 2 * 418.9828872724338 - sin(1) + 4 * sin(2)),
    "levy": ((3, 5, 2), 1 + (1 + 10 * cos(1) ** 2) / 4 + (1 + 10 * sin(1) ** 2) + 2 / 16),
    "styblinski_tang": ((1, -2), (-10 - 58) / 2),
    "zakharov": ((1, 2, 3), 14 + 7**2 + 7**4),
    "dixon_price": ((3, 2, 1), 4 + 2 * 25 + 0),
    "salomon": ((1.5, 2), 2.25),
    "alpine": ((pi / 2, -pi), 0.55 * pi + 0.1 * pi),
    "michalewicz": ((pi / 2, pi / 2), -(2**-10) - 1),
    "himmelblau": ((1, 2), 64 + 4),
    "branin": (
        (2, 3),
        (3 - 5.1 / pi**2 + 10 / pi - 6) ** 2 + 10 * (1 - 1 / (8 * pi)) * cos(2) + 10,
    ),
    "six_hump_camel": ((1, 2), 4 - 2.1 + 1 / 3 + 2 + 48),
    "goldstein_price": ((1, 1), 28 * 67),
    "beale": ((1, 2), 2.5**2 + 5.25**2 + 9.625**2),
    "eggholder": ((2, 1), -48 * sin(7) - 2 * sin(sqrt(46))),
    "easom": ((3, 4), -cos(3) * cos(4) * exp(-((3 - pi) ** 2) - (4 - pi) ** 2)),
    "drop_wave": ((3, 4), -(1 + cos(60)) / 14.5),
    "schaffer": ((3, 4), 0.5 + (sin(5) ** 2 - 0.5) / 1.025**2),
    "holder_table": ((3, 4), -abs(sin(3) * cos(4)) * exp(5 / pi - 1)),
    "langermann": (
        (1, 3),
        -(
            exp(-8 / pi)
            - 2 * exp(-17 / pi)
            - 5 * exp(-5 / pi)
            - 2 * exp(-1 / pi)
            + 3 * exp(-72 / pi)
        ),
    ),
}


@pytest.mark.parametrize("name", [entry.name for entry in classic.entries()])
def test_a_worked_value(name):
    x, value = WORKED[name]
    assert get_problem(name, len(x))(x) == pytest.approx(value, rel=1e-13)


@pytest.mark.parametrize(
    ("name", "dim", "printed"),
    [
        ("michalewicz", 2, "-1.8013"),
        ("michalewicz", 5, "-4.687658"),
        ("michalewicz", 10, "-9.66015"),
        ("styblinski_tang", 2, "-78.332"),
        ("branin", 2, "0.397887"),
        ("six_hump_camel", 2, "-1.0316285"),
        ("eggholder", 2, "-959.6407"),
        ("holder_table", 2, "-19.2085"),
        ("langermann", 2, "-5.162126"),
    ],
)
def test_the_minimum_is_the_customary_one(name, dim, printed):
    decimals = len(printed.split(".")[1])
    assert f"{get_problem(name, dim).f_opt:.{decimals}f}" == printed


@pytest.mark.parametrize(("x", "value"), [((-0.6, -0.4), 30), ((1.8, 0.2), 84), ((1.2, 0.8), 840)])
def test_goldstein_price_has_its_known_local_minima(x, value):
    assert get_problem("goldstein_price")(x) == pytest.approx(value, rel=1e-12)


def test_rosenbrock_is_scipys():
    points = np.random.default_rng(0).uniform(-2, 2, (20, 9))
    problem = get_problem("rosenbrock", 9)
    assert problem(points) == pytest.approx(optimize.rosen(points.T), rel=1e-13)
    assert problem.bounds.tolist() == [[-2.048, 2.048]] * 9


def test_a_function_keeps_its_optimum_on_another_box():
    problem = entry_of(scalable.rosenbrock, "wide", (-30, 30), group="Suite").build(4)
    assert (problem.name, problem.f_opt, problem.x_opt.tolist()) == ("wide", 0, [1] * 4)
    assert problem.bounds.tolist() == [[-30, 30]] * 4


@pytest.mark.parametrize(
    ("function", "box"), [(scalable.sphere, (1, 2)), (scalable.schwefel, (-1000, 1000))]
)
def test_no_optimum_is_claimed_on_a_box_where_it_is_not_one(function, box):
    problem = entry_of(function, "other", box, group="Suite").build(2)
    assert problem.f_opt is None
    assert problem.x_opt is None
