"""The parameter that the player has a slider for, and the values that are computed ahead for it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Self

from lionviz.core import Parameter, Problem, checks
from lionviz.core.parameter import Value
from lionviz.player.variation import MAX_VALUES, SLIDER_VALUES, parameter_named
from lionviz.ui.state.choices import AlgorithmChoice
from lionviz.ui.state.link import Link, typed_list, written


@dataclass(frozen=True)
class Slider:
    racer: str  # its name in a link
    parameter: Parameter
    values: tuple[Value, ...]

    @classmethod
    def around(cls, racer: str, parameter: Parameter, present: Value) -> Self:
        """Values across its range, with the present one in place of the nearest."""
        values = list(parameter.spread(SLIDER_VALUES))
        if present not in values and len(values) == SLIDER_VALUES:
            values.remove(min(values, key=lambda value: abs(float(value) - float(present))))
        return cls(racer, parameter, tuple(sorted({*values, present})))

    def choices(
        self, choice: AlgorithmChoice, problem: Problem, budget: int
    ) -> list[AlgorithmChoice]:
        """The racer at each value that is legal for it, and at the one that it has now."""
        name = self.parameter.name
        found = {choice.values(problem, budget)[name]: choice}
        for value in set(self.values) - set(found):
            with suppress(ValueError):
                other = choice.with_value(name, value, problem, budget)
                choice.algorithm.settings(
                    problem, budget, other.preset, other.legal_params(problem, budget)
                )
                found[value] = other
        return [found[value] for value in sorted(found)]

    @classmethod
    def read(cls, link: Link, racers: Mapping[str, AlgorithmChoice]) -> Self | None:
        names = [choice.name for choice in racers.values()]
        if not (found := link.take("vary", partial(parameter_named, algorithms=names), None)):
            return None
        racer, parameter = list(racers)[found[0]], found[1]
        usual = parameter.spread(SLIDER_VALUES)
        return cls(racer, parameter, link.take("values", partial(_read_values, parameter), usual))

    def query(self) -> dict[str, str]:
        query = {"vary": f"{self.racer}.{self.parameter.name}"}
        if self.values != self.parameter.spread(SLIDER_VALUES):
            query["values"] = written(self.values)
        return query


def _read_values(parameter: Parameter, text: str) -> tuple[Value, ...]:
    parts = typed_list(text)
    checks.require_range(len(parts), "The number of values", 1, MAX_VALUES - 1)
    return tuple(sorted(set(map(parameter.check, parts))))
