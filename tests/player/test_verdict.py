"""The closing sentence, on runs whose values are planted."""

import math

import numpy as np
import pytest

from lionviz import api
from lionviz.core import Problem, Search
from lionviz.player.verdict import of_settings, sentence


def run(*stretches, optimum=0.0, stopped=False, **facts):
    """Each stretch is a count of calls and the value that they get. The last point is (3, 4)."""
    values = iter(np.repeat(*reversed(list(zip(*stretches, strict=True)))).astype(float))
    problem = Problem(
        "planted",
        lambda x: np.array([next(values) for _ in x]),
        [(3, 3), (4, 4)],
        f_opt=optimum,
        x_opt=None if optimum is None else (0, 0),
        **facts,
    )
    algorithm, budget = api.get_algorithm("random"), sum(count for count, _ in stretches)
    settings = algorithm.settings(problem, budget, None, {})
    search = Search(problem, algorithm, settings, budget=budget, seed=0).run()
    search.cancelled = stopped
    return search


@pytest.mark.parametrize(
    ("search", "words"),
    [
        (run((40, 5), (60, 1e-9)), "reached the optimum at call 41, to within 1e−8"),
        (
            run((10, 9), (10, 2.01), (80, 2)),
            "stalled at call 11, and ended with an error of 2, a distance of 5 from the optimum",
        ),
        (
            run((95, 109), (5, 102), optimum=100),
            "was still improving, and ended with an error of 2, a distance of 5 from the optimum",
        ),
        (
            run((10, 1), (90, 7), optimum=None, maximize=True),
            "levelled off at call 11, and ended with a value of 7; the optimum is not known",
        ),
        (
            run((10, 1e6 + 9), (90, 1e6 + 1), optimum=None, best_known=8e5, unit="kg"),
            "levelled off at call 11, and ended with 1,000,001 kg, 25% above the best known",
        ),
        (run((100, math.nan)), "found no finite value in 100 calls"),
    ],
)
def test_one_run(search, words):
    assert sentence([search], ["A"]) == f"A {words}."


@pytest.mark.parametrize(
    ("searches", "words"),
    [
        (
            [run((50, 3), (50, 0)), run((20, 3), (80, 1e-9))],
            "B won, and reached the optimum at call 21; A reached the optimum at call 51.",
        ),
        (
            [run((100, 1.00002)), run((100, 1.00001))],
            "B won with an error of 1.00001, and stalled at call 1; "
            "A stalled at call 1, and ended with an error of 1.00002.",
        ),
        (
            [run((100, 1 + 1e-12)), run((100, 1)), run((100, math.nan))],
            "B and A tied: each ended with an error of 1; C found no finite value.",
        ),
        (
            [
                run((100, 2), optimum=None, maximize=True),
                run((100, 3), optimum=None, maximize=True),
            ],
            "B won with a value of 3, and levelled off at call 1; "
            "A levelled off at call 1, and ended with a value of 2.",
        ),
        (
            [run((100, 0)), run((9, 9), (91, 1)), run((100, 2)), run((99, 9), (1, 3))],
            "A won, and reached the optimum at call 1; B and C stalled at calls 10 and 1; "
            "D was still improving.",
        ),
        (
            [run((100, 1)), run((50, 2), stopped=True)],
            "The race was stopped, so nobody won: A and B stalled at calls 1 and 1.",
        ),
        ([run((9, math.nan)), run((9, math.inf))], "Nobody won: each found no finite value."),
    ],
)
def test_a_race(searches, words):
    assert sentence(searches, "ABCD"[: len(searches)]) == words


@pytest.mark.parametrize(
    ("errors", "words"),
    [
        ((2, 0, 3), "B did best and reached the optimum at call 1; C did worst and ended with an"),
        ((1, 1, 3), "A and 1 other did best and ended with an error of 1; C did worst"),
        ((1, 1, 1), "every setting ended with an error of 1."),
    ],
)
def test_a_wall_names_its_best_and_its_worst(errors, words):
    assert of_settings([run((9, each)) for each in errors], "ABC").startswith(
        f"With seed 0, {words}"
    )
