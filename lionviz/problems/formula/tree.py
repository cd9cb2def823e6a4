"""A formula as it was read. One tree gives both its values and its typeset form."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

Kind = Literal[
    "number",
    "constant",
    "variable",  # `value` is its column; a bare x may turn out to be the whole vector
    "index",  # the i of a sum
    "size",  # the dimension
    "item",  # x with its subscript, which counts from 1
    "range",  # from its first part to its last, both included
    "list",
    "sum",  # `signs` stand between the parts, here and in the next three
    "product",
    "comparison",
    "logic",
    "negative",
    "power",
    "root",  # the degree, and what is under the sign
    "call",
    "if",
    "cumsum",
    "norm",  # `value` is its order
    "series",  # the term; then, if `text` names an index, its first and last value
]


@dataclass(frozen=True, eq=False)
class Node:
    kind: Kind
    position: int
    parts: tuple["Node", ...] = ()
    text: str = ""
    value: float = 0
    signs: tuple[str, ...] = ()  # of a series: its operation, and "implied" if its limits are

    @cached_property
    def height(self) -> int:
        return 1 + max((part.height for part in self.parts), default=0)

    def __post_init__(self) -> None:
        _ = self.height  # measured from the leaves up, it needs no recursion

    def walk(self, *skipped: Kind) -> Iterator["Node"]:
        """This node and those under it, in reading order, without entering the `skipped` kinds."""
        stack = [self]
        while stack:
            yield (node := stack.pop())
            if node.kind not in skipped:
                stack += reversed(node.parts)


def number(value: float, position: int) -> Node:
    size = Node("number", position, text=f"{abs(value):g}", value=abs(value))
    return Node("negative", position, (size,)) if value < 0 else size


def literal(node: Node) -> float | None:
    """The value of a number that is written out, with or without a minus sign."""
    if node.kind == "negative" and node.parts[0].kind == "number":
        return -node.parts[0].value
    return node.value if node.kind == "number" else None


def split_offset(node: Node) -> tuple[Node, float]:
    """`i + 1` as i and 1."""
    if node.kind == "sum" and len(node.parts) == 2 and node.parts[1].kind == "number":
        return node.parts[0], node.parts[1].value * (1 if node.signs == ("+",) else -1)
    return node, 0


def shifted(node: Node, by: float) -> Node:
    """`node + by`, written as shortly as can be."""
    if (value := literal(node)) is not None:
        return number(value + by, node.position)
    base, offset = split_offset(node)
    if not (offset := offset + by):
        return base
    parts = (base, number(abs(offset), node.position))
    return Node("sum", node.position, parts, signs=("+" if offset > 0 else "-",))
