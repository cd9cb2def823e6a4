"""The problems and dimensions of a study over several, as the Sensitivity page holds them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

from lionviz import api
from lionviz.core import checks
from lionviz.studies import problem_set
from lionviz.studies.comparison import dimensions, expand, shifted, should_shift
from lionviz.ui.server import limits
from lionviz.ui.state.choices import ProblemChoice
from lionviz.ui.state.link import Link, split, written

MAX_PROBLEMS = 200
MAX_DIMS = 6
_COMPANIONS = ("sphere", "rastrigin", "ackley", "griewank")


@dataclass(frozen=True)
class ProblemList:
    names: tuple[str, ...]  # of problems or of suites
    dims: tuple[int, ...] = ()  # with none, each problem takes its usual one
    centred: bool = False  # centred optima stay where they are

    @classmethod
    def around(cls, choice: ProblemChoice) -> Self:
        """That problem and a few classic ones, in its dimension."""
        own = [choice.name] * (choice.name in api.list_problems())
        names = list(dict.fromkeys([*own, *_COMPANIONS]))[: len(_COMPANIONS)]
        return cls((), (choice.problem.dim,)).with_names(names)

    @property
    def members(self) -> list[problem_set.Member]:
        return problem_set.members(self.names, self.dims)

    @property
    def unshifted_first(self) -> ProblemChoice:
        name, dim, _ = self.members[0]
        return ProblemChoice(str(name)).with_options(dim=dim)

    @property
    def first(self) -> ProblemChoice:
        """The first problem in the first dimension, as the study runs it."""
        choice = self.unshifted_first
        if self.centred or not should_shift(choice.problem):
            return choice
        return replace(choice, options=shifted(choice.problem).options or {})

    def with_names(self, names: Sequence[str]) -> Self:
        """A dimension that one of them lacks gives way to the nearest that they all have."""
        if not names:
            raise ValueError("Choose at least one problem. Until then the last results stay.")
        own = [dims for name in expand(names) if len(dims := api.get_entry(name).dims) > 1]
        shared = [d for d in range(1, limits.most("dim") + 1) if all(d in each for each in own)]
        if self.dims and not shared:
            raise ValueError("These problems have no dimension in common.")
        nearest = (min(shared, key=lambda d: (d < dim, abs(d - dim))) for dim in self.dims)
        return replace(self, names=tuple(names), dims=tuple(dict.fromkeys(nearest)))

    def with_dims(self, text: str) -> Self:
        parts = text.replace(",", " ").replace(";", " ").split()
        dims = dimensions(parts, MAX_DIMS) if parts else []
        problem_set.members(self.names, dims)
        return replace(self, dims=tuple(limits.count("dim", dim) for dim in dims))

    @classmethod
    def read(cls, link: Link, default: ProblemChoice) -> Self | None:
        """None for a link about one problem in one dimension, whose values are left in it."""
        names = link.take_names("problems", _problem_or_suite, MAX_PROBLEMS)
        if not names:
            lone = link.left.get("problem", default.name).strip().lower()
            several = len(split(link.left.get("dim", ""))) > 1
            if not several or "formula" in link.left or lone not in api.list_problems():
                return None
            names = [link.take("problem", _problem_or_suite, lone)]
        chosen = cls(tuple(names))
        chosen = link.take("dim", chosen.with_dims, chosen)
        centred = link.take("centred", partial(checks.switch, name="centred"), False)
        for key in ("problem", "formula", "shift", "rotate", "moved"):
            link.take(key, _refuse, None)
        return replace(chosen, centred=centred)

    def query(self) -> dict[str, str]:
        values = {"problems": self.names, "dim": self.dims, "centred": self.centred}
        return {key: written(value) for key, value in values.items() if value}


def _problem_or_suite(text: str) -> str:
    expand([text])
    return text.strip().lower()


def _refuse(_: str) -> None:
    raise ValueError("That is for a study of one problem, and this link has several.")
