"""What the Applications page keeps for its user while it shows something else."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from lionviz.problems.paths import MAPS
from lionviz.ui.state.applications.form import Form
from lionviz.ui.state.choices import ProblemChoice

OWN_DESIGN = "Your own"
_OWN_MAP = "Your own map"
_MOST_OWN_MAPS = 20
_MOST_FORMS = 8
_MOST_REMOVALS = 30

Sizes = tuple[float, ...]


class File(NamedTuple):
    name: str
    data: bytes


class Removal(NamedTuple):
    before: Form
    section: str
    row: int


@dataclass(frozen=True)
class Kept:
    """None of it is in the link, because none of it changes what is on the screen."""

    # By application: its problem and the checker's sizes, as they were left.
    left: Mapping[str, tuple[ProblemChoice, Sizes]] = field(default_factory=dict)
    # By application and then by title: designs that were typed, or that a run found.
    designs: Mapping[str, Mapping[str, Sizes]] = field(default_factory=dict)
    # By a map's name or token: its start and goal.
    ends: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    tasks: File | None = None
    # The user's own forms, newest first, whose place an example or a file took.
    forms: tuple[Form, ...] = ()
    removals: tuple[Removal, ...] = ()  # of the present form's rows, newest last
    # The settings that the user chose, which may happen to be the present paper's too.
    chosen: frozenset[str] = frozenset()

    @property
    def map_titles(self) -> dict[str, str]:
        """By name or token: the built-in maps, and then the user's."""
        own = [name for name in self.ends if name not in MAPS]
        return MAPS | {
            name: f"{_OWN_MAP} {n}" if n > 1 else _OWN_MAP for n, name in enumerate(own, 1)
        }

    @property
    def titled_forms(self) -> dict[str, Form]:
        """Forms that share a title are numbered, since they may be different problems."""
        found: dict[str, Form] = {}
        for form in reversed(self.forms):
            title = stem = f"Yours: {form.title or form.formula[:30] or 'untitled'}"
            number = 1
            while title in found:
                number += 1
                title = f"{stem} ({number})"
            found[title] = form
        return dict(reversed(found.items()))

    def with_form(self, form: Form) -> Self:
        if form in self.forms:
            return self
        return replace(self, forms=(form, *self.forms)[:_MOST_FORMS])

    def with_removal(self, removal: Removal) -> Self:
        return replace(self, removals=(*self.removals, removal)[-_MOST_REMOVALS:])

    def with_design(self, application: str, title: str, sizes: Sizes) -> Self:
        designs = {**self.designs.get(application, {}), title: sizes}
        return replace(self, designs={**self.designs, application: designs})

    def with_map(self, options: Mapping[str, Any], instead_of: str | None = None) -> Self:
        """A map that was painted on gives up its place, unless it is built in."""
        if not (name := options.get("map")):
            return self
        ends = {
            name if old == instead_of and old not in MAPS else old: each
            for old, each in self.ends.items()
        }
        ends[name] = {end: options[end] for end in ("start", "goal")}
        for oldest in [each for each in ends if each not in MAPS][:-_MOST_OWN_MAPS]:
            del ends[oldest]
        return replace(self, ends=ends)
