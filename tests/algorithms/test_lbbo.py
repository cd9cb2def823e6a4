import math
from collections import Counter

import numpy as np
import pytest

import lionviz
from lionviz.algorithms import get_algorithm
from lionviz.algorithms.bbo import migration_rates
from lionviz.algorithms.lbbo import gain
from lionviz.algorithms.lbbo.descent import SOLVERS
from lionviz.algorithms.lbbo.settings import LATER_PARTS
from lionviz.core import Problem, marks

LBBO = get_algorithm("lbbo")
every_solver = pytest.mark.parametrize("solver", SOLVERS)


def bowl(x):
    return ((x - 1.234) ** 2).sum(axis=1)


def flat(x):
    return np.zeros(len(x))


def only(*parts):
    return {part: part in parts for part in LATER_PARTS}


def run(function, f_opt=None, bounds=((-10, 10),) * 2, budget=100_000, **params):
    """The result, and the batches evaluated."""
    batches = []
    problem = Problem("test", lambda x: batches.append(x) or function(x), bounds, f_opt=f_opt)
    options = {"preset": "classroom", "budget": budget, "params": params, "record": True}
    return lionviz.minimize(problem, algorithm="lbbo", **options), batches


def generations_with(phase, result):
    return [frame.iteration for frame in result.recording.frames if frame.phase == phase]


@pytest.mark.parametrize(
    ("before", "after", "share"),
    [(4, 3, 0.25), (-4, -5, 0.25), (0, 0, 0), (3, 4, 0), (math.inf, 1, 1), (math.inf, math.inf, 0)],
)
def test_gain(before, after, share):
    assert gain(before, after) == share


def test_linear_migration_covers_the_donors_rate_of_the_way():
    _, (first, children) = run(
        bowl, bounds=[(-10, 10)], iterations=1, migration_only=True, mutation_rate=0
    )
    y = first[bowl(first).argsort()]
    reachable = y + migration_rates(20, 0).emigration * (y.T - y)  # habitat, donor
    assert np.isclose(children, reachable, rtol=0, atol=1e-12).any(axis=1).all()
    assert (children != y)[10:].sum() > (children != y)[:10].sum()


def test_the_drawn_chain_ends_on_the_migrant(film):
    pictures = film("lbbo", bowl, dim=4, iterations=5, migration_only=True)[2]
    chains = [p for p in pictures if p.phase == "migrate"]
    assert max(len(p.rows("step")) for p in chains) > 1
    for picture in chains:
        assert picture.rows("step", field="b")[-1] == pytest.approx(picture.rows("migrant")[0])


def test_with_every_part_off_it_is_bbo(film):
    plain = film("bbo", bowl, budget=500)[1]
    for parts in ({"migration_only": True}, only()):
        assert np.array_equal(
            film("lbbo", bowl, budget=500, linear_migration=False, **parts)[1], plain
        )


@every_solver
def test_a_descent_pays_for_central_differences_and_not_for_its_start(solver):
    options = {"iterations": 1, "descent_after": 0, "descent_habitats": 1, "solver": solver}
    result, (first, children, probes, *rest) = run(bowl, **options, **only("descent"))
    seen = np.vstack((first, children))
    start = seen[bowl(seen).argmin()]
    h = np.diag(np.finfo(float).eps ** (1 / 3) * np.maximum(np.abs(start), 0.2))
    assert probes - start == pytest.approx(np.vstack((h, -h)))
    assert result.calls["descend"] == 4 + sum(map(len, rest))
    assert result.fun < 1e-8


@every_solver
def test_a_descent_backs_off_from_undefined_ground_and_leaves_a_fixed_variable(solver):
    def island(x):
        return np.where(np.abs(x - 1).max(axis=1) < 6, 50 * bowl(x), np.nan)

    options = {"iterations": 1, "descent_after": 0, "solver": solver, **only("descent")}
    result, batches = run(island, bounds=[(-10, 10), (1.234, 1.234), (-10, 10)], **options)
    assert any(np.isnan(island(batch)).any() for batch in batches[2:])
    assert {len(batch) for batch in batches[2:]} == {1, 4}
    assert result.fun < 1e-6


@every_solver
@pytest.mark.parametrize("budget", range(41, 52))
def test_the_budget_can_end_inside_a_descent(solver, budget):
    result, _ = run(bowl, budget=budget, descent_after=0, solver=solver)
    assert result.calls == {"start": 20, "migrate": 20, "descend": budget - 40}


