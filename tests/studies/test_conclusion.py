from math import inf, nan

import numpy as np
import pytest
from scipy.stats import friedmanchisquare

from lionviz.studies.conclusion import (
    Confirmation,
    Leaders,
    confirm,
    leaders,
    price_of_speed,
    sentence,
)

NQ = [(0,), (5,), (10,), (25,), (50,)]
LEAD = Leaders(3, [2, 3, 4], True, 0.001)
BETTER = Confirmation("better", 0.002, 10, 0, 10)


def said(lead=LEAD, check=None, default=(5,), names=("nq",), settings=NQ, **more):
    facts = {"measure": "error", "best_median": 0.01, "default_median": 0.5, "runs": 10} | more
    return sentence(names, settings, lead, default, check, **facts)


def rates(effects, seeds, trials):
    """How often the settings differ, and how often the best then beats setting 0 afresh."""
    rng, differ, better = np.random.default_rng(1), 0, 0

    def scores():  # heavy-tailed, with a part that each seed shares across settings
        own = rng.normal(size=(len(effects), seeds))
        return 10 ** (np.array(effects)[:, None] + own + rng.normal(size=seeds))

    for _ in range(trials):
        lead, fresh = leaders(scores()), scores()
        differ += lead.differ
        better += lead.differ and confirm(fresh[lead.best], fresh[0]).verdict == "better"
    return differ / trials, better / trials


@pytest.mark.parametrize(("settings", "seeds"), [(2, 6), (3, 4), (6, 10)])
@pytest.mark.slow
def test_pure_noise_rarely_gives_a_claim(settings, seeds):
    differ, better = rates([0] * settings, seeds, 300)
    assert differ <= 0.05 + 2.5 * (0.05 * 0.95 / 300) ** 0.5
    assert better <= 0.01


def test_a_planted_effect_is_found_and_confirmed():
    differ, better = rates([0, 0, 0, -2, 0, 0], 10, 60)
    assert differ >= 0.9
    assert better >= 0.8


def test_p_agrees_with_friedmans_for_many_seeds():
    scores = np.random.default_rng(2).normal(size=(5, 60))
    assert leaders(scores).p == pytest.approx(friedmanchisquare(*scores).pvalue, abs=0.03)


def test_two_settings_need_six_seeds():
    assert leaders([[2] * 5, [1] * 5]) == (1, [0, 1], False, pytest.approx(2 / 32), False)
    assert leaders([[inf] * 6, [1] * 6]) == (1, [1], True, pytest.approx(2 / 64), False)


def test_poor_settings_do_not_hide_a_steady_winner():
    assert leaders(np.arange(20.0)[:, None] + np.zeros(8)).tied == [0]


def test_a_plateau_is_tied():
    assert leaders([[3] * 8, [1e-8] * 8, [1e-8] * 8, [inf] * 8])[:3] == (1, [1, 2], True)


def test_missing_runs_are_left_out():
    assert leaders([[nan] * 7, [2] * 7, [1] * 6 + [None]])[:3] == (2, [2], True)
    assert confirm([1] * 6 + [None], [inf] * 7) == ("better", 2 / 64, 6, 0, 6)


@pytest.mark.parametrize(
    ("best", "default", "verdict"),
    [
        ([inf] * 20, range(20), "worse"),
        ([inf] * 8, [inf] * 8, "same"),
        ([1, 2] * 4, [2, 1] * 4, "same"),
        ([1] * 5, [2] * 5, "too few"),
        ([], [], "too few"),
    ],
)
def test_verdicts(best, default, verdict):
    assert confirm(best, default).verdict == verdict


def test_wrong_shapes_are_refused():
    with pytest.raises(ValueError, match="settings by seeds"):
        leaders([1, 2])
    with pytest.raises(ValueError, match="one score per seed"):
        confirm([1, 2], [1])


def test_a_confirmed_range():
    assert said(check=BETTER) == (
        "The best results come with nq from 10 to 50. On 10 fresh seeds, nq = 25 beats the "
        "default (nq = 5), winning 10 of them. Its median error is 0.01 against 0.5, about 50 "
        "times smaller."
    )


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({}, "not yet been checked"),
        ({"default": (25,)}, "Nothing tried beats the default (nq = 25)"),
        ({"default": (10,)}, "is among the best"),
        ({"lead": Leaders(3, [0, 3], True, 0.01)}, "nq = 25, with 1 other setting too close"),
        ({"settings": NQ[::-1]}, "nq from 0 to 10"),
        ({"check": Confirmation("same", 0.5, 6, 4, 10)}, "does not prove them equal"),
        ({"check": Confirmation("worse", 0.01, 1, 9, 10)}, "does worse than the default"),
        ({"check": Confirmation("too few", 0.25, 3, 0, 3)}, "3 is too few"),
        ({"check": BETTER, "best_median": 1e-8}, "1e−8 or less against 0.5."),
        (
            {"check": BETTER, "measure": "calls", "best_median": 1200, "default_median": inf},
            "is 1,200; the target was missed in at least half of the default's runs.",
        ),
        (
            {"check": BETTER, "measure": "value", "best_median": 7.0002, "default_median": 7.0001},
            "7.0002 against 7.0001.",
        ),
        (
            {"names": ("a", "b"), "settings": [(n, True) for (n,) in NQ], "default": (5, False)},
            "a = 25 and b = on, with 2 other settings",
        ),
    ],
)
def test_each_finding_is_said(facts, words):
    assert words in said(**facts)


@pytest.mark.parametrize(
    ("scores", "measure", "words"),
    [
        ([[1, 2] * 4, [2, 1] * 4], "error", "within noise"),
        ([[1e-8] * 8] * 3, "error", "Every run solved"),
        ([[4] * 8] * 3, "value", "the same result"),
        ([[inf] * 8] * 3, "calls", "No run reached"),
        ([[inf] * 8] * 3, "error", "No run gave"),
        ([[1], [2], [3]], "error", "With 1 run of each setting, there are too few"),
        ([[1, 2]], "error", "Only one setting"),
        ([[1, nan], [nan, 2]], "error", "Too few runs have finished"),
        ([[], []], "error", "Too few runs have finished"),
    ],
)
def test_no_finding_is_said(scores, measure, words):
    median = min(scores[0], default=nan)
    assert words in said(leaders(scores), measure=measure, best_median=median, runs=len(scores[0]))


def test_a_quick_setting_that_often_fails_is_not_praised_without_a_warning():
    settings, fails = [(1,), (2,)], np.arange(40) < 8
    speeds = leaders([np.where(fails, np.inf, 100), np.full(40, 200)])
    errors = leaders([np.where(fails, 1, 1e-8), np.full(40, 1e-8)])
    warning = price_of_speed(["a"], settings, speeds, errors)
    assert warning == "But a = 2 ends with smaller errors than a = 1."
    assert not price_of_speed(["a"], settings, speeds, leaders(np.full((2, 40), 1e-8)))
