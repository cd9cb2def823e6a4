"""What the statistics work on: the values of each algorithm on each problem."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from lionviz.core import Array, checks


@dataclass(frozen=True, eq=False)
class Results:
    """`samples[algorithm, problem]` holds one value (a table's cell) or one for each run.

    An infinity of either sign is the worst result. Every cell must be there, and none holds NaN.
    """

    algorithms: tuple[str, ...]
    problems: tuple[str, ...]
    samples: Mapping[tuple[str, str], Array]
    lower_is_better: bool = True
    floors: Mapping[str, float] = field(default_factory=dict)  # by problem: the least value kept

    def __post_init__(self) -> None:
        for kind in ("algorithm", "problem"):
            names = tuple(getattr(self, f"{kind}s"))
            if not names:
                raise ValueError(f"Results need at least one {kind}.")
            if len(set(names)) < len(names):
                twice = next(name for name in names if names.count(name) > 1)
                raise ValueError(f"The {kind} {checks.quoted(twice)} is listed twice.")
            object.__setattr__(self, f"{kind}s", names)
        cells = {(a, p): self._checked(a, p) for a in self.algorithms for p in self.problems}
        object.__setattr__(self, "samples", cells)

    @property
    def has_runs(self) -> bool:
        """Whether any cell has more than one value."""
        return any(len(values) > 1 for values in self.samples.values())

    def losses(self, algorithm: str, problem: str) -> Array:
        """A cell's values, turned so that lower is better."""
        values = self.samples[algorithm, problem]
        return np.where(np.isinf(values), np.inf, values if self.lower_is_better else -values)

    def _checked(self, algorithm: str, problem: str) -> Array:
        values = np.array(self.samples.get((algorithm, problem), ()), dtype=float).ravel()
        if not len(values) or np.isnan(values).any():
            raise ValueError(
                f"{checks.quoted(algorithm)} lacks a number on {checks.quoted(problem)}."
            )
        values.flags.writeable = False
        return values
