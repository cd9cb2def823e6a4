"""The peer: the Playground's default run, sent to Streamlit as Plotly animation frames.

It is written for speed. The landscape is computed once and is in no frame, each frame updates
three traces, and the coordinates travel as 32-bit arrays. With `?image` in the link, the landscape
is a fixed picture in place of a contour trace, which spares Plotly a full redraw at each frame.
"""

from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from PIL import Image
from plotly.colors import qualitative

from lionviz import api
from lionviz.core import Array, Frame, Search
from lionviz.core.marks import Mark
from lionviz.ui.state.playground import PlaygroundState

GRID_POINTS = 193  # a side, as in the player's grid over the whole box
BANDS = 14
SMALLEST_ERROR = 1e-16


def backdrop(as_image: bool) -> go.Contour | go.layout.Image:
    problem = PlaygroundState().problem.problem
    x, y = (np.linspace(low, high, GRID_POINTS) for low, high in problem.bounds)
    values = problem.function(np.column_stack([axis.ravel() for axis in np.meshgrid(x, y)]))
    z = values.reshape(GRID_POINTS, GRID_POINTS).astype(np.float32)
    if not as_image:
        return go.Contour(x=x, y=y, z=z, ncontours=BANDS, colorscale="Blues", showscale=False)
    bands = np.floor((z - z.min()) / np.ptp(z) * BANDS)
    picture = Image.fromarray((255 - 10 * bands[::-1]).astype(np.uint8))
    place = {"x": x[0], "y": y[-1], "sizex": np.ptp(x), "sizey": np.ptp(y), "sizing": "stretch"}
    return go.layout.Image(source=picture, xref="x", yref="y", layer="below", **place)


def polyline(mark: Mark) -> Array:
    """A mark's lines as one run of points, with NaN where the pen lifts."""
    a, b = mark.a, mark.b
    if mark.kind == "path":
        return np.vstack((a, (np.nan, np.nan)))
    if mark.kind == "ellipse":
        turn = np.linspace(0, 2 * np.pi, 65)
        axes = mark.weight * np.eye(2) if b is None else np.linalg.cholesky(b).T
        ring = a + np.column_stack((np.cos(turn), np.sin(turn))) @ axes
        return np.vstack((ring, (np.nan, np.nan)))
    corners = [a, b]
    if mark.kind == "box":
        corners = [a, np.where((True, False), a, b), b, np.where((True, False), b, a), a]
    return np.stack([*corners, np.full_like(a, np.nan)], axis=1).reshape(-1, 2)


def moving_traces(frame: Frame, roles: list[str], error: float) -> list[dict[str, Any]]:
    marks = [item for item in frame.items if isinstance(item, Mark)]
    dots = [mark for mark in marks if mark.kind == "point"]
    strokes = [polyline(mark) for mark in marks if mark.kind != "point"]
    points, lines = (
        np.vstack([np.empty((0, 2)), *parts]).astype(np.float32).T
        for parts in ([mark.a for mark in dots], strokes)
    )
    numbers = [roles.index(mark.role) if mark.role in roles else len(roles) for mark in dots]
    colours = np.repeat(numbers, [len(mark.a) for mark in dots]).astype(np.uint8)
    return [
        {"x": lines[0], "y": lines[1]},
        {"x": points[0], "y": points[1], "marker": {"color": colours}},
        {"x": [frame.nfev], "y": [error]},
    ]


def figure(search: Search, landscape: go.Contour | go.layout.Image, title: str) -> go.Figure:
    frames, roles, curve = search.recording.frames, list(search.algorithm.roles), search.curve()
    errors = np.maximum(curve.best - search.problem.f_opt, SMALLEST_ERROR)
    reached = np.searchsorted(curve.nfev, [frame.nfev for frame in frames], side="right") - 1
    moving = [moving_traces(f, roles, e) for f, e in zip(frames, errors[reached], strict=True)]
    lines, points, cursor = moving[0]
    by_role = {"size": 9, "cmin": 0, "cmax": len(roles), "colorscale": qualitative.Dark2}
    beside = {"xaxis": "x2", "yaxis": "y2"}
    across, up = search.problem.bounds.tolist()
    images = [landscape] if isinstance(landscape, go.layout.Image) else []
    still = [go.Scatter(x=curve.nfev, y=errors, line_shape="hv", mode="lines", **beside)]
    still += [] if images else [landscape]
    indices = [len(still) + i for i in range(3)]
    # Without a redraw, Plotly erases a contour trace at the first frame.
    pace = {"frame": {"duration": 0, "redraw": not images}, "transition": {"duration": 0}}
    play = {"label": "Play", "method": "animate", "args": [None, pace]}
    pause = {"label": "Pause", "method": "animate", "args": [[None], {**pace, "mode": "immediate"}]}
    return go.Figure(
        data=[
            *still,
            go.Scatter(lines, mode="lines", line={"width": 1, "color": "grey"}),
            go.Scatter(points, mode="markers", marker=by_role),
            go.Scatter(cursor, mode="markers", **beside),
        ],
        frames=[{"data": traces, "traces": indices} for traces in moving],
        layout={
            "title": {"text": title},
            "images": images,
            "height": 600,
            "showlegend": False,
            "xaxis": {"domain": [0, 0.55], "range": across},
            "yaxis": {"range": up},
            "xaxis2": {"domain": [0.65, 1], "anchor": "y2", "range": [0, search.budget]},
            "yaxis2": {"anchor": "x2", "type": "log", "range": [-17, 2]},
            "updatemenus": [{"type": "buttons", "buttons": [play, pause]}],
        },
    )


def main() -> None:
    st.set_page_config(layout="wide")
    mc0 = st.sidebar.slider("mc0", 0.1, 10.0, 2.0, 0.1)
    [default] = PlaygroundState().scenarios()
    scenario = replace(default, params={**default.params, "mc0": mc0})
    search = api.prepare(scenario, record=True).run()
    landscape = st.cache_resource(backdrop)("image" in st.query_params)
    st.plotly_chart(figure(search, landscape, f"mc0 = {mc0:g}"), key="run")


if __name__ == "__main__":
    main()
