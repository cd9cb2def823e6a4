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
    endings = [ending(search) for search in searches]
    digits = words.digits_to_tell_apart(_apart([each.loss for each in endings]), range(3, 17)) or 17
    order = sorted(range(len(searches)), key=lambda i: (endings[i].loss, endings[i].call))
    clauses = [_clause(searches[i], endings[i], digits, alone=len(order) == 1) for i in order]
    names = [titles[i] for i in order]
    told = [f"{name} {clause}" for name, clause in zip(names, clauses, strict=True)]
    if len(order) == 1:
        return f"{told[0]}."
    first = endings[order[0]]
    level = [name for name, i in zip(names, order, strict=True) if _ties(first, endings[i])]
    if any(search.cancelled for search in searches):
        return f"The race was stopped, so nobody won: {'; '.join(told)}."
    if first.kind == "nothing":
        return f"Nobody won: {'; '.join(told)}."
    if len(level) > 1:
        return f"{words.listed(level)} tied: {'; '.join(told)}."
    return f"{names[0]} won: {'; '.join([f'it {clauses[0]}', *told[1:]])}."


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


def _clause(search: Search, end: Ending, digits: int, *, alone: bool) -> str:
    problem = search.problem
    if end.kind == "nothing":
        return f"found no {'feasible point' if problem.assess else 'finite value'}"
    if end.kind == "reached":
        within = f", to within {words.number(ERROR_FLOOR)}," * alone
        return f"reached the optimum{within} at call {end.call:,}"
    how = f"stalled at call {end.call:,}"
    if end.kind == "improving":
        how = f"was still improving when it stopped at call {search.nfev:,}" * alone
        how = how or "was still improving"
    if problem.f_opt is None:
        value = f"{_number(search.sign * end.loss, digits)} {problem.unit}".strip()
        return f"{how}, at {value}{_against_record(search) * alone}"
    error = f"{_number(end.loss, digits)} {problem.unit}".strip()
    return f"{how}, with an error of {error}{_distance(search) * alone}"


def _against_record(search: Search) -> str:
    record, value = search.problem.best_known, search.answer().fun
    if not record:
        return "; the optimum is not known"
    gap = 100 * (value - record) / abs(record)
    if abs(gap) < 0.005:
        return ", level with the best known"
    return f", {words.number(abs(gap))}% {'above' if gap > 0 else 'below'} the best known"


def _distance(search: Search) -> str:
    """A design's variables may be of different kinds, so it has no distance."""
    x, problem = search.answer().x, search.problem
    if problem.model or (optimum := nearest_optimum(problem, x)) is None:
        return ""
    return f", at a distance of {words.number(math.hypot(*(x - optimum)))} from the optimum"


def _number(value: float, digits: int) -> str:
    whole = 1e3 <= abs(value) < 1e7 and digits <= len(f"{abs(value):.0f}")
    return words.number(value) if digits == 3 or whole else words.significant(value, digits)
