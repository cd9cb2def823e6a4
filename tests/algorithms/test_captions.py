"""The words and gauges that go with every algorithm's pictures."""

import re
from functools import cache
from itertools import pairwise

import pytest

import lionviz
from lionviz import api
from lionviz.core.marks import Gauge, Note, Plot

TWO_LINES = 2 * 115
SKIPPED = "Skipped 12 iterations to get here."  # The player may add this to any note.

every_algorithm = pytest.mark.parametrize("name", lionviz.list_algorithms())


@cache
def frames(name, problem="formula", **params):
    options = {"algorithm": name, "preset": "classroom", "budget": 3000, "params": params}
    return lionviz.minimize(problem, record=True, **options).recording.frames


def shown(kind, frames):
    return [item for frame in frames for item in frame.items if isinstance(item, kind)]


def texts(frames):
    written = [item.text for item in shown(Note | Gauge, frames)]
    return " ".join(written + [plot.x_label for plot in shown(Plot, frames)])


@every_algorithm
@pytest.mark.parametrize("problem", ["formula", "pressure_vessel"])
def test_a_caption_and_its_note_fit_in_two_lines(name, problem):
    algorithm = api.get_algorithm(name)
    for frame in frames(name, problem):
        phase, notes = algorithm.phases[frame.phase], (note.text for note in shown(Note, [frame]))
        text = " ".join([f"{algorithm.title} 2 · {phase.title}:", phase.caption, *notes, SKIPPED])
        assert len(text) <= TWO_LINES, text


@every_algorithm
def test_no_variable_or_number_is_written_as_code(name):
    assert not re.findall(r"\bx\d|\de-\d|\de\+0|(?<!\w)-\d", texts(frames(name)))


@pytest.mark.parametrize("name", ["lpo", "bbo"])
@pytest.mark.parametrize(("problem", "variable"), [("formula", "y"), ("rastrigin", "x₂")])
def test_a_note_names_a_variable_as_the_axes_do(name, problem, variable):
    assert re.search(rf"along {variable},| {variable} from rank", texts(frames(name, problem)))


@pytest.mark.parametrize(
    ("name", "label", "parameter", "value"),
    [
        ("lpo", "Stalls to a takeover", "ths", 3),
        ("lpo", "Stalls to a sweep", "thls", 7),
        ("lpo", "Long stalls", "sweeps", 3),
        ("elapo", "Mirrored points kept", "nq", 7),
        ("lbbo", "Hypercube check", "hypercube_every", 7),
        ("lbbo", "Calls to newcomers", "reinitialise_every", 700),
        ("lpoa", "Jitter", "first_jitter", 0.2),
        ("firefly", "Random step", "randomness", 0.7),
        ("woa", "Longest stride", "reach", 3.0),
        ("ga", "Children mutated", "population", 17),
    ],
)
def test_a_gauge_agrees_with_the_slider_that_sets_it(name, label, parameter, value):
    film = frames(name, "rastrigin", **{parameter: value})
    gauges = [gauge for gauge in shown(Gauge, film) if gauge.label == label]
    assert {gauge.limit for gauge in gauges} == {value}
    if text := gauges[0].text:  # A shrinking step starts at about the slider's value, in its units.
        assert float(text.split()[0]) == pytest.approx(value, rel=0.1)


def test_lpo_announces_a_takeover_with_the_stall_that_passes_its_slider():
    film = frames("lpo", "rastrigin")
    crownings = [film[i - 1] for i, frame in enumerate(film) if frame.phase == "takeover"]
    assert "3 > 2" in texts(crownings[:1])
    assert "a takeover follows" in texts(crownings[:1])


def test_elapo_says_whether_it_will_mirror():
    film = frames("elapo", "rastrigin", trigger_distance=1.0)
    verdicts = {
        ("some are mirrored" in texts([frame]), after.phase == "mirror")
        for frame, after in pairwise(film)
        if frame.phase == "average" and after.iteration == frame.iteration
    }
    assert verdicts == {(True, True), (False, False)}
