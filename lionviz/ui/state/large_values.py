"""Values that are too long for an address. The server keeps them, and a link gives their hash."""

import threading
from collections.abc import Callable

from cachetools import LRUCache

LONGEST_IN_A_LINK = 4000
BY_HASH = "upload-"

_large: LRUCache[str, str] = LRUCache(20_000_000, getsizeof=len)
_lock = threading.Lock()


def kept(text: str, digest: Callable[[], str]) -> str:
    """What a link says for `text`: itself, or the name under which it is now kept."""
    if len(text) <= LONGEST_IN_A_LINK:
        return text
    name = BY_HASH + digest()
    with _lock:
        if len(text) <= _large.maxsize:
            _large[name] = text
    return name


def found(given: str) -> str | None:
    """The reverse of `kept`. None if it names a value that this server does not have."""
    with _lock:
        return _large.get(given) if given.startswith(BY_HASH) else given
