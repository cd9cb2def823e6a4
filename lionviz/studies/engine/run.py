"""Running a study: only what its file lacks, on this machine's cores or on a Dask cluster."""

import itertools
import os
import tempfile
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from multiprocessing.connection import wait
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lionviz.core import Scenario, checks
from lionviz.plugins import origins
from lionviz.studies.engine import cluster
from lionviz.studies.engine.limits import MAX_RUNS
from lionviz.studies.engine.store import Store, stored_key
from lionviz.studies.engine.worker import Worker, worker_count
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
    there are not repeated. `progress` gets a Tally at the start and after each run.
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
    origins.require_portable(listed)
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
        missing, total = _missing(listed, store)
        tally = Tally(total, total - len(missing))
        report = progress or (lambda tally: None)
        report(tally)
        stream = cluster.computed(client, missing) if client else _computed(missing, count)
        with closing(stream):
            for outcome in stream:
                store.put(outcome)
                failed = tally.failed + bool(outcome.failure)
                tally = tally._replace(computed=tally.computed + 1, failed=failed)
                report(tally)
        for scenario in listed:
            if not (stored := store.get(scenario)):
                raise ValueError("Runs were deleted from the study file while it was in use.")
            yield stored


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
    return listed


def _missing(scenarios: list[Scenario], store: Store) -> tuple[list[Scenario], int]:
    """The distinct runs that have no result yet, and the number of all distinct runs."""
    distinct = {stored_key(scenario): scenario for scenario in scenarios}
    return [each for key, each in distinct.items() if not store.has_result(key)], len(distinct)


def _computed(scenarios: list[Scenario], count: int) -> Generator[Outcome, None, None]:
    """Outcomes from local workers, as they finish."""
    waiting: Iterator[Scenario] = iter(scenarios)
    with ExitStack() as stack:
        busy = []
        for first in itertools.islice(waiting, count):
            busy.append(stack.enter_context(closing(Worker())))
            busy[-1].send(first)
        while busy:
            ready = wait([worker.pipe for worker in busy])
            for worker in [worker for worker in busy if worker.pipe in ready]:
                if outcome := worker.receive():
                    if following := next(waiting, None):
                        worker.send(following)  # first, so that it works while this one is saved
                    else:
                        busy.remove(worker)
                    yield outcome
