"""The problem as its owner wrote it, so that a report can be read without the file."""

from typing import Any

from lionviz.core import Problem, words
from lionviz.problems.custom.design import Design
from lionviz.problems.custom.document import read
from lionviz.problems.custom.examples import EXAMPLES
from lionviz.problems.custom.fit import Fit
from lionviz.report.findings import amount


def sentences(problem: Problem) -> list[str]:
    """The goal, and then the named steps."""
    side = "large" if problem.maximize else "small"
    goal = f"The goal is to make the result{f' ({problem.unit})' * bool(problem.unit)} as {side}"
    if not (definition := _definition(problem)):
        return [f"{goal} as possible, by choosing {words.counted(problem.dim, 'value')}."]
    if isinstance(problem.model, Fit):
        found = [problem.model.statement, problem.model.advice]
    else:
        formula = definition["maximize" if problem.maximize else "minimize"]
        found = [f"{goal} as possible. Its formula is {formula}."]
    if steps := [f"{name} = {text}" for name, text in definition.get("let", {}).items()]:
        found.append(f"Named {words.plural(len(steps), 'step')}: {'; '.join(steps)}.")
    return found


def allowed(problem: Problem) -> list[str]:
    """The values that each variable may take."""
    found = []
    for axis, (low, high) in enumerate(problem.bounds):
        span = " to ".join(dict.fromkeys([amount(low), amount(high)]))
        choices = problem.choices[axis] if problem.choices else None
        if choices is None:
            found.append(span + ", whole" * bool(problem.integers and problem.integers[axis]))
        elif len(choices) > 6:
            found.append(f"{span}, {len(choices):,} choices")
        else:
            found.append(" or ".join(map(amount, choices)))
    return found


def _definition(problem: Problem) -> dict[str, Any]:
    if not isinstance(problem.model, Design):
        return {}
    if text := (problem.options or {}).get("definition"):
        return read(text)
    return dict(EXAMPLES.get(problem.name, {}))  # The catalogue lists an example by its name.
