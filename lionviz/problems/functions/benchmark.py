"""What is true of a test function whichever box it is searched in."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from lionviz.core import Array, Problem
from lionviz.core.problem import MAX_DIM
from lionviz.problems.entry import Entry

Formula = Callable[[Array], Array]  # (m, D) points -> m values
Optimum = Callable[[int], tuple[float, Array]]  # dim -> (value, position)
Box = ArrayLike | Callable[[int], ArrayLike]  # or a function of dim that gives it

TWO_OR_MORE = range(2, MAX_DIM + 1)
_BENCHMARKS: dict[Formula, "Benchmark"] = {}


def at_all(coordinate: float, value_each: float = 0.0) -> Optimum:
    """Every variable has the same best coordinate, and adds the same to the value."""
    return lambda dim: (value_each * dim, np.full(dim, float(coordinate)))


def at(position: Sequence[float], value: float) -> Optimum:
    return lambda dim: (value, np.array(position, dtype=float))


_ZERO_AT_THE_ORIGIN = at_all(0)


@dataclass(frozen=True)
class Benchmark:
    """A decorator that records a function's description, and leaves the function as it is."""

    title: str
    formula: str
    character: str
    _: KW_ONLY
    optimum: Optimum = _ZERO_AT_THE_ORIGIN  # one of them, where several are equally low
    also_at: Sequence[Sequence[float]] = ()  # the others, in the plane, to be marked
    dims: Sequence[int] = range(1, MAX_DIM + 1)
    lowest_within: tuple[float, float] | None = None  # outside this range, f goes below its optimum
    noisy: Callable[[Array, np.random.Generator], Array] | None = None

    def __call__(self, function: Formula) -> Formula:
        _BENCHMARKS[function] = self
        return function


def entry_of(function: Formula, name: str, box: Box, *, group: str) -> Entry:
    """A catalogue entry on `box`: one (low, high) pair for all variables, or one for each."""
    benchmark = _BENCHMARKS[function]

    def build(dim: int) -> Problem:
        pairs = box(dim) if callable(box) else box
        bounds = np.broadcast_to(np.asarray(pairs, dtype=float), (dim, 2))
        f_opt, x_opt = benchmark.optimum(dim)
        lower, upper = bounds.T
        least, most = benchmark.lowest_within or (-np.inf, np.inf)
        # A box that leaves the optimum out, or takes in lower ground, has an unknown minimum.
        known = all((least <= lower) & (lower <= x_opt) & (x_opt <= upper) & (upper <= most))
        return Problem(
            name,
            function,
            bounds,
            f_opt=f_opt if known else None,
            x_opt=x_opt if known else None,
            other_optima=np.array(benchmark.also_at) if known and benchmark.also_at else None,
            noisy=benchmark.noisy,
            minimum_is_global=known and benchmark.lowest_within is None,
            title=benchmark.title,
        )

    return Entry(
        name=name,
        title=benchmark.title,
        group=group,
        formula=benchmark.formula,
        character=benchmark.character,
        dims=benchmark.dims,
        default_dim=2,
        build=build,
    )
