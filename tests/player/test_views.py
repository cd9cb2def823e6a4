"""The answer, the gains and the view of every variable, against each run's own calls."""

import numpy as np
import pytest

import lionviz
from lionviz import Scenario, api
from lionviz.player import views
from lionviz.player.views import RIGHT, SETTLED
from lionviz.ui.state import stories


def watched(scenario):
    """The finished run, and the phase and value of each of its calls."""
    search, batches = api.prepare(scenario, record=True), []
    search.on_batch = batches.append
    search.run()
    phases = [batch.phase for batch in batches for _ in batch.values]
    return search, phases, np.concatenate([batch.values for batch in batches])


@pytest.mark.parametrize("name", lionviz.list_algorithms())
def test_each_gain_goes_to_the_phase_that_made_the_call(name):
    search, phases, values = watched(Scenario("ackley", name, options={"dim": 3}, budget=900))
    falls = -np.diff(np.log10(np.maximum(np.minimum.accumulate(values), 1e-8)))
    expected = [falls[np.array(phases[1:]) == phase].sum() for phase in search.algorithm.phases]
    assert views.gains(search, search.recording.frames)[-1] == pytest.approx(expected)


def test_with_no_known_optimum_the_gains_are_shares_of_the_improvement():
    search = lionviz.minimize("x + y", [(0, 1)] * 2, maximize=True, budget=400, record=True)._search
    gains = views.gains(search, search.recording.frames)
    assert gains[-1].sum() == pytest.approx(1)
    assert (np.diff(gains, axis=0) >= 0).all()


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario("rastrigin", "lpo", budget=900),
        Scenario("sphere", "pso", options={"dim": 400}, budget=9000),
        Scenario("truss52", "lpoa", budget=900),
    ],
)
def test_each_answer_is_a_point_with_that_value_and_the_last_is_the_result(scenario):
    search, _, values = watched(scenario)
    found = views.answers(search, search.recording.frames)
    assert search.problem(found["x"]) == pytest.approx(found["value"], rel=1e-12)
    assert values[found["nfev"].astype(int) - 1].tolist() == found["value"].tolist()
    assert found["x"][-1].tolist() == search.answer().x.tolist()


def test_with_no_feasible_point_the_answer_is_the_nearest_miss():
    search, _, _ = watched(Scenario("truss52", "random", budget=1))
    found = views.answers(search, search.recording.frames)
    assert not found["feasible"]
    assert found["x"].tolist() == search.answer().x.tolist()


def final_states(algorithm):
    options = {"dim": 6, "shift": 1}
    search, _, _ = watched(Scenario("sphere", algorithm, options=options, budget=9000))
    return views.variables(search, search.recording.frames, 1)["states"][-1]


def test_a_solved_run_settles_in_the_right_place_and_guessing_never_settles():
    assert final_states("de").tolist() == [SETTLED + RIGHT] * 6
    assert not (final_states("random") & SETTLED).any()


@pytest.mark.parametrize("dim", [100, 1000])
def test_the_map_has_no_long_gaps_even_where_few_frames_fit(dim):
    search, _, _ = watched(Scenario("rastrigin", "lpoa", options={"dim": dim}, budget=20_000))
    assert np.diff(views.variables(search, search.recording.frames, 1)["nfev"]).max() < 1200


def test_the_story_of_a_failure_in_30_dimensions_is_true():
    [scenario] = stories.opening("Fail in 30-D").scenarios()
    search, _, _ = watched(scenario)
    found = views.variables(search, search.recording.frames, 1)
    later = found["states"][found["nfev"] >= 1500]
    assert (later[0] & SETTLED).all()
    assert ((later == SETTLED).sum(axis=1) > 20).all()
    # Rastrigin's valleys are 1 apart.
    assert (np.abs(search.best_x - search.problem.x_opt) > 0.5).sum() > 20
    assert search.nfev == 1500 + 18_500


def test_the_story_of_a_trap_is_true():
    [scenario] = stories.opening("Escape a trap").scenarios()
    _, phases, values = watched(scenario)
    best = np.minimum.accumulate(values)
    freed = np.argmax(best < 0.99)  # the valleys next to the deepest end at 0.995
    assert best[299] < 1.02
    assert (phases[freed], round(freed, -2)) == ("sweep", 2100)


def test_the_race_is_of_four_to_an_optimum_off_centre():
    race = stories.opening("Race")
    assert len(race.algorithms) == 4
    assert np.abs(race.problem.problem.x_opt).min() > 10
