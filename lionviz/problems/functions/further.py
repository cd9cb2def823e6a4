"""The scalable functions that only the papers' suites use."""

import numpy as np

from lionviz.core import Array
from lionviz.core.problem import MAX_DIM
from lionviz.problems.functions import scalable
from lionviz.problems.functions.benchmark import TWO_OR_MORE, Benchmark, at_all
from lionviz.problems.functions.scalable import SCHWEFEL_PEAK, indices, sphere


@Benchmark(
    "Stretched V sine wave",
    "Σ s^¼ (sin²(50 s^0.1) + 1), s = xᵢ² + xᵢ₊₁², xₙ₊₁ = x₁",
    "A funnel of rings that crowd together towards the minimum.",
    dims=TWO_OR_MORE,
)
def stretched_v(x: Array) -> Array:
    square = scalable.cyclic_squares(x)
    return (square**0.25 * (np.sin(50 * square**0.1) ** 2 + 1)).sum(axis=1)


@Benchmark("Schwefel 2.21", "max |xᵢ|", "A pyramid on its tip: only the worst variable counts.")
def schwefel_2_21(x: Array) -> Array:
    return np.abs(x).max(axis=1)


@Benchmark(
    "Schwefel 2.22",
    "Σ |xᵢ| + Π |xᵢ|",
    "One basin, creased along the axes and steep between them.",
    dims=range(1, 301),  # with more, the product overflows within ±10
)
def schwefel_2_22(x: Array) -> Array:
    size = np.abs(x)
    return size.sum(axis=1) + size.prod(axis=1)


@Benchmark(
    "Schwefel 2.26",
    "−Σ xᵢ sin √|xᵢ|",
    "Deceptive: the best basin is far from the next best.",
    optimum=at_all(scalable.SCHWEFEL_PEAK_AT, -SCHWEFEL_PEAK),
    lowest_within=(-500, 500),
)
def schwefel_2_26(x: Array) -> Array:
    return scalable.schwefel(x) - SCHWEFEL_PEAK * x.shape[1]


@Benchmark("Step", "Σ ⌊xᵢ + ½⌋²", "A bowl of flat terraces, with no slope to follow.")
def step(x: Array) -> Array:
    return sphere(np.floor(x + 0.5))


def _noisy_quartic(x: Array, rng: np.random.Generator) -> Array:
    return quartic(x) + rng.random(len(x))


@Benchmark(
    "Noisy quartic",
    "Σ i xᵢ⁴ + U(0, 1)",
    "A flat-bottomed bowl, with fresh noise in every call.",
    noisy=_noisy_quartic,
)
def quartic(x: Array) -> Array:
    return sum_of_squares(x * x)


@Benchmark("Sum of squares", "Σ i xᵢ²", "A bowl that is steeper along each later axis.")
def sum_of_squares(x: Array) -> Array:
    return (indices(x) * x * x).sum(axis=1)


@Benchmark(
    "Rotated hyper-ellipsoid",
    "Σᵢ Σⱼ₌₁ⁱ xⱼ²",
    "A stretched bowl which, despite its name, lies along the axes.",
)
def hyper_ellipsoid(x: Array) -> Array:
    return sum_of_squares(x[:, ::-1])  # xⱼ² is in n + 1 - j of the inner sums


@Benchmark("Different powers", "Σ |xᵢ|ⁱ⁺¹", "A bowl whose floor is flatter along each later axis.")
def different_powers(x: Array) -> Array:
    return (np.abs(x) ** (indices(x) + 1)).sum(axis=1)


@Benchmark(
    "Exponential",
    "−exp(−½ Σ xᵢ²)",
    "One smooth dip, which flattens far from the minimum.",
    optimum=lambda dim: (-1.0, np.zeros(dim)),
)
def exponential(x: Array) -> Array:
    return -np.exp(-0.5 * sphere(x))


@Benchmark(
    "Penalised 1",
    "π/n [10 sin² πy₁ + Σᵢ₌₁ⁿ⁻¹ (yᵢ − 1)² (1 + 10 sin² πyᵢ₊₁) + (yₙ − 1)²] "
    "+ 100 Σ max(|xᵢ| − 10, 0)⁴, y = (x + 5)/4",
    "A rippled floor between steep walls.",
    optimum=at_all(-1),
)
def penalised_1(x: Array) -> Array:
    v = (x + 1) / 4  # y - 1, whose sines are exactly 0 at the minimum
    waves = 10 * np.sin(np.pi * v) ** 2
    links = (v[:, :-1] ** 2 * (1 + waves[:, 1:])).sum(axis=1)
    return np.pi / x.shape[1] * (waves[:, 0] + links + v[:, -1] ** 2) + _penalty(x, 10)


