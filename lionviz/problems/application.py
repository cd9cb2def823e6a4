"""What a real problem supplies, so that its designs can be drawn, checked and edited."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from lionviz.core import Array

BEST_KNOWN = "Best known"  # the title of the design that the checker opens with
PICTURES: dict[str, Path] = {}  # by `picture_name`, for the player to load


class Rule(NamedTuple):
    name: str
    ratio: float | None  # the demand over its limit, for a rule that has one
    ok: bool
    words: str  # one sentence


class Check(NamedTuple):
    objective: float
    feasible: bool
    rules: list[Rule]
    summary: str


class Application:
    """A Problem's `model`. A design is a value for each of the problem's named `variables`."""

    picture: ClassVar[Path]  # the JavaScript module that draws it; see player/static/pictures.js
    picture_name: ClassVar[str]  # is set for it, and unlike the file's name is unique
    quantity = "Best design"  # the title of its convergence chart
    gain = "better"  # as in "12 kg lighter than its first workable design"
    thing = "design"
    record = "best known"  # what the problem's `best_known` is
    rule = "It meets every rule."  # for a report, where there is no checker to list them
    sizes = "Sizes"  # the heading of the checker's boxes
    designs: Mapping[str, Array] = {}  # by title, for the checker; without any it has no checker

    def __init_subclass__(cls) -> None:
        cls.picture_name = f"{cls.__module__}.{cls.__qualname__}"
        PICTURES[cls.picture_name] = cls.picture

    @property
    def advice(self) -> str:
        """A warning to show with the problem."""
        return ""

    @property
    def bytes_held(self) -> int:
        """Its size in memory, if that can be large."""
        return 0

    def describe(self) -> dict[str, Any]:
        """The parts of the picture that never change, as plain data and arrays."""
        return {}

    def state(self, x: Array) -> dict[str, Array]:
        """The numbers that the picture needs for (m, D) designs, of which the first is the best."""
        return {"x": x[0]}

    def check(self, x: Any) -> Check:
        """Every rule's verdict on one design."""
        raise ValueError("This application has no checker.")

    def edit(self, edit: Mapping[str, Any]) -> dict[str, Any]:
        """The problem's options that change after an edit in the picture, which may be anything."""
        return {}

    def table(self, x: Any) -> list[dict[str, Any]]:
        """One design as the rows of a CSV file."""
        return [{"Variable": number, "Value": value} for number, value in enumerate(x, 1)]
