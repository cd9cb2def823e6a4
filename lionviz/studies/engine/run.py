"""Running a study: only what its file lacks, on this machine's cores or on a Dask cluster."""

import hashlib
import itertools
import os
import tempfile
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lionviz.core import Scenario, checks, words
from lionviz.loading.faults import PluginError, notices
from lionviz.plugins import origins
from lionviz.studies.engine import cluster
from lionviz.studies.engine.limits import MAX_RUNS
from lionviz.studies.engine.store import Store
from lionviz.studies.engine.task import Snapshot, Task
from lionviz.studies.engine.worker import Worker, feed, worker_count
from lionviz.studies.outcome import Outcome
from lionviz.studies.table import runs_table

if TYPE_CHECKING:
    from pandas import DataFrame


class Tally(NamedTuple):
    """Counts of distinct runs."""

    total: int
    reused: int  # already in the file
    computed: int = 0
    failed: int = 0  # among the computed


FilePath = str | os.PathLike[str]
Progress = Callable[[Tally], object]


def run_study(
    scenarios: Iterable[Scenario],
    *,
    varied: Sequence[str] = (),
    workers: int | None = None,
    out: FilePath | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> "DataFrame":
    """Run the scenarios and return a row for each, with a column for each parameter in `varied`.

    Runs go to `workers` processes (by default one for each core), or to the Dask cluster at the
    address `scheduler`. Each is saved in the file `out` as it ends, and runs that have a result
    there from the same code and data are not repeated. `progress` gets a Tally at the start and
    after each run.
    """
    stream = outcomes(scenarios, workers=workers, out=out, scheduler=scheduler, progress=progress)
    with closing(stream):
        return runs_table(stream, varied)


def outcomes(
    scenarios: Iterable[Scenario],
    *,
    workers: int | None = None,
    out: FilePath | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Generator[Outcome, None, None]:
    """Complete the study as `run_study` does, then read its outcomes back in the order given."""
    listed = _checked(scenarios)
    if scheduler is not None and workers is not None:
        raise ValueError("Give workers or a scheduler, not both: a cluster has its own workers.")
    if not isinstance(out, str | os.PathLike | None):
        raise ValueError(f"out must be a file's path, not {checks.quoted(out)}.")
    count = worker_count(workers)
    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(cluster.connect(scheduler))
        if out is None:
            out = Path(stack.enter_context(_temporary_folder()), "study.db")
        store = stack.enter_context(Store(out))
        keys, missing = look_up(listed, store)
        total = len(set(keys))
        tally = Tally(total, total - len(missing))
        report = progress or (lambda tally: None)
        report(tally)
        if client:
            stream = cluster.computed(client, missing)
        else:
            stream = feed([Worker() for _ in range(count)], iter(missing))
        with closing(stream):
            for task, outcome in stream:
                store.put(outcome, task.key)
                failed = tally.failed + bool(outcome.failure)
                tally = tally._replace(computed=tally.computed + 1, failed=failed)
                report(tally)
        for scenario, key in zip(listed, keys, strict=True):
            if not (stored := store.get(scenario, key)):
                raise ValueError("Runs were deleted from the study file while it was in use.")
            yield stored


def look_up(
    scenarios: list[Scenario], store: Store, *, quiet: bool = False
) -> tuple[list[str], list[Task]]:
    """The key of each scenario's row, and the distinct runs that must be computed first."""
    tasks = Snapshot().tasks(scenarios)
    old_keys, missing, changes = {}, [], []
    for task in {task.key: task for task in tasks}.values():
        stored = store.keys_of(task.key.partition("-")[0])
        if task.key in stored:
            continue
        if stored and (key := _version_1_key(task.scenario)) in stored:
            old_keys[task.key] = key
            continue
        missing.append(task)
        if stored:
            found = (task.fingerprint.differences(key.split("-")[1:]) for key in stored)
            changes.append(min(filter(None, found), key=len, default=["a plugin's code"]))
    if old_keys and not quiet:
        notices.warning(
            f"lionviz: Reusing {words.counted(len(old_keys), 'run')} of unknown origin, saved "
            "before study files recorded their code. To compute them again, use a new file."
        )
    if changes and not quiet:
        causes = words.listed(list(dict.fromkeys(itertools.chain(*changes))))
        notices.warning(
            f"lionviz: Computing {words.counted(len(changes), 'run')} again, because {causes} "
            "changed. The earlier results stay in the study file."
        )
    return [old_keys.get(task.key, task.key) for task in tasks], missing


def _version_1_key(scenario: Scenario) -> str:
    """It covers plugins, byte for byte, and none of lionviz's own code."""
    sources = (b"\0".join(plugin.sources) for plugin in origins.used_by(scenario))
    return "+".join([scenario.key, *(hashlib.sha256(each).hexdigest()[:12] for each in sources)])


def _temporary_folder() -> tempfile.TemporaryDirectory[str]:
    try:
        return tempfile.TemporaryDirectory()
    except OSError:
        raise ValueError(
            "There is nowhere to keep the runs: the temporary folder is full or read-only. "
            "Name a study file elsewhere with --out, or out= in Python."
        ) from None


def _checked(scenarios: Iterable[Scenario]) -> list[Scenario]:
    if not isinstance(scenarios, Iterable):
        raise ValueError(f"A study is a list of Scenarios, not {checks.quoted(scenarios)}.")
    listed = list(itertools.islice(scenarios, MAX_RUNS + 1))
    if len(listed) > MAX_RUNS:
        raise ValueError(f"A study may have at most {MAX_RUNS:,} runs, and this one has more.")
    for each in listed:
        if not isinstance(each, Scenario):
            raise ValueError(f"A study is a list of Scenarios; {checks.quoted(each)} is not one.")
        for plugin in origins.used_by(each):
            if not plugin.sources:
                raise PluginError(
                    f"{plugin.name} is defined in a notebook or the main script, which workers "
                    "cannot load. Move it to its own file and call lionviz.load_plugin(file)."
                )
    return listed
