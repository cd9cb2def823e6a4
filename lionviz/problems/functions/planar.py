"""The functions of two variables."""

import math

import numpy as np

from lionviz.core import Array
from lionviz.problems.functions.benchmark import Benchmark, at

_LANGERMANN_CENTRES = np.array([(3, 5), (5, 2), (2, 1), (1, 4), (7, 9)], dtype=float)
_LANGERMANN_DEPTHS = np.array([1, 2, 5, 2, 3], dtype=float)


@Benchmark(
    "Himmelblau",
    "(x² + y − 11)² + (x + y² − 7)²",
    "Four equal minima around a low hill.",
    optimum=at((3, 2), 0),
    also_at=(
        (-2.805118087, 3.131312518),
        (-3.779310253, -3.283185991),
        (3.584428340, -1.848126527),
    ),
    dims=(2,),
)
def himmelblau(points: Array) -> Array:
    x, y = points.T
    return (x * x + y - 11) ** 2 + (x + y * y - 7) ** 2


@Benchmark(
    "Branin",
    "(y − 5.1x²/4π² + 5x/π − 6)² + 10 (1 − 1/8π) cos x + 10",
    "Three equal minima along one curved valley.",
    optimum=at((math.pi, 2.275), 5 / (4 * math.pi)),
    also_at=((-math.pi, 12.275), (3 * math.pi, 2.475)),
    dims=(2,),
)
def branin(points: Array) -> Array:
    x, y = points.T
    valley = y - 5.1 * (x / (2 * np.pi)) ** 2 + 5 * x / np.pi - 6
    # 10(1 - 1/8π) cos x + 10, with its least value split off so that rounding cannot undercut it.
    least = 5 / (4 * np.pi)
    return valley**2 + (10 - least) * (1 + np.cos(x)) + least


@Benchmark(
    "Six-hump camel",
    "(4 − 2.1x² + x⁴/3) x² + xy + 4 (y² − 1) y²",
    "Six basins, of which two are equally the deepest.",
    optimum=at((0.08984201310031806, -0.7126564030207396), -1.0316284534898774),
    also_at=((-0.089842013, 0.712656403),),
    dims=(2,),
)
def six_hump_camel(points: Array) -> Array:
    x, y = points.T
    xx, yy = x * x, y * y
    return (4 - 2.1 * xx + xx * xx / 3) * xx + x * y + 4 * (yy - 1) * yy


@Benchmark(
    "Goldstein–Price",
    "[1 + s² (3s² − 20s + 36)] [3 + t² (3t² + 20t + 36)], s = x + y + 1, t = 2x − 3y − 3",
    "Crossing valleys, with values from 3 to a million.",
    optimum=at((0, -1), 3),
    dims=(2,),
)
def goldstein_price(points: Array) -> Array:
    # The usual polynomial, expanded about its minimum so that rounding cannot undercut it.
    x, y = points.T
    s, t = x + y + 1, 2 * x - 3 * y - 3
    return (1 + s * s * (3 * s * s - 20 * s + 36)) * (3 + t * t * (3 * t * t + 20 * t + 36))


@Benchmark(
    "Beale",
    "(1.5 − x + xy)² + (2.25 − x + xy²)² + (2.625 − x + xy³)²",
    "Flat valleys between steep corners; only one leads to the minimum.",
    optimum=at((3, 0.5), 0),
    dims=(2,),
)
def beale(points: Array) -> Array:
    x, y = points.T
    return (1.5 - x + x * y) ** 2 + (2.25 - x + x * y * y) ** 2 + (2.625 - x + x * y * y * y) ** 2


@Benchmark(
    "Eggholder",
    "−(y + 47) sin √|x/2 + y + 47| − x sin √|x − y − 47|",
    "Rugged all over, and deepest far from the middle.",
    optimum=at((512, 404.2318051137578), -959.6406627208509),
    dims=(2,),
    lowest_within=(-512, 512),
)
def eggholder(points: Array) -> Array:
    x, y = points.T
    v = y + 47
    return -v * np.sin(np.sqrt(np.abs(x / 2 + v))) - x * np.sin(np.sqrt(np.abs(x - v)))


@Benchmark(
    "Easom",
    "−cos x cos y exp(−(x − π)² − (y − π)²)",
    "One small hole in a plain that gives no hint of it.",
    optimum=at((math.pi, math.pi), -1),
    dims=(2,),
)
def easom(points: Array) -> Array:
    return -np.cos(points).prod(axis=1) * np.exp(-((points - np.pi) ** 2).sum(axis=1))


