"""Values and rules as a person reads them, on a page or in a terminal."""

import math
from collections.abc import Callable, Iterable, Sequence

from lionviz.core.parameter import Parameter, Value


def setting(value: Value) -> str:
    """A parameter's value in a sentence or a label."""
    if isinstance(value, bool):
        return "on" if value else "off"
    return f"{value:g}" if isinstance(value, float) else str(value)


def number(value: float) -> str:
    """To three digits, but in full from a thousand to ten million."""
    if 999.5 <= abs(value) < 1e7:
        return f"{value:,.0f}".replace("-", "−")
    return f"{value:.3g}".replace("e-0", "e-").replace("e+0", "e").replace("-", "−")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], most: int = 6) -> str:
    """As "a, b and c", or "a, b and 7 others"."""
    shown = list(names)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1} others"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def first_few(items: Iterable[str], most: int = 8) -> str:
    """As "a, b, c", or "a, b, c and 7 more"."""
    every = list(items)
    rest = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(every[:most]) + rest


def legal_values(parameter: Parameter, written: Callable[[Value], str]) -> str:
    """What a parameter may be set to, with each value as `written` spells it."""
    if not parameter.is_number:
        return ", ".join(map(written, parameter.stops()))
    low, high = parameter.legal
    if math.isinf(high):
        rules = ["any number" if math.isinf(low) else f"{written(low)} or more"]
    else:
        rules = [f"{written(low)} to {written(high)}"]
    if parameter.multiple_of > 1:
        rules.append(f"a multiple of {parameter.multiple_of}")
    if parameter.above:
        rules.append(f"above {parameter.above}")
    if parameter.at_most:
        rules.append(f"at most {parameter.at_most}")
    return "; ".join(rules)
