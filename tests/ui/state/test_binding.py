"""A browser that is behind the page: it sends the values of widgets that have been replaced."""

import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.testing.v1 import AppTest


def sidebar(page):
    import streamlit as st

    from lionviz.ui.applications import controls as applications
    from lionviz.ui.playground import controls as playground_controls
    from lionviz.ui.sensitivity import controls as sensitivity
    from lionviz.ui.state.applications import ApplicationsState
    from lionviz.ui.state.playground import PlaygroundState
    from lionviz.ui.state.sensitivity import SensitivityState
    from lionviz.ui.state.url_sync import open_state

    kind, *parts = {
        "playground": (PlaygroundState, playground_controls.show),
        "sensitivity": (SensitivityState, sensitivity.sidebar),
        "applications": (ApplicationsState, applications.pick_application, applications.plan_race),
    }[page]
    state = open_state(page, kind)
    for part in parts:
        part(state)
    state.show_messages()
    st.json(state.value.query())


class Browser:
    """It keeps the widgets that it has seen, until it is told to catch up."""

    def __init__(self, page, **query):
        self.app = AppTest.from_function(sidebar, args=(page,), default_timeout=60)
        self.app.query_params.update(query)
        self.app.run()
        self.catch_up()

    def catch_up(self):
        self.held = {each.id: each for each in self.app._tree.get_widget_states().widgets}
        self.ids = {each.label: each.id for each in self.app if hasattr(each, "id")}

    def send(self, label=None, text=None, number=None):
        if text is not None:
            self.held[self.ids[label]].string_value = text
        elif number is not None:
            self.held[self.ids[label]].double_value = number
        self.app._run(WidgetStates(widgets=self.held.values()))
        assert not self.app.exception

    def enter(self, label, text):
        self.send(label, text)
        self.catch_up()

    def shown(self, label):
        return next(each.value for each in self.app if getattr(each, "label", None) == label)

    @property
    def link(self):
        return self.app.json[0].value


def test_a_list_whose_words_change_still_gives_its_value():
    browser = Browser("playground", problem="formula", formula="x^2+y^2+z^2")
    browser.send("Formula", "x1^2+x2^2+x3^2+x4^2")
    browser.send("Seed", number=3)
    assert '"seed": "3"' in browser.link
    assert (browser.shown("Across"), browser.shown("Up")) == (0, 1)


def test_the_old_values_of_replaced_widgets_edit_nothing():
    browser = Browser("applications", problem="path", seed="17")
    browser.send("Application", "Tower, 72 bars")
    link = browser.link
    for _ in range(2):
        browser.send()
        assert browser.link == link


def test_an_edit_goes_to_the_controls_successor_and_one_to_a_removed_control_goes_nowhere():
    browser = Browser("sensitivity", vary="ths,thls")
    browser.send("Algorithm", "LPOA")
    browser.send("Parameters", "All")
    link = browser.link
    browser.send("Against", "mc0")
    browser.send("Values of ths", "1, 2")
    assert (browser.link, len(browser.app.error)) == (link, 0)

    browser = Browser("applications", problem="path")
    browser.send("Application", "Pressure vessel")
    browser.send("Budget", number=700)
    assert browser.shown("Budget") == 700


@pytest.mark.parametrize("page", ["playground", "sensitivity"])
def test_a_formula_and_its_bounds_are_kept(page):
    browser = Browser(page, problem="formula", formula="x^2+y^2+z^2")
    browser.enter("Bounds of z", "1, 2")
    browser.enter("Formula", "x^2+y^2")
    browser.enter("Problem", "Ackley")
    browser.enter("Problem", "Your own formula")
    assert browser.shown("Formula") == "x^2+y^2"
    browser.enter("Formula", "x^2+y^2+z^2")
    assert browser.shown("Bounds of z") == "1, 2"


@pytest.mark.parametrize(
    "bounds", ["-pi, pi", "pi/2, 2pi", "-2pi/3, e", "1/3, sqrt(2)", "0.25, 1.2345678901234"]
)
def test_bounds_come_back_as_they_were_typed(bounds):
    browser = Browser("playground", problem="formula", formula="x^2", bounds=bounds)
    assert browser.shown("Bounds of x") == bounds


def test_typed_values_and_a_refused_entry_outlast_a_look_at_something_else():
    browser = Browser("sensitivity", vary="mc0")
    browser.enter("Values of mc0", "3, 7")
    browser.enter("Algorithm", "DE")
    browser.enter("Algorithm", "LPO")
    assert browser.shown("Values of mc0") == "3, 7"
    browser.enter("Values of mc0", "3, x")
    browser.enter("Parameters", "All")
    assert not browser.app.error
    browser.enter("Parameters", "One")
    assert (browser.shown("Values of mc0"), len(browser.app.error)) == ("3, x", 1)
