"""The player's view, as a link or a command sets it. `static/player.js` has the same switches."""

from collections.abc import Mapping
from typing import Any

from lionviz.core import checks
from lionviz.studies.measures import checked_target

MAX_RUNS = 4
SWITCHES = {
    "follow": False,
    "trails": False,
    "history": False,
    "surface": False,
    "all_variables": False,
    "wall": False,
    "all_seeds": False,
    "deformed": False,
    "gauges": False,
    "progress": False,
    "code": False,
    "present": False,
    "speed": 1.0,
}
# Where the viewer is: paused `at` a call, or `earlier` by so many phases that cost no calls; the
# window, across and then up, in the problem's units; and the selected panel, counted from 1.
PLACE = {"at": None, "earlier": 0, "zoom": None, "panel": 1}
# A study's numbers, which the player shows and cannot change. With a target, the median is of the
# calls to it; otherwise it is of the final error or, with no known optimum, of the best value.
REFERENCES = ("target", "median")
DEFAULTS: dict[str, Any] = {**SWITCHES, **PLACE, **dict.fromkeys(REFERENCES)}
SPEEDS = (0.25, 0.5, 1, 2, 4, 8, 16)

Zoom = tuple[float, float, float, float]


def checked(name: str, value: Any) -> Any:
    if name == "target":
        return checked_target(value)
    if name == "median":
        return checks.number(value, name)
    if name in ("at", "earlier"):
        return checks.whole_number(value, name, 0, 2**53 - 1)
    if name == "panel":
        return checks.whole_number(value, name, 1, MAX_RUNS)
    if name == "zoom":
        return _checked_zoom(value)
    if name != "speed":
        return checks.switch(value, name)
    if (speed := checks.number(value, name)) not in SPEEDS:
        raise ValueError(f"speed must be one of {', '.join(map(str, SPEEDS))}.")
    return speed


def changed(given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the values in `given` that differ from their defaults."""
    values = {k: checked(k, given[k]) for k in DEFAULTS if given.get(k) is not None}
    return {name: value for name, value in values.items() if value != DEFAULTS[name]}


def _checked_zoom(value: Any) -> Zoom:
    parts = value.split(",") if isinstance(value, str) else value
    if isinstance(parts, list | tuple) and len(parts) == 4:
        left, right, bottom, top = (checks.number(part, "Each end of zoom") for part in parts)
        if left < right and bottom < top:
            return left, right, bottom, top
    raise ValueError(
        "zoom must be four numbers, low and high across and then low and high up, such as -1,1,0,2."
    )
