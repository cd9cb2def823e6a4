"""Tokens to a flat program of NumPy operations.

    sum     = product (("+" | "-") product)*
    product = signed (("*" | "/") signed | power)*      a power straight after is multiplied
    signed  = ("+" | "-")* power
    power   = atom ("^" signed)?
    atom    = number | constant | variable | "(" sum ")" | "|" sum "|" | call

The program has no loops and works in floating point, so its time is bounded by its length.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from lionviz.core import Array, words
from lionviz.problems.formula.errors import FormulaError
from lionviz.problems.formula.tokens import Token, Tokens
from lionviz.problems.formula.vocabulary import FUNCTIONS, OPERATORS

MAX_NESTING = 60
_CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|"}

# A value to push, a variable's column, or an operation with its number of arguments.
Step = np.float64 | int | tuple[Callable[..., Any], int]


@dataclass(frozen=True)
class Formula:
    steps: tuple[Step, ...]
    variables: tuple[str, ...]

    @property
    def used(self) -> tuple[str, ...]:
        """The variables that appear in the formula, in the order of their columns."""
        columns = {step for step in self.steps if isinstance(step, int)}
        return tuple(self.variables[column] for column in sorted(columns))

    def __call__(self, x: Array) -> Array:
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, tuple):
                    operation, count = step
                    stack[-count:] = [operation(*stack[-count:])]
                else:
                    stack.append(x[:, step] if isinstance(step, int) else step)
        return np.full(len(x), stack[0])


def parse(text: str, names: Sequence[str] | None = None) -> Formula:
    """With `names`, those are the formula's variables and columns, and their case matters."""
    return _parse(text, None if names is None else tuple(names))


@lru_cache(maxsize=16)  # a page builds its problem many times
def _parse(text: str, names: tuple[str, ...] | None) -> Formula:
    tokens = Tokens(text, names)
    if len(tokens.items) == 1:
        raise FormulaError("The formula is empty")
    return Formula(tuple(_Parser(tokens).program()), tuple(tokens.names))


def parse_relations(text: str, names: Sequence[str]) -> list[tuple[Formula, str, Formula]]:
    """`a <= b` or `a <= x <= b`, as (left, "<=" or ">=" or "=", right) for each sign."""
    parser = _Parser(Tokens(text, tuple(names)))
    sides, signs = [], []
    while True:
        parser.steps = []
        parser.sum()
        sides.append(Formula(tuple(parser.steps), tuple(names)))
        token = parser.next
        if not (sign := parser.accept("<", "<=", ">", ">=", "=")):
            break
        signs.append({"<": "<=", ">": ">="}.get(sign, sign))
        if signs[1:] and signs not in (["<=", "<="], [">=", ">="]):
            advice = "a range is written a <= x <= b"
            raise parser.error("These comparisons cannot be chained", token, advice)
    if parser.next.kind != "end":
        raise parser.unexpected()
    if not signs:
        raise parser.error("A comparison is missing", parser.next, "write <=, >= or =")
    return list(zip(sides, signs, sides[1:], strict=False))


class _Parser:
    def __init__(self, tokens: Tokens) -> None:
        self.text, self.items = tokens.text, tokens.items
        self.at = 0
        self.steps: list[Step] = []
        self.open: list[str] = []  # the brackets around this place
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.items[self.at]

    def program(self) -> list[Step]:
        self.sum()
        if self.next.kind != "end":
            raise self.unexpected()
        return self.steps

    def sum(self) -> None:
        self.product()
        while sign := self.accept("+", "-"):
            self.product()
            self.steps.append((OPERATORS[sign], 2))

    def product(self) -> None:
        self.signed()
        while (sign := self.accept("*", "/")) or self.factor_follows():
            self.signed()
            self.steps.append((OPERATORS[sign or "*"], 2))

    def signed(self) -> None:
        negative = False
        while sign := self.accept("+", "-"):
            negative ^= sign == "-"
        self.atom()
        if self.accept("^"):
            with self.deeper():
                self.signed()
            self.steps.append((np.power, 2))
        if negative:
            self.steps.append((np.negative, 1))

    def atom(self) -> None:
        token = self.next
        if token.kind in ("number", "constant", "variable"):
            self.at += 1
            is_column = token.kind == "variable"
            self.steps.append(int(token.value) if is_column else np.float64(token.value))
        elif token.kind == "function":
            with self.deeper():
                self.call()
        elif token.text in _CLOSING:
            with self.deeper():
                self.bracketed(1)
        else:
            raise self.error("A number, variable or bracket is missing", token)

    def call(self) -> None:
        """sin(x), sin²(x), and with no brackets sin 2x, which ends at the next sign or function."""
        name, function = self.next, FUNCTIONS[self.next.text]
        self.at += 1
        power = self.next if self.accept("^") else None
        if power:
            if power.kind != "number" or power.value < 0:
                advice = f"write {name.text}(x)^n, or asin and the like for an inverse"
                raise self.error("This power of a function is ambiguous", power, advice)
            self.at += 1
        count = 1
        if self.next.text in ("(", "[", "{"):
            count = self.bracketed(np.inf, function.apply if function.folds else None)
        else:
            self.signed()
            # A root sign covers one factor only: √2x is x√2.
            while self.text[name.position] not in "√∛" and self.factor_follows(bare=True):
                self.signed()
                self.steps.append((np.multiply, 2))
        if not function.least <= count <= function.most:
            wanted = words.counted(function.least, "argument")
            if function.most > function.least:
                wanted = f"{function.least} or more arguments"
            raise self.error(f"{name.text} takes {wanted}, not {count},", name)
        if not function.folds:
            self.steps.append((function.apply, count))
        if power:
            self.steps += [np.float64(power.value), (np.power, 2)]

    def bracketed(self, most: float, fold: Callable[..., Any] | None = None) -> int:
        """Returns how many comma-separated values stood inside. `fold` joins each to the last."""
        opening, count = self.next, 1
        self.at += 1
        self.open.append(opening.text)
        self.sum()
        while count < most and self.accept(","):
            self.sum()
            count += 1
            if fold:
                self.steps.append((fold, 2))
        if self.next.kind == "end":
            raise self.error(f"Nothing closes the '{opening.text}'", opening)
        if not self.accept(_CLOSING[opening.text]):
            raise self.unexpected()
        if self.open.pop() == "|":
            self.steps.append((np.abs, 1))
        return count

    def factor_follows(self, *, bare: bool = False) -> bool:
        token, last = self.next, self.items[self.at - 1]
        if token.kind == "number" and last.kind != "sign":
            advice = "write * to multiply or ^ for a power"
            raise self.error("An operator is missing", token, advice)
        if token.kind == "function":
            return not bare
        if token.text == "|":
            return self.open[-1:] != ["|"]
        return token.kind in ("number", "constant", "variable") or token.text in _CLOSING

    def accept(self, *signs: str) -> str:
        if self.next.kind != "sign" or self.next.text not in signs:
            return ""
        self.at += 1
        return self.items[self.at - 1].text

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(f"The nesting passes the limit of {MAX_NESTING} levels", self.next)
        yield
        self.depth -= 1

    def unexpected(self) -> FormulaError:
        advice = "decimals take a point, as in 0.5" if self.next.text == "," else ""
        return self.error(f"Unexpected '{self.next.text}'", self.next, advice)

    def error(self, problem: str, token: Token, advice: str = "") -> FormulaError:
        return FormulaError(problem, self.text, token.position, advice)
