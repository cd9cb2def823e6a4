"""Maps in links. A link names a built-in map, holds a small one, or gives a large one's hash."""

from lionviz.problems.paths import MAPS, safe_map
from lionviz.ui.state import large_values


def shortened(text: str) -> str:
    try:
        return large_values.kept(text, lambda: safe_map(text).digest)
    except ValueError:  # it is no map, as the link's reader will report
        return text[: large_values.LONGEST_IN_A_LINK]


def hashed(token: str) -> str:
    return large_values.BY_HASH + safe_map(token).digest


def is_missing(text: str) -> bool:
    """Whether a link gives the hash of a map that this server does not have."""
    return large_values.found(text) is None


def from_link(text: str) -> str:
    """A built-in name or a token. Text from a link is never tried as a file's name."""
    if (found := large_values.found(text)) is None:
        raise ValueError("That map was uploaded, and is not on this server. Upload it again.")
    return found if found in MAPS or found != text else safe_map(text).token
