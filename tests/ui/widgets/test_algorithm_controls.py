import pytest
from streamlit.testing.v1 import AppTest


def sidebar(with_actions):
    import streamlit as st

    from lionviz.ui.state.playground import PlaygroundState
    from lionviz.ui.state.url_sync import open_state
    from lionviz.ui.widgets.algorithm_controls import tune_algorithm

    state = open_state("playground", PlaygroundState)
    (choice,) = state.value.algorithms

    def bind(name, shown, change):
        return state.widget(
            name, shown, lambda old, new: old.with_racer(choice.name, lambda c: [change(c, new)])
        )

    actions = (lambda row: row.button("Copy")) if with_actions else None
    tune_algorithm(choice, state.value.problem.problem, 5000, bind, actions=actions)
    st.text(state.value.algorithms[0].preset)


def opened(query, *, with_actions=False):
    page = AppTest.from_function(sidebar, args=(with_actions,), default_timeout=60)
    page.query_params.update(query)
    page.run()
    assert not page.exception
    return page


@pytest.mark.parametrize(
    ("query", "menus"),
    [
        ({"algorithms": "elapo"}, [["paper", "classroom"]]),
        ({"algorithms": "de", "de.preset": "paper"}, [["standard", "classroom"]]),
        ({"algorithms": "clpso", "dim": "10"}, [["standard", "classroom"]]),
        ({"algorithms": "clpso"}, []),
        ({"algorithms": "clpso", "clpso.preset": "classroom"}, []),
        ({"algorithms": "clpso", "clpso.population": "9"}, [["standard", "edited"]]),
    ],
)
def test_the_menu_offers_the_presets_that_differ_by_fitting_names(query, menus):
    assert [menu.options for menu in opened(query).selectbox] == menus


def test_choosing_standard_goes_back_to_the_default_preset():
    page = opened({"algorithms": "de", "de.preset": "classroom"})
    assert page.text[0].value == "classroom"
    assert page.selectbox[0].select("paper").run().text[0].value == "None"


def test_an_action_stands_between_the_menu_and_more():
    row = opened({"algorithms": "de"}, with_actions=True).main.children[0]
    labels = [each.label for each in row if each.type in ("selectbox", "button")]
    assert labels == ["DE preset", "Copy", "More"]
