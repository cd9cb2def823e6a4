"""`lionviz run`: one algorithm on one problem."""

from typing import Any

from lionviz import api
from lionviz.cli import design, options, output
from lionviz.core import Problem
from lionviz.core.scenario import DEFAULT_BUDGET


@options.with_problem_flags
def run(
    algorithm: options.AlgorithmName,
    problem: options.ProblemName,
    flags: options.ProblemFlags,
    budget: options.Budget = str(DEFAULT_BUDGET),
    seed: options.Seed = "0",
    settings: options.Settings = None,
    preset: options.Preset = None,
    as_json: options.Json = False,
) -> None:
    """Run one algorithm on one problem and print the best point found."""
    given, arguments = options.loaded(problem), flags.arguments(problem)
    arguments |= {"budget": budget, "seed": seed, "preset": preset}
    params = options.assignments(settings, "--set")
    with output.working("Searching"):
        result = api.minimize(given, algorithm=algorithm, params=params, **arguments)
    built = api.problem_of(result.scenario.problem, result.scenario.options)
    if as_json:
        plain = {"curve": result.curve._asdict(), "scenario": result.scenario.to_dict()}
        output.print_json({**result, **plain, **design.as_data(built, result.x)})
    else:
        _summarise(result, built)


def _summarise(result: Any, problem: Problem) -> None:
    scenario = result.scenario
    used = " ".join(f"{name}={output.value_text(value)}" for name, value in result.params.items())
    named = design.is_named(problem)
    value = f"{result.fun:.10g} {problem.unit * named}".strip()
    output.heading(
        f"{scenario.algorithm} on {result.problem}, {len(result.x)}-D, seed {scenario.seed}"
    )
    output.table(
        [
            ("best value" if result.feasible else "value (not feasible)", value),
            *(design.benchmarks(problem) if named else _place(result)),
            ("calls", f"{result.nfev:,}"),
            ("stopped", result.message),
            ("parameters", used),
        ]
    )
    if named:
        design.print_tables(problem, result.x)


def _place(result: Any) -> list[tuple[str, str]]:
    return [
        ("error", "unknown" if result.error is None else f"{result.error:.3g}"),
        ("best point", output.point_text(result.x)),
    ]
