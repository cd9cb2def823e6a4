"""The design problems of Kaveh and Mahjoubi (2018): two trusses and a pressure vessel."""

import json
from functools import cache, partial
from importlib import resources
from typing import Any

import numpy as np

from lionviz.core import Problem, checks
from lionviz.problems.application import BEST_KNOWN, Check, Rule
from lionviz.problems.entry import Entry, Listing
from lionviz.problems.option import Option
from lionviz.problems.structures import vessel
from lionviz.problems.structures.truss import Response, Truss
from lionviz.problems.structures.vessel import Vessel

__all__ = ["Check", "Response", "Rule", "Truss", "Vessel", "entries"]

_LOADS = Option(
    "loads",
    partial(checks.known_name, names=("both", "paper"), kind="choice of loads"),
    label="The paper's single load",
    help="The standard tower must bear two loads. The LPOA paper asks it to bear only one.",
    on="paper",
)

_TITLES = {
    "truss52": "52-bar truss",
    "truss72_case1": "72-bar tower, case 1",
    "truss72_case2": "72-bar tower, case 2",
    "pressure_vessel": "Pressure vessel",
}
_SECTIONS = {"truss52": "aisc_mm2", "truss72_case1": "tenths_in2", "truss72_case2": "aisc_in2"}
_PARTS = {  # of each storey
    "truss52": ("posts", "diagonals", "beams"),
    "truss72": ("posts", "diagonals", "beams", "floor braces"),
}
_LOAD_NAMES = {"truss52": ("Top load",), "truss72": ("Corner push", "Roof load")}
_PAPERS_LOAD = {"truss72_case1": 0, "truss72_case2": 1}


def entries() -> list[Entry]:
    def entry(name: str, dim: int, **rest: Any) -> Entry:
        return Entry(
            name=name,
            title=_TITLES[name],
            group="Applications",
            dims=(dim,),
            default_dim=dim,
            **rest,
        )

    def tower(name: str, sections: str, listed_as: str) -> Entry:
        return entry(
            name,
            16,
            formula="weight Σ ρ Aᵢ Lᵢ, with stress ≤ 25 ksi and movement ≤ 0.25 in",
            character=f"Size 16 groups of bars from {sections}, for the lightest tower that holds.",
            build=partial(_truss_problem, name),
            own_options=(_LOADS,),
            listing=Listing(listed_as, "lpoa", 11_250),
        )

    return [
        entry(
            "truss52",
            12,
            formula="weight Σ ρ Aᵢ Lᵢ, with stress ≤ 180 MPa",
            character="Size 12 groups of bars from 64 sections, for the lightest frame that holds.",
            build=partial(_truss_problem, "truss52"),
            listing=Listing("Steel frame, 52 bars", "lpoa", 7000),
        ),
        tower("truss72_case1", "32 evenly spaced sections", "Tower, 72 bars"),
        tower("truss72_case2", "64 standard sections", "Tower, 72 bars, from a steel catalogue"),
        entry(
            "pressure_vessel",
            4,
            formula="0.6224 Ts R L + 1.7781 Th R² + 3.1661 Ts² L + 19.84 Ts² R, under four rules",
            character="Choose its size and steel, for the cheapest tank that is large and safe.",
            build=_vessel_problem,
            listing=Listing("Pressure vessel", "lpoa", 7000),
        ),
    ]


@cache
def _data() -> dict[str, Any]:
    return json.loads(resources.files(__name__).joinpath("trusses.json").read_text("utf-8"))


def _truss(name: str, papers_load: bool) -> Truss:
    shape = name.partition("_")[0]
    data, designs = _data()["trusses"][shape], dict(_data()["designs"][name])
    nodes = np.array(data["nodes"])
    loads = np.zeros((len(data["loads"]), *nodes.shape))
    for case, forces in enumerate(data["loads"]):
        for node, force in forces:
            loads[case, node] = force
    cases = [_PAPERS_LOAD[name]] if papers_load else list(range(len(loads)))
    if papers_load:
        designs["Best known for both loads"] = designs.pop(BEST_KNOWN)
        designs |= _data()["designs"].get(f"{name}_paper", {})
    return Truss(
        nodes=nodes,
        members=np.array(data["members"]),
        groups=np.array(data["groups"]),
        group_names=tuple(f"Storey {n} {part}" for n in range(1, 5) for part in _PARTS[shape]),
        supports=np.array(data["supports"]),
        loads=loads[cases],
        load_names=tuple(_LOAD_NAMES[shape][case] for case in cases),
        sections=np.array(_data()["sections"][_SECTIONS[name]]),
        designs={title: np.array(areas) for title, areas in designs.items()},
        **{key: data[key] for key in ("modulus", "density", "stress_limit", "displacement_limit")},
        **{f"{quantity}_unit": unit for quantity, unit in data["units"].items()},
    )


def _truss_problem(name: str, dim: int, loads: str = "both") -> Problem:
    papers_load = loads == "paper"
    truss = _truss(name, papers_load)
    best = truss.designs.get(BEST_KNOWN)
    caveat = f"{truss.load_names[0].lower()} only, as in the paper; the standard problem has two"
    return Problem(
        name,
        truss.weight,
        np.tile(truss.sections[[0, -1]], (dim, 1)),
        title=_TITLES[name],
        variables=truss.group_names,
        caveat=f"{caveat} loads" if papers_load else "",
        options={"loads": "paper"} if papers_load else {},
        assess=truss.assess,
        constraint_rule="rising_penalty",
        relative_violations=True,
        choices=[truss.sections] * dim,
        best_known=None if best is None else float(truss.weight(best[None])[0]),
        unit=truss.weight_unit,
        variable_units=(truss.area_unit,) * dim,
        model=truss,
    )


def _vessel_problem(dim: int) -> Problem:
    model, optimum = Vessel(), np.array(vessel.OPTIMUM)
    cost = float(model.cost(optimum[None])[0])
    plates = vessel.PLATES[[0, -1]]
    return Problem(
        "pressure_vessel",
        model.cost,
        np.array([plates, plates, vessel.SIZES, vessel.SIZES]),
        f_opt=cost,
        x_opt=optimum,
        title=_TITLES["pressure_vessel"],
        variables=model.variable_names,
        assess=model.assess,
        constraint_rule="rising_penalty",
        relative_violations=True,
        choices=[vessel.PLATES, vessel.PLATES, None, None],
        best_known=cost,
        unit="dollars",
        variable_units=("in",) * 4,
        model=model,
    )
