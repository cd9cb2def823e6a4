"""The scalable functions, for any dimension, of the classic suite and the CEC suites."""

import math

import numpy as np

from lionviz.core import Array
from lionviz.problems.functions.benchmark import TWO_OR_MORE, Benchmark, at_all

SCHWEFEL_PEAK = 418.9828872724337  # the largest x sin √|x| in ±500
SCHWEFEL_PEAK_AT = 420.96874635998205
_WEIERSTRASS_FREQUENCIES = np.pi * 3.0 ** np.arange(21)
_WEIERSTRASS_HEIGHTS = 2 * 0.5 ** np.arange(21)

# Michalewicz is a sum of one term per variable: the best (coordinate, value) of each.
_MICHALEWICZ_TERMS = (
    (2.2029055201726093, -0.8013034100985525),
    (1.5707963267948966, -1.0),
    (1.2849915705529245, -0.9590912698960059),
    (1.9230584698663629, -0.9384624184720834),
    (1.7204697725658413, -0.9888010806215044),
    (1.5707963267948966, -1.0),
    (1.454413971362379, -0.9932271353558816),
    (1.7560865209450263, -0.9828720362722106),
    (1.6557174168210291, -0.9963943649251029),
    (1.5707963267948966, -1.0),
)


@Benchmark("Sphere", "Σ xᵢ²", "One smooth bowl: the easiest test.")
def sphere(x: Array) -> Array:
    return (x * x).sum(axis=1)


@Benchmark("Rastrigin", "Σ (xᵢ² − 10 cos 2πxᵢ + 10)", "A bowl covered in a regular grid of traps.")
def rastrigin(x: Array) -> Array:
    return rastrigin_terms(x).sum(axis=1)


@Benchmark(
    "Ackley",
    "20 + e − 20 exp(−0.2 √mean(xᵢ²)) − exp(mean(cos 2πxᵢ))",
    "A rippled plain with one deep funnel.",
)
def ackley(x: Array) -> Array:
    # Each exponential is paired with its constant, so that the minimum is exactly 0.
    funnel = 1 - np.exp(-0.2 * np.sqrt(sphere(x) / x.shape[1]))
    ripple = 1 - np.exp(np.cos(2 * np.pi * x).sum(axis=1) / x.shape[1] - 1)
    return 20 * funnel + np.e * ripple


@Benchmark(
    "Rosenbrock",
    "Σ [100 (xᵢ₊₁ − xᵢ²)² + (xᵢ − 1)²]",
    "A curved valley, easy to find and slow to follow.",
    optimum=at_all(1),
    dims=TWO_OR_MORE,
)
def rosenbrock(x: Array) -> Array:
    this, following = x[:, :-1], x[:, 1:]
    return (100 * (following - this**2) ** 2 + (this - 1) ** 2).sum(axis=1)


@Benchmark(
    "Griewank", "1 + Σ xᵢ²/4000 − Π cos(xᵢ/√i)", "A bowl from afar, and a field of traps close up."
)
def griewank(x: Array) -> Array:
    return sphere(x) / 4000 - np.cos(x / np.sqrt(indices(x))).prod(axis=1) + 1


@Benchmark(
    "Schwefel",
    "Σ (418.9829 − xᵢ sin √|xᵢ|)",
    "Deceptive: the best basin is far from the next best.",
    optimum=at_all(SCHWEFEL_PEAK_AT),
    lowest_within=(-500, 500),
)
def schwefel(x: Array) -> Array:
    size = np.abs(x)
    terms = SCHWEFEL_PEAK - x * np.sin(np.sqrt(size))
    # Within ±500 only rounding can take a term below 0.
    return np.maximum(terms, 0, out=terms, where=size <= 500).sum(axis=1)


@Benchmark(
    "Levy",
    "sin² πw₁ + Σᵢ₌₁ⁿ⁻¹ (wᵢ − 1)² (1 + 10 sin²(πwᵢ + 1)) + (wₙ − 1)² (1 + sin² 2πwₙ), "
    "w = (x + 3)/4",
    "Parallel ridges that grow away from the minimum.",
    optimum=at_all(1),
)
def levy(x: Array) -> Array:
    # With v = w - 1, sin² πv equals sin² πw, and is exactly 0 at the minimum.
    v = (x - 1) / 4
    first, rest, last = v[:, 0], v[:, :-1], v[:, -1]
    return (
        np.sin(np.pi * first) ** 2
        + (rest**2 * (1 + 10 * np.sin(np.pi * rest + 1) ** 2)).sum(axis=1)
        + last**2 * (1 + np.sin(2 * np.pi * last) ** 2)
    )


@Benchmark(
    "Styblinski–Tang",
    "½ Σ (xᵢ⁴ − 16xᵢ² + 5xᵢ)",
    "Two basins along every axis, one a little deeper.",
    optimum=at_all(-2.903534027771177, -39.16616570377141),
)
def styblinski_tang(x: Array) -> Array:
    square = x * x
    return (square * (square - 16) + 5 * x).sum(axis=1) / 2


@Benchmark("Zakharov", "Σ xᵢ² + s² + s⁴, s = ½ Σ i xᵢ", "One slanted trough with steep sides.")
def zakharov(x: Array) -> Array:
    square = (0.5 * indices(x) * x).sum(axis=1) ** 2
    return sphere(x) + square + square**2


