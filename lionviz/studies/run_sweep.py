"""`lionviz.sweep`: running a grid of settings on one problem, or on several."""

import math
from collections.abc import Mapping, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

from lionviz import api
from lionviz.core import Problem, Scenario, checks
from lionviz.core.scenario import DEFAULT_BUDGET
from lionviz.studies import engine, problem_set
from lionviz.studies.comparison import dimensions
from lionviz.studies.engine import FilePath, Progress, Tally
from lionviz.studies.engine.limits import MAX_RUNS, require_size
from lionviz.studies.measures import checked_target
from lionviz.studies.problem_sweep import ProblemSweep
from lionviz.studies.sweep import axes_of, grid, require_unset
from lionviz.studies.table import runs_table

if TYPE_CHECKING:
    from pandas import DataFrame


def sweep(
    problem: str | Problem | Sequence[str | Problem],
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

    With a list of problems, a suite, or a list as `dim`, centred optima are shifted unless `shift`
    is False. `table.attrs["advice"]` then says which setting to use, `table.attrs["notes"]` says
    how the problems were set up, and `table.attrs["fresh"]` has the rows of the further runs that
    checked the advice.

    See `minimize` and `run_study` for the other arguments.
    """
    vary = {} if vary is None else vary
    running: dict[str, Any] = {"workers": workers, "out": out, "scheduler": scheduler}
    if (names := several(problem, bounds, options.get("dim"))) is None:
        built = _one(problem, bounds, options)
        target = None if target is None else checked_target(target, built)
        base = api.scenario_of(built, algorithm, preset, params, budget, seed)
        return _on_one(base, vary, _seeds(base.seed, runs), target, progress, running)
    dim = options.pop("dim", None)
    members = problem_set.members(names, [] if dim is None else dimensions(dim))
    seeds = _seeds(checks.whole_number(seed, "seed"), runs)
    axes = axes_of(api.get_algorithm(algorithm), vary)
    require_size(len(members) * math.prod(map(len, axes.values())) * len(seeds))
    shift = options.pop("shift", None)
    chosen = problem_set.ProblemSet(members, True if shift is None else shift, **options)
    plan = ProblemSweep(
        chosen, algorithm, axes, seeds, budget=budget, preset=preset, params=params, target=target
    )
    return _on_several(plan, progress, running)


def several(problem: Any, bounds: Any, dim: Any) -> Any:
    """The problems and suites of a sweep over several, or None for a sweep of one problem."""
    is_one = isinstance(problem, str) or not problem_set.is_list(problem)
    if bounds is not None:
        is_names = isinstance(problem, str) and "," in problem and problem_set.names_in(problem)
        if is_one and not is_names and not problem_set.is_list(dim):
            return None
        raise ValueError(
            "bounds is for one formula, whose variables set its dimension, "
            "and not for several problems or dimensions."
        )
    if not is_one:
        return problem
    names = problem_set.names_in(problem) if isinstance(problem, str) else None
    return names or ([problem] if problem_set.is_list(dim) else None)


def _one(problem: Any, bounds: Any, options: dict[str, Any]) -> Problem:
    if not isinstance(problem, str | Problem):
        raise ValueError(
            f"A study takes a problem's name or formula, not {checks.quoted(problem)}."
        )
    if options.get("shift") is False:
        del options["shift"]  # one problem is never shifted unasked
    built = api.as_problem(problem, bounds, **options)
    if built.options is None:
        raise ValueError("A study takes a problem's name or formula, not a Python function.")
    return built


def _seeds(first: int, runs: Any) -> range:
    return range(first, first + checks.whole_number(runs, "runs", 1, MAX_RUNS))


def _on_one(
    base: Scenario,
    vary: Mapping[str, Sequence[Any]],
    seeds: range,
    target: float | None,
    progress: Progress | None,
    running: dict[str, Any],
) -> "DataFrame":
    combinations = grid(base, vary, seeds)
    names = list(combinations[0].values)
    require_unset(base, names)
    if all(each.illegal for each in combinations):
        raise ValueError(combinations[0].illegal)
    scenarios = [scenario for each in combinations for scenario in each.scenarios]
    with closing(engine.outcomes(scenarios, progress=progress, **running)) as stream:
        table = runs_table(stream, names, target)
    table.attrs["illegal"] = [(each.values, each.illegal) for each in combinations if each.illegal]
    return table


def _on_several(
    plan: ProblemSweep, progress: Progress | None, running: dict[str, Any]
) -> "DataFrame":
    before = latest = Tally(0, 0)

    def report(tally: Tally) -> None:
        """The check's runs are counted on from the study's own."""
        nonlocal latest
        latest = Tally(*map(sum, zip(before, tally, strict=True)))
        if progress:
            progress(latest)

    outcomes = list(engine.outcomes(plan.scenarios, progress=report, **running))
    before, more = latest, plan.fresh(plan.candidate(outcomes))
    fresh = list(engine.outcomes(more, progress=report, **running)) if more else []
    # The check's runs stay out of the table, where they would unbalance any mean over it.
    rows = plan.table(outcomes, fresh).drop(columns="fresh_seed")
    table = rows[: len(outcomes)].copy()
    table.attrs["fresh"] = rows[len(outcomes) :].to_dict("records")
    advice = plan.advise(outcomes, plan.check(fresh))
    notes = [*plan.notes, *plan.chosen.caveats]
    table.attrs |= {"illegal": plan.illegal, "advice": advice, "notes": notes}
    return table
