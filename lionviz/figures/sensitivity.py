"""Charts for two parameters at once, for all of them, and for several problems."""

import re
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from lionviz.core import Array, Ints, Mask
from lionviz.core.parameter import in_words
from lionviz.figures import style
from lionviz.figures.style import CONTRAST, FONT_SIZE, GREY, Scale, figure, translucent
from lionviz.studies.sobol import Indices

_SHADES = ["#fffbe6", "#bfe0d2", "#5ba3c4", "#2b4c8c"]  # best to worst, as the contours are


def _add_cells(chart: go.Figure, shade: Array, gap: int) -> None:
    """`shade` runs from 0 for the best to 1 for the worst, and `gap` is in pixels."""
    chart.add_heatmap(
        z=shade.T,
        zmin=0,
        zmax=1,
        colorscale=_SHADES,
        showscale=False,
        xgap=gap,
        ygap=gap,
        hoverinfo="skip",
    )


def heat_map(
    title: str,
    names: Sequence[str],
    labels: Sequence[Sequence[str]],
    medians: Array,
    numbers: Ints,
    illegal: Mask,
    scale: Scale,
    footers: ArrayLike = "",
) -> go.Figure:
    """The arrays have a row per value of the first parameter, which runs across."""
    quantity = scale.quantity
    chart = figure(title, *names)
    heights = quantity.sign * scale(medians)
    ends = quantity.sign * np.array(scale.axis()["range"])
    shade = (heights - ends.min()) / np.ptp(ends)
    _add_cells(chart, shade, 3)
    small = {"size": FONT_SIZE if len(medians) <= 7 else 11}
    across, up = np.nonzero(~np.isnan(medians))
    below = np.broadcast_to(footers, medians.shape)[across, up]
    words = [quantity.words(m) + more for m, more in zip(medians[across, up], below, strict=True)]
    # A heat map's own cells cannot be clicked, so a clear marker lies over each.
    chart.add_scatter(
        x=across.tolist(),
        y=up.tolist(),
        mode="markers+text" if len(medians) <= 11 else "markers",
        marker={"symbol": "square", "size": 300 / max(medians.shape), "color": "rgba(0,0,0,0)"},
        text=words,
        textfont={
            **small,
            "color": np.where(shade[across, up] > 0.68, "white", "#1c2430").tolist(),
        },
        customdata=[[number] for number in numbers[across, up].tolist()],
        hovertemplate="median %{text}<br>Click to watch a middle run<extra></extra>",
    )
    across, up = np.nonzero(illegal)
    chart.add_scatter(
        x=across.tolist(),
        y=up.tolist(),
        mode="text",
        text="illegal" if len(medians) <= 11 else "×",
        textfont={**small, "color": GREY},
        hoverinfo="skip",
    )
    axes = [style.categories(each, 0.5) | {"showgrid": False} for each in labels]
    return chart.update_layout(showlegend=False, xaxis=axes[0], yaxis=axes[1])


