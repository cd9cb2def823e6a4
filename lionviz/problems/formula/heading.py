"""What stands before a formula: `f(a, b) =`, `@(x)`, `lambda x:` or a spreadsheet's `=`."""

import re
from typing import NamedTuple

_NAME = r"(?!(?:sum|prod)_[ijk]\s*=)[a-z][a-z0-9_]*(?:\{\s*\w+\})?"
_LIST = r"[a-z0-9_,\s{}.]*"
_EQUATION = re.compile(rf"\s*{_NAME}\s*(?:\((?P<names>{_LIST})\)\s*)?:?=")
_CODE = re.compile(
    rf"\s*(?:@\s*\((?P<matlab>{_LIST})\)|lambda\b(?P<lambda>{_LIST}):"
    rf"|(?:def\s+\w+\s*\((?P<def>{_LIST})\)\s*:\s*)?return\b)"
)
_CELL = re.compile(r"\s*=(?!=)")


class Heading(NamedTuple):
    """The formula starts at `end`. The heading lists the variables `names` at `position`."""

    end: int = 0
    names: tuple[str, ...] = ()
    position: int = 0
    is_code: bool = False
    is_cell: bool = False


def read_heading(plain: str, *, declared: bool) -> Heading:
    if cell := _CELL.match(plain):
        return Heading(cell.end(), is_cell=True)
    if declared:
        return Heading()
    equation = _EQUATION.match(plain)
    code = _CODE.match(plain, equation.end() if equation else 0)
    if not (found := code or equation):
        return Heading()
    listed = re.sub("[{}]", "", found[found.lastgroup]) if found.lastgroup else ""
    if not listed.strip() or "..." in listed:  # f(x1, ..., xn) says no more than f(x)
        return Heading(found.end(), is_code=bool(code))
    names = tuple(name.strip() for name in listed.split(","))
    return Heading(found.end(), names, found.start(found.lastgroup or 0), bool(code))
