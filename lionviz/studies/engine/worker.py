"""One worker process, started by joblib's loky.

Each has its own pipe and one run at a time. So a death is blamed on the right run, and one worker
can be ended without breaking the others, which an executor's shared queue does not allow.
"""

import os
import queue
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from lionviz.core import Scenario, checks
from lionviz.plugins import origins
from lionviz.studies.outcome import Outcome, failed, outcome_of

MAX_WORKERS = 256
ATTEMPTS = 3
KEPT_DYING = f"The worker process died each of the {ATTEMPTS} times that it tried this run."

_NICENESS = 10
_ONE_THREAD = {
    f"{library}_THREADS": "1"
    for library in ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "BLIS_NUM", "VECLIB_MAXIMUM")
}
_starting = threading.Lock()


def worker_count(workers: Any) -> int:
    """`workers` checked; None is one for each core that this process may use."""
    if workers is not None:
        return checks.whole_number(workers, "workers", 1, MAX_WORKERS)
    import joblib

    return min(joblib.cpu_count(), MAX_WORKERS)


class Worker:
    """`send` a scenario, then `receive` until its outcome comes. For one thread's use."""

    def __init__(self, *, low_priority: bool = False) -> None:
        self._low_priority = low_priority
        self._process: Any = None
        self.pipe: Any = None

    def start(self) -> None:
        if self._process:
            return
        from joblib.externals.loky.backend import get_context

        context = get_context("loky")  # a fresh interpreter that does not import __main__
        self.pipe, far_end = context.Pipe()
        process = context.Process(
            target=_serve, args=(far_end, self._low_priority), env=_ONE_THREAD, daemon=True
        )
        with _starting, far_end, _interrupts_held():
            process.start()
            self._process = process

    def send(self, scenario: Scenario) -> None:
        self._scenario, self._deaths = scenario, 0
        self._send()

    def receive(self, timeout: float = 0) -> Outcome | None:
        """The outcome, or None if it is not ready. A worker that died is replaced."""
        try:
            return self.pipe.recv() if self.pipe.poll(timeout) else None
        except (EOFError, OSError):
            self.close()
        self._deaths += 1
        if self._deaths == ATTEMPTS:
            return failed(self._scenario, KEPT_DYING)
        self._send()
        return None

    def close(self) -> None:
        """End the process at once. The next `start` or `send` makes another."""
        process, self._process = self._process, None
        if process:
            process.terminate()
            self.pipe.close()
            process.join()

    def _send(self) -> None:
        self.start()
        with suppress(OSError):  # it is dead, as `receive` will find
            self.pipe.send((self._scenario, origins.used_by(self._scenario)))


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A terminal sends Ctrl-C to workers too. One started in here never gets it."""
    if os.name != "posix":
        yield
        return
    from multiprocessing import resource_tracker as standard_tracker

    from joblib.externals.loky.backend import resource_tracker

    # Starting a tracker unblocks the signal, so it must not be left to `Process.start`.
    standard_tracker.ensure_running()
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Any, low_priority: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if low_priority and hasattr(os, "nice"):
        os.nice(_NICENESS)
    inbox: queue.SimpleQueue[tuple[Scenario, list[origins.Origin]]] = queue.SimpleQueue()

    def listen() -> None:
        """The pipe closes however the parent ends, and that ends even a run in progress."""
        try:
            while True:
                inbox.put(pipe.recv())
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(OSError):
        while True:
            pipe.send(outcome_of(*inbox.get()))
