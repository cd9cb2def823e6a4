"""The test suites of the papers: shared functions, each under a paper's number and on its box.

Misprints in the papers' tables are corrected. Where published results fit only the printed form,
the option `printed=True` gives that form.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lionviz.core import Problem
from lionviz.problems import cec
from lionviz.problems.entry import Entry
from lionviz.problems.functions import further, planar, scalable, tabulated
from lionviz.problems.functions.benchmark import Box, Formula, entry_of
from lionviz.problems.option import Option


@dataclass(frozen=True, kw_only=True)
class _Suite:
    prefix: str
    label: str  # goes before a function's number in its title
    group: str
    functions: Mapping[int, tuple[Formula, Box]]
    printed: Mapping[int, tuple[Formula, str]] = field(default_factory=dict)  # with its caveat
    borrowed: Mapping[int, str] = field(default_factory=dict)  # the names of CEC entries
    from_zero: bool = False  # a borrowed function has its minimum subtracted


_YAO = _Suite(
    prefix="yao",
    label="Yao f",
    group="Yao (LPO paper)",
    functions={
        1: (scalable.sphere, (-100, 100)),
        2: (further.schwefel_2_22, (-10, 10)),
        3: (scalable.schwefel_1_2, (-100, 100)),
        4: (further.schwefel_2_21, (-100, 100)),
        5: (scalable.rosenbrock, (-30, 30)),
        6: (further.step, (-100, 100)),
        7: (further.quartic, (-1.28, 1.28)),
        8: (further.schwefel_2_26, (-500, 500)),
        9: (scalable.rastrigin, (-5.12, 5.12)),
        10: (scalable.ackley, (-32, 32)),
        11: (scalable.griewank, (-600, 600)),
        12: (further.penalised_1, (-50, 50)),
        13: (further.penalised_2, (-50, 50)),
        14: (tabulated.foxholes, (-65.536, 65.536)),
        15: (tabulated.kowalik, (-5, 5)),
        16: (planar.six_hump_camel, (-5, 5)),
        17: (planar.branin, [(-5, 10), (0, 15)]),
        18: (planar.goldstein_price, (-2, 2)),
        19: (tabulated.hartmann_3, (0, 1)),
        20: (tabulated.hartmann_6, (0, 1)),
        21: (tabulated.shekel_5, (0, 10)),
        22: (tabulated.shekel_7, (0, 10)),
        23: (tabulated.shekel_10, (0, 10)),
    },
    printed={
        5: (further.squared_rosenbrock, "as the LPO paper prints it, with the whole term squared"),
        9: (further.squared_rastrigin, "as the LPO paper prints it, with each term squared"),
        11: (further.griewank_at_100, "with the minimum at 100, as the LPO paper lists it"),
    },
)

_ELAPO = _Suite(
    prefix="elapo",
    label="ELAPO F",
    group="ELAPO paper",
    functions={
        1: (further.sum_of_squares, (-10, 10)),
        2: (scalable.dixon_price, (-10, 10)),
        3: (further.exponential, (-1, 1)),
        4: (scalable.elliptic, (-100, 100)),
        5: (further.quartic, (-1.28, 1.28)),
        6: (scalable.rosenbrock, (-30, 30)),
        7: (further.hyper_ellipsoid, (-100, 100)),
        8: (further.schwefel_2_21, (-100, 100)),
        9: (further.schwefel_2_22, (-10, 10)),
        10: (scalable.sphere, (-100, 100)),
        11: (further.different_powers, (-1, 1)),
        12: (scalable.ackley, (-32, 32)),
        13: (scalable.alpine, (-10, 10)),
        14: (further.stretched_v, (-100, 100)),
        15: (scalable.expanded_schaffer, (-100, 100)),
        16: (further.penalised_1, (-50, 50)),
        17: (scalable.griewank, (-100, 100)),
        18: (further.inverted_cosine, (-5, 5)),
        19: (further.trid, lambda dim: (-(dim**2), dim**2)),
        20: (further.pathological, (-100, 100)),
        21: (scalable.rastrigin, (-5.12, 5.12)),
        22: (scalable.noncontinuous_rastrigin, (-5.12, 5.12)),
        23: (scalable.salomon, (-100, 100)),
        24: (scalable.weierstrass, (-0.5, 0.5)),
        25: (further.whitley, (-100, 100)),
    },
    borrowed=dict(enumerate((f"cec2014/f{n}" for n in (1, 2, 4, 17, 23, 24, 25)), 26)),
)

_MOA = _Suite(
    prefix="moa",
    label="MOA F",
    group="MOA paper",
    functions={
        1: (scalable.schwefel, (-500, 500)),
        2: (planar.levy_5, (-10, 10)),
        3: (planar.langermann, (0, 10)),
        4: (planar.xin_she_yang, (-20, 20)),
        5: (planar.eggholder, (-512, 512)),  # printed as ±513, which has a lower minimum
        6: (planar.damavandi, (0, 14)),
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
    function, box = suite.functions[number]
    entry = entry_of(function, suite.prefix, box, group=suite.group)
    if number not in suite.printed:
        return entry
    variant, caveat = suite.printed[number]

    def build(dim: int, printed: bool = False) -> Problem:
        if not printed:
            return entry.build(dim)
        problem = entry_of(variant, entry.name, box, group=suite.group).build(dim)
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
