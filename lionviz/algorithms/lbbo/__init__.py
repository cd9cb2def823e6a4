"""Linearized biogeography-based optimization, with re-initialisation and local search.

Simon, Omran and Clerc, Information Sciences (2014). `bbo.py` has the rates, and
`stages.py` the parts. Where the paper is unclear, this reads it so:

- scipy's L-BFGS-B stands in for MATLAB's fmincon, with 1,000 iterations and no cap on calls.
- A gain is a share of the error if the optimum is known, and otherwise of the value's size. It is
  measured once, after migration, for the descent, boundary and grid searches alike.
- The grid search scans one axis at a time, as the prose says. The pseudocode never resets its
  probe, which then drifts into a corner.
- One generation without gain brings a restart, unless a hypercube search is waiting for its turn.
"""

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from lionviz.algorithms import bbo
from lionviz.algorithms.lbbo import drawing as draw
from lionviz.algorithms.lbbo import stages
from lionviz.algorithms.lbbo.descent import SOLVERS, Solver
from lionviz.core import Algorithm, Case, Parameter, Search
from lionviz.core.parameter import Value

STALL = sys.float_info.epsilon  # ε2 and ε3, and the restart's threshold
LATER_PARTS = (
    "descent", "boundary_search", "grid_search", "hypercube_search", "reinitialisation", "restart",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class _Settings:
    population: int
    mutation_rate: float
    elites: int
    rate_phase: float
    accuracy: float
    linear_migration: bool
    descent: bool
    solver: str
    descent_after: float
    descent_gain: float
    descent_habitats: int
    boundary_search: bool
    boundary_band: float
    boundary_habitats: int
    grid_search: bool
    grid_step: float
    grid_habitats: int
    hypercube_search: bool
    hypercube_every: int
    hypercube_gate: float
    hypercube_side: float
    hypercube_points: int
    hypercube_descents: int
    reinitialisation: bool
    reinitialise_every: int
    restart: bool


def lbbo(search: Search, **parameters: Any) -> None:
    s = _settings(parameters)
    f_opt = search.problem.f_opt
    offset = 0.0 if f_opt is None else search.sign * f_opt
    solver = Solver(s.solver, s.accuracy / 100, offset) if s.descent else None
    migrate = stages.blend if s.linear_migration else bbo.copy_variables
    rates = bbo.migration_rates(s.population, s.rate_phase)
    has_hypercube = s.hypercube_search and f_opt is not None
    gate = s.hypercube_gate * s.accuracy
    periods = s.hypercube_every * has_hypercube, s.reinitialise_every * s.reinitialisation

    habitats = search.start(s.population).best()
    search.show("start", draw.start, habitats)

    def cost() -> float:
        return float(habitats.f[0]) - offset

    age = last_newcomers = 0  # g, and the calls spent at the last re-initialisation
    last_checked = habitats[[0]]
    for _ in search.iterations():
        if search.reprice(habitats, last_checked):
            habitats = habitats.best()
        age += 1
        at_start = cost()
        clocks = draw.clocks(age, search.nfev - last_newcomers, *periods)
        habitats = bbo.generation(
            search, habitats, rates, migrate, s.mutation_rate, s.elites, clocks
        )
        r = gain(at_start, cost())

        if solver and (r < s.descent_gain or search.progress() > s.descent_after):
            why = draw.Trigger(r, s.descent_gain, search.progress(), s.descent_after)
            habitats = stages.descend_best(search, habitats, s.descent_habitats, solver, why)
        if s.boundary_search and r < STALL:
            habitats = stages.search_boundary(
                search, habitats, s.boundary_habitats, s.boundary_band, solver
            )
        if s.grid_search and r < STALL:
            habitats = stages.search_grid(search, habitats, s.grid_habitats, s.grid_step)

        is_check, searched = age % s.hypercube_every == 0, False
        if has_hypercube and is_check and cost() < gate:
            searched = gain(float(last_checked.f[0]) - offset, cost()) < s.accuracy  # ε4 = e
        if searched:
            habitats = stages.search_hypercube(
                search, habitats, s.hypercube_side, s.hypercube_points, s.hypercube_descents,
                solver, cost(), gate,
            )  # fmt: skip

        waited = search.nfev - last_newcomers
        if s.reinitialisation and waited >= s.reinitialise_every:
            habitats = stages.admit_newcomers(search, habitats, waited, s.reinitialise_every)
            last_newcomers = search.nfev

        awaits_hypercube = has_hypercube and cost() < gate and not searched
        if s.restart and gain(at_start, cost()) < STALL and not awaits_hypercube:
            habitats, age = stages.restart(search, habitats, age), 0
        if age % s.hypercube_every == 0:
            last_checked = habitats[[0]]


def gain(before: float, after: float) -> float:
    """The share by which a cost fell: 0 if it did not, and 1 if it became finite."""
    if not after < before:
        return 0.0
    return (before - after) / max(abs(before), 1e-300) if math.isfinite(before) else 1.0


def _settings(parameters: Mapping[str, Any]) -> _Settings:
    values = {name: value for name, value in parameters.items() if name != "iterations"}
    if values.pop("migration_only"):
        values |= dict.fromkeys(LATER_PARTS, False)
    return _Settings(**values)


def _paper(case: Case) -> dict[str, Value]:
    suite, _, number = case.problem.name.partition("/f")
    if suite == "cec2005" and number not in ("1", "2", "3", "4", "5"):
        return {"accuracy": 1e-2}
    return {"hypercube_search": False} if suite == "cec2011" else {}


def _cost(settings: Mapping[str, Any], dim: int) -> float:
    """A generation in which migration stalls, as most do, with one gradient for each descent.

    A descent from new ground takes many more, and hypercube searches are left out.
    """
    s = _settings(settings)
    descents = s.descent * (s.descent_habitats + s.boundary_search * s.boundary_habitats)
    grid = s.grid_search * s.grid_habitats * dim / s.grid_step
    calls = s.population + descents * (2 * dim + 1) + grid
    return calls + s.reinitialisation * (s.population + 2) * min(calls / s.reinitialise_every, 1)


def _habitats(name: str, stage: str, symbol: str) -> Parameter:
    return Parameter(
        name, 2, f"habitats per {stage}", f"How many of the best habitats each {stage} treats.",
        symbol=symbol, legal=(1, 10_000), slider=(1, 5),
    )  # fmt: skip


LBBO = Algorithm(
    name="lbbo",
    title="LBBO",
    full_name="Linearized biogeography-based optimization",
    family="paper",
    colour="#CA7AB1",
    function=lbbo,
    parameters=(
        bbo.POPULATION,
        Parameter(
            "migration_only", False, "migration only",
            "Switches off every local search and restart, to show what migration does by itself.",
            prominent=True,
        ),
        Parameter(
            "linear_migration", True, "linear migration",
            "Whether a habitat moves part of the way to its donors; off, it copies as in BBO.",
            prominent=True,
        ),
        replace(bbo.MUTATION_RATE, prominent=False),
        bbo.ELITES,
        bbo.RATE_PHASE,
        Parameter(
            "accuracy", 1e-6, "accuracy level",
            "The error that counts as solved: it ends a descent, and scales the hypercube's gate.",
            symbol="e", legal=(1e-300, 1), slider=(1e-8, 0.1), log=True,
        ),
        Parameter(
            "descent", True, "gradient descent",
            "Whether the best habitats go downhill; off, the other searches do not descend either.",
        ),
        Parameter(
            "solver", "lbfgsb", "descent solver",
            "Which of scipy's methods descends: L-BFGS-B or SLSQP.", choices=tuple(SOLVERS),
        ),
        Parameter(
            "descent_after", 0.5, "always descend after",
            "Once this share of the run is over, every generation has a descent.",
            symbol="α", legal=(0, 1), slider=(0, 1), step=0.05,
        ),
        Parameter(
            "descent_gain", 0.1, "descend below gain",
            "A descent follows whenever migration improves the best by less than this share.",
            symbol="ε1", legal=(0, 1), slider=(0, 0.5),
        ),
        _habitats("descent_habitats", "descent", "Ng"),
        Parameter(
            "boundary_search", True, "boundary search",
            "Whether a stall makes the best habitats try the walls that they are near.",
        ),
        Parameter(
            "boundary_band", 0.01, "boundary band",
            "How near a wall a variable must be to snap onto it, as a share of the box's width.",
            symbol="αs", legal=(0, 0.5), slider=(0, 0.2), step=0.01,
        ),
        _habitats("boundary_habitats", "boundary search", "Ns"),
        Parameter(
            "grid_search", True, "grid search",
            "Whether a stall makes the best habitats scan the whole box along each axis.",
        ),
        Parameter(
            "grid_step", 0.1, "grid step",
            "The gap between probes, as a share of the width; by luck, 0.1 fits Rastrigin's pits.",
            symbol="αo", legal=(0.001, 1), slider=(0.02, 0.5), step=0.01,
        ),
        _habitats("grid_habitats", "grid search", "No"),
        Parameter(
            "hypercube_search", True, "hypercube search",
            "Whether a stall near the optimum's value brings a dense sample; needs that value.",
        ),
        Parameter(
            "hypercube_every", 10, "hypercube check every",
            "How many generations pass between checks for a hypercube search.",
            symbol="GL", legal=(1, 1_000_000), slider=(1, 20),
        ),
        Parameter(
            "hypercube_gate", 1000.0, "hypercube gate",
            "A hypercube search needs an error below this many times the accuracy level.",
            symbol="βL", legal=(0, 1e300), slider=(10, 1e6), log=True,
        ),
        Parameter(
            "hypercube_side", 0.02, "hypercube side",
            "The size of the sampled box around the best habitat, as a share of the width.",
            symbol="αL", legal=(0, 2), slider=(0.005, 0.3), step=0.005,
        ),
        Parameter(
            "hypercube_points", 1000, "hypercube points",
            "How many points the sample has; each is a call.",
            symbol="nH", legal=(2, 10_000), slider=(10, 1000), log=True,
        ),
        Parameter(
            "hypercube_descents", 10, "hypercube descents",
            "How many of the sample's best points go downhill and may join the population.",
            symbol="nL", legal=(1, 10_000), slider=(1, 10), at_most="hypercube_points",
        ),
        Parameter(
            "reinitialisation", True, "re-initialisation",
            "Whether random newcomers regularly compete with the population for its places.",
        ),
        Parameter(
            "reinitialise_every", 1000, "calls between newcomers",
            "How many calls pass between one re-initialisation and the next.",
            symbol="Nr", legal=(1, 1e9), slider=(100, 5000), step=100,
        ),
        Parameter(
            "restart", True, "restart",
            "Whether a generation with no gain at all replaces the whole population.",
        ),
    ),
    paper=_paper,
    classroom={
        **bbo.CLASSROOM, "accuracy": 1e-2, "boundary_band": 0.1, "hypercube_every": 3,
        "hypercube_side": 0.1, "hypercube_points": 40, "hypercube_descents": 2,
        "reinitialise_every": 300,
    },
    cost=_cost,
    uses_optimum=(
        "Where the optimum's value is known, LBBO measures its gains against it, and uses it to "
        "decide when to search a hypercube and when to put off a restart."
    ),
    roles=draw.ROLES,
    phases=draw.PHASES,
)  # fmt: skip
