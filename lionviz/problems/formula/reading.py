"""From text to a Formula, which knows its variables and gives its values."""

import re
from collections.abc import Sequence
from functools import lru_cache

from lionviz.core import Array
from lionviz.core.problem import MAX_DIM
from lionviz.problems.formula import typeset
from lionviz.problems.formula.cursor import MAX_NESTING, TOO_DEEP
from lionviz.problems.formula.errors import DimensionError, FormulaError
from lionviz.problems.formula.parser import Parser
from lionviz.problems.formula.program import Program
from lionviz.problems.formula.tokens import Tokens
from lionviz.problems.formula.tree import Kind, Node

_MAX_HEIGHT = 6 * MAX_NESTING  # a level of arithmetic takes up to six nodes
_DIMENSIONS_TRIED = 8
_REDUCTIONS: tuple[Kind, ...] = ("series", "norm", "cumsum")


class Formula:
    """Maps (m, D) points to m values.

    `variables` names the columns. If `any_dim`, the points decide how many there are, and it is
    empty. `used` has those that appear in the formula.
    """

    def __init__(self, tree: Node, tokens: Tokens) -> None:
        if tree.height > _MAX_HEIGHT:
            raise FormulaError(TOO_DEEP)
        self._tree, self._text, self._vector = tree, tokens.text, tokens.vector
        nodes = list(tree.walk())
        self._whole = tokens.vector if _has_whole_vector(tree, nodes, tokens) else ""
        self.any_dim = bool(self._whole) or any(node.kind == "size" for node in nodes)
        _check_names(nodes, tokens, self._whole)
        self._least = max((int(n.value) + 1 for n in nodes if n.kind == "variable"), default=0)
        self._slices = [node for node in nodes if node.text == "[a:b]"]
        # With nothing but bars around it, x is one number unless more are asked for.
        bars_only = all(node.text == "|" for node in nodes if node.kind in (*_REDUCTIONS, "size"))
        self._usual_dim = 1 if bars_only else 2
        self.variables: tuple[str, ...] = ()
        self.used: tuple[str, ...] = ()
        if self.any_dim:
            self._program = self._fitted(self._usual_dim)
            return
        has_items = any(node.kind == "item" for node in nodes)
        if has_items:
            self._least = int(self._compiled(MAX_DIM).used.nonzero()[0][-1]) + 1
        self.variables = tuple(tokens.declared or tokens.letters[: self._least])
        if has_items or tokens.numbered:
            self.variables = tuple(f"x{column + 1}" for column in range(self._least))
        self._program = self._compiled(len(self.variables))
        self.used = tuple(self.variables[column] for column in self._program.used.nonzero()[0])

    def __call__(self, x: Array) -> Array:
        return self.in_dim(x.shape[1])(x)

    def in_dim(self, dim: int) -> Program:
        """The function of this many variables. Raises a FormulaError if there is none."""
        program = self._program
        if self.any_dim and program.dim != dim:
            program = self._program = self._compiled(dim)
        return program

    def dim_near(self, wanted: int = 0) -> int:
        """The dimension that the formula has, or if it can take many, `wanted` or one that fits."""
        if self.any_dim:
            return self._fitted(wanted or self._usual_dim).dim
        return max(len(self.variables), 1)

    def mathml(self) -> str:
        """A `<math>` element that shows how the formula was read. All its text is escaped."""
        return typeset.mathml(self._tree, self._vector or "x", is_whole=bool(self._whole))

    def _fitted(self, wanted: int) -> Program:
        dims, errors = [max(wanted, self._least)], []
        for dim in dims:
            try:
                return self._compiled(dim)
            except DimensionError as error:
                errors.append(error)
                others = [each for each in error.others if 0 < each <= MAX_DIM and each not in dims]
                dims += others[: _DIMENSIONS_TRIED - len(dims)]
        raise errors[0]

    def _compiled(self, dim: int) -> Program:
        if dim < self._least:
            raise DimensionError(f"In dimension {dim}, there is no x{self._least}")
        program = Program(self._tree, self._text, dim, self._whole)
        if self._slices and not program.used[0]:  # R and Julia write the same, and count from 1
            advice = "x[a:b] counts from 0, as in Python; x(a:b) counts from 1"
            position = self._slices[0].position
            raise FormulaError("The first variable is left out", self._text, position, advice)
        return program


