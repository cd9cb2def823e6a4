"""The many spellings of a formula, from Unicode, LaTeX and code, reduced to one."""

import re
import unicodedata
from collections.abc import Callable

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"

_CHARACTERS = {
    **dict.fromkeys("−–—‐‑‒﹣", "-"),
    **dict.fromkeys("×·⋅∙•∗✕", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys("⌋⌉", ")"),
    "≠": "!=",
    "ˆ": "^",
    "∣": "|",
    "∥": "‖",
    "⌊": " floor(",
    "⌈": " ceil(",
    "√": " sqrt ",
    "∛": " cbrt ",
    "∑": r" \sum ",
    "∏": r" \prod ",
    "∞": " inf ",
}
_GREEK_SIGNS = {"π": " pi ", "Σ": r" \sum "}  # among declared names, these are letters
_COMMANDS = {
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("le", "leq", "leqslant"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant"), ">="),
    **dict.fromkeys(("ne", "neq"), "!="),
    **dict.fromkeys(("vert", "lvert", "rvert"), "|"),
    **dict.fromkeys(("Vert", "lVert", "rVert"), "‖"),
    **dict.fromkeys(("rfloor", "rceil"), ")"),
    **dict.fromkeys(("dfrac", "tfrac", "cfrac"), r"\frac"),
    **dict.fromkeys(("dots", "ldots", "cdots", "dotsc"), "..."),
    **dict.fromkeys(("left", "right", "quad", "qquad", "limits", "nolimits"), " "),
    **{size + side: " " for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")},
    **dict.fromkeys(("displaystyle", "textstyle", *",;:! "), " "),
    "|": "‖",
    "{": "{",
    "}": "}",
    "lt": "<",
    "gt": ">",
    "div": "/",
    "infty": " inf ",
    "lfloor": " floor(",
    "lceil": " ceil(",
}
_FONTS = "mathbf|boldsymbol|bm|vec|mathrm|mathit|textbf|texttt|text|operatorname"
_SCRIPT = r"(?:\{[^{}]{1,20}\}|[0-9A-Za-z])"
_SUBSCRIPT_RUN = re.compile("[₀-₉₊₋₌]{0,8}[ᵢⱼₖₙ][ᵢⱼₖₙ₀-₉₊₋₌]*|(?<=[|‖∥])[₀-₉]")
_SUPERSCRIPT_RUN = re.compile(f"[ⁿᴺᴰᵈⁱ][{SUPERSCRIPTS}]*")

Replacement = str | Callable[[re.Match[str]], str]


class Spelling:
    """`plain` is the text in one spelling, and `origin` has each character's place in the text."""

    def __init__(self, text: str, *, declared: bool) -> None:
        self.plain, self.origin = text, list(range(len(text) + 1))
        self._replace(_SUBSCRIPT_RUN, lambda run: f"_{{{_folded(run[0])}}}")
        self._replace(_SUPERSCRIPT_RUN, lambda run: f"^{{{_folded(run[0])}}}")
        signs = _CHARACTERS if declared else _CHARACTERS | _GREEK_SIGNS
        if not declared and re.search(r"[Σ∑]|x_\{?[ijk]|Π\s*_", self.plain):
            signs = signs | {"Π": r" \prod "}  # otherwise it is π in capitals
        self._replace(r"[^\x00-\x7f]", lambda found: _character(found[0], signs))
        self._unwrap()
        self._latex()
        if not declared:
            self._replace("[^\x00-@[-\x7f]", lambda found: _lower(found[0]))
        self._replace(r"(?:(?:np|numpy|math|linalg)\.){1,3}(?=[a-z])", " ")

    def _unwrap(self) -> None:
        self._replace(r"\A\s*(?:\$\$?|\\[\[(])|(?:\$\$?|\\[\])])[\s.,]*\Z", " ")
        if re.match(r"\s*\{\s*\\(?:display|text)style", self.plain):  # as Wikipedia wraps them
            self._replace(r"\A\s*\{|\}\s*\Z", " ")
        self._replace(r"(?:\.\.\.|\\)[ \t\r]*\n", " ")  # a line of code goes on
        self._replace(r"\bfor x_i in x(?=\s*[])])", "")  # x_i runs over x as it is

    def _latex(self) -> None:
        self._replace(r"\\([A-Za-z]+|.)", lambda found: _COMMANDS.get(found[1], found[0]))
        font = rf"\\(?:{_FONTS})(?:\s*\{{\s*(\w+)\s*\}}|\s+(\w))"
        self._replace(rf"\{{{font}\}}(?=\s*[)_])", lambda found: f" {found[1] or found[2]}")
        self._replace(font, lambda found: f" {found[1] or found[2]}")
        self._replace(r"(?:[;,]|(?<![0-9.])\.)\s*\Z", "")
        self._replace(r"\\frac\s*([0-9])\s*([0-9A-Za-z]?)", _braced_fraction)
        self._replace(r"(=\s*[0-9]\}\^[nNdD])(?=[a-z])(?!im)", r"\1 ")  # a limit is one letter
        self._replace(r"_\s*\{\s*(\d)\s*<=\s*([a-z])\s*<=([^{}]{1,20})\}", r"_{\2=\1}^{\3}")
        self._replace(r"log\s*_(?:\{(2|10)\}|(2|10))", r"log\1\2 ")
        self._replace(rf"(?<=x)(\^{_SCRIPT})(_{_SCRIPT})", r"\2\1")

    def _replace(self, pattern: str | re.Pattern[str], new: Replacement) -> None:
        pieces: list[str] = []
        origin: list[int] = []
        at = 0
        for found in re.finditer(pattern, self.plain):
            piece = found.expand(new) if isinstance(new, str) else new(found)
            if piece != found[0]:
                pieces += [self.plain[at : found.start()], piece]
                origin += self.origin[at : found.start()]
                origin += [self.origin[found.start()]] * len(piece)
                at = found.end()
        self.plain = "".join(pieces) + self.plain[at:]
        self.origin = origin + self.origin[at:]


def _braced_fraction(found: re.Match[str]) -> str:
    return r"\frac" + "".join(f"{{{part}}}" for part in found.groups() if part)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("−", "-")


def _lower(character: str) -> str:
    return " pi " if character == "Π" else character.lower()


def _character(character: str, signs: dict[str, str]) -> str:
    """In ASCII where it has such a form: 𝑥 is x, ₁ is 1, and invisible marks go."""
    if unicodedata.category(character) == "Cf":
        return ""
    if character in signs:
        return signs[character]
    if unicodedata.decomposition(character).startswith(("<super>", "<fraction>")):
        return character  # eˣ must not be read as e·x, nor 1½ as 11/2
    return "".join(signs.get(each, each) for each in unicodedata.normalize("NFKC", character))
