"""A pin-jointed truss: linear stiffness analysis of many designs at once, and their rules."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lionviz.core import Array, Assessment, Ints
from lionviz.problems.application import Application, Check, Rule
from lionviz.problems.structures import rules

TOLERANCE = 1e-9  # a ratio this far above 1 is the solver's rounding
_CHUNK = 256  # designs solved at once, which bounds the memory that their matrices take
_MOST_NAMED = 3  # off-list sections in one sentence


class Response(NamedTuple):
    weight: Array  # (k,)
    stress_ratios: Array  # (k, cases, m): stress over its limit, positive in tension
    displacements: Array  # (k, cases, n, d)
    displacement_ratio: Array  # (k,): the largest component over its limit, or 0 with no limit


class _Matrices(NamedTuple):
    free: Ints  # the coordinates, of n × d, that can move
    stiffness: Array  # (groups, free²): K = Σ area × these
    forces: Array  # (free, cases)
    stress_ratios: Array  # (free, m): from displacements


@dataclass(frozen=True, eq=False, kw_only=True)
class Truss(Application):
    """A design is one cross-section area per group of members. Indices count from 0."""

    picture = Path(__file__).with_suffix(".js")
    quantity, gain = "Lightest design that holds", "lighter"

    nodes: Array  # (n, d); the last axis points up
    members: Ints  # (m, 2)
    groups: Ints  # (m,)
    group_names: tuple[str, ...]
    supports: Ints  # pinned nodes
    loads: Array  # (cases, n, d)
    load_names: tuple[str, ...]
    sections: Array  # the areas on offer
    modulus: float
    density: float
    stress_limit: float
    displacement_limit: float | None  # of each component, at every node
    length_unit: str
    force_unit: str
    stress_unit: str
    weight_unit: str
    designs: dict[str, Array] = field(default_factory=dict)

    @property
    def sizes(self) -> str:  # type: ignore[override]
        return f"Section areas in {self.area_unit}"

    @property
    def area_unit(self) -> str:
        return f"{self.length_unit}²"

    @cached_property
    def lengths(self) -> Array:
        return np.linalg.norm(np.diff(self.nodes[self.members], axis=1)[:, 0], axis=1)

    @cached_property
    def _weight_per_area(self) -> Array:
        return np.bincount(self.groups, self.density * self.lengths).astype(np.float64)

    @cached_property
    def _matrices(self) -> _Matrices:
        (start, end), rows = self.members.T, np.arange(len(self.members))
        cosines = (self.nodes[end] - self.nodes[start]) / self.lengths[:, None]
        stretch = np.zeros((len(rows), *self.nodes.shape))  # B: elongation = B u
        stretch[rows, start], stretch[rows, end] = -cosines, cosines
        moves = np.ones(self.nodes.shape, dtype=bool)
        moves[self.supports] = False
        b = stretch[:, moves]
        stress = b.T * (self.modulus / self.lengths)  # σ = E B u / L
        stiffness = [
            (stress[:, self.groups == group] @ b[self.groups == group]).ravel()
            for group in range(len(self.group_names))
        ]
        return _Matrices(
            np.flatnonzero(moves),
            np.array(stiffness),
            self.loads[:, moves].T,
            stress / self.stress_limit,
        )

    def weight(self, areas: Array) -> Array:
        # In rows, so that a design weighs the same to the last bit alone and in a batch.
        return (np.ascontiguousarray(areas) * self._weight_per_area).sum(axis=1)

    def analyse(self, areas: ArrayLike) -> Response:
        """The response of (k, groups) designs to each load case, without self-weight."""
        areas = np.array(areas, dtype=float, ndmin=2)
        if areas.shape[1:] != (len(self.group_names),):
            raise ValueError(
                f"areas must have shape (designs, {len(self.group_names)}), not {areas.shape}."
            )
        if not (usable := (areas > 0) & (areas < math.inf)).all():
            raise ValueError(f"Each area must be finite and above 0, not {areas[~usable][0]:g}.")
        free, stiffness, forces, stress_ratios = self._matrices
        count, cases = len(areas), len(self.loads)
        u = np.empty((count, cases, len(free)))
        for first in range(0, count, _CHUNK):
            k = (areas[first : first + _CHUNK] @ stiffness).reshape(-1, len(free), len(free))
            u[first : first + _CHUNK] = np.linalg.solve(k, forces).mT
        displacements = np.zeros((count, cases, self.nodes.size))
        displacements[..., free] = u
        return Response(
            self.weight(areas),
            (u.reshape(-1, len(free)) @ stress_ratios).reshape(count, cases, len(self.members)),
            displacements.reshape(count, *self.loads.shape),
            np.abs(u).max(axis=(1, 2)) / (self.displacement_limit or math.inf),
        )

    def assess(self, areas: Array) -> Assessment:
        response = self.analyse(areas)
        violation = rules.excess(response.stress_ratios, TOLERANCE)
        if self.displacement_limit:
            violation += rules.excess(response.displacements / self.displacement_limit, TOLERANCE)
        return Assessment(response.weight, violation)

    def describe(self) -> dict[str, Any]:
        nodes = _in_space(self.nodes)
        return {
            "nodes": nodes - (nodes.min(axis=0) + nodes.max(axis=0)) / 2,
            "members": self.members.astype(np.int32),
            "supports": self.supports.astype(np.int32),
            "loads": _in_space(self.loads),
            "solid": self.nodes.shape[1] == 3,
        }

    def state(self, x: Array) -> dict[str, Array]:
        """Each bar's stress is its worst under any load case; the bending is the largest case's."""
        response = self.analyse(x[:1])
        shifts = response.displacements[0]
        sway = rules.judged(response.displacement_ratio, TOLERANCE)[0]
        # A bar is drawn at full thickness at a few times the heaviest section of a good design.
        full_area = min(max(self.sections), 3 * max(map(np.max, self.designs.values())))
        return {
            "summary": np.array([response.weight[0], sway]),
            "size": np.minimum(x[0, self.groups] / full_area, 2),
            "stress": rules.judged(np.abs(response.stress_ratios[0]).max(axis=0), TOLERANCE),
            "shift": _in_space(shifts[np.abs(shifts).max(axis=(1, 2)).argmax()]),
        }

    def check(self, x: Any) -> Check:
        """Every rule's verdict on one design, whose areas need not be on the list."""
        areas = self._typed(x)
        response = self.analyse(areas)
        found = []
        for case, load in enumerate(self.load_names):
            found.append(self._stress_rule(response.stress_ratios[0, case], load))
            if limit := self.displacement_limit:
                found.append(self._movement_rule(response.displacements[0, case], limit, load))
        found.append(self._section_rule(areas))
        weight = float(response.weight[0])
        return rules.verdict(weight, f"This design weighs {weight:,.3f} {self.weight_unit}", found)

    def table(self, x: Any) -> list[dict[str, Any]]:
        """One row per group of members."""
        areas = self._typed(x)
        ratios = np.abs(self.analyse(areas).stress_ratios[0])
        weights, on_list = areas * self._weight_per_area, rules.listed(areas, self.sections)
        return [
            {
                "Group": name,
                "Bars": int((self.groups == group).sum()),
                f"Area ({self.area_unit})": float(areas[group]),
                "On the list": bool(on_list[group]),
                f"Weight ({self.weight_unit})": float(weights[group]),
                "Highest stress / limit": float(ratios[:, self.groups == group].max()),
            }
            for group, name in enumerate(self.group_names)
        ]

    def _typed(self, x: Any) -> Array:
        names = [f"The area of the {name.lower()}" for name in self.group_names]
        return rules.typed_design(x, names, 0.001, 1_000_000)

    def _stress_rule(self, signed: Array, load: str) -> Rule:
        ratios = np.abs(signed)
        worst, over = ratios.argmax(), int((ratios - 1 > TOLERANCE).sum())
        ratio = float(ratios[worst])
        bars = "the hardest-working bar"
        if over:
            bars = f"{over} bars are overstressed: the worst" if over > 1 else "one bar"
        stress = rules.beside(ratio * self.stress_limit, self.stress_limit, not over, 1, "f")
        words = (
            f"Under the {load.lower()}, {bars}, among the "
            f"{self.group_names[self.groups[worst]].lower()}, carries {stress} {self.stress_unit}, "
            f"{rules.against_limit(ratio, not over)} of {self.stress_limit:g} {self.stress_unit}."
        )
        return Rule(self._rule_name("Stress", load), ratio, not over, words)

    def _movement_rule(self, displacements: Array, limit: float, load: str) -> Rule:
        furthest = float(np.abs(displacements).max())
        ratio = furthest / limit
        ok = ratio - 1 <= TOLERANCE
        moves = rules.beside(furthest, limit, ok, 4, "f")
        words = (
            f"Under the {load.lower()}, a joint moves {moves} {self.length_unit}, "
            f"{rules.against_limit(ratio, ok)} of {limit:g} {self.length_unit}."
        )
        return Rule(self._rule_name("Movement", load), ratio, ok, words)

    def _rule_name(self, kind: str, load: str) -> str:
        return f"{kind}, {load.lower()}" if len(self.loads) > 1 else kind

    def _section_rule(self, areas: Array) -> Rule:
        off = np.flatnonzero(~rules.listed(areas, self.sections))
        stock = f"the list of {len(self.sections)} sections"
        if not len(off):
            return Rule("Listed sections", None, True, f"Every area is on {stock}.")
        named = [
            f"{areas[group]:.7g} {self.area_unit} for the {self.group_names[group].lower()} "
            f"({rules.neighbours(areas[group], self.sections)})"
            for group in off[:_MOST_NAMED]
        ]
        if len(off) > _MOST_NAMED:
            named.append(f"and {len(off) - _MOST_NAMED} more")
        subject = "One area is" if len(off) == 1 else f"{len(off)} areas are"
        return Rule(
            "Listed sections", None, False, f"{subject} not on {stock}: {', '.join(named)}."
        )


def _in_space(vectors: Array) -> Any:
    """Three coordinates, the last one up; a plane truss stands across the view."""
    spatial = vectors if vectors.shape[-1] == 3 else np.insert(vectors, 1, 0, axis=-1)
    return spatial.astype(np.float32)
