"""One sentence on how runs went, and who won."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from lionviz.core import Array, Problem, Search, words
from lionviz.studies.measures import ERROR_FLOOR

_CLOSE = 0.05  # a run has settled once its error is within this share of its final error
_CLOSE_VALUE = 1e-4  # or, with no known optimum, its value is within this share of its final value
_LATE = 0.9  # one that settles later than this share of its calls was still improving


class Ending(NamedTuple):
    kind: Literal["reached", "stalled", "improving", "nothing"]
    call: int  # at which it reached the optimum or settled
    loss: (
        float  # its error or, with no known optimum, its best value, signed so that less is better
    )


def ending(search: Search) -> Ending:
    calls, best = search.curve()
    if not len(calls):
        return Ending("nothing", search.nfev, math.inf)
    optimum = search.problem.f_opt
    losses = search.sign * (best - (optimum or 0))
    last = float(losses[-1])
    if optimum is not None and last < ERROR_FLOOR:
        return Ending("reached", int(calls[np.argmax(losses < ERROR_FLOOR)]), 0.0)
    slack = _CLOSE * last
    if optimum is None:  # a large constant in the function must not hide its progress
        slack = _CLOSE_VALUE * min(abs(last), float(losses[0]) - last)
    call = int(calls[np.argmax(losses <= last + slack)])
    return Ending("improving" if call > _LATE * search.nfev else "stalled", call, last)


def sentence(searches: Sequence[Search], titles: Sequence[str]) -> str:
    first, *rest = runs = _ranked(searches, titles)
    if not rest:
        return f"{first.title} {first.in_full()}."
    if first.end.kind == "nothing":
        return f"Nobody won: each {first.clause()}."
    if any(search.cancelled for search in searches):
        return f"The race was stopped, so nobody won: {_others(runs)}."
    level = [run.title for run in runs if _ties(first.end, run.end)]
    lead = f"{first.title} won, and {first.clause()}"
    if first.end.kind != "reached":
        lead = f"{first.title} won {first.result()}, and {first.course()}"
    if len(level) > 1:
        lead = f"{words.listed(level)} tied: each {first.shared_clause()}"
    return "; ".join(filter(None, [lead, _others(runs[len(level) :])])) + "."


def of_settings(searches: Sequence[Search], labels: Sequence[str]) -> str:
    """For one seed of many settings: the best and the worst."""
    runs = _ranked(searches, labels)
    best, worst, seed = runs[0], runs[-1], f"With seed {searches[0].seed}"
    if any(search.cancelled for search in searches):
        return ""  # they had different numbers of calls
    if _ties(best.end, worst.end):
        return f"{seed}, every setting {best.shared_clause()}."
    others = sum(_ties(best.end, run.end) for run in runs) - 1
    leaders = best.title + f" and {words.counted(others, 'other')}" * bool(others)
    return (
        f"{seed}, {leaders} did best and {best.shared_clause()}; "
        f"{worst.title} did worst and {worst.shared_clause()}."
    )


def _ranked(searches: Sequence[Search], titles: Sequence[str]) -> list["_Run"]:
    endings = [ending(search) for search in searches]
    offset = (searches[0].problem.f_opt or 0) if searches[0].problem.model else 0
    shown = [offset + loss for loss in _apart([each.loss for each in endings])]
    least = 4 if searches[0].problem.model else 3  # as the panels' headings have a design's value
    digits = words.digits_to_tell_apart(shown, range(least, 17)) or 17
    runs = (_Run(*each, digits) for each in zip(titles, searches, endings, strict=True))
    return sorted(runs, key=lambda run: (run.end.loss, run.end.call))


class _Run(NamedTuple):
    title: str
    search: Search
    end: Ending
    digits: int

    @property
    def by_error(self) -> bool:
        """A design is told by what it costs, even if its optimum is known."""
        return self.search.problem.f_opt is not None and not self.search.problem.model

    def result(self) -> str:
        value = self.end.loss if self.by_error else self.search.answer().fun
        amount = f"{_number(value, self.digits)} {self.search.problem.unit}".strip()
        measure = (
            "an error of " if self.by_error else "" if self.search.problem.unit else "a value of "
        )
        return f"with {measure}{amount}"

    def course(self) -> str:
        if self.end.kind == "nothing":
            return f"found no {'feasible point' if self.search.problem.assess else 'finite value'}"
        if self.end.kind == "improving":
            return "was still improving"
        return f"{self.verb} at call {self.end.call:,}"

    @property
    def verb(self) -> str:
        """With no known optimum, a run that stops improving may well have found it."""
        stalled = "levelled off" if self.search.problem.f_opt is None else "stalled"
        reached = "reached the optimum" if self.by_error else "matched the best known"
        return reached if self.end.kind == "reached" else stalled

    def clause(self) -> str:
        if self.end.kind in ("nothing", "reached"):
            return self.course()
        return f"{self.course()}, and ended {self.result()}"

    def shared_clause(self) -> str:
        """What is also true of the runs that tie with this one."""
        return (
            self.clause() if self.end.kind in ("reached", "nothing") else f"ended {self.result()}"
        )

    def in_full(self) -> str:
        search, kind = self.search, self.end.kind
        if kind == "nothing":
            return f"{self.clause()} in {words.counted(search.nfev, 'call')}"
        if kind == "reached":
            return f"{self.clause()}, to within {words.number(ERROR_FLOOR)}"
        return self.clause() + (_distance if self.by_error else _against_record)(search)


def _others(runs: Sequence[_Run]) -> str:
    """Several must fit on a line, so they leave their results to their panels' headings."""
    if len(runs) == 1:
        return f"{runs[0].title} {runs[0].clause()}"
    parts = []
    for kind in dict.fromkeys(run.end.kind for run in runs):
        head, *rest = alike = [run for run in runs if run.end.kind == kind]
        course = head.course()
        if rest and kind == "improving":
            course = "were still improving"
        elif rest and kind != "nothing":
            course = f"{head.verb} at calls {words.listed([f'{run.end.call:,}' for run in alike])}"
        parts.append(f"{words.listed([run.title for run in alike])} {course}")
    return "; ".join(parts)


