"""Telling apart runs that are shown together, even when they are of one algorithm."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lionviz.core import colours, words
from lionviz.core.search import Search


class Racer(NamedTuple):
    name: str  # as in a link: ga, and then ga2
    title: str  # with what differs from the others of its algorithm, as in "GA (elites=10)"
    colour: str


def copies(names: Sequence[str]) -> list[str]:
    """For each name, "" the first time that it appears, then "2", "3", ..."""
    counts = [names[: place + 1].count(name) for place, name in enumerate(names)]
    return [str(count) if count > 1 else "" for count in counts]


def racers(searches: Sequence[Search]) -> list[Racer]:
    names = [search.algorithm.name for search in searches]
    titles = [_title(search, searches) for search in searches]
    titles = [f"{title} {copy}".strip() for title, copy in zip(titles, copies(titles), strict=True)]
    shades = colours.of_algorithms([search.algorithm for search in searches])
    return [
        Racer(name + copy, title, shade)
        for name, copy, title, shade in zip(names, copies(names), titles, shades, strict=True)
    ]


def settings_of(search: Search) -> dict[str, Any]:
    return {**search.settings, "seed": search.seed, "budget": search.budget}


def _title(search: Search, searches: Sequence[Search]) -> str:
    """It names only as many of the differing settings as it takes to tell the runs apart."""
    own, name = settings_of(search), search.algorithm.name
    twins = [settings_of(each) for each in searches if each.algorithm.name == name]

    def kinds(keys: list[str]) -> int:
        return len({tuple(twin[key] for key in keys) for twin in twins})

    differing = [key for key in own if kinds([key]) > 1]
    named: list[str] = []
    for key in differing:
        named += [key] * (kinds([*named, key]) > kinds(named))
    details = [f"{key}={words.setting(own[key])}" for key in named] + ["…"] * (named != differing)
    return search.algorithm.title + (f" ({', '.join(details)})" if details else "")
