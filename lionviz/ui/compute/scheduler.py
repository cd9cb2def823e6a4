"""Sharing one interpreter and its memory among the Playground's long runs.

Python shares its time equally among threads, so a hundred long runs would make every page a hundred
times slower. Here only one long run computes at a time, and the others sleep.
"""

import threading
import time
from collections.abc import Callable, Hashable

SLICE_SECONDS = 0.05
_OVERDUE_SECONDS = 1.0  # a turn passes on after this, even if its holder is in one long step
_GLANCE_SECONDS = 0.25


class Turns:
    """The run that has computed the least goes next, so short runs overtake endless ones."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: dict[threading.Event, float] = {}  # with the seconds that each has had
        self._holder: threading.Event | None = None
        self._since = 0.0

    @property
    def has_queue(self) -> bool:
        return bool(self._waiting)

    def take(self, ticket: threading.Event, seconds_had: float, wanted: Callable[[], bool]) -> None:
        """Give up the turn, and wait until `ticket` is set again or the run is not `wanted`."""
        with self._lock:
            ticket.clear()
            self._waiting[ticket] = seconds_had
            self._pass_on(ticket)
        while not ticket.wait(_GLANCE_SECONDS) and wanted():
            with self._lock:
                self._pass_on()

    def leave(self, ticket: threading.Event) -> None:
        with self._lock:
            self._waiting.pop(ticket, None)
            self._pass_on(ticket)

    def _pass_on(self, giver: threading.Event | None = None) -> None:
        now = time.monotonic()
        if self._holder in (None, giver) or now - self._since > _OVERDUE_SECONDS:
            self._holder = min(self._waiting, key=self._waiting.__getitem__, default=None)
            self._since = now
            if self._holder:
                del self._waiting[self._holder]
                self._holder.set()


class MemoryBudget:
    """The working memory that runs share. A run that does not fit waits for others to end.

    No run counts for more than three quarters of the budget. So a huge run can start, and smaller
    runs still fit beside it even if it never ends.
    """

    def __init__(self, size: int) -> None:
        self._size = size
        self._changed = threading.Condition()
        self._taken: dict[Hashable, int] = {}

    def enter(self, who: Hashable, size: int, wanted: Callable[[], bool]) -> bool:
        """False if the run stopped being `wanted` before there was room."""
        size = min(size, self._size - self._size // 4)
        with self._changed:
            while sum(self._taken.values()) + size > self._size:
                if not wanted():
                    return False
                self._changed.wait(_GLANCE_SECONDS)
            self._taken[who] = size
            return True

    def leave(self, who: Hashable) -> None:
        with self._changed:
            if self._taken.pop(who, None):
                self._changed.notify_all()
