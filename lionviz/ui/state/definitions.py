"""A user's own problem in a link: its text as a token or, if that is too long, the token's hash."""

import base64
import binascii
import hashlib
import zlib

from lionviz.problems.custom import MAX_BYTES
from lionviz.ui.state import large_values

_PREFIX = "text1-"


def token(text: str) -> str:
    packed = zlib.compress(text.encode(errors="replace"), 9)
    return _PREFIX + base64.urlsafe_b64encode(packed).decode().rstrip("=")


def shortened(whole: str) -> str:
    return large_values.kept(whole, lambda: hashlib.sha256(whole.encode()).hexdigest()[:16])


def in_link(text: str) -> str:
    return shortened(token(text))


def whole(given: str) -> str:
    if (found := large_values.found(given)) is None:
        raise ValueError(
            "That problem is too large for a link, and is not on this server. "
            "Open its file on the Applications page."
        )
    return found


def text_of(given: str) -> str:
    """The reverse of `token`, or of `shortened` after it."""
    packed, unpacker = whole(given), zlib.decompressobj()
    try:
        data = base64.urlsafe_b64decode(packed.removeprefix(_PREFIX) + "==")
        text = unpacker.decompress(data, 2 * MAX_BYTES).decode()
    except (binascii.Error, zlib.error, ValueError):
        text = ""
    if not (packed.startswith(_PREFIX) and unpacker.eof and text):
        raise ValueError("The problem in this link is damaged, cut short or too large.")
    return text
