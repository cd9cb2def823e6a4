"""Names that a problem declares for its formulas. They keep their letter case."""

import difflib
import re
import unicodedata

from lionviz.core.checks import quoted
from lionviz.problems.formula.vocabulary import CONSTANTS, FUNCTIONS

MAX_NAME_LENGTH = 40

_LETTER = r"[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]"
_INNER = rf"(?:{_LETTER}|[0-9])"
WORD = re.compile(rf"{_LETTER}(?:{_INNER}|_\{{{_INNER}+\}}|_)*")


def check_name(name: object) -> str:
    """Returns `name` if a formula can use it, and otherwise raises a ValueError that says why."""
    if not isinstance(name, str) or not name:
        raise ValueError(f"A name must be some text, not {quoted(name)}.")
    if len(name) > MAX_NAME_LENGTH:
        raise ValueError(f"A name may have at most {MAX_NAME_LENGTH} characters: {quoted(name)}.")
    plain = unicodedata.normalize("NFKC", name)
    raised = any(unicodedata.decomposition(each).startswith("<super>") for each in name)
    if raised or "{" in plain or not WORD.fullmatch(plain) or not plain[0].isalpha():
        raise ValueError(
            f"{quoted(name)} cannot be a name: start with a letter, "
            "and go on with letters, digits or _."
        )
    if plain in FUNCTIONS or plain == "if":
        raise ValueError(f"{quoted(name)} cannot be a name, since it is a function.")
    return name


class DeclaredNames:
    """Finds which of `names` a word in a formula means."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self.names = names
        self._columns: dict[str, int] = {}
        for column, name in enumerate(names):
            plain = unicodedata.normalize("NFKC", check_name(name))
            if self._columns.setdefault(plain, column) != column:
                raise ValueError(f"The name {quoted(name)} is declared twice.")
        self._products: dict[tuple[str, bool], bool] = {}

    def column(self, word: str) -> int | None:
        """LaTeX's x_{1} and x_1 also find a name that was declared as x1."""
        word = word.replace("{", "").replace("}", "")
        return self._columns.get(word, self._columns.get(re.sub("_(?=[0-9]+$)", "", word)))

    def is_product(self, word: str, called: bool) -> bool:
        """Whether `bt` is b times t: a few one-letter names, which look like no longer name."""
        letters = all(each in self._columns or each == "π" for each in word)
        if not letters or not len(word) == len(set(word)) <= 3:
            return False
        if (word, called) not in self._products:
            longer = [name.lower() for name in self._columns if len(name) > 1]
            self._products[word, called] = not (
                difflib.get_close_matches(word.lower(), longer, cutoff=0.5)
                or (called and difflib.get_close_matches(word.lower(), FUNCTIONS, cutoff=0.65))
            )
        return self._products[word, called]

    def doubt_about_number(self, number: str) -> str:
        """Advice if a declared e makes 2e-3 either a number or 2 e - 3, and otherwise nothing."""
        found = re.fullmatch("(.+)([eE])([-+])(.+)", number)
        if not found or found[1] == "1" or found[2] not in self._columns:
            return ""
        factor, letter, sign, power = found.groups()
        return f"write {factor}*10^{sign}{power}, or {factor} {letter} {sign} {power}"

    def advice(self, word: str) -> str:
        """What may have been meant by a word that is not known."""
        known = [*self._columns, *FUNCTIONS, *CONSTANTS]
        word = word[:MAX_NAME_LENGTH]
        meant = [name for name in self._columns if name.lower() == word.lower()]
        meant = meant or difflib.get_close_matches(word, known, n=1, cutoff=0.7)
        pieces = re.findall("|".join(sorted(known, key=len, reverse=True)), word)
        if len(pieces) > 1 and "".join(pieces) == word:
            meant = [*meant, f"{' '.join(pieces)}, with spaces"]
        if meant:
            return f"did you mean {' or '.join(meant)}?"
        listed = ", ".join(self.names[:12]) + ", …" * (len(self.names) > 12)
        return f"the names are {listed}" if self.names else "no names are declared"
