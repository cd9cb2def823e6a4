"""What lets a class open one study together: its pages take turns, and share what they work out."""

import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from cachetools import LRUCache

from lionviz.studies.outcome import Outcomes
from lionviz.ui.compute.scheduler import Turns
from lionviz.ui.state.url_sync import Linkable

_MOST_RUNS = 300_000  # the kept plans and charts may cover this many runs in all
_LEAST_RUNS = 3000  # each counts as at least this many, since even a small chart takes memory
# A thread gives up the interpreter at many NumPy calls, and waits 5 ms to get it back from a busy
# one. So while study pages are queueing, threads switch more often, at some cost in speed.
_USUAL_SWITCH, _QUICK_SWITCH = sys.getswitchinterval(), 0.0005

T = TypeVar("T")

_kept: LRUCache[Hashable, tuple[Any, int]] = LRUCache(_MOST_RUNS, lambda kept: kept[1])
_lock = threading.Lock()
_turns = Turns()


@contextmanager
def in_turn() -> Iterator[None]:
    """Draw one study page at a time, so that a class's pages do not starve other threads."""
    ticket = threading.Event()
    _turns.take(ticket, time.monotonic(), lambda: True)
    sys.setswitchinterval(_QUICK_SWITCH if _turns.has_queue else _USUAL_SWITCH)
    try:
        yield
    finally:
        sys.setswitchinterval(_USUAL_SWITCH)
        _turns.leave(ticket)


def shared(
    what: str, state: Linkable, make: Callable[[], T], *results: Outcomes, runs: int = 0
) -> T:
    """`make()`, once for all the pages with this link and these finished runs. Do not change it."""
    marks = [bytes(1 + bool(each.failure) if each else 0 for each in part) for part in results]
    key = what, tuple(state.query().items()), *marks
    with _lock:
        kept = _kept.get(key)
    if not kept:
        kept = make(), min(max(runs, sum(map(len, results)), _LEAST_RUNS), _MOST_RUNS)
        with _lock:
            _kept[key] = kept
    return kept[0]
