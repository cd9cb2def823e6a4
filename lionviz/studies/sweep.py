"""Varying parameters: a grid of settings, each run on the same seeds."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from lionviz import api
from lionviz.core import Algorithm, Case, Problem, Scenario, checks
from lionviz.core.algorithm import known_preset
from lionviz.core.parameter import Value
from lionviz.core.scenario import DEFAULT_BUDGET
from lionviz.studies import engine
from lionviz.studies.engine import FilePath, Progress
from lionviz.studies.engine.limits import MAX_RUNS, require_size
from lionviz.studies.measures import checked_target
from lionviz.studies.table import runs_table

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Combination:
    values: dict[str, Value]
    scenarios: list[Scenario]  # one for each seed
    illegal: str = ""  # why these values cannot go together; it then has no scenarios


def varied(
    base: Scenario, values: Mapping[str, Any], seed: int, problem: Problem | None = None
) -> Scenario:
    """`base` with these parameter values, in canonical form. ValueError if they are illegal.

    `problem` saves building the base's problem again.
    """
    problem = problem or api.problem_of(base.problem, base.options)
    algorithm = api.get_algorithm(base.algorithm)
    preset = known_preset(base.preset)

    def implied(given: Mapping[str, Value]) -> dict[str, Value]:
        return algorithm.preset_values(preset, Case(problem, base.budget, given)) | dict(given)

    chosen = algorithm.check(base.params) | algorithm.check(values)
    params = dict(chosen)
    for name in chosen:
        params = params | algorithm.moved_along(implied(params), name) | chosen
    settings = algorithm.settings(problem, base.budget, preset, params)
    # One preset value may depend on another parameter, so compare whole settings.
    for name in sorted(params):
        without = {other: value for other, value in params.items() if other != name}
        if implied(without) == settings:
            params = without
    preset = None if preset == algorithm.default_preset else preset
    return api.scenario_of(problem, algorithm.name, preset, params, base.budget, seed)


def grid(
    base: Scenario, vary: Mapping[str, Sequence[Any]], seeds: Sequence[int]
) -> list[Combination]:
    """Every combination of the values, the last parameter changing fastest.

    A value that is illegal whatever it is combined with raises ValueError.
    """
    algorithm = api.get_algorithm(base.algorithm)
    algorithm.check(base.params)
    axes = _axes(algorithm, vary)
    require_size(math.prod(map(len, axes.values())) * len(seeds))
    problem = api.problem_of(base.problem, base.options)
    combinations = []
    for chosen in itertools.product(*axes.values()):
        values = dict(zip(axes, chosen, strict=True))
        try:
            scenario = varied(base, values, base.seed, problem)
        except ValueError as error:
            combinations.append(Combination(values, [], str(error)))
        else:
            combinations.append(
                Combination(values, [replace(scenario, seed=seed) for seed in seeds])
            )
    return combinations


def sweep(
    problem: str,
    bounds: Any = None,
    *,
    algorithm: str = "lpo",
    vary: Mapping[str, Sequence[Any]] | None = None,
    runs: int = 10,
    budget: int = DEFAULT_BUDGET,
    seed: int = 0,
    preset: str | None = None,
    params: Mapping[str, Any] | None = None,
    target: float | None = None,
    workers: int | None = None,
    out: FilePath | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> "DataFrame":
    """Run every combination of the values in `vary` on the seeds `seed` to `seed + runs - 1`.

    `problem` is a name, or a formula with `bounds`. The table has one row for each run, and
    `table.attrs["illegal"]` lists the (values, reason) of each combination that was left out.
    A `target` error adds the column `calls_to_target`.
    See `minimize` and `run_study` for the other arguments.
    """
    if not isinstance(problem, str | Problem):
        raise ValueError(
            f"A study takes a problem's name or formula, not {checks.quoted(problem)}."
        )
    built = api.as_problem(problem, bounds, **options)
    if built.options is None:
        raise ValueError("A study takes a problem's name or formula, not a Python function.")
    target = None if target is None else checked_target(target, built)
    base = api.scenario_of(built, algorithm, preset, params, budget, seed)
    seeds = range(base.seed, base.seed + checks.whole_number(runs, "runs", 1, MAX_RUNS))
    combinations = grid(base, {} if vary is None else vary, seeds)
    names = list(combinations[0].values)
    for name in api.get_algorithm(algorithm).check(base.params):
        if name in names:
            raise ValueError(f"{name} is both set and varied. Choose one.")
    if all(each.illegal for each in combinations):
        raise ValueError(combinations[0].illegal)
    scenarios = [scenario for each in combinations for scenario in each.scenarios]
    stream = engine.outcomes(
        scenarios, workers=workers, out=out, scheduler=scheduler, progress=progress
    )
    with closing(stream):
        table = runs_table(stream, names, target)
    table.attrs["illegal"] = [(each.values, each.illegal) for each in combinations if each.illegal]
    return table


def _axes(algorithm: Algorithm, vary: Mapping[str, Sequence[Any]]) -> dict[str, list[Value]]:
    """Each parameter's checked values, without repeats."""
    if not isinstance(vary, Mapping):
        raise ValueError(f"vary must map names to lists of values, not {checks.quoted(vary)}.")
    axes: dict[str, list[Value]] = {}
    for name, values in vary.items():
        parameter = algorithm.parameter(name)
        if parameter.name in axes:
            raise ValueError(f"{parameter.name} is varied twice.")
        is_list = isinstance(values, Iterable) and not isinstance(values, str)
        listed = list(itertools.islice(values, MAX_RUNS + 1)) if is_list else []
        if not 0 < len(listed) <= MAX_RUNS:
            raise ValueError(
                f"{parameter.name} needs a list of 1 to {MAX_RUNS:,} values, "
                f"not {checks.quoted(values)}."
            )
        axes[parameter.name] = list(dict.fromkeys(map(parameter.check, listed)))
    return axes
