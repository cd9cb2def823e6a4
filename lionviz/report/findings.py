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
_UNNAMED, _OFF = "Constraint ", "off by "


class Margin(NamedTuple):
    name: str
    rule: str
    slack: str
    state: str

    @property
    def mention(self) -> str:
        """For a sentence. A name may have commas and spaces, so it is quoted."""
        return self.name if self.name.startswith(_UNNAMED) else f"“{self.name}”"


def amount(value: float, unit: str = "", digits: int = 6) -> str:
    if not math.isfinite(value):
        return "undefined"
    plain = 1e-5 <= abs(value) < 1e12
    text = words.minus(words.in_full(value, digits)) if plain else words.significant(value, digits)
    return f"{text} {unit}".strip()


def quantity(problem: Problem) -> str:
    return problem.model.quantity if isinstance(problem.model, Fit) else "Result"


def thing(problem: Problem) -> str:
    return problem.model.thing if problem.model else "design"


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
    noun = thing(problem)
    if not answer.feasible:
        if broken := _broken(problem, answer.x):
            return f"No workable {noun} was found. Even the nearest miss breaks {broken}."
        return f"No workable {noun} was found."
    if isinstance(problem.model, Fit):
        return _fit_headline(problem.model, answer.fun)
    lead = f"The best {noun} found comes to {amount(answer.fun, problem.unit)}"
    if problem.today is not None:
        today = float(problem(problem.today))
        if not math.isfinite(today):
            return f"{lead}. Today's {noun} has no value to compare it with."
        against = _against(answer.fun, today, problem.unit, "today's")
        if broken := _broken(problem, problem.today):
            return (
                f"Today's {noun} is not workable: it breaks {broken}. The best workable {noun} "
                f"found comes to {amount(answer.fun, problem.unit)}, {against}."
            )
        if best.sign * (today - answer.fun) <= 0:
            return f"Nothing was found that beats today's {noun}, at {amount(today, problem.unit)}."
        return f"{lead}, {against}."
    if problem.best_known is not None:
        record = f"the {problem.model.record if problem.model else 'best known'},"
        return f"{lead}, {_against(answer.fun, problem.best_known, problem.unit, record)}."
    return f"{lead}."


def _broken(problem: Problem, x: Array) -> str:
    if not problem.assess or not np.isfinite(x).all():
        return ""
    return words.listed([each.mention for each in margins(problem, x) if each.state == BROKEN])


def _fit_headline(fit: Fit, squares: float) -> str:
    residuals, problem = fit.residuals, fit.problem

    def miss(total: float) -> str:
        typical = math.sqrt(total / len(residuals.measured))
        return amount(typical, residuals.units.get(residuals.target, ""), 3)

    told = f"The best fit found misses the measurements by {miss(squares)} (root mean square)"
    if fit.variation:
        # Rounding down keeps 100% for a fit that misses nothing.
        share = math.floor(1000 * max(1 - squares / fit.variation, 0)) / 10
        told += f" and explains {f'{share:g}%' if share else 'none'} of their variation"
    if problem.today is not None and math.isfinite(today := problem(problem.today)):
        told += f". Today's fit misses by {miss(today)}"
    return f"{told}."


def at_edges(best: Search) -> str:
    """Runs that stop at the same end of a range agree, though a better result may lie beyond."""
    problem, x = best.problem, best.answer().x
    if not isinstance(problem.model, Design):
        return ""
    # A fit also ends there when its range is so wide that the whole population is clipped to it.
    advice = "try another range" if isinstance(problem.model, Fit) else "widen it if you can"
    found = []
    for axis, edges in enumerate(problem.model.edges()):
        if edges and (x[axis] <= edges[0] or x[axis] >= edges[1]):
            end = "bottom" if x[axis] <= edges[0] else "top"
            name = words.variable_name(problem, axis)
            found.append(f"{name} is at the {end} of its range; {advice}.")
    return " ".join(found)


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
        # The form names an unnamed constraint by its rule, which the table already shows.
        rules = list(dict.fromkeys(each.text for each in problem.constraints))
        return [_numbered(_margin(x, *each), rules) for each in found]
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
    return [
        Margin(
            f"The {thing(problem)}'s rule",
            rule,
            "",
            _state(problem.assess(x[None]).violation[0] <= 0),
        )
    ]


def _numbered(margin: Margin, rules: Sequence[str]) -> Margin:
    side = margin.name.removeprefix(margin.rule)
    if not margin.rule or side not in ("", " (lower)", " (upper)"):
        return margin
    return margin._replace(name=f"{_UNNAMED}{rules.index(margin.rule) + 1}{side}")


def _state(ok: bool, tight: bool = False) -> str:
    return BROKEN if not ok else BINDS if tight else MET


def _margin(x: Array, constraint: Constraint, slack: float, room: float) -> Margin:
    with np.errstate(all="ignore"):
        left, right = (float(side[0]) for side in constraint.sides(x[None]))
    if constraint.relation == "=":
        told = f"{_OFF}{amount(abs(left - right), digits=3)}"
        return Margin(constraint.name, constraint.text, told, _state(slack >= 0))
    share = f" ({words.percent(room)})" if left and right and abs(room) >= BINDING_ROOM else ""
    told = "about 0" if 0 <= room < _NO_ROOM else amount(slack, digits=3) + share
    return Margin(constraint.name, constraint.text, told, _state(slack >= 0, room < BINDING_ROOM))


def binding(found: Sequence[Margin]) -> str:
    """An equality has no slack to speak of, and so it is never said to bind."""
    with_slack = [each for each in found if each.slack and not each.slack.startswith(_OFF)]
    if not with_slack:
        return ""
    meaning = "Slack is the room that is left, and a constraint binds when it has next to none."
    if any(each.state == BROKEN for each in found):
        return meaning
    if not (names := [each.mention for each in found if each.state == BINDS]):
        return f"{meaning} None binds here."
    if len(names) == 1:
        return f"{meaning} One binds here: {names[0]}. Easing it may allow a better result."
    return (
        f"{meaning} These bind here: {words.listed(names)}. "
        "Easing one of them may allow a better result."
    )


def agreement(ranked_runs: Sequence[Search]) -> str:
    problem, count = ranked_runs[0].problem, len(ranked_runs)
    values = [answer.fun for each in ranked_runs if (answer := each.answer()).feasible]
    if not values:
        cause = "constraints may be impossible" if problem.assess else "formula may have no value"
        return f"None of the runs found a workable {thing(problem)}, so the {cause}."
    gaps = np.abs(np.array(values) - values[0])
    close = int((gaps <= CLOSE * abs(values[0])).sum())
    if close == count:
        return (
            f"Yes. All {count} ended within {CLOSE:.0%} of the best, with different random numbers."
        )
    if close == len(values):
        rest = f"{count - close} found nothing workable"
    else:
        rest = f"the furthest was {amount(gaps.max(), problem.unit, 3)} away"
    return (
        f"Not all. {close} of {count} ended within {CLOSE:.0%} of the best, and {rest}. "
        "A larger budget or another algorithm may find something better."
    )
