"""The firefly algorithm.

Yang (2008), in the unit cube. A firefly moves towards each better one, the best last, and then
takes one random step. That step's geometric decay is our choice.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from lionviz.algorithms.clpso import compared_with_moa
from lionviz.algorithms.firefly import drawing as draw
from lionviz.core import Algorithm, Array, Parameter, Search
from lionviz.core.algorithm import one_call_each
from lionviz.core.parameter import population


def firefly(
    search: Search,
    *,
    population: int,
    attraction: float,
    absorption: float,
    randomness: float,
    cooling: float,
) -> None:
    swarm = search.start(population)
    route = partial(_route, search, attraction, absorption)
    search.show("start", draw.start, swarm)

    for _ in search.iterations():
        search.reprice(swarm)
        swarm = swarm.best()
        cube = _in_cube(search, swarm.x)
        for _ in _pulls(cube, swarm.f, attraction, absorption):
            pass
        pulled = search.lower + search.width * cube
        search.show("attract", draw.attract, search, swarm, pulled, route)

        alpha = randomness * cooling ** search.progress()
        swarm.x = pulled + alpha * search.width * (search.rng.random(cube.shape) - 0.5)
        swarm.f = search.evaluate(swarm.x, "wander")
        search.show("wander", draw.wander, search, swarm, pulled, alpha, randomness)


def _pulls(cube: Array, f: Array, attraction: float, absorption: float) -> Iterator[None]:
    """Let each firefly in turn, the best last, pull all that are worse. Rows are best first.

    `cube` changes in place, and each pull is followed by a yield, so that `_route` can watch.
    A firefly pulls from where it stood before it was pulled itself.
    """
    first_worse = f.searchsorted(f, side="right").tolist()
    for bright in reversed(range(f.searchsorted(f[-1]))):
        worse = cube[first_worse[bright] :]
        gap = cube[bright] - worse
        beta = attraction * np.exp(-absorption * np.einsum("ij,ij->i", gap, gap))
        gap *= beta[:, None]
        worse += gap
        yield


def _in_cube(search: Search, x: Array) -> Array:
    return (x - search.lower) / np.where(search.width > 0, search.width, 1)


def _route(search: Search, attraction: float, absorption: float, x: Array, f: Array) -> Array:
    """For the drawing: where the last of these fireflies stands after each of its pulls."""
    cube = _in_cube(search, x)
    stops = [cube[-1].copy() for _ in _pulls(cube, f, attraction, absorption)]
    return np.array([x[-1], *(search.lower + search.width * stop for stop in stops)])


FIREFLY = Algorithm(
    name="firefly",
    title="Firefly",
    full_name="Firefly algorithm",
    family="rival",
    colour="#F3666A",
    function=firefly,
    parameters=(
        population(65, 2, (2, 100)),
        Parameter(
            "attraction", 1.0, "attraction",
            "The share of the gap that a firefly closes to a better one right beside it.",
            symbol="β₀", legal=(0, 2), slider=(0, 1.5), step=0.05,
        ),
        Parameter(
            "absorption", 1.0, "light absorption",
            "How fast attraction fades with distance: high lets separate groups form.",
            symbol="γ", legal=(0, 1e6), slider=(0.1, 1000), log=True, prominent=True,
        ),
        Parameter(
            "randomness", 0.2, "random step",
            "The width of the random step at the start, as a share of the box.",
            symbol="α", legal=(0, 2), slider=(0, 1), prominent=True,
        ),
        Parameter(
            "cooling", 0.001, "step left at end",
            "The share of the random step that is left when the run ends; 1 keeps it constant.",
            legal=(1e-12, 1), slider=(1e-6, 1), log=True,
        ),
    ),
    paper=compared_with_moa,
    classroom={"population": 20, "absorption": 20.0, "randomness": 0.3, "cooling": 0.01},
    cost=one_call_each,
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
