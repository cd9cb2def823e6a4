"""Tokens to a tree.

value      = condition ("if" condition "else" value | ":" sum)?
condition  = comparison (("and" | "or") comparison)*
comparison = sum (("<" | "<=" | ...) sum)*
sum        = product (("+" | "-") product)*
product    = signed (("*" | "/") signed | power)*    a power straight after is multiplied
signed     = ("+" | "-")* power
power      = atom ("^" signed)?
atom       = number | name | x subscript | "(" value ")" | "|" sum "|" | call | series
series     = ("Σ" | "Π") limits? product
"""

import math
from dataclasses import replace

from lionviz.problems.formula import forms
from lionviz.problems.formula.cursor import CLOSING, Cursor
from lionviz.problems.formula.tokens import Token
from lionviz.problems.formula.tree import Kind, Node, literal, number
from lionviz.problems.formula.vocabulary import COMPARISONS, FUNCTIONS, REDUCTIONS

_LEAVES: dict[str, Kind] = {
    "number": "number",
    "constant": "constant",
    "variable": "variable",
    "index": "index",
    "size": "size",
}
_OPENING = ("(", "[", "{")


def _chain(kind: Kind, parts: list[Node], signs: list[str]) -> Node:
    return Node(kind, parts[0].position, tuple(parts), signs=tuple(signs)) if signs else parts[0]


