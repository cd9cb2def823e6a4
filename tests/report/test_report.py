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
    assert "<script> (x) 6 2" in text
    assert "Here floor does" in text
    assert "<u>roof x <= 8 2 (25%) 6 (75%) met" in text
    assert "All 5 ended within 1%" in text
    assert "tried 12,500 designs" in text


@pytest.mark.parametrize(
    ("definition", "words"),
    [
        (changed(now=2), "Nothing was found that beats today's design, at 3"),
        (changed(now=1), "more than today's 2 <i>kg. Unlike today's, it meets every constraint."),
        (changed(minimize="", maximize="x + y"), "more than today's 7"),
        (changed(constraints={"far": "x >= 20"}), "No workable design was found."),
        (changed(constraints={"far": "x >= 20"}), "Even the nearest miss breaks far."),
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
    ("problem", "words"), [("truss52", "of the limit"), ("path", "touches no wall. met")]
)
def test_the_papers_applications_get_one_too(problem, words):
    assert words in report(problem=problem, algorithm="pso", budget=400)[0]


def test_a_fit_is_told_by_how_far_it_misses():
    assert "The best fit found misses the measurements by" in report(custom.EXAMPLES["cooling"])[0]


def test_the_command_writes_it_beside_its_json(tmp_path, capsys):
    (file := tmp_path / "line.toml").write_text(custom.write(LINE), "utf-8")
    words = ["run", "de", str(file), "--budget", "100", "--json", "--report"]
    assert main([*words, str(tmp_path / "line.html")]) == 0
    assert capsys.readouterr().out.startswith("{")
    assert "tried 500 designs" in (tmp_path / "line.html").read_text("utf-8")
    assert main([*words, str(file)]) == 2
    assert lionviz.load_problem(file).title == LINE["title"]
