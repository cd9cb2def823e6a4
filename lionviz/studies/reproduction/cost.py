"""What a reproduction will cost, when its runs differ in cost a thousandfold."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from lionviz.core import Scenario
from lionviz.studies.engine.estimate import estimate_seconds
from lionviz.studies.reproduction.samples import Samples

_STRATA = 8  # groups of runs of similar size, each of which is timed apart


def cpu_seconds(scenarios: Sequence[Scenario], known: Samples) -> float:
    """An estimate. A run is taken to make as many calls as its experiment's `known` runs did."""
    runs = sorted((_as_far_as_known(each, known) for each in scenarios), key=_size)
    cuts = sorted({len(runs) * part // _STRATA for part in range(_STRATA + 1)})
    return sum(estimate_seconds(runs[start:end]) for start, end in pairwise(cuts))


def _as_far_as_known(scenario: Scenario, known: Samples) -> Scenario:
    scenario = replace(scenario, seed=0)
    if sample := known.get(scenario):
        return replace(scenario, budget=sum(run.calls for run in sample.runs) // len(sample.runs))
    return scenario


def _size(scenario: Scenario) -> tuple[int, int]:
    return scenario.options.get("dim", 0), scenario.budget
