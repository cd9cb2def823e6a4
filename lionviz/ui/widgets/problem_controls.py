"""The widgets that choose a problem, its dimension and where its optimum lies."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from lionviz import api
from lionviz.player.plane import axis_name
from lionviz.problems import formula
from lionviz.ui.markdown import plain
from lionviz.ui.state import formulas
from lionviz.ui.state.choices import MAX_SEED, ProblemChoice
from lionviz.ui.state.link import written
from lionviz.ui.state.url_sync import put

# (a widget's name, the value that it shows, how an edit changes the choice) -> keyword arguments
Bind = Callable[[str, Any, Callable[[ProblemChoice, Any], ProblemChoice]], Any]


ALL_GROUPS = "All problems"
_MOST_BOUNDS_BOXES = 6


def problem_title(name: str) -> str:
    """A suite's member goes by its number too, so either can be searched for."""
    title = api.get_entry(name).title
    return f"{name} · {title}" if "/" in name else title


def pick_problem(choice: ProblemChoice, bind: Bind) -> None:
    formulas.keep(choice)
    names = dict.fromkeys([formula.ENTRY.name, *api.list_problems(), choice.name])
    entries = list(map(api.get_entry, names))
    groups = {ALL_GROUPS: [entry.name for entry in entries]}
    for entry in entries:
        groups.setdefault(entry.group, []).append(entry.name)
    # The group only shortens the list, so it is no part of a link.
    group = st.session_state.get("problem_group", ALL_GROUPS)
    group = group if choice.name in groups[group] else ALL_GROUPS

    def open_group(old: ProblemChoice, new: str) -> ProblemChoice:
        st.session_state["problem_group"] = new
        return old if old.name in groups[new] else formulas.switched(old, groups[new][0])

    put(
        st.selectbox,
        "Problem",
        groups[group],
        format_func=problem_title,
        filter_mode="contains",
        help="The function to search. Type a name or a suite's number to find it.",
        **bind("problem", choice.name, formulas.switched),
    )
    left, right = st.columns([5, 2], gap="xsmall")
    put(
        left.selectbox,
        "Group",
        groups,
        help="Narrows the list above to one family or one paper's suite.",
        **bind("group", group, open_group),
    )
    entry = api.get_entry(choice.name)
    dimension = {
        "help": f"The dimension: how many variables there are. Here it can be {entry.dims_text}.",
        "disabled": len(entry.dims) == 1 or choice.is_formula,
        **bind("dim", choice.problem.dim, ProblemChoice.with_dim),
    }
    if isinstance(entry.dims, range) and len(entry.dims) > 1:
        put(right.number_input, "Dim", entry.dims[0], **dimension)
    else:
        put(right.selectbox, "Dim", entry.dims, **dimension)
    if choice.is_formula:
        _type_formula(choice, bind)
    if choice.is_formula or choice.problem.maximize:
        put(
            st.toggle,
            "Maximise",
            help="Seek the largest value in place of the smallest.",
            **bind("maximize", choice.problem.maximize, _setter("maximize")),
        )


def _type_formula(choice: ProblemChoice, bind: Bind) -> None:
    problem, bounds = choice.problem, choice.options["bounds"]
    put(
        st.text_input,
        "Formula",
        help="Use x, y, z or x1, x2, …, with + − * / ^, pi, e, and sin, cos, exp, ln, sqrt, abs, "
        "min, max and the like. `2x` is 2·x. Press Enter to apply it.",
        **bind("formula", choice.options["formula"], formulas.with_formula),
    )
    if problem.dim > _MOST_BOUNDS_BOXES:
        pairs = bounds[:1] if len(set(bounds)) == 1 else bounds
        put(
            st.text_input,
            "Bounds",
            help="One pair for all variables, such as `-5, 5`, or one each: `-5, 5; 0, 1; …`",
            **bind("bounds", "; ".join(map(_pair, pairs)), ProblemChoice.with_bounds),
        )
    else:
        columns = st.columns(min(problem.dim, 2), gap="xsmall")
        for axis, pair in enumerate(bounds):
            put(
                columns[axis % len(columns)].text_input,
                f"Bounds of {plain(axis_name(problem, axis))}",
                help="The lowest and the highest value, such as `-5, 5` or `0, 2pi`.",
                **bind(f"bounds{axis}", _pair(pair), partial(ProblemChoice.with_bounds, axis=axis)),
            )


def _pair(pair: tuple[float, float]) -> str:
    return ", ".join(map(written, pair))


def place_optimum(choice: ProblemChoice, bind: Bind, axes: tuple[int, ...]) -> None:
    """`axes` are the variables that get a slider."""
    problem, shift = choice.problem, choice.options.get("shift")
    if problem.x_opt is None or problem.assess:
        return
    row = st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    )
    put(
        row.toggle,
        "Move the optimum",
        help="Some algorithms only shine when the answer is in the centre. Move it and see.",
        **bind(
            "moved", shift is not None, lambda old, on: old.with_options(shift=1 if on else None)
        ),
    )
    where = row.popover(
        "Where", type="tertiary", key="where", help="Place or rotate it", on_change="rerun"
    )
    # A widget in a closed popover would miss new values.
    if not where.open:
        return
    with where:
        for axis in axes[: problem.dim]:
            low, high = problem.bounds[axis].tolist()
            put(
                st.slider,
                f"Optimum's {axis_name(problem, axis)}",
                low,
                high,
                step=(high - low) / 200,
                format="%.4g",
                help="Slide the whole landscape, so that its lowest point lies here.",
                **bind(f"optimum{axis}", float(problem.x_opt[axis]), _mover(axis)),
            )
        words = "Each number puts the optimum at another random place."
        _pick_seed(choice, bind, "shift", "Random position (seed)", words)
        rotated = choice.options.get("rotate") is not None
        put(
            st.toggle,
            "Rotate",
            help="Turn the landscape about its optimum.",
            **bind("rotated", rotated, lambda old, on: old.with_options(rotate=1 if on else None)),
        )
        if rotated:
            words = "Each number turns it by another angle."
            _pick_seed(choice, bind, "rotate", "Rotation (seed)", words)


def _pick_seed(choice: ProblemChoice, bind: Bind, option: str, label: str, words: str) -> None:
    seed = choice.options.get(option)
    put(
        st.number_input,
        label,
        0,
        MAX_SEED,
        placeholder="none",
        help=words,
        **bind(option, seed if isinstance(seed, int) else None, _setter(option)),
    )


def _setter(option: str) -> Callable[[ProblemChoice, Any], ProblemChoice]:
    return lambda choice, value: choice.with_options(**{option: value})


def _mover(axis: int) -> Callable[[ProblemChoice, float], ProblemChoice]:
    def move(choice: ProblemChoice, coordinate: float) -> ProblemChoice:
        optimum = choice.problem.x_opt
        if optimum is None:
            return choice
        low, high = choice.problem.bounds[axis].tolist()
        position = optimum.tolist()
        position[axis] = min(max(float(f"{coordinate:.6g}"), low), high)
        return choice.with_options(shift=position)

    return move
