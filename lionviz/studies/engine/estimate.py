"""What a study will cost, from a few short probes."""

import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from lionviz import api
from lionviz.core import Scenario, Search

_PROBES = 5
_PROBE_SECONDS = 0.025


def estimate_seconds(scenarios: Sequence[Scenario]) -> float:
    """The CPU time of all the runs, roughly. It is too high for runs that stop by themselves."""
    if not scenarios:
        return 0.0
    middles = [(2 * part + 1) * len(scenarios) // (2 * _PROBES) for part in range(_PROBES)]
    costs = [_seconds(replace(scenarios[index], seed=0)) for index in middles]
    return len(scenarios) * sum(costs) / _PROBES


@lru_cache(maxsize=1024)
def _seconds(scenario: Scenario) -> float:
    modules = len(sys.modules)
    try:
        seconds = _probe(scenario)
        # A worker pays for an import once, not in every run.
        return seconds if len(sys.modules) == modules else _probe(scenario)
    except Exception:
        return 0.0  # the study will report it


def _probe(scenario: Scenario) -> float:
    search = api.prepare(scenario)
    timer = threading.Timer(_PROBE_SECONDS, search.cancel)
    began = time.thread_time()
    timer.start()
    try:
        search.run()
    finally:
        timer.cancel()
    seconds = time.thread_time() - began
    return seconds / _share_done(search) if search.cancelled else seconds


def _share_done(search: Search) -> float:
    """Under an iteration cap the budget may be a formality, and says nothing of the length."""
    algorithm, cap = search.algorithm, search.settings["iterations"]
    if cap and (search.iteration > 1 or not algorithm.cost):
        return max(search.nfev / search.budget, max(search.iteration, 1) / cap)
    return search.nfev / algorithm.expected_calls(search.settings, search.dim, search.budget)
