"""A line or two on the chosen problem: its formula, box, optimum and character."""

import html
from collections.abc import Sequence

import numpy as np
import streamlit as st

from lionviz import api
from lionviz.core import Problem
from lionviz.core.words import shortened, significant
from lionviz.problems import formula
from lionviz.problems.custom.fit import Fit

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def show(problem: Problem) -> None:
    words = html.escape(description(problem))
    if problem.name == formula.ENTRY.name and problem.options:
        _show_formula(formula.parse(problem.options["formula"]), problem.dim, words)
        return
    title = html.escape(shortened(problem.title, 120))
    caveat = f" <mark>{html.escape(problem.caveat)}</mark>" if problem.caveat else ""
    card = f'<p class="lv-problem" title="{words}"><b>{title}</b>{caveat} {words}</p>'
    if advice := problem.model and problem.model.advice:  # apart, as the card has two lines
        card += f'<p class="lv-notes">{html.escape(advice)}</p>'
    st.html(card)


def _show_formula(read: formula.Formula, dim: int, words: str) -> None:
    if unused := dim - int(read.in_dim(dim).used.sum()):
        words += f" <mark>Unused variables: {unused} of {dim}.</mark>"
    show_typeset(read.mathml(), words)


def show_typeset(math: str, words: str) -> None:
    """Both are markup. `st.html` drops MathML, and Markdown reads nothing in a one-line `div`."""
    typeset = f'<div tabindex="0" role="group" aria-label="The formula as it was read">{math}</div>'
    card = f'<div class="lv-typeset">{typeset}<p class="lv-problem">{words}</p></div>'
    st.markdown(card, unsafe_allow_html=True)


def description(problem: Problem) -> str:
    entry, options = api.get_entry(problem.name), problem.options or {}
    if isinstance(problem.model, Fit):
        return problem.model.statement
    if problem.model is not None:  # a design is better told in words than as a box
        return entry.character
    moves = [
        word for option, word in (("shift", "shifted"), ("rotate", "rotated")) if option in options
    ]
    lead = ", ".join(filter(None, [entry.formula, " and ".join(moves)]))
    lead += "," if moves else ""
    if problem.f_opt is None:
        optimum = f"Its {'maximum' if problem.maximize else 'minimum'} is not known."
    else:
        place = "" if problem.x_opt is None else f" at {_point(problem.x_opt.tolist())}"
        optimum = f"Minimum {significant(problem.f_opt, 7)}{place}."
    return f"{lead} on {_box(problem)}. {optimum} {entry.character}".strip()


def _box(problem: Problem) -> str:
    sides = [
        f"[{significant(low, 5)}, {significant(high, 5)}]"
        for low, high in problem.bounds[:3].tolist()
    ]
    if problem.dim > 1 and np.all(problem.bounds == problem.bounds[0]):
        return sides[0] + str(problem.dim).translate(_SUPERSCRIPTS)
    return " × ".join(sides) + (" × …" if problem.dim > 3 else "")


def _point(x: Sequence[float]) -> str:
    return f"({', '.join(significant(value, 4) for value in x[:3])}{', …' if len(x) > 3 else ''})"
