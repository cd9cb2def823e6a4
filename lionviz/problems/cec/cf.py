"""CF1 to CF6: Liang, Suganthan and Deb, Novel composition test functions (2005).

As in the authors' code, CF3 is made of Rastrigin functions and CF6 has σ = 0.1, 0.2, ... 1.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lionviz.core import Array, Problem
from lionviz.core.arrays import generator
from lionviz.problems import data as outside
from lionviz.problems.cec import blend, texts
from lionviz.problems.cec.basics import sliced
from lionviz.problems.cec.blend import Blend, BlendParts, twice
from lionviz.problems.cec.instances import conditioned
from lionviz.problems.entry import Entry
from lionviz.problems.functions.scalable import ackley, griewank, rastrigin, sphere, weierstrass
from lionviz.problems.option import DATA

_OFFICIAL_DIM = 10
_ORIGIN = "2006-IEEE-TEC-CLPSO.zip at github.com/P-N-Suganthan/CODES"
# The official files' names, and the condition numbers of their matrices, which seeded ones share.
_CONDITIONS: dict[str, Sequence[float]] = {
    "com_func1": (),  # not rotated
    "com_func2": (1,) * 10,
    "com_func3": (1,) * 10,
    "hybrid_func1": (2,) * 10,
    "hybrid_func2": (2, 3, 2, 3, 2, 3, 20, 30, 200, 300),
}


class _Row(NamedTuple):
    title: str
    character: str
    parts: BlendParts
    stem: str  # of its files


_MIXED = BlendParts(
    twice(rastrigin, weierstrass, griewank, ackley, sphere), twice(0.2, 10, 0.05, 5 / 32, 0.05)
)
_TENTHS = [k / 10 for k in range(1, 11)]
_FUNCTIONS = (
    _Row(
        "Composition of spheres",
        "Ten smooth basins of different depths, with a trap at the origin.",
        BlendParts((sphere,) * 10, (0.05,) * 10),
        "com_func1",
    ),
    _Row(
        "Composition of Griewanks",
        "Ten rippled basins, with a trap at the origin.",
        BlendParts((griewank,) * 10, (0.05,) * 10),
        "com_func2",
    ),
    _Row(
        "Composition of Rastrigins",
        "Ten basins, each covered in a grid of traps.",
        BlendParts((rastrigin,) * 10, (1,) * 10),
        "com_func3",
    ),
    _Row(
        "Hybrid composition 1",
        "Ten basins of five kinds; the best is an Ackley funnel.",
        BlendParts(
            twice(ackley, rastrigin, weierstrass, griewank, sphere),
            twice(5 / 32, 1, 10, 0.05, 0.05),
        ),
        "hybrid_func1",
    ),
    _Row(
        "Hybrid composition 2",
        "Ten basins of five kinds; the best is a Rastrigin bowl.",
        _MIXED,
        "hybrid_func2",
    ),
    _Row(
        "Hybrid composition 2, narrow basin",
        "Ten basins of five kinds; the deeper, the narrower.",
        BlendParts(_MIXED.functions, np.multiply(_MIXED.stretches, _TENTHS).tolist(), _TENTHS),
        "hybrid_func2",
    ),
)


def _files(stem: str) -> list[str]:
    return [f"cf/{stem}_data.mat", *([f"cf/{stem}_M_D10.mat"] if _CONDITIONS[stem] else [])]


def _official(stem: str) -> tuple[Array, Array | None]:
    shifts, *rotations = _files(stem)
    centres = outside.read_matlab(shifts, ["o"], (10, 100))[0, :, :_OFFICIAL_DIM]
    outside.inside(shifts, centres, 5)
    if not rotations:
        return centres, None
    matrices = outside.read_matlab(rotations[0], [f"M.M{k}" for k in range(1, 11)], (10, 10))
    return centres, outside.invertible(rotations[0], matrices)


def _seeded(stem: str, dim: int) -> tuple[Array, Array | None]:
    rng = generator(2005_000_000 + 1000 * list(_CONDITIONS).index(stem) + dim, "instance")
    centres = [np.zeros(dim)]
    while len(centres) < 10:
        # In the plane, uniform centres would often fall into each other's basins.
        centre = rng.uniform(-4.5, 4.5, dim)
        if np.linalg.norm(np.array(centres) - centre, axis=1).min() > 2:
            centres.append(centre)
    matrices = [conditioned(dim, condition, rng) for condition in _CONDITIONS[stem]]
    return np.array(centres[::-1]), np.array(matrices) if matrices else None


def _build(number: int, dim: int, data: str | None = None) -> Problem:
    if dim != _OFFICIAL_DIM:
        if data == "official":
            raise ValueError(
                f"cf/f{number} has official data only at dimension {_OFFICIAL_DIM}: "
                f'at dimension {dim}, data must be "seeded".'
            )
        data = "seeded"
    files = _files(_FUNCTIONS[number - 1].stem)
    return _problem(number, dim, outside.source(data, f"cf/f{number}", files, _ORIGIN))


@lru_cache(maxsize=64)
def _problem(number: int, dim: int, source: outside.Source) -> Problem:
    row = _FUNCTIONS[number - 1]
    official = source.name == "official"
    centres, matrices = _official(row.stem) if official else _seeded(row.stem, dim)
    centres[9] = 0  # the worst basin is at the origin, to trap algorithms that drift there
    return Problem(
        f"cf/f{number}",
        sliced(Blend(row.parts, centres, matrices)),
        np.tile((-5, 5), (dim, 1)),
        f_opt=0,
        x_opt=centres[0],
        minimum_is_global=True,
        title=f"CF{number}",
        caveat=source.caveat,
        options={"data": source.name},
    )


def entries() -> Iterator[Entry]:
    for number, row in enumerate(_FUNCTIONS, 1):
        text = texts.Text(row.title, blend.FORMULA, row.character)
        yield texts.entry("CF", number, text, (2, _OFFICIAL_DIM), _build, (DATA,))
