"""Reading and writing a link's values. A bad value is reported and passed over."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import Field, field, fields
from functools import partial
from typing import Any, TypeVar

from lionviz.core import checks

VERSION = 1  # a link with no v= is version 1, and that version's defaults are part of the format
MAX_VALUES = 200
MAX_VALUE_LENGTH = 60_000  # bounds in 1,000 dimensions

T = TypeVar("T")


class Link:
    """A query string's values, each of which is taken once."""

    def __init__(self, query: Mapping[str, str]) -> None:
        self.messages: list[str] = []
        self.left = {key.strip().lower(): value for key, value in list(query.items())[:MAX_VALUES]}
        self._known: list[str] = []
        if len(query) > MAX_VALUES:
            self.messages.append(f"Ignored all but the link's first {MAX_VALUES} values.")
        if self.take("v", lambda text: checks.whole_number(text, "v", 1), VERSION) > VERSION:
            self.messages.append(
                "This link was made by a newer lionviz, so it may not show what its author saw."
            )

    def take(self, key: str, parse: Callable[[str], T], default: T) -> T:
        """The value of `key`, or `default` if it is absent or `parse` refuses it."""
        self._known.append(key)
        if (text := self.left.pop(key, None)) is None:
            return default
        try:
            if len(text) > MAX_VALUE_LENGTH:
                raise ValueError(f"A value may have at most {MAX_VALUE_LENGTH:,} characters.")
            return parse(text)
        except ValueError as reason:
            self.ignore(key, text, reason)
            return default

    def take_fields(self, kind: Any) -> dict[str, Any]:
        """A value for each field that the dataclass `kind` declares with `in_link`."""
        return {
            each.name: self.take(each.name, partial(_read_field, each), each.default)
            for each in fields(kind)
            if "read" in each.metadata
        }

    def take_names(
        self, key: str, check: Callable[[str], str], most: int, *, repeats: bool = False
    ) -> list[str]:
        """The good names in a comma-separated list."""
        names: list[str] = []
        for text in split(self.take(key, str, ""))[:MAX_VALUES]:
            try:
                name = check(text)
                if name in names and not repeats:
                    continue
                if len(names) == most:
                    raise ValueError(f"At most {most} {key} fit at once.")
                names.append(name)
            except ValueError as reason:
                self.ignore(key, text, reason)
        return names

    def ignore(self, key: str, text: object, reason: object) -> None:
        pair = f"{key}={text}"
        self.messages.append(f"Ignored {pair if len(pair) <= 60 else pair[:57] + '...'}. {reason}")

    def finish(self) -> list[str]:
        """Every message, with one for each value that nothing took."""
        for key, text in self.left.items():
            try:
                checks.known_name(key, self._known, "setting")
            except ValueError as reason:
                owner, dot, _ = key.partition(".")
                absent = dot and not any(known.startswith(f"{owner}.") for known in self._known)
                self.ignore(key, text, "That algorithm is not in the link." if absent else reason)
        return self.messages


def in_link(default: T, read: Callable[[str], T] | Iterable[str] | None = None) -> T:
    """A field of a page's state that a link holds under its name, unless it has its default.

    `read` parses the link's text, or lists the legal names. A switch or free text needs neither.
    """
    return field(default=default, metadata={"read": read})


def _read_field(declared: Field[Any], text: str) -> Any:
    if callable(read := declared.metadata["read"]):
        return read(text)
    if read:
        return checks.known_name(text, read, declared.name)
    return checks.switch(text, declared.name) if isinstance(declared.default, bool) else text


def changed_fields(state: Any) -> dict[str, str]:
    """The reverse of `Link.take_fields`."""
    return {
        each.name: written(getattr(state, each.name))
        for each in fields(state)
        if "read" in each.metadata and getattr(state, each.name) != each.default
    }


def split(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def with_decimal_point(text: str) -> str:
    """One typed number, with a decimal comma made a point."""
    if re.fullmatch(r"\s*[1-9][0-9]{0,2},[0-9]{3}\s*", text):
        meanings = f"{text.replace(',', '.').strip()} or {text.replace(',', '').strip()}"
        raise ValueError(f"{checks.quoted(text)} could mean {meanings}. Write one of those.")
    return text.replace(",", ".")


def typed_list(text: str) -> list[str]:
    """Values between commas or, where commas are decimal marks, between semicolons or spaces."""
    if ";" in text or re.search(r"[^,\s]\s+[^,\s]", text):
        parts = re.split(r"[;\s]+", text)
    elif re.search(r",\s", text):
        parts = re.split(r",\s+", text)
    else:
        return split(text)
    return [with_decimal_point(number) for part in parts if (number := part.strip(", "))]


def written(value: Any) -> str:
    """A value as a link holds it, which reads back exactly."""
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace("e+", "e")
    if isinstance(value, list | tuple):
        return ",".join(map(written, value))
    return str(value)
