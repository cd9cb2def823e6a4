import itertools
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from lionviz.studies import statistics
from lionviz.studies.results import Results
from lionviz.studies.statistics import CORRECTIONS, adjusted, analyse, latex, paper_table
from lionviz.studies.statistics.corrections import rom_multipliers
from lionviz.studies.statistics.rank_tests import nemenyi_q, signed_rank

SAMPLES = Path(__file__).parents[2] / "samples"
TABLES = [getattr(statistics, name) for name in statistics.__all__ if name.endswith("_table")]


def results(values, names="ABCDEFGH", lower_is_better=True):
    """From values[problem][algorithm], each a number or a list of runs."""
    names, problems = tuple(names[: len(values[0])]), tuple(f"p{n}" for n in range(len(values)))
    samples = {
        (name, problem): cell
        for problem, row in zip(problems, values, strict=True)
        for name, cell in zip(names, row, strict=True)
    }
    return Results(names, problems, samples, lower_is_better)


def lpoa(untied):
    table = pd.read_csv(SAMPLES / "lpoa_mean_errors.csv", index_col=0)
    if untied:  # the paper ranked before it rounded both to 0.032
        table.loc["CEC2015-F13", ["ECBO", "LOA"]] = 0.0319, 0.0321
    return analyse(results(table.to_numpy(), list(table)))


def test_the_lpoa_papers_ranks():
    found, printed = lpoa(True), lpoa(False)
    assert found.ranks.sum(axis=0).tolist() == [20.5, 48.5, 62.5, 65, 66.5, 60, 97]
    assert found.friedman.uncorrected == pytest.approx(44.786, abs=1e-3)
    assert found.friedman.statistic == pytest.approx(45.325, abs=1e-3)
    assert found.friedman.p == pytest.approx(stats.friedmanchisquare(*found.summaries.T).pvalue)
    assert found.friedman.iman_davenport == pytest.approx(14 * 45.325 / (90 - 45.325), abs=1e-3)
    assert printed.mean_ranks["ECBO"] == pytest.approx(4.4)
    assert printed.mean_ranks["LOA"] == pytest.approx(3.9333, abs=1e-4)


def test_the_lpoa_papers_post_hoc_table():
    published = pd.read_csv(SAMPLES / "lpoa_post_hoc.csv", index_col=0)
    rows = lpoa(True).post_hoc
    assert [row.algorithm for row in rows] == list(published.index)
    for row in rows:
        ours = {"z": row.z, "p_unadjusted": row.p} | {f"p_{k}": p for k, p in row.adjusted.items()}
        theirs = published.loc[row.algorithm].to_dict()
        assert {key: ours[key] for key in theirs} == pytest.approx(theirs, abs=1e-4)


@pytest.mark.parametrize(
    ("correction", "expected"),
    {
        "holm": [0.08, 0.09, 0.09, 0.3],
        "hochberg": [0.08, 0.08, 0.08, 0.3],
        "hommel": [0.06, 0.06, 0.08, 0.3],
        "holland": [1 - 0.98**4, 1 - 0.97**3, 1 - 0.97**3, 0.3],
        "rom": [0.02 * 3.933, 0.08, 0.08, 0.3],
        "finner": [1 - 0.98**4] * 3 + [0.3],
        "li": [0.02 / 0.72, 0.03 / 0.73, 0.04 / 0.74, 0.3],
    }.items(),
)
def test_corrections_of_larger_p_values(correction, expected):
    order = [2, 0, 3, 1]
    found = adjusted(np.array([0.02, 0.03, 0.04, 0.3])[order], correction)
    assert found == pytest.approx(np.array(expected)[order], abs=2e-5)


def test_published_constants():
    assert rom_multipliers(6, 0.05) == pytest.approx([1, 2, 2.963, 3.933, 4.905, 5.879], abs=1e-3)
    assert rom_multipliers(2000, 0.05)[-1] == pytest.approx(2000 * 0.05 / -np.log(0.95), rel=1e-3)
    assert [nemenyi_q(k, 0.05) for k in (2, 7, 10)] == pytest.approx([1.96, 2.949, 3.164], abs=1e-3)


@pytest.mark.parametrize(("count", "digits"), [(9, 0), (20, 9), (80, 1)])
def test_signed_rank_agrees_with_scipy(count, digits):
    gains = np.random.default_rng(count).normal(0.5, 2, (3, count)).round(digits)
    expected = [stats.wilcoxon(row).pvalue for row in gains]
    assert signed_rank(0 * gains, gains)[2] == pytest.approx(expected)


def test_cells_test_runs_against_the_control():
    runs = np.random.default_rng(0).normal([[0], [3], [0], [-3]], 1, (4, 12))
    found = analyse(results([runs]), control="a")
    cells = [found.cells[name, "p0"] for name in "BCD"]
    raw = [stats.mannwhitneyu(runs[0], other).pvalue for other in runs[1:]]
    assert [cell.sign for cell in cells] == ["-", "=", "+"]
    assert [cell.p for cell in cells] == pytest.approx(adjusted(raw))
    assert cells[1].a12 == pytest.approx(np.mean(runs[2][:, None] < runs[0]))
    assert cells[0].sd == pytest.approx(runs[1].std(ddof=1))
    assert list(paper_table(found).iloc[-1])[2:] == [
        "control",
        "0 / 0 / 1",
        "0 / 1 / 0",
        "1 / 0 / 0",
    ]


def test_groups_join_only_what_cannot_be_told_apart():
    found = analyse(results([[0, 5 + n % 2, 6 - n % 2, 9] for n in range(12)]))
    assert found.groups == [["A"], ["B", "C"], ["D"]]
    assert "A beats B, C and D" in found.verdict[1]


