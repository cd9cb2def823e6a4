"""Users' text on a page, where Streamlit would otherwise read it as Markdown."""

import re

# Links, emoji and arrows are found after escapes are undone, so only a code span stops them.
_ACTIVE = re.compile(r":\S|@|www\.|--|->|<-|[<>~]=", re.IGNORECASE)


def plain(text: str) -> str:
    """Markdown that shows `text` as it is, on one line."""
    return " ".join(map(_word, text.split()))


def _word(word: str) -> str:
    if _ACTIVE.search(word):
        fence = "`" * (1 + max(map(len, re.findall("`+", word)), default=0))
        return f"{fence} {word} {fence}"
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", word)
