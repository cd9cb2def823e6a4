import pytest

from lionviz import Scenario, api
from lionviz.core.racers import racers


def titles(*runs):
    scenarios = (Scenario("sphere", name, **fields) for name, fields in runs)
    return [racer.title for racer in racers(list(map(api.prepare, scenarios)))]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ({}, {}, ["GA", "GA 2"]),
        ({}, {"params": {"elites": 10}}, ["GA (elites=1)", "GA (elites=10)"]),
        ({"seed": 1}, {"seed": 2}, ["GA (seed=1)", "GA (seed=2)"]),
        ({}, {"params": {"elites": 3}, "seed": 2}, ["GA (elites=1, …)", "GA (elites=3, …)"]),
    ],
)
def test_twins_are_labelled_by_what_differs(first, second, expected):
    assert titles(("ga", first), ("de", {}), ("ga", second)) == [expected[0], "DE", expected[1]]


def test_three_may_need_two_settings():
    assert titles(("ga", {}), ("ga", {"params": {"elites": 3}}), ("ga", {"seed": 1})) == [
        "GA (elites=1, seed=0)",
        "GA (elites=3, seed=0)",
        "GA (elites=1, seed=1)",
    ]
