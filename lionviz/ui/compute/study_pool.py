"""Studies in the background of a server: many visitors' jobs share a few workers by turns."""

import atexit
import contextlib
import threading
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import partial

from lionviz.core import Scenario
from lionviz.studies.engine.limits import require_size
from lionviz.studies.engine.task import Snapshot, Task
from lionviz.studies.engine.worker import Worker, feed
from lionviz.studies.outcome import Outcome
from lionviz.ui.compute.study_cache import StudyCache

MAX_JOBS = 256
MAX_RUNNING_EACH = 6  # jobs of one owner
MAX_REMEMBERED_RUNS = 50_000
UNWATCHED_SECONDS = 600.0
ABSENT_SECONDS = 90.0  # long enough for a reload, or for a network that drops out
LONG_RUN_SECONDS = 5.0


class Job:
    """One owner's list of runs. Get it from `Pool.job`."""

    def __init__(self, pool: "Pool", owner: str, scenarios: tuple[Scenario, ...]) -> None:
        self.scenarios = scenarios
        self.total = len(scenarios)
        self.finished = 0
        self.running = False
        self.stopped = False
        self.owner = owner
        self.run_seconds = 0.0  # the length of its last run, or of a longer one now in flight
        self.missing: dict[str, tuple[Task, list[int]]] = {}  # by key, with its places in the list
        for place, task in enumerate(pool._snapshot.tasks(scenarios)):
            self.missing.setdefault(task.key, (task, []))[1].append(place)
        self._keys_hash = hash(tuple(self.missing))  # differs if a data file has changed
        self._pool, self._name = pool, (owner, scenarios)
        self._outcomes: list[Outcome | None] = [None] * self.total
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
            left = len(self.missing)
            if not left:
                return 0.0
            if not self._seconds:
                return None
            share = self._pool.workers / (len(self._pool._turns) + (not self.running))
            return left * self._seconds / self.finished / min(share, left)

    def _take(self, key: str, outcome: Outcome) -> None:
        for place in self.missing.pop(key)[1]:
            self._outcomes[place] = outcome
            self._seconds += outcome.seconds
            self.run_seconds = outcome.seconds
            self.finished += 1
        if not self.missing:
            self.stop()
            self.stopped = False


def next_run(
    turns: Sequence[Job], in_flight: Collection[str], *, spare: bool = False
) -> tuple[Task, list[Job]] | None:
    """The run to start, and the order of the turns after it. None if there is nothing to start.

    The job that was served goes last, and its owner's other jobs go just before it.
    """
    for job in left_out(turns, in_flight) if spare else turns:
        for key, (task, _) in job.missing.items():
            if key not in in_flight:
                return task, sorted(turns, key=lambda each: (each.owner == job.owner, each is job))
    return None


def left_out(turns: Sequence[Job], in_flight: Collection[str]) -> list[Job]:
    """The jobs with no run in flight, those with the shortest runs first."""
    idle = [job for job in turns if job.missing.keys().isdisjoint(in_flight)]
    return sorted(idle, key=lambda job: job.run_seconds)


