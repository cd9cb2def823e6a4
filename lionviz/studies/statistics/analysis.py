"""The ranks, tests and verdict for a set of results."""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lionviz.core import Array, checks
from lionviz.studies.results import Results
from lionviz.studies.statistics import rank_tests
from lionviz.studies.statistics.cells import SUMMARIES, Cell, cells
from lionviz.studies.statistics.corrections import CORRECTIONS, adjusted, underpowered
from lionviz.studies.statistics.verdict import verdict


class PostHoc(NamedTuple):
    algorithm: str
    z: float  # positive if it ranks behind the control
    p: float
    adjusted: dict[str, float]  # by each of CORRECTIONS


class Pair(NamedTuple):
    """Wilcoxon's signed-rank test over the problems; on a lone problem, Mann-Whitney's."""

    first: str  # the better ranked
    second: str
    wins: int  # problems on which the first has the better summary
    ties: int
    losses: int
    effect: float  # the first's share of the signed ranks, or A12; above 0.5 favours it
    p: float
    adjusted: float  # by the chosen correction
    holm: float  # by Holm's correction, which the groups and the verdict always use
    too_few: bool = False  # the problems, or a lone problem's runs, are too few to separate them


@dataclass(frozen=True, eq=False)
class Analysis:
    """Made by `analyse`. Each test is worked out when it is first asked for."""

    results: Results
    control: str
    correction: str
    summary: str
    alpha: float
    summaries: Array  # (problems, algorithms), in the results' own sign
    ranks: Array  # the same shape; 1 is best, and ties share the mean of their places
    mean_ranks: dict[str, float]  # best first

    @cached_property
    def friedman(self) -> rank_tests.Friedman | None:
        """None with one problem or one algorithm."""
        return rank_tests.friedman(self.ranks)

    @cached_property
    def critical_difference(self) -> float | None:
        """Nemenyi's: the least gap between two mean ranks that is significant."""
        n, k = self.ranks.shape
        if self.friedman is None:
            return None
        return rank_tests.nemenyi_q(k, self.alpha) * rank_tests.rank_error(k, n)

    @cached_property
    def post_hoc(self) -> list[PostHoc]:
        """Each mean rank against the control's, the smallest p first."""
        if self.friedman is None:
            return []
        n, k = self.ranks.shape
        gaps = {
            name: (rank - self.mean_ranks[self.control]) / rank_tests.rank_error(k, n)
            for name, rank in self.mean_ranks.items()
            if name != self.control
        }
        names = sorted(gaps, key=lambda name: -abs(gaps[name]))
        p = [math.erfc(abs(gaps[name]) / math.sqrt(2)) for name in names]
        columns = {key: adjusted(p, key, self.alpha).tolist() for key in CORRECTIONS}
        return [
            PostHoc(name, gaps[name], p[row], {key: columns[key][row] for key in columns})
            for row, name in enumerate(names)
        ]

    @property
    def pairs_test(self) -> str:
        return "Mann-Whitney" if len(self.results.problems) == 1 else "Wilcoxon"

    @cached_property
    def pairs(self) -> list[Pair]:
        """Every pair, in rank order."""
        names = list(itertools.combinations(self.mean_ranks, 2))
        if not names:
            return []
        results = self.results
        losses = self.summaries.T * (1 if results.lower_is_better else -1)
        by_name = dict(zip(results.algorithms, losses, strict=True))
        first, second = (np.array([by_name[pair[side]] for pair in names]) for side in (0, 1))
        counts = [each.sum(axis=1) for each in (first < second, first == second, first > second)]
        if len(results.problems) == 1:
            runs = {name: results.losses(name, results.problems[0]) for name in by_name}
            p, effect = rank_tests.mann_whitney([(runs[a], runs[b]) for a, b in names])
            least = np.array([rank_tests.least_p(len(runs[a]), len(runs[b])) for a, b in names])
        else:
            plus, minus, p = rank_tests.signed_rank(first, second)
            effect = np.divide(plus, plus + minus, out=np.full(len(p), 0.5), where=plus + minus > 0)
            least = np.full(len(p), 2 * 0.5 ** len(results.problems))
        clean = (effect % 1 == 0) & (counts[1] == 0)
        too_few = underpowered(p, least, clean, self.correction, self.alpha)
        chosen = adjusted(p, self.correction, self.alpha)
        columns = *counts, effect, p, chosen, adjusted(p), too_few
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [Pair(*pair, *row) for pair, row in zip(names, rows, strict=True)]

    @cached_property
    def separated(self) -> list[Pair]:
        """The pairs that differ after Holm's correction. Past two, Friedman must reject first."""
        if len(self.mean_ranks) > 2 and self.friedman and self.friedman.p > self.alpha:
            return []
        return [pair for pair in self.pairs if pair.holm <= self.alpha]

    @cached_property
    def groups(self) -> list[list[str]]:
        """In rank order. Two algorithms share a group exactly if they are not separated.

        A group may skip an algorithm that ranks between its members, since Wilcoxon's test weighs
        the size of each difference and a rank does not.
        """
        names = list(self.mean_ranks)
        alike = {name: set(names) for name in names}
        for pair in self.separated:
            alike[pair.first].remove(pair.second)
            alike[pair.second].remove(pair.first)
        groups: list[list[str]] = []
        for place, name in enumerate(names):
            joined = {other for group in groups if name in group for other in group}
            if alike[name] == {name}:
                groups.append([name])
            for partner in names[place + 1 :]:
                if partner in alike[name] and partner not in joined:
                    members = alike[name] & alike[partner]
                    for other in names[place:] + names[:place][::-1]:  # neighbours first
                        if other in members:
                            members &= alike[other]
                    groups.append([other for other in names if other in members])
                    joined |= members
        return groups

    @cached_property
    def cells(self) -> dict[tuple[str, str], Cell]:
        """By (algorithm, problem)."""
        return cells(self.results, self.control, self.correction, self.alpha)

    @cached_property
    def verdict(self) -> list[str]:
        """One to three plain sentences."""
        return verdict(self)

    def to_dict(self) -> dict[str, Any]:
        """Strict JSON data: what is undefined or infinite is None."""
        empty = dict.fromkeys(rank_tests.Friedman._fields)
        return {
            "algorithms": list(self.results.algorithms),
            "problems": list(self.results.problems),
            "lower_is_better": self.results.lower_is_better,
            "summary": self.summary,
            "alpha": self.alpha,
            "control": self.control,
            "correction": self.correction,
            "verdict": self.verdict,
            "mean_ranks": self.mean_ranks,
            "friedman": self.friedman._asdict() if self.friedman else empty,
            "critical_difference": self.critical_difference,
            "groups": self.groups,
            "post_hoc": [row._asdict() for row in self.post_hoc],
            "pairs_test": self.pairs_test,
            "pairs": [pair._asdict() for pair in self.pairs],
            "cells": [
                {"algorithm": algorithm, "problem": problem}
                | {key: None if v in (math.inf, -math.inf) else v for key, v in c._asdict().items()}
                for (algorithm, problem), c in self.cells.items()
            ],
        }


def analyse(
    results: Results,
    *,
    control: str | None = None,
    correction: str = "holm",
    summary: str = "mean",
    alpha: float = 0.05,
) -> Analysis:
    """Rank the algorithms by each problem's `summary`. The control defaults to the best ranked."""
    from scipy.stats import rankdata

    correction = checks.known_name(correction, CORRECTIONS, "correction")
    summary = checks.known_name(summary, SUMMARIES, "summary")
    alpha = checks.number(alpha, "alpha")
    checks.require_range(alpha, "alpha", 1e-6, 0.5)
    names, summarise = results.algorithms, SUMMARIES[summary]
    losses = np.array([[summarise(results.losses(a, p)) for a in names] for p in results.problems])
    ranks = rankdata(losses, axis=1).astype(float)
    means = zip(names, ranks.mean(axis=0).tolist(), strict=True)
    mean_ranks = dict(sorted(means, key=lambda item: item[1]))
    if control is None:
        control = next(iter(mean_ranks))
    elif control not in names:
        control = checks.known_name(control, names, "control")
    summaries = losses if results.lower_is_better else -losses
    return Analysis(results, control, correction, summary, alpha, summaries, ranks, mean_ranks)
