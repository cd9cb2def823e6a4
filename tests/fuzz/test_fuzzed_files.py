import io
import json
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import openpyxl

from lionviz import Scenario, api
from lionviz.problems import formula, paths
from lionviz.studies import statistics
from lionviz.studies.reading import read_results
from lionviz.ui.talks import talk_file

SAMPLES = Path(__file__).parents[1] / "samples"
FORMULAS = [
    "x^2 + y^2 + 8 sin(2x) cos(y)",
    "f(a, b) = √a² − |b|·max(a, 2e-3, pi)",
    r"\left(x_{1} - 1\right)^{2} \cdot np.exp(x[1]) / sin²x_3",
    r"$f(\mathbf{x}) = \frac{1}{n} \sum_{i=1}^{n-1} (x_{i+1} - \sqrt[3]{x_i})^2 + \|x\|_1$",
    r"Σᵢ₌₁ⁿ (\sum_{j=1}^i x_j)² − Π cos(xᵢ/√i) + ||x - [1, 2]||",
    "@(x) sum([1:n-1].*x(2:end).^2, 2) + max(cumsum(x)) * (x(1) > 0);",
    "lambda x: np.sum(x[1:] - x[:-1]) + mean([v if v > 0 else 1 for v in x])",
    "=IF(0 < x <= 1 and y <> 2, norm(x, y), prod(k for k in range(1, 4)))",
]
RELATIONS = [r"1 ≤ \frac{dD}{σ_1} < \sum_{k=1}^3 e^k", "if(d > D, norm(d, e), 2) == mean([d, 1])"]
TABLES = [
    "problem,DE,PSO,GA\nF1,0.012,0.3,1\nF2,15.2,9.7,2\nF3,1e-8,inf,3\n",
    "algorithm;problem;dim;run;error\nDE;F1;2;1;0,5\nDE;F1;2;2;0,7\nGA;F1;2;1;3\nGA;F1;2;2;4\n",
    "Table 2\nF\tDE\t\tGA\t\n\tMean\tStd\tMean\tStd\nF1\t1.5\t0.1\t2\t0.2\nF2\t3\t1\t2\t1\n",
    "problem,stat,DE,GA\nF1,Mean,1,2\n,Std,3,4\nF2,Mean,5,6\n,Std,7,8\nMean rank,,1,2\n",
    "| f | DE | GA |\n|---|---|---|\n| F1 | **1.2 ± 0.3** | 2×10⁻³ + |\n| F2 | 12% | 4 (0.1) |\n",
    "f & DE & GA \\\\ \\hline\nF1 & $1.2\\times10^{-3}$ & \\textbf{2} \\\\\nF2 & 3 & 4 \\\\\n",
    "     DE   GA\nF1  1.5  -2\nF2  3    4\n",
    "algorithm,problem,dim,seed,nq,nfev,fun,error,failure\n"
    "elapo,sphere,2,0,1,50,0.1,0.1,\nelapo,sphere,2,0,5,50,,,died\n",
]
HEADERS = ["problem", "algorithm", "run", "dim", "error", "fun", "Mean", "Std", "rank", "sep=", "D"]
MAP = "type octile\nheight 4\nwidth 5\nmap\n.....\n.@@T.\n.G.W.\n.....\n"
TASKS = "version 1\n0\tsmall.map\t5\t4\t0\t0\t4\t3\t7\n0\tsmall.map\t5\t4\t1\t2\t4\t0\t6.4\n"


def evaluate(problem):
    assert np.shape(problem(problem.bounds.T)) == (2,)