def _dixon_price_optimum(dim: int) -> tuple[float, Array]:
    return 0.0, 2 ** (0.5 ** np.arange(dim) - 1)


@Benchmark(
    "Dixon–Price",
    "(x₁ − 1)² + Σᵢ₌₂ⁿ i (2xᵢ² − xᵢ₋₁)²",
    "A horseshoe valley with an equal minimum in each arm.",
    optimum=_dixon_price_optimum,
    dims=TWO_OR_MORE,
)
def dixon_price(x: Array) -> Array:
    links = indices(x)[1:] * (2 * x[:, 1:] ** 2 - x[:, :-1]) ** 2
    return (x[:, 0] - 1) ** 2 + links.sum(axis=1)


@Benchmark("Salomon", "1 − cos 2π‖x‖ + 0.1 ‖x‖", "A cone of rings, each one a trap.")
def salomon(x: Array) -> Array:
    radius = np.sqrt(sphere(x))
    return 1 - np.cos(2 * np.pi * radius) + 0.1 * radius


@Benchmark("Alpine", "Σ |xᵢ sin xᵢ + 0.1xᵢ|", "Peaks and sharp creases, with many equal minima.")
def alpine(x: Array) -> Array:
    return np.abs(x * np.sin(x) + 0.1 * x).sum(axis=1)


def _michalewicz_optimum(dim: int) -> tuple[float, Array]:
    position, values = zip(*_MICHALEWICZ_TERMS[:dim], strict=True)
    return math.fsum(values), np.array(position)


@Benchmark(
    "Michalewicz",
    "−Σ sin xᵢ sin²⁰(i xᵢ²/π)",
    "Narrow trenches across flat ground, lowest where they meet.",
    optimum=_michalewicz_optimum,
    dims=range(1, len(_MICHALEWICZ_TERMS) + 1),
    lowest_within=(0, math.pi),
)
def michalewicz(x: Array) -> Array:
    return -(np.sin(x) * np.sin(indices(x) * x * x / np.pi) ** 20).sum(axis=1)


@Benchmark(
    "Elliptic",
    "Σ 10^(6 (i − 1)/(n − 1)) xᵢ²",
    "A bowl a million times steeper along its last axis than its first.",
    dims=TWO_OR_MORE,
)
def elliptic(x: Array) -> Array:
    return (np.logspace(0, 6, x.shape[1]) * x * x).sum(axis=1)


@Benchmark(
    "Schwefel 1.2",
    "Σᵢ (x₁ + … + xᵢ)²",
    "A slanted bowl, in which the variables must move together.",
)
def schwefel_1_2(x: Array) -> Array:
    return sphere(x.cumsum(axis=1))


@Benchmark(
    "Non-continuous Rastrigin",
    "Σ (yᵢ² − 10 cos 2πyᵢ + 10), y = x, but rounded to halves where |x| ≥ ½",
    "A grid of flat traps around one smooth basin.",
)
def noncontinuous_rastrigin(x: Array) -> Array:
    return rastrigin(in_halves(x))


@Benchmark(
    "Weierstrass",
    "Σᵢ Σₖ₌₀²⁰ 0.5ᵏ [cos 2π3ᵏ(xᵢ + ½) + 1]",
    "Rough at every scale, with ripples on its ripples.",
)
def weierstrass(x: Array) -> Array:
    # 3^k is odd, so cos 2π3^k(x + ½) - cos π3^k = 2 sin² π3^k x, which is exactly 0 at the minimum.
    waves = np.sin(x[:, :, None] * _WEIERSTRASS_FREQUENCIES)
    return (waves * waves * _WEIERSTRASS_HEIGHTS).sum(axis=(1, 2))


@Benchmark(
    "Expanded Schaffer F6",
    "Σ [0.5 + (sin² √s − 0.5) / (1 + 0.001s)²], s = xᵢ² + xᵢ₊₁², xₙ₊₁ = x₁",
    "Rings in every pair of neighbours, highest next to the minimum.",
    dims=TWO_OR_MORE,
)
def expanded_schaffer(x: Array) -> Array:
    square = cyclic_squares(x)
    return (0.5 + (np.sin(np.sqrt(square)) ** 2 - 0.5) / (1 + 0.001 * square) ** 2).sum(axis=1)


def in_halves(x: Array, centre: Array | float = 0.0) -> Array:
    """x rounded to halves, except within ½ of `centre`. Ties go away from 0, unlike np.round's."""
    rounded = np.copysign(np.floor(2 * np.abs(x) + 0.5) / 2, x)
    return np.where(np.abs(x - centre) < 0.5, x, rounded)


def rastrigin_terms(x: Array) -> Array:
    return x * x - 10 * np.cos(2 * np.pi * x) + 10


def cyclic_squares(x: Array) -> Array:
    """xᵢ² + xᵢ₊₁², where the last variable is followed by the first."""
    square = x * x
    return square + np.roll(square, -1, axis=1)


def indices(x: Array) -> Array:
    """The i of the formulas: 1 to D."""
    return np.arange(1.0, x.shape[1] + 1)
