"""What each lesson says, against what is on the screen beside it, however the controls are set."""

import itertools
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from lionviz import api
from lionviz.content import lessons as content
from lionviz.content.lessons import evidence, get_lesson
from lionviz.core.marks import Gauge


def sidebar():
    from lionviz.ui.learn import text
    from lionviz.ui.state.learn import LearnState
    from lionviz.ui.state.url_sync import open_state

    text.show(open_state("learn", LearnState))


def opened(**query):
    page = AppTest.from_function(sidebar, default_timeout=60)
    page.query_params.update(query)
    return page.run()


def text_of(page):
    return " ".join(each.value for each in page.markdown)


def press(page, label):
    return next(button for button in page.button if button.label == label).click().run()


@pytest.mark.parametrize("name", ["hard", "lpo", "elapo", "luck"])
def test_a_sentence_names_each_choice_without_which_its_error_would_be_wrong(name):
    lesson = get_lesson(name)
    (path,) = Path(content.__file__).parent.glob(f"*-{name}.toml")
    explanation = tomllib.loads(path.read_text("utf-8"))["explanation"]
    for sentence in re.split(r"\.\s", explanation.lower()):
        claims = map(lesson.claims.get, re.findall(r"{(\w+)}", sentence))
        errors = [claim for claim in claims if claim and claim.measure == "error"]
        for claim, (key, control) in itertools.product(errors, lesson.controls.items()):
            others = (replace(claim, when={**claim.when, key: each}) for each in control.choices)
            if not all(claim.holds(evidence.measure(lesson, other)) for other in others):
                word = control.choices[claim.when.get(key, control.start)].label.split()[-1].lower()
                switched = "|alone|both" * (word in ("on", "off"))
                assert re.search(rf"\b({word}{switched})\b", sentence), (word, sentence)


def test_the_prediction_is_never_left_unexplained_beside_another_run():
    page = opened(lesson="hard", variables="10")
    assert "before you moved a control" in text_of(page)
    assert "before you moved" not in text_of(press(page, "Put the controls back"))
    assert not page.query_params.keys() - {"lesson"}

    page = press(opened(lesson="hard", variables="10", answer="1"), "Back")
    assert not page.query_params.keys() - {"lesson"}


def test_a_hit_is_not_rounded_up_to_the_target():
    lesson = get_lesson("moa")
    error = evidence.trial(lesson.scenarios({})[0]).error
    assert f"{error:.3g}" == "2"
    shown = re.search(r"MOA: error \*\*(.+?)\*\*", text_of(opened(lesson="moa", answer="1")))
    assert error == pytest.approx(float(shown[1]), abs=0.001)
    assert float(shown[1]) < lesson.target
    assert lesson.error_text(2.0000004) == "2.0000004"
    assert lesson.error_text(7.4124) == "7.41"


@pytest.mark.parametrize("landscape", ["upright", "turned"])
@pytest.mark.parametrize("sweep", ["on", "off"])
def test_lpos_gauge_ends_on_the_count_that_stopped_it(landscape, sweep):
    (scenario,) = get_lesson("lpo").scenarios({"landscape": landscape, "sweep": sweep})
    search = api.prepare(scenario, record=True).run()
    last = [item for item in search.recording.frames[-1].items if isinstance(item, Gauge)]
    assert search.message.endswith("4 of 4.")
    assert Gauge("Long stalls", 4, 4) in last


@pytest.mark.parametrize("name", ["elapo", "centre"])
def test_the_mirroring_phase_goes_by_the_name_that_the_player_gives_it(name):
    title = api.get_algorithm("elapo").phases["mirror"].title
    assert f"**{title}**" in get_lesson(name).experiment
