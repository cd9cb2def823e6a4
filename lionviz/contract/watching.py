"""Runs as the objective sees them, and how a broken promise is reported."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from lionviz import api
from lionviz.core import Array

BOX = np.array([(-5.0, 3.0), (10.0, 11.0), (-100.0, 400.0)])

Run = tuple[Any, Array, Array]
Cases = Callable[[str], Iterable[tuple[Any, ...]]]


class Breach(Exception):
    """A broken promise. Its message says what was seen, in a sentence."""


class Promise(NamedTuple):
    title: str
    advice: str
    check: Callable[..., None]  # (name, *case); raises Breach
    cases: Cases  # for a name; none if the promise does not apply to it


def promise(
    title: str, advice: str, cases: Cases | Iterable[tuple[Any, ...]] = ((),)
) -> Callable[[Callable[..., None]], Promise]:
    listed = [] if callable(cases) else list(cases)
    return lambda check: Promise(
        title, advice, check, cases if callable(cases) else lambda _: listed
    )


def require(kept: Any, otherwise: str) -> None:
    if not kept:
        raise Breach(otherwise)


def each_parameter(name: str) -> list[tuple[str]]:
    return [(parameter.name,) for parameter in api.get_algorithm(name).parameters]


def bowl(x: Array) -> Array:
    return ((x - 0.3) ** 2).sum(axis=1)


def watched(name: str, function: Any = bowl, bounds: Any = BOX, **options: Any) -> Run:
    """The result, with every point and value as the objective itself saw them."""
    points, values = [], []

    def objective(x: Array) -> Array:
        points.append(x.copy())
        values.append(np.array(function(x), dtype=float))
        return values[-1].copy()

    options = {"budget": 600, "preset": "classroom", **options}
    result = api.minimize(objective, bounds, vectorized=True, algorithm=name, **options)
    return result, np.concatenate(points), np.concatenate(values)


def assert_sound(run: Run, bounds: Any, budget: int) -> None:
    result, points, values = run
    lower, upper = np.array(bounds).T
    require(
        result.nfev == len(points) == sum(result.calls.values()) <= budget,
        f"The objective was called {len(points):,} times, but {result.nfev:,} were counted, "
        f"on a budget of {budget:,}.",
    )
    require(((lower <= points) & (points <= upper)).all(), "A point outside the box was evaluated.")
    finite = np.isfinite(values)
    require(result.success == finite.any(), "Success must mean that a finite value was found.")
    if finite.any():
        best = values[finite].min()
        require(result.fun == best, f"The result is {result.fun:g}, but the best was {best:g}.")
        require(
            (points[values == result.fun] == result.x).all(axis=1).any(),
            "The point returned is not the one that had the best value.",
        )


def changed(name: str, base: Mapping[str, Any], parameter: str, value: Any) -> dict[str, Any]:
    """The new value, and those of any parameters that must move with it, as on the page."""
    tied = api.get_algorithm(name).moved_along({**base, parameter: value}, parameter)
    return {parameter: value} | tied
