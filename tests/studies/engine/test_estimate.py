import pytest

import lionviz
from lionviz import Scenario, api
from lionviz.studies.engine import estimate


def stopped_after(batches, scenario):
    search = api.prepare(scenario)
    counted = iter(range(1, batches + 1))
    search.on_batch = lambda batch: next(counted) == batches and search.cancel()
    return search.run()


@pytest.mark.parametrize("batches", [1, 2, 30, 200])
@pytest.mark.parametrize(("budget", "cap"), [(10**9, 100), (10_000, 0), (5000, 10**6)])
def test_a_probe_knows_its_share_of_the_run_wherever_it_is_stopped(batches, budget, cap):
    scenario = Scenario(
        "sphere", "elapo", options={"dim": 10}, params={"iterations": cap}, budget=budget
    )
    probe = stopped_after(batches, scenario)
    true_share = probe.nfev / lionviz.run(scenario).nfev
    assert estimate._share_done(probe) == pytest.approx(true_share, rel=0.3)
