"""The design problems that ship as problem files, as entries of the catalogue."""

from dataclasses import replace
from functools import partial

from lionviz.core import Problem
from lionviz.problems import custom
from lionviz.problems.entry import Entry

_CHARACTERS = {
    "spring": "Choose the wire and coils, for the lightest spring that is soft and strong enough.",
    "welded_beam": "Size a bar and its weld, for the cheapest beam that bears its load.",
    "drinks_can": "Find the can with the least metal that holds 330 ml and fits the hand.",
}


def entries() -> list[Entry]:
    return [_entry(name, custom.EXAMPLES[name]) for name in _CHARACTERS]


def _entry(name: str, definition: custom.Definition) -> Entry:
    dim = len(definition["variables"])
    return Entry(
        name=name,
        title=definition["title"],
        group="Applications",
        formula=f"{definition['minimize']}, under {len(definition['constraints'])} constraints",
        character=_CHARACTERS[name],
        dims=(dim,),
        default_dim=dim,
        build=partial(_build, name),
    )


def _build(name: str, dim: int) -> Problem:
    return replace(custom.build(custom.EXAMPLES[name]), name=name, options={})
