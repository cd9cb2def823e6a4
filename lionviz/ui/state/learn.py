"""The Learn page's whole state, which is also its link."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Self

from lionviz import api
from lionviz.content.lessons import Lesson, get_lesson, lessons
from lionviz.core import checks
from lionviz.player import switches
from lionviz.ui.state.choices import AlgorithmChoice, ProblemChoice
from lionviz.ui.state.link import Link, written
from lionviz.ui.state.playground import PlaygroundState

_FIRST = next(iter(lessons()))
_IN_LINK = (*switches.SWITCHES, *switches.PLACE)  # the target is the lesson's own


@dataclass(frozen=True)
class LearnState(PlaygroundState):
    """The PlaygroundState's own fields follow from the lesson and its controls."""

    name: str = _FIRST
    chosen: Mapping[str, str] = field(default_factory=dict)  # the controls that have been moved
    answer: int = 0  # counted from 1; 0 until the reader predicts
    explained: bool = False
    many: bool = False  # a chart of many runs, in place of the player
    card: str = ""  # an algorithm's reference card, in place of the lesson

    @property
    def lesson(self) -> Lesson:
        return lessons()[self.name]

    def with_lesson(self, name: str) -> Self:
        return type(self)(name=get_lesson(name).name, view=self.view)._with_runs().with_place({})

    def with_choice(self, control: str, choice: str) -> Self:
        choices = self.lesson.controls[control].choices
        chosen = {**self.chosen, control: checks.known_name(choice, choices, control)}
        moved = {k: v for k, v in chosen.items() if v != self.lesson.controls[k].start}
        return replace(self, chosen=moved)._with_runs()

    def at_start(self) -> Self:
        """Back at the prediction, whose text describes the run with no control moved."""
        return replace(self, answer=0, chosen={})._with_runs()

    def _with_runs(self) -> Self:
        runs = self.lesson.scenarios(self.chosen)
        return replace(
            self,
            problem=ProblemChoice(runs[0].problem, runs[0].options).with_options(),
            algorithms=tuple(
                AlgorithmChoice(run.algorithm, run.preset, run.params) for run in runs
            ),
            budget=runs[0].budget,
            seed=runs[0].seed,
        ).with_references({"target": self.lesson.target})

    @classmethod
    def read(cls, link: Link) -> Self:
        page = link.take("lesson", cls().with_lesson, cls()._with_runs())
        for control in page.lesson.controls:
            page = link.take(control, partial(page.with_choice, control), page)
        most = len(page.lesson.answers)
        answer = link.take("answer", lambda text: checks.whole_number(text, "answer", 1, most), 0)
        explained = link.take("explained", partial(checks.switch, name="explained"), False)
        page = replace(
            page,
            answer=answer,
            explained=explained and answer > 0,
            many=link.take("many", partial(checks.switch, name="many"), False),
            card=link.take("card", lambda text: api.get_algorithm(text).name, ""),
        )
        return page.with_linked(link, _IN_LINK)

    def query(self) -> dict[str, str]:
        values = {
            "lesson": self.name,
            **self.chosen,
            "answer": self.answer,
            "explained": self.explained,
            "many": self.many,
            "card": self.card,
        }
        return {k: written(v) for k, v in values.items() if v} | {
            name: written(value) for name, value in self.view.items() if name in _IN_LINK
        }
