"""Many seeds of one setting, as the way that each run's best point took."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from lionviz.core import Array, Curve, Search
from lionviz.player.plane import Plane
from lionviz.studies.measures import first_hit

FOUND = 1e-2  # the error at which a run has found the optimum, unless a study has its own target
_MOST_STEPS = 60
_CURVE_POINTS = 150


class BestPath(NamedTuple):
    calls: Array
    x: Array  # the first two variables, in search coordinates
    curve: Curve
    nfev: int

    @property
    def nbytes(self) -> int:
        return 500 + self.calls.nbytes + self.x.nbytes + 2 * self.curve.best.nbytes


def best_path(search: Search, run: Callable[[Callable[[], None]], object]) -> BestPath:
    """`run(note)` runs the search, and calls `note` after each of its batches."""
    steps: list[tuple[int, Array]] = []
    latest = None

    def note() -> None:
        nonlocal latest
        if search.best_x is not latest and search.best_x is not None:
            latest = search.best_x
            steps.append((search.nfev, latest[:2].copy()))

    run(note)
    # The early steps are the long ones, so more of them are kept.
    places = np.unique((np.linspace(0, 1, _MOST_STEPS) ** 2 * (len(steps) - 1)).round())
    kept = [steps[int(place)] for place in places] if len(steps) > _MOST_STEPS else steps
    x = np.array([point for _, point in kept]).reshape(-1, min(search.dim, 2))
    return BestPath(np.array([calls for calls, _ in kept], float), x, search.curve(), search.nfev)


def describe(paths: Sequence[BestPath], plane: Plane, target: float | None) -> dict[str, Any]:
    """`plane` lies along the first two variables. A run's `hit` is -1 if it has none."""
    problem, target = plane.given, target or FOUND
    known = problem.f_opt is not None
    hits = [first_hit(path.curve, problem, target) if known else math.inf for path in paths]
    return {
        "paths": [
            {
                "calls": path.calls.astype(np.float32),
                "places": plane.project(path.x),
                "hit": hit if math.isfinite(hit) else -1,
            }
            for path, hit in zip(paths, hits, strict=True)
        ],
        "target": target if known else None,
        "nfev": (last := max(path.nfev for path in paths)),
        "curve": _median(paths, last, -1 if problem.maximize else 1),
    }


def _median(paths: Sequence[BestPath], last: int, sign: int) -> dict[str, Array]:
    calls = np.unique((1 + (last - 1) * np.linspace(0, 1, _CURVE_POINTS) ** 2).round())
    losses = [
        np.r_[math.inf, sign * best][nfev.searchsorted(calls, "right")]
        for nfev, best in (path.curve for path in paths)
    ]
    median = np.median(losses, axis=0)
    kept = np.isfinite(median)
    return {"nfev": calls[kept], "best": sign * median[kept]}
