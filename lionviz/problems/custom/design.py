"""A problem with an objective and constraints, and the Application that shows its designs."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from lionviz.core import Array, Constraint, Problem, checks, words
from lionviz.core.arrays import generator
from lionviz.problems import formula
from lionviz.problems.application import Application, Check, Rule
from lionviz.problems.custom.errors import DefinitionError, blaming
from lionviz.problems.custom.steps import Steps

TODAY = "Today's design"
BINDS = 1e-3  # a constraint binds if its room is less than this


def constraints_of(definition: Mapping[str, Any], steps: Steps) -> tuple[Constraint, ...]:
    tolerance = definition.get("tolerance", Constraint.tolerance)
    if tolerance <= 0:
        raise DefinitionError(f"It must be above 0, not {tolerance:g}.", "tolerance")
    variables = definition["variables"].items()
    discrete = {name for name, row in variables if row.get("integer") or row.get("choices")}
    found: list[Constraint] = []
    for name, text in definition.get("constraints", {}).items():
        with blaming("constraints", name):
            found += [replace(c, tolerance=tolerance) for c in _read(name, text, steps, discrete)]
    return tuple(found)


def _read(name: str, text: str, steps: Steps, discrete: set[str]) -> Iterator[Constraint]:
    relations: list[Any] = formula.parse_relations(text, steps.names)
    names = [name]
    if len(relations) == 2:  # the middle goes on the left of both
        end, sign, middle = relations[0]
        relations[0] = middle, ">=" if sign == "<=" else "<=", end
        names = [f"{name} ({'lower' if each[1] == '>=' else 'upper'})" for each in relations]
    for own_name, (left, sign, right) in zip(names, relations, strict=True):
        if not (used := steps.inputs_of([left, right])):
            raise ValueError("It depends on no variable.")
        if discrete.issuperset(used) and _is_strict(text):
            raise ValueError("With whole or listed values, < and > are unclear. Write <= or >=.")
        yield Constraint(own_name, partial(_sides, steps, left, right), sign, text=text)


def _is_strict(text: str) -> bool:
    """Whether it has < or > outside all brackets, and so not in the condition of an `if`."""
    count = 1
    while count:
        text, count = re.subn(r"\([^()]*\)", "", text)
    return bool(re.search(r"(?<!=)[<>](?!=)", text))


def _sides(
    steps: Steps, left: formula.Formula, right: formula.Formula, x: Array
) -> tuple[Array, Array]:
    table = steps.extended(x)
    return left(table), right(table)


class Design(Application):
    """Each variable on its range, and each constraint's slack."""

    picture = Path(__file__).with_suffix(".js")
    gain, sizes = "lower", "Values"

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.designs = {} if problem.today is None else {TODAY: problem.today}

    def describe(self) -> dict[str, Any]:
        problem = self.problem
        today = problem.today
        return {
            "labels": problem.variable_labels,
            "units": problem.variable_units,
            "ranges": problem.bounds.tolist(),
            "now": None if today is None else self._shares(today).tolist(),
            "rules": [{"name": c.name, "equal": c.relation == "="} for c in problem.constraints],
            "binds": BINDS,
        }

    def state(self, x: Array) -> dict[str, Array]:
        slack, room = self.margins(x[0])
        return {"x": x[0], "shares": self._shares(x), "slack": slack, "room": room}

    def margins(self, x: Array) -> tuple[Array, Array]:
        """One design's slack in each constraint, and its room: the slack over the larger side."""
        point, constraints = x[None], self.problem.constraints
        with np.errstate(all="ignore"):
            slack = np.array([each.slack(point)[0] for each in constraints])
            sides = np.abs([each.sides(point) for each in constraints]).reshape(-1, 2)
            # Against a limit of zero that share is always 100%, so a typical slack stands in.
            scale = np.where(sides.min(axis=1) > 0, sides.max(axis=1), self._typical_slack)
            return slack, np.clip(slack / scale, -1, 1)

    @cached_property
    def _typical_slack(self) -> Array:
        problem = self.problem
        low, high = problem.bounds.T
        sample = generator(0, "instance").uniform(low, high, (64, problem.dim))
        sizes = [np.abs(each.slack(sample)) for each in problem.constraints]
        usable = [each[np.isfinite(each) & (each > 0)] for each in sizes]
        return np.array([np.median(each) if len(each) else 1.0 for each in usable])

    def edges(self) -> list[list[float] | None]:
        """A variable is at an end of its range unless it lies between these two values.

        Listed values, constants and switches have None, since they have no range to widen.
        """
        problem = self.problem
        found: list[list[float] | None] = []
        for axis, (low, high) in enumerate(problem.bounds.tolist()):
            is_listed = problem.choices and problem.choices[axis] is not None
            span, is_whole = high - low, problem.integers and problem.integers[axis]
            # A share of the range alone would take a small value in a wide range for its bottom.
            near = [1e-3 * min(span, abs(end) or 1e-3 * span) for end in (low, high)]
            has_ends = not is_listed and span > (1 if is_whole else 0)
            found.append([low + near[0], high - near[1]] if has_ends else None)
        return found

    def _shares(self, x: Array) -> Array:
        low, high = self.problem.bounds.T
        return np.where(high > low, (x - low) / np.where(high > low, high - low, 1), 0.5)

    def check(self, x: Any) -> Check:
        point = self._typed(x)
        value = self.problem(point)
        margins = zip(self.problem.constraints, *self.margins(point), strict=True)
        rules = [*self._value_rules(point), *(_rule(point, *each) for each in margins)]
        opening = f"This {self.thing} {self._scores(value)}"
        if broken := [rule for rule in rules if not rule.ok]:
            names = words.listed([rule.name for rule in broken])
            summary = f"{opening}, and breaks {words.counted(len(broken), 'rule')}: {names}."
            return Check(value, False, rules, summary)
        ending = " and meets every constraint." if rules and np.isfinite(value) else "."
        return Check(value, bool(np.isfinite(value)), rules, opening + ending)

    def _scores(self, value: float) -> str:
        if not np.isfinite(value):
            return "has no defined value"
        return f"gives {words.significant(value, 6)} {self.problem.unit}".strip()

    def _typed(self, x: Any) -> Array:
        values, names = x.tolist() if isinstance(x, np.ndarray) else x, self.problem.variables
        if not isinstance(values, list | tuple) or len(values) != len(names):
            raise ValueError(
                f"A design must be a list of {len(names)} numbers, not {checks.quoted(x)}."
            )
        return np.array([checks.number(*each) for each in zip(values, names, strict=True)])

    def _value_rules(self, x: Array) -> Iterator[Rule]:
        """A broken rule for each value that the search could not have chosen."""
        problem = self.problem
        allowed = problem.decode(problem.encode(np.clip(x, *problem.bounds.T)))
        for label, value, nearest in zip(problem.variable_labels, x, allowed, strict=True):
            if value != nearest:
                why = f"It is {value:.12g}, and the nearest allowed value is {nearest:.12g}."
                yield Rule(label, None, False, why)

    def table(self, x: Any) -> list[dict[str, Any]]:
        problem, rows = self.problem, []
        for axis, value in enumerate(x):
            row = {"Variable": problem.variables[axis], "Label": problem.variable_labels[axis]}
            today = {} if problem.today is None else {"Today": problem.today[axis]}
            rows.append({**row, "Value": value, "Unit": problem.variable_units[axis], **today})
        return rows


def _rule(x: Array, constraint: Constraint, slack: float, room: float) -> Rule:
    if np.isnan(slack):
        return Rule(constraint.name, None, False, "It has no defined value here.")
    left, right = (float(side[0]) for side in constraint.sides(x[None]))
    ok = bool(slack >= 0)
    digits = 5 if ok else words.digits_to_tell_apart([left, right], range(5, 18)) or 17
    value, limit = (words.significant(side, digits) for side in (left, right))
    if constraint.relation == "=":
        within = f"{'within' if ok else 'not within'} {constraint.tolerance:g}"
        return Rule(constraint.name, None, ok, f"{value} is {within} of {limit}.")
    bound = "at most" if constraint.relation == "<=" else "at least"
    verdict = f"a slack of {words.number(slack)}" if ok else f"it misses by {words.number(-slack)}"
    binds = ", so it binds" if ok and room < BINDS else ""
    demand, supply = (left, right) if constraint.relation == "<=" else (right, left)
    ratio = demand / supply if demand >= 0 and supply > 0 else None
    return Rule(constraint.name, ratio, ok, f"{value} must be {bound} {limit}: {verdict}{binds}.")
