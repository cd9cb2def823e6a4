"""A run as scipy reports it: to a callback after each iteration, and as an OptimizeResult."""

import inspect
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lionviz.core import Array, Constraint, Search, checks
from lionviz.core.search import Batch
from lionviz.scipy_style.constraints import Limits

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

STOPPED = "callback function requested stop early"  # differential_evolution's own words
_TOLERANCE = 0.01  # its default `tol`, against which it measures convergence
_EPSILON = float(np.finfo(float).eps)


class Progress:
    """Follows one search, which has not started."""

    def __init__(self, search: Search, limits: Sequence[Limits] = (), callback: Any = None) -> None:
        self.search, self._limits = search, limits
        self._callback = None if callback is None else _taking_a_result(callback)
        self._values: list[Array] = []  # since the last call of the callback
        self._reported = 0
        self._stopped = False
        self._failure: Exception | None = None
        self._best: Array | None = None
        # Limits that are all infinite give no constraint, and nothing can violate them.
        self._maxcv = math.nan if search.problem.constraints else 0.0
        self._constr = [np.full(len(each.lower), self._maxcv) for each in limits]

    def run(self) -> "OptimizeResult":
        search = self.search
        if self._callback or search.problem.constraints:
            search.on_batch, search.on_iteration = self._note, self._report
        search.run()
        self._report()  # The last iteration is usually cut short by the budget.
        search.on_batch = search.on_iteration = None
        if self._failure:
            raise self._failure
        result = self._result(search.message)
        if self._stopped:
            result.success = False
            result.message = STOPPED if result.feasible else f"{STOPPED}. {search.message}"
        return result

    def _note(self, batch: Batch) -> None:
        if self._callback and self.search.iteration:
            self._values.append(batch.values)
        if not (constraints := self.search.problem.constraints):
            return
        # A new best point is in this batch, which the user's constraints still remember.
        x = self.search.answer().x
        if np.isfinite(x).all() and (self._best is None or (x != self._best).any()):
            self._best = x
            self._maxcv = float(np.max([_violation(each, x) for each in constraints]))
            self._constr = [each.violation(x) for each in self._limits]

    def _report(self) -> None:
        if not self._callback or self._stopped or self._reported == self.search.iteration:
            return
        self._reported = self.search.iteration
        result = self._result("in progress")
        result.convergence = _convergence(np.concatenate([np.empty(0), *self._values]))
        self._values = []
        try:
            self._stopped = bool(self._callback(result))
        except StopIteration:
            self._stopped = True
        except Exception as error:  # It is raised after the run, or a plugin would get the blame.
            self._stopped, self._failure = True, error
        if self._stopped:
            self.search.cancel()

    def _result(self, message: str) -> "OptimizeResult":
        from scipy.optimize import OptimizeResult  # imported late, because it takes half a second

        search, answer = self.search, self.search.answer()
        result = OptimizeResult(
            x=answer.x,
            fun=answer.fun,
            error=answer.error,
            nfev=search.nfev,
            nit=search.iteration,
            feasible=answer.feasible,
            success=answer.feasible,
            message=message,
        )
        if search.problem.constraints or self._limits:
            result.maxcv = self._maxcv
        elif search.problem.assess:
            result.maxcv = search.least_violation
        if self._limits:
            result.update(
                constr=[each.copy() for each in self._constr], constr_violation=self._maxcv
            )
        return result


def _violation(constraint: Constraint, x: Array) -> float:
    """As scipy measures it, which allows an equality no tolerance."""
    allowed = constraint.tolerance if constraint.relation == "=" else 0.0
    slack = constraint.slack(x[None])[0]
    return float(np.maximum(allowed - slack, 0.0))


def _convergence(values: Array) -> float:
    """scipy's measure of a population's values, here of those that one iteration evaluated."""
    if len(values) < 2 or not np.isfinite(values).all():
        return 0.0
    with np.errstate(all="ignore"):
        return float(_TOLERANCE / (values.std() / (abs(values.mean()) + _EPSILON) + _EPSILON))


def _taking_a_result(callback: Any) -> Callable[["OptimizeResult"], Any]:
    """As in scipy, the callback's signature says what it wants."""
    if not callable(callback):
        raise ValueError(f"callback must be a function, not {checks.quoted(callback)}.")
    try:
        signature = inspect.signature(callback)
    except ValueError:  # Some built-in functions, such as print, do not tell theirs.
        return lambda result: callback(result.x, result.convergence)
    if set(signature.parameters) == {"intermediate_result"}:
        return lambda result: callback(intermediate_result=result)
    if _accepts(signature, 2):
        return lambda result: callback(result.x, result.convergence)
    if _accepts(signature, 1):  # This is the form that scipy.optimize.minimize calls.
        return lambda result: callback(result.x)
    raise ValueError(
        f"callback must take (intermediate_result), (x, convergence) or (x), not {signature}."
    )


def _accepts(signature: inspect.Signature, count: int) -> bool:
    try:
        signature.bind(*range(count))
    except TypeError:
        return False
    return True
