"""Biogeography-based optimization.

As described by Simon, Omran and Clerc, Information Sciences (2014); brackets give its
equation and algorithm numbers. The paper sets β = -π/2 in [3], which gives the best and the worst
habitat the same rates, against its own rule that good habitats give and poor ones take. So β is 0
here unless `rate_phase` says otherwise.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lionviz.algorithms.bbo import drawing as draw
from lionviz.core import Algorithm, Array, Ints, Parameter, Population, Search
from lionviz.core.algorithm import one_call_each
from lionviz.core.parameter import population


class Rates(NamedTuple):
    """The migration rates by rank, best first."""

    immigration: Array  # λ
    emigration: Array  # μ


# A migration takes sorted habitats and gives their new places.
Migration = Callable[[Search, Population, Rates], Array]


def bbo(
    search: Search, *, population: int, mutation_rate: float, elites: int, rate_phase: float
) -> None:
    habitats = search.start(population).best()
    search.show("start", draw.start, habitats)
    rates = migration_rates(population, rate_phase)
    for _ in search.iterations():
        if search.reprice(habitats):
            habitats = habitats.best()
        search.show("rank", draw.rank, habitats, *rates, elites)
        habitats = generation(search, habitats, rates, copy_variables, mutation_rate, elites)


def migration_rates(count: int, rate_phase: float) -> Rates:
    fitness = np.arange(count, 0, -1) / (count + 1)  # φ
    immigration = (1 + np.cos(np.pi * (fitness + rate_phase))) / 2  # [3]
    return Rates(immigration, 1 - immigration)


def generation(
    search: Search,
    parents: Population,
    rates: Rates,
    migrate: Migration,
    mutation_rate: float,
    elites: int,
) -> Population:
    """Migration, mutation and elitism [Algorithm 3]. Both generations are sorted, best first."""
    migrated = migrate(search, parents, rates)

    mutated = search.rng.random(migrated.shape) < mutation_rate
    x = np.where(mutated, search.uniform(len(parents)), migrated)  # [Algorithm 2]
    children = Population(x, search.evaluate(x, "migrate"), parents.ids)
    if mutated.any():
        search.show("mutate", draw.mutate, children, migrated, mutated)

    children = children.best()
    if not elites:
        return children
    kept = children[:-elites]
    copies = Population(parents.x[:elites], parents.f[:elites], search.new_ids(elites))
    search.show("elites", draw.elites, kept, copies, children[-elites:])
    return (copies + kept).best()


def copy_variables(search: Search, habitats: Population, rates: Rates) -> Array:
    y = habitats.x
    takes = search.rng.random(y.shape) < rates.immigration[:, None]  # [Algorithm 1]
    donors = choose_donors(search, rates)
    z = np.where(takes, y[donors, np.arange(search.dim)], y)  # [2]
    search.show("migrate", draw.copy_variables, search.problem, habitats, z, donors)
    return z


def choose_donors(search: Search, rates: Rates) -> Ints:
    """D ranks per habitat, each drawn with probability μ / Σμ [1]."""
    mu = rates.emigration
    return search.rng.choice(len(mu), (len(mu), search.dim), p=mu / mu.sum())


POPULATION = population(50, 3, (6, 100), symbol="N", above="elites", prominent=True)
MUTATION_RATE = Parameter(
    "mutation_rate", 0.01, "mutation rate",
    "The chance that a variable is redrawn at random: the only source of values that nobody has.",
    symbol="pm", legal=(0, 1), slider=(0, 0.2), step=0.005, prominent=True,
)  # fmt: skip
ELITES = Parameter(
    "elites", 2, "elites",
    "How many of the best habitats are kept aside, to replace the worst after each migration.",
    legal=(0, 9_999), slider=(0, 5),
)  # fmt: skip
RATE_PHASE = Parameter(
    "rate_phase", 0.0, "rate curve shift",
    "At 0 good habitats give and poor ones take; −0.5 is as printed, and treats the two alike.",
    symbol="β/π", legal=(-0.5, 0), slider=(-0.5, 0), step=0.05,
)  # fmt: skip
CLASSROOM = {"population": 20, "mutation_rate": 0.05}

BBO = Algorithm(
    name="bbo",
    title="BBO",
    full_name="Biogeography-based optimization",
    family="paper",
    colour="#907410",
    function=bbo,
    parameters=(POPULATION, MUTATION_RATE, ELITES, RATE_PHASE),
    classroom=CLASSROOM,
    cost=one_call_each,
    roles=draw.ROLES,
    phases=draw.PHASES,
)
