"""The catalogue of problems, and building one by name."""

import pkgutil
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from lionviz import loading
from lionviz.core import Problem, checks
from lionviz.problems import cec, classic, custom, formula, noise, paths, structures, suites
from lionviz.problems.entry import Entry, Listing
from lionviz.problems.moved import ROTATE, SHIFT, moved
from lionviz.problems.option import CONSTRAINT_RULE, NOISE

UNLISTED = {entry.name: entry for entry in (formula.ENTRY, custom.ENTRY, noise.ENTRY)}
COMMON_OPTIONS = (NOISE, SHIFT, ROTATE, CONSTRAINT_RULE)


def catalogue() -> dict[str, Entry]:
    loading.load_configured()
    return registered()


@cache
def registered() -> dict[str, Entry]:
    """The entries so far. Plugins add theirs to it."""
    return {entry.name: entry for suite in suite_modules() for entry in suite.entries()}


def suite_modules() -> list[ModuleType]:
    """Every module here that has `entries()`, so that adding a suite changes no shared code."""
    found = [import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)]
    ordered = dict.fromkeys([classic, suites, cec, structures, paths, *found])
    return [module for module in ordered if hasattr(module, "entries")]


def applications() -> dict[str, Listing]:
    entries = catalogue() | UNLISTED
    return {name: entry.listing for name, entry in entries.items() if entry.listing}


def get_entry(name: str) -> Entry:
    """An entry of the catalogue, or an unlisted one: "formula", "custom" or "noise"."""
    if isinstance(name, str) and name in catalogue():  # a fast path: pages look up every entry
        return catalogue()[name]
    entries = catalogue() | UNLISTED
    return entries[checks.known_name(name, entries, "problem")]


def get_problem(
    name: str,
    /,
    dim: int | None = None,
    *,
    shift: Any = None,
    rotate: int | None = None,
    noise: bool = True,
    constraint_rule: str | None = None,
    **options: Any,
) -> Problem:
    """A problem from the catalogue.

    `shift` is a seed that draws the optimum from the central 80% of the box, or the optimum's
    position. `rotate` is the seed of a rotation about the optimum. `noise=False` turns noise off.
    `constraint_rule` is "feasible_first", "fixed_penalty" or "rising_penalty".
    """
    entry = get_entry(name)
    given = checked_options(entry, {"shift": shift, "rotate": rotate, "noise": noise, **options})
    problem = entry.build(entry.check_dim(dim), **{k: given[k] for k in options if k in given})
    problem = replace(problem, options={"dim": problem.dim, **(problem.options or {})})
    if given.get("noise") is False and problem.noisy:
        problem = replace(problem, noisy=None, options={**(problem.options or {}), "noise": False})
    return moved(with_rule(problem, constraint_rule), given.get("shift"), given.get("rotate"))


def with_rule(problem: Problem, constraint_rule: Any) -> Problem:
    """The problem under a chosen rule, which joins its options. None leaves it as it is."""
    if constraint_rule is None:
        return problem
    rule = CONSTRAINT_RULE.check(constraint_rule)
    options = None if problem.options is None else {**problem.options, CONSTRAINT_RULE.name: rule}
    return replace(problem, constraint_rule=rule, options=options)


def checked_options(entry: Entry, given: Mapping[str, Any]) -> dict[str, Any]:
    """Each option in its own type. One that is None is left out, and so keeps its default."""
    declared = {option.name: option for option in (*COMMON_OPTIONS, *entry.own_options)}
    for name in given:
        if (meant := checks.known_name(name, ["dim", *declared], f"{entry.name} option")) != name:
            raise ValueError(f"Write the option {name} as {meant}.")
    return {name: declared[name].check(value) for name, value in given.items() if value is not None}
