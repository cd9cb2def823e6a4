"""Everything that a formula may name. Nothing outside these tables can run."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class MathFunction(NamedTuple):
    """A function that a formula may call, with the `least` and `most` arguments it takes."""

    apply: Callable[..., Any]
    least: int = 1
    most: float = 1

    @property
    def folds(self) -> bool:
        """It takes its arguments two at a time, so that thousands need no more memory than two."""
        return self.most == math.inf


def _round_half_away(x: Any) -> Any:
    return np.sign(x) * np.floor(np.abs(x) + 0.5)


CONSTANTS = {"pi": math.pi, "e": math.e}
_TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh")

FUNCTIONS = {
    **{name: MathFunction(getattr(np, name)) for name in _TRIGONOMETRIC},
    **{f"a{name}": MathFunction(getattr(np, f"arc{name}")) for name in _TRIGONOMETRIC},
    **{f"arc{name}": MathFunction(getattr(np, f"arc{name}")) for name in _TRIGONOMETRIC},
    "sec": MathFunction(lambda x: 1 / np.cos(x)),
    "csc": MathFunction(lambda x: 1 / np.sin(x)),
    "cot": MathFunction(lambda x: 1 / np.tan(x)),
    "exp": MathFunction(np.exp),
    "ln": MathFunction(np.log),
    "log": MathFunction(np.log),
    "log2": MathFunction(np.log2),
    "log10": MathFunction(np.log10),
    "log1p": MathFunction(np.log1p),
    "sqrt": MathFunction(np.sqrt),
    "cbrt": MathFunction(np.cbrt),
    "abs": MathFunction(np.abs),
    "sign": MathFunction(np.sign),
    "sgn": MathFunction(np.sign),
    "floor": MathFunction(np.floor),
    "ceil": MathFunction(np.ceil),
    "round": MathFunction(_round_half_away),
    "pow": MathFunction(np.power, 2, 2),
    "mod": MathFunction(np.mod, 2, 2),
    "atan2": MathFunction(np.arctan2, 2, 2),
    "arctan2": MathFunction(np.arctan2, 2, 2),
    "hypot": MathFunction(np.hypot, 2, math.inf),
    "min": MathFunction(np.minimum, 2, math.inf),
    "max": MathFunction(np.maximum, 2, math.inf),
}

OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "=": np.equal,
    "!=": np.not_equal,
}

# Unlike FUNCTIONS, the words below count only as whole words, and a variable may take their name.
REDUCTIONS = {
    "sum": np.add,
    "mean": np.add,
    "prod": np.multiply,
    "max": np.maximum,
    "min": np.minimum,
}
FORMS = {
    *("sum", "prod", "mean", "norm", "dot", "cumsum", "len", "size", "range"),
    *("if", "square", "array", "frac"),
}
KEYWORDS = {"and", "or", "else", "for", "in", "axis", "ord", "inf", "end"}
SYNONYMS = {
    **dict.fromkeys(("length", "numel"), "len"),
    **dict.fromkeys(("where", "ifelse"), "if"),
    **dict.fromkeys(("fabs", "absolute"), "abs"),
    "product": "prod",
    "average": "mean",
    "arange": "range",
    "asarray": "array",
    "power": "pow",
    "maximum": "max",
    "minimum": "min",
    "amax": "max",
    "amin": "min",
}
SIZES = ("n", "d", "dim")
INDICES = ("i", "j", "k")

# What people paste that a formula cannot hold, with what to write in its place.
REFUSED = {
    **dict.fromkeys(("rand", "randn", "random"), "a formula must give one value for each point"),
    **dict.fromkeys(("begin", "cases"), "write cases as if(x < 0, a, b)"),
    **dict.fromkeys(("int", "integral"), "there are no integrals"),
    **dict.fromkeys(("roll", "circshift", "diff"), "write neighbours as x_i and x_{i+1}"),
    **dict.fromkeys(("zip", "enumerate"), "write x[i] and for i in range(n)"),
    **dict.fromkeys(("ones", "zeros"), "a plain number serves every variable"),
    **dict.fromkeys(("std", "var"), "write it out with mean((x - mean(x))^2)"),
    **dict.fromkeys(("sind", "cosd", "tand"), "angles are in radians"),
    **dict.fromkeys(("'", "@", "top", "transpose"), "there are no matrices; write dot(x, x)"),
    "...": "write the terms as a sum, such as sum(x_i^2)",
    "%": "write mod(a, b)",
    ";": "give one expression, without further statements",
}
