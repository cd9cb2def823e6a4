"""What we say about each paper: one TOML file each, named as in `reproduction.PAPERS`.

A file quotes no result of ours. A claim names its figures and a test, and `evidence` grades it.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

Selector = Mapping[str, tuple[str, ...]]  # a field of a Row, and the values that it may have


@dataclass(frozen=True, kw_only=True)
class PaperClaim:
    name: str
    title: str
    text: str
    test: str  # a key of `evidence.TESTS`
    figures: Selector
    against: Selector = field(default_factory=dict)  # changes to `figures`: what they must match
    proviso: str = ""  # a key of `evidence.PROVISOS`: what `figures` grant the paper
    strict: Selector = field(default_factory=dict)  # changes to `figures`: without the proviso
    remark: str = ""
    guess: str = ""  # at why, for a claim that does not simply hold


@dataclass(frozen=True, kw_only=True)
class Account:
    """The citation, readings and errata are Markdown. The rest is plain text."""

    label: str
    year: int
    citation: str
    claims: Mapping[str, PaperClaim]
    readings: list[str]
    errata: list[str]


@cache
def account(paper: str) -> Account:
    data = tomllib.loads(Path(__file__).with_name(f"{paper}.toml").read_text(encoding="utf-8"))
    data["claims"] = {name: _claim(name, table) for name, table in data["claims"].items()}
    return Account(**data)


def _claim(name: str, table: dict[str, Any]) -> PaperClaim:
    for part in ("figures", "against", "strict"):
        given = table.get(part, {}).items()
        table[part] = {key: (v,) if isinstance(v, str) else tuple(v) for key, v in given}
    return PaperClaim(name=name, **table)
