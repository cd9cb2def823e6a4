"""Every seed of a wall's settings, run in one thread for the way that each best point takes."""

import threading
from collections.abc import Sequence
from dataclasses import replace

from cachetools import LRUCache

from lionviz import api
from lionviz.core import Scenario
from lionviz.player.seeds import BestPath, best_path
from lionviz.ui.compute.live_runs import Work
from lionviz.ui.server import limits

_paths: LRUCache[Scenario, BestPath] = LRUCache(50_000_000, lambda path: path.nbytes)
_lock = threading.Lock()


class SeedRuns(Work):
    def __init__(self, settings: Sequence[Scenario], seeds: int) -> None:
        super().__init__()
        self.order = list(settings), seeds
        self.scenarios = [replace(each, seed=seed) for each in settings for seed in range(seeds)]
        self.search = api.prepare(settings[0])
        self._found: list[BestPath] = []
        try:
            limits.require_runs(self.scenarios)
        except ValueError as reason:
            self.failure = f"The other seeds were not run. {reason}"
            self.done.set()
        else:
            self._start(self._compute)

    @property
    def finished(self) -> int:
        return len(self._found)

    def paths(self) -> list[list[BestPath]]:
        """For each setting, its seeds' paths; or nothing, until all are in."""
        if self.finished < len(self.scenarios):
            return []
        seeds = self.order[1]
        return [self._found[at : at + seeds] for at in range(0, self.finished, seeds)]

    def _compute(self) -> None:
        for scenario in self.scenarios:
            with _lock:
                path = _paths.get(scenario)
            if path is None:
                self.search = api.prepare(scenario)
                if not (self._wanted() and self._find_room()):
                    return
                path = best_path(self.search, self._run_by_turns)
                self._free_room()
                if self.search.cancelled:
                    return
                with _lock:
                    if path.nbytes <= _paths.maxsize:
                        _paths[scenario] = path
            self._found.append(path)