class Parser(Cursor):
    def formula(self) -> Node:
        """A comparison alone is a constraint, and no objective."""
        tree = self.otherwise(self.sum())
        self.finish()
        return tree

    def value(self) -> Node:
        first = self.condition()
        if not self.accept(":"):
            return self.otherwise(first)
        return self.range_from(first, self.sum())

    def range_from(self, first: Node, last: Node) -> Node:
        if self.next.text == ":":
            raise self.error("A range cannot have a step", self.next, "write x_{2i} in a sum")
        return Node("range", first.position, (first, last))

    def otherwise(self, first: Node) -> Node:
        if not self.accept_run("if"):
            return first
        with self.deeper():
            condition = self.condition()
            self.expect("else")
            return forms.choice(self, condition, first, self.otherwise(self.sum()))

    def condition(self) -> Node:
        parts, signs = [self.comparison()], list[str]()
        while sign := self.accept("and", "or"):
            signs.append(sign)
            if sign != signs[0]:
                raise self.error("'and' beside 'or' needs brackets", self.next)
            parts.append(self.comparison())
        for part in parts if signs else ():
            forms.checked_condition(self, part)
        return _chain("logic", parts, signs)

    def comparison(self) -> Node:
        parts, signs = [self.sum()], list[str]()
        while len(signs) < 2 and (sign := self.accept(*COMPARISONS)):
            signs.append(sign)
            parts.append(self.sum())
        return _chain("comparison", parts, signs)

    def sum(self) -> Node:
        parts, signs = [self.product()], []
        while sign := self.accept("+", "-"):
            signs.append(sign)
            parts.append(self.product())
        return _chain("sum", parts, signs)

    def product(self) -> Node:
        parts, signs = [self.signed()], []
        while (sign := self.accept("*", "/")) or self.factor_follows():
            signs.append(sign or "*")
            parts.append(self.signed())
        return _chain("product", parts, signs)

    def signed(self, *, is_exponent: bool = False) -> Node:
        start, negative = self.next, False
        while sign := self.accept("+", "-"):
            negative ^= sign == "-"
        node = self.atom()
        if self.accept("^"):
            if self.tokens.heading.is_cell and (negative or is_exponent):
                advice = "they read -x^2 as (-x)^2, and a^b^c as (a^b)^c; add brackets"
                raise self.error("Spreadsheets read this power differently", start, advice)
            with self.deeper():
                node = Node("power", node.position, (node, self.signed(is_exponent=True)))
        return Node("negative", start.position, (node,)) if negative else node

    def atom(self) -> Node:
        token = self.next
        if token.kind in _LEAVES:
            self.take()
            if token.kind == "constant":
                self.accept_run("(", ")")  # a spreadsheet writes PI()
            return Node(_LEAVES[token.kind], token.position, (), token.text, token.value)
        if self.accept("end"):
            return Node("size", token.position)
        with self.deeper():
            if token.kind == "vector":
                return self.item()
            if token.kind == "series":
                return self.series()
            if token.kind == "function":
                return self.call()
            if token.text in _OPENING:
                return self.group()
            if token.text in CLOSING:
                return self.bars()
        raise self.error("A number, variable or bracket is missing", token)

    def group(self) -> Node:
        with self.brackets() as opening:
            parts = [self.value()]
            while opening.text == "[" and self.accept(","):
                parts.append(self.value())
        return Node("list", opening.position, tuple(parts)) if parts[1:] else parts[0]

    def bars(self) -> Node:
        """|x|, and the norm as ‖x‖ or ||x||, which is not ||x| - 1|."""
        start = self.at
        with self.brackets("|‖") as opening:
            inside = self.sum()
        if opening.text == "|":
            inner = self.items[start + 1]
            is_double = inside.text == "abs" and inner.text == self.items[self.at - 2].text == "|"
            if not is_double or inner.position != opening.position + 1:
                return Node("call", opening.position, (inside,), "abs")
            inside = inside.parts[0]
        return forms.norm(self, inside, opening, self.order() if self.accept("_") else 2)

    def order(self) -> float:
        if self.accept("inf") or self.accept_run("{", "inf", "}"):
            return math.inf
        if (order := literal(node := self.atom())) is None:
            raise self.error("The order of a norm must be a number or inf", node)
        return order

    def item(self) -> Node:
        at = self.take().position
        if self.accept("_") or self.next.text == "(":
            node = Node("item", at, (self.subscript(),))
            if self.next.kind == "number":
                raise self.missing_operator()
            return node
        with self.brackets("["):
            self.accept_run(":", ",")
            first = None if self.next.text == ":" else self.sum()
            is_slice = bool(self.accept(":"))
            last = self.sum() if is_slice and self.next.text not in ("]", ":") else None
            if self.next.text == ":":
                raise self.error("A slice cannot have a step", self.next, "write x_{2i} in a sum")
        return forms.python_item(at, first, last, is_slice=is_slice)

    def subscript(self) -> Node:
        if self.next.text != "(":
            return self.atom()
        at = self.next.position
        if self.accept_run("(", ":", ")"):
            return Node("range", at, (number(1, at), Node("size", at)))
        with self.brackets():
            self.accept_run(":", ",")
            return self.value()

    def series(self) -> Node:
        name = self.take()
        last = self.upper_limit()
        index, first = self.lower_limit() if self.accept("_") else ("", None)
        last = last or self.upper_limit()
        if last and not first and literal(last) is not None:
            raise self.error("The lower limit is missing", name, r"write \sum_{i=1}^{n}")
        is_closed = self.next.text in _OPENING
        start, term = self.at, self.product()
        if not (is_closed and self.closes(start) == self.at - 1):
            forms.check_reach(self, name, term)
        if not (first or last):
            return forms.series(self, name, term, index)
        at = name.position
        parts = (term, first or number(1, at), last or Node("size", at))
        return Node("series", at, parts, index or "i", signs=(name.text,))

    def closes(self, start: int) -> int:
        """The place of the bracket that closes the one at `start`."""
        depth = 0
        for at in range(start, self.at):
            depth += (self.items[at].text in _OPENING) - (self.items[at].text in (")", "]", "}"))
            if not depth:
                break
        return at

    def lower_limit(self) -> tuple[str, Node | None]:
        if self.next.text not in _OPENING:
            return self.index().text, self.atom() if self.accept("=") else None
        with self.brackets():
            return self.index().text, self.sum() if self.accept("=") else None

    def upper_limit(self) -> Node | None:
        if not self.accept("^"):
            return None
        start, limit = self.next, self.atom()
        sign, after = [*self.items[self.at : self.at + 2], self.next][:2]
        is_joined = sign.position == start.position + len(start.text) == after.position - 1
        if is_joined and sign.text in ("+", "-", "/") and start.text not in _OPENING:
            raise self.error("This limit can be read two ways", start, "write ^{n-1}")
        return limit

    def index(self) -> Token:
        if self.next.kind != "index":
            raise self.error("An index is missing", self.next, r"write \sum_{i=1}^{n}")
        return self.take()

    def call(self) -> Node:
        """sin(x), sin²(x), and with no brackets sin 2x, which ends at the next sign or function."""
        name = self.take()
        if name.text == "frac":
            if self.next.text != "{":
                raise self.error("frac needs braces", name, r"write \frac{a}{b}")
            return Node("product", name.position, (self.group(), self.atom()), signs=("/",))
        if name.text == "sqrt" and self.is_root():
            return Node("root", name.position, (self.group(), self.group()))
        if name.text == "log" and self.tokens.heading.is_cell:
            raise self.error("In a spreadsheet log has base 10", name, "write ln or log10")
        power = self.function_power(name) if self.accept("^") else None
        if self.next.text in _OPENING:
            node = self.arguments(name)
        else:
            node = forms.call(self, name, [self.bare_argument(name)])
        return Node("power", name.position, (node, power)) if power else node

    def bare_argument(self, name: Token) -> Node:
        """A root sign covers one factor only: √2x is x√2."""
        text, parts = self.tokens.text, [self.signed()]
        if text[name.position] in "√∛" or text.startswith(r"\sqrt", max(name.position - 1, 0)):
            return parts[0]
        if name.text in ("ln", "log") and parts[0].kind == "number" and self.next.text == "(":
            advice = f"write {name.text}(2) (x) or {name.text}(2x)"
            raise self.error(f"The number after {name.text} is ambiguous", name, advice)
        while self.factor_follows(bare=True):
            parts.append(self.signed())
        return _chain("product", parts, ["*"] * (len(parts) - 1))

    def is_root(self) -> bool:
        """LaTeX's sqrt[3]{x}, unlike sqrt[x + 1]."""
        texts = [token.text for token in self.items[self.at : self.at + 22]]
        return texts[0] == "[" and "]" in texts and texts[texts.index("]") + 1 :][:1] == ["{"]

    def function_power(self, name: Token) -> Node:
        start = self.next
        power = self.atom() if start.kind == "number" or start.text == "{" else None
        if not power or power.kind != "number" or power.value < 0:
            advice = f"write {name.text}(x)^n, or asin and the like for an inverse"
            raise self.error("This power of a function is ambiguous", start, advice)
        return power

    def arguments(self, name: Token) -> Node:
        with self.brackets():
            if name.text in REDUCTIONS and self.is_comprehension():
                with self.deeper():
                    return self.arguments(name)
            parts = [self.value()]
            if self.accept("for"):
                index = self.index()
                self.expect("in")
                return forms.loop(self, name, parts[0], index, self.atom())
            while self.accept(","):
                if name.text == "norm" and (self.accept_run("ord", "=") or self.next.text == "inf"):
                    parts.append(replace(number(1, name.position), value=self.order()))
                elif not self.accept_axis(name):
                    parts.append(self.value())
        return forms.call(self, name, parts)

    def is_comprehension(self) -> bool:
        """Whether the bracket that comes next holds a `for` of its own."""
        depth = 0
        for token in self.items[self.at :] if self.next.text == "[" else ():
            depth += (token.text in _OPENING) - (token.text in (")", "]", "}"))
            if not depth or (depth == 1 and token.text == "for"):
                break
        return depth == 1 and token.text == "for"

    def accept_axis(self, name: Token) -> bool:
        """NumPy's and MATLAB's ways to name the axis of the variables, which is the only one."""
        ways = [
            ("axis", "=", "0"),
            ("axis", "=", "1"),
            ("axis", "=", "-", "1"),
            ("[", "]", ",", "2"),
        ]
        reduces = name.text in REDUCTIONS or name.text not in FUNCTIONS
        return reduces and any(self.accept_run(*way) for way in ways)

    def factor_follows(self, *, bare: bool = False) -> bool:
        token, last = self.next, self.items[self.at - 1]
        if token.kind == "number" and last.text != "}":
            raise self.missing_operator()  # (x - 1)2 has probably lost a superscript
        if token.kind in ("function", "series"):
            return token.text == "frac" or not (bare or (token.text == "if" and self.is_infix()))
        if token.text in ("|", "‖"):
            return not self.open or self.open[-1].text != token.text
        return token.kind in _LEAVES or token.kind == "vector" or token.text in CLOSING

    def is_infix(self) -> bool:
        """Whether the `if` that comes next is Python's `a if c else b`, and not `2 if(c, a, b)`."""
        depth = 0
        for token in self.items[self.at + 1 :]:
            depth += (token.text in _OPENING) - (token.text in (")", "]", "}"))
            if depth <= 0 or (depth == 1 and token.text == ","):
                break
        return token.text != ","
