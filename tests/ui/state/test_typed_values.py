import numpy as np
import pytest

from lionviz.figures.style import Quantity, Scale
from lionviz.ui.state.link import typed_list, with_decimal_point


@pytest.mark.parametrize(
    "text", ["0.5,1.5,2", "0.5, 1.5, 2", "0,5; 1,5; 2", "0,5 1,5 2", "0,5, 1,5, 2"]
)
def test_lists_as_people_type_them(text):
    assert [float(each) for each in typed_list(text)] == [0.5, 1.5, 2]


def test_a_comma_that_could_mark_thousands_is_refused():
    with pytest.raises(ValueError, match=r"4\.658 or 4658"):
        with_decimal_point("4,658")


@pytest.mark.parametrize("scores", [[0, 5e-324], [-1e308, 1e308], [3, 3], [np.inf], [np.nan]])
def test_an_axis_fits_any_scores(scores):
    low, high = Scale(Quantity("value", log=False), np.array(scores, dtype=float)).axis()["range"]
    assert -np.inf < low < high < np.inf
