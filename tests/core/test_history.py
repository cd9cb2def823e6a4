import numpy as np
import pytest

from lionviz import Scenario, api
from lionviz.core.history import History


def test_a_short_run_keeps_every_point_in_order():
    search, batches = api.prepare(Scenario("rastrigin", "lpo", budget=1500), record=True), []
    search.on_batch = batches.append
    calls, x = search.run().recording.history.sample()
    assert calls.tolist() == list(range(1, 1501))
    assert np.array_equal(x, np.concatenate([batch.x for batch in batches]))


@pytest.mark.parametrize("population", [1, 16, 50])
def test_a_long_run_keeps_an_even_sample_of_every_period_and_individual(population):
    history = History(1000)
    for _ in range(40_000 // population):
        history.add("move", np.arange(population, dtype=float)[:, None], gained=False)
    history.close()
    calls, x = history.sample()
    assert 500 < len(calls) <= 1000
    assert len(calls) == pytest.approx(40_000 * history.share, rel=0.02)
    assert np.ptp(np.histogram(calls, 10, (0, 40_000))[0]) <= 5
    assert len(np.unique(x)) == population