def rank_map(
    name: str,
    settings: Sequence[str],
    problems: Sequence[str],
    ranks: Array,
    standings: Array,
    numbers: Ints,
    details: Sequence[Sequence[str]],
    choosing: int,
) -> go.Figure:
    """The arrays have a row per problem, which runs across. The first `choosing` choose a setting.

    The shade is the share of runs that beat a setting's, so a rank won by luck looks middling.
    """
    suite, labels = _problem_labels(problems)
    chart = figure("Rank on each problem: 1 is best, and a paler cell has better runs", suite, name)
    best = 0.5 / max(len(settings), 2)
    shade = (standings - best) / (1 - 2 * best)
    gap = 3 if max(ranks.shape) <= 40 else 0
    _add_cells(chart, shade, gap)
    across, up = np.nonzero(~np.isnan(ranks))
    room = min(860 / len(problems), 320 / len(settings))  # roughly a cell's shorter side, in pixels
    # A heat map's own cells cannot be clicked, so a clear marker lies over each.
    chart.add_scatter(
        x=across.tolist(),
        y=up.tolist(),
        mode="markers+text" if room >= 12 else "markers",
        marker={"symbol": "square", "size": room, "color": "rgba(0,0,0,0)"},
        text=[f"<b>{rank:g}</b>" if rank == 1 else f"{rank:g}" for rank in ranks[across, up]],
        textfont={
            "size": int(np.clip(0.7 * room, 11, 24)),
            "color": np.where(shade[across, up] > 0.75, "white", "#1c2430").tolist(),
        },
        customdata=[[number] for number in numbers[across, up].tolist()],
        hovertext=[
            style.text(f"{problems[p]}, {name} {settings[s]}. Middle run: {details[p][s]}")
            for p, s in zip(across.tolist(), up.tolist(), strict=True)
        ],
        hovertemplate="%{hovertext}<br>Click to watch it<extra></extra>",
    )
    if choosing:
        chart.add_vline(choosing - 0.5, line={"color": CONTRAST, "width": 4}, opacity=1)
        for words, first, last in (
            ("used to choose a setting", 0, choosing),
            ("used to check it", choosing, len(problems)),
        ):
            middle = (first + last - 1) / 2
            chart.add_annotation(
                text=words, x=middle, y=1, yref="paper", yanchor="bottom", showarrow=False
            )
    rows = style.categories(list(map(style.text, settings)), 0.5)
    return chart.update_layout(
        showlegend=False,
        margin_t=58,
        hoverdistance=-1,  # cells are wider than their markers, and a click goes to the nearest
        xaxis=style.categories(labels, 0.5) | {"showgrid": False},
        yaxis=rows
        | {"showgrid": False, "tickfont": {"size": FONT_SIZE if len(settings) <= 18 else 11}},
    )


def _problem_labels(problems: Sequence[str]) -> tuple[str, list[str]]:
    """The suite that they all belong to, if any, and their labels without it."""
    suites = {label.partition("/")[0] if "/" in label else "" for label in problems}
    suite = suites.pop() if len(suites) == 1 else ""
    labels = [style.text(label.removeprefix(f"{suite}/")) for label in problems]
    if len(labels) <= 12:
        labels = [re.sub(r" (\d+-D)$", r"<br>\1", label) for label in labels]
    return suite, labels


def sobol_bars(indices: Indices, colour: str, title: str) -> go.Figure:
    chart = figure(title, "share of the variation")
    order = np.argsort(indices.total)
    names = [in_words(indices.names[i]) for i in order]
    bars: tuple[tuple[str, str, ArrayLike, ArrayLike], ...] = (
        ("seed noise", GREY, [indices.noise], [indices.noise_interval]),
        ("alone", translucent(colour, 0.45), indices.first[order], indices.first_interval[order]),
        ("with interactions", colour, indices.total[order], indices.total_interval[order]),
    )
    for name, shade, estimates, ends in bars:
        # Estimates can stray outside 0 to 1, which no share can.
        shares, interval = np.clip(estimates, 0, 1), np.clip(ends, 0, 1)
        chart.add_bar(
            y=[name] if name == "seed noise" else names,
            x=shares,
            name=name,
            orientation="h",
            marker_color=shade,
            showlegend=shade != GREY,
            offsetgroup=str(name == "alone"),
            error_x={
                "array": np.maximum(interval[:, 1] - shares, 0),
                "arrayminus": np.maximum(shares - interval[:, 0], 0),
                "color": GREY,
                "thickness": 1.3,
                "width": 3,
            },
            hovertemplate="%{y}: %{x:.0%}",
        )
    # A parameter with no effect can reach this line, as changing it changes the random path.
    chart.add_vline(indices.noise, line={"color": GREY, "dash": "dot", "width": 1.5})
    return chart.update_layout(
        xaxis={"tickformat": ".0%", "range": [0, 1.02], "showgrid": True},
        yaxis_dtick=1,
        legend=style.LEGEND_ABOVE,
        margin_t=64,
    )
