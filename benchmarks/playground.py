"""From moving a slider to the new picture, and frames a second: the Playground against Plotly."""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace
from statistics import median

import plotly_peer
import servers
from views import Peer, Playground, View, chromium

from lionviz import api, player
from lionviz.core import Search
from lionviz.ui.state.link import Link
from lionviz.ui.state.playground import PlaygroundState

Timing = dict[str, float]

OURS, FOUR = "lionviz", "lionviz, four"
PEER, IMAGE_PEER = "Plotly contour", "Plotly image"
FOUR_ALGORITHMS = "lpo,lpoa,elapo,pso"
TARGET_RATIO = 10
MAX_MOVES = 70  # each needs a new value, and the slider ends at 10
RATE_ROUNDS = 3
PARTS = {
    "total": "Slider to picture, ms",
    "input": "  key to request",
    "run": "  run",
    "payload": "  payload or figure",
    "streamlit": "  Streamlit (the rest)",
    "drawing": "  message to paint",
}


def python_parts(mc0: float, build: Callable[[Search], object]) -> Timing:
    """What the server does for one move, repeated in this process, where it can be timed."""
    [default] = PlaygroundState().scenarios()
    started = time.perf_counter()
    search = api.prepare(replace(default, params={**default.params, "mc0": mc0}), record=True).run()
    ran = time.perf_counter()
    build(search)
    return {"run": 1000 * (ran - started), "payload": 1000 * (time.perf_counter() - ran)}


def time_moves(views: dict[str, View], moves: int) -> dict[str, list[Timing]]:
    """The views take turns, so that other load falls on all alike. The first move is a warm-up."""
    others = PlaygroundState.read(Link({"algorithms": FOUR_ALGORITHMS})).scenarios()[1:]
    unchanged = [api.prepare(scenario, record=True).run() for scenario in others]
    contours, image = plotly_peer.backdrop(as_image=False), plotly_peer.backdrop(as_image=True)
    builders: dict[str, Callable[[Search], object]] = {
        OURS: lambda search: player.build_payload([search]),
        PEER: lambda search: plotly_peer.figure(search, contours, ""),
        IMAGE_PEER: lambda search: plotly_peer.figure(search, image, ""),
        FOUR: lambda search: player.build_payload([search, *unchanged]),
    }
    timings: dict[str, list[Timing]] = {name: [] for name in views}
    for _ in range(moves + 1):
        for name, view in views.items():
            timing = view.move("ArrowRight")
            timing |= python_parts(float(view.slider.input_value()), builders[name])
            timing["streamlit"] = timing["server"] - timing["run"] - timing["payload"]
            timings[name].append(timing)
    return {name: each[1:] for name, each in timings.items()}


def report(timings: dict[str, list[Timing]], rates: dict[str, float]) -> None:
    def row(label: str, cells: list[str]) -> None:
        print(f"{label:24}" + "".join(f"{cell:>16}" for cell in cells))

    def medians(part: str) -> dict[str, float]:
        return {name: median(timing[part] for timing in each) for name, each in timings.items()}

    row(f"Medians of {len(timings[OURS])} moves", list(timings))
    for part, label in PARTS.items():
        row(label, [f"{value:.0f}" for value in medians(part).values()])
    totals = [[timing["total"] for timing in each] for each in timings.values()]
    row("Fastest to slowest, ms", [f"{min(each):.0f} to {max(each):.0f}" for each in totals])
    row("Message, kB", [f"{size / 1000:.0f}" for size in medians("bytes").values()])
    row("Frames a second", [f"{rate:.1f}" for rate in rates.values()])

    for peer in (PEER, IMAGE_PEER):
        ratio = medians("total")[peer] / medians("total")[OURS]
        print(f"\nAgainst {peer}:")
        verdict = "met" if ratio >= TARGET_RATIO else "MISSED"
        print(f"  {ratio:.2f} times as fast to the picture (target {TARGET_RATIO}: {verdict})")
        verdict = "met" if round(rates[OURS]) >= round(rates[peer]) else "MISSED"
        print(f"  {rates[OURS] / rates[peer]:.2f} times the frames a second (target 1: {verdict})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moves", type=int, default=11, help="timed slider moves for each view")
    moves = parser.parse_args().moves
    if not 1 <= moves <= MAX_MOVES:
        parser.error(f"--moves must be from 1 to {MAX_MOVES}, not {moves}.")
    # The four have a server to themselves, or they would find the default view's runs in its cache.
    with (
        servers.playground() as ours,
        servers.peer() as peer,
        servers.playground() as four,
        chromium() as browser,
    ):
        views = {
            OURS: Playground(browser, ours),
            PEER: Peer(browser, peer),
            IMAGE_PEER: Peer(browser, f"{peer}/?image=1"),
            FOUR: Playground(browser, f"{four}/?algorithms={FOUR_ALGORITHMS}"),
        }
        timings = time_moves(views, moves)
        rounds = [{n: view.frame_rate() for n, view in views.items()} for _ in range(RATE_ROUNDS)]
    report(timings, {name: median(each[name] for each in rounds) for name in views})


if __name__ == "__main__":
    main()
