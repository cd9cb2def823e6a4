"""Multivariant Optimization Algorithm.

Li, Chen, Shi, Zhang, Lv, Liu and Zhang, "On the convergence of multivariant optimization algorithm"
(2016). As printed it does not give the published results, so the default is a reconstruction. Its
two changes are inferred from the paper's tables, and `as_printed` undoes both:

- A local atom that beats its head becomes the head.
- Each local step in equation [2] is scaled by one uniform number u.

Where the paper is silent, the queue keeps the best of its heads and the global atoms together, and
an atom outside the box is clipped.
"""

import math
from collections.abc import Mapping
from typing import Any

from lionviz.algorithms.moa import drawing as draw
from lionviz.algorithms.moa.triangle import Triangle
from lionviz.core import Algorithm, Case, Parameter, Search
from lionviz.core.parameter import MAX_POPULATION, Value


def moa(
    search: Search, *, queue_length: int, radius: float, as_printed: bool, population: int
) -> None:
    q = min(queue_length, _longest_queue(population))
    reach = radius * search.width  # r
    heads = search.start(q).best()
    triangle = Triangle(heads)
    search.show("start", draw.start, heads, triangle, as_printed)

    for iteration in search.iterations():
        if search.reprice(heads) and not as_printed:
            triangle.reprice(heads)
        newcomers = search.spawn(search.uniform(q), "global")
        search.show("global", draw.scatter, heads, newcomers, triangle)

        rivals = heads + newcomers
        ranking = rivals.f.argsort(kind="stable")  # A tie favours the head.
        update = draw.QueueUpdate(rivals, kept=ranking[:q], dropped=ranking[q:])
        heads = rivals[update.kept]
        triangle.requeue(heads, update.kept)
        search.show("queue", draw.queue, update, triangle, iteration)

        steps = search.rng.uniform(-1, 1, (len(triangle.columns), search.dim))  # h
        if not as_printed:
            steps *= search.rng.random((len(steps), 1))  # u
        atoms = heads.x[triangle.columns] + reach * steps  # [2]
        new = triangle.stack(heads, atoms, search.evaluate(atoms, "local"), heads_stay=as_printed)
        search.show("local", draw.local, search, update, heads, atoms, triangle, new)


def _calls(queue_length: int) -> int:
    """Q global atoms and Q (Q + 1) / 2 local ones, which the paper calls its population."""
    return queue_length * (queue_length + 3) // 2


def _longest_queue(calls: int) -> int:
    return (math.isqrt(9 + 8 * calls) - 3) // 2


def _sized(case: Case, queue_length: int) -> dict[str, Value]:
    """Whichever of the queue length and the population the caller sets, the other follows.

    The preset must not repeat the caller's value, or a link would leave that value out.
    """
    population = _calls(case.given.get("queue_length", queue_length))
    if case.given.get("population", population) != population:
        queue_length = _longest_queue(case.given["population"])
    return {"queue_length": queue_length, "population": population}


def _paper(case: Case) -> dict[str, Value]:
    """The paper ran 2, 10 and 30 dimensions; the nearest of them applies. Paths had Q = 10."""
    if case.problem.name == "path":
        return _sized(case, 10)
    dim = case.problem.dim
    return _sized(case, 4 if dim < 6 else 10 if dim < 20 else 14)


def _cost(settings: Mapping[str, Any], dim: int) -> float:
    return _calls(min(settings["queue_length"], _longest_queue(settings["population"])))


MOA = Algorithm(
    name="moa",
    title="MOA",
    full_name="Multivariant Optimization Algorithm",
    family="paper",
    colour="#7B61D9",
    function=moa,
    parameters=(
        Parameter(
            "queue_length", 4, "queue length",
            "How many places are searched closely at once; an iteration costs Q (Q + 3) / 2 calls.",
            symbol="Q", legal=(2, _longest_queue(MAX_POPULATION)), slider=(2, 20), prominent=True,
        ),
        Parameter(
            "radius", 0.05, "local radius",
            "How far from its head a local atom can land, as a share of the box's width.",
            symbol="ρ", legal=(0, 1), slider=(0.005, 0.3), step=0.005, prominent=True,
        ),
        Parameter(
            "as_printed", False, "as printed",
            "Off is a reconstruction that fits the published 2-D results; on follows the paper's "
            "text, where local atoms never move a head.",
        ),
        Parameter(
            "population", 14, "population size",
            "The most calls in one iteration: the queue is the longest that fits, or shorter if "
            "you set it so.",
            legal=(_calls(2), MAX_POPULATION), slider=(_calls(2), _calls(20)),
        ),
    ),
    paper=_paper,
    classroom=lambda case: _sized(case, 4) | {"radius": 0.1},
    cost=_cost,
    restated=("population",),
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
