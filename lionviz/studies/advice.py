"""Whether a setting travels: choosing one on some problems, and checking it on the others.

Scores are lower for better, and inf is the worst. Only their order within one problem is used.
"""

import itertools
import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from lionviz.core import Array, Mask
from lionviz.studies.conclusion import ALPHA, FEWEST_PAIRS, Confirmation, confirm
from lionviz.studies.statistics.corrections import adjusted

_MOST_EXACT_RUNS = 20

Verdict = Literal["better", "mixed", "worse", "same"]


class Disagreement(NamedTuple):
    """Each of two settings beats the other on the problem where it ranks first."""

    settings: tuple[int, int]
    problems: tuple[int, int]


class Check(NamedTuple):
    """A setting against the default, on the problems that had no part in choosing it."""

    verdict: Verdict
    p: float  # with seeds as the replicates, so it speaks of these problems only
    general: bool  # it also wins with functions as the replicates
    problems: list[Confirmation]  # corrected for their number
    typical: tuple[int, int]  # the problem and the seed whose gain is in the middle


def held_out(functions: Sequence[str]) -> Mask:
    """Which problems are kept for the check: every second function, in all its dimensions.

    A lone function is split by dimension, and a lone problem is used for both steps.
    """
    distinct = list(dict.fromkeys(functions))
    if len(distinct) > 1:
        return np.array([distinct.index(function) % 2 == 1 for function in functions])
    return (np.arange(len(functions)) % 2 == 1) | (len(functions) == 1)


def choosing(held: Mask) -> Mask:
    return held if held.all() else ~held


def standings(scores: Array) -> Array:
    """From (problems, settings, seeds), the share of a problem's runs that beat each setting's.

    A problem with a run still to be made, whose score is NaN, has none.
    """
    from scipy.stats import rankdata

    pooled = scores.reshape(len(scores), -1)
    ranks = rankdata(pooled, axis=1).reshape(scores.shape)
    return (ranks.mean(axis=2) - 0.5) / pooled.shape[1]


def choose(scores: Array, functions: Sequence[str], default: int | None) -> int:
    """The setting that stands best on the problems that are not held out. The default wins ties."""
    used = np.flatnonzero(choosing(held_out(functions))).tolist()
    overall = _by_function(standings(scores[used]), [functions[i] for i in used]).mean(axis=0)
    if default is not None and math.isclose(overall[default], overall.min()):
        return default
    return int(overall.argmin())


def check(fresh: Array, functions: Sequence[str]) -> Check:
    """`fresh` is (held-out problems, the setting and then the default, seeds).

    Runs with one seed may share their luck across problems, so a seed's gains are averaged into
    one replicate before the paired permutation test.
    """
    from scipy.stats import permutation_test, rankdata, wilcoxon

    ranks = rankdata(fresh.reshape(len(fresh), -1), axis=1).reshape(fresh.shape)
    gains = ranks[:, 1] - ranks[:, 0]
    by_function = _by_function(gains, functions)
    by_seed, means = by_function.mean(axis=0), by_function.mean(axis=1)
    p = float(permutation_test((by_seed,), np.sum, permutation_type="samples", rng=0).pvalue)
    general = bool(
        np.count_nonzero(means) >= FEWEST_PAIRS
        and wilcoxon(means, alternative="greater").pvalue <= ALPHA / 2
    )
    alone = [confirm(*pair) for pair in fresh]
    problems = [
        each._replace(p=corrected, verdict=each.verdict if corrected <= ALPHA else "same")
        for each, corrected in zip(alone, adjusted([c.p for c in alone]).tolist(), strict=True)
    ]
    found = {each.verdict for each in problems}
    wins = p <= ALPHA and by_seed.sum() > 0
    verdict: Verdict
    if wins and (general or "worse" not in found):
        verdict = "better"
    elif "worse" in found and (wins or "better" in found):
        verdict = "mixed"
    else:
        verdict = "worse" if p <= ALPHA else "same"
    problem = _middle(gains.mean(axis=1))
    return Check(verdict, p, general, problems, (problem, _middle(gains[problem])))


def disagreement(scores: Array) -> Disagreement | None:
    """The clearest reversal between two problems' best settings, if luck cannot explain it.

    An effect that is only larger on one problem than on another is no disagreement.
    """
    from scipy.stats import mannwhitneyu, rankdata

    count, settings, runs = scores.shape
    if not can_disagree(count, settings, runs):
        return None
    ranks = rankdata(scores.reshape(count, -1), axis=1).reshape(scores.shape)
    best = ranks.sum(axis=2).argmin(axis=1)
    method = "exact" if runs <= _MOST_EXACT_RUNS else "asymptotic"
    leading = ranks[np.arange(count), best][:, None]
    p = np.nan_to_num(
        mannwhitneyu(leading, ranks, alternative="less", axis=2, method=method).pvalue, nan=1
    )
    weaker, first, second = min(
        (max(p[one, best[other]], p[other, best[one]]), one, other)
        for one, other in itertools.combinations(range(count), 2)
    )
    if weaker > _reversal_level(count, settings):
        return None
    return Disagreement((int(best[first]), int(best[second])), (first, second))


def can_disagree(problems: int, settings: int, runs: int) -> bool:
    """Whether the runs are enough for even the plainest reversal to count."""
    if problems < 2 or settings < 2:
        return False
    return 1 / math.comb(2 * min(runs, 50), min(runs, 50)) <= _reversal_level(problems, settings)


def _reversal_level(problems: int, settings: int) -> float:
    """Bonferroni's: with no real reversal, each pair has one direction that is false everywhere."""
    return ALPHA / (problems * math.comb(settings, 2))


def _by_function(rows: Array, functions: Sequence[str]) -> Array:
    """The mean of each function's rows, so that it counts once however many dimensions it has."""
    names = np.array(functions)
    return np.array([rows[names == name].mean(axis=0) for name in dict.fromkeys(functions)])


def _middle(values: Array) -> int:
    return int(np.argsort(values, kind="stable")[len(values) // 2])
