"""The test suites of the papers: shared functions, each under a paper's number and on its box.

Misprints in the papers' tables are corrected. Where published results fit only the printed form,
the option `printed=True` gives that form.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lionviz.core import Problem
from lionviz.problems import cec, functions
from lionviz.problems.entry import Entry
from lionviz.problems.functions import further
from lionviz.problems.functions.benchmark import Benchmark, Box
from lionviz.problems.option import Option


@dataclass(frozen=True, kw_only=True)
class _Suite:
    prefix: str
    label: str  # goes before a function's number in its title
    group: str
    functions: Mapping[int, tuple[Benchmark, Box]]
    printed: Mapping[int, tuple[Benchmark, str]] = field(default_factory=dict)  # with its caveat
    borrowed: Mapping[int, str] = field(default_factory=dict)  # the names of CEC entries
    from_zero: bool = False  # a borrowed function has its minimum subtracted


_YAO = _Suite(
    prefix="yao",
    label="Yao f",
    group="Yao (LPO paper)",
    functions={
        1: (functions.SPHERE, (-100, 100)),
        2: (further.SCHWEFEL_2_22, (-10, 10)),
        3: (further.SCHWEFEL_1_2, (-100, 100)),
        4: (further.SCHWEFEL_2_21, (-100, 100)),
        5: (functions.ROSENBROCK, (-30, 30)),
        6: (further.STEP, (-100, 100)),
        7: (further.NOISY_QUARTIC, (-1.28, 1.28)),
        8: (further.SCHWEFEL_2_26, (-500, 500)),
        9: (functions.RASTRIGIN, (-5.12, 5.12)),
        10: (functions.ACKLEY, (-32, 32)),
        11: (functions.GRIEWANK, (-600, 600)),
        12: (further.PENALISED_1, (-50, 50)),
        13: (further.PENALISED_2, (-50, 50)),
        14: (further.FOXHOLES, (-65.536, 65.536)),
        15: (further.KOWALIK, (-5, 5)),
        16: (functions.SIX_HUMP_CAMEL, (-5, 5)),
        17: (functions.BRANIN, [(-5, 10), (0, 15)]),
        18: (functions.GOLDSTEIN_PRICE, (-2, 2)),
        19: (further.HARTMANN_3, (0, 1)),
        20: (further.HARTMANN_6, (0, 1)),
        21: (further.SHEKEL_5, (0, 10)),
        22: (further.SHEKEL_7, (0, 10)),
        23: (further.SHEKEL_10, (0, 10)),
    },
    printed={
        5: (further.SQUARED_ROSENBROCK, "as the LPO paper prints it, with the whole term squared"),
        9: (further.SQUARED_RASTRIGIN, "as the LPO paper prints it, with each term squared"),
        11: (further.GRIEWANK_AT_100, "with the minimum at 100, as the LPO paper lists it"),
    },
)

_ELAPO = _Suite(
    prefix="elapo",
    label="ELAPO F",
    group="ELAPO paper",
    functions={
        1: (further.SUM_OF_SQUARES, (-10, 10)),
        2: (functions.DIXON_PRICE, (-10, 10)),
        3: (further.EXPONENTIAL, (-1, 1)),
        4: (further.ELLIPTIC, (-100, 100)),
        5: (further.NOISY_QUARTIC, (-1.28, 1.28)),
        6: (functions.ROSENBROCK, (-30, 30)),
        7: (further.HYPER_ELLIPSOID, (-100, 100)),
        8: (further.SCHWEFEL_2_21, (-100, 100)),
        9: (further.SCHWEFEL_2_22, (-10, 10)),
        10: (functions.SPHERE, (-100, 100)),
        11: (further.DIFFERENT_POWERS, (-1, 1)),
        12: (functions.ACKLEY, (-32, 32)),
        13: (functions.ALPINE, (-10, 10)),
        14: (further.STRETCHED_V, (-100, 100)),
        15: (further.EXPANDED_SCHAFFER, (-100, 100)),
        16: (further.PENALISED_1, (-50, 50)),
        17: (functions.GRIEWANK, (-100, 100)),
        18: (further.INVERTED_COSINE, (-5, 5)),
        19: (further.TRID, lambda dim: (-(dim**2), dim**2)),
        20: (further.PATHOLOGICAL, (-100, 100)),
        21: (functions.RASTRIGIN, (-5.12, 5.12)),
        22: (further.NONCONTINUOUS_RASTRIGIN, (-5.12, 5.12)),
        23: (functions.SALOMON, (-100, 100)),
        24: (further.WEIERSTRASS, (-0.5, 0.5)),
        25: (further.WHITLEY, (-100, 100)),
    },
    borrowed=dict(enumerate((f"cec2014/f{n}" for n in (1, 2, 4, 17, 23, 24, 25)), 26)),
)

_MOA = _Suite(
    prefix="moa",
    label="MOA F",
    group="MOA paper",
    functions={
        1: (functions.SCHWEFEL, (-500, 500)),
        2: (further.LEVY_5, (-10, 10)),
        3: (functions.LANGERMANN, (0, 10)),
        4: (further.XIN_SHE_YANG, (-20, 20)),
        5: (functions.EGGHOLDER, (-512, 512)),  # printed as ±513, which has a lower minimum
        6: (further.DAMAVANDI, (0, 14)),
    },
    borrowed={
        **{6 + n: f"cf/f{n}" for n in range(1, 7)},
        **dict(enumerate((f"cec2005/f{n}" for n in (1, 2, 9, 10, 11, *range(15, 21))), 13)),
    },
    from_zero=True,
)


def entries() -> Iterator[Entry]:
    sources = {entry.name: entry for entry in cec.entries()}
    for suite in (_YAO, _ELAPO, _MOA):
        for number in suite.functions:
            yield _numbered(suite, number, _on_its_box(suite, number))
        for number, name in suite.borrowed.items():
            source = sources[name]
            yield _numbered(suite, number, _from_zero(source) if suite.from_zero else source)


def _papers_dim(suite: _Suite, number: int, entry: Entry) -> int:
    """30 where a function has it, except for the MOA paper's first twelve."""
    if suite is _MOA and number <= 12:
        return 2 if number <= 6 else 10
    return 30 if 30 in entry.dims else entry.dims[0]


