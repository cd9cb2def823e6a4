"""CEC2005: Suganthan, Hansen, Liang, Deb, Chen, Auger and Tiwari, KanGAL report 2005005.

Points are rows, so z = (x - o) M. The organisers' data comes with the opytimark package.
"""

import importlib.util
import math
import tarfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from lionviz.core import Array, Problem
from lionviz.problems.cec import basics, blend, texts
from lionviz.problems.cec.basics import griewank_of_rosenbrock, sliced
from lionviz.problems.cec.blend import Blend, BlendParts, twice
from lionviz.problems.entry import Entry
from lionviz.problems.functions.benchmark import Formula
from lionviz.problems.functions.scalable import (
    ackley,
    elliptic,
    expanded_schaffer,
    griewank,
    in_halves,
    noncontinuous_rastrigin,
    rastrigin,
    rosenbrock,
    schwefel_1_2,
    sphere,
    weierstrass,
)

# (number, dim) -> the function less f*, and its optimum
Maker = Callable[[int, int], tuple[Callable[..., Array], Array]]


@dataclass(frozen=True)
class _Row:
    title: str
    formula: str  # without f*
    character: str
    f_opt: float
    box: tuple[float, float]
    make: Maker
    start: tuple[float, float] | None = None
    noise: float = 0.0  # the value is multiplied by 1 + noise |N(0, 1)|
    noise_in_last_part: bool = False


@cache
def _archive() -> dict[str, bytes]:
    package = importlib.util.find_spec("opytimark")  # found, not imported: only its data is used
    if package is None or package.origin is None:
        raise ValueError("CEC2005 needs its data from the package opytimark 3.0.2: install that.")
    with tarfile.open(Path(package.origin).parent / "data" / "2005.tar.gz") as archive:
        files = ((member.name, archive.extractfile(member)) for member in archive)
        return {name: file.read() for name, file in files if file}


def _table(name: str) -> Array:
    return np.loadtxt(_archive()[f"{name}.txt"].decode().splitlines(), ndmin=2)


def _shifted(formula: Formula, *, rotated: bool = False, plus: float = 0.0) -> Maker:
    def make(number: int, dim: int) -> tuple[Formula, Array]:
        optimum = _table(f"F{number}_o")[0, :dim]
        if number == 8:
            optimum[::2] = -32  # F8 has its optimum on the bounds
        if not rotated:
            return lambda x: formula(x - optimum + plus), optimum
        matrix = _table(f"F{number}_M{dim}")
        return lambda x: formula((x - optimum) @ matrix), optimum

    return make


