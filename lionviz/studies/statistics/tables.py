"""An analysis as tables of text, ready to show or save."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from lionviz.core.words import digits_to_tell_apart
from lionviz.studies.statistics.analysis import Analysis, Pair
from lionviz.studies.statistics.cells import Cell
from lionviz.studies.statistics.corrections import CORRECTIONS
from lionviz.studies.statistics.words import p_text

if TYPE_CHECKING:
    from pandas import DataFrame

# A word comes first, since a spreadsheet takes a leading sign for a formula.
SIGNS = {"+": "better +", "=": "tie =", "-": "worse -", "?": "too few runs"}


def ranks_table(analysis: Analysis) -> "DataFrame":
    best = analysis.ranks == analysis.ranks.min(axis=1, keepdims=True)
    firsts = dict(zip(analysis.results.algorithms, best.sum(axis=0), strict=True))
    rows = [
        (name, f"{rank:.4f}", f"{firsts[name]} of {len(best)}")
        for name, rank in analysis.mean_ranks.items()
    ]
    return text_frame(rows, ("Algorithm", "Mean rank", "Best or joint best on"))


def paper_table(analysis: Analysis) -> "DataFrame":
    """A column for each algorithm. + is better than the control; without runs, by value alone."""
    results, control = analysis.results, analysis.control
    names, rows = results.algorithms, []
    fields = {"Best": "best", "Mean": "mean", "Median": "median", "SD": "sd"}
    if analysis.summary != "median":
        del fields["Median"]
    if not results.has_runs:
        fields = {"Value": "mean"}
    totals: dict[str, Counter[str]] = {name: Counter() for name in names}
    for problem, ranks in zip(results.problems, analysis.ranks, strict=True):
        cells = [analysis.cells[name, problem] for name in names]
        summaries = [getattr(cell, analysis.summary) for cell in cells]
        digits = digits_to_tell_apart(summaries, range(4, 10)) or 10
        floor = results.floors.get(problem)
        for title, field in fields.items():
            rows.append([problem, title, *(_statistic(c, field, digits, floor) for c in cells)])
        if results.has_runs:
            signs = [_sign(cell) for cell in cells]
            if len(names) > 1:
                marks = {name: SIGNS[sign] for name, sign in zip(names, signs, strict=True)}
                rows.append([problem, f"Against {control}", *(marks | {control: ""}).values()])
        else:
            own = ranks[names.index(control)]
            signs = ["+" if rank < own else "-" if rank > own else "=" for rank in ranks]
        for name, sign in zip(names, signs, strict=True):
            totals[name][sign] += 1
    rows.append(["All", "Mean rank", *(f"{analysis.mean_ranks[name]:.2f}" for name in names)])
    tallies = {name: _tally(totals[name]) for name in names}
    title = "Total +/=/-" if results.has_runs else "Total +/=/-, untested"
    rows.append(["All", title, *(tallies | {control: "control"}).values()])
    return text_frame(rows, ("Problem", "Statistic", *names))


def post_hoc_table(analysis: Analysis) -> "DataFrame":
    rows = [
        (row.algorithm, f"{row.z:.4f}", *map(p_text, (row.p, *row.adjusted.values())))
        for row in analysis.post_hoc
    ]
    return text_frame(rows, ("Algorithm", "z", "p", *CORRECTIONS.values()))


def pairs_table(analysis: Analysis) -> "DataFrame":
    rows = [
        (
            pair.first,
            pair.second,
            f"{pair.wins} / {pair.ties} / {pair.losses}",
            p_text(pair.p),
            p_text(pair.adjusted),
            _better(analysis, pair),
        )
        for pair in analysis.pairs
    ]
    tests = f"{analysis.pairs_test} p", f"{CORRECTIONS[analysis.correction]} p"
    return text_frame(rows, ("Algorithm", "Against", "Wins / ties / losses", *tests, "Better"))


def runs_tests_table(analysis: Analysis) -> "DataFrame":
    """Mann-Whitney against the control on each problem. It is empty without runs."""
    rows = [
        (problem, name, p_text(cell.p), f"{cell.a12:.2f}", SIGNS[_sign(cell)])
        for problem in analysis.results.problems
        for name in analysis.results.algorithms
        if (cell := analysis.cells[name, problem]).p is not None
    ]
    p = f"{CORRECTIONS[analysis.correction]} p"
    return text_frame(rows, ("Problem", "Algorithm", p, "A12", f"Against {analysis.control}"))


def text_frame(rows: Sequence[Sequence[object]], header: Sequence[str]) -> "DataFrame":
    import pandas as pd

    columns: list[str] = []
    for name in header:
        while name in columns:  # an algorithm may be called "Problem"
            name += " "
        columns.append(name)
    return pd.DataFrame(rows, columns=columns, dtype=str)


def _sign(cell: Cell) -> str:
    return "?" if cell.too_few or cell.sign is None else cell.sign


def _tally(signs: Counter[str]) -> str:
    if signs["?"] == signs.total():
        return SIGNS["?"]
    judged = " / ".join(str(signs[sign]) for sign in "+=-")
    return f"{judged} ({signs['?']} undecided)" if signs["?"] else judged


def _better(analysis: Analysis, pair: Pair) -> str:
    if pair.too_few:
        return SIGNS["?"] if len(analysis.results.problems) == 1 else "too few problems"
    if pair.adjusted > analysis.alpha:
        return "neither"
    return pair.second if pair.effect < 0.5 else pair.first


def _statistic(cell: Cell, field: str, digits: int, floor: float | None) -> str:
    """A value at the error floor is only a bound, and so is the spread of runs that all are."""
    if (value := getattr(cell, field)) is None:
        return ""
    if floor is not None and (cell.mean if field == "sd" else value) <= floor:
        return f"≤{floor:g}"
    digits = 4 if field == "sd" else digits
    return f"{value + 0.0:.{digits}g}" if math.isfinite(value) else "no result"