def _on_its_box(suite: _Suite, number: int) -> Entry:
    benchmark, box = suite.functions[number]
    entry = benchmark.entry(suite.prefix, box, group=suite.group)
    if number not in suite.printed:
        return entry
    variant, caveat = suite.printed[number]

    def build(dim: int, printed: bool = False) -> Problem:
        if not printed:
            return entry.build(dim)
        problem = variant.entry(entry.name, box, group=suite.group).build(dim)
        return replace(problem, caveat=caveat, options={"printed": True})

    return replace(entry, build=build, own_options=(Option.switch("printed"),))


def _from_zero(entry: Entry) -> Entry:
    def build(dim: int, **options: Any) -> Problem:
        problem = entry.build(dim, **options)
        lowest, function, noisy = problem.f_opt, problem.function, problem.noisy
        if not lowest:
            return problem
        return replace(
            problem,
            function=lambda x: function(x) - lowest,
            noisy=(lambda x, rng: noisy(x, rng) - lowest) if noisy else None,
            f_opt=0.0,
        )

    # A CEC2005 formula has its minimum as a constant term, which has to go too.
    formula = re.sub(r" [+−] \d+(?=$|, z = )", "", entry.formula)
    return replace(entry, build=build, formula=formula)


def _numbered(suite: _Suite, number: int, entry: Entry) -> Entry:
    """`entry` under the suite's name for it, with its options and caveat as they are."""
    name, title = f"{suite.prefix}/f{number}", f"{entry.title}, {suite.label}{number}"

    def build(dim: int, **options: Any) -> Problem:
        return replace(entry.build(dim, **options), name=name, title=title)

    dim = _papers_dim(suite, number, entry)
    return replace(entry, name=name, group=suite.group, default_dim=dim, build=build)
