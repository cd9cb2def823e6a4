"""The verdict on one design, and what trusses and the vessel share in reaching it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lionviz.core import Array, Mask, checks, words
from lionviz.problems.application import Check, Rule

_PRINTED = 5e-5  # a listed size still counts when a table rounds it, as 71.613 to 71.61
_JUST_OVER = 1 + float(np.finfo(np.float32).eps)


def verdict(objective: float, opening: str, rules: list[Rule]) -> Check:
    """`opening` starts the summary's sentence: "This design weighs 12 kg"."""
    broken = [rule.words for rule in rules if not rule.ok]
    if not broken:
        return Check(objective, True, rules, f"{opening} and meets every rule.")
    count = "one rule" if len(broken) == 1 else f"{len(broken)} rules"
    return Check(objective, False, rules, " ".join([f"{opening}, but breaks {count}.", *broken]))


def excess(ratios: Array, tolerance: float) -> Array:
    """Per design, the sum of max(0, |q| - 1) over all its ratios q."""
    over = np.abs(ratios) - 1
    return np.where(over <= tolerance, 0, over).sum(axis=tuple(range(1, ratios.ndim)))


def judged(ratios: Array, tolerance: float) -> Array:
    """Above 1 exactly where the rule is broken, even in the player's single precision."""
    return np.where(ratios - 1 > tolerance, np.maximum(ratios, _JUST_OVER), np.minimum(ratios, 1))


def against_limit(ratio: float, ok: bool) -> str:
    """Never rounds a broken rule down to no excess at all."""
    if ok:
        return f"{ratio:.1%} of the limit"
    percent = 100 * (ratio - 1)
    over = f"{percent:,.1f}" if percent >= 0.1 else words.in_full(percent, 2)
    return f"{over}% over the limit"


def beside(number: float, other: float, ok: bool, digits: int = 7, style: str = "g") -> str:
    """`number` as text. In a broken rule it takes the digits that tell it from `other`."""
    while not ok and digits < 17 and f"{number:.{digits}{style}}" == f"{other:.{digits}{style}}":
        digits += 1
    return f"{number:,.{digits}{style}}"


def listed(sizes: Array, allowed: Array) -> Mask:
    return np.abs(sizes[:, None] / allowed - 1).min(axis=1) <= _PRINTED


def neighbours(size: float, allowed: Array) -> str:
    place = int(allowed.searchsorted(size))
    near = [f"{each:.7g}" for each in allowed[max(place - 1, 0) : place + 1]]
    return f"the nearest {words.plural(len(near), 'is', 'are')} {words.listed(near)}"


def typed_design(x: Any, names: Sequence[str], least: float, most: float) -> Array:
    """One number per name, each within the range that can be analysed."""
    values = x.tolist() if isinstance(x, np.ndarray) else x
    if not isinstance(values, list | tuple) or len(values) != len(names):
        raise ValueError(
            f"A design must be a list of {len(names)} numbers, not {checks.quoted(x)}."
        )
    numbers = [checks.number(value, name) for value, name in zip(values, names, strict=True)]
    for number, name in zip(numbers, names, strict=True):
        checks.require_range(number, name, least, most)
    return np.array(numbers)
