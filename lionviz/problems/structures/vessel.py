"""Sandgren's (1990) pressure vessel: a cylinder closed by two half spheres, in inches."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lionviz.core import Array, Assessment
from lionviz.core.words import in_full
from lionviz.problems.application import Application, Check, Rule
from lionviz.problems.structures import rules

PLATES = np.arange(1, 100, dtype=np.float64) / 16
SIZES = 10.0, 200.0  # of the radius and the length
VOLUME = 1_296_000.0
LONGEST = 240.0
OPTIMUM = 0.8125, 0.4375, 42.0984455958549, 176.6365958424394
# Only rounding. Two rules bind at the optimum, so more slack would let a run undercut it.
TOLERANCE = 1e-14


class Vessel(Application):
    """A design is (Ts, Th, R, L), in the order of `variable_names`."""

    picture = Path(__file__).with_suffix(".js")
    quantity, gain, sizes = "Cheapest safe tank", "cheaper", "Sizes in inches"
    variable_names = ("Wall thickness", "End thickness", "Inner radius", "Length")
    rules = ("Wall strength", "End strength", "Volume", "Length")

    def __init__(self) -> None:
        self.designs = {
            "Best known": np.array(OPTIMUM),
            "Often quoted, with any thickness": np.array([0.778169, 0.38465, 40.319619, 200]),
            "Short and wide": np.array([1.125, 0.625, 58.29, 43.7]),
            "Wall one plate too thin": np.array([0.75, *OPTIMUM[1:]]),
        }

    def cost(self, x: Array) -> Array:
        """Material, forming and welding."""
        wall, end, r, length = x.T
        return (
            0.6224 * wall * r * length
            + 1.7781 * end * r**2
            + 3.1661 * wall**2 * length
            + 19.84 * wall**2 * r
        )

    def ratios(self, x: ArrayLike) -> Array:
        """For (k, 4) designs, each rule's demand over its limit; above 1 breaks it."""
        wall, end, r, length = np.array(x, dtype=float, ndmin=2).T
        volume = np.pi * r * r * (length + 4 / 3 * r)
        return np.column_stack(
            (0.0193 * r / wall, 0.00954 * r / end, VOLUME / volume, length / LONGEST)
        )

    def assess(self, x: Array) -> Assessment:
        return Assessment(self.cost(x), rules.excess(self.ratios(x), TOLERANCE))

    def describe(self) -> dict[str, Any]:
        return {"rules": list(self.rules)}

    def state(self, x: Array) -> dict[str, Array]:
        return {"size": x[0], "ratios": rules.judged(self.ratios(x[:1])[0], TOLERANCE)}

    def check(self, x: Any) -> Check:
        """Every rule's verdict on one design, whose plates need not be on the list."""
        design = self._typed(x)
        wall, end, _, length = design
        ratios = self.ratios(design)[0].tolist()
        kept = [ratio - 1 <= TOLERANCE for ratio in ratios]
        volume = rules.beside(VOLUME / ratios[2], VOLUME, kept[2], 0, "f")
        long = rules.beside(length, LONGEST, kept[3])
        facts = (
            _thickness("The wall is", wall, wall * ratios[0], kept[0]),
            _thickness("The ends are", end, end * ratios[1], kept[1]),
            f"It holds {volume} in³, and must hold {VOLUME:,.0f} in³",
            f"The cylinder is {long} in long, and may be {LONGEST:g} in",
        )
        found = []
        for name, ratio, ok, fact in zip(self.rules, ratios, kept, facts, strict=True):
            if ok:
                words = f"{fact}."
            elif name == "Length":
                words = f"{fact}: {rules.against_limit(ratio, ok)}."
            else:
                words = f"{fact}: {in_full(100 * (1 - 1 / ratio), 3)}% short."
            found.append(Rule(name, ratio, ok, words))
        found += [_plate_rule(design[:2]), _size_rule(design[2:])]
        cost = float(self.cost(design[None])[0])
        return rules.verdict(cost, f"This design costs {cost:,.2f} dollars", found)

    def table(self, x: Any) -> list[dict[str, Any]]:
        """The four sizes, the cost, and each rule's ratio."""
        design = self._typed(x)
        ratios = self.ratios(design)[0]
        rows = [
            *((name, size, "in") for name, size in zip(self.variable_names, design, strict=True)),
            ("Cost", self.cost(design[None])[0], "dollars"),
            *(
                (f"{name} rule", q, "demand / limit")
                for name, q in zip(self.rules, ratios, strict=True)
            ),
        ]
        return [{"Quantity": name, "Value": float(v), "Unit": unit} for name, v, unit in rows]

    def _typed(self, x: Any) -> Array:
        return rules.typed_design(x, self.variable_names, 0.001, 10_000)


def _thickness(subject: str, has: float, needs: float, ok: bool) -> str:
    return (
        f"{subject} {rules.beside(has, needs, ok)} in thick, "
        f"and the pressure needs {rules.beside(needs, has, ok)} in"
    )


def _plate_rule(thicknesses: Array) -> Rule:
    off = thicknesses[~rules.listed(thicknesses, PLATES)]
    if not len(off):
        return Rule("Listed plates", None, True, "Both plates come in steps of 1/16 in.")
    named = " or ".join(f"{size:.7g} in ({rules.neighbours(size, PLATES)})" for size in off)
    words = f"Plates come in steps of 1/16 in, and none is {named}."
    return Rule("Listed plates", None, False, words)


def _size_rule(sizes: Array) -> Rule:
    low, high = SIZES
    nearest = sizes.clip(low, high)
    ok = bool((sizes == nearest).all())
    given = [rules.beside(a, b, a == b) for a, b in zip(sizes, nearest, strict=True)]
    words = f"The radius and length {'are' if ok else 'must be'} between {low:g} and {high:g} in"
    detail = "" if ok else f", and are {given[0]} and {given[1]}"
    return Rule("Size range", None, ok, f"{words}{detail}.")
