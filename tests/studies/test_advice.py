"""The advice of a sweep over several problems, on planted results whose truth is known."""

from collections import Counter
from functools import cache

import numpy as np
import pytest

from lionviz.core import Curve
from lionviz.studies import advice
from lionviz.studies.outcome import Outcome
from lionviz.studies.problem_set import ProblemSet, members
from lionviz.studies.problem_sweep import ProblemSweep

FUNCTIONS = [
    "sphere", "rastrigin", "ackley", "griewank", "levy", "zakharov",
    "salomon", "alpine", "rosenbrock", "dixon_price", "yao/f2", "yao/f3",
]  # fmt: skip
VALUES = [0.5, 1.0, 2.0, 4.0, 8.0]  # of mc0, whose default is 2


@cache
def plan_of(functions, runs=10):
    chosen = ProblemSet(members(FUNCTIONS[:functions], [3]))
    return ProblemSweep(chosen, "lpo", {"mc0": VALUES}, range(runs), budget=1000)


def finished(scenario, error, calls=1000):
    curve = Curve(np.array([calls]), np.array([error]))
    return Outcome(scenario, 1000, error, error, np.zeros(3), True, "", curve, 0.0)


def advised(plan, result):
    outcomes = list(map(result, plan.scenarios))
    fresh = list(map(result, plan.fresh(plan.candidate(outcomes))))
    return plan.advise(outcomes, plan.check(fresh))


def planted(effect, trial, functions=4, shared=0.0, runs=10):
    """`effect(problem, value)` moves the log error, in standard deviations of a run's luck.

    The `shared` part of that luck is the same on every problem, for one setting and seed.
    """
    rng, common = np.random.default_rng(trial), {}

    def result(run):
        place, value = FUNCTIONS.index(run.problem), VALUES.index(run.params.get("mc0", 2.0))
        luck = shared**0.5 * common.setdefault((value, run.seed), rng.normal())
        luck += (1 - shared) ** 0.5 * rng.normal()
        return finished(run, 10.0**place * np.exp(effect(place, value) + luck))

    return advised(plan_of(functions, runs), result)


def rates(effect, trials, **design):
    found = [planted(effect, trial, **design) for trial in range(trials)]
    counts = Counter(each.setting["mc0"] for each in found if each.setting)
    counts |= {"any": counts.total(), "disagree": sum(each.disagree for each in found)}
    return Counter({name: count / trials for name, count in counts.items()})


def no_effect(problem, value):
    return 0


def best_at_4(problem, value):
    return 1.5 * abs(value - 3)


def best_at_default(problem, value):
    return 1.5 * abs(value - 2)


def steep_on_one(problem, value):
    return 3 * value * (problem == 0)


def opposed(problem, value):
    return 0.75 * (value if problem % 2 else -value)


SIZES = pytest.mark.parametrize("trials", [20, pytest.param(400, marks=pytest.mark.slow)])


def leeway(rate, trials):
    return 2.5 * (rate * (1 - rate) / trials) ** 0.5


@SIZES
@pytest.mark.parametrize(("functions", "shared"), [(2, 0), (4, 0), (4, 0.9)])
def test_a_parameter_with_no_effect_is_seldom_recommended_or_disputed(trials, functions, shared):
    found = rates(no_effect, trials, functions=functions, shared=shared)
    assert found["any"] <= 0.025 + leeway(0.025, trials)
    assert found["disagree"] <= 0.05


@SIZES
@pytest.mark.parametrize("functions", [2, 4])
def test_a_known_best_value_is_recommended(trials, functions):
    found = rates(best_at_4, trials, functions=functions)
    assert found[4.0] >= 0.9
    assert found["disagree"] <= 0.05


@SIZES
def test_a_default_that_is_best_is_kept(trials):
    assert rates(best_at_default, trials)["any"] <= 0.01


@SIZES
@pytest.mark.parametrize("functions", [2, 4])
def test_planted_disagreement_is_told_and_nothing_is_recommended(trials, functions):
    found = rates(opposed, trials, functions=functions)
    assert found["disagree"] >= 0.9
    assert found["any"] <= 0.01


@SIZES
def test_an_effect_that_differs_only_in_size_is_no_disagreement(trials):
    assert rates(steep_on_one, trials)["disagree"] <= 0.05


def test_the_disagreement_names_who_wins_where():
    found = planted(lambda *cell: 5 * opposed(*cell), 0, functions=2)
    assert "mc0 = 8 beats mc0 = 0.5 on Sphere, and loses to it on Rastrigin" in str(found)
    assert found.verdict == "worse"
    assert "too few to tell" in str(planted(opposed, 0, runs=3))


def test_a_gain_that_loses_on_one_held_out_problem_is_not_recommended():
    def effect(problem, value):
        return 3 * (-value if problem == 5 else value)

    found = planted(effect, 0, functions=6)
    assert (found.verdict, found.setting, found.disagree) == ("mixed", None, True)
    assert "on Rastrigin and Griewank and loses on Zakharov" in str(found)


def test_only_many_held_out_functions_speak_for_other_problems():
    assert "too few problems" in str(planted(best_at_4, 0, functions=10))
    assert "should carry over" in str(planted(best_at_4, 0, functions=12))
    one_gains = planted(lambda p, v: 9 * v if p < 2 else 0, 1, functions=12)
    assert "should carry over" not in str(one_gains)


def test_speed_decides_when_every_run_solves_the_problem():
    def result(run):
        return finished(run, 0.0, int(100 * run.params.get("mc0", 2)) + run.seed % 7)

    assert advised(plan_of(2), result).setting == {"mc0": 0.5}


def test_runs_that_never_differ_or_never_succeed_are_said_to():
    assert "same results" in str(advised(plan_of(2), lambda run: finished(run, 1.0 + run.seed)))
    assert "No run gave" in str(advised(plan_of(2), lambda run: finished(run, np.nan)))


def test_a_functions_dimensions_stay_together_unless_it_is_alone():
    assert advice.held_out(list("aabbcca")).tolist() == [0, 0, 1, 1, 0, 0, 0]
    assert advice.held_out(list("aaa")).tolist() == [0, 1, 0]
    assert advice.held_out(["a"]).tolist() == [1]


def test_held_out_problems_have_no_say_in_the_choice():
    found = planted(lambda p, v: 50 * v if p % 2 else -5 * v, 0)
    assert found.candidate == {"mc0": 8.0}
    assert (found.chosen_on, found.checked_on) == (["Sphere", "Ackley"], ["Rastrigin", "Griewank"])
