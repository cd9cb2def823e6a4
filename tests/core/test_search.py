import numpy as np
import pytest

from lionviz import api
from lionviz.core import Problem, Search


class Logged:
    """An objective that keeps its own account of every call."""

    def __init__(self, function=lambda x: (x * x).sum(axis=1), **more):
        self.function, self.points, self.values = function, [], []
        self.problem = Problem("logged", self, [(-1, 1), (-2, 2)], **more)

    def __call__(self, x):
        values = self.function(x)
        self.points += x.tolist()
        self.values += values.tolist()
        return values


def sampler(search):
    search.start(10)
    for _ in search.iterations():
        search.evaluate(search.uniform(int(search.rng.integers(0, 20))), "sample")


def improvements(values, sign=1):
    best, found = np.inf, []
    for call, value in enumerate(values, 1):
        if np.isfinite(value) and sign * value < best:
            best = sign * value
            found.append((call, value))
    return found


@pytest.mark.parametrize("budget", [1, 9, 10, 11, 137])
def test_the_budget_is_met_exactly_even_inside_a_batch(search_of, budget):
    log = Logged()
    search = search_of(sampler, log.problem, budget=budget).run()
    assert search.nfev == len(log.values) == sum(search.calls.values()) == budget
    assert search.calls["start"] == min(budget, 10)
    assert search.best_f == min(log.values)
    assert search.best_x.tolist() == log.points[np.argmin(log.values)]
    assert "budget" in search.message


def test_an_algorithm_cannot_swallow_the_end_of_the_budget(search_of):
    swallowed = []

    def careless(search):
        try:
            search.start(10)
        except Exception as error:
            swallowed.append(error)

    assert search_of(careless, Logged().problem, budget=5).run().nfev == 5
    assert not swallowed


def test_points_are_put_in_the_box_in_place(search_of):
    log, points = Logged(), np.array([[5, -np.inf], [np.nan, 0.5]])
    search_of(sampler, log.problem, budget=9).evaluate(points, "sample")
    assert log.points == points.tolist() == [[1, -2], [-1, 0.5]]


def test_an_objective_cannot_change_the_points(search_of):
    def scribbler(x):
        values = x[:, 0].copy()
        x[:] = 99
        return values

    search = search_of(sampler, Logged(scribbler).problem, budget=50).run()
    assert search.best_x[0] == search.best_f


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_value_that_is_not_finite_is_the_worst(search_of, bad, maximize):
    log = Logged(lambda x: np.where(x[:, 0] < 0, bad, x[:, 0]), maximize=maximize)
    search = search_of(sampler, log.problem, budget=9)
    values = search.evaluate(np.array([[-0.5, 0], [0.5, 0]]), "sample")
    assert values.tolist() == [np.inf, -0.5 if maximize else 0.5]
    assert search.best_x.tolist() == [0.5, 0]


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize(
    "function",
    [
        lambda x: x.sum(axis=1),
        lambda x: np.round(5 * x.sum(axis=1)),
        lambda x: np.where(x[:, 0] > 0, np.nan, x[:, 1]),
    ],
    ids=["smooth", "ties", "holes"],
)
def test_the_curve_is_every_improving_call(search_of, function, maximize):
    log = Logged(function, maximize=maximize)
    curve = search_of(sampler, log.problem, budget=3000).run().curve()
    assert list(zip(*curve, strict=True)) == improvements(log.values, -1 if maximize else 1)


def test_the_curve_is_exact_when_it_is_long_and_read_during_the_run(search_of):
    def descent(search):
        for step in search.iterations():
            x = search.uniform(500) / 100
            x[:, 0] += 0.9 - step / 200
            search.evaluate(x, "sample")
            if step in (3, 150):
                assert search.curve().best[-1] == search.best_f

    log = Logged(lambda x: x[:, 0] + np.linspace(0.01, 0, len(x)))
    curve = search_of(descent, log.problem, budget=90_001).run().curve()
    assert list(zip(*curve, strict=True)) == improvements(log.values)


def test_cancelling_keeps_what_was_found(search_of):
    def cancelling(x):
        if len(log.values) >= 100:
            search.cancel()
        return x[:, 0]

    log = Logged(cancelling)
    search = search_of(sampler, log.problem, budget=10_000)
    search.run()
    assert 100 < search.nfev == len(log.values) < 140
    assert search.best_f == min(log.values)
    assert "on request" in search.message


def test_a_run_cancelled_before_it_starts_still_has_a_point(search_of):
    search = search_of(sampler, Logged().problem, budget=1000)
    search.cancel()
    assert search.run().nfev == 10


def test_an_iteration_cap_ends_the_run_and_paces_it(search_of):
    seen = []

    def paced(search):
        for _ in search.iterations():
            search.start(1)
            seen.append((search.progress(), search.progress(from_zero=True)))

    search = search_of(paced, Logged().problem, budget=1000, iterations=3).run()
    assert seen == [(1 / 3, 0), (2 / 3, 0.5), (1, 1)]
    assert "3 iterations" in search.message


def test_first_points_come_from_the_start_box(search_of):
    log = Logged(start_bounds=[(0.5, 1), (1, 2)])
    search_of(sampler, log.problem, budget=100).run()
    assert np.all(np.array(log.points[:10]) >= [0.5, 1])
    assert np.min(log.points[10:]) < 0


def test_noise_repeats_with_the_seed_and_leaves_the_search_its_own_numbers(search_of):
    quiet, log = Logged(), Logged()
    noisy = Problem(
        "noisy", log, log.problem.bounds, noisy=lambda x, rng: log(x) + rng.random(len(x))
    )
    search_of(sampler, quiet.problem, budget=50).run()
    first, second = (search_of(sampler, noisy, budget=50).run().best_f for _ in range(2))
    assert first == second > min(log.values)
    assert log.points[:50] == quiet.points


def test_the_hook_gets_every_paid_point_with_the_objectives_own_value():
    def hill(x):
        return np.where(x[:, 0] > 0.5, np.nan, x[:, 1])

    problem = Problem("hill", hill, [(0, 1), (0, 1)], maximize=True)
    pso = api.get_algorithm("pso")
    settings = pso.settings(problem, 25, None, {"population": 10})
    search, plain = (Search(problem, pso, settings, budget=25, seed=0) for _ in range(2))
    seen = []

    def note(batch):
        seen.append((batch.phase, len(batch.x), search.nfev))
        np.testing.assert_equal(batch.values, hill(batch.x))
        batch.x[:] = batch.values[:] = 0  # they are the hook's own

    search.on_batch = note
    np.testing.assert_equal(search.run().answer(), plain.run().answer())
    assert [counts[1:] for counts in seen] == [(10, 10), (10, 20), (5, 25)]
    assert {phase for phase, *_ in seen} == set(search.calls)
