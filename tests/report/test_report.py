import html
import re

import pytest

import lionviz
from lionviz import Scenario, api
from lionviz.cli import main
from lionviz.problems import custom
from lionviz.report import report_html, scenarios_for

LINE = {
    "title": "<b>Line</b> & {x}",
    "minimize": "x + y",
    "unit": "<i>kg",
    "variables": {
        "x": {"label": "<script>", "from": 0, "to": 10, "now": 6},
        "y": {"from": 1, "to": 1, "now": 1},
    },
    "constraints": {"floor": "x >= 2", "<u>roof": "x <= 8"},
}


def report(definition=None, problem="custom", algorithm="de", budget=1500):
    """Its text, and the runs behind it."""
    options = {"definition": custom.write(definition)} if definition else {}
    scenarios = scenarios_for([Scenario(problem, algorithm, options=options, budget=budget)])
    searches = [api.prepare(each, record=True).run() for each in scenarios]
    page = report_html(searches)
    body = page[page.index("<h1>") : page.index("<main>")]
    assert not set(re.findall(r"<(\w+)", body)) - {
        *("h1", "h2", "p", "section", "table", "thead", "tbody", "tr", "th", "td")
    }
    text = " ".join(html.unescape(re.sub("<[^>]+>", " ", body)).split())
    assert not re.search("optimal|optimum", text, re.I)
    return text, searches


def changed(now=None, **more):
    x = LINE["variables"]["x"] | ({} if now is None else {"now": now})
    return LINE | {"variables": LINE["variables"] | {"x": x}} | more


def test_the_gain_is_against_today_and_only_the_tight_constraint_binds():
    text, _ = report(LINE, budget=2500)
    assert text.startswith("<b>Line</b> & {x} The best design found comes to 3 <i>kg, ")
    assert "which is 4 <i>kg (57.1%) less than today's 7 <i>kg." in text
    assert "<script> (x) 0 to 10 6 2" in text
    assert "One binds here: “floor”. Easing it" in text
    assert "result (<i>kg) as small as possible. Its formula is x + y." in text
    assert "of its range" not in text
    assert "<u>roof x <= 8 2 (25%) 6 (75%) met" in text
    assert "All 5 ended within 1%" in text
    assert "tried 12,500 designs" in text


@pytest.mark.parametrize(
    ("definition", "words"),
    [
        (changed(now=2), "Nothing was found that beats today's design, at 3"),
        (changed(now=1), "{x} Today's design is not workable: it breaks “floor”. The best"),
        (changed(minimize="", maximize="x + y"), "more than today's 7"),
        (changed(constraints={"far": "x >= 20"}), "No workable design was found."),
        (changed(constraints={"far": "x >= 20"}), "Even the nearest miss breaks “far”."),
        (changed(let={"k": 2, "z": "k x"}), "Named steps: k = 2; z = k x."),
        (changed(constraints={"x >= 20": "x >= 20"}), "nearest miss breaks Constraint 1."),
        (changed(constraints={"1 <= x <= 9": "1 <= x <= 9"}), "Constraint 1 (upper) 1 <= x <= 9"),
    ],
)
def test_the_headline_tells_each_way_that_it_can_end(definition, words):
    assert words in report(definition, budget=200)[0]


def test_runs_that_differ_are_not_said_to_agree_and_the_best_of_them_is_given():
    text, searches = report(problem="pressure_vessel", algorithm="random", budget=200)
    assert "Not all. 1 of 5 ended within 1%" in text
    assert f"comes to {min(each.best_f for each in searches):,.6g} dollars" in text
    assert "more than the best known, 6,059.71 dollars" in text


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ("truss52", "of the limit"),
        ("path", "rule The path stays on the map and touches no wall. met"),
    ],
)
def test_the_papers_applications_get_one_too(problem, words):
    assert words in report(problem=problem, algorithm="pso", budget=400)[0]


def test_a_fit_is_told_by_its_model_and_how_far_it_misses():
    text, _ = report(custom.EXAMPLES["cooling"], budget=3000)
    assert "by 0.483 °C (root mean square) and explains 99.9% of their variation." in text
    assert "The model y = a exp(-b t) + c is fitted to 21 rows of measurements." in text
    assert not re.search("design|of its range", text, re.I)


@pytest.mark.parametrize(
    ("low", "high", "warnings"),
    [
        (0, 3, ["a is at the top of its range; try another range."]),
        (7, 9, ["a is at the bottom of its range; try another range."]),
        (0, 9, []),
    ],
)
def test_a_result_at_an_end_of_its_range_gets_a_warning(low, high, warnings):
    data = {"t": [1, 2, 3], "y": [5, 10, 15]}
    text, _ = report(
        {"fit": "y = a t", "variables": {"a": {"from": low, "to": high}}, "data": data}
    )
    assert re.findall(r"a is at .*?\.", text) == warnings


def test_an_example_is_stated_and_its_thin_wire_is_not_taken_for_the_end_of_a_range():
    text, _ = report(problem="spring", budget=5000)
    assert "Its formula is (N + 2) D d^2. Named step: C = D / d." in text
    assert "Active coils (N) 2 to 15, whole" in text
    assert "of its range" not in text


def test_an_equality_is_met_and_is_not_said_to_bind():
    text, _ = report(changed(constraints={"exact": "x = 4"}, tolerance=0.1), budget=400)
    assert re.search(r"off by [\d.]+ met", text)
    assert "bind" not in text


def test_an_impossible_problem_gives_one_count_of_designs():
    text, _ = report(changed(constraints={"far": "x >= 20"}), budget=200)
    assert not re.search("feasible|works|points", text)


def test_the_command_writes_it_beside_its_json(tmp_path, capsys):
    (file := tmp_path / "line.toml").write_text(custom.write(LINE), "utf-8")
    words = ["run", "de", str(file), "--budget", "100", "--json", "--report"]
    assert main([*words, str(tmp_path / "line.html")]) == 0
    assert capsys.readouterr().out.startswith("{")
    assert "tried 500 designs" in (tmp_path / "line.html").read_text("utf-8")
    assert main([*words, str(file)]) == 2
    assert lionviz.load_problem(file).title == LINE["title"]
