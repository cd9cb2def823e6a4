"""A study of one or two parameters: its runs, its charts and its conclusion."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import streamlit as st

from lionviz import api
from lionviz.core import Array, Scenario
from lionviz.core.colours import ramp
from lionviz.core.parameter import in_words
from lionviz.core.words import number
from lionviz.core.words import setting as shown
from lionviz.figures import runs, sensitivity
from lionviz.figures.style import CONTRAST, GREY, Quantity, Scale
from lionviz.studies import conclusion, measures, sweep
from lionviz.studies.outcome import Outcome, Outcomes
from lionviz.ui.sensitivity.fresh_runs import FreshRuns
from lionviz.ui.state.sensitivity import SensitivityState
from lionviz.ui.widgets import charts, study_progress

FRESH_SEEDS = 1_000_000  # the first one; a study's own seeds count from 0
_FEWEST_FRESH = 15
_VERSIONS = ("as it is", "optimum moved")


_leaders = st.cache_data(max_entries=64, show_spinner=False)(conclusion.leaders)


class ParameterSweep:
    """Its runs are ordered by version (as it is, then moved), by legal setting, and by seed."""

    def __init__(self, study: SensitivityState) -> None:
        self.study, self.names, self.axes = study, study.names, study.axes()
        self.bases, self._words = study.bases(), [in_words(name) for name in study.names]
        self.problems = [api.problem_of(base.problem, base.options) for base in self.bases]
        grids = [sweep.grid(base, self.axes, range(study.runs)) for base in self.bases]
        self.illegal = np.array([bool(cell.illegal) for cell in grids[0]])
        self.settings = [tuple(cell.values.values()) for cell in grids[0] if not cell.illegal]
        if not self.settings:
            raise ValueError(grids[0][0].illegal)
        self.scenarios = [run for cells in grids for cell in cells for run in cell.scenarios]
        self.numbers = np.arange(len(self.scenarios)).reshape(len(grids), -1, study.runs)
        self.final = charts.final_quantity(self.problems[0])
        calls = Quantity(f"calls to reach an error of {number(study.target)}", True, "never")
        self.quantity = calls if study.counts_calls else self.final
        self._what = calls.label if study.counts_calls else f"final {self.final.label}"

    def checks(self, outcomes: Outcomes) -> list[FreshRuns]:
        """Once the study ends, a best setting that is not the default is run against it afresh."""
        if None in outcomes:
            return []
        found = (self._check(*each) for each in enumerate(self._scores(outcomes)))
        return [check for check in found if check]

    def conclusion(
        self, outcomes: Outcomes, *, running: bool, checks: Sequence[FreshRuns] | None = None
    ) -> list[str]:
        """A sentence for each version.

        Pass the `checks` that are on the page, so that the sentences describe the same moment.
        """
        if None in outcomes:
            return [charts.unfinished(running)]
        checks = self.checks(outcomes) if checks is None else checks
        by_version = {check.version: check for check in checks}
        return [
            self._conclude(scores, by_version.get(version))
            for version, scores in enumerate(self._scores(outcomes))
        ]

    def fresh_figure(self, checks: Sequence[FreshRuns]) -> charts.Chart:
        """The runs that the conclusion quotes, with each median written under its column."""
        groups: list[runs.Group] = []
        scenarios: list[Scenario] = []
        labels = []
        for check in checks:
            numbers = len(scenarios) + np.arange(check.scores.size).reshape(2, -1)
            scenarios += check.scenarios
            for side, colour in enumerate((self.study.algorithm.algorithm.colour, GREY)):
                scores = check.scores[side]
                groups.append(runs.Group(len(groups), scores, numbers[side], colour))
                lines = [self._name(check.rows[side])]
                lines += [_VERSIONS[check.version]] * (len(self.problems) > 1)
                if not np.isnan(scores).any():
                    lines.append(f"median {self.quantity.words(measures.quartiles(scores)[1])}")
                labels.append("<br>".join(lines))
        title = f"On fresh seeds: {self._what}"
        names = ", ".join(self._words)
        return runs.distributions(title, names, labels, groups, self.quantity), scenarios

    def references(self, outcomes: Outcomes) -> dict[int, charts.References]:
        """For each run that a chart opens, the target and median that explain the number shown."""
        target = self.study.counted_target
        if len(self.names) == 1:
            return {run: {"target": target} for run in range(len(self.scenarios))}
        found: dict[int, charts.References] = {}
        tables = (
            table.reshape(-1, self.study.runs) for table in (self._scores(outcomes), self.numbers)
        )
        for scores, numbers in zip(*tables, strict=True):
            middle, median = _middle(scores), measures.quartiles(scores)[1]
            between = math.isfinite(median) and median != scores[middle]
            found[int(numbers[middle])] = {
                "target": target,
                "median": self.quantity.sign * median if between else None,
            }
        return found

    def figures(self, outcomes: Outcomes) -> list[charts.Chart]:
        scores = self._scores(outcomes)
        if len(self.names) == 1:
            every = range(len(self.settings))
            return [self._distributions(scores), self._curves(outcomes, every, ramp(len(every)))]
        medians = np.array([[measures.quartiles(row)[1] for row in table] for table in scores])
        maps = [self._heat_map(version, scores, medians) for version in range(len(scores))]
        if len(maps) > 1:
            return maps
        order = [row for row in np.argsort(medians[0]).tolist() if not np.isnan(medians[0, row])]
        default = [row for row in order if self.settings[row] == self.study.default]
        rows = list(dict.fromkeys([*order[:1], *default, *order[-1:]]))
        colours = [GREY if row in default else ramp(2)[row != order[0]] for row in rows]
        return [*maps, self._curves(outcomes, rows, colours)]

    def _score(self, outcome: Outcome | None, version: int) -> float:
        if self.study.counts_calls:
            return measures.calls_to_target(outcome, self.problems[version], self.study.target)
        return measures.score(outcome, self.problems[version])

    def _scores(self, outcomes: Outcomes) -> Array:
        each = self.numbers[0].size
        scores = [self._score(outcome, run // each) for run, outcome in enumerate(outcomes)]
        return np.reshape(scores, self.numbers.shape)

    def _check(self, version: int, scores: Array) -> FreshRuns | None:
        study, leaders = self.study, _leaders(scores)
        best = self.settings[leaders.best]
        if leaders.differ and best != study.default and study.default in self.settings:
            seeds = range(FRESH_SEEDS, FRESH_SEEDS + max(study.runs, _FEWEST_FRESH))
            rows = leaders.best, self.settings.index(study.default)
            firsts = [self.scenarios[self.numbers[version, row, 0]] for row in rows]
            fresh = [replace(scenario, seed=seed) for scenario in firsts for seed in seeds]
            job = study_progress.job_for(f"sensitivity.check{version}", fresh, unasked=True)
            running, outcomes = job.running, job.outcomes()
            pair = np.reshape([self._score(each, version) for each in outcomes], (2, -1))
            return FreshRuns(version, rows, fresh, outcomes, pair, running and None in outcomes)
        return None

    def _conclude(self, scores: Array, check: FreshRuns | None) -> str:
        study, leaders, confirmation = self.study, _leaders(scores), None
        pair = scores[[leaders.best, leaders.best]]
        if check and None not in check.outcomes:
            pair, confirmation = check.scores, conclusion.confirm(*check.scores)
        best_median, default_median = (
            self.quantity.sign * measures.quartiles(row)[1] for row in pair
        )
        by_error = self.problems[0].f_opt is not None
        return conclusion.sentence(
            self._words,
            self.settings,
            leaders,
            study.default,
            confirmation,
            measure="calls" if study.counts_calls else "error" if by_error else "value",
            best_median=best_median,
            default_median=default_median,
            runs=study.runs,
            checking=bool(check and check.running),
        )

    def _name(self, row: int) -> str:
        setting = self.settings[row]
        return ", ".join(map(shown, setting)) + " (default)" * (setting == self.study.default)

    def _labels(self, axis: int) -> list[str]:
        default = self.study.default[axis]
        values = self.axes[self.names[axis]]
        return [f"<b>{shown(v)}</b><br>default" if v == default else shown(v) for v in values]

    def _distributions(self, scores: Array) -> charts.Chart:
        colours = self.study.algorithm.algorithm.colour, CONTRAST
        colours = (colours[0], GREY) if colours[0] == CONTRAST else colours
        columns = np.flatnonzero(~self.illegal).tolist()
        groups = [
            runs.Group(
                column, table[row], self.numbers[version, row], colours[version], _VERSIONS[version]
            )
            for version, table in enumerate(scores)
            for row, column in enumerate(columns)
        ]
        labels = [
            label + "<br>illegal" * illegal
            for label, illegal in zip(self._labels(0), self.illegal.tolist(), strict=True)
        ]
        title = f"{self._what.capitalize()}: runs, median and quartiles"
        chart = runs.distributions(title, self._words[0], labels, groups, self.quantity)
        return chart, self.scenarios

    def _curves(self, outcomes: Outcomes, rows: Sequence[int], colours: list[str]) -> charts.Chart:
        calls = charts.call_counts(max(outcome.nfev for outcome in outcomes if outcome))
        curves = []
        for version, problem in enumerate(self.problems):
            for row, colour in zip(rows, colours, strict=True):
                own = [outcomes[run] for run in self.numbers[version, row]]
                bands = measures.bands(own, problem, calls)
                curves.append(runs.MedianCurve(self._name(row), colour, *bands, dashed=version > 0))
        title = f"Median {self.final.label} so far"
        title += ": best, default and worst" if len(self.names) > 1 else ""
        title += " (dotted: optimum moved)" if len(self.problems) > 1 else ""
        return runs.convergence(title, calls, curves, self.final, ", ".join(self._words)), []

    def _heat_map(self, version: int, scores: Array, medians: Array) -> charts.Chart:
        shape = [len(values) for values in self.axes.values()]
        rows = np.arange(len(self.settings))
        middle = [_middle(row) for row in scores[version]]
        cells, numbers = np.full(len(self.illegal), np.nan), np.zeros(len(self.illegal), dtype=int)
        cells[~self.illegal] = medians[version]
        numbers[~self.illegal] = self.numbers[version, rows, middle]
        which = f", {_VERSIONS[version]}" if len(scores) > 1 else "; lighter is better"
        chart = sensitivity.heat_map(
            f"Median {self.quantity.label}{which}",
            self._words,
            [self._labels(0), self._labels(1)],
            cells.reshape(shape),
            numbers.reshape(shape),
            self.illegal.reshape(shape),
            Scale(self.quantity, medians.ravel()),
        )
        return chart, self.scenarios


def _middle(scores: Array) -> int:
    """The run at the median. Of two middle runs it is the better, unless the worse is inf."""
    order, finished = np.argsort(scores), int((~np.isnan(scores)).sum())
    better, worse = order[max(finished - 1, 0) // 2], order[finished // 2]
    return int(worse if np.isinf(scores[worse]) else better)
