"""The Compare page's whole state, which is also its link. A user's own file is no part of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Self
from urllib.parse import parse_qsl

from lionviz import api
from lionviz.core import Problem, checks, words
from lionviz.figures.style import distinct
from lionviz.problems.entry import Entry
from lionviz.studies.comparison import Entrant, expand
from lionviz.studies.statistics import CORRECTIONS
from lionviz.ui.server import limits
from lionviz.ui.state.choices import AlgorithmChoice, read_budget, read_runs, read_target
from lionviz.ui.state.link import Link, written

MAX_ENTRANTS = 20
MAX_PROBLEMS = 200
SOURCES = ("runs", "file")
BIAS_VIEWS = ("centre", "structural")
VIEWS = ("ranking", "convergence", "targets", "table", "tests", *BIAS_VIEWS)
_ALL_VIEWS = (*VIEWS, "runs")  # the last is for the user's own
TESTS = ("control", "pairs", "problems", "ranks")

DECIMALS = {"point": ".", "comma": ","}

_ALGORITHMS = ("lpo", "elapo", "de", "random")
_PROBLEMS = (
    "sphere", "rastrigin", "ackley", "rosenbrock", "griewank",
    "schwefel", "levy", "styblinski_tang", "zakharov", "salomon",
)  # fmt: skip
READY_MADE = {
    "A small comparison": "",
    "The papers against the baselines": (
        "algorithms=lpo,lpoa,bbo,lbbo,lapo,elapo,moa,random,pso,ga,de,cmaes"
        f"&problems={','.join(_PROBLEMS)},dixon_price,alpine,michalewicz"
    ),
    "CEC2014 in 10-D": "algorithms=lpo,lpoa,elapo,pso,de&problems=cec2014&dim=10&budget=10000",
}


@dataclass(frozen=True)
class Layout:
    """How to read the user's own table. An empty choice is worked out from it."""

    lower_is_better: bool = True
    transpose: bool = False
    decimal: str = ""
    sheet: str = ""
    value: str = ""  # the column of values

    @property
    def options(self) -> dict[str, Any]:
        """For `read_results`."""
        chosen = _changed(self)
        return chosen | ({"decimal": DECIMALS[self.decimal]} if self.decimal else {})

    @classmethod
    def read(cls, link: Link) -> Self:
        def switch(name: str) -> bool:
            return link.take(name, partial(checks.switch, name=name), getattr(cls, name))

        mark = partial(checks.known_name, names=list(DECIMALS), kind="decimal mark")
        names = (link.take(name, str, "") for name in ("sheet", "value"))
        return cls(
            switch("lower_is_better"), switch("transpose"), link.take("decimal", mark, ""), *names
        )


