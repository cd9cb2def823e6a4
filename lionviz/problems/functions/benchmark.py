"""What is true of a test function whichever box it is searched in."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from lionviz.core import Array, Problem
from lionviz.core.problem import MAX_DIM
from lionviz.problems.entry import Entry

Optimum = Callable[[int], tuple[float, Array]]  # dim -> (value, position)
Box = ArrayLike | Callable[[int], ArrayLike]  # or a function of dim that gives it


def at_all(coordinate: float, value_each: float = 0.0) -> Optimum:
    """Every variable has the same best coordinate, and adds the same to the value."""
    return lambda dim: (value_each * dim, np.full(dim, float(coordinate)))


def at(position: Sequence[float], value: float) -> Optimum:
    return lambda dim: (value, np.array(position, dtype=float))


_ZERO_AT_THE_ORIGIN = at_all(0)


@dataclass(frozen=True)
class Benchmark:
    title: str
    function: Callable[[Array], Array]
    formula: str
    character: str
    _: KW_ONLY
    optimum: Optimum = _ZERO_AT_THE_ORIGIN  # one of them, where several are equally low
    also_at: Sequence[Sequence[float]] = ()  # the others, in the plane, to be marked
    dims: Sequence[int] = range(1, MAX_DIM + 1)
    lowest_within: tuple[float, float] | None = None  # None: nothing is lower anywhere
    noisy: Callable[[Array, np.random.Generator], Array] | None = None

    def entry(self, name: str, box: Box, *, group: str, default_dim: int = 2) -> Entry:
        """A catalogue entry on `box`: one (low, high) pair for all variables, or one for each."""

        def build(dim: int) -> Problem:
            pairs = box(dim) if callable(box) else box
            bounds = np.broadcast_to(np.asarray(pairs, dtype=float), (dim, 2))
            f_opt, x_opt = self.optimum(dim)
            known = self._is_lowest(x_opt, bounds)
            return Problem(
                name,
                self.function,
                bounds,
                f_opt=f_opt if known else None,
                x_opt=x_opt if known else None,
                other_optima=np.array(self.also_at) if known and self.also_at else None,
                noisy=self.noisy,
                minimum_is_global=known and self.lowest_within is None,
                title=self.title,
            )

        return Entry(
            name=name,
            title=self.title,
            group=group,
            formula=self.formula,
            character=self.character,
            dims=self.dims,
            default_dim=default_dim,
            build=build,
        )

    def _is_lowest(self, x_opt: Array, bounds: Array) -> bool:
        """A box that leaves the optimum out, or takes in lower ground, has an unknown minimum."""
        lower, upper = bounds.T
        least, most = self.lowest_within or (-np.inf, np.inf)
        return bool(
            np.all((least <= lower) & (lower <= x_opt) & (x_opt <= upper) & (upper <= most))
        )