def parse(text: str, names: Sequence[str] | None = None) -> Formula:
    """With `names`, those are the formula's variables and columns, and their case matters."""
    return _parse(text, None if names is None else tuple(names))


@lru_cache(maxsize=16)  # a page builds its problem many times
def _parse(text: str, names: tuple[str, ...] | None) -> Formula:
    tokens = Tokens(text, names)
    if len(tokens.items) == 1:
        raise FormulaError("The formula is empty")
    return Formula(Parser(tokens).formula(), tokens)


def parse_relations(text: str, names: Sequence[str]) -> list[tuple[Formula, str, Formula]]:
    """`a <= b` or `a <= x <= b`, as (left, "<=" or ">=" or "=", right) for each sign."""
    parser = Parser(Tokens(text, tuple(names)))
    sides, signs = [], []
    while True:
        sides.append(Formula(parser.sum(), parser.tokens))
        token = parser.next
        if not (sign := parser.accept("<", "<=", ">", ">=", "=")):
            break
        signs.append({"<": "<=", ">": ">="}.get(sign, sign))
        if signs[1:] and signs not in (["<=", "<="], [">=", ">="]):
            advice = "a range is written a <= x <= b"
            raise parser.error("These comparisons cannot be chained", token, advice)
    if parser.next.text == "!=":
        raise parser.error("A constraint cannot be 'not equal'", parser.next, "write <=, >= or =")
    parser.finish()
    if not signs:
        raise parser.error("A comparison is missing", parser.next, "write <=, >= or =")
    return list(zip(sides, signs, sides[1:], strict=False))


def _has_whole_vector(tree: Node, nodes: list[Node], tokens: Tokens) -> bool:
    """Whether a bare x means all the variables, as in sum(x^2), and not the first of x, y, z."""

    def bare(node: Node) -> bool:
        return node.kind == "variable" and node.text == tokens.vector

    if any(n.kind == "variable" and n.text in tokens.letters and not bare(n) for n in nodes):
        return False
    over_x = [
        node
        for node in nodes
        if node.kind in _REDUCTIONS
        and (len(node.parts) == 1 or "implied" in node.signs)
        and any(map(bare, node.parts[0].walk("list", *_REDUCTIONS)))
    ]
    if all(node.text == "|" for node in over_x):  # in ||x|| + x, the bars are an absolute value
        return bool(over_x) and not any(map(bare, tree.walk(*_REDUCTIONS)))
    return True


def _check_names(nodes: list[Node], tokens: Tokens, whole: str) -> None:
    """Refuses names that do not go together, since one of them was meant otherwise."""

    def error(problem: str, position: int, advice: str) -> FormulaError:
        return FormulaError(problem, tokens.text, position, advice)

    sizes = [node for node in nodes if node.kind == "size"]
    items = [node for node in nodes if node.kind == "item"]
    letters = [node for node in nodes if node.kind == "variable" and node.text in tokens.letters]
    named = [node for node in sizes if node.text]
    if named and not (whole or items):
        advice = "it is the dimension only beside a sum over x, such as sum(x^2)"
        raise error(f"Unknown name '{named[0].text}'", named[0].position, advice)
    for node in named:
        if node.text != named[0].text:
            problem = f"Both {named[0].text} and {node.text} would be the dimension"
            raise error(problem, node.position, "use one of them, and a number for the other")
    if whole:
        for token in tokens.numbered:
            if re.fullmatch(f"{whole}[2-9]", token.text):
                advice = "write x^2 for a power, or x_2 for a variable"
                raise error(f"'{token.text}' can be read two ways", token.position, advice)
    elif letters and (items or sizes):
        advice = "with sums over the variables, write x_i or x_1, x_2, …"
        raise error(f"{letters[0].text} has no subscript", letters[0].position, advice)
    elif letters and tokens.numbered:
        raise tokens.mixed(max(letters[0].position, tokens.numbered[0].position))
    elif sizes and not (items or tokens.numbered):
        raise error("The formula uses the dimension, but no variable", sizes[0].position, "")
