"""Each paper's figures lead to the right scenarios."""

import shlex

import numpy as np
import pytest

from lionviz import api
from lionviz.studies.reproduction import PAPERS, plan, published, rows, rule
from lionviz.studies.reproduction.measures import Average, Measurement, Rank, Withheld
from lionviz.studies.reproduction.rule import Band


def scenario(paper, **filters):
    (experiment,) = plan.experiments_of(plan.select(paper, **filters))
    return experiment.scenario


@pytest.mark.parametrize("paper", PAPERS)
def test_every_figure_has_one_main_row_and_a_titled_table(paper):
    figures, items = published.sheet(paper).figures, plan.select(paper)
    assert [item.figure for item in items if item.main] == figures
    assert {figure.table for figure in figures} == set(PAPERS[paper].tables)
    assert {item.variant for item in items} - {""} == set(PAPERS[paper].variants)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_own_figure_is_measured_or_says_why_not(paper):
    for item in plan.select(paper):
        if item.figure.algorithm in PAPERS[paper].own:
            assert item.experiments or (isinstance(item.measure, Withheld) and item.measure.reason)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_experiment_is_a_legal_run(paper):
    for experiment in plan.experiments_of(plan.select(paper)):
        if why := experiment.missing_data():
            assert "LIONVIZ_DATA" in why or "minionpy" in why
        for each in experiment.scenarios(1):
            api.prepare(each)


def test_lpo_counts_both_ways():
    counted = scenario("lpo", table="7", problem="f9", variant="paper's count")
    assert (counted.params, counted.options["printed"]) == ({"iterations": 5000}, True)
    true = scenario("lpo", table="7", problem="f9", algorithm="LPO", variant="true budget")
    assert (true.budget, true.params) == (250_000, {})
    for each in (counted, true):
        settings = api.prepare(each).settings
        assert (settings["ths"], settings["thls"], settings["points_per_line"]) == (10, 100, 2000)


@pytest.mark.parametrize(
    "setting", ["k1=1000", "k2=5", "ths=10", "thls=100", "mc0=2", "tolerance=4"]
)
def test_a_study_shares_its_default_setting_with_the_main_table(setting):
    main = scenario("lpo", table="7", problem="f8", variant="paper's count")
    assert scenario("lpo", problem="f8", setting=setting) == main


@pytest.mark.parametrize(("problem", "low", "high"), [("f1", -198, 2), ("f12", -75, 25)])
def test_a_moved_optimum_is_the_papers_lopsided_domain(problem, low, high):
    moved = scenario("lpo", problem=problem, setting=f"domain={low}..{high}")
    ours, theirs = api.problem_of(moved.problem, moved.options), api.get_problem(moved.problem)
    share = np.random.default_rng(0).random((20, 30))
    lower, upper = ours.bounds.T
    assert ours(lower + share * (upper - lower)) == pytest.approx(
        theirs(low + share * (high - low))
    )


def test_the_ablations_switch_off_what_they_name():
    assert not scenario("elapo", table="11", problem="F1", algorithm="ELAPO1").params[
        "dimensional_search"
    ]
    assert not scenario("elapo", table="12", problem="F1", algorithm="ELAPO2").params[
        "quasi_opposition"
    ]
    off = scenario("lbbo", table="10", problem="F9", setting="no grid search")
    assert (off.problem, off.params, off.budget) == ("cec2005/f9", {"grid_search": False}, 100_000)
    assert scenario("lbbo", table="8", problem="T11.9", algorithm="LBBO").problem == "cec2011/f19"


class AsPrinted:
    def __init__(self, value):
        self.read = lambda found: Measurement(Band(value, value, value))


@pytest.mark.parametrize(
    ("paper", "table", "statistic", "of"),
    [
        ("lpo", "5", "rank", "mean"),
        ("lpo", "8", "rank", "mean"),
        ("lpo", "6", "final_rank", "average_rank"),
        ("lbbo", "2", "rank", "mean_error"),
        ("lbbo", "3", "rank", "mean_error"),
        ("lbbo", "11", "rank", "mean_error"),
        ("elapo", "21", "mae_rank", "mae"),
    ],
)
def test_the_papers_own_figures_give_back_their_ranks(paper, table, statistic, of):
    items = plan.select(paper, table=table, algorithm=PAPERS[paper].own[0])
    ranks = [item for item in items if item.figure.statistic == statistic]
    assert ranks
    for figure, *_, measure, _ in ranks:
        value = published.sheet(paper).beside(figure, of).printed.value
        band = Rank(AsPrinted(value), measure.rivals).read({}).band
        assert rule.judge(figure.printed, band) == "reproduced", figure


def test_lpoas_own_means_give_back_its_mean_rank():
    item = plan.select("lpoa", table="9", algorithm="LPOA")[0]
    parts = [
        (Rank(AsPrinted(mean.value), rank.rivals, rank.average_ties), mean)
        for rank, mean in item.measure.parts
    ]
    assert Average(parts).read({}).band.value == pytest.approx(1.3667, abs=5e-5)


@pytest.mark.parametrize("paper", PAPERS)
def test_a_rows_command_picks_its_experiments(paper):
    for row in [row for row in rows(paper) if row.experiments][::37]:
        _, _, name, *words = shlex.split(row.command())
        filters = {option[2:]: value for option, value in zip(words[::2], words[1::2], strict=True)}
        picked = plan.experiments_of(plan.select(name, **filters))
        assert {experiment.scenario for experiment in row.experiments} <= {
            experiment.scenario for experiment in picked
        }
