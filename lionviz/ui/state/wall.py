"""A study's Watch view: one seed of each setting, as the player's wall."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lionviz.core import Scenario
from lionviz.core.parameter import Value
from lionviz.player.variation import Vary
from lionviz.studies import sweep
from lionviz.ui.state.playground import Lineup, PlaygroundState
from lionviz.ui.state.sensitivity import SensitivityState

MOST_SEEDS = 30
GRID_SIDE = 3


@dataclass(frozen=True, kw_only=True)
class WallState(PlaygroundState):
    study: SensitivityState

    def scenarios(self) -> list[Scenario]:
        return self.lineup().scenarios

    def lineup(self) -> Lineup:
        """The study's own runs. Raises ValueError if none of its settings is legal."""
        study, axes = self.study, self.study.axes()
        if len(axes) > 1:
            axes = {k: _few(axes[k], usual) for k, usual in zip(axes, study.default, strict=True)}
        cells = sweep.grid(study.bases()[-1], axes, [study.seed])
        if not (scenarios := [run for cell in cells for run in cell.scenarios]):
            raise ValueError(cells[0].illegal)
        vary = Vary(tuple(axes), range(len(scenarios)), study.default, wall_only=True)
        return Lineup(scenarios, vary, min(study.runs, MOST_SEEDS))


def of(study: SensitivityState) -> WallState:
    """With the optimum also moved, it is the moved one that is watched."""
    base, seen = PlaygroundState.of(study.bases()[-1]), study.player
    wall = WallState(
        base.problem,
        base.algorithms,
        base.budget,
        view=seen.view,
        studied=seen.studied,
        study=study,
    )
    return wall.with_references({"target": study.counted_target})


def kept(study: SensitivityState, wall: PlaygroundState) -> SensitivityState:
    """The study, with how its wall is being looked at."""
    seen = PlaygroundState(wall.problem, wall.algorithms, wall.budget, view=wall.view)
    return replace(study, player=seen.with_references({}))


def _few(values: Sequence[Value], default: Value) -> list[Value]:
    """Both ends, and between them the default or else the middle one."""
    if len(values) <= GRID_SIDE:
        return list(values)
    return [values[0], default if default in values[1:-1] else values[len(values) // 2], values[-1]]
