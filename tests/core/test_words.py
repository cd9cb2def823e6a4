import math

import pytest

import lionviz
from lionviz.core import words


@pytest.mark.parametrize(
    ("value", "text"),
    [(-0.0, "0"), (-1.234e-8, "−1.23e−8"), (-12569.5, "−12,570"), (2e7, "2e7"), (3e12, "3e+12")],
)
def test_a_number(value, text):
    assert words.number(value) == text


def test_a_setting_can_be_typed_back_in_unless_it_is_typeset():
    values = True, "rand-1", 1234567, -1500.25
    assert [words.setting(each) for each in values] == ["on", "rand-1", "1234567", "-1500.25"]
    typeset = [words.setting(each, typeset=True) for each in values]
    assert typeset == ["on", "rand-1", "1,234,567", "−1,500.25"]


def test_a_number_in_full_keeps_its_digits_however_small_it_is():
    assert list(map(words.in_full, (0, 12000, 0.1 + 0.2))) == ["0", "12,000", "0.3"]
    assert words.in_full(2.26e-14, 2) == "0.000000000000023"


def test_a_variable_goes_by_the_problems_name_for_it():
    formula, vessel = (lionviz.get_problem(name) for name in ("formula", "pressure_vessel"))
    problems = formula, vessel, lionviz.get_problem("sphere")
    assert [words.variable_name(each, 1) for each in problems] == ["y", "End thickness", "x₂"]


def test_a_ratio_has_two_digits():
    assert list(map(words.ratio_text, (3.46, 9.97, 12345, 2e7))) == ["3.5", "10", "12,000", "2e+07"]
    assert words.ratio_text(2e7, in_full_below=math.inf) == "20,000,000"


def test_the_digits_that_tell_values_apart():
    assert words.digits_to_tell_apart([1.0001, 1.0002, 1.0002], range(3, 9)) == 5
    assert words.digits_to_tell_apart([1.0001, 1.0002], range(3, 5)) is None


def test_counts_durations_and_long_names():
    assert [words.counted(n, "run") for n in (0, 1, 2000)] == ["0 runs", "1 run", "2,000 runs"]
    assert [words.plural(n, "has", "have") for n in (1, 2)] == ["has", "have"]
    spans = [words.duration(seconds) for seconds in (0, 89, 90, 7200)]
    assert spans == ["about 1 s", "about 89 s", "about 2 minutes", "about 2 hours"]
    assert [words.shortened(name, 4) for name in ("lion", "lions")] == ["lion", "lio…"]
