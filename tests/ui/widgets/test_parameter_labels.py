import re

import pytest

import lionviz
from lionviz import api
from lionviz.ui.widgets.parameter_controls import help_of, label_of


@pytest.mark.parametrize("algorithm", lionviz.list_algorithms())
def test_a_label_repeats_no_word_and_the_name_for_links_can_be_found(algorithm):
    for parameter in api.get_algorithm(algorithm).parameters:
        visible = re.sub("`.*`", "", label_of(parameter)).lower()
        assert visible.startswith(parameter.label.lower())
        assert re.findall(r"\w+", visible).count(parameter.name) <= 1
        named = visible == parameter.name or visible.endswith(f" ({parameter.name})")
        assert named or f"`{parameter.name}`" in help_of(parameter)


@pytest.mark.parametrize(
    ("name", "label"), [("mc0", "cub spread (mc0)"), ("iterations", "iteration cap `iterations`")]
)
def test_a_name_follows_the_plain_words_unless_it_repeats_them(name, label):
    assert label_of(api.get_algorithm("lpo").parameter(name)) == label
