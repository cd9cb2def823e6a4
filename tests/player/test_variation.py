"""A slider's or a wall's runs in one payload, and many seeds' best points."""

import numpy as np
import pytest

import lionviz
from lionviz import Scenario, api
from lionviz.cli import main
from lionviz.player import build_payload, seeds
from lionviz.player.plane import Plane
from lionviz.player.variation import Vary

from .test_payload import unpack


def runs(values, algorithm="lpo", name="mc0", **options):
    scenarios = (
        Scenario("rastrigin", algorithm, options=options, params={name: value}, budget=600)
        for value in values
    )
    return [api.prepare(scenario, record=True).run() for scenario in scenarios]


@pytest.mark.parametrize("dim", [2, 6])
def test_the_values_share_one_landscape_and_take_one_racers_place(dim):
    searches = [*runs([1], "ga", "elites", dim=dim), *runs([0.5, 2, 5], dim=dim)]
    payload = unpack(build_payload(searches, vary=Vary(("mc0",), range(1, 4))))
    assert len(payload["landscapes"]) == 1
    assert [run["id"] for run in payload["runs"]] == ["ga", "lpo", "lpo", "lpo"]
    for each, search in zip(payload["variation"]["each"], searches[1:], strict=True):
        winner = "GA" if searches[0].best_f < search.best_f else f"LPO (mc0={each['text']})"
        assert each["verdict"].startswith(f"{winner} won")


def test_one_more_value_is_the_same_variation_and_another_problem_size_is_not():
    def key(values, **changes):
        searches = runs(values, name="ths")
        searches[0].budget = changes.get("budget", 600)
        vary = Vary(("ths",), range(len(values)))
        return unpack(build_payload(searches, vary=vary))["variation"]["key"]

    assert key([2, 3]) == key([1, 2, 3]) != key([2, 3], budget=700)


def test_a_seeds_path_ends_at_its_answer_and_the_median_is_of_their_results():
    scenarios = [Scenario("rastrigin", "lpo", budget=1500, seed=seed) for seed in range(7)]

    def path_of(search):
        def run(note):
            search.on_batch = lambda batch: note()
            search.run()

        return seeds.best_path(search, run)

    results, problem = list(map(lionviz.run, scenarios)), lionviz.get_problem("rastrigin")
    paths = [path_of(api.prepare(scenario)) for scenario in scenarios]
    found = seeds.describe(paths, Plane(problem, (0, 1), None), None)
    ends = np.array([path["places"][-1] for path in found["paths"]]) * 10.24 - 5.12
    assert ends == pytest.approx(np.array([result.x for result in results]))
    hits = [path["hit"] >= 0 for path in found["paths"]]
    assert hits == [result.error <= 0.01 for result in results]
    assert len(set(hits)) == 2
    assert found["curve"]["best"][-1] == np.median([result.fun for result in results])


@pytest.mark.parametrize(
    "words",
    [
        "lpo rastrigin --vary mc0=0.1,0.2,0.3,0.5,1,2,3,5,10",
        pytest.param(
            "lpoa rastrigin --dim 30 --budget 50000 "
            "--vary territory_ratio=0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_a_page_with_nine_values_is_under_8_mb(words, tmp_path):
    assert main(["export", *words.split(), "--out", str(tmp_path / "page.html")]) == 0
    assert (tmp_path / "page.html").stat().st_size < 8_000_000


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--vary mco=1,2", "Did you mean 'mc0'"),
        ("--vary mc0=1", "number of values"),
        ("--vary mc0=1,2 --set mc0=3", "must list that too"),
        ("--vary mc0=1,x", "mc0"),
        ("--vary mc0=1,2 --vary ths=1,2", "one slider"),
        ("--vary ths=1,9 --set thls=4", "thls must be greater than ths"),
    ],
)
def test_a_bad_slider_is_refused_by_name(flags, words, tmp_path, capsys):
    out = tmp_path / "page.html"
    assert main(["export", "lpo", "sphere", *flags.split(), "--out", str(out)]) == 2
    assert words in capsys.readouterr().err
    assert not out.exists()
