"""From a definition to a Problem, and the catalogue's entry that carries one as its text."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from lionviz.core import Problem, checks
from lionviz.problems.custom import variables
from lionviz.problems.custom.definition import GOALS, MAX_ROWS, Definition
from lionviz.problems.custom.design import Design, constraints_of
from lionviz.problems.custom.document import read, write
from lionviz.problems.custom.errors import DefinitionError, blaming
from lionviz.problems.custom.examples import EXAMPLES
from lionviz.problems.custom.fit import Fit, Residuals
from lionviz.problems.custom.steps import Steps
from lionviz.problems.entry import Entry, Listing
from lionviz.problems.option import Option


def build(definition: Mapping[str, Any]) -> Problem:
    """Raises DefinitionError. It never opens a file, so a fit's `data` must be the table itself."""
    return _from_text(write(definition))


@lru_cache(maxsize=16)  # a page builds its problem many times
def _from_text(text: str) -> Problem:
    definition = read(text)
    goal = _goal(definition)
    parts = variables.described(definition.get("variables", {}))
    parts |= {
        "title": definition.get("title", "Your fit" if goal == "fit" else ENTRY.title),
        "best_known": float(definition["best_known"]) if "best_known" in definition else None,
        "options": {"dim": len(parts["bounds"]), "definition": write(definition)},
    }
    return _fit(definition, parts) if goal == "fit" else _design(definition, goal, parts)


def _goal(definition: Definition) -> str:
    goals = [goal for goal in GOALS if goal in definition]
    if not goals:
        raise DefinitionError("A problem needs a formula to minimize, maximize or fit.", "minimize")
    if len(goals) > 1:
        raise DefinitionError(f"A problem has one goal, and this also has {goals[0]}.", goals[1])
    return goals[0]


def _design(definition: Definition, goal: str, parts: dict[str, Any]) -> Problem:
    if "data" in definition:
        raise DefinitionError(f"Measurements go with fit, not with {goal}.", "data")
    steps = Steps(parts["variables"], definition.get("let", {}))
    with blaming(goal):
        objective = steps.objective(definition[goal])
    problem = Problem(
        ENTRY.name,
        lambda x: objective(steps.extended(x)),
        maximize=goal == "maximize",
        constraints=constraints_of(definition, steps),
        unit=definition.get("unit", ""),
        **parts,
    )
    return replace(problem, model=Design(problem))


def _fit(definition: Definition, parts: dict[str, Any]) -> Problem:
    if "constraints" in definition:
        reason = "A fit has none, so remove them. Limit its unknowns by their ranges instead."
        raise DefinitionError(reason, "constraints")
    residuals = Residuals(
        definition["fit"], parts["variables"], definition.get("data"), definition.get("let", {})
    )
    problem = Problem(ENTRY.name, residuals, unit=definition.get("unit", residuals.unit), **parts)
    return replace(problem, model=Fit(problem, residuals))


def _checked_text(text: Any) -> str:
    if not isinstance(text, str):
        raise ValueError(f"definition must be a problem file's text, not {checks.quoted(text)}.")
    return text


def _build(dim: int, definition: str | None = None) -> Problem:
    problem = build(EXAMPLES["spring"]) if definition is None else _from_text(definition)
    if dim not in (0, problem.dim):
        raise ValueError(f"dim is {dim}, but the problem has {problem.dim} variables.")
    return problem


ENTRY = Entry(
    name="custom",
    title="Your own problem",
    group="Applications",
    formula="",
    character="",
    dims=range(1, MAX_ROWS["variables"] + 1),
    default_dim=0,  # the definition decides
    build=_build,
    own_options=(Option("definition", _checked_text, always_in_link=True),),
    listing=Listing("Your own problem", "de", 10_000),
)