def test_without_a_stall_descents_wait_for_their_share_of_the_run():
    result, _ = run(bowl, iterations=10, descent_gain=0, descent_after=0.7, **only("descent"))
    assert generations_with("descend", result) == [8, 9, 10]


def test_the_boundary_search_snaps_to_a_wall_and_slides_along_it():
    def slope(x):
        return x[:, 0] + (x[:, 1] - 1.234) ** 2

    options = {"iterations": 20, "boundary_band": 0.3, "descent_gain": 0, "descent_after": 1}

    def best_after_first_search(*parts):
        frames = run(slope, **options, **only("boundary_search", *parts))[0].recording.frames
        return next(frame.best_x for frame in frames if frame.phase == "boundary")

    snapped, slid = best_after_first_search(), best_after_first_search("descent")
    assert snapped[0] == slid[0] == -10
    assert abs(slid[1] - 1.234) < 1e-4 < abs(snapped[1] - 1.234)


def test_the_grid_scans_a_row_then_the_column_through_its_winner():
    def trap(x):  # flat until the grid starts, so that migration stalls
        return flat(x) if len(x) == 20 else bowl(x) - 1000

    _, (*_, row, column) = run(trap, iterations=1, grid_habitats=1, **only("grid_search"))
    assert len(row) == len(column) == 9
    assert set(np.diff(row[:, 0]).round(9)) <= {2, 4}
    assert np.ptp(row[:, 1]) == 0
    assert (column[:, 0] == row[bowl(row).argmin(), 0]).all()


def test_the_hypercube_has_one_point_on_each_level_of_each_axis():
    result, batches = run(flat, f_opt=0, iterations=3, **only("hypercube_search"))
    assert generations_with("hypercube", result) == [3]
    best, sample = batches[0][0], batches[-1]
    levels = np.linspace(np.maximum(best - 1, -10), np.minimum(best + 1, 10), 40)
    assert np.sort(sample, axis=0) == pytest.approx(levels)
    assert not np.array_equal(*sample.argsort(axis=0).T)


@pytest.mark.parametrize(
    ("f_opt", "hypercubes", "restarts"),
    [(-9, [3, 6], [3, 6]), (-11, [], [1, 2, 3, 4, 5, 6]), (None, [], [1, 2, 3, 4, 5, 6])],
)
def test_a_restart_waits_for_the_hypercube_only_near_a_known_optimum(f_opt, hypercubes, restarts):
    result, _ = run(flat, f_opt, iterations=6, **only("hypercube_search", "restart"))
    assert generations_with("hypercube", result) == hypercubes
    assert generations_with("restart", result) == restarts


def test_newcomers_come_on_time_with_two_corners():
    result, batches = run(bowl, iterations=9, reinitialise_every=100, **only("reinitialisation"))
    assert generations_with("newcomers", result) == [4, 9]
    assert result.calls["newcomers"] == 2 * 22
    assert batches[-1][-2:].tolist() == [[-10, -10], [10, 10]]


@pytest.mark.parametrize(
    ("name", "accuracy"), [("cec2005/f5", 1e-6), ("cec2005/f15", 1e-2), ("cec2011/f12", 1e-6)]
)
def test_the_paper_preset_has_each_problems_accuracy_level(name, accuracy):
    settings = LBBO.settings(Problem(name, flat, [(0, 1)]), 1000, "paper", {})
    assert settings["accuracy"] == accuracy
    assert settings["hypercube_search"] == name.startswith("cec2005")


@pytest.mark.parametrize("seed", range(5))
def test_the_classroom_preset_shows_every_stage_and_the_whole_population(seed):
    options = {"dim": 2, "budget": 3000, "preset": "classroom", "record": True}
    result = lionviz.minimize("schwefel", algorithm="lbbo", seed=seed, **options)
    assert result.error < 1e-2
    frames = result.recording.frames
    assert {frame.phase for frame in frames} == set(LBBO.phases)
    rows = Counter()
    for frame in frames[:-1]:
        drawn = [item for item in frame.items if isinstance(item, marks.Mark)]
        members = [mark for mark in drawn if LBBO.roles[mark.role].member and mark.ids is not None]
        assert sum(len(mark.a) for mark in members) == 20
        rows.update(mark.role for mark in drawn)
    assert rows["snap"]
