"""`lionviz run`: one algorithm on one problem."""

from typing import Any

from lionviz import api
from lionviz.cli import options, output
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
    arguments = flags.arguments(problem)
    arguments |= {"budget": budget, "seed": seed, "preset": preset}
    params = options.assignments(settings, "--set")
    with output.working("Searching"):
        result = api.minimize(problem, algorithm=algorithm, params=params, **arguments)
    if as_json:
        output.print_json(
            {**result, "curve": result.curve._asdict(), "scenario": result.scenario.to_dict()}
        )
    else:
        _summarise(result)


def _summarise(result: Any) -> None:
    scenario = result.scenario
    used = " ".join(f"{name}={output.value_text(value)}" for name, value in result.params.items())
    output.heading(
        f"{scenario.algorithm} on {result.problem}, {len(result.x)}-D, seed {scenario.seed}"
    )
    output.table(
        [
            ("best value" if result.feasible else "value (not feasible)", f"{result.fun:.10g}"),
            ("error", "unknown" if result.error is None else f"{result.error:.3g}"),
            ("best point", output.point_text(result.x)),
            ("calls", f"{result.nfev:,}"),
            ("stopped", result.message),
            ("parameters", used),
        ]
    )