class Pool:
    """One for each server. Any thread may use it and its jobs.

    Owners take turns, a run at a time. While long runs hold every worker, one spare worker serves
    the jobs that are left out, those with the shortest runs first.
    """

    def __init__(
        self, cache: StudyCache, workers: int, is_present: Callable[[str], bool] = lambda _: True
    ) -> None:
        self.cache, self.workers = cache, workers
        self._snapshot = Snapshot()
        self._is_present = is_present
        self._changed = threading.Condition()  # guards all below, and every job's state
        # Not an OrderedDict: going through one hashes each key again, and so every scenario.
        self._jobs: dict[tuple[str, tuple[Scenario, ...]], Job] = {}
        self._turns: list[Job] = []  # the running jobs, next first
        self._in_flight: dict[str, float] = {}  # key -> when it began
        self._threads: list[threading.Thread] = []
        self._spare: threading.Thread | None = None
        self._closed = False
        # Otherwise a worker that Python's exit ends is replaced, and the exit waits for that one.
        atexit.register(self.close)

    def job(self, owner: str, scenarios: Iterable[Scenario]) -> Job:
        """The owner's job for this list. A new one is filled from the cache, and not started."""
        name = owner, tuple(scenarios)
        require_size(len(name[1]))
        with self._changed:
            job = self._jobs.get(name)
        if not job:
            self._fill(job := Job(self, *name))  # outside the lock, since it can take seconds
        with self._changed:
            self._remember(job := self._jobs.get(name, job))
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
        self.cache.close()

    def _start(self, job: Job) -> None:
        with self._changed:
            if self._closed:
                raise ValueError("The pool is closed.")
            if self._jobs.get(job._name) is not job:
                self._fill(job)
            self._remember(job)
            if job.running or not job.missing:
                return
            own = [each for each in self._turns if each.owner == job.owner]
            if len(own) >= MAX_RUNNING_EACH:
                min(own, key=lambda each: each._touched).stop()
            job.running, job.stopped = True, False
            self._turns.insert(0, job)
            self.warm()
            self._changed.notify_all()

    def _fill(self, job: Job) -> None:
        """From another owner's job for the same runs if there is one, which is quicker."""
        with self._changed:
            alike = [each for each in self._jobs.values() if each._keys_hash == job._keys_hash]
            known = next((each.outcomes() for each in alike if each.scenarios == job.scenarios), [])
        for key, (task, places) in list(job.missing.items()):
            outcome = known[places[0]] if known else self.cache.get(task.scenario, key)
            if outcome and not outcome.failure:
                job._take(key, outcome)

    def _remember(self, job: Job) -> None:
        """Only idle jobs are forgotten to make room, so that no owner can stop another's job."""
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
        tasks, wanted = self._tasks(worker, spare), partial(self._still_wanted, spare)
        for task, outcome in feed([worker], tasks, wanted):
            with contextlib.suppress(ValueError):  # the jobs can still have the result
                self.cache.put(outcome, task.key)
            with self._changed:
                del self._in_flight[task.key]
                for job in self._jobs.values():
                    if task.key in job.missing and (job.running or not outcome.failure):
                        job._take(task.key, outcome)

    def _tasks(self, worker: Worker, spare: bool) -> Iterator[Task]:
        """Each is waited for with the worker already started. They end when its work is over."""
        while not self._closed:
            with contextlib.suppress(OSError):  # its next run will fail, and say why
                worker.start()
            with self._changed:
                self._stop_unwatched()
                if self._closed or (spare and not self._needs_spare()):
                    return
                if not (chosen := next_run(self._turns, self._in_flight, spare=spare)):
                    self._changed.wait()
                    continue
                task, self._turns = chosen
                self._in_flight[task.key] = time.monotonic()
            yield task

    def _still_wanted(self, spare: bool, task: Task) -> bool:
        """A run is given up if no running job lacks it, or if the spare has shorter ones to do."""
        with self._changed:
            self._stop_unwatched()
            wanting = [job for job in self._turns if task.key in job.missing]
            seconds = time.monotonic() - self._in_flight[task.key]
            for job in wanting:
                job.run_seconds = max(job.run_seconds, seconds)
            if wanting and not (spare and self._should_give_way(seconds)):
                if self._needs_spare() and not (self._spare and self._spare.is_alive()):
                    self._spare = threading.Thread(target=self._work, args=(True,), daemon=True)
                    self._spare.start()
                return True
            del self._in_flight[task.key]
            self._changed.notify_all()
            return False

    def _needs_spare(self) -> bool:
        long_ago = time.monotonic() - LONG_RUN_SECONDS
        held = sum(began < long_ago for began in self._in_flight.values()) >= self.workers
        return held and bool(left_out(self._turns, self._in_flight))

    def _should_give_way(self, seconds: float) -> bool:
        """Each try may take twice as long as the one before, so that a finite run does end."""
        waiting = left_out(self._turns, self._in_flight)
        return any(seconds > max(LONG_RUN_SECONDS, 2 * job.run_seconds) for job in waiting)

    def _stop_unwatched(self) -> None:
        now = time.monotonic()
        for job in list(self._turns):
            if self._is_present(job.owner):
                job._owner_seen = now
            if now - job._touched > UNWATCHED_SECONDS or now - job._owner_seen > ABSENT_SECONDS:
                job.stop()
