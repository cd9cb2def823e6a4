"""The player's view, as a link or a command sets it. `static/player.js` has the same switches."""

from collections.abc import Mapping
from typing import Any

from lionviz.core import checks
from lionviz.studies.measures import checked_target

SWITCHES = {
    "follow": False,
    "trails": False,
    "surface": False,
    "deformed": False,
    "code": False,
    "present": False,
    "speed": 1.0,
}
# A study's numbers, which the player shows and cannot change. With a target, the median is of the
# calls to it; otherwise it is of the final error or, with no known optimum, of the best value.
REFERENCES = ("target", "median")
DEFAULTS: dict[str, float | None] = {**SWITCHES, **dict.fromkeys(REFERENCES)}
SPEEDS = (0.25, 0.5, 1, 2, 4, 8, 16)


def checked(name: str, value: Any) -> bool | float:
    if name == "target":
        return checked_target(value)
    if name == "median":
        return checks.number(value, name)
    if name != "speed":
        return checks.switch(value, name)
    if (speed := checks.number(value, name)) not in SPEEDS:
        raise ValueError(f"speed must be one of {', '.join(map(str, SPEEDS))}.")
    return speed


def changed(given: Mapping[str, Any]) -> dict[str, bool | float]:
    """Those of the values in `given` that differ from their defaults."""
    values = {name: checked(name, given[name]) for name in DEFAULTS if name in given}
    return {name: value for name, value in values.items() if value != DEFAULTS[name]}