def nearest_optimum(problem: Problem, x: Array) -> Array | None:
    known = [each for each in (problem.x_opt, problem.other_optima) if each is not None]
    if not known:
        return None
    optima = np.vstack(known)
    return optima[np.linalg.norm(optima - x, axis=1).argmin()]


def _ties(one: Ending, other: Ending) -> bool:
    """Of two runs that reach the optimum, the sooner wins."""
    if "reached" in (one.kind, other.kind):
        return one == other
    return math.isclose(one.loss, other.loss, rel_tol=ERROR_FLOOR)


def _apart(losses: list[float]) -> list[float]:
    """Without those that tie with an earlier one, which need no digits to tell them from it."""
    return [
        loss
        for place, loss in enumerate(losses)
        if not any(math.isclose(loss, each, rel_tol=ERROR_FLOOR) for each in losses[:place])
    ]


def _against_record(search: Search) -> str:
    record, value = search.problem.best_known or search.problem.f_opt, search.answer().fun
    if not record:
        return "" if search.problem.model else "; the optimum is not known"
    gap = 100 * (value - record) / abs(record)
    if abs(gap) < 0.005:
        return ", level with the best known"
    return f", {words.number(abs(gap))}% {'above' if gap > 0 else 'below'} the best known"


def _distance(search: Search) -> str:
    x, problem = search.answer().x, search.problem
    if (optimum := nearest_optimum(problem, x)) is None:
        return ""
    return f", a distance of {words.number(math.hypot(*(x - optimum)))} from the optimum"


def _number(value: float, digits: int) -> str:
    if digits == 3:
        return words.number(value)
    if 1e-4 <= abs(value) < 1e7:
        return words.minus(words.in_full(value, max(digits, len(f"{abs(value):.0f}"))))
    return words.significant(value, digits)
