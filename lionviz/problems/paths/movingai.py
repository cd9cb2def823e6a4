"""Moving AI benchmark files: `.map` grids and `.scen` lists of tasks."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lionviz.core import checks
from lionviz.problems.data import decoded
from lionviz.problems.paths.grid import MAX_SIDE, Cell, GridMap

MAX_BYTES = 4_000_000
MAX_TASKS = 20_000
FREE, BLOCKED = ".GS", "@OTW"
_FOREIGN = re.compile(f"[^{FREE}{BLOCKED}]")


class Task(NamedTuple):
    start: Cell
    goal: Cell
    length: float  # as the file states it: by 8-neighbour steps, so a curve can be shorter


def read_map(data: bytes, name: str = "The map") -> GridMap:
    lines = _lines(data, name)
    header: dict[str, int] = {}
    number = 1
    try:
        for number, line in lines:  # noqa: B007 (the message names it)
            if line.lower() == "map":
                break
            _read_header(line, header)
        else:
            raise ValueError("the file ends before the line 'map' that starts the rows.")
        for key in {"height", "width"} - header.keys():
            raise ValueError(f"the rows start, but the header gave no {key}.")
        width, height = header["width"], header["height"]
        rows: list[str] = []
        for number, row in lines:  # noqa: B007
            if len(rows) == height:
                raise ValueError(f"there are more rows than the height of {height}.")
            if foreign := _FOREIGN.search(row):
                raise ValueError(
                    f"{checks.quoted(foreign[0])} in column {foreign.start() + 1} is neither free "
                    f"({' '.join(FREE)}) nor blocked ({' '.join(BLOCKED)})."
                )
            if len(row) != width:
                raise ValueError(f"the row has {len(row):,} cells, but the width is {width}.")
            rows.append(row)
        if len(rows) < height:
            raise ValueError(f"the file ends after {len(rows)} of its {height} rows.")
    except ValueError as error:
        raise ValueError(f"{name}, line {number}: {error}") from None
    letters = np.frombuffer("".join(rows).encode(), np.uint8).reshape(height, width)
    return GridMap(np.isin(letters, list(BLOCKED.encode())), name)


def read_tasks(data: bytes, grid: GridMap, name: str = "The task list") -> list[Task]:
    """Every task, as written: one whose ends are blocked is refused when it is run."""
    tasks: list[Task] = []
    for number, line in _lines(data, name):
        try:
            if len(tasks) == MAX_TASKS:
                raise ValueError(f"a file may have at most {MAX_TASKS:,} tasks.")
            if tasks or not line.lower().startswith("version"):
                tasks.append(_task(line, grid))
            elif line.lower().split() not in (["version", "1"], ["version", "1.0"]):
                raise ValueError(f"only version 1 is read, not {checks.quoted(line[:80])}.")
        except ValueError as error:
            raise ValueError(f"{name}, line {number}: {error}") from None
    if not tasks:
        raise ValueError(f"{name} has no tasks.")
    return tasks


def _lines(data: bytes, name: str) -> Iterator[tuple[int, str]]:
    """Those that are not blank, trimmed and numbered."""
    if len(data) > MAX_BYTES:
        raise ValueError(f"{name} is larger than the limit of {MAX_BYTES // 10**6} MB.")
    text = decoded(data).removesuffix("\x1a")  # DOS's end-of-file mark
    if not text.strip():
        raise ValueError(f"{name} is empty.")
    lines = enumerate(map(str.strip, io.StringIO(text, newline=None)), 1)
    return ((number, line) for number, line in lines if line)


def _read_header(line: str, header: dict[str, int]) -> None:
    key, *rest = line.lower().split(maxsplit=1)
    value = "".join(rest)
    if key not in ("type", "height", "width"):
        raise ValueError(f"expected type, height, width or map, not {checks.quoted(line[:80])}.")
    if key in header:
        raise ValueError(f"the {key} is given twice.")
    if key != "type":
        header[key] = checks.whole_number(value, f"the {key}", 2, MAX_SIDE)
    elif value != "octile":
        raise ValueError(f"the type must be octile, not {checks.quoted(value[:80])}.")


def _task(line: str, grid: GridMap) -> Task:
    fields = line.rsplit(maxsplit=7)  # from the right: the map's name may have spaces
    if len(fields) < 8 or len(fields[0].split(maxsplit=1)) < 2:
        raise ValueError(
            "a task needs 9 fields: bucket, map, width, height, start x, y, goal x, y, length."
        )
    width = checks.whole_number(fields[1], "the width", 1, 10**6)
    height = checks.whole_number(fields[2], "the height", 1, 10**6)
    if (width, height) != (grid.width, grid.height):
        raise ValueError(
            f"the task is for a map of {width} × {height} cells, and this one has "
            f"{grid.width} × {grid.height}. Use the map that it was made for, at that scale."
        )
    length = checks.number(fields[7], "the length")
    checks.require_range(length, "the length", 0, np.inf)
    return Task(grid.cell(fields[3:5], "start"), grid.cell(fields[5:7], "goal"), length)
