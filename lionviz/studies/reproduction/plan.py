"""Every published figure of a paper, with each way in which it is measured."""

import shlex
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from lionviz.core import Scenario, checks
from lionviz.studies.reproduction.experiment import Experiment
from lionviz.studies.reproduction.measures import Measure
from lionviz.studies.reproduction.paper import Paper
from lionviz.studies.reproduction.papers import PAPERS
from lionviz.studies.reproduction.published import PublishedFigure, sheet


class Item(NamedTuple):
    figure: PublishedFigure
    variant: str = ""
    main: bool = True
    measure: Measure | None = None  # None for a rival that lionviz does not have
    experiments: tuple[Experiment, ...] = ()


def get_paper(name: str) -> Paper:
    return PAPERS[checks.known_name(name, PAPERS, "paper")]


def select(
    paper: str,
    *,
    table: str | None = None,
    problem: str | None = None,
    algorithm: str | None = None,
    setting: str | None = None,
    variant: str | None = None,
) -> list[Item]:
    """A paper's items, narrowed by the names that its tables use."""
    items = _plan(get_paper(paper).name)
    wanted = {"table": table, "problem": problem, "algorithm": algorithm, "setting": setting}
    for field, name in wanted.items():
        if name is not None:
            names = dict.fromkeys(getattr(item.figure, field) for item in items)
            name = _known(name, filter(None, names), field)
            items = [item for item in items if getattr(item.figure, field) == name]
    if variant is not None:
        variant = _known(variant, filter(None, dict.fromkeys(i.variant for i in items)), "variant")
        items = [item for item in items if item.variant == variant]
    return list(items)


def experiments_of(items: Iterable[Item]) -> list[Experiment]:
    """The distinct experiments behind some items. One that two tables share gets the most runs."""
    found: dict[Scenario, Experiment] = {}
    for each in (each for item in items for each in item.experiments):
        if each.scenario not in found or each.runs > found[each.scenario].runs:
            found[each.scenario] = each
    return list(found.values())


def command(paper: str, runs: int | str | None = None, **filters: str | None) -> str:
    """The command line that reruns a paper, or the part that `select`'s filters pick."""
    given = [(name, value) for name, value in {**filters, "runs": runs}.items() if value]
    words = [f"--{name} {_quoted(str(value))}" for name, value in given]
    return " ".join(["lionviz reproduce", paper, *words])


@cache
def _plan(name: str) -> list[Item]:
    paper, published = PAPERS[name], sheet(name)
    items = []
    for figure in published.figures:
        if figure.algorithm not in paper.own and figure.algorithm not in paper.rivals:
            items.append(Item(figure))
            continue
        for place, variant in enumerate(paper.variants_of(figure)):
            measure = paper.measure(figure, variant, published)
            items.append(Item(figure, variant, place == 0, measure, measure.experiments))
    return items


def _known(name: str, names: Iterable[str], kind: str) -> str:
    """A name in full, or its last word where that is enough: F9 for "CEC2005 F9"."""
    listed, wanted = list(names), str(name).strip().lower()
    short = [each for each in listed if each.lower().replace("-", " ").split()[-1] == wanted]
    if kind == "problem" and len(short) == 1:
        return short[0]
    return checks.known_name(name, listed, kind)


def _quoted(word: str) -> str:
    return word if shlex.quote(word) == word else f'"{word}"'
