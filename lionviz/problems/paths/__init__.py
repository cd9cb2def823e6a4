"""Path planning: the shortest Bézier curve between two cells of a grid map."""

from functools import partial
from typing import Any

import numpy as np

from lionviz.core import Array, Assessment, Problem, checks
from lionviz.problems.entry import Entry, Listing
from lionviz.problems.option import Option
from lionviz.problems.paths.grid import MAX_SIDE, GridMap
from lionviz.problems.paths.maps import MAPS, find_map, reference, safe_map
from lionviz.problems.paths.movingai import MAX_BYTES, Task, read_map, read_tasks
from lionviz.problems.paths.route import Route

__all__ = [
    "COSTS", "MAPS", "MAX_BYTES", "MAX_SIDE", "GridMap", "Route", "Task",
    "entries", "read_map", "read_tasks", "safe_map",
]  # fmt: skip

COSTS = ("exact", "sampled")
PENALTIES = {"exact": 1.0, "sampled": 500.0}


def _checked_penalty(value: Any) -> float:
    checks.require_range(penalty := checks.number(value, "penalty"), "penalty", 0, 1e9)
    return penalty


_OPTIONS = (
    *(Option(name, together=True) for name in ("map", "start", "goal")),
    Option(
        "cost",
        partial(checks.known_name, names=COSTS, kind="cost"),
        label="The paper's sampled cost",
        help="It tests only some points along the curve, so it can reward jumping a thin wall.",
        on="sampled",
        resets=("penalty", "samples"),
    ),
    Option("penalty", _checked_penalty),
    # Its key in a link differs, because the Sensitivity page already uses `samples`.
    Option("samples", lambda n: checks.whole_number(n, "samples", 2, 10_000), key="curve_samples"),
)


def entries() -> list[Entry]:
    entry = Entry(
        name="path",
        title="Path on a map",
        group="Applications",
        formula="length of P(t) = Σ C(N,i) tⁱ (1−t)ᴺ⁻ⁱ Pᵢ, which must touch no blocked cell",
        character="The search bends a curve, to find the shortest smooth way round the obstacles.",
        dims=range(2, 41, 2),
        default_dim=10,
        build=_build,
        own_options=_OPTIONS,
        listing=Listing("A path across a map", "moa", 3250),
    )
    return [entry]


def _build(
    dim: int,
    map: Any = "park",
    start: Any = None,
    goal: Any = None,
    cost: str = "exact",
    penalty: Any = None,
    samples: Any = None,
) -> Problem:
    penalty = PENALTIES[cost] if penalty is None else penalty
    options: dict[str, Any] = {"cost": cost, "penalty": penalty}
    if cost == "sampled":
        options["samples"] = samples = samples or 1000
    elif samples is not None:
        raise ValueError('samples goes with cost="sampled": the exact cost traces every cell.')

    grid = find_map(map)
    if start is None or goal is None:
        ends = grid.default_ends()
        start, goal = ends[0] if start is None else start, ends[1] if goal is None else goal
    route = Route(grid, start, goal, dim // 2)
    options |= {"map": reference(grid), "start": route.start, "goal": route.goal}

    def assess(x: Array) -> Assessment:
        exact = route.assess(x, penalty)
        if cost == "exact":
            return exact
        length, blocked = route.sampled(x, samples)
        return Assessment(exact.objective, exact.violation, length + penalty * blocked)

    return Problem(
        "path",
        lambda x: route.assess(x, penalty).objective,
        np.column_stack([np.zeros(dim), np.tile(route.corner, route.points)]),
        title=f"Path: {MAPS.get(options['map'], 'your map')}",
        variables=tuple(f"{axis}{i + 1}" for i in range(route.points) for axis in "xy"),
        options=options,
        assess=assess,
        best_known=route.shortest_length,
        unit="cells",
        model=route,
    )