@Benchmark(
    "Penalised 2",
    "0.1 [sin² 3πx₁ + Σᵢ₌₁ⁿ⁻¹ (xᵢ − 1)² (1 + sin² 3πxᵢ₊₁) + (xₙ − 1)² (1 + sin² 2πxₙ)] "
    "+ 100 Σ max(|xᵢ| − 5, 0)⁴",
    "A small, finely rippled floor between steep walls.",
    optimum=at_all(1),
)
def penalised_2(x: Array) -> Array:
    v = x - 1  # its sines have the same squares as those of x, and are exactly 0 at the minimum
    waves = np.sin(3 * np.pi * v) ** 2
    links = (v[:, :-1] ** 2 * (1 + waves[:, 1:])).sum(axis=1)
    last = v[:, -1] ** 2 * (1 + np.sin(2 * np.pi * v[:, -1]) ** 2)
    return 0.1 * (waves[:, 0] + links + last) + _penalty(x, 5)


@Benchmark(
    "Inverted cosine wave",
    "−Σᵢ₌₁ⁿ⁻¹ exp(−w/8) cos 4√w, w = xᵢ² + xᵢ₊₁² + ½ xᵢ xᵢ₊₁",
    "Oval ripples that fade away from the minimum.",
    optimum=lambda dim: (1.0 - dim, np.zeros(dim)),
    dims=TWO_OR_MORE,
)
def inverted_cosine(x: Array) -> Array:
    this, following = x[:, :-1], x[:, 1:]
    w = this * this + following * following + 0.5 * this * following
    return -(np.exp(-w / 8) * np.cos(4 * np.sqrt(w))).sum(axis=1)


def _trid_optimum(dim: int) -> tuple[float, Array]:
    i = np.arange(1.0, dim + 1)
    return -dim * (dim + 4) * (dim - 1) / 6, i * (dim + 1 - i)


@Benchmark(
    "Trid",
    "Σ (xᵢ − 1)² − Σᵢ₌₂ⁿ xᵢ xᵢ₋₁",
    "A long slanted bowl, with its minimum off the centre.",
    optimum=_trid_optimum,
    dims=TWO_OR_MORE,
)
def trid(x: Array) -> Array:
    # Expanded about its minimum: the usual two sums are far larger than their difference.
    lowest, position = _trid_optimum(x.shape[1])
    return lowest + sphere(np.diff(x - position, prepend=0, append=0)) / 2


@Benchmark(
    "Pathological variant",
    "Σᵢ₌₂ⁿ⁻¹ sin² √(100xᵢ² + xᵢ₊₁²) / (1 + 0.001 (xᵢ − xᵢ₋₁)²)²",
    "Fine ripples with many equal minima; the ELAPO paper's form, not the usual one.",
    dims=range(3, MAX_DIM + 1),
)
def pathological(x: Array) -> Array:
    previous, this, following = x[:, :-2], x[:, 1:-1], x[:, 2:]
    waves = np.sin(np.sqrt(100 * this * this + following * following)) ** 2
    return (waves / (1 + 0.001 * (this - previous) ** 2) ** 2).sum(axis=1)


@Benchmark(
    "Whitley variant",
    "Σₖ Σⱼ (y²/4000 − cos y + 1), y = 100 (xₖ − xⱼ²)² + (1 − xⱼ²)²",
    "Steep from afar and rugged close up; the ELAPO paper's form, not the usual one.",
    optimum=at_all(1),
    dims=range(1, 101),  # a call costs n² terms
)
def whitley(x: Array) -> Array:
    values = np.empty(len(x))
    rows = max(1, 100_000 // x.shape[1] ** 2)  # a point has D² terms, so go in pieces
    for first in range(0, len(x), rows):
        piece = x[first : first + rows, :, None]
        square = (piece * piece).swapaxes(1, 2)
        y = 100 * (piece - square) ** 2 + (1 - square) ** 2
        values[first : first + rows] = (y * y / 4000 - np.cos(y) + 1).sum(axis=(1, 2))
    return values


@Benchmark(
    "Rastrigin", "Σ (xᵢ² − 10 cos 2πxᵢ + 10)²", "A grid of traps around a flat-bottomed minimum."
)
def squared_rastrigin(x: Array) -> Array:
    return sphere(scalable.rastrigin_terms(x))


@Benchmark(
    "Rosenbrock",
    "Σ [100 (xᵢ₊₁ − xᵢ²)² + xᵢ − 1]²",
    "A forked valley with many equal minima.",
    optimum=at_all(1),
    dims=TWO_OR_MORE,
)
def squared_rosenbrock(x: Array) -> Array:
    this, following = x[:, :-1], x[:, 1:]
    return sphere(100 * (following - this**2) ** 2 + (this - 1))


@Benchmark(
    "Griewank",
    "1 + Σ (xᵢ − 100)²/4000 − Π cos((xᵢ − 100)/√i)",
    "A bowl from afar, and a field of traps close up.",
    optimum=at_all(100),
)
def griewank_at_100(x: Array) -> Array:
    return scalable.griewank(x - 100)


def _penalty(x: Array, edge: float) -> Array:
    """100 Σ max(|xᵢ| - edge, 0)⁴, which Yao, Liu and Lin write as Σ u(xᵢ, edge, 100, 4)."""
    return 100 * sphere(np.maximum(np.abs(x) - edge, 0) ** 2)
