"""Words that stand in any table: for a missing value, or to open a note."""

import re

_MISSING = {"", "na", "nan", "null", "none", "nil", "nd", "missing", "failed", "fail", "error"}
_MISSING |= {"timeout", "dnf", "tbd", "true", "false"}


def key(text: str) -> str:
    """Letters and digits only, so that case, spaces and punctuation do not matter."""
    return re.sub(r"[\W_]", "", text[:200].casefold())


def is_missing(text: str) -> bool:
    return key(text) in _MISSING or bool(re.fullmatch(r"#[A-Z/0]+[!?]", text))


def is_note(text: str) -> bool:
    return bool(re.match(r"[*†‡%]|#.|//|(notes?|source)\b|tab(le|\.) ?[\dIVX]", text, re.I))
