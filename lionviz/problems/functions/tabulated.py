"""Functions of fixed dimension that rest on a table of constants (Yao, Liu and Lin, 1999)."""

from functools import partial

import numpy as np

from lionviz.core import Array
from lionviz.problems.functions.benchmark import Benchmark, Formula, at

_FOXHOLES = np.array([(x, y) for y in range(-32, 33, 16) for x in range(-32, 33, 16)], dtype=float)

_KOWALIK_A = np.array(
    [0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246]
)
_KOWALIK_B = 1 / np.array([0.25, 0.5, 1, 2, 4, 6, 8, 10, 12, 14, 16])

_HARTMANN_C = np.array([1, 1.2, 3, 3.2])
_HARTMANN_3_A = np.array([[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]])
_HARTMANN_3_P = np.array(
    [
        [0.3689, 0.117, 0.2673],
        [0.4699, 0.4387, 0.747],
        [0.1091, 0.8732, 0.5547],
        [0.03815, 0.5743, 0.8828],
    ]
)
_HARTMANN_6_A = np.array(
    [
        [10, 3, 17, 3.5, 1.7, 8],
        [0.05, 10, 17, 0.1, 8, 14],
        [3, 3.5, 1.7, 10, 17, 8],
        [17, 8, 0.05, 10, 0.1, 14],
    ]
)
# Many copies have 0.1415 for the 0.1451, and with it a minimum of -3.32200 for -3.32237.
_HARTMANN_6_P = np.array(
    [
        [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886],
        [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991],
        [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.665],
        [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381],
    ]
)

_SHEKEL_A = np.array(
    [
        [4, 4, 4, 4],
        [1, 1, 1, 1],
        [8, 8, 8, 8],
        [6, 6, 6, 6],
        [3, 7, 3, 7],
        [2, 9, 2, 9],
        [5, 5, 3, 3],
        [8, 1, 8, 1],
        [6, 2, 6, 2],
        [7, 3.6, 7, 3.6],
    ]
)
_SHEKEL_C = np.array([0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5])


@Benchmark(
    "Shekel's foxholes",
    "1 / [1/500 + Σⱼ 1/(j + (x − aⱼ)⁶ + (y − bⱼ)⁶)], j = 1 to 25",
    "A plain with 25 holes, each of another depth.",
    optimum=at((-31.97833483565697, -31.978334837300796), 0.9980038377944502),
    dims=(2,),
)
def foxholes(x: Array) -> Array:
    square = (x[:, None] - _FOXHOLES) ** 2
    holes = np.arange(1, 26) + (square * square * square).sum(axis=2)
    return 1 / (1 / 500 + (1 / holes).sum(axis=1))


@Benchmark(
    "Kowalik",
    "Σₖ [aₖ − x₁ (bₖ² + bₖx₂) / (bₖ² + bₖx₃ + x₄)]², k = 1 to 11",
    "A curve fit, with flat valleys between poles.",
    optimum=at(
        (0.1928334529825086, 0.19083623878262915, 0.12311729627785713, 0.13576598998153702),
        0.00030748598780560606,
    ),
    dims=(4,),
)
def kowalik(x: Array) -> Array:
    x1, x2, x3, x4 = x.T[:, :, None]
    b = _KOWALIK_B
    return ((_KOWALIK_A - x1 * (b * b + b * x2) / (b * b + b * x3 + x4)) ** 2).sum(axis=1)


@Benchmark(
    "Hartmann 3",
    "−Σₖ cₖ exp(−Σᵢ aₖᵢ (xᵢ − pₖᵢ)²), k = 1 to 4",
    "Four smooth hollows that overlap.",
    optimum=at((0.11461433858967197, 0.5556488499718569, 0.8525469535208657), -3.8627821478207554),
    dims=(3,),
)
def hartmann_3(x: Array) -> Array:
    return _hartmann(x, _HARTMANN_3_A, _HARTMANN_3_P)


@Benchmark(
    "Hartmann 6",
    "−Σₖ cₖ exp(−Σᵢ aₖᵢ (xᵢ − pₖᵢ)²), k = 1 to 4",
    "Smooth hollows, of which two are nearly equally deep.",
    optimum=at(
        (
            0.20168951100670543,
            0.15001069182345797,
            0.476873974221897,
            0.2753324304940561,
            0.31165161660011326,
            0.6573005340656203,
        ),
        -3.3223680114155147,
    ),
    dims=(6,),
)
def hartmann_6(x: Array) -> Array:
    return _hartmann(x, _HARTMANN_6_A, _HARTMANN_6_P)


def _hartmann(x: Array, a: Array, p: Array) -> Array:
    return -(_HARTMANN_C * np.exp(-(a * (x[:, None] - p) ** 2).sum(axis=2))).sum(axis=1)


def shekel(x: Array, wells: int) -> Array:
    squares = ((x[:, None] - _SHEKEL_A[:wells]) ** 2).sum(axis=2)
    return -(1 / (squares + _SHEKEL_C[:wells])).sum(axis=1)


def _shekel_with(wells: int, lowest: float, position: tuple[float, ...]) -> Formula:
    describe = Benchmark(
        f"Shekel {wells}",
        f"−Σₖ 1/(‖x − aₖ‖² + cₖ), k = 1 to {wells}",
        "Narrow wells in a plain, one about twice as deep as any other.",
        optimum=at(position, lowest),
        dims=(4,),
    )
    return describe(partial(shekel, wells=wells))


shekel_5 = _shekel_with(
    5,
    -10.153199679058227,
    (4.000037152819676, 4.00013327659156, 4.000037152819676, 4.00013327659156),
)
shekel_7 = _shekel_with(
    7,
    -10.40294056681866,
    (4.000572916185823, 4.000689366185305, 3.9994897088591506, 3.9996061588586316),
)
shekel_10 = _shekel_with(
    10,
    -10.536409816692043,
    (4.000746531592046, 4.000592934138532, 3.9996633980403224, 3.9995098005868077),
)
