"""What is kept of an experiment's runs, and the file that holds it."""

import json
import math
import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from lionviz import api
from lionviz.core import Curve, Scenario, checks, saving
from lionviz.studies.outcome import Outcome
from lionviz.studies.reproduction.experiment import Experiment
from lionviz.studies.reproduction.published import FOLDER

FORMAT = "lionviz-reproduction"
VERSION = 1

Trace = tuple[tuple[int, float], ...]


class RunSummary(NamedTuple):
    seed: int
    value: float | None  # the best objective value; None if nothing was feasible
    calls: int
    success_at: int | None  # the call that reached the experiment's accuracy


@dataclass(frozen=True)
class Sample:
    scenario: Scenario  # with seed 0
    lionviz: str  # the version that measured it
    optimum: float | None
    trace: Trace  # the first run's best value after 100, 1000, ... calls
    runs: tuple[RunSummary, ...]

    @property
    def values(self) -> list[float]:
        return [run.value for run in self.runs if run.value is not None]

    @property
    def errors(self) -> list[float]:
        return [value - (self.optimum or 0.0) for value in self.values]


Samples = dict[Scenario, Sample]


def collect(wanted: Iterable[Experiment], outcomes: Iterable[Outcome | None]) -> Samples:
    """The outcomes of these experiments or their stand-ins. Failed runs are left out."""
    accuracy = {s: each.accuracy for each in wanted for s in (each.scenario, each.stand_in) if s}
    found: dict[Scenario, dict[int, tuple[RunSummary, Trace]]] = defaultdict(dict)
    optima: dict[Scenario, float | None] = {}
    for outcome in filter(None, outcomes):
        scenario = replace(outcome.scenario, seed=0)
        if scenario not in accuracy or outcome.failure:
            continue
        if scenario not in optima:
            optima[scenario] = api.problem_of(scenario.problem, scenario.options).f_opt
        run = _run(outcome, optima[scenario], accuracy[scenario])
        found[scenario][run.seed] = run, trace(outcome.curve, outcome.nfev)
    version, samples = metadata.version("lionviz"), {}
    for scenario, by_seed in found.items():
        runs, traces = zip(*(by_seed[seed] for seed in sorted(by_seed)), strict=True)
        samples[scenario] = Sample(scenario, version, optima[scenario], traces[0], runs)
    return samples


def trace(curve: Curve, calls: int) -> Trace:
    marks = [10**power for power in range(2, len(str(calls)))]
    reached = curve.nfev.searchsorted(marks, side="right")
    return tuple((m, float(curve.best[i - 1])) for m, i in zip(marks, reached, strict=True) if i)


@cache
def shipped(paper: str) -> Samples:
    file = FOLDER / f"{paper}.json"
    return parse(file.read_bytes(), file.name) if file.is_file() else {}


def load(path: str | os.PathLike[str]) -> Samples:
    name = checks.quoted(str(path))
    try:
        return parse(Path(path).read_bytes(), name)
    except OSError as error:
        raise ValueError(f"Cannot read {name}: {error.strerror}.") from None


def parse(content: bytes, name: str) -> Samples:
    try:
        data = json.loads(content)
        ours, version = data["format"] == FORMAT, int(data["version"])
        if ours and version <= VERSION:
            return {sample.scenario: sample for sample in map(_sample, data["cells"])}
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        ours = False
    if not ours:
        raise ValueError(f"{name} is not a file of lionviz reproduction results, or is damaged.")
    raise ValueError(
        f"{name} has the newer format {version}, and this lionviz reads up to {VERSION}. "
        "Upgrade lionviz to open it."
    )


def save(samples: Samples, path: str | os.PathLike[str]) -> None:
    """One experiment to a line, in a fixed order, so that a change shows as a small diff."""
    lines = sorted(
        json.dumps({**vars(sample), "scenario": sample.scenario.to_dict()}, separators=(",", ":"))
        for sample in samples.values()
    )
    head = f'{{"format":"{FORMAT}","version":{VERSION},"cells":[\n'
    try:
        saving.save(path, (head + ",\n".join(lines) + "\n]}\n").encode())
    except OSError as error:
        raise ValueError(f"Cannot write {checks.quoted(str(path))}: {error.strerror}.") from None


def _run(outcome: Outcome, optimum: float | None, accuracy: float | None) -> RunSummary:
    success_at = None
    if accuracy is not None and optimum is not None:
        reached = outcome.curve.nfev[outcome.curve.best - optimum <= accuracy]
        success_at = int(reached[0]) if len(reached) else None
    value = float(outcome.fun) if math.isfinite(outcome.fun) else None
    return RunSummary(outcome.scenario.seed, value, outcome.nfev, success_at)


def _sample(data: Mapping[str, Any]) -> Sample:
    return Sample(
        Scenario.from_dict(data["scenario"]),
        data["lionviz"],
        data["optimum"],
        tuple((calls, best) for calls, best in data["trace"]),
        tuple(RunSummary(*run) for run in data["runs"]),
    )
