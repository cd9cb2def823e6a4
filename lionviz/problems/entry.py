"""A problem's line in the catalogue: what can be said of it before it is built."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lionviz.core import Problem, checks
from lionviz.problems.option import Option


class Listing(NamedTuple):
    """How the Applications page offers a problem, and the run from its paper that it opens with."""

    title: str
    algorithm: str
    budget: int


@dataclass(frozen=True, kw_only=True)
class Entry:
    name: str
    title: str
    group: str  # its heading in the picker
    formula: str  # plain text with Unicode signs, on one line
    character: str  # a few words on what makes it easy or hard
    dims: Sequence[int]  # a range, or the few that exist
    default_dim: int
    build: Callable[..., Problem]  # (dim, **its own options, checked)
    own_options: tuple[Option, ...] = ()  # beside dim, shift, rotate and noise
    listing: Listing | None = None  # for a problem whose model is an Application

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(option.name for option in self.own_options)

    def check_dim(self, dim: object) -> int:
        if dim is None:
            return self.default_dim
        count = checks.whole_number(dim, "dim", 1)
        if count not in self.dims:
            raise ValueError(f"{self.name} has no dimension {count}: dim must be {self.dims_text}.")
        return count

    @property
    def dims_text(self) -> str:
        if len(self.dims) == 1:
            return str(self.dims[0])
        if isinstance(self.dims, range) and self.dims.step == 1:
            return f"{self.dims[0]} to {self.dims[-1]}"
        return f"{', '.join(map(str, self.dims[:-1]))} or {self.dims[-1]}"
