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
