"""Worker processes, started by joblib's loky, and the loop that feeds them.

Each worker has its own pipe and does one run at a time. So we know which run killed a worker, and
can end one worker without breaking the others, which an executor's shared queue does not allow.
"""

import os
import queue
import signal
import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from typing import Any

from lionviz.core import checks
from lionviz.loading.faults import notices
from lionviz.studies.engine.task import Task, own_snapshot, perform
from lionviz.studies.outcome import Outcome, failed

MAX_WORKERS = 256
ATTEMPTS = 3
KEPT_DYING = f"The worker process died each of the {ATTEMPTS} times that it tried this run."

_GLANCE_SECONDS = 0.1  # how often a run in flight is checked for still being wanted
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
    """`send` a task, then `receive` until its outcome comes. For one thread's use."""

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

    def send(self, task: Task) -> Outcome | None:
        """None, unless the run has failed already because no process can be started."""
        self.task, self._deaths = task, 0
        return self._send()

    def receive(self) -> Outcome | None:
        """The outcome, or None if it is not ready. A worker that died is replaced."""
        try:
            return self.pipe.recv() if self.pipe.poll() else None
        except (EOFError, OSError):
            self.close()
        self._deaths += 1
        return failed(self.task.scenario, KEPT_DYING) if self._deaths == ATTEMPTS else self._send()

    def close(self) -> None:
        """End the process at once. The next `start` or `send` makes another."""
        process, self._process = self._process, None
        if process:
            process.terminate()
            self.pipe.close()
            process.join()

    def _send(self) -> Outcome | None:
        try:
            self.start()
        except OSError as error:
            return failed(self.task.scenario, f"No worker process could be started: {error}")
        with suppress(OSError):  # it is dead, as `receive` will find
            self.pipe.send(self.task)
        return None


def feed(
    workers: list[Worker], tasks: Iterator[Task], wanted: Callable[[Task], bool] = lambda task: True
) -> Generator[tuple[Task, Outcome], None, None]:
    """Give each idle worker the next task, and yield outcomes as they come. It ends the workers.

    A run that is no longer `wanted` is ended with its process, and has no outcome.
    """
    idle, busy = workers[::-1], []
    try:
        while True:
            while idle and (task := next(tasks, None)):
                if failure := idle[-1].send(task):
                    yield task, failure
                else:
                    busy.append(idle.pop())
            if not busy:
                return
            ready = wait([worker.pipe for worker in busy], _GLANCE_SECONDS)
            for worker in list(busy):
                if worker.pipe in ready and (outcome := worker.receive()):
                    yield worker.task, outcome
                elif wanted(worker.task):
                    continue
                else:
                    worker.close()
                busy.remove(worker)
                idle.append(worker)
    finally:
        for worker in workers:
            worker.close()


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
    inbox: queue.SimpleQueue[Task] = queue.SimpleQueue()

    def listen() -> None:
        """The pipe closes however the parent ends, and that ends even a run in progress."""
        try:
            while True:
                inbox.put(pipe.recv())
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    notices.disabled = True  # the parent has given them
    own_snapshot()
    with suppress(OSError):
        while True:
            pipe.send(perform(inbox.get()))
