"""A seed gives the run that it gave when the algorithm was released."""

import json
from pathlib import Path

import pytest

import lionviz

RUNS = json.loads((Path(__file__).parents[1] / "samples" / "seeded_runs_v1.json").read_text())


@pytest.mark.parametrize(
    "run", RUNS, ids=lambda run: "{algorithm}-{problem}-{preset}".format(**run["scenario"])
)
def test_a_seed_gives_the_released_run(run):
    result = lionviz.run(lionviz.Scenario.from_dict(run["scenario"]))
    assert (result.calls, result.nit) == (run["calls"], run["nit"])
    # Processors differ in the last digits of exp, cos and matrix products.
    assert [result.fun, *result.x] == pytest.approx([run["fun"], *run["x"]], rel=1e-6)


def test_every_algorithm_has_released_runs():
    assert {run["scenario"]["algorithm"] for run in RUNS} == set(lionviz.list_algorithms())
