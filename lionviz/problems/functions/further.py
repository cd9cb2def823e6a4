"""The test functions that only the papers' suites use. Optima are found as for the classic ones."""

from functools import partial

import numpy as np

from lionviz.core import Array
from lionviz.core.problem import MAX_DIM
from lionviz.problems.functions import planar, scalable, tabulated
from lionviz.problems.functions.benchmark import Benchmark, Optimum, at, at_all

_TWO_OR_MORE = range(2, MAX_DIM + 1)


def _noisy_quartic(x: Array, rng: np.random.Generator) -> Array:
    return scalable.quartic(x) + rng.random(len(x))


def _shekel(wells: int, optimum: Optimum) -> Benchmark:
    return Benchmark(
        f"Shekel {wells}",
        partial(tabulated.shekel, wells=wells),
        f"−Σₖ 1/(‖x − aₖ‖² + cₖ), k = 1 to {wells}",
        "Narrow wells in a plain, one about twice as deep as any other.",
        optimum=optimum,
        dims=(4,),
    )


SUM_OF_SQUARES = Benchmark(
    "Sum of squares",
    scalable.sum_of_squares,
    "Σ i xᵢ²",
    "A bowl that is steeper along each later axis.",
)
HYPER_ELLIPSOID = Benchmark(
    "Rotated hyper-ellipsoid",
    scalable.hyper_ellipsoid,
    "Σᵢ Σⱼ₌₁ⁱ xⱼ²",
    "A stretched bowl which, despite its name, lies along the axes.",
)
ELLIPTIC = Benchmark(
    "Elliptic",
    scalable.elliptic,
    "Σ 10^(6 (i − 1)/(n − 1)) xᵢ²",
    "A bowl a million times steeper along its last axis than its first.",
    dims=_TWO_OR_MORE,
)
DIFFERENT_POWERS = Benchmark(
    "Different powers",
    scalable.different_powers,
    "Σ |xᵢ|ⁱ⁺¹",
    "A bowl whose floor is flatter along each later axis.",
)
EXPONENTIAL = Benchmark(
    "Exponential",
    scalable.exponential,
    "−exp(−½ Σ xᵢ²)",
    "One smooth dip, which flattens far from the minimum.",
    optimum=lambda dim: (-1.0, np.zeros(dim)),
)
SCHWEFEL_1_2 = Benchmark(
    "Schwefel 1.2",
    scalable.schwefel_1_2,
    "Σᵢ (x₁ + … + xᵢ)²",
    "A slanted bowl, in which the variables must move together.",
)
SCHWEFEL_2_21 = Benchmark(
    "Schwefel 2.21",
    scalable.schwefel_2_21,
    "max |xᵢ|",
    "A pyramid on its tip: only the worst variable counts.",
)
SCHWEFEL_2_22 = Benchmark(
    "Schwefel 2.22",
    scalable.schwefel_2_22,
    "Σ |xᵢ| + Π |xᵢ|",
    "One basin, creased along the axes and steep between them.",
    dims=range(1, 301),  # with more, the product overflows within ±10
)
SCHWEFEL_2_26 = Benchmark(
    "Schwefel 2.26",
    scalable.schwefel_2_26,
    "−Σ xᵢ sin √|xᵢ|",
    "Deceptive: the best basin is far from the next best.",
    optimum=at_all(scalable.SCHWEFEL_PEAK_AT, -scalable.SCHWEFEL_PEAK),
    lowest_within=(-500, 500),
)
STEP = Benchmark(
    "Step", scalable.step, "Σ ⌊xᵢ + ½⌋²", "A bowl of flat terraces, with no slope to follow."
)
NOISY_QUARTIC = Benchmark(
    "Noisy quartic",
    scalable.quartic,
    "Σ i xᵢ⁴ + U(0, 1)",
    "A flat-bottomed bowl, with fresh noise in every call.",
    noisy=_noisy_quartic,
)
TRID = Benchmark(
    "Trid",
    scalable.trid,
    "Σ (xᵢ − 1)² − Σᵢ₌₂ⁿ xᵢ xᵢ₋₁",
    "A long slanted bowl, with its minimum off the centre.",
    optimum=scalable.trid_optimum,
    dims=_TWO_OR_MORE,
)
PENALISED_1 = Benchmark(
    "Penalised 1",
    scalable.penalised_1,
    "π/n [10 sin² πy₁ + Σᵢ₌₁ⁿ⁻¹ (yᵢ − 1)² (1 + 10 sin² πyᵢ₊₁) + (yₙ − 1)²] "
    "+ 100 Σ max(|xᵢ| − 10, 0)⁴, y = (x + 5)/4",
    "A rippled floor between steep walls.",
    optimum=at_all(-1),
)
PENALISED_2 = Benchmark(
    "Penalised 2",
    scalable.penalised_2,
    "0.1 [sin² 3πx₁ + Σᵢ₌₁ⁿ⁻¹ (xᵢ − 1)² (1 + sin² 3πxᵢ₊₁) + (xₙ − 1)² (1 + sin² 2πxₙ)] "
    "+ 100 Σ max(|xᵢ| − 5, 0)⁴",
    "A small, finely rippled floor between steep walls.",
    optimum=at_all(1),
)
STRETCHED_V = Benchmark(
    "Stretched V sine wave",
    scalable.stretched_v,
    "Σ s^¼ (sin²(50 s^0.1) + 1), s = xᵢ² + xᵢ₊₁², xₙ₊₁ = x₁",
    "A funnel of rings that crowd together towards the minimum.",
    dims=_TWO_OR_MORE,
)
EXPANDED_SCHAFFER = Benchmark(
    "Expanded Schaffer F6",
    scalable.expanded_schaffer,
    "Σ [0.5 + (sin² √s − 0.5) / (1 + 0.001s)²], s = xᵢ² + xᵢ₊₁², xₙ₊₁ = x₁",
    "Rings in every pair of neighbours, highest next to the minimum.",
    dims=_TWO_OR_MORE,
)
INVERTED_COSINE = Benchmark(
    "Inverted cosine wave",
    scalable.inverted_cosine,
    "−Σᵢ₌₁ⁿ⁻¹ exp(−w/8) cos 4√w, w = xᵢ² + xᵢ₊₁² + ½ xᵢ xᵢ₊₁",
    "Oval ripples that fade away from the minimum.",
    optimum=lambda dim: (1.0 - dim, np.zeros(dim)),
    dims=_TWO_OR_MORE,
)
PATHOLOGICAL = Benchmark(
    "Pathological variant",
    scalable.pathological,
    "Σᵢ₌₂ⁿ⁻¹ sin² √(100xᵢ² + xᵢ₊₁²) / (1 + 0.001 (xᵢ − xᵢ₋₁)²)²",
    "Fine ripples with many equal minima; the ELAPO paper's form, not the usual one.",
    dims=range(3, MAX_DIM + 1),
)
NONCONTINUOUS_RASTRIGIN = Benchmark(
    "Non-continuous Rastrigin",
    scalable.noncontinuous_rastrigin,
    "Σ (yᵢ² − 10 cos 2πyᵢ + 10), y = x, but rounded to halves where |x| ≥ ½",
    "A grid of flat traps around one smooth basin.",
)
WEIERSTRASS = Benchmark(
    "Weierstrass",
    scalable.weierstrass,
    "Σᵢ Σₖ₌₀²⁰ 0.5ᵏ [cos 2π3ᵏ(xᵢ + ½) + 1]",
    "Rough at every scale, with ripples on its ripples.",
)
WHITLEY = Benchmark(
    "Whitley variant",
    scalable.whitley,
    "Σₖ Σⱼ (y²/4000 − cos y + 1), y = 100 (xₖ − xⱼ²)² + (1 − xⱼ²)²",
    "Steep from afar and rugged close up; the ELAPO paper's form, not the usual one.",
    optimum=at_all(1),
    dims=range(1, 101),  # a call costs n² terms
)
SQUARED_RASTRIGIN = Benchmark(
    "Rastrigin",
    scalable.squared_rastrigin,
    "Σ (xᵢ² − 10 cos 2πxᵢ + 10)²",
    "A grid of traps around a flat-bottomed minimum.",
)
SQUARED_ROSENBROCK = Benchmark(
    "Rosenbrock",
    scalable.squared_rosenbrock,
    "Σ [100 (xᵢ₊₁ − xᵢ²)² + xᵢ − 1]²",
    "A forked valley with many equal minima.",
    optimum=at_all(1),
    dims=_TWO_OR_MORE,
)
GRIEWANK_AT_100 = Benchmark(
    "Griewank",
    lambda x: scalable.griewank(x - 100),
    "1 + Σ (xᵢ − 100)²/4000 − Π cos((xᵢ − 100)/√i)",
    "A bowl from afar, and a field of traps close up.",
    optimum=at_all(100),
)
LEVY_5 = Benchmark(
    "Levy 5",
    planar.levy_5,
    "Σᵢ i cos((i − 1) x + i) · Σᵢ i cos((i + 1) y + i) + (x + 1.42513)² + (y + 0.80032)², "
    "i = 1 to 5",
    "Hundreds of traps on a shallow bowl.",
    optimum=at((-1.3068530097535722, -1.4248450415606813), -176.13757800162938),
    dims=(2,),
)
XIN_SHE_YANG = Benchmark(
    "Xin-She Yang",
    planar.xin_she_yang,
    "exp(−(x/15)⁶ − (y/15)⁶) − 2 exp(−x² − y²) cos² x cos² y",
    "A small hole in a plateau whose slopes all lead away from it.",
    optimum=at((0, 0), -1),
    dims=(2,),
)
DAMAVANDI = Benchmark(
    "Damavandi",
    planar.damavandi,
    "(1 − |s(x − 2) s(y − 2)|⁵) (2 + (x − 7)² + 2 (y − 7)²), s(t) = sin πt / πt",
    "A wide bowl that is a trap, and a needle hole high on its side.",
    optimum=at((2, 2), 0),
    dims=(2,),
)
FOXHOLES = Benchmark(
    "Shekel's foxholes",
    tabulated.foxholes,
    "1 / [1/500 + Σⱼ 1/(j + (x − aⱼ)⁶ + (y − bⱼ)⁶)], j = 1 to 25",
    "A plain with 25 holes, each of another depth.",
    optimum=at((-31.97833483565697, -31.978334837300796), 0.9980038377944502),
    dims=(2,),
)
KOWALIK = Benchmark(
    "Kowalik",
    tabulated.kowalik,
    "Σₖ [aₖ − x₁ (bₖ² + bₖx₂) / (bₖ² + bₖx₃ + x₄)]², k = 1 to 11",
    "A curve fit, with flat valleys between poles.",
    optimum=at(
        (0.1928334529825086, 0.19083623878262915, 0.12311729627785713, 0.13576598998153702),
        0.00030748598780560606,
    ),
    dims=(4,),
)
HARTMANN_3 = Benchmark(
    "Hartmann 3",
    tabulated.hartmann_3,
    "−Σₖ cₖ exp(−Σᵢ aₖᵢ (xᵢ − pₖᵢ)²), k = 1 to 4",
    "Four smooth hollows that overlap.",
    optimum=at((0.11461433858967197, 0.5556488499718569, 0.8525469535208657), -3.8627821478207554),
    dims=(3,),
)
HARTMANN_6 = Benchmark(
    "Hartmann 6",
    tabulated.hartmann_6,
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
SHEKEL_5 = _shekel(
    5,
    at(
        (4.000037152819676, 4.00013327659156, 4.000037152819676, 4.00013327659156),
        -10.153199679058227,
    ),
)
SHEKEL_7 = _shekel(
    7,
    at(
        (4.000572916185823, 4.000689366185305, 3.9994897088591506, 3.9996061588586316),
        -10.40294056681866,
    ),
)
SHEKEL_10 = _shekel(
    10,
    at(
        (4.000746531592046, 4.000592934138532, 3.9996633980403224, 3.9995098005868077),
        -10.536409816692043,
    ),
)
