"""A chosen problem and a chosen algorithm, as pages hold them and links spell them."""

import json
import math
import re
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

from cachetools import LRUCache, cached

from lionviz import api
from lionviz.core import Algorithm, Case, Problem, Scenario, checks
from lionviz.core.algorithm import PRESETS
from lionviz.core.parameter import Value
from lionviz.problems import formula
from lionviz.studies.measures import ERROR_FLOOR
from lionviz.ui.server import limits
from lionviz.ui.state import maps
from lionviz.ui.state.link import MAX_VALUE_LENGTH, Link, split, written

MAX_SEED = 2**53 - 1  # the largest whole number that a browser holds exactly


def read_seed(text: str, name: str = "seed") -> int:
    return checks.whole_number(text, name, 0, MAX_SEED)


def read_budget(text: str) -> int:
    return limits.count("budget", text)


def read_runs(text: str) -> int:
    return limits.count("runs", text)


def read_target(text: str) -> float:
    target = checks.number(text, "target")
    checks.require_range(target, "target", ERROR_FLOOR, math.inf)
    return target


def _read_shift(text: str) -> int | tuple[float, ...]:
    """A seed or, with a comma, a position. One coordinate is written `1.5,`."""
    if "," in text:
        return tuple(checks.number(part, "Each coordinate of shift") for part in split(text))
    return read_seed(text, "shift (a seed, or else a list of coordinates)")


_PLACES = ("map", "start", "goal")
# In the order in which a link's values are applied.
_OPTIONS: dict[str, Callable[[str], Any]] = {
    "formula": str,
    "dim": partial(limits.count, "dim"),
    "bounds": str,
    "data": str,
    "loads": str,
    "cost": str,
    "penalty": str,
    "samples": str,
    "printed": lambda text: checks.switch(text, "printed"),
    "noise": lambda text: checks.switch(text, "noise"),
    "shift": _read_shift,
    "rotate": partial(read_seed, name="rotate (a seed)"),
    "maximize": lambda text: checks.switch(text, "maximize"),
}
_LINK_NAMES = {"samples": "curve_samples"}  # Sensitivity has samples of its own
_OF_THE_COST = {"penalty": None, "samples": None}  # each cost of a path has its own defaults


_problems: LRUCache[Any, Problem] = LRUCache(10**8, lambda p: 500_000 + limits.bytes_held(p))


@cached(_problems, lock=threading.Lock())
def _built(name: str, options: str) -> Problem:
    return api.problem_of(name, json.loads(options))


@dataclass(frozen=True)
class ProblemChoice:
    name: str
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def problem(self) -> Problem:
        return _built(self.name, json.dumps(self.options, sort_keys=True))

    def with_options(self, **changes: Any) -> Self:
        """None removes an option. Raises ValueError if the problem cannot be built."""
        if "cost" in changes:
            changes = _OF_THE_COST | changes
        options = {k: v for k, v in {**self.options, **changes}.items() if v is not None}
        problem = replace(self, options=options).problem
        limits.require("dim", problem.dim)
        return replace(self, options=problem.options or {})

    @property
    def is_formula(self) -> bool:
        return self.name == formula.ENTRY.name

    def with_dim(self, dim: int) -> Self:
        """Drops what belongs to one dimension: its official data, and a position of the optimum."""
        shift = self.options.get("shift")
        return self.with_options(
            dim=dim,
            data=None,
            shift=1 if isinstance(shift, tuple) else shift,
            bounds=_resized(self.options["bounds"], dim) if self.is_formula else None,
        )

    def with_formula(self, text: str) -> Self:
        """Each variable keeps its bounds, and a new one takes the last one's."""
        dim = max(len(formula.parse(text).variables), 1)
        bounds = _resized(self.options.get("bounds", [formula.DEFAULT_RANGE]), dim)
        return self.with_options(formula=text, dim=dim, bounds=bounds)

    def with_bounds(self, text: str, axis: int | None = None) -> Self:
        """Typed bounds for one variable, or for all."""
        pairs = formula.read_bounds(text, self.problem.dim if axis is None else 1)
        if axis is not None:
            if len(pairs) != 1:
                raise ValueError(f"Give one low and one high bound, not {checks.quoted(text)}.")
            pairs = [
                pairs[0] if i == axis else pair for i, pair in enumerate(self.options["bounds"])
            ]
        return self.with_options(bounds=pairs, dim=None)

    def switched(self, name: str) -> Self:
        """Another problem, keeping the dimension, shift and rotation where it takes them."""
        choice = type(self)(name).with_options()
        if choice.is_formula:
            return choice
        if choice.problem.model is None and "dim" in self.options and self.problem.model is None:
            with suppress(ValueError):
                choice = choice.with_dim(self.options["dim"])
        for option in ("shift", "rotate"):
            value = self.options.get(option)
            with suppress(ValueError):
                choice = choice.with_options(**{option: 1 if isinstance(value, tuple) else value})
        return choice

    @classmethod
    def read(cls, link: Link, default: Self) -> Self:
        """`default` gives the problem, and each option that the link leaves out."""
        by_hand = "problem" not in link.left  # our own links name the problem, and escape a plus
        implied = formula.ENTRY.name if "formula" in link.left else default.name
        choice = link.take(
            "problem",
            lambda text: default.switched(api.get_entry(text).name),
            default.switched(implied),
        )
        typed = link.left.get("formula", "")[:MAX_VALUE_LENGTH]
        if by_hand and "+" not in typed and re.search(r"[\w)]\s+[\w(]", typed):
            link.messages.append("Read a space in the formula as ×. In a link, + is written %2B.")
        if choice.name == "path":
            choice = choice._with_places(link)
        for option in _OPTIONS:
            choice = link.take(
                _LINK_NAMES.get(option, option), partial(choice._with_text, option), choice
            )
        return choice

    def query(self, default: Self) -> dict[str, str]:
        usual = default.switched(self.name)
        implied = dict(usual.options)
        if cost := self.options.get("cost"):
            implied |= {key: usual.with_options(cost=cost).options.get(key) for key in _OF_THE_COST}
        query = {} if self.name == default.name else {"problem": self.name}
        for option in _OPTIONS:
            value = self.options.get(option)
            # The default data differs between machines, and a formula's bounds with its variables.
            stated = option in ("formula", "bounds", "data") and value is not None
            if stated or (
                value != implied.get(option) and (option, self.name) != ("dim", "formula")
            ):
                one_coordinate = option == "shift" and isinstance(value, tuple) and len(value) == 1
                text = "none" if value is None else written(value) + "," * one_coordinate
                query[_LINK_NAMES.get(option, option)] = text
        if self.name == "path" and any(self.options[key] != implied[key] for key in _PLACES):
            query["map"] = maps.for_link(self.options["map"])
            query |= {end: written(self.options[end]) for end in ("start", "goal")}
        return query

    def _with_places(self, link: Link) -> Self:
        """The map and its two ends are only legal together."""
        given = {
            key: link.take(key, maps.from_link if key == "map" else str, None) for key in _PLACES
        }
        try:
            return self.with_options(**given)
        except ValueError as reason:
            link.ignore("start,goal", f"{given['start']};{given['goal']}", reason)
        with suppress(ValueError):
            return self.with_options(map=given["map"], start=None, goal=None)
        return self

    def _with_text(self, option: str, text: str) -> Self:
        if option in ("formula", "bounds") and not self.is_formula:
            raise ValueError(f"{option} goes with problem=formula, not with {self.name}.")
        if option == "formula":
            return self.with_formula(text)
        if option == "bounds":
            return self.with_bounds(text)
        if option == "dim":
            return self.with_dim(_OPTIONS[option](text))
        value = None if text.lower() == "none" else _OPTIONS[option](text)
        return self.with_options(**{option: value})


