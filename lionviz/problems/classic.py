"""The classic test functions, each on its customary box."""

import math
from collections.abc import Iterator

from lionviz.problems.entry import Entry
from lionviz.problems.functions import planar, scalable
from lionviz.problems.functions.benchmark import Box, Formula, entry_of

_CLASSICS: dict[str, tuple[Formula, Box]] = {
    "sphere": (scalable.sphere, (-100, 100)),
    "rastrigin": (scalable.rastrigin, (-5.12, 5.12)),
    "ackley": (scalable.ackley, (-32.768, 32.768)),
    "rosenbrock": (scalable.rosenbrock, (-2.048, 2.048)),
    "griewank": (scalable.griewank, (-600, 600)),
    "schwefel": (scalable.schwefel, (-500, 500)),
    "levy": (scalable.levy, (-10, 10)),
    "styblinski_tang": (scalable.styblinski_tang, (-5, 5)),
    "zakharov": (scalable.zakharov, (-5, 10)),
    "dixon_price": (scalable.dixon_price, (-10, 10)),
    "salomon": (scalable.salomon, (-100, 100)),
    "alpine": (scalable.alpine, (-10, 10)),
    "michalewicz": (scalable.michalewicz, (0, math.pi)),
    "himmelblau": (planar.himmelblau, (-5, 5)),
    "branin": (planar.branin, [(-5, 10), (0, 15)]),
    "six_hump_camel": (planar.six_hump_camel, [(-3, 3), (-2, 2)]),
    "goldstein_price": (planar.goldstein_price, (-2, 2)),
    "beale": (planar.beale, (-4.5, 4.5)),
    "eggholder": (planar.eggholder, (-512, 512)),
    "easom": (planar.easom, (-100, 100)),
    "drop_wave": (planar.drop_wave, (-5.12, 5.12)),
    "schaffer": (planar.schaffer, (-100, 100)),
    "holder_table": (planar.holder_table, (-10, 10)),
    "langermann": (planar.langermann, (0, 10)),
}


def entries() -> Iterator[Entry]:
    for name, (function, box) in _CLASSICS.items():
        yield entry_of(function, name, box, group="Classic")
