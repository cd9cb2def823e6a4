"""What a lesson's runs really do: the numbers behind its claims and its charts."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from lionviz import api
from lionviz.content.lessons import SEEDS, THEOREM_RUNS, Lesson, LessonClaim
from lionviz.core import Array, Curve, Problem, Scenario

_GRID = 1000  # cells a side


class Trial(NamedTuple):
    error: float
    calls: Mapping[str, int]  # by phase
    errors: Curve


@lru_cache(maxsize=4096)
def trial(scenario: Scenario) -> Trial:
    search = api.prepare(scenario).run()
    nfev, best = search.curve()
    errors = _errors(search.problem, best)
    return Trial(float(errors[-1]), search.calls, Curve(nfev, errors))


def _errors(problem: Problem, values: Array) -> Array:
    if problem.f_opt is None:
        raise ValueError(f"A lesson needs a known optimum, and {problem.name} has none.")
    return values - problem.f_opt


def repeated(scenario: Scenario, seeds: int = SEEDS) -> list[Scenario]:
    return [replace(scenario, seed=seed) for seed in range(seeds)]


def final_errors(scenario: Scenario) -> Array:
    return np.array([trial(each).error for each in repeated(scenario)])


def chance_of_hit(scenario: Scenario, target: float, seeds: int = THEOREM_RUNS) -> Array:
    """The share of runs with an error below `target` after 1, 2, ... calls."""
    hits = np.zeros(scenario.budget)
    for each in repeated(scenario, seeds):
        nfev, errors = trial(each).errors
        if errors[-1] < target:
            hits[nfev[errors < target][0] - 1 :] += 1
    return hits / seeds


def hit_bound(scenario: Scenario, target: float) -> Array:
    """MOA's least chance of a hit after 1, 2, ... calls: 1 - (1 - p)^g, for g uniform points.

    This is Theorem 4 of Li and others (2016) with ξ = 1 - (1 - p)^Q, counted in calls.
    """
    search = api.prepare(scenario)
    q = search.settings["queue_length"]
    calls = np.arange(scenario.budget)
    # Q points to start with; then each iteration opens with Q, of its Q (Q + 3) / 2.
    uniform = (calls < q) | ((calls - q) % (q * (q + 3) // 2) < q)
    p = target_share(scenario.problem, scenario.options, target)
    return 1 - (1 - p) ** uniform.cumsum()


@lru_cache(maxsize=8)
def target_share(name: str, options: Mapping[str, Any], target: float) -> float:
    """p: the share of a 2-D box with an error below `target`, by the midpoint rule."""
    problem = api.problem_of(name, options)
    middles = (np.arange(_GRID) + 0.5) / _GRID
    x, y = (low + (high - low) * middles for low, high in problem.bounds)
    points = np.column_stack((x.repeat(_GRID), np.tile(y, _GRID)))
    return float(np.mean(_errors(problem, problem.function(points)) < target))


def measure(lesson: Lesson, claim: LessonClaim, seed: int | None = None) -> float:
    """The number that a claim is about.

    Of one run (the lesson's own, or `seed`): `error`, `calls`, or `calls.phase`. Of many: the
    `median` error, `hits` of the lesson's target, `wins` over its other algorithm, or the number of
    hits that the `bound` leads one to expect.
    """
    rivals = {each.algorithm: each for each in lesson.scenarios(claim.when)}
    scenario = rivals.pop(claim.algorithm)
    one = scenario if seed is None else replace(scenario, seed=seed)
    seeds = THEOREM_RUNS if lesson.theorem else SEEDS
    match claim.measure.split("."), lesson.target:
        case ["error"], _:
            return trial(one).error
        case ["calls"], _:
            return sum(trial(one).calls.values())
        case ["calls", phase], _:
            return trial(one).calls[phase]
        case ["median"], _:
            return float(np.median(final_errors(scenario)))
        case ["wins"], _:
            (rival,) = rivals.values()
            return int(np.sum(final_errors(scenario) < final_errors(rival)))
        case ["hits"], float(target):
            return round(seeds * chance_of_hit(scenario, target, seeds)[-1])
        case ["bound"], float(target):
            return float(seeds * hit_bound(scenario, target)[-1])
    raise ValueError(f"The lesson {lesson.name} has no measure {claim.measure!r}.")
