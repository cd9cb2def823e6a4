"""Jaya: towards the best member and away from the worst.

Rao (2016). The published move measures both gaps from |x|, not from x. That changes nothing where
x is positive, and elsewhere keeps the steps as large as x itself; `as_printed` switches it.
"""

import numpy as np

from lionviz.algorithms.jaya import drawing as draw
from lionviz.core import Algorithm, Parameter, Search
from lionviz.core.algorithm import one_call_each
from lionviz.core.parameter import population


def jaya(search: Search, *, population: int, as_printed: bool) -> None:
    members = search.start(population)
    x, f = members.x, members.f
    search.show("start", draw.start, members)

    for _ in search.iterations():
        search.reprice(members)
        r1, r2 = search.rng.random((2, *x.shape))
        here = np.abs(x) if as_printed else x
        pull, push = r1 * (x[f.argmin()] - here), r2 * (here - x[f.argmax()])
        trials = x + pull + push
        values = search.evaluate(trials, "move")
        search.show("move", draw.move, search, members, here, pull, push, trials)

        won = members.improve(trials, values)
        search.show("select", draw.select, members, trials, won)


JAYA = Algorithm(
    name="jaya",
    title="Jaya",
    full_name="Jaya algorithm",
    family="rival",
    colour="#EE1F67",
    function=jaya,
    parameters=(
        population(50, 2, (2, 100)),
        Parameter(
            "as_printed", True, "as printed",
            "Measure the gaps from |x|, as published; it misleads wherever a variable is negative.",
            prominent=True,
        ),
    ),
    classroom={"population": 20, "as_printed": False},
    cost=one_call_each,
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
