"""Colours that differ within one view."""

import colorsys
import itertools
from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np

from lionviz.core.algorithm import Algorithm
from lionviz.core.arrays import Array

ALIKE = 0.095  # in Oklab; colours nearer than this are hard to tell apart as thin lines
SPARES = ("#E0457B", "#4F7CE8", "#2A9D90", "#B5651D", "#9A6FC4", "#A88900", "#667788")
_PLASMA = (
    "#0d0887", "#46039f", "#7201a8", "#9c179e", "#bd3786",
    "#d8576b", "#ed7953", "#fb9f3a", "#fdca26", "#f0f921",
)  # fmt: skip
# The matrices are from Ottosson (2020).
_TO_CONES = np.array([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.63]])
_TO_LAB = np.array([[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]])


def of_algorithms(algorithms: Sequence[Algorithm]) -> list[str]:
    """The papers' algorithms keep their colours, and the others do where there is no clash."""
    firsts = {each.name: place for place, each in reversed(list(enumerate(algorithms)))}
    fixed = [place for place in firsts.values() if algorithms[place].family == "paper"]
    return distinct([each.colour for each in algorithms], fixed)


def distinct(colours: Sequence[str], fixed: Collection[int] = ()) -> list[str]:
    """The same colours, but a spare one for each that is like an earlier or a `fixed` one."""
    kept = {place: colours[place] for place in fixed}
    for place, colour in enumerate(colours):
        if place not in kept and _gap(colour, kept.values()) > ALIKE:
            kept[place] = colour
    further = (_hex(colorsys.hls_to_rgb(n * 0.618 % 1, 0.45, 0.6)) for n in itertools.count())
    for place in range(len(colours)):
        if place not in kept:
            spare = max(SPARES, key=lambda each: _gap(each, kept.values()))
            kept[place] = spare if _gap(spare, kept.values()) > ALIKE else next(further)
    return [kept[place] for place in range(len(colours))]


def ramp(count: int) -> list[str]:
    """Ordered colours, none too pale for a white page or too dark for a black one."""
    stops = np.array([_rgb(colour) for colour in _PLASMA])
    places = np.linspace(0.37, 0.84, count) * (len(stops) - 1)
    parts = [np.interp(places, np.arange(len(stops)), channel) for channel in stops.T]
    return [_hex(each) for each in zip(*parts, strict=True)]


def _rgb(colour: str) -> Array:
    return np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / 255


def _hex(parts: Sequence[float]) -> str:
    return "#" + "".join(f"{round(255 * part):02x}" for part in parts)


def _gap(colour: str, others: Collection[str]) -> float:
    return min((float(np.linalg.norm(_oklab(colour) - _oklab(o))) for o in others), default=1.0)


@lru_cache(256)
def _oklab(colour: str) -> Array:
    rgb = _rgb(colour)
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return _TO_LAB @ np.cbrt(_TO_CONES @ linear)
