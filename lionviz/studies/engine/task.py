"""A run as a worker gets it: its scenario, and the fingerprint that the worker must match."""

import itertools
import json
import sys
import threading
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from lionviz import algorithms, api, problems
from lionviz.core import Algorithm, Problem, Scenario, Search, fingerprint, words
from lionviz.core.fingerprint import PACKAGE, Fingerprint, digest, file_digest
from lionviz.plugins import origins
from lionviz.problems import data
from lionviz.studies.outcome import Outcome, outcome_of

_MOVES = ("shift", "rotate")  # options that bring in no data, and may differ in every run
_LISTS = ("lionviz.algorithms", "lionviz.problems")  # they import far more than one run needs


class Task(NamedTuple):
    scenario: Scenario
    key: str  # of its row in a store
    fingerprint: Fingerprint
    plugins: list[tuple[str, str, str]]  # their addresses


class Snapshot:
    """lionviz's files as they are now, which is what a worker that starts now will run."""

    def __init__(self) -> None:
        algorithms.registered()  # imports them, so that no later edit reaches this process
        folders = ("core", "algorithms", "problems", "plugins")
        paths = [PACKAGE / "api.py", *(p for each in folders for p in (PACKAGE / each).rglob("*"))]
        wanted = (path for path in paths if path.suffix in fingerprint.SUFFIXES and path.is_file())
        self._files = {path: path.read_bytes() for path in wanted}
        self._code, self._digests = cache(self._code_of), cache(self._digests_of)
        self._lock = threading.Lock()  # so that pages which open together do the work once

    def tasks(self, scenarios: Iterable[Scenario]) -> list[Task]:
        """Data outside the package counts as it is at this call."""
        data_of = cache(_data_of)
        return [self.task(each, data_of(each.problem, _unmoved(each))) for each in scenarios]

    def task(self, scenario: Scenario, data_digest: str) -> Task:
        plugins = origins.used_by(scenario)
        names = scenario.algorithm.strip().lower(), scenario.problem.strip().lower()
        with self._lock:
            found = self._code(*names, *plugins)
        if not any(plugin.kind == "problem" for plugin in plugins):  # we cannot know its data
            found = found._replace(data=data_digest)
        key = "-".join((scenario.key, *found))
        return Task(scenario, key, found, [plugin.address for plugin in plugins])

    def _code_of(self, algorithm: str, problem: str, *plugins: origins.Origin) -> Fingerprint:
        suites, taken = _suites(), {plugin.kind for plugin in plugins}
        found = self._digests(("lionviz.api",))
        found |= self._digests(("lionviz.problems",), without=tuple(suites))
        if "algorithm" not in taken:
            found |= self._digests(tuple(_holders()[algorithm]))
        if "problem" not in taken:
            found |= self._digests(tuple(name for name in suites if problem in suites[name]))
        for plugin in plugins:
            for source in plugin.sources:
                imported = itertools.chain(["lionviz.plugins"], *fingerprint.imports(source))
                found |= self._digests(tuple(imported))
                found |= {(f"{plugin.kind}s", file_digest(".py", source))}
        parts: dict[str, list[str]] = {"algorithms": [], "problems": [], "data": [], "core": []}
        for folder, each in found:
            parts.get(folder, parts["core"]).append(each)
        return Fingerprint(*map(digest, parts.values()))

    def _digests_of(
        self, modules: tuple[str, ...], without: tuple[str, ...] = _LISTS
    ) -> frozenset[tuple[str, str]]:
        """The top folder and digest of each file that the modules import, and of data beside it."""
        skipped = {Path(str(sys.modules[name].__file__)) for name in without}
        first = fingerprint.files_of(modules, PACKAGE.parent)
        code = fingerprint.reached(
            first, PACKAGE.parent, lambda path: None if path in skipped else self._files.get(path)
        )
        folders = {path.parent for path in code}
        beside = [path for path in self._files if path.suffix != ".py" and path.parent in folders]
        return frozenset(
            (path.parts[len(PACKAGE.parts)], file_digest(path.suffix, self._files[path]))
            for path in [*code, *beside]
        )


own_snapshot = cache(Snapshot)  # a worker's, which must be taken when it imports the algorithms


def perform(task: Task, local: bool = True) -> Outcome:
    """In a worker. A `local` one loads the task's plugins; a cluster's must have them already."""
    return outcome_of(task.scenario, partial(_prepared, task, local))


def _prepared(task: Task, local: bool, scenario: Scenario) -> Search:
    snapshot = own_snapshot()
    origins.adopt(task.plugins, load=local)
    with data.files_used() as files:
        search = api.prepare(scenario)
    own = snapshot.task(scenario, _data_digest(search.problem, files))
    if changed := own.fingerprint.differences(task.fingerprint):
        raise ValueError(
            f"The worker has another version of {words.listed(changed)}. "
            f"Restart {'lionviz' if local else 'the workers with the same copy'}."
        )
    return search


@cache
def _suites() -> dict[str, set[str]]:
    """The modules that fill the catalogue, each with its problems' names."""
    suites = problems.suite_modules()
    return {suite.__name__: {entry.name for entry in suite.entries()} for suite in suites}


@cache
def _holders() -> dict[str, list[str]]:
    """The modules that hold each built-in algorithm, by its name."""
    found = defaultdict(list)
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("lionviz.algorithms.") else ():
            if isinstance(value, Algorithm):
                found[value.name].append(name)
    return found


def _unmoved(source: Scenario | Problem) -> tuple[tuple[str, Any], ...]:
    return tuple(item for item in (source.options or {}).items() if item[0] not in _MOVES)


def _data_of(problem: str, options: tuple[tuple[str, Any], ...]) -> str:
    try:
        with data.files_used() as files:
            return _data_digest(api.problem_of(problem, dict(options)), files)
    except Exception:
        return ""  # the run will fail too, and say why


def _data_digest(problem: Problem, files: list[data.Stamp]) -> str:
    """A built problem's options hold a map's cells, even if it was named by its path."""
    options = json.dumps(dict(_unmoved(problem)), sort_keys=True, default=str)
    return digest([options, *map(_digest_on_disk, files)])


@lru_cache(maxsize=1024)
def _digest_on_disk(stamp: data.Stamp) -> str:
    path = stamp[0]
    return path.name + file_digest(path.suffix, path.read_bytes())
