"""CEC2015, learning-based: Liang, Qu, Suganthan and Chen, technical report 201411A.

Where the report and the organisers' code differ (λ of F12 and F13, and the order of the biases),
this follows the code.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lionviz.core import Array, Problem
from lionviz.core.arrays import Ints
from lionviz.problems import data as outside
from lionviz.problems.cec import basics, instances, texts
from lionviz.problems.cec.blend import shares
from lionviz.problems.cec.instances import Instance
from lionviz.problems.entry import Entry
from lionviz.problems.functions import scalable
from lionviz.problems.functions.benchmark import Formula
from lionviz.problems.option import DATA

_DIMS = (2, 10, 30, 50, 100)
_ORIGIN = "cec15-c-code.zip at github.com/P-N-Suganthan/CEC2015-Learning-Based"


@dataclass(frozen=True)
class Plain:
    """g(M s (x - o) + c)."""

    name: str
    formula: Formula
    scale: float = 1.0  # s
    offset: float = 0.0  # c
    rotated: bool = True

    def __call__(self, y: Array, matrix: Array, order: Ints) -> Array:
        z = self.scale * y
        return self.formula((z @ matrix.T if self.rotated else z) + self.offset)


@dataclass(frozen=True)
class Hybrid:
    """M (x - o) is shuffled and cut into groups, each of which goes to its own function."""

    name: str
    parts: tuple[Plain, ...]
    tenths: tuple[int, ...]  # each one's share of the variables

    def sizes(self, dim: int) -> list[int]:
        return [dim * share // 10 for share in self.tenths]

    def __call__(self, y: Array, matrix: Array, order: Ints) -> Array:
        groups = np.split(y @ matrix[order].T, np.cumsum(self.sizes(len(order)))[:-1], axis=1)
        pairs = zip(self.parts, groups, strict=True)
        return np.sum([g.formula(g.scale * z + g.offset) for g, z in pairs], axis=0)


@dataclass(frozen=True)
class Composition:
    """Σ w (λ G + b) / Σ w over the components G. F1 to F8 have a single component."""

    components: tuple[Plain | Hybrid, ...]
    factors: Sequence[float] = (1,)  # λ
    reaches: Sequence[float] = ()  # σ
    biases: Sequence[float] = (0,)  # b, which each instance assigns in its own order

    @property
    def shuffled(self) -> bool:
        return any(isinstance(component, Hybrid) for component in self.components)

    def error(self, instance: Instance, x: Array) -> Array:
        """The value less f*."""
        offsets = x - instance.centres[:, None]
        placed = zip(self.components, offsets, instance.matrices, instance.orders, strict=True)
        values = np.column_stack([g(y, matrix, order) for g, y, matrix, order in placed])
        if not self.reaches:
            return values[:, 0]
        d = (offsets * offsets).sum(axis=2).T
        weights = np.exp(-d / (2 * x.shape[1] * np.square(self.reaches)))
        weights = np.divide(weights, np.sqrt(d), out=np.full_like(d, 1e99), where=d > 0)
        return (shares(weights) * (values * self.factors + instance.biases)).sum(axis=1)


ELL = Plain("elliptic", scalable.elliptic)
CIG = Plain("bent cigar", basics.bent_cigar)
ROS = Plain("Rosenbrock", scalable.rosenbrock, 0.02048, 1)
ACK = Plain("Ackley", scalable.ackley)
RAS = Plain("Rastrigin", scalable.rastrigin, 0.0512)
GRI = Plain("Griewank", scalable.griewank, 6)
WEI = Plain("Weierstrass", scalable.weierstrass, 0.005)
SCA = Plain("Schaffer", scalable.expanded_schaffer)
GRR = Plain("Griewank of Rosenbrock", basics.griewank_of_rosenbrock, 0.05, 1)
SCH = Plain("Schwefel", basics.folded_schwefel, 10)
KAT = Plain("Katsuura", basics.katsuura, 0.05)
HAP = Plain("HappyCat", basics.happy_cat, 0.05, -1)
HGB = Plain("HGBat", basics.hgbat, 0.05, -1)
_UNROTATED_SCH = Plain("Schwefel", basics.folded_schwefel, 10, rotated=False)
HYBRID_1 = Hybrid("hybrid 1", (SCH, RAS, ELL), (3, 3, 4))
HYBRID_2 = Hybrid("hybrid 2", (GRI, WEI, ROS, SCA), (2, 2, 3, 3))
HYBRID_3 = Hybrid("hybrid 3", (SCA, HGB, ROS, SCH, ELL), (1, 2, 2, 2, 3))

FUNCTIONS = (
    *(Composition((g,)) for g in (ELL, CIG, ACK, RAS, SCH)),
    *(Composition((g,)) for g in (HYBRID_1, HYBRID_2, HYBRID_3)),
    Composition((_UNROTATED_SCH, RAS, HGB), (1, 1, 1), (20, 20, 20), (0, 100, 200)),
    Composition((HYBRID_1, HYBRID_2, HYBRID_3), (1, 1, 1), (10, 30, 50), (0, 100, 200)),
    Composition(
        (HGB, RAS, SCH, WEI, ELL),
        (10, 10, 2.5, 25, 1e-6),
        (10, 10, 10, 20, 20),
        (0, 100, 200, 300, 400),
    ),
    Composition(
        (SCH, RAS, ELL, SCA, HAP),
        (2.5, 10, 1e-6, 10, 10),
        (10, 20, 20, 30, 30),
        (0, 100, 100, 200, 200),
    ),
    Composition(
        (HYBRID_3, RAS, HYBRID_1, SCH, SCA),
        (1, 10, 1, 2.5, 10),
        (10, 10, 10, 20, 20),
        (0, 100, 200, 300, 400),
    ),
    Composition(
        (HAP, GRR, SCH, SCA, ELL, CIG, RAS),
        (10, 2.5, 2.5, 10, 1e-6, 1e-6, 10),
        (10, 20, 30, 40, 50, 50, 50),
        (0, 100, 200, 300, 300, 400, 400),
    ),
    Composition(
        (RAS, WEI, HAP, SCH, ROS, HGB, KAT, SCA, GRR, ACK),
        (0.1, 0.25, 0.1, 0.025, 1e-3, 0.1, 1e-5, 10, 0.025, 1e-3),
        (10, 10, 20, 20, 30, 30, 40, 40, 50, 50),
        (0, 100, 100, 200, 200, 300, 300, 400, 400, 500),
    ),
)


def _files(number: int, dim: int) -> dict[str, str]:
    function = FUNCTIONS[number - 1]
    return instances.files(number, dim, shuffled=function.shuffled, composed=bool(function.reaches))


def instance(number: int, dim: int, source: str) -> Instance:
    function = FUNCTIONS[number - 1]
    first, *others = function.components
    if source == "official":
        return instances.official(_files(number, dim), dim, len(function.components))
    groups = first.sizes(dim) if isinstance(first, Hybrid) and not others else None
    return instances.seeded(number, dim, function.biases, groups)


def _build(number: int, dim: int, data: str | None = None) -> Problem:
    files = list(_files(number, dim).values())
    source = outside.source(data, f"cec2015/f{number} at dimension {dim}", files, _ORIGIN)
    return _problem(number, dim, source)


@lru_cache(maxsize=256)
def _problem(number: int, dim: int, source: outside.Source) -> Problem:
    function, placed = FUNCTIONS[number - 1], instance(number, dim, source.name)
    return Problem(
        f"cec2015/f{number}",
        basics.sliced(lambda x: function.error(placed, x) + 100 * number),
        np.tile((-100, 100), (dim, 1)),
        f_opt=100 * number,
        x_opt=placed.centres[placed.biases.argmin()],
        minimum_is_global=True,
        title=f"CEC2015 F{number}",
        caveat=source.caveat,
        options={"data": source.name},
    )


def _text(number: int, function: Composition) -> texts.Text:
    first, *others = function.components
    if others:
        return texts.composition(number - 8, ", ".join(g.name for g in function.components))
    if isinstance(first, Hybrid):
        return texts.hybrid(number - 5, ", ".join(g.name for g in first.parts))
    return texts.plain(first.name)


def entries() -> Iterator[Entry]:
    for number, function in enumerate(FUNCTIONS, 1):
        dims = _DIMS[1:] if function.shuffled else _DIMS
        text = _text(number, function)
        yield texts.entry("CEC2015", number, text, dims, _build, (DATA,), f_opt=100 * number)