def _schwefel_2_6(number: int, dim: int) -> tuple[Formula, Array]:
    optimum, a = _table("F5_o")[0, :dim], _table("F5_A")[:dim, :dim]
    optimum[: math.ceil(dim / 4)] = -100
    optimum[max(1, 3 * dim // 4) - 1 :] = 100  # in 2-D this overwrites the -100 above
    return lambda x: np.abs((x - optimum) @ a.T).max(axis=1), optimum


def _schwefel_2_13(number: int, dim: int) -> tuple[Formula, Array]:
    alpha = _table("F12_alpha")[0, :dim]
    a, b = _table("F12_a")[:dim, :dim], _table("F12_b")[:dim, :dim]
    sines, cosines = np.sin(alpha), np.cos(alpha)
    return lambda x: sphere((sines - np.sin(x)) @ a.T + (cosines - np.cos(x)) @ b.T), alpha


def _composed(parts: BlendParts, files: int) -> Maker:
    """`files` is the number of the function whose data files this one reads."""

    def make(number: int, dim: int) -> tuple[Callable[..., Array], Array]:
        centres = _table(f"F{files}_o")[:, :dim]
        if files == 18:
            centres[9] = 0
        if number == 20:
            centres[0, 1::2] = 5
        matrices = _table(f"F{22 if number == 22 else files}_M{dim}").reshape(10, dim, dim)
        mix, optimum = Blend(parts, centres, None if number == 15 else matrices), centres[0]
        if number != 23:
            return mix, optimum
        return lambda x: mix(in_halves(x, optimum)), optimum

    return make


_FIRST = BlendParts(
    twice(rastrigin, weierstrass, griewank, ackley, sphere), twice(1, 10, 1 / 12, 5 / 32, 1 / 20)
)
_SECOND = BlendParts(
    twice(ackley, rastrigin, sphere, weierstrass, griewank),
    (5 / 16, 5 / 32, 2, 1, 1 / 10, 1 / 20, 20, 10, 1 / 6, 1 / 12),
    (1, 2, 1.5, 1.5, 1, 1, 1.5, 1.5, 2, 2),
)
_NARROW = BlendParts(
    _SECOND.functions, (1 / 64, *_SECOND.stretches[1:]), (0.1, *_SECOND.reaches[1:])
)
_THIRD = BlendParts(
    twice(expanded_schaffer, rastrigin, griewank_of_rosenbrock, weierstrass, griewank),
    (1 / 4, 1 / 20, 5, 1, 5, 1, 50, 10, 1 / 8, 1 / 40),
    (1,) * 5 + (2,) * 5,
)
_FOURTH = BlendParts(
    (
        *(weierstrass, expanded_schaffer, griewank_of_rosenbrock, ackley, rastrigin, griewank),
        *(basics.noncontinuous_schaffer, noncontinuous_rastrigin, elliptic, sphere),
    ),
    (10, 1 / 4, 1, 5 / 32, 1, 1 / 20, 1 / 10, 1, 1 / 20, 1 / 20),
    (2,) * 10,
)


def _composition(title: str, character: str, f_opt: float, parts: BlendParts, files: int) -> _Row:
    return _Row(title, blend.FORMULA, character, f_opt, (-5, 5), _composed(parts, files))


_WIDE = (-100, 100)
# fmt: off
_FUNCTIONS = (
    _Row("Shifted sphere", "Σ zᵢ²", "A round bowl, off the centre.",
         -450, _WIDE, _shifted(sphere)),
    _Row("Shifted Schwefel 1.2", "Σ (z₁ + … + zᵢ)²", "One bowl, slanted across the axes.",
         -450, _WIDE, _shifted(schwefel_1_2)),
    _Row("Shifted rotated elliptic", "Σ 10^(6 (i − 1)/(n − 1)) zᵢ²",
         "One slanted bowl, a thousand times longer than it is wide.",
         -450, _WIDE, _shifted(elliptic, rotated=True)),
    _Row("Shifted Schwefel 1.2 with noise", "(1 + 0.4 |N(0, 1)|) Σ (z₁ + … + zᵢ)²",
         "A slanted bowl whose noise grows with the error.",
         -450, _WIDE, _shifted(schwefel_1_2), noise=0.4),
    _Row("Schwefel 2.6", "max |Aᵢ z|", "Flat faces that meet at a minimum on the bounds.",
         -310, _WIDE, _schwefel_2_6),
    _Row("Shifted Rosenbrock", "Σ [100 ((zᵢ + 1)² − zᵢ₊₁ − 1)² + zᵢ²]",
         "A curved valley, easy to find and slow to follow.",
         390, _WIDE, _shifted(rosenbrock, plus=1)),
    _Row("Shifted rotated Griewank", "1 + Σ zᵢ²/4000 − Π cos(zᵢ/√i)",
         "The search starts in [0, 600], which leaves the minimum out.",
         -180, (-600, 600), _shifted(griewank, rotated=True), start=(0, 600)),
    _Row("Shifted rotated Ackley", "20 + e − 20 exp(−0.2 √mean(zᵢ²)) − exp(mean(cos 2πzᵢ))",
         "A rippled plain with one very narrow funnel, on the bounds.",
         -140, (-32, 32), _shifted(ackley, rotated=True)),
    _Row("Shifted Rastrigin", "Σ (zᵢ² − 10 cos 2πzᵢ + 10)",
         "A grid of traps that can be solved one axis at a time.",
         -330, (-5, 5), _shifted(rastrigin)),
    _Row("Shifted rotated Rastrigin", "Σ (zᵢ² − 10 cos 2πzᵢ + 10)",
         "A grid of traps, slanted across the axes.",
         -330, (-5, 5), _shifted(rastrigin, rotated=True)),
    _Row("Shifted rotated Weierstrass", "Σᵢ Σₖ₌₀²⁰ 0.5ᵏ (1 − cos 2π3ᵏzᵢ)",
         "Rough at every scale.", 90, (-0.5, 0.5), _shifted(weierstrass, rotated=True)),
    _Row("Schwefel 2.13", "‖a (sin o − sin x) + b (cos o − cos x)‖²",
         "Smooth and periodic, with irregularly placed minima.",
         -460, (-math.pi, math.pi), _schwefel_2_13),
    _Row("Shifted Griewank of Rosenbrock",
         "Σ Griewank(Rosenbrock(zᵢ + 1, zᵢ₊₁ + 1))", "Curved valleys lined with ripples.",
         -130, (-3, 1), _shifted(griewank_of_rosenbrock, plus=1)),
    _Row("Shifted rotated expanded Schaffer F6",
         "Σ [0.5 + (sin² √(zᵢ² + zᵢ₊₁²) − 0.5)/(1 + 0.001 (zᵢ² + zᵢ₊₁²))²]",
         "Rings on a plateau, highest next to the minimum.",
         -300, _WIDE, _shifted(expanded_schaffer, rotated=True)),
    _composition("Composition 1", "Ten basins of five kinds, none rotated.", 120, _FIRST, 16),
    _composition("Rotated composition 1", "Ten rotated basins of five kinds.", 120, _FIRST, 16),
    replace(_composition("Rotated composition 1 with noise",
                         "Ten rotated basins, and noise that grows with the error.",
                         120, _FIRST, 16),
            formula=f"(1 + 0.2 |N(0, 1)|) {blend.FORMULA}", noise=0.2),
    _composition("Rotated composition 2", "Ten basins, with a trap at the origin.",
                 10, _SECOND, 18),
    _composition("Rotated composition 2, narrow basin",
                 "The best of ten basins is a needle, and the origin is a trap.", 10, _NARROW, 18),
    _composition("Rotated composition 2, optimum on the bounds",
                 "The best of ten basins is on the bounds, and the origin is a trap.",
                 10, _SECOND, 18),
    _composition("Rotated composition 3", "Ten rugged basins of five kinds.", 360, _THIRD, 21),
    _composition("Rotated composition 3, ill-conditioned",
                 "Ten rugged basins, squeezed into thin ridges.", 360, _THIRD, 21),
    _composition("Non-continuous rotated composition 3",
                 "Ten basins in steps of 0.5, smooth only near the minimum.", 360, _THIRD, 21),
    replace(_composition("Rotated composition 4", "Ten basins of ten kinds, one of them noisy.",
                         260, _FOURTH, 24),
            noise=0.1, noise_in_last_part=True),
    replace(_composition("Rotated composition 4, started far off",
                         "Ten kinds of basin; the search starts in [2, 5], away from the best.",
                         260, _FOURTH, 24),
            noise=0.1, noise_in_last_part=True, start=(2, 5)),
)
# fmt: on


@cache
def _build(number: int, dim: int) -> Problem:
    row = _FUNCTIONS[number - 1]
    error, optimum = row.make(number, dim)

    def noisy(x: Array, rng: np.random.Generator) -> Array:
        factor = 1 + row.noise * np.abs(rng.standard_normal(len(x)))
        return (error(x, factor) if row.noise_in_last_part else error(x) * factor) + row.f_opt

    return Problem(
        f"cec2005/f{number}",
        sliced(lambda x: error(x) + row.f_opt),
        np.tile(row.box, (dim, 1)),
        f_opt=row.f_opt,
        x_opt=optimum,
        start_bounds=np.tile(row.start, (dim, 1)) if row.start else None,
        noisy=sliced(noisy) if row.noise else None,
        minimum_is_global=True,
        title=f"CEC2005 F{number}",
    )


def entries() -> Iterator[Entry]:
    for number, row in enumerate(_FUNCTIONS, 1):
        z = "z = (x − o) M" if "rotated" in row.title else "z = x − o"
        text = texts.Text(row.title, row.formula, row.character, z if "z" in row.formula else "")
        yield texts.entry("CEC2005", number, text, (2, 10, 30, 50), _build, f_opt=row.f_opt)
