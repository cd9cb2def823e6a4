"""Maps in links. A link names a built-in map, holds a small one, or gives a large one's hash."""

import threading
from collections.abc import Mapping

from cachetools import LRUCache

from lionviz.problems.paths import MAPS, safe_map

_LONGEST_IN_A_LINK = 4000
_BY_HASH = "upload-"

_large: LRUCache[str, str] = LRUCache(20_000_000, getsizeof=len)
_lock = threading.Lock()


def shortened(link: Mapping[str, str]) -> dict[str, str]:
    """The link as a browser can hold it: a large map goes by its hash."""
    if len(text := link.get("map", "")) <= _LONGEST_IN_A_LINK:
        return dict(link)
    try:
        name = hashed(text)
    except ValueError:  # it is no map, as the link's reader will report
        return {**link, "map": text[:_LONGEST_IN_A_LINK]}
    with _lock:
        _large[name] = text
    return {**link, "map": name}


def hashed(token: str) -> str:
    return _BY_HASH + safe_map(token).digest


def is_missing(text: str) -> bool:
    """Whether a link gives the hash of a map that this server does not have."""
    with _lock:
        return text.startswith(_BY_HASH) and text not in _large


def from_link(text: str) -> str:
    """A built-in name or a token. Text from a link is never tried as a file's name."""
    if text.startswith(_BY_HASH):
        with _lock:
            if text in _large:
                return _large[text]
        raise ValueError("That map was uploaded, and is not on this server. Upload it again.")
    return text if text in MAPS else safe_map(text).token
