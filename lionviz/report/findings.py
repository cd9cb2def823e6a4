"""What a report says: the gain, each constraint's slack, and how well the runs agree."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lionviz.core import Array, Constraint, Problem, Search, words
from lionviz.problems.custom.design import BINDS as BINDING_ROOM
from lionviz.problems.custom.design import Design
from lionviz.problems.custom.fit import Fit

BROKEN, BINDS, MET = "broken", "binds", "met"
# Runs agree within this share of the best. Sections come in steps, so it also serves for a truss.
CLOSE = 0.01
_NO_ROOM = 1e-6


class Margin(NamedTuple):
    name: str
    rule: str
    slack: str
    state: str


def amount(value: float, unit: str = "", digits: int = 6) -> str:
    if not math.isfinite(value):
        return "undefined"
    plain = 1e-5 <= abs(value) < 1e12
    text = words.minus(words.in_full(value, digits)) if plain else words.significant(value, digits)
    return f"{text} {unit}".strip()


def quantity(problem: Problem) -> str:
    return problem.model.quantity if isinstance(problem.model, Fit) else "Result"


def ranked(searches: Sequence[Search]) -> list[Search]:
    """The best first. Of runs with no feasible design, the one that came closest is first."""

    def rank(search: Search) -> tuple[float, float]:
        answer, assess = search.answer(), search.problem.assess
        if answer.feasible:
            return 0, search.best_f
        known = assess and np.isfinite(answer.x).all()
        return 1, float(assess(answer.x[None]).violation[0]) if assess and known else math.inf

    return sorted(searches, key=rank)


def headline(best: Search) -> str:
    """Against today's design where there is one, and otherwise against the best known."""
    problem, answer = best.problem, best.answer()
    thing = problem.model.thing if problem.model else "design"
    if not answer.feasible:
        return f"No workable {thing} was found. {best.message}"
    lead = f"The best {thing} found comes to {amount(answer.fun, problem.unit)}"
    if isinstance(problem.model, Fit) and problem.today is None:
        return problem.model.check(answer.x).summary.replace("This fit", "The best fit found", 1)
    if problem.today is not None:
        today = float(problem(problem.today))
        works = not problem.assess or problem.assess(problem.today[None]).violation[0] <= 0
        if not math.isfinite(today):
            return f"{lead}. Today's {thing} has no value to compare it with."
        if works and best.sign * (today - answer.fun) <= 0:
            return (
                f"Nothing was found that beats today's {thing}, at {amount(today, problem.unit)}."
            )
        against = f"{lead}, " + _against(answer.fun, today, problem.unit, "today's")
        return f"{against}." if works else f"{against}. Unlike today's, it meets every constraint."
    if problem.best_known is not None:
        record = f"the {problem.model.record if problem.model else 'best known'},"
        return f"{lead}, {_against(answer.fun, problem.best_known, problem.unit, record)}."
    return f"{lead}."


def _against(value: float, other: float, unit: str, whose: str) -> str:
    if amount(value) == amount(other):
        return f"level with {whose} {amount(other, unit)}"
    gap = abs(value - other)
    share = f" ({words.percent(gap / abs(other))})" if other else ""
    side = "less" if value < other else "more"
    return f"which is {amount(gap, unit, 4)}{share} {side} than {whose} {amount(other, unit)}"


def margins(problem: Problem, x: Array) -> list[Margin]:
    if problem.constraints:
        found = zip(problem.constraints, *Design(problem).margins(x), strict=True)
        return [_margin(x, *each) for each in found]
    if problem.model and problem.model.designs:
        return [
            Margin(
                rule.name,
                rule.words,
                "" if rule.ratio is None else f"{words.percent(1 - rule.ratio)} of the limit",
                _state(rule.ok, rule.ratio is not None and rule.ratio >= 1 - CLOSE),
            )
            for rule in problem.model.check(x).rules
        ]
    assert problem.assess
    rule = problem.model.rule if problem.model else "The problem's constraints hold."
    return [Margin("All together", rule, "", _state(problem.assess(x[None]).violation[0] <= 0))]


def _state(ok: bool, tight: bool = False) -> str:
    return BROKEN if not ok else BINDS if tight else MET


def _margin(x: Array, constraint: Constraint, slack: float, room: float) -> Margin:
    with np.errstate(all="ignore"):
        left, right = (float(side[0]) for side in constraint.sides(x[None]))
    if constraint.relation == "=":
        told = f"off by {amount(abs(left - right), digits=3)}"
        return Margin(constraint.name, constraint.text, told, _state(slack >= 0, True))
    share = f" ({words.percent(room)})" if left and right and abs(room) >= BINDING_ROOM else ""
    told = "about 0" if 0 <= room < _NO_ROOM else amount(slack, digits=3) + share
    return Margin(constraint.name, constraint.text, told, _state(slack >= 0, room < BINDING_ROOM))


def binding(found: Sequence[Margin]) -> str:
    named = {state: [m.name for m in found if m.state == state] for state in (BROKEN, BINDS)}
    if named[BROKEN]:
        return f"Even the nearest miss breaks {words.listed(named[BROKEN])}."
    if not any(each.slack for each in found):
        return ""
    meaning = "Slack is the room that is left, and a constraint binds when it has next to none."
    if not named[BINDS]:
        return f"{meaning} None does here."
    verb = words.plural(len(named[BINDS]), "does, so easing it", "do, so easing one of them")
    return f"{meaning} Here {words.listed(named[BINDS])} {verb} may allow a better result."


def agreement(ranked_runs: Sequence[Search]) -> str:
    problem, count = ranked_runs[0].problem, len(ranked_runs)
    values = [answer.fun for each in ranked_runs if (answer := each.answer()).feasible]
    if not values:
        return "None of the runs found a workable design, so the constraints may be impossible."
    gaps = np.abs(np.array(values) - values[0])
    close = int((gaps <= CLOSE * abs(values[0])).sum())
    if close == count:
        return (
            f"Yes. All {count} ended within {CLOSE:.0%} of the best, with different random numbers."
        )
    if close == len(values):
        rest = f"{count - close} found nothing that works"
    else:
        rest = f"the furthest was {amount(gaps.max(), problem.unit, 3)} away"
    return (
        f"Not all. {close} of {count} ended within {CLOSE:.0%} of the best, and {rest}. "
        "A larger budget or another algorithm may find something better."
    )
