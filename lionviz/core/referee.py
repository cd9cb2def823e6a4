"""Judging the points of one constrained run."""

import math

import numpy as np

from lionviz.core.arrays import Array, Mask
from lionviz.core.checks import quoted
from lionviz.core.population import Population
from lionviz.core.pricing import Pricing, Scales
from lionviz.core.problem import Problem

MAX_TRIED = 12
_MOST_NAMED = 6
# Iterations for each variable. Under a slower change a population closes up on infeasible ground,
# and can no longer follow, so a larger budget would give a worse result.
_LONGEST_SCHEDULE = 100


class Referee:
    """Says which points are feasible, and what an algorithm sees of each. It always minimises.

    A penalty rises, and a tolerance shrinks, only between iterations. The facts of each infeasible
    point are kept through the next iteration, and for as long as it is then repriced in every one.
    An algorithm that never reprices would be held by stale values, so it gets the final ones from
    the start. Only the paper's penalty rises regardless.
    """

    def __init__(self, problem: Problem, *, uses_optimum: bool) -> None:
        self._problem, self._sign = problem, -1.0 if problem.maximize else 1.0
        tolerances = [c.tolerance if c.relation == "=" else None for c in problem.constraints]
        self._scales = Scales(tolerances + [None] * bool(problem.own_assess))
        if problem.relative_violations:
            self._scales.sizes[:] = 1
        self._pricing = Pricing(
            problem.constraint_rule or "feasible_first",
            self._scales,
            relative=problem.relative_violations,
            optimum=None
            if problem.f_opt is None or not uses_optimum
            else self._sign * problem.f_opt,
        )
        # A cost leads to the minimum, and says nothing of the maximum.
        self._takes_cost = problem.constraint_rule is None and not problem.maximize
        self._reprices = self._pricing.as_in_paper
        self._progress = 0.0 if self._reprices else 1.0
        self._current: dict[bytes, Array] = {}  # a point's objective, and then its excesses
        self._previous: dict[bytes, Array] = {}
        self._last_batch: tuple[Array, Array] | None = None
        self._ever_met = np.zeros(len(self._scales.sizes), dtype=bool)
        self._closest_excess = np.zeros(len(self._ever_met))
        self.closest_x: Array | None = None  # the point that violates the least
        self.closest = (math.inf, math.inf)  # its violation and objective

    def judge(self, points: Array) -> tuple[Array, Array]:
        """The values that the algorithm sees, and the objective, which is +inf if infeasible."""
        objective, excess, cost = self._measure(points)
        met = excess <= 0
        self._ever_met |= met.any(axis=0)
        feasible = met.all(axis=1)
        if cost is not None and self._takes_cost:
            values = np.where(np.isfinite(cost), cost, math.inf)
        else:
            self._pricing.learn(objective)
            values = self._pricing.values(
                objective, excess, self._progress if self._reprices else 1
            )
            if self._pricing.changes:
                facts = np.column_stack((objective, excess))
                for row in np.flatnonzero(~feasible & np.isfinite(excess).all(axis=1)):
                    self._current[points[row].tobytes()] = facts[row]
        self._last_batch = points.copy(), values.copy()

        if self.closest[0] > 0:
            violation = np.where(np.isfinite(objective), self._scales.violation(excess), math.nan)
            row = np.lexsort((objective, violation))[0]  # NaN sorts last
            if (rank := (float(violation[row]), float(objective[row]))) < self.closest:
                self.closest_x, self.closest = points[row].copy(), rank
                self._closest_excess = excess[row]
        return values, np.where(feasible & np.isfinite(objective), objective, math.inf)

    def _measure(self, points: Array) -> tuple[Array, Array, Array | None]:
        """The objective, each constraint's excess and any cost, at one call for each point."""
        problem = self._problem
        excess, magnitudes = np.zeros((2, len(points), len(self._ever_met)))
        if assess := problem.own_assess:
            objective, violation, cost = assess(problem.decode(points))
            excess[:, -1] = np.maximum(violation, 0)
        else:
            objective, cost = problem.function(problem.decode(points)), None
        for column, constraint in enumerate(problem.constraints):
            left, right = constraint.sides(problem.decode(points))
            excess[:, column] = -constraint.slack_between(left, right)
            magnitudes[:, column] = np.maximum(np.abs(left), np.abs(right))
        self._scales.learn(excess, magnitudes)
        return self._sign * np.asarray(objective, dtype=float), excess, cost

    def advance(self, iteration: int, progress: float, spent: float) -> None:
        """The budget may end a run before its cap of iterations, so what is `spent` counts too."""
        if not self._pricing.as_in_paper:
            least = min(iteration / (_LONGEST_SCHEDULE * self._problem.dim), 1)
            progress = max(progress, spent, least)
        self._progress = progress
        self._previous, self._current = self._current, {}

    def reprice(self, memories: tuple[Population, ...]) -> bool:
        self._reprices, changed = True, False
        for memory in memories if self._previous else ():
            keys = [point.tobytes() for point in memory.x]
            if rows := [row for row, key in enumerate(keys) if key in self._previous]:
                kept = [self._previous[keys[row]] for row in rows]
                self._current.update(zip((keys[row] for row in rows), kept, strict=True))
                facts = np.array(kept)
                memory.f[rows] = self._pricing.values(facts[:, 0], facts[:, 1:], self._progress)
                changed = True
        return changed

    def tried(self) -> Array | None:
        """The best few points of the last batch, best first."""
        if self._last_batch is None:
            return None
        points, values = self._last_batch
        return points[values.argsort(kind="stable")[:MAX_TRIED]]

    def failure(self, calls: int) -> str:
        """Why a run found nothing feasible, or no words if the constraints were not the cause."""
        never = self._names(~self._ever_met, "or")
        if self.closest_x is None and not never:
            return ""
        words = [f"None of the {calls:,} points evaluated was feasible."]
        broken = self._closest_excess > 0
        if never:
            words.append(f"No point met {never}.")
        elif together := self._names(broken, "and"):
            words.append(f"Each constraint was met somewhere, but never {together} with the rest.")
        if self.closest_x is not None:
            also = self._names(broken & self._ever_met, "and") if never else ""
            closest = "The result is the one that came closest"
            words.append(f"{closest}, which also breaks {also}." if also else f"{closest}.")
        return " ".join(words)

    def _names(self, chosen: Mask, joint: str) -> str:
        pairs = zip(self._problem.constraints, chosen, strict=False)  # An own `assess` has no name.
        names = [quoted(constraint.name) for constraint, is_chosen in pairs if is_chosen]
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
        return f"{', '.join(names[:-1])} {joint} {names[-1]}" if len(names) > 1 else "".join(names)
