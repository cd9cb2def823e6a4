"""A setting of an algorithm, declared once for validation, widgets, links and docs."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from lionviz.core import checks

Value = bool | int | float | str

MAX_POPULATION = 10_000
_FEWEST_ROUND = 6  # a slider with fewer round values than this is spread evenly


@dataclass(frozen=True)
class Parameter:
    """The type of `default` is the parameter's type: write 2.0 for a real and 2 for a count."""

    name: str
    default: Value
    label: str  # two or three plain words
    help: str  # one plain sentence on what it does
    _: KW_ONLY
    symbol: str = ""  # the paper's
    legal: tuple[float, float] = (0, math.inf)  # both ends included
    slider: tuple[float, float] | None = None  # what is worth trying; every number has one
    step: float | None = None  # of a linear slider; by default 1, or about 1% of a real range
    log: bool = False  # the slider moves in ratios; a lower end of 0 is an "off" stop before them
    multiple_of: int = 1
    choices: tuple[str, ...] = ()
    above: str = ""  # must be greater than this other parameter
    at_most: str = ""  # must not exceed this other parameter
    prominent: bool = False  # in plain view, not behind "More"

    def __post_init__(self) -> None:
        self.check(self.default)
        if self.is_number:
            if self.slider is None:
                raise ValueError(f"Parameter {self.name} is a number, so it needs a slider range.")
            for end in self.slider:
                self.check(end)

    @property
    def is_number(self) -> bool:
        return not isinstance(self.default, bool | str)

    def check(self, value: Any) -> Value:
        """`value` in this parameter's type, from a value or its text; ValueError if illegal."""
        if isinstance(self.default, bool):
            return checks.switch(value, self.name)
        if isinstance(self.default, str):
            return checks.known_name(value, self.choices, self.name)
        if isinstance(self.default, int):
            count = checks.whole_number(value, self.name, *self.legal)
            if count % self.multiple_of:
                raise ValueError(
                    f"{self.name} must be a multiple of {self.multiple_of}, not {count}."
                )
            return count
        real = checks.number(value, self.name)
        checks.require_range(real, self.name, *self.legal)
        return real

    def stops(self) -> list[Value]:
        """Every value that its widget offers, in order."""
        if self.slider is None:
            return list(self.choices or (False, True))
        low, high = self.slider
        if self.log:
            first = math.floor(
                math.log10(low or (1 if isinstance(self.default, int) else high / 1e4))
            )
            decades = range(first, math.ceil(math.log10(high)) + 1)
            inner = [float(f"{digit}e{decade}") for decade in decades for digit in (1, 2, 3, 5)]
        else:
            step = self.slider_step
            inner = [round(low + i * step, 12) for i in range(round((high - low) / step))]
        values = sorted({low, high, *(value for value in inner if low < value < high)})
        if isinstance(self.default, int):
            return [int(value) for value in values if value % self.multiple_of == 0]
        return [float(value) for value in values]

    def spread(self, count: int) -> tuple[Value, ...]:
        """Up to `count` round values across its slider, crowded at the low end of a wide one."""
        stops = self.stops()
        if self.slider and not self.log and 0 < 20 * self.slider[0] <= self.slider[1]:
            rounder = [value for value in replace(self, log=True).stops() if value in stops]
            stops = rounder if len(rounder) >= min(count, _FEWEST_ROUND) else stops
        step = (len(stops) - 1) / (count - 1)
        return tuple(sorted({stops[round(place * step)] for place in range(count)}))

    @property
    def slider_step(self) -> float:
        if self.step:
            return self.step
        if isinstance(self.default, int) or self.slider is None:
            return self.multiple_of
        return 10.0 ** round(math.log10((self.slider[1] - self.slider[0]) / 100))


def population(default: int, least: int, slider: tuple[int, int], **more: Any) -> Parameter:
    """The population size, which has the same name and meaning in every algorithm."""
    return Parameter(
        "population",
        default,
        "population size",
        "How many points search at once: more see more of the box, and each round costs more.",
        legal=(least, MAX_POPULATION),
        slider=slider,
        **more,
    )


ITERATIONS = Parameter(
    "iterations",
    0,
    "iteration cap",
    "Stop after this many iterations and pace the schedules by them, as papers do; 0 is no cap.",
    slider=(0, 5000),
    log=True,
)


def in_words(name: str) -> str:
    """A parameter's name for a chart or a sentence."""
    return name.replace("_", " ")
