"""Options that commands share. Numbers arrive as text: the library checks them, and takes 5e3."""

from collections.abc import Iterable
from typing import Annotated, Any

import typer

from lionviz.core import checks
from lionviz.problems import catalogue, formula, get_entry

AlgorithmName = Annotated[str, typer.Argument(help="See `lionviz list`.")]
ProblemName = Annotated[str, typer.Argument(help="See `lionviz list`; or a formula.")]
Dim = Annotated[str | None, typer.Option("--dim", metavar="N", help="Number of variables.")]
Budget = Annotated[str, typer.Option("--budget", metavar="N", help="Most objective calls.")]
Seed = Annotated[str, typer.Option("--seed", metavar="N", help="The same seed repeats a run.")]
Preset = Annotated[str | None, typer.Option("--preset", metavar="NAME", help="paper or classroom.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="A parameter of the algorithm; repeatable."),
]
ProblemOptions = Annotated[
    list[str] | None,
    typer.Option("--option", metavar="NAME=VALUE", help="An option of the problem; repeatable."),
]
Shift = Annotated[
    str | None,
    typer.Option(
        "--shift", metavar="SEED|X,Y,...", help="Move the optimum, at random or to a point."
    ),
]
Rotate = Annotated[
    str | None, typer.Option("--rotate", metavar="SEED", help="Turn the problem about its optimum.")
]
Bounds = Annotated[
    list[str] | None,
    typer.Option(
        "--bounds",
        metavar="LOW,HIGH",
        help="Of a formula: one pair for all variables, or one each.",
    ),
]
Maximize = Annotated[bool, typer.Option("--maximize", help="Seek the largest value.")]
Data = Annotated[
    str | None, typer.Option("--data", metavar="KIND", help="official or seeded, where both exist.")
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON in place of a summary.")]

# Of the commands that run studies
Runs = Annotated[str, typer.Option("--runs", metavar="N", help="Seeds for each setting.")]
FirstSeed = Annotated[str, typer.Option("--seed", metavar="N", help="The first seed.")]
Workers = Annotated[
    str | None, typer.Option("--workers", metavar="N", help="Processes; by default one per core.")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
]
Out = Annotated[
    str | None,
    typer.Option("--out", metavar="FILE", help="Save each run here, and resume from it."),
]
Csv = Annotated[str | None, typer.Option("--csv", metavar="FILE", help="Write a row for each run.")]
Force = Annotated[
    bool, typer.Option("--force", help="Overwrite a file even if it is of another kind.")
]


def assignments(texts: Iterable[str] | None, option: str) -> dict[str, str]:
    """{name: value} from each name=value."""
    found: dict[str, str] = {}
    for text in texts or ():
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise ValueError(f"{option} takes name=value, not {checks.quoted(text)}.")
        if name in found:
            raise ValueError(f"{option} gives {checks.quoted(name)} twice.")
        found[name] = value
    return found


def problem_arguments(
    problem: str,
    own: list[str] | None,
    *,
    dim: str | None,
    shift: str | None,
    rotate: str | None,
    bounds: list[str] | None,
    maximize: bool,
    data: str | None,
) -> dict[str, Any]:
    """What `minimize` takes with this problem, from its flags and each of its `own` --option."""
    found: dict[str, Any] = {"dim": dim, "rotate": rotate} | ({"data": data} if data else {})
    for name, value in assignments(own, "--option").items():
        if (option := _own_option(name, problem)) in found:
            raise ValueError(f"The option {option} is given twice.")
        found[option] = value
    box = _bounds(bounds, problem, dim)
    return found | {"bounds": box, "maximize": maximize, "shift": _shift(shift)}


def _own_option(name: str, problem: str) -> str:
    if problem.strip().lower() not in catalogue():
        raise ValueError(
            f"--option needs a problem from `lionviz list`, not {checks.quoted(problem)}."
        )
    if name == "noise":  # every problem takes it
        return name
    entry = get_entry(problem)
    return checks.known_name(name, entry.options, f"{entry.name} option")


def _bounds(texts: list[str] | None, problem: str, dim: str | None) -> list[Any] | None:
    if not texts:
        return None
    try:
        variables = len(formula.parse(problem).variables)
    except formula.FormulaError:
        variables = 1  # `minimize` reports it, and knows a misspelt name from a bad formula
    if dim is not None:
        variables = formula.ENTRY.check_dim(dim)
    return formula.read_bounds(";".join(texts), variables)


def _shift(text: str | None) -> str | None:
    """Here a decimal point also makes it a position, so 2.0 is one in 1-D."""
    return text.strip("()[] ") + "," if text and {",", "."} & set(text) else text
