"""A formula's text as tokens, in whatever form it was typed or pasted."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterator
from typing import Literal, NamedTuple

from lionviz.core.problem import MAX_DIM
from lionviz.problems.formula.errors import FormulaError
from lionviz.problems.formula.names import WORD, DeclaredNames
from lionviz.problems.formula.vocabulary import CONSTANTS, FUNCTIONS

MAX_LENGTH = 10_000

_SPELLINGS = {
    **dict.fromkeys("−–—‐‑‒﹣", "-"),
    **dict.fromkeys("×·⋅∙•∗✕", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    "ˆ": "^",
    "∣": "|",
    "π": " pi ",
    "√": " sqrt ",
    "∛": " cbrt ",
}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_HEAD = re.compile(r"\s*[a-z][a-z0-9_]*\s*(?:\((?P<names>[a-z0-9_,\s]*)\)\s*)?:?=")
_SKIPPED = re.compile(r"\s+|(?:np|numpy|math)\.(?=[a-z])|\\(?:left|right)|\\(?=[a-z])|\.(?=[*/^])")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_INDEXED = re.compile(
    r"x(?:_?(?P<plain>[0-9]+)|(?:_\{|\()(?P<braced>[0-9]+)[})]|\[(?P<python>[0-9]+)\])"
)
_SIGN = re.compile(r"\*\*|\\cdot|\\times|[<>=]=|[<>=]|[-+*/^(),|\[\]{}]")
_SUPERSCRIPT = re.compile(f"[{_SUPERSCRIPTS}]+")
_AMBIGUOUS = re.compile(r"[0-9]+\s*\(|\[[^]]{1,20}\]\{")  # after a function: sin2(x), sqrt[3]{x}
_WORD = re.compile("[a-z_]+")
_SIGNS = {"==": "=", "**": "^", r"\cdot": "*", r"\times": "*"}
_LETTERS = ("x", "y", "z")


class Token(NamedTuple):
    kind: Literal["number", "constant", "variable", "function", "sign", "end"]
    text: str
    position: int
    value: float = 0  # of a number or constant; a variable's column


class Tokens:
    """`items` ends with an end token. `names` names each variable up to the last used."""

    def __init__(self, text: str, names: tuple[str, ...] | None = None) -> None:
        if len(text) > MAX_LENGTH:
            raise FormulaError(
                f"A formula may have at most {MAX_LENGTH:,} characters, not {len(text):,}"
            )
        self.text = text
        self._given = None if names is None else DeclaredNames(names)
        pieces = [_plain(character, keep_case=names is not None) for character in text]
        self._plain = "".join(pieces)
        self._origin = [at for at, piece in enumerate(pieces) for _ in piece] + [len(text)]
        head = _HEAD.match(self._plain) if names is None else None
        self._declared = self._declared_by(head) if head and head["names"] else []
        self._style = ""  # "letters" or "numbers", once a variable has shown which
        self._words = sorted({*FUNCTIONS, *CONSTANTS, *(self._declared or _LETTERS)}, key=len)[::-1]
        self.items = [*self._scan(head.end() if head else 0), Token("end", "", len(text))]
        count = max((int(t.value) + 1 for t in self.items if t.kind == "variable"), default=0)
        numbered = [f"x{column + 1}" for column in range(count)]
        self.names = numbered if self._style == "numbers" else self._declared or [*_LETTERS[:count]]
        if names is not None:
            self.names = list(names)

    def _error(self, problem: str, at: int, advice: str = "") -> FormulaError:
        return FormulaError(problem, self.text, self._origin[at], advice)

    def _declared_by(self, head: re.Match[str]) -> list[str]:
        """The variables in a leading `f(a, b) =`, in that order."""
        names = [name.strip() for name in head["names"].split(",")]
        names = [name.replace("_", "") if _INDEXED.fullmatch(name) else name for name in names]
        for index, name in enumerate(names):
            if not re.fullmatch("[a-z][a-z0-9_]*", name) or name in FUNCTIONS:
                raise self._error(f"'{name[:20]}' cannot name a variable", head.start("names"))
            if name in names[:index]:
                raise self._error(
                    f"The variable '{name[:20]}' is listed twice", head.start("names")
                )
        return names

    def _scan(self, at: int) -> Iterator[Token]:
        plain, word_start = self._plain, at
        while at < len(plain):
            position = self._origin[at]
            if not plain[at - 1 : at].isalpha():
                word_start = at
            if found := _SIGN.match(plain, at):
                yield Token("sign", _SIGNS.get(found[0], found[0]), position)
            elif found := _SKIPPED.match(plain, at):
                pass
            elif found := _NUMBER.match(plain, at):
                if math.isinf(float(found[0])):
                    raise self._error("The number is too large", at, "the limit is 1e308")
                if self._given and (advice := self._given.doubt_about_number(found[0])):
                    raise self._error(f"'{found[0]}' can be read two ways", at, advice)
                yield Token("number", found[0], position, float(found[0]))
            elif found := _SUPERSCRIPT.match(plain, at):
                power = unicodedata.normalize("NFKC", found[0]).replace("−", "-")
                if not re.fullmatch("[-+]?[0-9]+", power):
                    raise self._error("The raised power is not a whole number", at)
                yield Token("sign", "^", position)
                yield Token("number", power, position, float(power))
            elif self._given and (found := WORD.match(plain, at)):
                yield from self._declared_word(self._given, found)
            else:
                token, length = self._name(at, word_start)
                yield token
                at += length
                continue
            at = found.end()

    def _declared_word(self, given: DeclaredNames, found: re.Match[str]) -> Iterator[Token]:
        word, at = found[0], found.start()
        position, lower = self._origin[at], word.lower()
        if (column := given.column(word)) is not None:
            yield Token("variable", given.names[column], position, column)
        elif lower in FUNCTIONS:
            yield Token("function", lower, position)
        elif word == "e" or lower in ("pi", "π"):
            name = "e" if word == "e" else "pi"
            yield Token("constant", name, position, CONSTANTS[name])
        elif given.is_product(word, self._plain[found.end() :].lstrip().startswith("(")):
            for offset, letter in enumerate(word):
                if (column := given.column(letter)) is None:
                    yield Token("constant", "pi", self._origin[at + offset], math.pi)
                    continue
                yield Token("variable", given.names[column], self._origin[at + offset], column)
        else:
            raise self._error(f"Unknown name '{word[:20]}'", at, given.advice(word))

    def _name(self, at: int, word_start: int) -> tuple[Token, int]:
        """The longest known name here, so that `2pixy` is 2·pi·x·y."""
        plain, position = self._plain, self._origin[at]
        word = next((word for word in self._words if plain.startswith(word, at)), "")
        indexed = _INDEXED.match(plain, at)
        if indexed and len(indexed[0]) >= len(word):
            return self._indexed(indexed), len(indexed[0])
        if word in (self._declared or _LETTERS):
            self._use_style("letters", at)
            column = (self._declared or _LETTERS).index(word)
            return Token("variable", word, position, column), len(word)
        if word in CONSTANTS:
            return Token("constant", word, position, CONSTANTS[word]), len(word)
        if word and _AMBIGUOUS.match(plain, at + len(word)):
            advice = "write a power as sin(x)^2, a base as ln(x)/ln(3), a root as x^(1/3)"
            raise self._error(f"The number after {word} is ambiguous", at, advice)
        if word:
            return Token("function", word, position), len(word)
        if not (unknown := _WORD.match(plain, word_start)) or unknown.end() <= at:
            raise self._error(f"A formula cannot contain {self.text[position]!r}", at)
        near = difflib.get_close_matches(unknown[0][:20], [*FUNCTIONS, "pi"], n=1, cutoff=0.65)
        variables = ", ".join(self._declared[:8]) or "x, y, z or x1, x2, …"
        advice = f"did you mean {near[0]}?" if near else f"the variables are {variables}"
        raise self._error(f"Unknown name '{unknown[0][:20]}'", word_start, advice)

    def _indexed(self, found: re.Match[str]) -> Token:
        """x1, x_1, x_{1} and x(1) count from 1; x[0] counts from 0, as in Python."""
        digits = found["plain"] or found["braced"] or found["python"]
        number = int(digits[:9]) + bool(found["python"])
        name, at = f"x{number}", found.start()
        if name in self._declared:
            return Token("variable", name, self._origin[at], self._declared.index(name))
        if self._declared not in ([], ["x"]):  # f(x) may mean a vector
            advice = f"the variables are {', '.join(self._declared[:8])}"
            raise self._error(f"Unknown name '{found[0][:20]}'", at, advice)
        if not 1 <= number <= MAX_DIM:
            raise self._error(f"Variables run from x1 to x{MAX_DIM}, unlike the one", at)
        self._use_style("numbers", at)
        return Token("variable", name, self._origin[at], number - 1)

    def _use_style(self, style: str, at: int) -> None:
        if self._style not in ("", style):
            advice = "use x, y, z or else x1, x2, …; a power is written x^2"
            raise self._error("Two ways of naming variables are mixed", at, advice)
        self._style = style


def _plain(character: str, *, keep_case: bool = False) -> str:
    """In lower-case ASCII where it has such a form: 𝑥 is x, ₁ is 1, and invisible marks go."""
    if character in _SUPERSCRIPTS:
        return character
    if unicodedata.category(character) == "Cf":
        return ""
    if keep_case and character == "π":
        return character  # it may be part of a declared name
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if unicodedata.decomposition(character).startswith(("<super>", "<fraction>")):
        return character  # to be refused: eˣ must not be read as e·x, nor 1½ as 11/2
    folded = unicodedata.normalize("NFKC", character)
    folded = folded if keep_case else folded.lower()
    return "".join(_SPELLINGS.get(each, each) for each in folded)
