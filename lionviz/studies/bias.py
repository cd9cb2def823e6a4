"""Two checks of whether an algorithm favours part of the box, whatever the objective says."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lionviz import api
from lionviz.core import Array, Problem
from lionviz.core.words import listed, number, plural, ratio_text
from lionviz.studies.comparison import Entrant, Grid
from lionviz.studies.measures import ERROR_FLOOR
from lionviz.studies.outcome import Outcome
from lionviz.studies.results import Results
from lionviz.studies.statistics import adjusted, analyse
from lionviz.studies.statistics.rank_tests import stratified_p

if TYPE_CHECKING:
    from pandas import DataFrame

MOVE = 0.1  # of the box's width, in every coordinate
FLAG_RATIO = 10
QUICK_ALPHA = 0.01  # one stuck run in three can make a large ratio, so the runs must agree too
STRUCTURAL_ALPHA = 0.01
_WORST = 1e100  # stands for a run with no result, so that a ratio exists
_NO_RESULT = "Runs of {} failed, so that check says nothing."


class Size(NamedTuple):
    functions: tuple[str, ...]
    dim: int
    budget: int
    runs: int


FULL = Size(tuple(f"yao/f{number}" for number in range(1, 14)), 30, 50_000, 20)  # Kudela's
# f2 is left out: it multiplies its coordinates, so moving it worsens even random search.
QUICK = Size(("yao/f1", "yao/f3", "yao/f4", "yao/f9", "yao/f10"), 30, 10_000, 3)
STRUCTURAL = Size(("noise",), 10, 2_000, 100)


class CentreRow(NamedTuple):
    label: str
    ratio: float  # the geometric mean of `ratios`
    flagged: bool
    rank_centred: float
    rank_moved: float
    ratios: dict[str, float]  # by function: mean error moved / mean error centred


class CentreReport(NamedTuple):
    rows: list[CentreRow]  # for each entrant, but for those whose runs failed
    verdict: list[str]

    def to_dict(self) -> dict[str, Any]:
        return {"verdict": self.verdict, "algorithms": [row._asdict() for row in self.rows]}


class CentreBias(Grid):
    """The same runs on each function as published, then with its optimum moved."""

    def __init__(self, entrants: Iterable[Entrant], quick: bool = True, seed: int = 0) -> None:
        self.quick = quick
        self.size = size = QUICK if quick else FULL
        centred = [api.get_problem(name, size.dim) for name in size.functions]
        super().__init__(entrants, [*centred, *map(_moved, centred)], size.budget, size.runs, seed)
        self.notes = [
            f"{len(centred)} functions in {size.dim}-D, {size.runs} runs of {size.budget:,} calls, "
            f"as published and with the optimum moved by {MOVE:.0%} of the box.",
            f"A ratio of errors above {FLAG_RATIO} counts as bias; it is a rule of thumb, with no "
            f"p-value. Errors below {number(ERROR_FLOOR)} count as {number(ERROR_FLOOR)}.",
        ]
        if quick:
            self.notes.append(
                "This quick check also requires the moved runs to be consistently worse. "
                "A bias that shows only in longer runs needs the full check."
            )

    def moved_table(self, outcomes: Sequence[Outcome | None]) -> "DataFrame":
        """A row for each finished run, which says whether its optimum was moved."""
        table = super().table(outcomes)
        table.insert(2, "moved", ["shift" in o.scenario.options for o in outcomes if o])
        return table

    def report(self, outcomes: Sequence[Outcome | None]) -> CentreReport | None:
        """None until every entrant has finished a run of every problem."""
        results = self.results(outcomes)
        if results is None or len(results.problems) < len(self.problems):
            return None
        failed = _failed(self, outcomes)
        names = tuple(name for name in results.algorithms if name not in failed)
        warnings = [_NO_RESULT.format(listed(failed))] if failed else []
        if not names:
            return CentreReport([], warnings)
        half = len(self.size.functions)
        centred, moved = (
            analyse(Results(names, problems, results.samples))
            for problems in (results.problems[:half], results.problems[half:])
        )
        ratios = np.minimum(moved.summaries, _WORST) / np.minimum(centred.summaries, _WORST)
        rows = []
        for name, own in zip(names, ratios.T, strict=True):
            ratio = float(np.exp(np.log(own).mean()))
            by_function = dict(zip(self.labels, own.tolist(), strict=False))
            ranks = centred.mean_ranks[name], moved.mean_ranks[name]
            runs = [results.losses(name, problem) for problem in results.problems]
            p = stratified_p(list(zip(runs[:half], runs[half:], strict=True)))
            flagged = ratio > FLAG_RATIO and (not self.quick or p <= QUICK_ALPHA)
            rows.append(CentreRow(name, ratio, flagged, *ranks, by_function))
        return CentreReport(rows, _centre_verdict(rows) + warnings)


def _moved(problem: Problem) -> Problem:
    """f(x + s), whose optimum is x* - s: inside the box for all thirteen functions."""
    position = np.asarray(problem.x_opt) - MOVE * np.ptp(problem.bounds, axis=1)
    return api.get_problem(problem.name, problem.dim, shift=position.round(10))


def _centre_verdict(rows: list[CentreRow]) -> list[str]:
    sentences = []
    for row in rows:
        if row.flagged:
            before, after = row.rank_centred, row.rank_moved
            rank = f", and its mean rank goes from {before:.2f} to {after:.2f}"
            sentences.append(
                f"{row.label} is biased to the centre: with the optimum moved, its error is "
                f"{ratio_text(row.ratio)} times larger{rank if before != after else ''}."
            )
        elif row.ratio > FLAG_RATIO:
            sentences.append(
                f"{row.label}'s error is {ratio_text(row.ratio)} times larger with the optimum "
                "moved, but its runs vary too much to call that bias. Run the full check."
            )
    if clear := [row.label for row in rows if row.ratio <= FLAG_RATIO]:
        sentences.append(f"No centre bias detected in {listed(clear, 12)}.")
    return sentences


class StructuralRow(NamedTuple):
    label: str
    points: Array  # (runs, dim) in [0, 1]: each run's best point
    p: Array  # corrected, for each coordinate
    biased: bool
    leaning: str  # where the points gather, if it is biased


class StructuralReport(NamedTuple):
    rows: list[StructuralRow]  # for each entrant, but for those whose runs failed
    verdict: list[str]

    def to_dict(self) -> dict[str, Any]:
        rows = [r._asdict() | {"points": r.points.tolist(), "p": r.p.tolist()} for r in self.rows]
        return {"verdict": self.verdict, "algorithms": rows}


class StructuralBias(Grid):
    """Runs on pure noise, where no point is better than another and the best should be uniform."""

    def __init__(self, entrants: Iterable[Entrant], seed: int = 0) -> None:
        self.size = size = STRUCTURAL
        noise = api.get_problem(size.functions[0], size.dim)
        super().__init__(entrants, [noise], size.budget, size.runs, seed)
        self.notes = [
            f"{size.runs} runs of {size.budget:,} calls on pure noise in {size.dim}-D. Each "
            f"coordinate is tested for uniformity (Kolmogorov-Smirnov, Holm, {STRUCTURAL_ALPHA}).",
            "A point that leaves the box is put back on its edge, which can itself cause bias.",
        ]

    def table(self, outcomes: Sequence[Outcome | None]) -> "DataFrame":
        """A row for each finished run, with its best point as x1, x2, ..."""
        table = super().table(outcomes)
        for axis in range(self.size.dim):
            table[f"x{axis + 1}"] = [o.x[axis] if len(o.x) else np.nan for o in outcomes if o]
        return table

    def report(self, outcomes: Sequence[Outcome | None]) -> StructuralReport | None:
        """None until every entrant has finished a run."""
        finished = [[o for n in row if (o := outcomes[n])] for row in self.numbers[0]]
        if not all(finished):
            return None
        failed = _failed(self, outcomes)
        rows = [
            uniformity(entrant.label, np.array([outcome.x for outcome in runs]))
            for entrant, runs in zip(self.entrants, finished, strict=True)
            if entrant.label not in failed
        ]
        leanings: dict[str, list[str]] = {}
        for row in rows:
            if row.biased:
                leanings.setdefault(row.leaning, []).append(row.label)
        verdict = [
            f"{listed(names, 12)} {plural(len(names), 'has', 'have')} a structural bias: on pure "
            f"noise, best points gather {leaning}."
            for leaning, names in leanings.items()
        ]
        if clear := [row.label for row in rows if not row.biased]:
            verdict.append(f"No structural bias detected in {listed(clear, 12)}.")
        if failed:
            verdict.append(_NO_RESULT.format(listed(failed)))
        return StructuralReport(rows, verdict)


def uniformity(label: str, points: Array) -> StructuralRow:
    """Tests x and |2x - 1|, both uniform if x is. The second sees a symmetric bias much sooner."""
    from scipy.stats import ks_1samp, uniform

    outward = np.abs(2 * points - 1)
    raw = ks_1samp(np.hstack([points, outward]), uniform.cdf, axis=0).pvalue
    plain, folded = adjusted(raw).reshape(2, -1)
    p = np.minimum(plain, folded)
    biased = bool(p.min() <= STRUCTURAL_ALPHA)
    leaning = "near the centre" if outward.mean() < 0.5 else "near the edges"
    if plain.min() < folded.min() and abs(points.mean() - 0.5) > abs(outward.mean() - 0.5) / 2:
        leaning = "on the low side" if points.mean() < 0.5 else "on the high side"
    return StructuralRow(label, points, p, biased, leaning if biased else "")


def _failed(grid: Grid, outcomes: Sequence[Outcome | None]) -> list[str]:
    return [
        entrant.label
        for column, entrant in enumerate(grid.entrants)
        if any((o := outcomes[n]) and o.failure for n in grid.numbers[:, column].ravel().tolist())
    ]
