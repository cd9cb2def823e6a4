"""The sidebar: a lesson's three steps, or the choice of a reference card."""

from dataclasses import replace
from functools import partial

import streamlit as st

from lionviz import api
from lionviz.content.lessons import evidence, lessons
from lionviz.ui.markdown import plain
from lionviz.ui.state.binding import put_menu
from lionviz.ui.state.learn import LearnState
from lionviz.ui.state.url_sync import Linked, put

_CARDS = "cards"
_FIRST_CARD = "lpo"


def show(state: Linked[LearnState]) -> None:
    page = state.value
    titles = {name: f"{i}. {each.title}" for i, (name, each) in enumerate(lessons().items(), 1)}
    titles[_CARDS] = "Reference cards"
    put_menu(
        "Lesson",
        titles,
        help="Go to any lesson, or to the algorithms' reference cards.",
        **state.widget("lesson", _CARDS if page.card else page.name, _opened),
    )
    with st.container(key="lesson-text"):
        if page.card:
            _choose_card(state)
        elif not page.answer:
            _predict(state)
        elif not page.explained:
            _experiment(state)
        else:
            _explain(state)


def _opened(page: LearnState, name: str) -> LearnState:
    return replace(page, card=_FIRST_CARD) if name == _CARDS else page.with_lesson(name)


def _steps(now: str) -> None:
    marked = (
        f"<b>{step}</b>" if step == now else step for step in ("Predict", "Try it", "Explanation")
    )
    st.html(f'<p class="lv-steps">{" › ".join(marked)}</p>')


def _predict(state: Linked[LearnState]) -> None:
    lesson = state.value.lesson
    _steps("Predict")
    if state.value.chosen:
        st.markdown("> This text is about the run before you moved a control.")
        state.button("Put the controls back", LearnState.at_start)
    st.markdown(f"{lesson.setting}\n\n**{lesson.question}**")
    for place, answer in enumerate(lesson.answers, 1):
        state.button(answer, partial(replace, answer=place), width="stretch")


def _experiment(state: Linked[LearnState]) -> None:
    lesson = state.value.lesson
    _steps("Try it")
    st.markdown(
        f"{lesson.question}\n\n> You said: {lesson.answers[state.value.answer - 1]}.\n\n"
        + f"{lesson.experiment}\n\n> {_outcome(state.value)}"
    )
    with st.container(horizontal=True):
        state.button("Back", LearnState.at_start)
        explain = partial(replace, explained=True)
        state.button("Show the explanation", explain, type="primary", width="stretch")


def _outcome(page: LearnState) -> str:
    """So that nobody has to wait for the player to reach the end."""
    lines = ["How this run ends:"]
    for scenario in page.lesson.scenarios(page.chosen):
        trial, title = evidence.trial(scenario), api.get_algorithm(scenario.algorithm).title
        error, calls = page.lesson.error_text(trial.error), sum(trial.calls.values())
        lines.append(f"{title}: error **{error}** after {calls:,} calls")
    return "  \n> ".join(lines)


def _explain(state: Linked[LearnState]) -> None:
    page, lesson = state.value, state.value.lesson
    verdict = "You were right." if page.answer == lesson.right else "Not quite. The answer:"
    _steps("Explanation")
    st.markdown(f"> {verdict} **{lesson.answers[lesson.right - 1]}.**\n\n{lesson.explanation}")
    order = [*lessons(), _CARDS]
    following = order[order.index(page.name) + 1]
    with st.container(horizontal=True):
        state.button("Back", partial(replace, explained=False))
        if (algorithm := page.algorithms[0].name) == page.name:
            state.button("Its card", partial(replace, card=algorithm))
        label = "Reference cards" if following == _CARDS else "Next lesson"
        state.button(label, partial(_opened, name=following), type="primary", width="stretch")


def _choose_card(state: Linked[LearnState]) -> None:
    put(
        st.radio,
        "Algorithm",
        api.list_algorithms(),
        format_func=lambda name: plain(api.get_algorithm(name).title),
        help="Whose card to show.",
        label_visibility="collapsed",
        **state.widget("card", state.value.card),
    )
    state.button("Back to the lesson", partial(replace, card=""))
