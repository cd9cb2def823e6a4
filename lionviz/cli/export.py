"""`lionviz export`: runs as one HTML file that plays anywhere."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from lionviz import api
from lionviz.cli import files, options, output
from lionviz.cli.options import flag
from lionviz.core import Problem, Scenario, checks
from lionviz.core.algorithm import known_preset
from lionviz.core.parameter import Value
from lionviz.core.racers import racers
from lionviz.core.scenario import DEFAULT_BUDGET
from lionviz.studies import sweep
from lionviz.studies.comparison import entrants_of

if TYPE_CHECKING:
    from lionviz.player.variation import Vary


@options.with_problem_flags
def export(
    algorithms: Annotated[str, typer.Argument(help="Up to four, such as lpo,de or lpo:mc0=1,pso.")],
    problem: options.ProblemName,
    out: Annotated[str, flag("--out", "FILE", "The HTML file to write.")],
    flags: options.ProblemFlags,
    title: Annotated[str, flag("--title", "TEXT", "The page's heading.")] = "",
    budget: options.Budget = str(DEFAULT_BUDGET),
    seed: options.Seed = "0",
    settings: options.Settings = None,
    preset: options.Preset = None,
    axes: Annotated[str, flag("--axes", "I,J", "The variables shown, counted from 1.")] = "1,2",
    view: Annotated[
        list[str] | None, flag("--view", "NAME=VALUE", "Such as trails=true; repeatable.")
    ] = None,
    vary: Annotated[
        list[str] | None,
        flag("--vary", "NAME=A,B,...", "Give the page a slider over these values."),
    ] = None,
    force: options.Force = False,
) -> None:
    """Write one HTML file that plays the runs with no network and no Python."""
    from lionviz.player.export import checked_axes, checked_title, export_html
    from lionviz.player.switches import MAX_RUNS

    files.require_writable("--out", out, force=force)
    title, entrants, switches = checked_title(title), entrants_of(algorithms), _switches(view)
    checks.require_range(len(entrants), "The number of algorithms", 1, MAX_RUNS)
    built = api.as_problem(options.loaded(problem), **flags.arguments(problem))
    shown = checked_axes(axes.split(","), built.dim, first=1)
    shared = options.assignments(settings, "--set")
    scenarios = []
    for entrant in entrants:
        own_preset = known_preset(entrant.preset or preset)
        params = api.get_algorithm(entrant.algorithm).check(shared | dict(entrant.params))
        scenarios.append(
            api.scenario_of(built, entrant.algorithm, own_preset, params, budget, seed)
        )
    varied = None
    if vary:
        scenarios, varied, switches["value"] = _with_slider(scenarios, vary, built)
    searches = [api.prepare(scenario, record=True) for scenario in scenarios]
    with output.working("Searching"):
        finished = [search.run() for search in searches]
        page = export_html(finished, title=title, axes=shown, view=switches, vary=varied).encode()
    files.write("--out", out, page)
    output.table(
        [
            (
                racer.title if varied else racer.name,
                f"{run.answer().fun:.10g}",
                f"{run.nfev:,}",
                run.message,
            )
            for run, racer in zip(finished, racers(finished), strict=True)
        ],
        ("algorithm", "best value", "calls", "stopped"),
    )
    typer.echo(f"Wrote {out} ({len(page) / 1e6:.1f} MB).")


def _with_slider(
    scenarios: list[Scenario], texts: list[str], problem: Problem
) -> tuple[list[Scenario], "Vary", Value]:
    """The runs, with one for each value in place of the varied racer's, and its opening value."""
    from lionviz.player.variation import MAX_VALUES, Vary, parameter_named

    if len(texts) > 1:
        raise ValueError("A page has one slider, so give --vary once.")
    [(key, text)] = options.assignments(texts, "--vary").items()
    place, parameter = parameter_named(key, [each.algorithm for each in scenarios])
    values = sorted({parameter.check(part) for part in text.split(",")})
    checks.require_range(len(values), "The number of values in --vary", 2, MAX_VALUES)
    base, name = scenarios[place], parameter.name
    runs = [sweep.varied(base, {name: value}, base.seed, problem) for value in values]
    own = api.prepare(base).settings[name]
    if name in base.params and own not in values:
        raise ValueError(f"The page would open with {name} = {own}, so --vary must list that too.")
    vary = Vary((name,), range(place, place + len(runs)))
    opening = own if own in values else values[len(values) // 2]
    return [*scenarios[:place], *runs, *scenarios[place + 1 :]], vary, opening


def _switches(texts: list[str] | None) -> dict[str, Any]:
    from lionviz.player import switches

    given = options.assignments(texts, "--view").items()
    return switches.changed(
        {checks.known_name(k, switches.DEFAULTS, "switch"): v for k, v in given}
    )
