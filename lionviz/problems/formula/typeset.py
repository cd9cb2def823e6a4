"""A tree as MathML, with the brackets that its reading needs and no others.

Browsers stretch brackets and root signs only if a mathematical font is installed, and many machines
have none. So tall ones are drawn as borders, and letters are slanted as ordinary text is.
"""

import html
import math
import re
from typing import NamedTuple

from lionviz.problems.formula.tree import Node

_CONDITION, _SUM, _OPEN, _PRODUCT, _POWER, _ATOM = range(6)  # how tightly a piece holds together
_BARE_X = "\0"  # stands for x until the series around it has chosen an index
_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "!=": "≠", "sum": "∑", "prod": "∏"}
_LINE = "0.06em solid"
_SIDES = f"border-left:{_LINE};border-right:{_LINE};padding:0.08em 0.2em;margin:0 0.1em"
_TALL = {"(": f"{_SIDES};border-radius:0.4em/50%", "|": _SIDES}
_POWER_OF_ITEM = re.compile("<msup><msub>((?:<mi [^<]*</mi>){2})</msub>(<mn>[^<]*</mn>)</msup>")
_THIN = '<mspace width="0.17em"></mspace>'


class _Piece(NamedTuple):
    markup: str
    level: int = _ATOM
    may_lead: bool = False  # as a first factor it needs no brackets, though it has a minus sign


def mathml(tree: Node, vector: str, *, is_whole: bool) -> str:
    pieces: dict[Node, _Piece] = {}
    for node in reversed(list(tree.walk())):
        parts = [pieces[part] for part in node.parts]
        is_bare = is_whole and node.kind == "variable" and node.text == vector
        pieces[node] = _Piece(_BARE_X) if is_bare else _piece(node, parts, vector)
    markup = pieces[tree].markup.replace(_BARE_X, _bold(vector))
    return "<math>" + _POWER_OF_ITEM.sub(r"<msubsup>\1\2</msubsup>", markup) + "</math>"


def _piece(node: Node, parts: list[_Piece], vector: str) -> _Piece:
    match node.kind:
        case "number":
            return _number(node.text)
        case "constant":
            return _Piece(_name("π" if node.text == "pi" else "e", slanted=False))
        case "variable" | "index" | "size":
            return _Piece(_variable(node.text.partition(" ")[0] or "n"))
        case "item":
            return _Piece(_tag("msub", _name(vector), parts[0].markup))
        case "range":
            return _Piece(_joined(parts, [":"], _SUM), _CONDITION)
        case "list":
            return _Piece(_fenced(_listed(parts)))
        case "sum":
            return _Piece(_joined(parts, node.signs, _OPEN), _SUM)
        case "comparison" | "logic":
            inner = [part.kind == "comparison" and node.kind == "logic" for part in node.parts]
            parts = [_Piece(p.markup) if free else p for p, free in zip(parts, inner, strict=True)]
            return _Piece(_joined(parts, node.signs, _SUM), _CONDITION)
        case "product":
            return _product(parts, node.signs)
        case "negative":
            return _Piece(_row(_sign("-"), _held(parts[0], _OPEN)), _SUM, parts[0].level != _OPEN)
        case "power":
            return _Piece(_tag("msup", _held(parts[0], _ATOM), parts[1].markup), _POWER)
        case "root":
            return _root(parts[1], parts[0].markup)
        case "norm":
            return _norm(node.value, parts[0].markup.replace(_BARE_X, _bold(vector)))
        case "series":
            return _series(node, parts, vector)
    return _call(node.text or node.kind, parts)


def _call(name: str, parts: list[_Piece]) -> _Piece:
    if name in ("sqrt", "cbrt"):
        return _root(parts[0], _tag("mn", "3") if name == "cbrt" else "")
    if name == "abs":
        return _Piece(_fenced(parts[0].markup, "||"))
    return _Piece(_row(_name(name, slanted=False), _fenced(_listed(parts))))


def _product(parts: list[_Piece], signs: tuple[str, ...]) -> _Piece:
    """A divisor goes under the factors since the last fraction, so 1/2x shows as ½ x."""
    done: list[_Piece] = []
    above = parts[:1]
    for sign, part in zip(signs, parts[1:], strict=True):
        if sign == "*":
            above.append(part)
            continue
        top = _factors(above) if above else _Piece(_tag("mn", "1"))
        done.append(_Piece(_tag("mfrac", top.markup, part.markup), _POWER))
        above = []
    return _factors(done + above)


