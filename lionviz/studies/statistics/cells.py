"""One algorithm on one problem: its summary, and its runs against the control's."""

import math
from typing import NamedTuple

import numpy as np

from lionviz.core import Array
from lionviz.studies.results import Results
from lionviz.studies.statistics.corrections import adjusted, underpowered
from lionviz.studies.statistics.rank_tests import least_p, mann_whitney


class Cell(NamedTuple):
    """In the results' own sign. The test is None for the control, and for single values."""

    runs: int
    best: float
    mean: float
    median: float
    sd: float | None  # None with one value, or an infinite one
    p: float | None = None  # Mann-Whitney, adjusted over this problem's tests
    a12: float | None = None  # the chance that one of its runs beats one of the control's
    sign: str | None = None  # "+" better than the control, "-" worse, "=" not told apart
    too_few: bool = False  # the sign is "=" for want of runs, and so is no tie


def mean(losses: Array) -> float:
    """Rounded so that neither the runs' order nor the number of equal runs can break a tie."""
    if losses.min() == losses.max():
        return float(losses[0])
    try:
        return math.fsum(losses.tolist()) / len(losses)
    except OverflowError:
        return math.fsum((losses / len(losses)).tolist())


def median(losses: Array) -> float:
    ordered = sorted(losses.tolist())
    return ordered[(len(ordered) - 1) // 2] / 2 + ordered[len(ordered) // 2] / 2


SUMMARIES = {"mean": mean, "median": median}


def cells(
    results: Results, control: str, correction: str, alpha: float
) -> dict[tuple[str, str], Cell]:
    losses = {key: results.losses(*key) for key in results.samples}
    sign = 1.0 if results.lower_is_better else -1.0
    found = {key: _described(values, sign) for key, values in losses.items()}
    tested = [
        (name, problem)
        for name, problem in losses
        if name != control and min(len(losses[name, problem]), len(losses[control, problem])) > 1
    ]
    samples = [(losses[key], losses[control, key[1]]) for key in tested]
    p, a12 = mann_whitney(samples)
    least = np.array([least_p(len(own), len(other)) for own, other in samples])
    too_few = np.zeros(len(tested), dtype=bool)
    families: dict[str, list[int]] = {}
    for row, (_, problem) in enumerate(tested):
        families.setdefault(problem, []).append(row)
    for rows in families.values():
        too_few[rows] = underpowered(p[rows], least[rows], a12[rows] % 1 == 0, correction, alpha)
        p[rows] = adjusted(p[rows], correction, alpha)
    for row, (key, chance, effect) in enumerate(zip(tested, p.tolist(), a12.tolist(), strict=True)):
        mark = "=" if chance > alpha else "+" if effect > 0.5 else "-"
        # Runs that all end on one value are a tie, however few they are.
        few = bool(too_few[row]) and len(np.unique(np.concatenate(samples[row]))) > 1
        found[key] = found[key]._replace(p=chance, a12=effect, sign=mark, too_few=few)
    return found


def _described(losses: Array, sign: float) -> Cell:
    centre, sd = mean(losses), None
    if len(losses) > 1 and math.isfinite(centre):
        with np.errstate(over="ignore"):  # hypot squares nothing, so 1e-200 and 1e200 are safe
            sd = math.hypot(*(losses - centre).tolist()) / math.sqrt(len(losses) - 1)
    return Cell(len(losses), sign * float(losses.min()), sign * centre, sign * median(losses), sd)
