"""Random search: uniform points and no learning. Any algorithm worth having beats it."""

from lionviz.algorithms.random_search import drawing as draw
from lionviz.core import Algorithm, Search
from lionviz.core.algorithm import one_call_each
from lionviz.core.parameter import population


def random_search(search: Search, *, population: int) -> None:
    search.show("start", draw.sample, search.start(population).x)
    for _ in search.iterations():
        x = search.uniform(population)
        search.evaluate(x, "sample")
        search.show("sample", draw.sample, x)


RANDOM = Algorithm(
    name="random",
    title="Random",
    full_name="Random search",
    family="baseline",
    colour="#888B8E",
    function=random_search,
    parameters=(population(50, 1, (1, 200)),),
    classroom={"population": 25},
    cost=one_call_each,
    roles=draw.ROLES,
    phases=draw.PHASES,
)
