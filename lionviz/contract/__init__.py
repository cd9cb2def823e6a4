"""What every algorithm and problem promises. `lionviz check` and the tests run the same checks."""

import inspect
import warnings
from collections.abc import Iterator
from types import ModuleType
from typing import NamedTuple

from lionviz import api
from lionviz.contract import awkward, drawing, objectives, searching
from lionviz.contract.watching import Breach, Promise
from lionviz.plugins import origins


def _promises_in(*modules: ModuleType) -> list[Promise]:
    return [each for module in modules for each in vars(module).values() if type(each) is Promise]


ALGORITHM_PROMISES = _promises_in(searching, drawing, awkward)
PROBLEM_PROMISES = _promises_in(objectives)


class Verdict(NamedTuple):
    promise: Promise
    failure: str  # empty if it was kept


def _is_algorithm(name: str) -> bool:
    """A plugin comes first, since a built-in of the other kind may share its name."""
    plugin = origins.KNOWN.get(name)
    return plugin.kind == "algorithm" if plugin else name in api.list_algorithms()


def try_out(name: str) -> None:
    """A short trial, which raises a ValueError if a plugin does not work at all."""
    if _is_algorithm(name):
        api.minimize("sphere", algorithm=name, dim=2, shift=1, budget=300, record=True)
    else:
        problem = api.get_problem(name)
        points = objectives.sample(problem)
        problem(points)
        for constraint in problem.constraints:
            objectives.slacks(constraint, points)


def verdicts(name: str) -> Iterator[Verdict]:
    """One for each promise that applies to this algorithm or problem."""
    for remembered in (
        searching.trace,
        searching.median_error,
        searching.answers_elsewhere,
        drawing.recorded,
    ):
        remembered.cache_clear()  # the name may have stood for other code before
    for promise in ALGORITHM_PROMISES if _is_algorithm(name) else PROBLEM_PROMISES:
        if promise.cases(name):
            yield Verdict(promise, failure_of(promise, name))


def failure_of(promise: Promise, name: str) -> str:
    """What went wrong in the first case that fails. A warning is a failure too."""
    labels = list(inspect.signature(promise.check).parameters)[1:]
    for case in promise.cases(name):
        try:
            with warnings.catch_warnings(action="error"):
                promise.check(name, *case)
        except (Breach, ValueError, Warning) as error:
            pairs = zip(labels, case, strict=True)
            given = ", ".join(f"{label.replace('_', ' ')}: {value}" for label, value in pairs)
            return f"{error} ({given})" if given else str(error)
    return ""
