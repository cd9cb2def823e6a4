"""Infeasible ground and individuals, as the player is told of them."""

import numpy as np
import pytest

from lionviz import Problem, api
from lionviz.core import Assessment, Constraint
from lionviz.player import build_payload, limits
from lionviz.player.camera import Window
from lionviz.player.frames import flatten
from lionviz.player.landscape import Landscape
from lionviz.player.plane import Plane
from lionviz.player.views import ON_REQUEST


def bowl(x):
    return (x**2).sum(axis=1)


def boxed(*constraints, dim=2, **more):
    return Problem("bowl", bowl, [(-5, 5)] * dim, constraints=constraints, **more)


def recorded(problem, algorithm, budget):
    scenario = api.scenario_of(problem, algorithm, None, None, budget, 0)
    return api._search(problem, scenario, True).run()


ABOVE = Constraint("above", lambda x: (x.sum(axis=1), 1.01), ">=")


def test_the_contours_are_the_objective_and_only_constraints_that_show_are_sent():
    slack, ring = Constraint("slack", lambda x: (x[:, 0], 9)), lambda x: (bowl(x), 4)
    plane = Plane(boxed(ABOVE, slack, Constraint("ring", ring, "=")), (0, 1), None)
    assert plane.values(np.array([[0.5, 0.5], [0.0, 0.5]])).tolist() == [0, 25]
    (tile,) = Landscape(plane, 1).describe()["tiles"]
    shown = {each["name"]: each for each in tile["limits"]}
    assert {name: each["equal"] for name, each in shown.items()} == {"above": False, "ring": True}
    steps = np.linspace(-5, 5, tile["limitPoints"])
    assert np.array_equal(shown["above"]["margins"] < 0, np.add.outer(steps, steps) < 1.01)


def test_the_edge_of_an_own_assess_lies_between_the_nodes():
    problem = boxed(assess=lambda x: Assessment(bowl(x), np.maximum(1.3 - x[:, 0], 0)))
    steps = np.linspace(0, 1, 11)
    (limit,) = Plane(problem, (0, 1), None).limits(np.stack(np.meshgrid(steps, steps), axis=-1))
    outside, inside = limit["margins"][4, 6:8]  # at 1 and 2
    assert outside / (outside - inside) == pytest.approx(0.3)


def test_members_are_judged_in_all_their_variables():
    search = recorded(problem := boxed(ABOVE, dim=4), "random", 100)
    frames = search.recording.frames
    described, _ = flatten(search, frames, Plane(problem, (0, 1), None), judged=True)
    points = np.concatenate([mark.a for frame in frames for mark in frame.items])
    marked = np.unpackbits(described["infeasible"], count=len(points), bitorder="little")
    assert np.array_equal(marked, points.sum(axis=1) < 1.01)


def test_an_individual_within_an_equalitys_tolerance_is_feasible():
    problem = boxed(Constraint("line", lambda x: (x[:, 0], np.sqrt(x[:, 1])), "="))
    points = np.array([[1.00005, 1], [1.001, 1], [1, -1]])
    with np.errstate(invalid="ignore"):
        assert limits.infeasible(problem, points).tolist() == [False, True, True]


@pytest.mark.parametrize("count", [1, pytest.param(40, marks=pytest.mark.slow)])
def test_a_long_constrained_run_stays_under_3_mb(count):
    search = recorded(boxed(*[ABOVE] * count), "de", 60_000)
    assert len(build_payload([search], zoom=Window(0.5, 0.5, 0.1), extras=ON_REQUEST)) < 3_000_000
