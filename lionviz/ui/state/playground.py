"""The Playground's whole state, which is also its link."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

from lionviz import api
from lionviz.core import Scenario, checks
from lionviz.core.scenario import DEFAULT_BUDGET
from lionviz.player import switches
from lionviz.player.payload import MAX_RUNS
from lionviz.studies.measures import checked_target
from lionviz.ui.state.choices import AlgorithmChoice, ProblemChoice, read_budget, read_seed
from lionviz.ui.state.link import Link, split, written

_RASTRIGIN = ProblemChoice("rastrigin")
DEFAULT_AXES = (0, 1)

_Setting = tuple[ProblemChoice, tuple[AlgorithmChoice, ...], int]


@dataclass(frozen=True)
class PlaygroundState:
    """The fields' defaults are what a link leaves out."""

    problem: ProblemChoice = _RASTRIGIN
    algorithms: tuple[AlgorithmChoice, ...] = (AlgorithmChoice("lpo"),)
    budget: int = DEFAULT_BUDGET
    seed: int = 0
    axes: tuple[int, int] = DEFAULT_AXES  # counted from 0 here, and from 1 in a link
    view: Mapping[str, Any] = field(default_factory=dict)  # see `switches`; where changed
    # What the view's target and median were given for.
    studied: _Setting | None = field(default=None, compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        """A target holds while the problem stays, and a median while only the seed changes."""
        if self.studied and self.studied != self._setting():
            stale = ("median",) if self.studied[0] == self.problem else switches.REFERENCES
            object.__setattr__(self, "view", {k: v for k, v in self.view.items() if k not in stale})

    def _setting(self) -> _Setting:
        return self.problem, self.algorithms, self.budget

    def scenarios(self) -> list[Scenario]:
        problem = self.problem.problem
        return [choice.scenario(problem, self.budget, self.seed) for choice in self.algorithms]

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        """The Playground showing just this run."""
        problem = ProblemChoice(scenario.problem, scenario.options)
        algorithm = AlgorithmChoice(scenario.algorithm, scenario.preset, scenario.params)
        return cls(problem, (algorithm,), scenario.budget, scenario.seed)

    def with_problem(self, problem: ProblemChoice) -> Self:
        fits = max(self.axes) < problem.problem.dim
        return replace(self, problem=problem, axes=self.axes if fits else DEFAULT_AXES)

    def with_algorithms(self, names: list[str]) -> Self:
        """Those already here keep their settings. In 2-D a new one starts as `classroom`."""
        if not names:
            raise ValueError("Choose at least one algorithm. Until then the last run stays.")
        chosen = [AlgorithmChoice(name) for name in names[:MAX_RUNS]]
        if self.problem.problem.dim <= 2:
            chosen = [choice.with_preset("classroom") for choice in chosen]
        present = {choice.name: choice for choice in self.algorithms}
        return replace(self, algorithms=tuple(present.get(each.name, each) for each in chosen))

    def with_algorithm(
        self, name: str, change: Callable[[AlgorithmChoice], AlgorithmChoice]
    ) -> Self:
        chosen = (change(choice) if choice.name == name else choice for choice in self.algorithms)
        return replace(self, algorithms=tuple(chosen))

    def with_axis(self, which: int, axis: int) -> Self:
        """Choosing the other axis's variable swaps the two."""
        other = self.axes[1 - which] if self.axes[1 - which] != axis else self.axes[which]
        return replace(self, axes=(other, axis) if which else (axis, other))

    def with_view(self, given: Mapping[str, Any]) -> Self:
        """The switches become those `given`. A target or a median among them is ignored."""
        return self._with(given, self.view)

    def with_references(self, given: Mapping[str, Any]) -> Self:
        """A study's target and median, for the player to show beside these runs."""
        return self._with(self.view, given)

    def _with(self, switched: Mapping[str, Any], references: Mapping[str, Any]) -> Self:
        view = {name: switched[name] for name in switches.SWITCHES if name in switched}
        view |= {k: references[k] for k in switches.REFERENCES if references.get(k) is not None}
        return replace(self, view=switches.changed(view), studied=self._setting())

    @classmethod
    def read(cls, link: Link) -> Self:
        choice = ProblemChoice.read(link, cls.problem)
        budget = link.take("budget", read_budget, cls.budget)
        names = link.take_names("algorithms", lambda text: api.get_algorithm(text).name, MAX_RUNS)
        setup = cls(
            choice,
            tuple(
                AlgorithmChoice.read(link, name, choice.problem, budget)
                for name in names or [cls.algorithms[0].name]
            ),
            budget,
            link.take("seed", read_seed, 0),
            link.take("axes", partial(_read_axes, choice.problem.dim), DEFAULT_AXES),
        )
        readers = {name: partial(switches.checked, name) for name in switches.DEFAULTS}
        readers["target"] = partial(checked_target, problem=choice.problem)
        view = {k: link.take(k, read, switches.DEFAULTS[k]) for k, read in readers.items()}
        return setup.with_view(view).with_references(view)

    def query(self) -> dict[str, str]:
        defaults = type(self)
        values = {
            "algorithms": (
                [choice.name for choice in self.algorithms],
                [defaults.algorithms[0].name],
            ),
            "budget": (self.budget, defaults.budget),
            "seed": (self.seed, 0),
            "axes": ([axis + 1 for axis in self.axes], [axis + 1 for axis in DEFAULT_AXES]),
        }
        query = self.problem.query(defaults.problem)
        query |= {
            key: written(value) for key, (value, default) in values.items() if value != default
        }
        for choice in self.algorithms:
            query |= choice.query()
        return query | {name: written(value) for name, value in self.view.items()}


def _read_axes(dim: int, text: str) -> tuple[int, int]:
    axes = [checks.whole_number(part, "Each axis", 1, dim) - 1 for part in split(text)]
    if len(axes) != 2 or axes[0] == axes[1]:
        raise ValueError("axes must be two different variables, such as 1,3.")
    return axes[0], axes[1]