@dataclass(frozen=True)
class CompareState:
    algorithms: tuple[AlgorithmChoice, ...] = tuple(map(AlgorithmChoice, _ALGORITHMS))
    problems: tuple[str, ...] = _PROBLEMS  # names of problems or of suites
    dim: int = 5
    budget: int = 3000
    runs: int = 5
    shift: bool = True
    target: float = 1e-2
    control: str = ""  # the best-ranked
    correction: str = "holm"
    source: str = "runs"
    view: str = "ranking"
    shown: int = 1  # which problem's curves
    thorough: bool = False  # the centre-bias check at its published size
    layout: Layout = Layout()
    test: str = "control"  # which table the Tests view lists

    @classmethod
    @cache
    def ready_made(cls, name: str) -> Self:
        return cls.read(Link(dict(parse_qsl(READY_MADE[name]))))

    @property
    def copies(self) -> list[str]:
        """For each entry, "" the first time that its algorithm appears, then "2", "3", ..."""
        return _copies([choice.name for choice in self.algorithms])

    @property
    def sample_problem(self) -> Problem:
        """What the presets' values are shown for; each run takes its own problem's."""
        return api.get_problem("sphere", self.dim)

    @property
    def labels(self) -> list[str]:
        """Each entry's name, with whatever was changed from the algorithm's defaults."""
        return list(map(_label, self.algorithms, self.copies))

    @property
    def colours(self) -> list[str]:
        """Each entry's colour, which is its algorithm's unless an earlier entry has that."""
        return distinct([choice.algorithm.colour for choice in self.algorithms])

    def entrants(self) -> list[Entrant]:
        problem = self.sample_problem
        return [
            Entrant(label, choice.name, choice.preset, choice.legal_params(problem, self.budget))
            for label, choice in zip(self.labels, self.algorithms, strict=True)
        ]

    def with_algorithms(self, names: Sequence[str]) -> Self:
        """Every entry of an algorithm that stays is kept."""
        kept = [choice for choice in self.algorithms if choice.name in names]
        added = [AlgorithmChoice(name) for name in names if name not in {c.name for c in kept}]
        return self.with_entries([*kept, *added])

    def with_entries(self, entries: Sequence[AlgorithmChoice]) -> Self:
        if not 1 <= len(entries) <= MAX_ENTRANTS:
            raise ValueError(f"Choose 1 to {MAX_ENTRANTS} algorithms, not {len(entries)}.")
        page = replace(self, algorithms=tuple(entries))
        if self.source != "runs":
            return page
        # The control stays the same entry when an edit changes its label.
        labels = {_without_changes(label): label for label in page.labels}
        labels |= {label: label for label in page.labels}
        control = labels.get(self.control) or labels.get(_without_changes(self.control))
        return replace(page, control=control or self.control)

    def with_problems(self, names: Sequence[str]) -> Self:
        if not names:
            raise ValueError("Choose at least one problem. Until then the last results stay.")
        dims = [entry.dims for entry in _free_entries(names)]
        shared = [
            dim for dim in range(1, limits.most("dim") + 1) if all(dim in each for each in dims)
        ]
        if not shared:
            raise ValueError("These problems have no dimension in common.")
        nearest = min(shared, key=lambda dim: (dim < self.dim, abs(dim - self.dim)))
        return replace(self, problems=tuple(names), dim=nearest, shown=1)

    def with_dim(self, dim: object) -> Self:
        for entry in _free_entries(self.problems):
            entry.check_dim(dim)
        return replace(self, dim=limits.count("dim", dim))

    @classmethod
    def read(cls, link: Link) -> Self:
        def one_of(names: Sequence[str], kind: str) -> str:
            parse = partial(checks.known_name, names=names, kind=kind)
            return link.take(kind, parse, getattr(cls, kind))

        def switch(name: str) -> bool:
            return link.take(name, partial(checks.switch, name=name), getattr(cls, name))

        page = cls(
            budget=link.take("budget", read_budget, cls.budget),
            runs=link.take("runs", read_runs, cls.runs),
            shift=switch("shift"),
            target=link.take("target", read_target, cls.target),
            control=link.take("control", str, cls.control),
            correction=one_of(list(CORRECTIONS), "correction"),
            source=one_of(SOURCES, "source"),
            view=one_of(_ALL_VIEWS, "view"),
            test=one_of(TESTS, "test"),
            thorough=switch("thorough"),
            layout=Layout.read(link),
        )
        problems = link.take_names("problems", _problem_or_suite, MAX_PROBLEMS)
        try:
            page = page.with_problems(problems or _PROBLEMS)
        except ValueError as reason:
            link.ignore("problems", written(problems), reason)
        page = link.take("dim", page.with_dim, page)
        page = replace(page, shown=link.take("shown", _read_shown, cls.shown))
        names = link.take_names(
            "algorithms", lambda text: api.get_algorithm(text).name, MAX_ENTRANTS, repeats=True
        ) or list(_ALGORITHMS)
        return page.with_entries(
            [
                AlgorithmChoice.read(link, name, page.sample_problem, page.budget, name + copy)
                for name, copy in zip(names, _copies(names), strict=True)
            ]
        )

    def query(self) -> dict[str, str]:
        names = tuple(choice.name for choice in self.algorithms)
        query = {} if names == _ALGORITHMS else {"algorithms": written(names)}
        for name, value in (_changed(self) | _changed(self.layout)).items():
            if name not in ("algorithms", "layout"):
                query[name] = written(value)
        for choice, copy in zip(self.algorithms, self.copies, strict=True):
            query |= choice.query(choice.name + copy)
        return query


def _changed(settings: CompareState | Layout) -> dict[str, Any]:
    return {k: v for k, v in vars(settings).items() if v != getattr(type(settings), k)}


def _read_shown(text: str) -> int:
    return checks.whole_number(text, "shown", 1)


def _label(choice: AlgorithmChoice, copy: str) -> str:
    changes = [f"{name}={words.setting(value)}" for name, value in choice.params.items()]
    changes = [choice.preset, *changes] if choice.preset else changes
    detail = ", ".join(changes) if len(changes) <= 2 else "edited"
    return " ".join(filter(None, [choice.algorithm.title, copy, detail and f"({detail})"]))


def _without_changes(label: str) -> str:
    return label.partition(" (")[0]


def _copies(names: Sequence[str]) -> list[str]:
    counts = [names[: place + 1].count(name) for place, name in enumerate(names)]
    return [str(count) if count > 1 else "" for count in counts]


def _free_entries(names: Sequence[str]) -> list[Entry]:
    """The problems that take the comparison's dimension; the others have only one."""
    return [entry for entry in map(api.get_entry, expand(names)) if len(entry.dims) > 1]


def _problem_or_suite(text: str) -> str:
    expand([text])
    return text.strip().lower()