@Benchmark(
    "Drop-wave",
    "−(1 + cos 12r) / (r²/2 + 2), r² = x² + y²",
    "Ripples on a pond, deepest where the drop fell.",
    optimum=at((0, 0), -1),
    dims=(2,),
)
def drop_wave(points: Array) -> Array:
    square = (points * points).sum(axis=1)
    return -(1 + np.cos(12 * np.sqrt(square))) / (square / 2 + 2)


@Benchmark(
    "Schaffer F6",
    "0.5 + (sin² r − 0.5) / (1 + 0.001r²)², r² = x² + y²",
    "Rings whose walls are highest next to the minimum.",
    optimum=at((0, 0), 0),
    dims=(2,),
)
def schaffer(points: Array) -> Array:
    square = (points * points).sum(axis=1)
    return 0.5 + (np.sin(np.sqrt(square)) ** 2 - 0.5) / (1 + 0.001 * square) ** 2


@Benchmark(
    "Hölder table",
    "−|sin x cos y exp|1 − r/π||, r² = x² + y²",
    "A grid of shallow dents, and four equal pits far out.",
    optimum=at((8.055023475736563, 9.664590019241272), -19.208502567886732),
    also_at=[(x * 8.055023476, y * 9.664590019) for x, y in ((1, -1), (-1, 1), (-1, -1))],
    dims=(2,),
    lowest_within=(-10, 10),
)
def holder_table(points: Array) -> Array:
    x, y = points.T
    return -np.abs(np.sin(x) * np.cos(y) * np.exp(np.abs(1 - np.hypot(x, y) / np.pi)))


@Benchmark(
    "Langermann",
    "−Σ cₖ cos(πdₖ) exp(−dₖ/π), dₖ the squared distance to the k-th of five centres",
    "Five sets of ripples that run into each other.",
    optimum=at((2.0029921199344654, 1.0060959402921885), -5.162126159963982),
    dims=(2,),
)
def langermann(points: Array) -> Array:
    d = ((points[:, None] - _LANGERMANN_CENTRES) ** 2).sum(axis=2)
    return -(_LANGERMANN_DEPTHS * np.cos(np.pi * d) * np.exp(-d / np.pi)).sum(axis=1)


@Benchmark(
    "Levy 5",
    "Σᵢ i cos((i − 1) x + i) · Σᵢ i cos((i + 1) y + i) + (x + 1.42513)² + (y + 0.80032)², "
    "i = 1 to 5",
    "Hundreds of traps on a shallow bowl.",
    optimum=at((-1.3068530097535722, -1.4248450415606813), -176.13757800162938),
    dims=(2,),
)
def levy_5(points: Array) -> Array:
    x, y = points.T
    i = np.arange(1.0, 6)
    across = (i * np.cos((i - 1) * x[:, None] + i)).sum(axis=1)
    along = (i * np.cos((i + 1) * y[:, None] + i)).sum(axis=1)
    return across * along + (x + 1.42513) ** 2 + (y + 0.80032) ** 2


@Benchmark(
    "Xin-She Yang",
    "exp(−(x/15)⁶ − (y/15)⁶) − 2 exp(−x² − y²) cos² x cos² y",
    "A small hole in a plateau whose slopes all lead away from it.",
    optimum=at((0, 0), -1),
    dims=(2,),
)
def xin_she_yang(points: Array) -> Array:
    square = points * points
    plateau = np.exp(-((square / 225) ** 3).sum(axis=1))
    return plateau - 2 * np.exp(-square.sum(axis=1)) * np.cos(points).prod(axis=1) ** 2


@Benchmark(
    "Damavandi",
    "(1 − |s(x − 2) s(y − 2)|⁵) (2 + (x − 7)² + 2 (y − 7)²), s(t) = sin πt / πt",
    "A wide bowl that is a trap, and a needle hole high on its side.",
    optimum=at((2, 2), 0),
    dims=(2,),
)
def damavandi(points: Array) -> Array:
    x, y = points.T
    needle = 1 - np.abs(np.sinc(points - 2).prod(axis=1)) ** 5
    return needle * (2 + (x - 7) ** 2 + 2 * (y - 7) ** 2)
