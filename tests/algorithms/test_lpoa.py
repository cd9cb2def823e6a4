from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import lionviz
from lionviz.algorithms.lpoa import LPOA, _select
from lionviz.algorithms.lpoa.prides import Lions, Roster
from lionviz.core import Population


def bowl(x):
    return ((x - 1.234) ** 2).sum(axis=1)


@pytest.mark.parametrize(
    ("given", "males", "females"),
    [
        ((30, 5, 2), 2, [4] * 5),
        ((49, 7, 2), 2, [5] * 7),
        ((53, 5, 2), 2, [9, 9, 9, 8, 8]),
        ((12, 5, 2), 2, [4, 4]),
        ((4, 5, 2), 1, [3]),
    ],
)
def test_the_population_is_shared_between_the_prides(given, males, females):
    assert Roster(*given).quota.reshape(-1, 2).tolist() == [[males, each] for each in females]


@pytest.mark.parametrize(("females", "jobs"), [(3, [1, 1, 1]), (4, [2, 1, 1]), (5, [2, 2, 1])])
def test_spare_females_take_the_better_jobs(females, jobs):
    assert np.bincount(Roster(females + 1, 1, 1).job).tolist() == jobs


@pytest.mark.parametrize(
    ("problem", "given", "expected"),
    [
        ("sphere", {}, (30, 5, 2, 0.4)),
        ("sphere", {"population": 12}, (12, 2, 2, 0.4)),
        ("sphere", {"prides": 8}, (48, 8, 2, 0.4)),
        ("truss52", {}, (20, 4, 1, 0.2)),
        ("truss72_case1", {}, (49, 7, 2, 0.2)),
    ],
)
def test_the_papers_layouts(problem, given, expected):
    settings = LPOA.settings(replace(lionviz.get_problem("sphere"), name=problem), 1, None, given)
    names = "population", "prides", "males", "territory_ratio"
    assert tuple(settings[name] for name in names) == expected


def test_every_adult_and_cub_costs_a_call(film):
    result, _, _ = film("lpoa", bowl, iterations=4, population=30, prides=5, mating_rate=1)
    assert result.calls == {"start": 30, "hunt": 4 * 20, "excursion": 4 * 10, "mate": 4 * 40}


def test_selection_restores_every_pride_after_heavy_migration(film):
    _, _, pictures = film("lpoa", bowl, iterations=30, population=17, migration_rate=1)
    selections = [picture for picture in pictures if picture.phase == "select"]
    assert len(selections) == 30
    for picture in selections:
        assert Counter(picture.rows("male", field="group")) == {0: 2, 1: 2, 2: 2}
        assert Counter(picture.rows("female", field="group")) == {0: 4, 1: 4, 2: 3}


def test_a_short_pride_adopts_the_best_of_the_expelled():
    f = np.array([0.0, 0, 1, 2, 3, 6, 4, 9, 5])
    pride = np.array([0, 1, 0, 0, 0, 0, 0, 1, 0])
    memory = Population(f[:, None], f, np.arange(9))
    kept = _select(Lions(f[:, None], memory, pride, f > 0), Roster(8, 2, 1))
    assert kept.memory.f.tolist() == [0, 1, 2, 3, 0, 4, 5, 9]
    assert kept.pride.tolist() == [0] * 4 + [1] * 4


def test_hunters_land_towards_beside_and_beyond_one_prey(film):
    options = {"population": 4, "iterations": 1, "first_jitter": 0, "straight_hunt": True}
    _, (start, landed, *_), pictures = film("lpoa", bowl, dim=5, **options)
    females = start[1:][bowl(start[1:]).argsort()]
    hunt = pictures[1]
    prey = hunt.rows("prey")[0]
    assert (start == prey).all(axis=1).any()
    w = prey - females
    corners, ends = hunt.rows("track"), hunt.rows("track", field="b")
    assert corners == pytest.approx(np.array([females[0], prey, prey]))
    assert ends[[0, 2]] == pytest.approx(np.array([prey, prey + w[2]]))
    beside = ends[1] - prey
    assert beside @ w[1] == pytest.approx(0, abs=1e-9)
    assert np.linalg.norm(beside) == pytest.approx(np.linalg.norm(w[1]))
    low, high = (side(corners, ends).clip(-10, 10) for side in (np.minimum, np.maximum))
    assert ((low <= landed) & (landed <= high)).all()


def test_males_take_each_coordinate_from_the_territory(film):
    options = {"population": 10, "prides": 1, "iterations": 1, "first_jitter": 0}
    _, (_, _, visited, *_), pictures = film("lpoa", bowl, dim=30, **options)
    territory = pictures[2].rows("territory")
    sources = (visited[:, None] == territory).any(axis=2)
    assert len(territory) == 4
    assert (visited[:, None] == territory).any(axis=1).all()
    assert sources.all()  # each male drew on all four memories


def test_cubs_are_mirrored_about_their_parents_midpoint(film):
    _, _, pictures = film("lpoa", bowl, iterations=5, mating_rate=1)
    matings = [picture for picture in pictures if picture.phase == "mate"]
    assert len(matings) == 5
    for picture in matings:
        parents = picture.rows("memory", "fathers")
        assert picture.rows("litter").mean(axis=0) == pytest.approx(parents.mean(axis=0))


def test_every_picture_holds_all_the_adults_and_cubs(film):
    _, _, pictures = film("lpoa", bowl, iterations=10, mating_rate=1)
    members = [name for name, role in LPOA.roles.items() if role.member]
    for picture in pictures:
        cubs = 2 * 18 if picture.phase in ("mate", "migrate") else 0
        assert len(picture.places(*members)) == 24 + cubs
