"""The design checker: enter or pick a design, and see which rule it breaks."""

import numpy as np
import streamlit as st

from lionviz.core import Array
from lionviz.studies.statistics.tables import text_frame
from lionviz.ui import charts, stage, tables
from lionviz.ui.applications.kept import OWN_DESIGN
from lionviz.ui.applications.showcase import Showcase
from lionviz.ui.link import with_decimal_point, written
from lionviz.ui.linked import Linked, put


def _design(showcase: Showcase) -> Array:
    designs = showcase.problem.problem.model.designs
    return np.array(showcase.design or next(iter(designs.values())), dtype=float)


def enter_design(state: Linked[Showcase]) -> None:
    model, x = state.value.problem.problem.model, _design(state.value)
    designs = state.value.designs
    title = next((title for title, each in designs.items() if np.array_equal(each, x)), OWN_DESIGN)
    put(
        st.selectbox,
        "Design",
        list(dict.fromkeys([*designs, title])),
        help="Published designs, and your own. Change any size below to make your own.",
        **state.widget("design", title, Showcase.with_listed_design),
    )
    is_truss = hasattr(model, "group_names")
    st.caption(f"Section areas in {model.area_unit}" if is_truss else "Sizes in inches")
    labels = model.group_names if is_truss else model.variable_names
    columns = st.columns(2 if is_truss else 1, gap="xsmall")
    for place, label in enumerate(labels):

        def resized(old: Showcase, text: str, place: int = place) -> Showcase:
            sizes = _design(old).tolist()
            return old.with_design([*sizes[:place], with_decimal_point(text), *sizes[place + 1 :]])

        put(
            columns[place % len(columns)].text_input,
            label,
            help="Type another size, and the design is checked again.",
            **state.widget(f"size{place}", written(float(x[place])), resized),
        )


def show(state: Linked[Showcase]) -> None:
    showcase = state.value
    problem, x = showcase.problem.problem, _design(showcase)
    check = problem.model.check(x)
    charts.conclusion([check.summary])
    left, right = st.columns(2, gap="medium")
    with left:
        stage.show_still(state, x)
    with right:
        rows = [
            (rule.name, "✓ kept" if rule.ok else "✗ broken", rule.words) for rule in check.rules
        ]
        tables.show(text_frame(rows, ("Rule", "Verdict", "Why")), 520, prose=True)