def test_formulas_and_bounds(fuzz):
    words = ["sin", "hypot", "x1000", "x0", "e", "**", "..", "to", "⁻", "π", "(", "|", "^"]
    words += ["sum", "Σ", "_", "i", "n", ":", "x", "[", "]", "if", "for", "‖", r"\frac", "9e9"]
    for _ in fuzz.rounds(600):
        with fuzz.trying(text := fuzz.text(fuzz.pick(FORMULAS), words)):
            evaluate(api.get_problem("formula", formula=text))
            assert ElementTree.fromstring(formula.parse(text).mathml()).tag == "math"
        with fuzz.trying(text := fuzz.text(fuzz.pick(RELATIONS), words)):
            for left, _, right in formula.parse_relations(text, ["d", "D", "σ_1", "e"]):
                assert np.shape(left(np.ones((2, 4))) - right(np.ones((2, 4)))) == (2,)
                assert ElementTree.fromstring(left.mathml()).tag == "math"
        with fuzz.trying(text := fuzz.text(fuzz.pick(["-5, 5", "(-pi..pi); [0, 2^3]"]), words)):
            evaluate(api.get_problem("formula", bounds=formula.read_bounds(text, 2)))


def analyse(fuzz, data):
    options = {"lower_is_better": False, "decimal": ",", "transpose": True, "value": "fun"}
    chosen = {name: value for name, value in options.items() if fuzz.random.random() < 0.1}
    with fuzz.trying((data, chosen)):
        reading = read_results(data, **chosen)
        assert not any(np.isnan(sample).any() for sample in reading.results.samples.values())
        assert statistics.analyse(reading.results).verdict


def test_tables(fuzz):
    for _ in fuzz.rounds(400):
        analyse(fuzz, fuzz.file(fuzz.pick(TABLES), HEADERS))


def test_workbooks(fuzz):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in [["problem", "DE", "GA"], ["F1", 0.5, 2], ["F2", 3, 1e-9], ["Mean", "=B2", None]]:
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for _ in fuzz.rounds(40):
        target = fuzz.pick([*parts, *["xl/worksheets/sheet1.xml"] * 20])
        with zipfile.ZipFile(changed := io.BytesIO(), "w") as archive:
            for name, text in parts.items():
                text = fuzz.text(text, ["XFD9", "A1048576", "e", "d"]) if name == target else text
                archive.writestr(zipfile.ZipInfo(name), text)
        analyse(fuzz, fuzz.pick([bytes, bytes, fuzz.bytes])(changed.getvalue()))


def test_maps_tokens_and_tasks(fuzz):
    grid = paths.read_map(MAP.encode())
    for _ in fuzz.rounds(300):
        with fuzz.trying(data := fuzz.file(MAP, ["@", ".", "@@@@@", "height", "map"])):
            evaluate(api.get_problem("path", map=paths.read_map(data)))
        with fuzz.trying(token := fuzz.bytes(grid.token.encode()).decode("latin-1")):
            evaluate(api.get_problem("path", map=paths.safe_map(token)))
        with fuzz.trying(data := fuzz.file(TASKS)):
            start, goal, _ = paths.read_tasks(data, grid)[0]
            evaluate(api.get_problem("path", map=grid, start=start, goal=goal))


def test_scenarios_and_talks(fuzz):
    problems = {
        "rastrigin": {"dim": 2, "shift": [1, 2], "rotate": 1, "noise": False, "maximize": False},
        "formula": {"formula": "x + y", "bounds": [[0, 1], [2, 3]], "dim": 2},
        "path": {"map": "park", "start": [4, 27], "goal": [60, 12], "cost": "exact", "penalty": 1},
        "truss72_case1": {"loads": "paper"},
        "cec2015/f1": {"dim": 10, "data": "seeded"},
    }
    files = [json.loads((SAMPLES / "talk_v1.json").read_text("utf-8"))] + [
        Scenario(name, "lpo", options=options, params={"mc0": 1.5}).to_dict()
        for name, options in problems.items()
    ]
    for _ in fuzz.rounds(200):
        content = fuzz.pick(files)
        if "options" in content and fuzz.random.random() < 0.5:
            content = content | {"options": fuzz.json(content["options"])}
        else:
            content = fuzz.json(content)
        text = json.dumps(content)
        with fuzz.trying(data := fuzz.file(text) if fuzz.random.random() < 0.2 else text.encode()):
            views = talk_file.load(data)
            "".join(talk_file.complaints(views)).encode()
            assert talk_file.load(talk_file.dump(views)) == views
