"""The lessons: one TOML file each, in the order of their names.

A lesson's text quotes no result of its own. It names a claim in braces, the claim's limits are
written in its place, and the tests hold the claim to the lesson's runs.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from lionviz.core import Scenario, checks
from lionviz.core.words import in_full, number

SEEDS = 40  # of a claim or a chart about many runs
THEOREM_RUNS = 100
_TEXTS = ("setting", "question", "experiment", "explanation")


@dataclass(frozen=True)
class Choice:
    label: str
    run: Mapping[str, Any]  # what it changes in the lesson's run


@dataclass(frozen=True)
class Control:
    label: str
    choices: Mapping[str, Choice]  # the first is where the lesson starts

    @property
    def start(self) -> str:
        return next(iter(self.choices))


@dataclass(frozen=True, kw_only=True)
class LessonClaim:
    """A measure of one algorithm, with the controls set as in `when`, lies within limits."""

    algorithm: str
    when: Mapping[str, str] = field(default_factory=dict)
    measure: str = "error"  # see `evidence.measure`
    above: float | None = None
    below: float | None = None
    exactly: float | None = None
    lucky: bool = False  # true of the seed shown, and the text does not say that it is typical

    def holds(self, value: float) -> bool:
        return (
            (self.above is None or value > self.above)
            and (self.below is None or value < self.below)
            and (self.exactly is None or value == self.exactly)
        )

    def __str__(self) -> str:
        if self.exactly is not None:
            return in_full(self.exactly)
        if self.above is not None and self.below is not None:
            return f"between {in_full(self.above)} and {in_full(self.below)}"
        counted = self.measure not in ("error", "median")
        if self.above is not None:
            return f"{'more than' if counted else 'above'} {in_full(self.above)}"
        return f"{'fewer than' if counted else 'below'} {in_full(self.below or 0)}"


@dataclass(frozen=True, kw_only=True)
class Lesson:
    name: str
    title: str
    setting: str
    question: str
    answers: list[str]
    right: int  # counted from 1
    experiment: str
    explanation: str
    run: Mapping[str, Any]
    controls: Mapping[str, Control]
    claims: Mapping[str, LessonClaim]
    target: float | None = None  # an error below this is a hit
    theorem: bool = False  # its many runs are drawn against MOA's bound

    def scenarios(self, chosen: Mapping[str, str]) -> list[Scenario]:
        """A run for each algorithm. A control that is not in `chosen` is at its start."""
        run = dict(self.run)
        for name, control in self.controls.items():
            for key, value in control.choices[chosen.get(name, control.start)].run.items():
                run[key] = run.get(key, {}) | value if isinstance(value, dict) else value
        problem, algorithms = run.pop("problem"), run.pop("algorithms")
        run.setdefault("preset", "classroom")
        params = run.pop("params", {})  # for all, or in a table under one algorithm's name
        shared = {key: value for key, value in params.items() if key not in algorithms}
        return [
            Scenario(problem, name, params=shared | params.get(name, {}), **run)
            for name in algorithms
        ]

    def error_text(self, error: float) -> str:
        """With the digits that it takes not to read as the target, or as a limit in the text."""
        errors = (claim for claim in self.claims.values() if claim.measure in ("error", "median"))
        limits = {self.target, *(end for claim in errors for end in (claim.above, claim.below))}
        if float(f"{error:.3g}") not in limits or error in limits:
            return number(error)
        texts = (f"{error:.{digits}g}" for digits in range(4, 18))
        return next(text for text in texts if float(text) not in limits)


@cache
def lessons() -> dict[str, Lesson]:
    found = map(_read, sorted(Path(__file__).parent.glob("*.toml")))
    return {lesson.name: lesson for lesson in found}


def get_lesson(name: str) -> Lesson:
    return lessons()[checks.known_name(name, lessons(), "lesson")]


def _read(path: Path) -> Lesson:
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    first = data["run"]["algorithms"][0]
    data["claims"] = {
        k: LessonClaim(**{"algorithm": first, **v}) for k, v in data["claims"].items()
    }
    data["controls"] = {name: _control(**table) for name, table in data["controls"].items()}
    facts = {
        "budget": in_full(data["run"]["budget"]),
        "target": in_full(data.get("target", 0)),
        "seeds": THEOREM_RUNS if data.get("theorem") else SEEDS,
    }
    for part in _TEXTS:
        data[part] = data[part].format(**facts, **data["claims"]).strip()
    return Lesson(name=path.stem.partition("-")[2], **data)


def _control(label: str, **choices: dict[str, Any]) -> Control:
    return Control(label, {name: Choice(run.pop("label"), run) for name, run in choices.items()})
