"""The chart that "Export" saves says what the player's says."""

import numpy as np
import pytest

from lionviz import Scenario, api
from lionviz.figures.best_so_far import best_so_far
from lionviz.player import designs


def ran(problem, algorithm="de", budget=400, **options):
    return api.prepare(Scenario(problem, algorithm, options=options, budget=budget)).run()


def formula(text, **options):
    return ran("formula", formula=text, bounds=[(-5, 5)] * 2, **options)


def ticks(chart):
    return dict(zip(chart.layout.yaxis.ticktext, chart.layout.yaxis.tickvals, strict=True))


def test_tiny_errors_keep_their_order():
    searches = [ran("sphere", name, 4000) for name in ("de", "lpo")]
    errors = [search.answer().error for search in searches]
    assert 0 < min(errors) < max(errors) < 1e-8
    chart = best_so_far("", searches, target=1e-3)
    assert [line.y[-1] for line in chart.data] == pytest.approx(np.log10(errors))
    assert [line.x[-1] for line in chart.data] == [search.nfev for search in searches]
    assert chart.layout.yaxis.range[0] < np.log10(min(errors))
    assert ticks(chart)["1e−10"] == -10
    assert [(shape.name, shape.y0) for shape in chart.layout.shapes] == [("target", -3)]


def test_an_exact_hit_has_a_row_below_every_error():
    search = formula("floor(abs(x))^4 + floor(abs(y))^4")
    assert search.answer().fun == 0
    chart = best_so_far("", [search])
    [line], marks = chart.data, ticks(chart)
    assert chart.layout.yaxis.title.text == "Best value so far (log scale)"
    assert chart.layout.yaxis.range[0] < line.y[-1] == marks.pop("0") < min(marks.values())


def test_a_maximum_is_drawn_in_its_own_sign_with_no_negative_zero():
    search = formula("-x^2 - y^2", maximize=True)
    chart = best_so_far("", [search])
    assert chart.layout.yaxis.title.text == "Best value so far"
    assert list(chart.data[0].y[:-1]) == list(search.curve().best)
    assert "0" in ticks(chart) and "−0" not in ticks(chart)


def test_a_design_is_drawn_by_its_weight_beside_the_best_known():
    search = ran("truss52", budget=2000)
    chart = best_so_far("", [search], designs.describe(search.problem))
    assert chart.layout.yaxis.title.text == "Lightest design that holds (kg)"
    assert chart.data[0].y[-1] == search.answer().fun
    [line] = chart.layout.shapes
    assert (line.name, line.y0) == ("best known", search.problem.best_known)


def test_a_run_with_no_value_gives_an_empty_chart_and_the_title_stays_text():
    chart = best_so_far("<b>", [formula("sqrt(-1 - x^2 - y^2)")])
    assert (len(chart.data[0].x), chart.layout.title.text) == (0, "&lt;b&gt;")
