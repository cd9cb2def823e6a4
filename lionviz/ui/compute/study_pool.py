"""Studies in the background of a server: many visitors' jobs share a few workers by turns."""

import atexit
import logging
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from typing import Protocol

from lionviz.core import Scenario
from lionviz.studies.engine.estimate import estimate_seconds
from lionviz.studies.engine.limits import require_size
from lionviz.studies.engine.store import Store
from lionviz.studies.engine.worker import Worker, worker_count
from lionviz.studies.outcome import Outcome, failed

__all__ = ["Job", "Pool", "estimate_seconds"]

MAX_JOBS = 256
MAX_RUNNING_EACH = 6  # jobs of one owner
MAX_REMEMBERED_RUNS = 50_000
MAX_STORE_BYTES = 500_000_000
UNWATCHED_SECONDS = 600.0
ABSENT_SECONDS = 90.0  # long enough for a reload, or for a network that drops out
LONG_RUN_SECONDS = 5.0
_GLANCE_SECONDS = 0.1  # how often a run in flight is checked for still being wanted

_log = logging.getLogger(__name__)


class Keeper(Protocol):
    """What a pool needs of a Store."""

    def get(self, scenario: Scenario, key: str | None = None) -> Outcome | None: ...

    def put(self, outcome: Outcome) -> None: ...

    def close(self) -> None: ...


class Job:
    """One owner's list of runs. Get it from `Pool.job`."""

    def __init__(self, pool: "Pool", owner: str, scenarios: tuple[Scenario, ...]) -> None:
        self.scenarios = scenarios
        self.total = len(scenarios)
        self.finished = 0
        self.running = False
        self.stopped = False
        self._pool, self._owner, self._name = pool, owner, (owner, scenarios)
        self._run_seconds = 0.0  # its last run's length, or how long one has gone on since
        self._outcomes: list[Outcome | None] = [None] * self.total
        self._missing: dict[str, list[int]] = {}  # key -> its places in the list
        for place, scenario in enumerate(scenarios):
            self._missing.setdefault(scenario.key, []).append(place)
        self._waiting: deque[str] = deque()
        self._seconds = 0.0
        self.touch()

    def start(self) -> None:
        """Compute what is missing. It does nothing to a running or complete job."""
        self._pool._start(self)

    def stop(self) -> None:
        """Keep the finished runs, and end those in flight that no other job wants."""
        with self._pool._changed:
            if self.running:
                self.running, self.stopped = False, True
                self._pool._turns.remove(self)

    def touch(self) -> None:
        """Say that someone is still watching."""
        self._touched = self._owner_seen = time.monotonic()

    def outcomes(self) -> list[Outcome | None]:
        with self._pool._changed:
            return list(self._outcomes)

    def seconds_left(self) -> float | None:
        """At the pace of its finished runs and its share of the workers; None before the first."""
        with self._pool._changed:
            left = len(self._missing)
            if not left:
                return 0.0
            if not self._seconds:
                return None
            share = self._pool.workers / (len(self._pool._turns) + (not self.running))
            return left * self._seconds / self.finished / min(share, left)

    def _take(self, key: str, outcome: Outcome) -> None:
        for place in self._missing.pop(key, ()):
            self._outcomes[place] = outcome
            self._seconds += outcome.seconds
            self._run_seconds = outcome.seconds
            self.finished += 1
        if not self._missing:
            self.stop()
            self.stopped = False