def _resized(bounds: Sequence[Any], dim: int) -> list[Any]:
    formula.ENTRY.check_dim(dim)
    return [bounds[min(axis, len(bounds) - 1)] for axis in range(dim)]


@dataclass(frozen=True)
class AlgorithmChoice:
    name: str
    preset: str | None = None  # None is the algorithm's default
    params: Mapping[str, Value] = field(default_factory=dict)  # those that the user set

    @property
    def algorithm(self) -> Algorithm:
        return api.get_algorithm(self.name)

    def values(self, problem: Problem, budget: int) -> dict[str, Value]:
        """Every parameter's value, with tied ones moved along to fit those that were set."""
        case = Case(problem, budget, self.params)
        values = self.algorithm.preset_values(self.preset, case) | dict(self.params)
        for name in self.params:
            values |= self.algorithm.moved_along(values, name)
        return values

    def legal_params(self, problem: Problem, budget: int) -> dict[str, Value]:
        """What a Scenario needs to give `values`."""
        preset = self.algorithm.preset_values(self.preset, Case(problem, budget, self.params))
        values = self.values(problem, budget)
        return {k: v for k, v in values.items() if k in self.params or v != preset[k]}

    def with_preset(self, preset: str) -> Self:
        return type(self)(self.name, None if preset == self.algorithm.default_preset else preset)

    def with_value(self, name: str, value: Any, problem: Problem, budget: int) -> Self:
        algorithm = self.algorithm
        changed = self._checked(name, value)
        changed |= algorithm.moved_along(self.values(problem, budget) | changed, name)
        params = {**self.params, **algorithm.check(changed)}
        choice = replace(self, params=params)
        wanted = choice.values(problem, budget)
        for each in params:  # leave out whatever the preset would give anyway
            fewer = replace(choice, params={k: v for k, v in choice.params.items() if k != each})
            choice = fewer if fewer.values(problem, budget) == wanted else choice
        return choice

    def scenario(self, problem: Problem, budget: int, seed: int = 0) -> Scenario:
        return Scenario(
            problem.name,
            self.name,
            options=problem.options or {},
            preset=self.preset,
            params=self.legal_params(problem, budget),
            budget=budget,
            seed=seed,
        )

    @classmethod
    def read(cls, link: Link, name: str, problem: Problem, budget: int, prefix: str = "") -> Self:
        """Its values are `prefix.preset` and `prefix.parameter`; the prefix is its name."""
        prefix = prefix or name
        choice = cls(name)
        choice = link.take(
            f"{prefix}.preset",
            lambda text: choice.with_preset(checks.known_name(text, PRESETS, "preset")),
            choice,
        )
        for parameter in choice.algorithm.parameters:
            add = partial(choice._with_text, parameter.name, problem, budget)
            choice = link.take(f"{prefix}.{parameter.name}", add, choice)
        return choice

    def query(self, prefix: str = "") -> dict[str, str]:
        values = {"preset": self.preset, **self.params}
        return {
            f"{prefix or self.name}.{k}": written(v) for k, v in values.items() if v is not None
        }

    def _checked(self, name: str, value: Any) -> dict[str, Value]:
        if name == "population":
            limits.count(name, value)
        return self.algorithm.check({name: value})

    def _with_text(self, name: str, problem: Problem, budget: int, text: str) -> Self:
        choice = replace(self, params={**self.params, **self._checked(name, text)})
        # The preset's values give way to the link's, but two of the link's own must agree.
        params = choice.legal_params(problem, budget) | dict(choice.params)
        self.algorithm.settings(problem, budget, self.preset, params)
        return choice
