"""The parts of the Playground's state that say how its runs are looked at."""

from dataclasses import replace
from urllib.parse import parse_qsl

import pytest

from lionviz.ui.export import recipes
from lionviz.ui.state import stories
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.learn import LearnState
from lionviz.ui.state.link import Link
from lionviz.ui.state.playground import PlaygroundState

PLACE = "at=1200&earlier=1&zoom=-1,1,0,2&panel=2"


def read(query, kind=PlaygroundState):
    link = Link(dict(parse_qsl(query)))
    state = kind.read(link)
    assert link.finish() == []
    return state


@pytest.mark.parametrize(
    ("kind", "query"),
    [
        (PlaygroundState, f"algorithms=ga,ga&ga2.elites=10&history=1&progress=1&{PLACE}"),
        (LearnState, f"lesson=hard&all_variables=1&gauges=1&{PLACE}"),
        (ApplicationsState, "algorithms=lpoa,lpoa&lpoa2.population=8&at=70&panel=2"),
    ],
)
def test_a_link_keeps_the_whole_view(kind, query):
    assert read(query, kind).query() == dict(parse_qsl(query))


def test_a_zoom_and_a_panel_go_with_what_they_showed():
    state = read(f"dim=3&algorithms=ga,de&{PLACE}")
    assert replace(state, seed=3, budget=2000).view == state.view
    assert state.with_axis(0, 2).view.keys() == {"at", "earlier", "panel"}
    assert "zoom" not in state.with_problem(state.problem.switched("sphere")).view
    assert state.with_algorithms(["de"]).view.keys() == {"at", "earlier", "zoom"}
    assert "at" not in read(f"lesson=hard&{PLACE}", LearnState).with_lesson("luck").view


def test_going_above_five_variables_shows_them_all_unless_the_user_said_no():
    def resized(state, dim):
        return state.with_problem(state.problem.with_dim(dim))

    assert resized(read(""), 5).view == {}
    assert (many := resized(read(""), 6)).view == {"all_variables": True}
    assert resized(many, 2).view == {}
    assert resized(many.with_view({}), 30).view == {}
    assert read("dim=30").view == {}


def test_a_racer_is_duplicated_with_its_settings_and_then_tuned_alone():
    state = read("algorithms=ga,de&ga.elites=3").with_racer("ga", lambda racer: [racer, racer])
    tuned = state.with_racer("ga2", lambda racer: [replace(racer, params={"elites": 10})])
    assert tuned.query() == {"algorithms": "ga,ga,de", "ga.elites": "3", "ga2.elites": "10"}
    assert tuned.with_algorithms(["ga", "pso"]).prefixes == ["ga", "ga2", "pso"]
    assert len(set(tuned.colours)) == 3
    assert "print(ga2.fun, ga2.x)" in recipes.for_runs(tuned).python
    with pytest.raises(ValueError, match="At most 4"):
        tuned.with_algorithms(["ga", "de", "pso", "lpo"])


@pytest.mark.parametrize("name", stories.STORIES)
def test_a_story_is_told_only_of_its_own_runs(name):
    state = read(stories.STORIES[name].link)
    assert stories.shown_by(state.with_place({"at": 50})) == name
    assert stories.text_for(replace(state, seed=99)) == ""
