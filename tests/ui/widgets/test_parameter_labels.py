import re

import pytest

import lionviz
from lionviz import api
from lionviz.ui.widgets.parameter_controls import help_of, label_of


@pytest.mark.parametrize("algorithm", lionviz.list_algorithms())
def test_a_label_repeats_no_word_and_the_name_for_links_can_be_found(algorithm):
    for parameter in api.get_algorithm(algorithm).parameters:
        visible = re.sub("`.*`", "", label_of(parameter)).split()
        assert visible.count(parameter.name) <= 1
        assert visible[0] == parameter.name or f"`{parameter.name}`" in help_of(parameter)
