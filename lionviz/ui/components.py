"""The JavaScript files in `static/`, as Streamlit components."""

from pathlib import Path
from typing import Any

import streamlit as st

from lionviz.ui.server import app

STATIC = Path(__file__).with_name("static")
# While a component's code loads, calls of it wait, and Chromium then makes them in any order.
# Streamlit cleans up at once after one that is out of date, which here cancels it.
_LATEST_ONLY = """
export default function (component) {
  const host = component.parentElement;
  let mounted = false;
  const timer = setTimeout(() => ([host.cleanUp, mounted] = [mount(component), true]));
  return () => {
    clearTimeout(timer);
    if (mounted) host.cleanUp?.();
    else setTimeout(() => host.isConnected || host.cleanUp?.());
  };
}"""


def source(name: str, *, latest_only: bool = False) -> str:
    """With `latest_only`, data that newer data has overtaken never reaches the script."""
    text = (STATIC / f"{name}.js").read_text("utf-8").replace("{PLAYER_URL}", app.player_url())
    if latest_only:
        return text.replace("export default function ", "function mount") + _LATEST_ONLY
    return text


def register(name: str, *, latest_only: bool = False, **options: Any) -> Any:
    js = source(name, latest_only=latest_only)
    return st.components.v2.component(f"lionviz_{name}", js=js, isolate_styles=False, **options)
