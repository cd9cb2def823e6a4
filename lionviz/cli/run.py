"""`lionviz run`: one algorithm on one problem."""

from typing import Annotated, Any

from lionviz import api
from lionviz.cli import design, files, options, output
from lionviz.cli.options import flag
from lionviz.core import Problem, Scenario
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
    report: Annotated[
        str | None, flag("--report", "FILE", "Write a report, from this seed and the next four.")
    ] = None,
    force: options.Force = False,
) -> None:
    """Run one algorithm on one problem and print the best point found."""
    files.require_writable("--report", report, force=force)
    given, arguments = options.loaded(problem), flags.arguments(problem)
    arguments |= {"budget": budget, "seed": seed, "preset": preset}
    params = options.assignments(settings, "--set")
    with output.working("Searching"):
        result = api.minimize(given, algorithm=algorithm, params=params, **arguments)
    built = api.problem_of(result.scenario.problem, result.scenario.options)
    if report is not None:
        _write_report(result.scenario, report)
    if as_json:
        plain = {"curve": result.curve._asdict(), "scenario": result.scenario.to_dict()}
        output.print_json({**result, **plain, **design.as_data(built, result.x)})
    else:
        _summarise(result, built)


def _write_report(scenario: Scenario, file: str) -> None:
    from lionviz.report import report_html, scenarios_for

    with output.working("Making the report"):
        searches = [api.prepare(each, record=True).run() for each in scenarios_for([scenario])]
        page = report_html(searches)
    files.write("--report", file, page.encode())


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
