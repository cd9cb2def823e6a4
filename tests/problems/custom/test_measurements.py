"""Tables of measurements, as people save and paste them."""

import io
import math

import openpyxl
import pytest

from lionviz.problems.custom import read_measurements
from lionviz.tables.grid import ReadingError

TABLE = {"t": [0, 1.5, 3], "y": [10, 7.25, -2]}


@pytest.mark.parametrize(
    "content",
    [
        b"t,y\n0,10\n1.5,7.25\n3,-2\n",
        "Run 7\n\nt (s);y [°C];who\r\n0;10;Zoë\r\n\r\n1,5;7,25;Al\r\n3;-2;Al\r\n".encode("cp1252"),
        "t / s\ty\n0\t10\n1.5\t7.25\n3\t−2\n".encode("utf-16"),
        "Probe,7\nBy,Ann\nt,y\n0,10\n1.5,7.25\n3,-2\nMean,5.08\nEnd of run\n",
        "t,y\ns,mV\n0,10\n1.5,7.25\n3,-2\n",
        "t (s) y (V)\n0 10\n1.5 7.25\n3 -2\n",
        "# t y\n0 10\n1.5 7.25\n3 -2\n",
        ",t,y\n0,0,10\n1,1.5,7.25\n2,3,-2\n",
        "day,t,y\n2024-01-01,0,10\n2024-01-02,1.5,7.25\n2024-01-03,3,-2\n",
        "| t | y |\n|---|---|\n| 0 | 10 |\n| 1.5 | 7.25 |\n| 3 | -2 |\n",
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(content):
    assert read_measurements(content) == TABLE


def test_a_workbook_is_read_from_its_first_sheet_with_a_table():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Data")
    for row in (["Cooling"], [], ["t (min)", "y"], *zip(*TABLE.values(), strict=True)):
        sheet.append(row)
    book.save(file)
    table = read_measurements(file.getvalue())
    assert (table, table.units, table.sheets) == (TABLE, {"t": "min"}, ("Sheet", "Data"))
    assert list(table.with_units()) == ["t (min)", "y"]


def test_headers_become_names_that_a_formula_can_use():
    table = read_measurements("Flow rate (l/s),max,2nd,v,v\n1,2,3,4,5\n")
    assert list(table) == ["Flow_rate", "max_", "x_2nd", "v", "v_2"]
    assert "In a formula, column 1 ('Flow rate (l/s)') is Flow_rate." in table.how
    assert read_measurements("1,2\n3,4\n") == {"x": [1, 3], "y": [2, 4]}


def test_a_gap_stays_in_its_row_and_is_reported():
    table = read_measurements("t,y\n0,\n1,5\n2,#N/A\n3,6\n")
    assert table["t"] == [0, 1, 2, 3]
    assert [math.isnan(value) for value in table["y"]] == [True, False, True, False]
    assert any("rows 2, 4" in sentence for sentence in table.how)


def test_an_ambiguous_number_waits_for_the_decimal_mark():
    content = "t;y\n1;1,234\n2;2,468\n"
    with pytest.raises(ReadingError, match=r"Row 2, column 2.*could be 1234 or 1.234"):
        read_measurements(content)
    assert read_measurements(content, decimal=",")["y"] == [1.234, 2.468]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("t,y\n0,1\n1,2o\n2,3\n", "Row 3, column 2.*not a number"),
        ("t,y\n0,l\n1,2\n2,3\n", "Row 2, column 2.*not a number"),
        ("t,y\n0,1\n1,inf\n", "Row 3.*finite"),
        ("t,y\n0,1\n1,2,5\n2,3\n", "Row 3, column 3.*semicolons"),
        ("t,y\n0,1,5\n1,2,5\n", "no header above it"),
        ("y\n1\n2\n", "two columns"),
        pytest.param("t,y\n" + "1,2\n" * 10_001, "10,001 rows", marks=pytest.mark.slow),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_is_refused_by_its_place(content, words):
    with pytest.raises(ReadingError, match=words):
        read_measurements(content)
