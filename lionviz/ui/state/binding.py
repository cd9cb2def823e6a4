"""Widgets that show a page's state and edit it.

A browser is always a little behind, so it may send the value of a widget that has since been
replaced or removed, and Streamlit then calls that widget's old callback. Here a value counts only
if the user changed it, and goes to the control that now has that name and label, if there is one.
"""

import json
import math
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from lionviz.ui.server import internals

_PICKING_ONE = ("selectbox", "radio", "pills", "segmented_control")
_DEFAULT_ARGUMENT = {"selectbox": "index", "radio": "index"} | dict.fromkeys(
    ("multiselect", "pills", "segmented_control"), "default"
)


@dataclass
class Refusal:
    entered: Any
    reason: str
    # What the control would have shown instead. Once that changes, the refusal is out of date.
    instead: tuple[Any] | None = None


@dataclass(eq=False)
class _Widget:
    """One widget in the browser. A control gets a new one when the old cannot show its value."""

    key: str
    form: tuple[Any, ...]  # what Streamlit cannot change under one key
    held: Any  # the value that the browser last reported
    words: Callable[[Any], str] = str  # the browser identifies a choice by its label

    def can_become(self, other: "_Widget") -> bool:
        chosen = other.held if isinstance(other.held, list) else [other.held]
        return _same(self.held, other.held) and all(
            each is None or self.words(each) == other.words(each) for each in chosen
        )


@dataclass
class _Control:
    widget: _Widget
    label: str
    choices: list[Any] | None
    bound: "Bound"
    drawing: int
    state: Any  # the page's state when the control was drawn

    def accepts(self, value: Any) -> bool:
        if self.choices is None:
            return True
        if isinstance(value, list):
            return all(each in self.choices for each in value)
        return value is None or value in self.choices


class Panel:
    """One page's controls, from one drawing to the next."""

    def __init__(self, name: str, state: Callable[[], Any]) -> None:
        self.name, self.state = name, state
        self.drawing = 0
        self.controls: dict[str, _Control] = {}
        self.refusals: dict[str, Refusal] = {}

    def take(self, name: str, label: str, widget: _Widget) -> None:
        """A widget's callback."""
        if widget.key not in st.session_state:
            return
        value = st.session_state[widget.key]
        if widget.form[0] != "button":
            if _same(widget.held, value):
                return
            widget.held = value
        control = self.controls[name]
        is_current = control.drawing == self.drawing or control.state is self.state()
        if is_current and control.label == label and control.accepts(value):
            control.bound.apply(value, control.widget is widget)


class Bound(NamedTuple):
    """What ties a widget to a page's state. `Linked.widget` makes it."""

    panel: Panel
    name: str
    shown: Any
    apply: Callable[[Any, bool], None]  # a value, and whether the screen shows it already
    refuse: Callable[[str], None]


def put(
    widget: Callable[..., Any], label: str, *arguments: Any, bound: Bound, **options: Any
) -> Any:
    """Draw a Streamlit widget with the arguments from `Linked.widget`.

    Choices may be given as a dict of their labels.

    The value goes in as the widget's default. One set through the session's state is sent only
    once, and is lost if the page is drawn again before the browser has the widget.
    """
    kind, (panel, name, value, _, refuse) = widget.__name__, bound
    choices = list(arguments[0]) if kind in (*_PICKING_ONE, "multiselect") else None
    if choices and isinstance(labels := arguments[0], dict) and isinstance(labels[choices[0]], str):
        options.setdefault("format_func", labels.__getitem__)
    form = kind, label, (*arguments, options.get("step")) if kind == "slider" else ()
    fresh = _Widget(f"{panel.name}.{name}.{secrets.token_hex(3)}", form, None)
    before = panel.controls.get(name)
    control = _Control(fresh, label, choices, bound, panel.drawing, panel.state())
    panel.controls[name] = control
    holds_a_default = kind not in ("button", "file_uploader")
    stayed = before and before.drawing >= panel.drawing - 1 and before.widget.form == form

    if refusal := panel.refusals.pop(name, None):
        refusal.instead = refusal.instead or (value,)
        is_same_control = before and before.label == label and (holds_a_default or stayed)
        stands = is_same_control and _same(*refusal.instead, value)
        if stands and control.accepts(refusal.entered):
            refuse(refusal.reason)
            if kind != "button":
                value, panel.refusals[name] = refusal.entered, refusal

    fresh.held = value if holds_a_default else None
    fresh.words = options.get("format_func", str)
    if before and stayed and (not holds_a_default or before.widget.can_become(fresh)):
        control.widget, before.widget.words = before.widget, fresh.words

    if holds_a_default:
        argument = _DEFAULT_ARGUMENT.get(kind, "value")
        by_place = choices and argument == "index" and (value is not None or None in choices)
        options[argument] = choices.index(value) if choices and by_place else value
    options["on_click" if kind == "button" else "on_change"] = panel.take
    if options.get("label_visibility") == "collapsed" and "help" in options:
        _add_tooltip(control.widget.key, options.pop("help"))
    options |= {"key": control.widget.key, "args": (name, label, control.widget)}
    return widget(label, *arguments, **options)


# These two show no label. It is still there for screen readers, and their help is a tooltip.
put_menu = partial(put, st.selectbox, label_visibility="collapsed")
put_tabs = partial(put, st.segmented_control, required=True, label_visibility="collapsed")


def _same(held: Any, other: Any) -> bool:
    """A slider's value may differ by rounding from the one that it set."""
    if isinstance(held, float) and isinstance(other, float):
        return math.isclose(held, other, rel_tol=1e-5)
    return bool(held == other)


def _add_tooltip(key: str, words: str) -> None:
    """app.css shows it. `words` are not escaped for HTML, so they must never be a user's."""
    tip = json.dumps(words, ensure_ascii=False)
    st.html(f"<style>.{internals.key_class(key)} {{ --lv-tip: {tip} }}</style>")
