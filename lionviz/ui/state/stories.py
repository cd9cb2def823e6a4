"""The Playground's ready-made views. The tests hold each story to its runs."""

from functools import cache
from typing import NamedTuple
from urllib.parse import parse_qsl

from lionviz.ui.state.link import Link
from lionviz.ui.state.playground import PlaygroundState


class Story(NamedTuple):
    link: str
    text: str


_RACERS = ("lpo", "lpoa", "elapo", "moa")
STORIES = {
    "Escape a trap": Story(
        "shift=1&seed=1",
        "By call 300, LPO's lions are trapped in a valley next to the deepest. "
        "Nothing frees them until a sweep along one axis, near call 2,100.",
    ),
    "Race": Story(
        f"problem=ackley&shift=1&budget=3000&history=1&algorithms={','.join(_RACERS)}"
        + "".join(f"&{name}.preset=classroom" for name in _RACERS),
        "The optimum is off centre, so drifting to the middle is no help. "
        "Four algorithms spend their calls at the same rate: which gets closest?",
    ),
    "Fail in 30-D": Story(
        "dim=30&shift=1&budget=20000&algorithms=lpoa&all_variables=1",
        "By call 1,500, LPOA's lions agree on all 30 variables, and most are in the wrong valley. "
        "The other 18,500 calls do not free them.",
    ),
}


@cache
def opening(name: str) -> PlaygroundState:
    return PlaygroundState.read(Link(dict(parse_qsl(STORIES[name].link))))


def shown_by(state: PlaygroundState) -> str | None:
    """The story whose runs these are, however they are viewed."""

    def runs(each: PlaygroundState) -> tuple[object, ...]:
        return each.problem, each.algorithms, each.budget, each.seed

    return next((name for name in STORIES if runs(opening(name)) == runs(state)), None)


def text_for(state: PlaygroundState) -> str:
    """It is of one setting's run, so it is not told beside a slider over others."""
    name = None if state.lineup().vary else shown_by(state)
    return STORIES[name].text if name else ""
