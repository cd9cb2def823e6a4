"""A formula's text as tokens, in whatever form it was typed or pasted."""

import difflib
import math
import re
import unicodedata
from typing import Literal, NamedTuple

from lionviz.core.problem import MAX_DIM
from lionviz.problems.formula import vocabulary
from lionviz.problems.formula.errors import FormulaError
from lionviz.problems.formula.heading import read_heading
from lionviz.problems.formula.names import WORD, DeclaredNames
from lionviz.problems.formula.spelling import SUPERSCRIPTS, Spelling
from lionviz.problems.formula.vocabulary import CONSTANTS, FORMS, FUNCTIONS, REFUSED, SIZES

MAX_LENGTH = 10_000

_SKIPPED = re.compile(r"\s+|\\(?=[^\W\d_])|\.(?=[*/^])")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_NUMBERED = r"(?P<plain>[0-9]+)|(?:_\{|\((?::,\s*)?)(?P<braced>[0-9]+)[})]"
_NUMBERED = rf"(?:_?{_NUMBERED}|\[(?::,\s*)?(?P<python>[0-9]+)\])"
_SIGN = re.compile(r"\*\*|\\cdot|\\times|[<>=!~]=|<>|&&?|[-+*/^(),|‖\[\]{}<>=:]")
_SIGNS = {"**": "^", r"\cdot": "*", r"\times": "*", "==": "=", "~=": "!=", "<>": "!="}
_SIGNS |= {"&": "and", "&&": "and"}
_SUPERSCRIPT = re.compile(f"[{SUPERSCRIPTS}]+")
_AMBIGUOUS = re.compile(r"[0-9]+\s*\(")  # after a function, as in sin2(x)
_WORD = re.compile("[a-z_]+")
_LETTERS_ONLY = re.compile("[a-z]+")
_LETTERS = ("x", "y", "z")
_SHAPE = re.compile(r"\.(?:size\b|shape\[(?:0|-?1)\])")
_SUBSCRIPT = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]{0,40}\)){1,60})[)\]]")
_LOOP = re.compile(r"\bfor\s+([a-z]\w*)\s+in\b|(?:sum|prod|max|min)\s*_\s*[{(]\s*([a-z])\s*=")
_LOST_BRACES = re.compile(r"x_?i\+1\s*[-^]|-\s*x_?i[-+]1(?![0-9.])")

Kind = Literal[
    "number",
    "constant",
    "variable",
    "vector",  # x, with a subscript to come
    "index",
    "size",
    "function",
    "series",  # Σ and its kin, whose terms need no brackets
    "sign",
    "end",
]


class Token(NamedTuple):
    kind: Kind
    text: str
    position: int
    value: float = 0  # of a number or constant; a variable's column