def test_two_algorithms_share_a_group_exactly_if_they_are_not_separated():
    rng, skipping = np.random.default_rng(0), 0
    for _ in range(40):
        found = analyse(results(rng.normal(np.arange(6) / 2, rng.uniform(0.1, 2, 6), (20, 6))))
        joined = {pair for group in found.groups for pair in itertools.combinations(group, 2)}
        assert joined == {pair[:2] for pair in found.pairs if pair not in found.separated}
        skipping += any("".join(group) not in "".join(found.mean_ranks) for group in found.groups)
    assert skipping


def far_apart(algorithms, runs):
    return [np.arange(runs) + 100 * place for place in range(algorithms)]


@pytest.mark.parametrize(
    ("algorithms", "runs", "said"),
    [(7, 5, "worse -"), (8, 5, "too few runs"), (8, 6, "worse -"), (2, 3, "too few runs")],
)
def test_a_test_that_could_not_reject_is_no_tie(algorithms, runs, said):
    found = analyse(results([far_apart(algorithms, runs)] * 2))
    table = paper_table(found).set_index("Statistic")
    assert set(table.loc["Against A", "B"]) == {said}
    assert set(statistics.runs_tests_table(found)["Against A"]) == {said}
    assert table.loc["Total +/=/-", "B"] == ("0 / 0 / 2" if said == "worse -" else said)
    assert ("too few to judge any" in found.verdict[-1]) == (said == "too few runs")
    assert set(statistics.pairs_table(found)["Better"]) == {"too few problems"}


@pytest.mark.parametrize("correction", CORRECTIONS)
def test_losing_every_run_is_never_a_tie(correction):
    alike = [np.arange(5) + place / 10 for place in range(7)]
    found = analyse(results([[*alike, np.full(5, 800)]]), correction=correction)
    assert statistics.runs_tests_table(found)["Against A"].iloc[-1] in ("worse -", "too few runs")


def test_true_ties_are_counted_apart_from_the_undecided():
    equal, mixed = [[1, 1], [1, 1]], [[1, 3, 5, 7, 9], [2, 4, 6, 8, 10]]
    found = analyse(results([equal, mixed, far_apart(2, 2)]))
    *signs, total = paper_table(found)["B"].iloc[[3, 7, 11, -1]]
    assert (signs, total) == (["tie =", "tie =", "too few runs"], "0 / 2 / 0 (1 undecided)")
    assert found.verdict[-1].endswith("3 comparisons (Mann-Whitney), with too few runs to judge 1.")


def test_higher_is_better_mirrors_lower():
    values = np.random.default_rng(1).normal([[0], [1], [2]], 1, (8, 3, 6))
    values[0, 0, 0] = np.inf
    low, high = analyse(results(values)), analyse(results(-values, lower_is_better=False))
    assert (high.mean_ranks, high.pairs, high.verdict) == (low.mean_ranks, low.pairs, low.verdict)
    assert high.cells["B", "p1"].best == -low.cells["B", "p1"].best
    assert low.ranks[0, 0] == 3


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ([[1]], "nothing to compare"),
        ([[[1, 2], [2, 1]]] * 9, "the same results"),
        ([[[1e-8] * 7, [1e-8] * 3]] * 9, "tie on all 9"),
        ([[np.inf, np.inf]] * 9, "usable result"),
        ([[1, 2]], "too few"),
        ([[1, 2]] * 5, "need at least 6"),
        ([list(range(7))] * 9, "need at least 10"),
        ([[[1, 1, 1], [2, 2, 2]]], "3 runs, there are too few"),
        ([[1, 2], [2, 1]] * 5, "No difference detected"),
    ],
)
def test_no_false_winner(values, said):
    found = analyse(results(values))
    assert said in " ".join(found.verdict)
    assert "beats" not in " ".join(found.verdict)
    assert found.groups == [list(found.mean_ranks)]


@pytest.mark.parametrize("values", [[[1, 2]] * 6, [[[1, 2, 3, 4], [5, 6, 7, 8]]]])
def test_just_enough_evidence_names_the_winner(values):
    assert "A beats B" in analyse(results(values)).verdict[1]


@given(st.data(), st.integers(1, 4), st.integers(1, 7), st.sampled_from(list(CORRECTIONS)))
def test_awkward_values_never_give_nan(data, algorithms, problems, correction):
    cell = st.lists(st.sampled_from([0, 1, 1e-300, 1e308, -1e308, np.inf]), min_size=1, max_size=3)
    values = [[data.draw(cell) for _ in range(algorithms)] for _ in range(problems)]
    found = analyse(results(values), correction=correction, summary="median")
    json.dumps(found.to_dict(), allow_nan=False)
    assert 1 <= len(found.verdict) <= 3
    assert set(itertools.chain(*found.groups)) == set(found.mean_ranks)
    assert not any("nan" in latex(table(found)) for table in TABLES)


def test_names_stay_text_in_tables():
    table = paper_table(analyse(results([[-1, 2]], ["Problem", "a_b & \\input{x} 5%"])))
    assert table.columns.is_unique
    assert r"a\_b \& \textbackslash{}input\{x\} 5\% \\" in latex(table)
    assert "$-$1" in latex(table)


@pytest.mark.parametrize("choice", [{"control": "Z"}, {"correction": "x"}, {"alpha": 2}])
def test_a_bad_choice_is_named(choice):
    with pytest.raises(ValueError, match=next(iter(choice))):
        analyse(results([[1, 2]]), **choice)


def test_results_refuse_a_gap():
    with pytest.raises(ValueError, match="'B' lacks a number on 'p0'"):
        results([[1, np.nan]])
