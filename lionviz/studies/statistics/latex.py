"""A table as LaTeX that needs no package, and in which every name stays text."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",  # after \\, either of these would be read as its argument
        "*": "{*}",
        "−": "$-$",
        "λ": r"$\lambda$",
        "≤": r"$\leq$",
        "±": r"$\pm$",
    }
    | {c: f"$\\{unicodedata.name(c).split()[-1].lower()}$" for c in "αβγδεθμπρστω"}
)


def latex(frame: "DataFrame") -> str:
    names = {"Problem", "Statistic", "Algorithm", "Against"}
    columns = "".join("l" if column in names else "r" for column in frame.columns)
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", _row(frame.columns), r"\hline"]
    lines += map(_row, frame.itertuples(index=False, name=None))
    return "\n".join([*lines, r"\hline", r"\end{tabular}", ""])


def _row(cells: Iterable[object]) -> str:
    return " & ".join(map(_escaped, cells)) + r" \\"


def _escaped(cell: object) -> str:
    text = "".join(c if c.isprintable() else " " for c in str(cell)).translate(_ESCAPES)
    return re.sub(r"(?<!\S)-(?=\d|$)", "$-$", text)  # a minus sign, not a hyphen
