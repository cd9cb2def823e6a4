"""The problems of a sweep over several: reading their names and dimensions, and building them."""

import itertools
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from lionviz import api
from lionviz.core import Problem, checks
from lionviz.core.words import listed
from lionviz.studies.comparison import content_of, expand, is_centred, shifted, should_shift, suites

MAX_PROBLEMS = 1000


class Member(NamedTuple):
    """One problem in one dimension, which is None where the problem has its own."""

    problem: str | Problem
    dim: int | None
    fixed: bool = False  # it cannot take the dimensions that were asked for


def names_in(text: str) -> list[str] | None:
    """The problems and suites that `text` lists, or None if it is one problem or a formula."""
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if len(parts) == 1 and "," not in text:
        return parts if parts[0].lower() in suites().keys() - api.list_problems() else None
    names = {*suites(), *api.list_problems()}
    known = [part.lower() in names for part in parts]
    if any(known) and re.fullmatch(r"[\w\s,./]+", text):
        # This cannot be a formula, so a part that is not known has been misspelt.
        expand(part for part, found in zip(parts, known, strict=True) if not found)
    return parts if parts and all(known) else None


def is_list(given: object) -> bool:
    """Whether `given` lists values, as an iterable or as text with commas."""
    return "," in given if isinstance(given, str) else isinstance(given, Iterable)


def members(problems: Iterable[Any], dims: Sequence[int]) -> list[Member]:
    """Each problem in each dimension, checked but not built. One of fixed dimension comes once."""
    given = list(itertools.islice(problems, MAX_PROBLEMS + 1))
    if not 1 <= len(given) <= MAX_PROBLEMS:
        raise ValueError(f"A sweep takes 1 to {MAX_PROBLEMS:,} problems.")
    found: list[Member] = []
    for each in given:
        if isinstance(each, Problem) and each.options is not None:
            found.append(Member(each, None, bool({*dims} - {each.dim})))
        elif not isinstance(each, str):
            raise ValueError(f"A list of problems takes their names, not {checks.quoted(each)}.")
        else:
            for entry in map(api.get_entry, expand([each])):
                if dims and len(entry.dims) > 1:
                    found += [Member(entry.name, entry.check_dim(dim)) for dim in dims]
                else:
                    found.append(Member(entry.name, None, bool({*dims} - {*entry.dims})))
    return list(dict.fromkeys(found))


class ProblemSet:
    """Built problems. `shift` is True to move centred optima, False to leave them, or a seed."""

    def __init__(self, chosen: Sequence[Member], shift: Any = True, **options: Any) -> None:
        if not isinstance(shift, bool):
            options["shift"] = shift
        built = [_built(member, options) for member in chosen]
        centred = [problem for problem in built if should_shift(problem)]
        self.problems = [shifted(p) if shift is True and p in centred else p for p in built]
        # Suites repeat one another's functions, and a title tells when two are the same.
        self.functions = _functions(self.problems)
        kinds = [(_name(p), content_of(p)) for p in built]
        self.several_dims = len(set(zip(kinds, (p.dim for p in built), strict=True))) > len(
            {*kinds}
        )
        self.labels = _numbered([_name(p) + f" {p.dim}-D" * self.several_dims for p in built])
        self.caveats = [
            f"{_names(p for p in built if p.caveat == caveat)}: {caveat}."
            for caveat in dict.fromkeys(problem.caveat for problem in built if problem.caveat)
        ]
        self.notes = [_shift_note(_names(centred), shift)]
        if placed := _names(p for p in self.problems if is_centred(p) and not should_shift(p)):
            self.notes.append(f"{placed} stayed as published, with the optimum near the centre.")
        pairs = zip(chosen, built, strict=True)
        if fixed := [f"{_name(p)} ({p.dim}-D)" for member, p in pairs if member.fixed]:
            self.notes.append(f"{listed(fixed, 3)} can be run in that dimension only.")
        if unknown := _names(problem for problem in built if problem.f_opt is None):
            self.notes.append(f"No optimum is known for {unknown}, so values replace errors.")


def _built(member: Member, options: dict[str, Any]) -> Problem:
    if isinstance(member.problem, Problem):
        given = {name: value for name, value in options.items() if value is not None}
        return api.as_problem(member.problem, **given)
    return api.as_problem(member.problem, dim=member.dim, **options)


def _name(problem: Problem) -> str:
    return problem.name if "/" in problem.name else problem.title


def _functions(problems: Sequence[Problem]) -> list[str]:
    """Their titles, numbered where two of the user's own problems share one."""
    distinct = list(dict.fromkeys((p.title, content_of(p)) for p in problems))
    titles = dict(zip(distinct, _numbered([title for title, _ in distinct]), strict=True))
    return [titles[p.title, content_of(p)] for p in problems]


def _numbered(labels: Sequence[str]) -> list[str]:
    """Two versions of one problem, such as an upright and a rotated one, get different labels."""
    counts = (labels[:place].count(label) for place, label in enumerate(labels))
    return [label + f" ({n + 1})" * (n > 0) for label, n in zip(labels, counts, strict=True)]


def _names(problems: Iterable[Problem]) -> str:
    return listed(list(dict.fromkeys(map(_name, problems))), 4)


def _shift_note(centred: str, shift: Any) -> str:
    if not isinstance(shift, bool):
        return "Every optimum was shifted as asked."
    if not centred:
        return "No optimum was shifted."
    if shift:
        return f"The centred optimum of {centred} was shifted, or drifting there would pay."
    return f"The optimum of {centred} was left at the centre, which flatters a pull towards it."
