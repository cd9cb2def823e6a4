"""`lionviz sweep`: what an algorithm's parameters do on one problem."""

from typing import TYPE_CHECKING, Annotated, Any

import numpy as np

import lionviz
from lionviz import api
from lionviz.cli import files, options, output, progress
from lionviz.cli.options import flag
from lionviz.core import Scenario, checks
from lionviz.core.scenario import DEFAULT_BUDGET

if TYPE_CHECKING:
    from pandas import DataFrame

_ILLEGAL_SHOWN = 5


@options.with_problem_flags
def sweep(
    algorithm: options.AlgorithmName,
    problem: options.ProblemName,
    flags: options.ProblemFlags,
    vary: Annotated[
        list[str] | None, flag("--vary", "NAME=A,B,...", "A parameter's values; repeatable.")
    ] = None,
    samples: Annotated[
        str | None, flag("--sobol", "N", "Vary every parameter, on N Sobol' samples.")
    ] = None,
    runs: options.Runs = "10",
    budget: options.Budget = str(DEFAULT_BUDGET),
    seed: options.FirstSeed = "0",
    settings: options.Settings = None,
    preset: options.Preset = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    out: options.Out = None,
    csv: options.Csv = None,
    force: options.Force = False,
) -> None:
    """Run every combination of some parameter values on the same seeds."""
    files.require_writable("--csv", csv, force=force, out=out)
    lists = options.assignments(vary, "--vary")
    arguments = flags.arguments(problem)
    each_run: dict[str, Any] = {"budget": budget, "seed": seed, "preset": preset}
    each_run["params"] = options.assignments(settings, "--set")
    running: dict[str, Any] = {"workers": workers, "out": out, "scheduler": scheduler}
    if samples is not None:
        if lists:
            raise ValueError("--vary does not go with --sobol, which varies every parameter.")
        built = api.as_problem(problem, **arguments)
        base = api.scenario_of(built, algorithm, **each_run)
        _vary_all(base, checks.whole_number(samples, "--sobol", 1), running, csv)
        return
    running["runs"] = runs
    with progress.shown(out) as meter:
        table = lionviz.sweep(
            problem,
            algorithm=algorithm,
            vary={name: text.split(",") for name, text in lists.items()},
            progress=meter,
            **(arguments | each_run | running),
        )
    files.write_csv(table, csv)
    illegal = table.attrs.pop("illegal")
    _summarise(table)
    for _, reason in illegal[:_ILLEGAL_SHOWN]:
        output.complain(f"Left out a combination: {reason}")
    if len(illegal) > _ILLEGAL_SHOWN:
        output.complain(f"Left out {len(illegal) - _ILLEGAL_SHOWN:,} more illegal combinations.")
    progress.end_if_failed(table)


def _vary_all(base: Scenario, samples: int, running: dict[str, Any], csv: str | None) -> None:
    from lionviz.studies import engine, measures, sobol
    from lionviz.studies.table import runs_table

    design, problem = sobol.design(base, samples), api.problem_of(base.problem, base.options)
    with progress.shown(running["out"]) as meter:
        outcomes = list(engine.outcomes(design.scenarios, progress=meter, **running))
    table = runs_table(outcomes, design.names)
    files.write_csv(table, csv)
    scores = np.array([measures.score(outcome, problem) for outcome in outcomes])
    output.heading(sobol.sentence(design.indices(scores)))
    progress.end_if_failed(table)


def _summarise(table: "DataFrame") -> None:
    columns, first = list(table), table.iloc[0]
    names = columns[columns.index("seed") + 1 : columns.index("nfev")] or ["algorithm"]
    measure, words = ("error", "error") if table.error.notna().any() else ("fun", "best value")
    caveat = f" ({first.caveat})" if "caveat" in table else ""
    output.heading(f"{first.algorithm} on {first.problem}{caveat}, {first.dim}-D: final {words}")
    rows = []
    for values, group in table.groupby(names, sort=False)[measure]:
        found = group.dropna()
        quartiles = np.quantile(found, [0.5, 0.25, 0.75]) if len(found) else [np.nan] * 3
        count = f"{len(found):,}" + (f" of {len(group):,}" if len(found) < len(group) else "")
        rows.append([*map(output.value_text, values), count, *(f"{q:.6g}" for q in quartiles)])
    output.table(rows, (*names, "runs", "median", "lower quartile", "upper quartile"))
