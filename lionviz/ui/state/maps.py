"""Maps in links. A link names a built-in map, holds a small one, or gives a large one's hash."""

import threading

from cachetools import LRUCache

from lionviz.problems.paths import MAPS, safe_map

_LONGEST_IN_A_LINK = 4000
_BY_HASH = "upload-"

_large: LRUCache[str, str] = LRUCache(20_000_000, getsizeof=len)
_lock = threading.Lock()


def for_link(name_or_token: str) -> str:
    if len(name_or_token) <= _LONGEST_IN_A_LINK:
        return name_or_token
    name = hashed(name_or_token)
    with _lock:
        _large[name] = name_or_token
    return name


def hashed(token: str) -> str:
    return _BY_HASH + safe_map(token).digest


def is_missing(text: str) -> bool:
    """Whether a link gives the hash of a map that this server does not have."""
    with _lock:
        return text.startswith(_BY_HASH) and text not in _large


def shortened(text: str) -> str:
    """`for_link` of text from a file. What is no map stays, for the link's reader to report."""
    try:
        return for_link(text)
    except ValueError:
        return text[:_LONGEST_IN_A_LINK]


def from_link(text: str) -> str:
    """A built-in name or a token. Text from a link is never tried as a file's name."""
    if text.startswith(_BY_HASH):
        with _lock:
            if text in _large:
                return _large[text]
        raise ValueError("That map was uploaded, and is not on this server. Upload it again.")
    return text if text in MAPS else safe_map(text).token
