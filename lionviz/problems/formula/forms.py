"""What a call, a sum or a subscript means, once its parts have been parsed."""

import math
from dataclasses import replace

from lionviz.core import words
from lionviz.problems.formula.cursor import Cursor
from lionviz.problems.formula.tokens import Token
from lionviz.problems.formula.tree import Node, literal, number, shifted, split_offset
from lionviz.problems.formula.vocabulary import FUNCTIONS, REDUCTIONS

_COUNTS = {"if": (3, 3), "dot": (2, 2), "range": (1, 2), "size": (2, 2)}
_COUNTS |= dict.fromkeys([*REDUCTIONS, "norm"], (1, 10**6))


def call(cursor: Cursor, name: Token, parts: list[Node]) -> Node:
    text, at = name.text, name.position
    _check_count(cursor, name, len(parts))
    if text in FUNCTIONS and (len(parts) > 1 or text not in REDUCTIONS):
        return Node("call", at, tuple(parts), text)
    match text:
        case "if":
            return choice(cursor, *parts)
        case "square":
            return Node("power", at, (parts[0], number(2, at)))
        case "array":
            return parts[0]
        case "cumsum":
            return Node("cumsum", at, tuple(parts))
        case "range":
            first = parts[0] if parts[1:] else number(0, at)
            return Node("range", at, (first, shifted(parts[-1], -1)))
        case "len" | "size":
            is_whole = parts[0].kind == "variable" and parts[0].text == cursor.tokens.vector
            if not is_whole or (parts[1:] and literal(parts[1]) != 2):
                raise cursor.error("Only x has a length", name, "write len(x) or size(x, 2)")
            return Node("size", at)
        case "dot":
            product = Node("product", at, tuple(parts), signs=("*",))
            return series(cursor, name._replace(text="sum"), product)
    return _reduction(cursor, name, parts)


def _check_count(cursor: Cursor, name: Token, count: int) -> None:
    function = FUNCTIONS.get(name.text)
    least, most = _COUNTS.get(name.text, function[1:] if function else (1, 1))
    if not least <= count <= most:
        wanted = words.counted(least, "argument")
        if most > least:
            wanted = f"{least} or {'more' if most == math.inf else most} arguments"
        raise cursor.error(f"{name.text} takes {wanted}, not {count},", name)


def _reduction(cursor: Cursor, name: Token, parts: list[Node]) -> Node:
    """In sum(x, 2) and norm(x, 1) the number is an option, but sum(x, y) lists the terms."""
    option = literal(parts[1]) if len(parts) == 2 else None
    if option is not None and parts[0].kind != "list":
        is_option = option >= 1 if name.text == "norm" else option == 2
        if not (is_option and cursor.tokens.vector):
            advice = f"write {name.text}([a, b]) for a list of terms"
            raise cursor.error(f"The second argument of {name.text} is ambiguous", name, advice)
    is_list = len(parts) > 1 and option is None
    terms = Node("list", name.position, tuple(parts)) if is_list else parts[0]
    if name.text == "norm":
        return norm(cursor, terms, name, 2 if option is None else option)
    return series(cursor, name, terms)


def norm(cursor: Cursor, inside: Node, place: Token, order: float) -> Node:
    if order < 1:
        raise cursor.error("The order of a norm must be at least 1", place)
    return Node("norm", place.position, (inside,), place.text, order)


def choice(cursor: Cursor, condition: Node, yes: Node, no: Node) -> Node:
    return Node("if", condition.position, (checked_condition(cursor, condition), yes, no))


def checked_condition(cursor: Cursor, node: Node) -> Node:
    if node.kind not in ("comparison", "logic"):
        raise cursor.error("A comparison is missing", node, "write one such as x < 0")
    return node


def series(cursor: Cursor, name: Token, term: Node, index: str = "") -> Node:
    """A series without limits. Its index takes each value for which all subscripts exist."""
    at, nodes = name.position, list(term.walk("series"))
    indices = {index} if index else {node.text for node in nodes if node.kind == "index"}
    if not indices:
        return Node("series", at, (term,), signs=(name.text,))
    if len(indices) > 1:
        raise cursor.error("This sum has two indices", name, "one sum runs over one index")
    offsets = []
    for item in (node for node in nodes if node.kind == "item"):
        if any(node.kind == "index" for node in item.walk()):
            base, offset = split_offset(item.parts[0])
            if base.kind != "index" or item.text:
                advice = r"write \sum_{i=1}^{n} with x_i, or for i in range(n) with x[i]"
                raise cursor.error("This subscript needs a sum with limits", item, advice)
            offsets.append(offset)
    first = number(1 - min([0, *offsets]), at)
    last = shifted(Node("size", at), -max([0, *offsets]))
    signs = (name.text,) if index else (name.text, "implied")
    return Node("series", at, (term, first, last), indices.pop(), signs=signs)


def check_reach(cursor: Cursor, name: Token, term: Node) -> None:
    """A factor without the index means one thing inside a product, and another after it."""
    if name.text == "prod" and term.kind == "product":
        inside = term.parts[-1].walk("series", "norm")
        if not any(node.kind == "index" or node.text == cursor.tokens.vector for node in inside):
            advice = "write prod(…) with brackets around its factors"
            raise cursor.error("It is not clear where the product ends", term.parts[-1], advice)


def loop(cursor: Cursor, name: Token, term: Node, index: Token, over: Node) -> Node:
    """Python's `term for i in range(n)` or `term for v in x`."""
    at = index.position
    if name.text not in REDUCTIONS:
        raise cursor.error("'for' goes only in sum, prod, mean, min or max", index)
    if over.kind == "range":
        return Node("series", name.position, (term, *over.parts), index.text, signs=(name.text,))
    if over.kind != "variable" or over.text != cursor.tokens.vector:
        raise cursor.error("A loop must run over x or a range", over)
    # The loop's variable is an item of x, so its index needs a name that no text can take.
    counter = Node("index", at, text=f"i {index.text}")
    item, copies = Node("item", at, (counter,)), dict[Node, Node]()
    for node in reversed(list(term.walk())):
        is_it = node.kind == "index" and node.text == index.text
        copies[node] = (
            item if is_it else replace(node, parts=tuple(map(copies.__getitem__, node.parts)))
        )
    parts = (copies[term], number(1, at), Node("size", at))
    return Node("series", name.position, parts, counter.text, signs=(name.text,))


def python_item(at: int, first: Node | None, last: Node | None, *, is_slice: bool) -> Node:
    """x[a] or x[a:b], counted from 1."""

    def from_start(place: Node) -> Node:
        value = literal(place)
        return shifted(Node("size", at), value) if value and value < 0 else place

    subscript = shifted(from_start(first), 1) if first else number(1, at)
    if is_slice:
        subscript = Node("range", at, (subscript, from_start(last) if last else Node("size", at)))
    return Node("item", at, (subscript,), "[a:b]" if first and last else "[]")
