"""A formula of any dimension in a link, and on the page."""

import pytest
from streamlit.testing.v1 import AppTest

from lionviz.ui.state.choices import ProblemChoice
from lionviz.ui.state.link import Link


@pytest.mark.parametrize("dim", [1, 2, 7])
def test_a_link_keeps_the_dimension_of_a_sum(dim):
    default = ProblemChoice("sphere").with_options()
    choice = default.switched("formula").with_formula("sum(x^2)").with_dim(dim)
    assert not choice.dim_is_implied
    assert ProblemChoice.read(Link(choice.query(default)), default) == choice
    assert choice.with_formula("prod(x)").problem.dim == dim
    assert choice.with_formula("x + y + z").dim_is_implied


def test_the_card_typesets_the_formula_and_counts_unused_variables():
    def page():
        from lionviz import api
        from lionviz.ui.widgets import problem_card

        problem_card.show(api.get_problem("formula", formula="x12 / x22"))

    card = AppTest.from_function(page).run(timeout=30).markdown[0].value
    assert "<mfrac>" in card
    assert "Unused variables: 20 of 22" in card
