"""What a study keeps of one run."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from lionviz import api
from lionviz.core import Array, Curve, Scenario, Search

_LONGEST_FAILURE = 500


@dataclass(frozen=True, eq=False)
class Outcome:
    scenario: Scenario
    nfev: int
    fun: float  # NaN if no point was finite and feasible, so a broken design never ranks as light
    error: float | None  # None if the optimum is unknown or `fun` is NaN
    x: Array
    feasible: bool
    message: str
    curve: Curve
    seconds: float  # by the clock, waits included; the only field that a repeat changes
    failure: str = ""  # why there is no result: the run raised, or kept killing its worker


Outcomes = Sequence[Outcome | None]  # None for a run that is still to be made


def outcome_of(scenario: Scenario, prepare: Callable[[Scenario], Search] = api.prepare) -> Outcome:
    """Run one scenario. Whatever it raises becomes the outcome's `failure`."""
    try:
        search = prepare(scenario)
        began = time.perf_counter()
        search.run()
    except Exception as error:
        kind = "" if isinstance(error, ValueError) and str(error) else f"{type(error).__name__}: "
        return failed(scenario, f"{kind}{error}")
    answer = search.answer()
    return Outcome(
        scenario,
        nfev=search.nfev,
        fun=answer.fun if answer.feasible else math.nan,
        error=answer.error,
        x=answer.x,
        feasible=answer.feasible,
        message=search.message,
        curve=search.curve(),
        seconds=time.perf_counter() - began,
    )


def failed(scenario: Scenario, reason: str) -> Outcome:
    reason = reason[:_LONGEST_FAILURE].encode(errors="replace").decode()
    nothing = Curve(np.empty(0, dtype=np.int64), np.empty(0))
    return Outcome(scenario, 0, math.nan, None, np.empty(0), False, reason, nothing, 0.0, reason)
