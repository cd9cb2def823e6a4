"""What a problem promises."""

import numpy as np

from lionviz import api
from lionviz.contract.watching import Breach, Cases, promise, require
from lionviz.core import Array, Constraint, Problem
from lionviz.core.words import listed

FEASIBILITY_BUDGET = 10_000


def _each_dim(name: str) -> list[tuple[int]]:
    entry = api.get_entry(name)
    return [(dim,) for dim in dict.fromkeys((entry.default_dim, 1, 10)) if dim in entry.dims]


def sample(problem: Problem) -> Array:
    lower, upper = problem.searched.bounds.T
    inside = lower + (upper - lower) * np.random.default_rng(0).random((200, problem.dim))
    return problem.decode(np.vstack((inside, lower, upper, (lower + upper) / 2)))


def slacks(constraint: Constraint, points: Array) -> Array:
    with np.errstate(all="ignore"):
        return constraint.slack(np.atleast_2d(points))


def _broken(problem: Problem, x: Array) -> list[str]:
    return [repr(each.name) for each in problem.constraints if not slacks(each, x)[0] >= 0]


def _having(field: str) -> Cases:
    """One case, for a problem in which this field is not empty."""
    return lambda name: [] if _is_empty(getattr(api.get_problem(name), field)) else [()]


def _is_empty(value: object) -> bool:
    return value is None or (isinstance(value, tuple) and not value)


@promise(
    "It gives a number throughout its box",
    "Return one number, or NaN where there is none. If it needs a certain dimension, give bounds "
    "as a list with one pair for each variable.",
    _each_dim,
)
def gives_numbers(name: str, dim: int) -> None:
    problem = api.get_problem(name, dim)
    require(np.isfinite(problem(sample(problem))).any(), "No point tried had a finite value.")


@promise(
    "A point always has the same value",
    "Take no random numbers and keep no state; a vectorized function treats each row alone.",
)
def is_a_function(name: str) -> None:
    problem = api.get_problem(name)
    points = sample(problem)
    together, alone = problem(points), [problem(point) for point in points]
    require(
        np.allclose(together, alone, rtol=1e-9, atol=0, equal_nan=True),
        "The same points gave other values the second time.",
    )


@promise(
    "The stated optimum is the lowest point found",
    "Correct x_opt and f_opt, or leave them out: errors are measured from them.",
    _having("f_opt"),
)
def knows_its_optimum(name: str) -> None:
    problem = api.get_problem(name)
    stated = problem.f_opt or 0.0
    slack = 1e-6 * max(abs(stated), 1)
    if problem.x_opt is not None:
        there = problem(problem.x_opt)
        require(abs(there - stated) <= slack, f"The value at x_opt is {there:g}, not {stated:g}.")
        if broken := _broken(problem, problem.x_opt):
            raise Breach(f"x_opt does not meet {listed(broken)}.")
        allowed = problem.decode(problem.encode(problem.x_opt))
        require(
            (allowed == problem.x_opt).all(), "x_opt has a value that its variable cannot take."
        )
    found = api.minimize(problem, algorithm="de", budget=3000)
    require(
        not (found.feasible and found.fun < stated - slack),
        f"A search found {found.fun:g} at {found.x.tolist()}, below the stated {stated:g}.",
    )


@promise(
    "Each constraint gives a number, and always the same one for a point",
    "Return one number from each side. Take no random numbers and keep no state; a vectorized "
    "function treats each row alone.",
    _having("constraints"),
)
def constraints_are_functions(name: str) -> None:
    problem = api.get_problem(name)
    points = sample(problem)
    for each in problem.constraints:
        # The batch comes last, because a constraint remembers the points of its latest batch.
        alone, together = [slacks(each, point)[0] for point in points], slacks(each, points)
        require(not np.isnan(together).all(), f"{each.name!r} was NaN at every point tried.")
        require(
            np.allclose(together, alone, rtol=1e-9, atol=1e-12, equal_nan=True),
            f"{each.name!r} gave other values for the same points the second time.",
        )


@promise(
    "Some design meets every constraint",
    "Check the direction and the units of each constraint, and the variables' ranges. If you know "
    "a feasible design, give it as each variable's now.",
    _having("constraints"),
)
def can_be_met(name: str) -> None:
    problem = api.get_problem(name)
    found = api.minimize(problem, algorithm="de", budget=FEASIBILITY_BUDGET)
    if not found.feasible:
        broken = _broken(problem, found.x) if np.isfinite(found.x).all() else []
        closest = (
            f" The closest, {found.x.tolist()}, does not meet {listed(broken)}." if broken else ""
        )
        raise Breach(f"None of {found.nfev:,} designs was feasible.{closest}")


@promise(
    "Today's design has a value",
    "Correct each variable's now, or leave them all out: gains are measured from that design.",
    _having("today"),
)
def knows_today(name: str) -> None:
    problem = api.get_problem(name)
    today = np.asarray(problem.today)
    require(np.isfinite(value := problem(today)), f"The value at {today.tolist()} is {value}.")
    for each in problem.constraints:
        require(not np.isnan(slacks(each, today)[0]), f"{each.name!r} is NaN at {today.tolist()}.")