class Pool:
    """One for each server. Any thread may use it and its jobs.

    Owners take turns, a run at a time. While long runs hold every worker, one spare worker serves
    the jobs that are left out, those with the shortest runs first.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | Keeper,
        workers: int | None = None,
        *,
        max_bytes: int = MAX_STORE_BYTES,
        is_present: Callable[[str], bool] = lambda owner: True,
    ) -> None:
        self.workers = worker_count(workers)
        self.store: Keeper = (
            Store(path, max_bytes=max_bytes) if isinstance(path, str | os.PathLike) else path
        )
        self._is_present = is_present
        self._changed = threading.Condition()  # guards all below, and every job's state
        # Not an OrderedDict: going through one hashes each key again, and so every scenario.
        self._jobs: dict[tuple[str, tuple[Scenario, ...]], Job] = {}
        self._turns: deque[Job] = deque()  # the running jobs, next first
        self._in_flight: dict[str, float] = {}  # key -> when it began
        self._threads: list[threading.Thread] = []
        self._spare: threading.Thread | None = None
        self._closed = False
        # Or a worker ended by the exit would be replaced, and the exit would wait for the new one.
        atexit.register(self.close)

    def job(self, owner: str, scenarios: Iterable[Scenario]) -> Job:
        """The owner's job for this list. A new one is filled from the store, and not started."""
        name = owner, tuple(scenarios)
        require_size(len(name[1]))
        with self._changed:
            job = self._jobs.get(name)
        if not job:
            self._fill(job := Job(self, *name))  # seconds for a large one, so not under the lock
        with self._changed:
            job = self._jobs.get(name, job)
            self._remember(job)
            return job

    def warm(self) -> None:
        """Start the workers now, without waiting for them."""
        with self._changed:
            while not self._closed and len(self._threads) < self.workers:
                self._threads.append(threading.Thread(target=self._work, daemon=True))
                self._threads[-1].start()

    def close(self) -> None:
        atexit.unregister(self.close)
        with self._changed:
            self._closed = True
            for job in list(self._turns):
                job.stop()
            self._changed.notify_all()
        for thread in filter(None, [*self._threads, self._spare]):
            thread.join()
        self.store.close()

    def _start(self, job: Job) -> None:
        with self._changed:
            if self._closed:
                raise ValueError("The pool is closed.")
            if self._jobs.get(job._name) is not job:
                self._fill(job)
            self._remember(job)
            if job.running or not job._missing:
                return
            own = [each for each in self._turns if each._owner == job._owner]
            if len(own) >= MAX_RUNNING_EACH:
                min(own, key=lambda each: each._touched).stop()
            job.running, job.stopped, job._waiting = True, False, deque(job._missing)
            self._turns.appendleft(job)
            self.warm()
            self._changed.notify_all()

    def _fill(self, job: Job) -> None:
        with self._changed:
            if twin := next((j for j in self._jobs.values() if j.scenarios == job.scenarios), None):
                for key, places in list(job._missing.items()):
                    if (outcome := twin._outcomes[places[0]]) and not outcome.failure:
                        job._take(key, outcome)
                return
        for key, places in list(job._missing.items()):
            try:
                outcome = self.store.get(job.scenarios[places[0]], key)
            except ValueError as error:
                _log.warning("%s", error)
                break
            if outcome and not outcome.failure:
                job._take(key, outcome)

    def _remember(self, job: Job) -> None:
        """To make room it forgets idle jobs only, or one owner could stop another's."""
        job.touch()
        known = self._jobs.pop(job._name, None)
        self._jobs[job._name] = job
        if known is job:
            return
        if known:
            known.stop()
        idle = [each for each in self._jobs.values() if not each.running and each is not job]
        runs = sum(each.total for each in idle)
        for oldest in sorted(idle, key=lambda each: each._touched):
            if len(self._jobs) <= MAX_JOBS and runs <= MAX_REMEMBERED_RUNS:
                break
            runs -= self._jobs.pop(oldest._name).total

    def _work(self, spare: bool = False) -> None:
        """The life of the thread that feeds one worker."""
        worker = Worker(low_priority=True)
        try:
            while task := self._next_task(worker, spare):
                key, scenario = task
                try:
                    outcome = self._compute(worker, key, scenario, spare)
                except OSError as error:
                    outcome = failed(scenario, f"No worker process could be started: {error}")
                if outcome:
                    self._deliver(key, outcome)
        finally:
            worker.close()

    def _next_task(self, worker: Worker, spare: bool) -> tuple[str, Scenario] | None:
        """Wait for a run to do, with the worker ready for it. None when its work is over."""
        if not self._closed:
            try:
                worker.start()
            except OSError as error:
                _log.warning("Cannot start a worker: %s", error)
        with self._changed:
            while not self._closed and (not spare or self._needs_spare()):
                self._stop_unwatched()
                for job in self._left_out() if spare else self._turns:
                    while job._waiting:
                        key = job._waiting.popleft()
                        if key in job._missing and key not in self._in_flight:
                            self._in_flight[key] = time.monotonic()
                            self._turns = deque(
                                sorted(
                                    self._turns, key=lambda j: (j._owner == job._owner, j is job)
                                )
                            )
                            return key, job.scenarios[job._missing[key][0]]
                if spare:
                    break
                self._changed.wait()
        return None

    def _compute(self, worker: Worker, key: str, scenario: Scenario, spare: bool) -> Outcome | None:
        """None if the run was given up: no running job wants it, or a spare has shorter ones."""
        worker.send(scenario)
        while not (outcome := worker.receive(_GLANCE_SECONDS)):
            with self._changed:
                self._stop_unwatched()
                wanting = [job for job in self._turns if key in job._missing]
                seconds = time.monotonic() - self._in_flight[key]
                for job in wanting:
                    job._run_seconds = max(job._run_seconds, seconds)
                if wanting and not (spare and self._should_give_way(seconds)):
                    self._call_spare()
                    continue
                del self._in_flight[key]
                for job in wanting:
                    job._waiting.appendleft(key)
                self._changed.notify_all()
            worker.close()
            break
        return outcome

    def _needs_spare(self) -> bool:
        long_ago = time.monotonic() - LONG_RUN_SECONDS
        held = sum(began < long_ago for began in self._in_flight.values()) >= self.workers
        return held and bool(self._left_out())

    def _left_out(self) -> list[Job]:
        """The running jobs with no run in flight, those with the shortest runs first."""
        idle = [job for job in self._turns if job._missing.keys().isdisjoint(self._in_flight)]
        return sorted(idle, key=lambda job: job._run_seconds)

    def _should_give_way(self, seconds: float) -> bool:
        """Each try may take twice as long as the one it follows, so a finite run does end."""
        return any(seconds > max(LONG_RUN_SECONDS, 2 * j._run_seconds) for j in self._left_out())

    def _call_spare(self) -> None:
        if self._needs_spare() and not (self._spare and self._spare.is_alive()):
            self._spare = threading.Thread(target=self._work, args=(True,), daemon=True)
            self._spare.start()

    def _deliver(self, key: str, outcome: Outcome) -> None:
        try:
            self.store.put(outcome)
        except ValueError as error:  # a full disk, say; the jobs can still have the result
            _log.warning("%s", error)
        with self._changed:
            del self._in_flight[key]
            for job in self._jobs.values():
                if key in job._missing and (job.running or not outcome.failure):
                    job._take(key, outcome)

    def _stop_unwatched(self) -> None:
        now = time.monotonic()
        for job in list(self._turns):
            if self._is_present(job._owner):
                job._owner_seen = now
            if now - job._touched > UNWATCHED_SECONDS or now - job._owner_seen > ABSENT_SECONDS:
                job.stop()
