"""A Parameter's widget, derived from its declaration."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from lionviz.core import Parameter, words
from lionviz.ui.state.url_sync import put


def label_of(parameter: Parameter) -> str:
    """app.css hides a name in backticks, which is then there for screen readers and scripts."""
    return words.parameter_label(parameter) + f" `{parameter.name}`" * words.name_adds_nothing(
        parameter
    )


def help_of(parameter: Parameter) -> str:
    differs = parameter.symbol and parameter.symbol.lower() != parameter.name
    symbol = f" Its symbol is {parameter.symbol}." if differs else ""
    name = (
        f" In links and code it is `{parameter.name}`."
        if words.name_adds_nothing(parameter)
        else ""
    )
    return parameter.help + symbol + name


def _stop(value: Any) -> str:
    return words.setting(value).replace("e-0", "e-")


def parameter_widget(parameter: Parameter, value: Any, bind: Callable[[Any], Any]) -> None:
    """`bind(value)` gives the keyword arguments that tie the widget to the page's state."""
    label, common = label_of(parameter), {"help": help_of(parameter), **bind(value)}
    stops = parameter.stops()
    if isinstance(parameter.default, bool):
        put(st.toggle, label, **common)
    elif parameter.slider is None:
        put(st.selectbox, label, stops, **common)
    elif parameter.log or value not in stops:
        # A preset or a link may hold any legal value, and the slider must show it exactly.
        options = sorted({*stops, parameter.default, value})
        put(st.select_slider, label, options, format_func=_stop, **common)
    else:
        kind: Any = type(parameter.default)
        low, high, step = (kind(each) for each in (*parameter.slider, parameter.slider_step))
        put(
            st.slider, label, low, high, step=step, format="%g" if kind is float else "%d", **common
        )