class Tokens:
    """`items` ends with an end token. `letters` are the variables that go by name, not number."""

    def __init__(self, text: str, names: tuple[str, ...] | None = None) -> None:
        if len(text) > MAX_LENGTH:
            raise FormulaError(
                f"A formula may have at most {MAX_LENGTH:,} characters, not {len(text):,}"
            )
        self.text = text
        self._given = None if names is None else DeclaredNames(names)
        spelling = Spelling(text, declared=names is not None)
        self._plain, self._origin = spelling.plain, spelling.origin
        self.heading = read_heading(self._plain, declared=names is not None)
        self.declared = self._listed() if names is None else list(names)
        self.letters = self.declared or [*_LETTERS]
        is_lone = len(self.declared) <= 1 and not re.fullmatch("x[0-9]+", self.letters[0])
        self.vector = self.letters[0] if is_lone and names is None else ""
        # In f(a) = a(2), the a is a number, but in code and as x it is a vector.
        self._stem = self.vector if self.vector and self.heading.is_code else "x"
        self._numbered = re.compile(re.escape(self._stem) + _NUMBERED)
        self._loops = {a or b for a, b in _LOOP.findall(self._plain)}
        self._indices = {*vocabulary.INDICES, *self._loops} - {*self.letters}
        self._words = sorted({*FUNCTIONS, *CONSTANTS, *self.letters}, key=len)[::-1]
        self.numbered: list[Token] = []  # the variables such as x2
        self.items: list[Token] = []
        self._scan(self.heading.end)
        self.items.append(Token("end", "", len(text)))

    def mixed(self, position: int) -> FormulaError:
        advice = "use x, y, z or else x1, x2, …; a power is written x^2"
        return FormulaError("Two ways of naming variables are mixed", self.text, position, advice)

    def _error(self, problem: str, at: int, advice: str = "") -> FormulaError:
        return FormulaError(problem, self.text, self._origin[at], advice)

    def _add(self, kind: Kind, text: str, at: int, value: float = 0) -> None:
        self.items.append(Token(kind, text, self._origin[at], value))

    def _listed(self) -> list[str]:
        """The variables in a leading `f(a, b) =`, in that order."""
        names = [re.sub("^x_(?=[0-9]+$)", "x", name) for name in self.heading.names]
        at = self.heading.position
        for index, name in enumerate(names):
            if not re.fullmatch("[a-z][a-z0-9_]*", name) or name in FUNCTIONS:
                raise self._error(f"'{name[:20]}' cannot name a variable", at)
            if name in names[:index]:
                raise self._error(f"The variable '{name[:20]}' is listed twice", at)
        return names

    def _scan(self, at: int) -> None:
        plain, word_start = self._plain, at
        if self.vector and (lost := _LOST_BRACES.search(plain)) and not self.heading.is_code:
            advice = "write x_{i+1} for the neighbour, or x_i + 1 with spaces"
            raise self._error("This subscript can be read two ways", lost.start(), advice)
        while at < len(plain):
            last = self.items[-1] if self.items else Token("end", "", 0)
            if not plain[at - 1 : at].isalpha() or last.kind in ("index", "size"):
                word_start = at
            if found := _SIGN.match(plain, at):
                self._add("sign", _SIGNS.get(found[0], found[0]), at)
            elif found := _SKIPPED.match(plain, at):
                pass
            elif found := _NUMBER.match(plain, at):
                self._number(found[0], at)
            elif found := _SUPERSCRIPT.match(plain, at):
                power = unicodedata.normalize("NFKC", found[0]).replace("−", "-")
                if not re.fullmatch("[-+]?[0-9]+", power):
                    raise self._error("The raised power is not a whole number", at)
                self._add("sign", "^", at)
                self._number(power, at)
            elif plain[at] == "_" and self._takes_subscript():
                self._add("sign", "_", at)
                at += 1
                continue
            else:
                at += self._name(at, word_start) if self._given is None else self._declared(at)
                continue
            at = found.end()

    def _takes_subscript(self) -> bool:
        """After x, Σ or a norm, or after the upper limit where that comes first."""
        return any(token.kind == "series" for token in self.items[-8:]) or any(
            token.kind == "vector" or token.text in ("|", "‖") for token in self.items[-1:]
        )

    def _number(self, digits: str, at: int) -> None:
        if math.isinf(float(digits)):
            raise self._error("The number is too large", at, "the limit is 1e308")
        if self._given and (advice := self._given.doubt_about_number(digits)):
            raise self._error(f"'{digits}' can be read two ways", at, advice)
        self._add("number", digits, at, float(digits))

    def _declared(self, at: int) -> int:
        """Reads a word among declared names, and returns its length."""
        given, found = self._given, WORD.match(self._plain, at)
        if not given or not found:
            raise self._refusal(at, self._plain[at])
        word, lower = found[0], found[0].lower()
        stem = lower.partition("_")[0]
        if (column := given.column(word)) is not None:
            self._add("variable", given.names[column], at, column)
        elif lower in FUNCTIONS:
            self._add("function", lower, at)
        elif word == "e" or lower == "pi" or word == "π":
            name = "e" if word == "e" else "pi"
            self._add("constant", name, at, CONSTANTS[name])
        elif word in self._loops:
            self._add("index", word, at)
        elif (stem == lower or stem in ("sum", "prod")) and self._whole_word(stem, at):
            return len(stem)
        elif given.is_product(word, self._plain[found.end() :].lstrip().startswith("(")):
            for offset, letter in enumerate(word):
                if (column := given.column(letter)) is None:
                    self._add("constant", "pi", at + offset, math.pi)
                else:
                    self._add("variable", given.names[column], at + offset, column)
        else:
            raise self._error(f"Unknown name '{word[:20]}'", at, given.advice(word))
        return len(word)

    def _whole_word(self, word: str, at: int) -> bool:
        """Reads a word that is never part of a longer one, if this is one."""
        name = vocabulary.SYNONYMS.get(word, word)
        after = self._plain[at + len(word) :].lstrip()[:1]
        is_sign = self._plain[at - 1 : at] == "\\" or after != "("
        if (name in ("sum", "prod") and is_sign) or (name in ("max", "min") and after == "_"):
            self._add("series", name, at)
        elif name in FORMS or (name != word and name in FUNCTIONS):
            self._add("function", name, at)
        elif name in vocabulary.KEYWORDS:
            self._add("sign", name, at)
        else:
            return False
        return True

    def _name(self, at: int, word_start: int) -> int:
        """Reads the longest known name here, so that `2pixy` is 2·pi·x·y. Returns its length."""
        plain = self._plain
        word = next((word for word in self._words if plain.startswith(word, at)), "")
        numbered = self._numbered.match(plain, at)
        if numbered and len(numbered[0]) >= len(word):
            self._numbered_variable(numbered)
            return len(numbered[0])
        letters = _LETTERS_ONLY.match(plain, at)
        run = letters[0] if letters else ""
        if run and at == word_start and len(run) >= len(word) and not self._is_declared(run):
            if self._whole_word(run, at):
                return len(run)
            if length := self._counter(run, at):
                return length
        if word in self.letters:
            return self._variable(word, at)
        if word in CONSTANTS:
            self._add("constant", word, at, CONSTANTS[word])
        elif word and _AMBIGUOUS.match(plain, at + len(word)):
            advice = "write a power as sin(x)^2, a base as ln(x)/ln(3), a root as x^(1/3)"
            raise self._error(f"The number after {word} is ambiguous", at, advice)
        elif word:
            self._add("function", word, at)
        elif (unknown := _WORD.match(plain, word_start)) and unknown.end() > at:
            raise self._refusal(word_start, unknown[0])
        else:
            raise self._refusal(at, plain[at])
        return len(word)

    def _is_declared(self, word: str) -> bool:
        """After `f(i, n) =`, the word `in` is i times n."""
        return word in self.letters or all(letter in self.declared for letter in word)

    def _counter(self, word: str, at: int) -> int:
        """Reads an index or the dimension, alone or as in `ix_i`. Returns its length, or 0."""
        if word not in self._indices and word[1:] == self.vector:
            word = word[0]
        if word in self._indices:
            self._add("index", word, at)
        elif word in SIZES and self.vector:
            self._add("size", word, at)
        else:
            return 0
        return len(word)

    def _variable(self, word: str, at: int) -> int:
        plain, end = self._plain, at + len(word)
        if word == self.vector:
            if shape := _SHAPE.match(plain, end):
                self._add("size", "", at)
                return shape.end() - at
            if re.match("i(?![a-z])", plain[end : end + 2]):  # xi has lost its subscript's place
                self._add("vector", word, at)
                self._add("sign", "_", end)
                self._add("index", "i", end)
                return len(word) + 1
            if plain.startswith("_", end) or self._is_subscript(end):
                self._add("vector", word, at)
                return len(word)
        elif self.numbered:
            raise self.mixed(self._origin[at])
        self._add("variable", word, at, self.letters.index(word))
        return len(word)

    def _is_subscript(self, at: int) -> bool:
        """Whether the bracket after x picks variables, as in x(2:n), or multiplies: x(1 - x)."""
        if not (found := _SUBSCRIPT.match(self._plain, at)):
            return False
        inside = re.sub(r"(?:len|length|numel)\(\w+\)|\w+\.size", "n", found[1])
        words = set(_LETTERS_ONLY.findall(inside))
        is_from_end = self._stem == self.vector and re.fullmatch(r"\[-[0-9]+\]", found[0])
        counts = words and words <= {*self._indices, *SIZES, "end"}
        return bool(":" in inside or counts or is_from_end)

    def _numbered_variable(self, found: re.Match[str]) -> None:
        """x1, x_1, x_{1} and x(1) count from 1; x[0] counts from 0, as in Python."""
        digits = found["plain"] or found["braced"] or found["python"]
        number = int(digits[:9]) + bool(found["python"])
        name, at = f"x{number}", found.start()
        if name in self.declared:
            self._add("variable", name, at, self.declared.index(name))
            return
        if self.vector != self._stem:
            advice = f"the variables are {', '.join(self.declared[:8])}"
            raise self._error(f"Unknown name '{found[0][:20]}'", at, advice)
        if not 1 <= number <= MAX_DIM:
            raise self._error(f"Variables run from x1 to x{MAX_DIM}, unlike the one", at)
        if not self.numbered and any(t.kind == "variable" and t.value for t in self.items):
            raise self.mixed(self._origin[at])
        self._add("variable", name, at, number - 1)
        self.numbered.append(self.items[-1]._replace(text=found[0]))

    def _refusal(self, at: int, word: str) -> FormulaError:
        word = "..." if self._plain.startswith("...", at) else word
        if word in REFUSED:
            return self._error(f"A formula cannot use {word!r}", at, REFUSED[word])
        if not _WORD.match(word):
            return self._error(f"A formula cannot contain {self.text[self._origin[at]]!r}", at)
        known = [*FUNCTIONS, "pi", "sum", "prod", "mean", "norm"]
        near = difflib.get_close_matches(word[:20], known, n=1, cutoff=0.65)
        variables = ", ".join(self.declared[:8]) or "x, y, z or x1, x2, …"
        advice = f"did you mean {near[0]}?" if near else f"the variables are {variables}"
        return self._error(f"Unknown name '{word[:20]}'", at, advice)
