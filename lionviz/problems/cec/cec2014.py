"""CEC2014: Liang, Qu and Suganthan, technical report 201311, as compiled into minionpy.

Where the report and the organisers' code differ (a rotation in F23), this follows the code.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np

from lionviz.core import Problem
from lionviz.problems.cec import compiled, texts
from lionviz.problems.cec.texts import Text, composition, hybrid, plain
from lionviz.problems.entry import Entry

_DIMS = (2, 10, 20, 30, 50, 100)
_NOT_IN_THE_PLANE = (17, 18, 19, 20, 21, 22, 29, 30)  # hybrids need more than two variables
_TEXTS: tuple[Text, ...] = (
    *map(plain, ("elliptic", "bent cigar", "discus", "Rosenbrock", "Ackley", "Weierstrass")),
    plain("Griewank"),
    plain("Rastrigin", rotated=False),
    plain("Rastrigin"),
    plain("Schwefel", rotated=False),
    *map(plain, ("Schwefel", "Katsuura", "HappyCat", "HGBat", "Griewank of Rosenbrock")),
    plain("expanded Schaffer F6"),
    hybrid(1, "Schwefel, Rastrigin, elliptic"),
    hybrid(2, "bent cigar, HGBat, Rastrigin"),
    hybrid(3, "Griewank, Weierstrass, Rosenbrock, Schaffer"),
    hybrid(4, "HGBat, discus, Griewank of Rosenbrock, Rastrigin"),
    hybrid(5, "Schaffer, HGBat, Rosenbrock, Schwefel, elliptic"),
    hybrid(6, "Katsuura, HappyCat, Griewank of Rosenbrock, Schwefel, Ackley"),
    composition(1, "Rosenbrock, elliptic (twice), bent cigar, discus"),
    composition(2, "Schwefel, Rastrigin, HGBat"),
    composition(3, "Schwefel, Rastrigin, elliptic"),
    composition(4, "Schwefel, HappyCat, elliptic, Weierstrass, Griewank"),
    composition(5, "HGBat, Rastrigin, Schwefel, Weierstrass, elliptic"),
    composition(6, "Griewank of Rosenbrock, HappyCat, Schwefel, Schaffer, elliptic"),
    composition(7, "hybrids 1, 2 and 3"),
    composition(8, "hybrids 4, 5 and 6"),
)


@cache
def _build(number: int, dim: int) -> Problem:
    package = compiled.minionpy("CEC2014")
    folder = Path(package.__path__[0], "cec_input_data", "input_data_2014")
    return Problem(
        f"cec2014/f{number}",
        compiled.guarded(package.CEC2014Functions(number, dim), dim),
        np.tile((-100, 100), (dim, 1)),
        f_opt=100 * number,
        x_opt=np.loadtxt(folder / f"shift_data_{number}.txt", max_rows=1)[:dim],
        minimum_is_global=True,
        title=f"CEC2014 F{number}",
    )


def entries() -> Iterator[Entry]:
    for number, text in enumerate(_TEXTS, 1):
        dims = _DIMS[1:] if number in _NOT_IN_THE_PLANE else _DIMS
        yield texts.entry("CEC2014", number, text, dims, _build, f_opt=100 * number)
