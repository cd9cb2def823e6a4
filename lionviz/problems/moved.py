"""Shifting and rotating a problem without changing its minimum."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from lionviz.core import Array, Problem, checks
from lionviz.core.arrays import generator
from lionviz.problems.option import Option


def _checked_shift(shift: Any) -> int | tuple[float, ...]:
    """A seed, or a position. As text a position has a comma, so one coordinate is `1.5,`."""
    if isinstance(shift, str) and "," in shift:
        shift = [part.strip() for part in shift.split(",") if part.strip()]
    if isinstance(shift, np.ndarray):
        shift = shift.tolist()
    if isinstance(shift, list | tuple):
        return tuple(checks.number(value, "Each coordinate of shift") for value in shift)
    return checks.whole_number(shift, "shift (a seed, or else a list of coordinates)")


SHIFT = Option(
    "shift",
    _checked_shift,
    label="Move the optimum",
    help="Some algorithms only shine when the answer is in the centre. Move it and see.",
    on=1,
)
ROTATE = Option(
    "rotate",
    lambda seed: checks.whole_number(seed, "rotate (a seed)"),
    label="Rotate",
    help="Turn the landscape about its optimum.",
    on=1,
)


def moved(problem: Problem, shift: int | tuple[float, ...] | None, rotate: int | None) -> Problem:
    """g(x) = f((x - o) R + x*), which has f's minimum at o."""
    if shift is None and rotate is None:
        return problem
    home = problem.x_opt
    if home is None:
        raise ValueError(
            f"{problem.name} has no known optimum, so it cannot be shifted or rotated."
        )
    options = dict(problem.options or {})
    optimum, rotation = home, None
    if shift is not None:
        options["shift"], optimum = shift, _new_optimum(problem, shift)
    if rotate is not None:
        options["rotate"] = rotate
        rotation = random_rotation(problem.dim, generator(rotate, "rotate"))
    lower, upper = problem.bounds.T
    width = np.where(upper > lower, upper - lower, 1.0)
    if rotation is not None:
        rotation = rotation * (width / width[:, None])  # turn the unit cube, whatever the box
    wall = 0.0 if problem.minimum_is_global else _wall_height(problem)

    def move(function: Callable[..., Array]) -> Callable[..., Array]:
        def moved_function(x: Array, *rng: np.random.Generator) -> Array:
            z = (x - optimum if rotation is None else (x - optimum) @ rotation) + home
            if problem.minimum_is_global:
                return function(z, *rng)
            # Beyond its own box f may go lower (Schwefel does), so a wall rises from the edge.
            inside = np.clip(z, lower, upper)
            beyond = (((z - inside) / width) ** 2).sum(axis=1)
            return function(inside, *rng) + wall * beyond

        return moved_function

    others = problem.other_optima
    if others is not None:
        others = others - home
        others = optimum + (others if rotation is None else others @ np.linalg.inv(rotation))
    return replace(
        problem,
        function=move(problem.function),
        noisy=move(problem.noisy) if problem.noisy else None,
        x_opt=optimum,
        other_optima=others,
        options=options,
    )


def random_rotation(dim: int, rng: np.random.Generator) -> Array:
    """Uniform over the rotations: the QR factor of a Gaussian matrix, with its signs fixed."""
    q, r = np.linalg.qr(rng.standard_normal((dim, dim)))
    q *= np.sign(np.diag(r))
    q[:, 0] *= np.linalg.slogdet(q).sign
    return q


def _new_optimum(problem: Problem, shift: int | tuple[float, ...]) -> Array:
    lower, upper = problem.bounds.T
    if isinstance(shift, int):
        return lower + (upper - lower) * generator(shift, "shift").uniform(0.1, 0.9, problem.dim)
    if len(shift) != problem.dim:
        raise ValueError(f"shift must have {problem.dim} coordinates, not {len(shift)}.")
    for axis, value in enumerate(shift):
        if not lower[axis] <= value <= upper[axis]:
            raise ValueError(
                f"shift must lie inside the box: coordinate {axis + 1} is {value:g}, "
                f"outside [{lower[axis]:g}, {upper[axis]:g}]."
            )
    return np.array(shift)


def _wall_height(problem: Problem) -> float:
    """In scale with f: a third of the box beyond the edge adds about its typical error."""
    lower, upper = problem.bounds.T
    sample = lower + (upper - lower) * generator(0, "instance").random((32, problem.dim))
    errors = np.abs(problem.function(sample) - (problem.f_opt or 0.0))
    height = 10 * float(np.median(errors[np.isfinite(errors)]))
    return -height if problem.maximize else height
