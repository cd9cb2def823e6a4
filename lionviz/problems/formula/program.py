"""A tree as a flat program of NumPy operations, for one dimension.

A value is a number for each point, of shape (m,), or a vector for each point, of shape (length, m).
The program has no loops and no vector is much longer than the dimension, so its time is bounded by
the formula's length times the dimension.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from lionviz.core import Array
from lionviz.problems.formula import operations
from lionviz.problems.formula.errors import DimensionError, FormulaError
from lionviz.problems.formula.tree import Node
from lionviz.problems.formula.vocabulary import FUNCTIONS, OPERATORS

EXTRA_TERMS = 100  # how many more terms than variables a series may have
_CELLS_AT_ONCE = 2**16

_DOUBLE_SUM = "A sum inside a sum cannot use the outer index"
_ONLY_LIMIT = r"it may only be the upper limit, as in \sum_{j=1}^{i} x_j"


class _Take(NamedTuple):
    columns: Any


class _Apply(NamedTuple):
    operation: Callable[..., Any]
    arguments: int


class _Value(NamedTuple):
    """What is known of a value beforehand: a vector's length, and the value if it is fixed."""

    length: int | None = None
    fixed: Any = None


class Program:
    """`whole` is the name that stands for all the variables, if any does."""

    def __init__(self, tree: Node, text: str, dim: int, whole: str = "") -> None:
        self._text, self.dim, self._whole = text, dim, whole
        self._steps: list[Any] = []
        self._indices: dict[str, _Value | None] = {}  # None is the index of an outer series
        self._longest = 0
        self.used = np.zeros(dim, dtype=bool)
        with np.errstate(all="ignore"):
            if self._emit(tree).length is not None:
                raise self._not_one_number(tree)

    def __call__(self, x: Array) -> Array:
        if not self._longest:
            return self._run(x.T)
        rows = max(1, _CELLS_AT_ONCE // self._longest)
        values = np.empty(len(x))
        for at in range(0, len(x), rows):
            values[at : at + rows] = self._run(np.ascontiguousarray(x[at : at + rows].T))
        return values

    def _run(self, columns: Array) -> Array:
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self._steps:
                if isinstance(step, _Apply):
                    operation, count = step
                    stack[-count:] = [operation(*stack[-count:])]
                else:
                    stack.append(columns[step.columns] if isinstance(step, _Take) else step)
        return np.full(columns.shape[1], stack[0])

    def _emit(self, node: Node) -> _Value:
        """Adds the steps that leave this node's value on the stack."""
        match node.kind:
            case "number" | "constant":
                return self._push(np.float64(node.value))
            case "size":
                return self._push(np.float64(self.dim))
            case "variable":
                is_whole = node.text == self._whole
                return self._take(np.arange(self.dim) if is_whole else int(node.value))
            case "index":
                return self._index(node)
            case "item":
                return self._item(node)
            case "range":
                first, last = (self._whole_numbers(part, lone=True) for part in node.parts)
                return self._push(self._counted(node, first, last))
            case "series" if node.text:
                return self._series(node)
            case "series" | "norm" | "cumsum":
                return self._reduction(node)
        folds = node.kind in ("sum", "product", "logic") or (
            node.kind == "call" and FUNCTIONS[node.text].folds
        )
        values = []
        for at, part in enumerate(node.parts):
            values.append(self._emit(part))
            if folds and at:
                values = [self._apply(_operation(node, at - 1), values, part)]
        if node.kind == "list":
            return self._list(node, values)
        return values[0] if folds else self._apply(_operation(node, 0), values, node)

    def _push(self, fixed: Any) -> _Value:
        self._steps.append(fixed)
        return self._noted(len(fixed) if np.ndim(fixed) else None, fixed)

    def _take(self, columns: Any) -> _Value:
        self.used[columns] = True
        length = len(columns) if np.ndim(columns) else None
        if length and (np.diff(columns) == 1).all():
            columns = slice(columns[0], columns[-1] + 1)
        self._steps.append(_Take(columns))
        return self._noted(length)

    def _noted(self, length: int | None, fixed: Any = None) -> _Value:
        self._longest = max(self._longest, length or 0)
        return _Value(length, fixed)

    def _apply(self, operation: Callable[..., Any], values: list[_Value], place: Node) -> _Value:
        """An operation on each term. What does not depend on the point is worked out now."""
        lengths = [value.length for value in values if value.length is not None]
        for other in lengths[1:]:
            self._match(lengths[0], other, place)
        return self._step(operation, values, lengths[0] if lengths else None)

    def _step(
        self, operation: Callable[..., Any], values: list[_Value], length: int | None
    ) -> _Value:
        if any(value.fixed is None for value in values):
            self._steps.append(_Apply(operation, len(values)))
            return self._noted(length)
        del self._steps[-len(values) :]
        fixed = operation(*(value.fixed for value in values))
        return self._push(np.float64(np.ravel(fixed)[0]) if length is None else fixed)

    def _match(self, one: int, other: int, place: Node) -> None:
        if one != other:
            problem = f"In dimension {self.dim}, vectors of {one} and {other} terms meet"
            gap = abs(one - other)
            raise DimensionError(
                problem, self._text, place.position, self.dim + gap, self.dim - gap
            )

    def _list(self, node: Node, values: list[_Value]) -> _Value:
        if any(value.length is not None for value in values):
            raise self._error("A list can hold only single numbers", node)
        return self._step(operations.stacked, values, len(values))

    def _index(self, node: Node) -> _Value:
        if node.text not in self._indices:
            advice = "a sum ends at the next + or -, so put its terms in brackets"
            raise self._error(f"The index {node.text} is outside any sum", node, advice)
        if (value := self._indices[node.text]) is None:
            raise self._error(_DOUBLE_SUM, node, _ONLY_LIMIT)
        return self._push(value.fixed)

    def _whole_numbers(self, node: Node, *, lone: bool = False) -> Any:
        """The value of a subscript or a limit, which takes no step."""
        fixed = self._emit(node).fixed
        if fixed is None:
            raise self._error("A subscript or limit cannot depend on the variables", node)
        if lone and np.ndim(fixed):
            raise self._error(_DOUBLE_SUM, node, _ONLY_LIMIT)
        if not np.all((np.abs(fixed) < 1e9) & (fixed == np.round(fixed))):
            problem = f"In dimension {self.dim}, this subscript or limit is not a whole number"
            raise DimensionError(problem, self._text, node.position, self.dim + 1)
        self._steps.pop()
        return np.ravel(fixed).astype(int) if np.ndim(fixed) else int(fixed)

    def _counted(self, node: Node, first: int, last: int) -> Array:
        if last < first:
            problem = f"In dimension {self.dim}, there are no terms"
            raise DimensionError(problem, self._text, node.position, self.dim + first - last)
        if (count := last - first + 1) > self.dim + EXTRA_TERMS:
            problem = f"A sum may have {EXTRA_TERMS} more terms than variables, but has {count:,}"
            raise DimensionError(problem, self._text, node.position, count)
        return np.arange(first, last + 1.0)[:, None]

    def _item(self, node: Node) -> _Value:
        numbers = self._whole_numbers(node.parts[0])
        low, high = int(np.min(numbers)), int(np.max(numbers))
        if low < 1 or high > self.dim:
            wrong = low if low < 1 else high
            name = f"x[{wrong - 1}]" if node.text else f"x_{wrong}"
            problem = f"In dimension {self.dim}, there is no {name}"
            needed = self.dim + 1 - low if low < 1 else high
            raise DimensionError(problem, self._text, node.position, needed)
        return self._take(numbers - 1)

    def _series(self, node: Node) -> _Value:
        """A last value that is an outer index picks from the running totals."""
        (term, lower, upper), outer = node.parts, self._indices
        if "implied" in node.signs and node.text in outer:
            raise self._error(_DOUBLE_SUM, node, _ONLY_LIMIT)
        first, last = self._whole_numbers(lower, lone=True), self._whole_numbers(upper)
        counter = self._counted(node, first, int(np.max(last)))
        self._indices = {**dict.fromkeys(outer), node.text: _Value(len(counter), counter)}
        value = self._emit(term)
        self._indices = outer
        if value.length is not None and self._whole:
            for part in term.walk("series", "norm"):
                if (
                    part.kind == "variable"
                    and part.text == self._whole
                    and "implied" not in node.signs
                ):
                    raise self._error("x has no subscript", part, f"write x_{node.text[0]}")
        self._match(len(counter), value.length or len(counter), node)
        counts = np.maximum(last - first + 1, 0)
        total = partial(operations.total, node.signs[0], len(counter), counts)
        self._noted(len(counter))
        return self._step(total, [value], len(last) if np.ndim(last) else None)

    def _reduction(self, node: Node) -> _Value:
        outer, self._indices = self._indices, dict.fromkeys(self._indices)
        if node.kind == "norm" and not any(map(self._is_vector, node.parts[0].walk("series"))):
            self._indices = outer  # ||x_i|| is the size of one number
            return self._apply(np.abs, [self._emit(node.parts[0])], node)
        value = self._emit(node.parts[0])
        self._indices = outer
        if value.length is None:
            if node.kind == "norm":
                return self._apply(np.abs, [value], node)
            name = node.signs[0] if node.signs else node.kind
            advice = f"write {name}(x^2) over all variables, or {name}(a, b)"
            raise self._error(f"{name} has only one number to work on", node, advice)
        if node.kind == "cumsum":
            return self._step(np.add.accumulate, [value], value.length)
        if node.kind == "norm":
            return self._step(partial(operations.norm, node.value), [value], None)
        total = partial(operations.total, node.signs[0], value.length, value.length)
        return self._step(total, [value], None)

    def _is_vector(self, node: Node) -> bool:
        return node.kind in ("list", "range") or (node.kind, node.text) == ("variable", self._whole)

    def _not_one_number(self, tree: Node) -> FormulaError:
        place = next(filter(self._is_vector, tree.walk("series", "norm")), tree)
        advice = "it belongs inside sum(…), whose terms need brackets; one variable is x_1"
        return self._error("The formula must give one number, but has a vector", place, advice)

    def _error(self, problem: str, node: Node, advice: str = "") -> FormulaError:
        return FormulaError(problem, self._text, node.position, advice)


def _operation(node: Node, at: int) -> Callable[..., Any]:
    """What joins a node's parts, or in a chain the two around sign number `at`."""
    match node.kind:
        case "sum" | "product":
            return OPERATORS[node.signs[at]]
        case "logic":
            return np.minimum if node.signs[at] == "and" else np.maximum
        case "comparison":
            return partial(operations.compared, node.signs)
        case "call":
            return FUNCTIONS[node.text].apply
    return operations.BY_KIND[node.kind]
