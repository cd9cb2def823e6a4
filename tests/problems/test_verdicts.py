"""A design that only just breaks a rule: its words and its picture must both show that."""

import re

import numpy as np
import pytest

from lionviz import get_problem
from lionviz.player import designs
from lionviz.problems.structures.vessel import OPTIMUM


def numbers_in(words):
    return [float(text.replace(",", "")) for text in re.findall(r"\d[\d,]*(?:\.\d+)?", words)]


def drawn(problem, x, name):
    return designs.states_of(problem, [None], [x[None]])[f"tried.{name}"][0]


@pytest.mark.parametrize("excess", [1e-7, 1e-12])
@pytest.mark.parametrize("broken", range(4))
def test_a_vessel_that_just_breaks_a_rule(broken, excess):
    problem, x = get_problem("pressure_vessel"), np.array(OPTIMUM)
    place, size = [
        (0, x[0] * (1 - excess)),
        (1, 0.00954 * x[2] * (1 - excess)),
        (3, x[3] * (1 - excess)),
        (3, 240 * (1 + excess)),
    ][broken]
    x[place] = size
    rule = problem.model.check(x).rules[broken]
    has, limit, percent = numbers_in(rule.words)
    assert not rule.ok
    assert has != limit
    assert 0 < percent < 0.001
    assert np.flatnonzero(drawn(problem, x, "ratios") > 1).tolist() == [broken]


def test_the_best_vessel_is_drawn_as_keeping_the_rules_that_bind():
    assert drawn(get_problem("pressure_vessel"), np.array(OPTIMUM), "ratios").max() == 1


@pytest.mark.parametrize(("kind", "picture"), [("Stress", "stress"), ("Movement", "summary")])
@pytest.mark.parametrize("excess", [1e-8, 1e-10])
def test_a_tower_at_its_limit(kind, picture, excess):
    problem = get_problem("truss72_case1", loads="paper")

    def rule_at(x):
        return next(rule for rule in problem.model.check(x).rules if rule.name == kind)

    x = np.full(16, rule_at(np.ones(16)).ratio / (1 + excess))
    rule, ratios = rule_at(x), drawn(problem, x, picture)
    assert rule.ok == (excess < 1e-9)
    assert rule.ok == ((ratios.max() if kind == "Stress" else ratios[1]) <= 1)
    *_, has, _, limit = numbers_in(rule.words)
    assert rule.ok or has > limit
