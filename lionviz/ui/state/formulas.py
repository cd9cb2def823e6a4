"""A visitor's formula, bounds and own problem, kept while they look at other problems or pages."""

from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from lionviz.ui.state.choices import ProblemChoice


@dataclass
class _Typed:
    formula: ProblemChoice | None = None
    custom: ProblemChoice | None = None
    bounds: dict[str, tuple[float, float]] = field(default_factory=dict)  # by variable


def _typed() -> _Typed:
    return st.session_state.setdefault("typed", _Typed())


def keep(choice: ProblemChoice) -> None:
    if choice.is_custom:
        _typed().custom = choice
    if choice.is_formula:
        typed = _typed()
        typed.formula = choice
        typed.bounds |= zip(choice.problem.variables, choice.options["bounds"], strict=False)


def switched(choice: ProblemChoice, name: str) -> ProblemChoice:
    other = choice.switched(name)
    typed = _typed()
    return (
        typed.formula if other.is_formula else typed.custom if other.is_custom else None
    ) or other


def own_problem() -> ProblemChoice | None:
    """The one from a form or a link, if the visitor has had one."""
    return _typed().custom


def with_formula(choice: ProblemChoice, text: str) -> ProblemChoice:
    """A variable that has been in a formula before gets the bounds that it had there."""
    new, known = choice.with_formula(text), _typed().bounds
    pairs = zip(new.problem.variables, new.options["bounds"], strict=True)
    with suppress(ValueError):  # the formula has no variable, or no value inside those bounds
        return new.with_options(bounds=[known.get(name, pair) for name, pair in pairs])
    return new
