"""The test functions, each described once. A suite gives one a name and a box with `entry`.

Optima with no closed form are roots of the gradient, found to 50 digits and rounded.
"""

import math

import numpy as np

from lionviz.core import Array
from lionviz.core.problem import MAX_DIM
from lionviz.problems.functions import planar, scalable
from lionviz.problems.functions.benchmark import Benchmark, at, at_all

_PLANE = (2,)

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


def _michalewicz_optimum(dim: int) -> tuple[float, Array]:
    position, values = zip(*_MICHALEWICZ_TERMS[:dim], strict=True)
    return math.fsum(values), np.array(position)


def _dixon_price_optimum(dim: int) -> tuple[float, Array]:
    return 0.0, 2 ** (0.5 ** np.arange(dim) - 1)


SPHERE = Benchmark("Sphere", scalable.sphere, "Σ xᵢ²", "One smooth bowl: the easiest test.")
RASTRIGIN = Benchmark(
    "Rastrigin",
    scalable.rastrigin,
    "Σ (xᵢ² − 10 cos 2πxᵢ + 10)",
    "A bowl covered in a regular grid of traps.",
)
ACKLEY = Benchmark(
    "Ackley",
    scalable.ackley,
    "20 + e − 20 exp(−0.2 √mean(xᵢ²)) − exp(mean(cos 2πxᵢ))",
    "A rippled plain with one deep funnel.",
)
ROSENBROCK = Benchmark(
    "Rosenbrock",
    scalable.rosenbrock,
    "Σ [100 (xᵢ₊₁ − xᵢ²)² + (xᵢ − 1)²]",
    "A curved valley, easy to find and slow to follow.",
    optimum=at_all(1),
    dims=range(2, MAX_DIM + 1),
)
GRIEWANK = Benchmark(
    "Griewank",
    scalable.griewank,
    "1 + Σ xᵢ²/4000 − Π cos(xᵢ/√i)",
    "A bowl from afar, and a field of traps close up.",
)
SCHWEFEL = Benchmark(
    "Schwefel",
    scalable.schwefel,
    "Σ (418.9829 − xᵢ sin √|xᵢ|)",
    "Deceptive: the best basin is far from the next best.",
    optimum=at_all(scalable.SCHWEFEL_PEAK_AT),
    lowest_within=(-500, 500),
)
LEVY = Benchmark(
    "Levy",
    scalable.levy,
    "sin² πw₁ + Σᵢ₌₁ⁿ⁻¹ (wᵢ − 1)² (1 + 10 sin²(πwᵢ + 1)) + (wₙ − 1)² (1 + sin² 2πwₙ), "
    "w = (x + 3)/4",
    "Parallel ridges that grow away from the minimum.",
    optimum=at_all(1),
)
STYBLINSKI_TANG = Benchmark(
    "Styblinski–Tang",
    scalable.styblinski_tang,
    "½ Σ (xᵢ⁴ − 16xᵢ² + 5xᵢ)",
    "Two basins along every axis, one a little deeper.",
    optimum=at_all(-2.903534027771177, -39.16616570377141),
)
ZAKHAROV = Benchmark(
    "Zakharov",
    scalable.zakharov,
    "Σ xᵢ² + s² + s⁴, s = ½ Σ i xᵢ",
    "One slanted trough with steep sides.",
)
DIXON_PRICE = Benchmark(
    "Dixon–Price",
    scalable.dixon_price,
    "(x₁ − 1)² + Σᵢ₌₂ⁿ i (2xᵢ² − xᵢ₋₁)²",
    "A horseshoe valley with an equal minimum in each arm.",
    optimum=_dixon_price_optimum,
    dims=range(2, MAX_DIM + 1),
)
SALOMON = Benchmark(
    "Salomon", scalable.salomon, "1 − cos 2π‖x‖ + 0.1 ‖x‖", "A cone of rings, each one a trap."
)
ALPINE = Benchmark(
    "Alpine",
    scalable.alpine,
    "Σ |xᵢ sin xᵢ + 0.1xᵢ|",
    "Peaks and sharp creases, with many equal minima.",
)
MICHALEWICZ = Benchmark(
    "Michalewicz",
    scalable.michalewicz,
    "−Σ sin xᵢ sin²⁰(i xᵢ²/π)",
    "Narrow trenches across flat ground, lowest where they meet.",
    optimum=_michalewicz_optimum,
    dims=range(1, len(_MICHALEWICZ_TERMS) + 1),
    lowest_within=(0, math.pi),
)
HIMMELBLAU = Benchmark(
    "Himmelblau",
    planar.himmelblau,
    "(x² + y − 11)² + (x + y² − 7)²",
    "Four equal minima around a low hill.",
    optimum=at((3, 2), 0),
    also_at=(
        (-2.805118087, 3.131312518),
        (-3.779310253, -3.283185991),
        (3.584428340, -1.848126527),
    ),
    dims=_PLANE,
)
BRANIN = Benchmark(
    "Branin",
    planar.branin,
    "(y − 5.1x²/4π² + 5x/π − 6)² + 10 (1 − 1/8π) cos x + 10",
    "Three equal minima along one curved valley.",
    optimum=at((math.pi, 2.275), 5 / (4 * math.pi)),
    also_at=((-math.pi, 12.275), (3 * math.pi, 2.475)),
    dims=_PLANE,
)
SIX_HUMP_CAMEL = Benchmark(
    "Six-hump camel",
    planar.six_hump_camel,
    "(4 − 2.1x² + x⁴/3) x² + xy + 4 (y² − 1) y²",
    "Six basins, of which two are equally the deepest.",
    optimum=at((0.08984201310031806, -0.7126564030207396), -1.0316284534898774),
    also_at=((-0.089842013, 0.712656403),),
    dims=_PLANE,
)
GOLDSTEIN_PRICE = Benchmark(
    "Goldstein–Price",
    planar.goldstein_price,
    "[1 + s² (3s² − 20s + 36)] [3 + t² (3t² + 20t + 36)], s = x + y + 1, t = 2x − 3y − 3",
    "Crossing valleys, with values from 3 to a million.",
    optimum=at((0, -1), 3),
    dims=_PLANE,
)
BEALE = Benchmark(
    "Beale",
    planar.beale,
    "(1.5 − x + xy)² + (2.25 − x + xy²)² + (2.625 − x + xy³)²",
    "Flat valleys between steep corners; only one leads to the minimum.",
    optimum=at((3, 0.5), 0),
    dims=_PLANE,
)
EGGHOLDER = Benchmark(
    "Eggholder",
    planar.eggholder,
    "−(y + 47) sin √|x/2 + y + 47| − x sin √|x − y − 47|",
    "Rugged all over, and deepest far from the middle.",
    optimum=at((512, 404.2318051137578), -959.6406627208509),
    dims=_PLANE,
    lowest_within=(-512, 512),
)
EASOM = Benchmark(
    "Easom",
    planar.easom,
    "−cos x cos y exp(−(x − π)² − (y − π)²)",
    "One small hole in a plain that gives no hint of it.",
    optimum=at((math.pi, math.pi), -1),
    dims=_PLANE,
)
DROP_WAVE = Benchmark(
    "Drop-wave",
    planar.drop_wave,
    "−(1 + cos 12r) / (r²/2 + 2), r² = x² + y²",
    "Ripples on a pond, deepest where the drop fell.",
    optimum=at((0, 0), -1),
    dims=_PLANE,
)
SCHAFFER = Benchmark(
    "Schaffer F6",
    planar.schaffer,
    "0.5 + (sin² r − 0.5) / (1 + 0.001r²)², r² = x² + y²",
    "Rings whose walls are highest next to the minimum.",
    optimum=at((0, 0), 0),
    dims=_PLANE,
)
HOLDER_TABLE = Benchmark(
    "Hölder table",
    planar.holder_table,
    "−|sin x cos y exp|1 − r/π||, r² = x² + y²",
    "A grid of shallow dents, and four equal pits far out.",
    optimum=at((8.055023475736563, 9.664590019241272), -19.208502567886732),
    also_at=[(x * 8.055023476, y * 9.664590019) for x, y in ((1, -1), (-1, 1), (-1, -1))],
    dims=_PLANE,
    lowest_within=(-10, 10),
)
LANGERMANN = Benchmark(
    "Langermann",
    planar.langermann,
    "−Σ cₖ cos(πdₖ) exp(−dₖ/π), dₖ the squared distance to the k-th of five centres",
    "Five sets of ripples that run into each other.",
    optimum=at((2.0029921199344654, 1.0060959402921885), -5.162126159963982),
    dims=_PLANE,
)
