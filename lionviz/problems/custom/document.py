"""A definition as TOML text, and back."""

import json
import re
import textwrap
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from lionviz.core import checks
from lionviz.problems.custom.definition import Definition, canonical
from lionviz.problems.custom.errors import DefinitionError
from lionviz.tables.text import decoded

MAX_BYTES = 2_000_000
_MAX_DOTS = 20  # in one key; TOML takes time by their number squared
_DOTTED_KEY = re.compile(rf"""(?:\.[ \t]*(?:[\w-]++|"[^"\n]*"|'[^'\n]*')[ \t]*){{{_MAX_DOTS}}}""")
_TYPED = str.maketrans(dict.fromkeys("“”„", '"') | dict.fromkeys("\xa0\u202f", " ") | {"−": "-"})
_WIDTH = 100


def read(content: bytes | str) -> Definition:
    """The definition in a problem file. A path in `data` stays text, and no formula is read yet."""
    if len(content) > MAX_BYTES:
        raise DefinitionError(f"The file is larger than the limit of {MAX_BYTES // 10**6} MB.")
    try:
        text = content if isinstance(content, str) else decoded(content, [])
    except ValueError:
        raise DefinitionError("This is not text in one encoding. Save it as UTF-8.") from None
    text = re.sub("\r\n?", "\n", text.lstrip("\ufeff").rstrip("\0\x1a"))
    text = re.sub(r"(?m)^```\w*$", "", text)  # a code fence, from a chat or a manual
    if "\0" in text:
        raise DefinitionError("This is not a problem file, which is plain text in TOML.")
    if not (found := _parsed(text)):
        raise DefinitionError("The file is empty.")
    return canonical(found)


def _parsed(text: str) -> dict[str, Any]:
    too_deep = DefinitionError("The file nests too deeply. A problem needs three levels at most.")
    if _DOTTED_KEY.search(text):
        raise too_deep
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        # A word processor or a web page puts its own quotation marks and spaces into a paste.
        with suppress(ValueError, RecursionError):
            return tomllib.loads(text.translate(_TYPED))
        raise DefinitionError(_explained(str(error), text)) from None


def _explained(complaint: str, text: str) -> str:
    message = f"This is not valid TOML: {complaint[:200]}."
    if not (place := re.search(r"at line (\d+)", complaint)):
        return message
    line = text.split("\n")[int(place[1]) - 1].strip()
    advice = ""
    if "overwrite" in complaint or "twice" in complaint or "Duplicate" in complaint:
        advice = " Each name may be given once."
    elif "\\" in line:
        advice = " Put a formula with backslashes in single quotation marks."
    elif re.search(r"= *-?(\d+,\d|\.\d)", line):
        advice = " Write a number as 0.5, with a point and a digit before it."
    elif '"' not in line and "{" not in line and "=" in line:
        advice = " Formulas, words and names with spaces go in quotation marks."
    return f"{message} The line is {checks.quoted(line)}.{advice}"


def write(definition: Mapping[str, Any]) -> str:
    """Equal definitions give equal text, which Scenarios and links carry.

    So no library decides its layout, which would then change with that library's version.
    """
    fields = canonical(definition)
    tables = {key: value for key, value in fields.items() if isinstance(value, dict)}
    lines = [_pair(key, value) for key, value in fields.items() if key not in tables]
    for section, rows in tables.items():
        lines += ["", f"[{section}]", *(_wrapped(name, value) for name, value in rows.items())]
    return "\n".join(lines) + "\n"


def _wrapped(key: str, value: Any) -> str:
    if len(line := _pair(key, value)) <= _WIDTH or not isinstance(value, list):
        return line
    rows = textwrap.wrap(_value(value)[1:-1] + ",", _WIDTH - 4, break_on_hyphens=False)
    return "\n    ".join([f"{_key(key)} = [", *rows]) + "\n]"


def _pair(key: str, value: Any) -> str:
    return f"{_key(key)} = {_value(value)}"


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_pair(*item) for item in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, str | bool):  # TOML takes JSON's escapes, and also forbids a bare DEL
        return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
    return repr(value)
