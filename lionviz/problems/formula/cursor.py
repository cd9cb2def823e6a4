"""A place among a formula's tokens, and the mistakes that can be told from there."""

from collections.abc import Iterator
from contextlib import contextmanager

from lionviz.problems.formula.errors import FormulaError
from lionviz.problems.formula.tokens import Token, Tokens
from lionviz.problems.formula.tree import Node

MAX_NESTING = 60
TOO_DEEP = f"The nesting passes the limit of {MAX_NESTING} levels"
CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|", "‖": "‖"}

_ADVICE = {
    ",": "decimals take a point, as in 0.5",
    **dict.fromkeys(("<", "<=", ">", ">=", "!="), "a comparison goes in if(x < 0, a, b)"),
}


class Cursor:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.items = tokens, tokens.items
        self.at = 0
        self.open: list[Token] = []  # the brackets around this place
        self._depth = 0

    @property
    def next(self) -> Token:
        return self.items[self.at]

    def take(self) -> Token:
        token = self.next
        self.at += token.kind != "end"
        return token

    def accept(self, *signs: str) -> str:
        return self.take().text if self.next.kind == "sign" and self.next.text in signs else ""

    def accept_run(self, *texts: str) -> bool:
        """Passes these tokens, if they all come next."""
        found = tuple(token.text for token in self.items[self.at : self.at + len(texts)]) == texts
        self.at += found * len(texts)
        return found

    def expect(self, sign: str) -> None:
        if not self.accept(sign):
            raise self.error(f"'{sign}' is missing", self.next)

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self.error(TOO_DEEP, self.next)
        yield
        self._depth -= 1

    @contextmanager
    def brackets(self, kinds: str = "([{") -> Iterator[Token]:
        opening = self.take()
        if opening.text not in tuple(kinds):
            raise self.error(f"'{kinds[0]}' is missing", opening)
        self.open.append(opening)
        yield opening
        if self.next.kind == "end":
            raise self.error(f"Nothing closes the '{opening.text}'", opening)
        if not self.accept(CLOSING[self.open.pop().text]):
            raise self.unexpected()

    def finish(self) -> None:
        if self.next.kind != "end":
            raise self.unexpected()

    def missing_operator(self) -> FormulaError:
        advice = "write * to multiply or ^ for a power"
        return self.error("An operator is missing", self.next, advice)

    def unexpected(self) -> FormulaError:
        token = self.next
        return self.error(f"Unexpected '{token.text}'", token, _ADVICE.get(token.text, ""))

    def error(self, problem: str, place: Token | Node, advice: str = "") -> FormulaError:
        return FormulaError(problem, self.tokens.text, place.position, advice)