def _factors(parts: list[_Piece]) -> _Piece:
    if len(parts) == 1:
        return parts[0]
    row = []
    for at, part in enumerate(parts):
        is_last = at == len(parts) - 1
        is_free = part.may_lead and not at
        markup = part.markup if is_free else _held(part, _OPEN if is_last else _PRODUCT)
        needs_dot = re.match("(?:<mrow>|<msup>)*<(?:mn|mfrac|/mrow)>", markup)
        row += [_sign("·") if needs_dot else _THIN, markup] if at else [markup]
    level = _OPEN if parts[-1].level == _OPEN else _PRODUCT
    return _Piece(_row(*row), _SUM if parts[0].may_lead else level)


def _series(node: Node, parts: list[_Piece], vector: str) -> _Piece:
    name, term, index = node.signs[0], parts[0], node.text.partition(" ")[0]
    limits = [part.markup for part in parts[1:]]
    inside = list(node.parts[0].walk("series", "norm"))
    if not index and not any(each.kind in ("range", "list", "cumsum") for each in inside):
        index = next((each for each in "ijk" if f">{each}<" not in term.markup), "l")
        limits = [_tag("mn", "1"), _name("n")]
    x = _tag("msub", _name(vector), _name(index)) if index else _bold(vector)
    term = term._replace(markup=term.markup.replace(_BARE_X, x))
    sign = _name(_SIGNS.get(name, name), slanted=False)
    if index:
        sign = _tag("msubsup", sign, _row(_variable(index), _sign("="), limits[0]), limits[1])
    return _Piece(_row(sign, _THIN, _held(term, _OPEN if name == "sum" else _POWER)), _OPEN)


def _norm(order: float, inside: str) -> _Piece:
    bars = _fenced(_fenced(inside, "||"), "||")
    label = _tag("mn", "∞" if order == math.inf else f"{order:g}")
    return _Piece(bars if order == 2 else _tag("msub", bars, label))


def _root(inside: _Piece, degree: str) -> _Piece:
    if _is_tall(inside.markup):
        power = _row(
            _tag("mn", "1"),
            _name("/", slanted=False),
            _fenced(degree) if "<mo" in degree else degree or _tag("mn", "2"),
        )
        return _Piece(_tag("msup", _fenced(inside.markup), power), _POWER)
    raised = _tag("msup", "<mrow></mrow>", degree) if degree else ""
    under = f'<mrow style="border-top:{_LINE};padding:0.12em 0.1em 0">{inside.markup}</mrow>'
    return _Piece(_row(raised, _name("√", slanted=False), under), _POWER)


def _number(text: str) -> _Piece:
    digits, _, exponent = text.lower().replace("-", "−").partition("e")
    if not exponent:
        return _Piece(_tag("mn", digits))
    power = _tag("msup", _tag("mn", "10"), _tag("mn", exponent.lstrip("+")))
    if digits == "1":
        return _Piece(power, _POWER)
    return _Piece(_row(_tag("mn", digits), _sign("×"), power), _PRODUCT)


def _variable(name: str) -> str:
    """x1 and σ_max get a subscript, but a name of several words stays as it is."""
    if found := re.fullmatch(r"([^\W\d_])(?:_([^\W_]+)|([0-9]+))", name):
        return _tag("msub", _name(found[1]), _name(found[2] or found[3], slanted=False))
    return _name(name)


def _name(text: str, *, slanted: bool = True) -> str:
    style = ' style="font-style:italic"' if slanted else ""
    return f'<mi mathvariant="normal"{style}>{html.escape(text)}</mi>'


def _bold(name: str) -> str:
    return f'<mi mathvariant="normal" style="font-weight:bold">{html.escape(name)}</mi>'


def _sign(text: str) -> str:
    if text in ("and", "or"):
        return f'<mo lspace="0.4em" rspace="0.4em">{text}</mo>'
    return _tag("mo", html.escape(_SIGNS.get(text, text)))


def _joined(parts: list[_Piece], signs: tuple[str, ...] | list[str], level: int) -> str:
    row = [_held(parts[0], _SUM)]
    for sign, part in zip(signs, parts[1:], strict=True):
        row += [_sign(sign), _held(part, level)]
    return _row(*row)


def _listed(parts: list[_Piece]) -> str:
    return _row(_sign(",").join(part.markup for part in parts))


def _held(piece: _Piece, level: int) -> str:
    return piece.markup if piece.level >= level else _fenced(piece.markup)


def _fenced(markup: str, pair: str = "()") -> str:
    if _is_tall(markup):
        return f'<mrow style="{_TALL[pair[0]]}">{markup}</mrow>'
    left, right = (_name(side, slanted=False) for side in pair)
    return _row(left, markup, right)


def _is_tall(markup: str) -> bool:
    return "<mfrac>" in markup or "<msubsup>" in markup


def _row(*markup: str) -> str:
    return _tag("mrow", *markup)


def _tag(name: str, *markup: str) -> str:
    return f"<{name}>{''.join(markup)}</{name}>"
