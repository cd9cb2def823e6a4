"""What the Applications page keeps, and how a design reaches its checker."""

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import lionviz
from lionviz.problems import applications
from lionviz.problems.paths import GridMap
from lionviz.ui.state import maps
from lionviz.ui.state.applications import ApplicationsState
from lionviz.ui.state.link import Link

ROOM = GridMap(np.eye(5, 9, dtype=bool)).token


def opened(**query):
    return ApplicationsState.read(Link(query))


def page_script():
    import importlib
    import runpy

    from lionviz.ui import navigation, player

    importlib.reload(player)  # each AppTest has its own registry of components
    runpy.run_path(str(navigation.script("applications")))


def page_at(**query):
    page = AppTest.from_function(page_script, default_timeout=60)
    page.query_params.update(query)
    return page.run()


def labelled(widgets, label):
    (widget,) = (each for each in widgets if each.label == label)
    return widget


@pytest.mark.parametrize("racers", ["pso,de", "de,lpoa", "moa"])
def test_chosen_racers_and_their_settings_stay_in_every_application(racers):
    showcase = first = opened(algorithms=racers, budget="3250", **{"de.population": "12"})
    for name in [*applications(), "truss52"]:
        showcase = showcase.with_application(name)
        assert (showcase.algorithms, showcase.budget) == (first.algorithms, 3250)
        assert opened(**showcase.query()) == showcase


def test_what_nobody_chose_follows_the_paper():
    tower = opened(problem="path", seed="17").with_application("truss72_case1")
    assert tower.query() == {"problem": "truss72_case1", "seed": "17"}


def test_axes_that_the_next_application_lacks_are_dropped():
    assert "axes" not in opened(axes="7,8").with_application("pressure_vessel").query()


def test_an_own_map_and_its_goal_outlast_other_maps_applications_and_links():
    mine = opened(problem="path").with_map(ROOM).with_edit({"goal": [7, 1]})
    assert mine.with_application("truss52").with_application("path") == mine
    for away in (mine.with_map("maze"), opened(problem="path").remembering(mine)):
        assert away.kept.map_titles[ROOM] == "Your own map"
        assert away.with_map(ROOM) == mine


def test_strokes_on_one_map_make_one_entry():
    showcase = opened(problem="path")
    for x in range(3):
        showcase = showcase.with_edit({"cells": [[x, 0]], "blocked": True})
    *_, (token, title) = showcase.with_map("park").kept.map_titles.items()
    assert (token, title) == (showcase.problem.options["map"], "Your own map")


def test_a_link_to_a_lost_map_is_whole_again_once_it_is_uploaded():
    showcase = opened(problem="path", map=maps.hashed(ROOM), start="8,0", goal="7,1")
    assert showcase.problem == opened(problem="path").problem
    route = showcase.with_map(ROOM).problem.problem.model
    assert (route.start, route.goal) == ((8, 0), (7, 1))


@pytest.mark.parametrize(
    ("cells", "reason"),
    [([[55, y] for y in range(40)], "cut off the goal"), ([[4, 27]], "cover the start")],
)
def test_a_refused_wall_says_why(cells, reason):
    with pytest.raises(ValueError, match=f"not built: it would {reason}"):
        opened(problem="path").with_edit({"cells": cells, "blocked": True})


def test_a_typed_design_outlasts_other_designs_applications_and_links():
    mine = opened(problem="pressure_vessel", mode="check").with_design([1, 1, 50, 100])
    assert mine.with_application("truss52").with_application("pressure_vessel") == mine
    fresh = opened(problem="pressure_vessel", mode="check")
    for away in (mine.with_listed_design("Short and wide"), fresh.remembering(mine)):
        assert away != mine
        assert away.with_listed_design("Your own") == mine


@pytest.mark.parametrize("name", [name for name in applications() if name != "path"])
def test_the_checker_opens_on_a_design_that_works(name):
    for showcase in (
        opened(problem=name).with_mode("check"),
        opened(problem="path", mode="check").with_application(name),
    ):
        if name == "custom":  # choosing it opens its form
            showcase = showcase.with_mode("check")
        assert showcase.problem.problem.model.check(showcase.design).feasible


def test_the_winner_of_a_race_goes_to_the_checker_and_the_loser_to_its_list(until):
    page = page_at(problem="pressure_vessel", algorithms="random,pso", budget="1000")
    until(lambda: not page.run().get("progress"))
    labelled(page.button, "Check this design").click().run()
    loser, winner = (
        lionviz.minimize("pressure_vessel", algorithm=name, budget=1000)
        for name in ("random", "pso")
    )
    assert winner.fun < loser.fun
    design = labelled(page.selectbox, "Design")
    assert design.value == "Found by PSO"
    assert "Found by Random" in design.options
    assert [float(box.value) for box in page.text_input] == winner.x.tolist()


def test_the_budget_has_one_place_in_every_application():
    def places(block, path=()):
        for index, child in getattr(block, "children", {}).items():
            if getattr(child, "label", "") == "Budget":
                yield (*path, index)
            yield from places(child, (*path, index))

    page, found = page_at(problem="truss72_case1", budget="20"), []
    for name in ("pressure_vessel", "path"):
        found += places(page.sidebar)
        labelled(page.selectbox, "Application").set_value(name).run()
    assert list(places(page.sidebar)) * 2 == found
