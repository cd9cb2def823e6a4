"""Runs on a Dask cluster, whose workers need the same lionviz installed."""

import itertools
import logging
from collections.abc import Generator
from concurrent.futures import CancelledError
from functools import partial
from typing import Any

from lionviz.core import checks
from lionviz.studies.engine.task import Task, perform
from lionviz.studies.outcome import Outcome, failed

CONNECT_SECONDS = 10
KEPT_DYING = "Every cluster worker that tried this run died."
_QUEUED_PER_THREAD = 4  # enough to hide the round trip; more would only take memory
_LEAST_QUEUED = 16
_RECOUNT_EVERY = 64  # runs; a cluster can grow


def connect(address: str) -> Any:
    """A `distributed.Client`."""
    # Given no address, Dask would start a cluster of its own.
    if not isinstance(address, str) or not address.strip():
        raise ValueError(f"scheduler must be a Dask address, not {checks.quoted(address)}.")
    try:
        from distributed import Client
    except ImportError:
        raise ValueError(
            "A scheduler needs Dask: install lionviz with its cluster extra, "
            "as in pip install '.[cluster]'."
        ) from None
    logging.getLogger("distributed.client").addFilter(_has_no_traceback)
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, OverflowError) as error:
        raise ValueError(f"No Dask scheduler at {checks.quoted(address)}: {error}") from None


def _has_no_traceback(record: logging.LogRecord) -> bool:
    """Dask logs one for a lost scheduler, which `computed` reports in a line."""
    return not record.exc_info


def computed(client: Any, tasks: list[Task]) -> Generator[tuple[Task, Outcome], None, None]:
    """Outcomes as they finish. Dask itself gives a lost worker's runs to another."""
    try:
        suspects = yield from _attempted(client, tasks)
        # Dask blames repeated deaths on every run queued at the worker, so try each one alone.
        for task in suspects:
            if (yield from _attempted(client, [task])):
                yield task, failed(task.scenario, KEPT_DYING)
    except (CancelledError, OSError):
        raise ValueError("The connection to the Dask scheduler was lost.") from None
    except Exception as error:  # such as a worker without lionviz
        raise ValueError(f"The cluster cannot run this study: {error!r}") from None


def _attempted(client: Any, tasks: list[Task]) -> Generator[tuple[Task, Outcome], None, list[Task]]:
    """Yields outcomes, and returns the runs that Dask gave up on because workers died."""
    from distributed import KilledWorker, as_completed

    waiting, suspects = iter(tasks), []
    queued: dict[Any, Task] = {}
    finishing = as_completed(loop=client.loop)
    for turn in range(len(tasks)):
        if client.status != "running":
            raise CancelledError
        if turn % _RECOUNT_EVERY == 0:
            room = max(_LEAST_QUEUED, _QUEUED_PER_THREAD * sum(client.nthreads().values()))
        for task in itertools.islice(waiting, max(room - len(queued), 0)):
            future = client.submit(partial(perform, task, local=False), pure=False)
            queued[future] = task
            finishing.add(future)
        future = next(finishing)
        task = queued.pop(future)
        try:
            yield task, future.result()
        except KilledWorker:
            suspects.append(task)
        future.release()
    return suspects
