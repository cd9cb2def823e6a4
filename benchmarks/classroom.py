"""A class on one dashboard: waits and memory against a lone user. See docs/performance.md."""

import argparse
import asyncio
import contextlib
import os
import random
import sys
import time
from collections import Counter
from collections.abc import AsyncIterator, Iterator
from dataclasses import dataclass, field

import bursts
import numpy as np
import psutil
import servers
from tab import Tab, open_tab

ALGORITHMS = ("lpo", "elapo", "lpoa", "moa", "lbbo", "lpo,pso")  # users take these in turn
PROBLEMS = ("Rastrigin", "Ackley", "Rosenbrock", "Griewank", "Schwefel", "Himmelblau", "Levy")
STUDY = "dim=10&budget=20000&runs=500"
LONG_RUNS = "algorithms=de,pso,ga,random&dim=30&budget=100000000"
PATIENCE_SECONDS = 60  # a longer wait is an error
TARGET_RATIO = 3


def server() -> psutil.Process:
    (process,) = psutil.Process().children()
    return process


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)
    errors: Counter[str] = field(default_factory=Counter)
    megabytes: list[float] = field(default_factory=list)  # the server's, each second
    cpu_seconds: float = 0.0  # the server's, without its workers

    @contextlib.contextmanager
    def timing_the_server(self) -> Iterator[None]:
        before = sum(server().cpu_times()[:2])
        yield
        self.cpu_seconds = sum(server().cpu_times()[:2]) - before

    @contextlib.asynccontextmanager
    async def visit(self, url: str, query: str, page: str = "") -> AsyncIterator[Tab]:
        async with contextlib.AsyncExitStack() as stack:
            async with asyncio.timeout(PATIENCE_SECONDS):
                tab = await stack.enter_async_context(open_tab(url, query, page))
            try:
                yield tab
            finally:
                self.errors.update(set(tab.errors))


class User:
    """Each has its own seed and never repeats a value, so the cache of runs cannot answer."""

    def __init__(self, tab: Tab, rng: random.Random) -> None:
        self.tab, self.rng = tab, rng
        self.used: set[tuple[str, object]] = set()

    async def change_something(self) -> float:
        """A slider half of the time; else the problem, the budget or the seed."""
        rng, widgets = self.rng, self.tab.widgets
        sliders = [name for name, each in widgets.items() if type(each).__name__ == "Slider"]
        label = rng.choice([rng.choice(sliders)] * 3 + ["Problem", "Budget", "Seed"])
        widget = widgets[label]
        if label == "Problem":
            values, present = PROBLEMS, widget.options[widget.default]
        elif label not in sliders:
            values = range(2000, 8000) if label == "Budget" else range(10**6)
            present = widget.default
        elif widget.options:
            values, present = list(widget.options), widget.options[int(widget.default[0])]
        else:
            values = np.arange(widget.min, widget.max, widget.step).round(9).tolist()
            present = widget.default[0]
        value = rng.choice(values)
        self.used.add((label, present))
        if (label, value) in self.used:
            return await self.change_something()
        self.used.add((label, value))
        if label in sliders:
            sent = {
                "string_array_value" if widget.options else "double_array_value": {"data": [value]}
            }
        else:
            sent = {"string_value" if label == "Problem" else "double_value": value}
        async with asyncio.timeout(PATIENCE_SECONDS):
            return await self.tab.change(label, **sent)


async def play(url: str, tally: Tally, name: str, number: int, pauses: list[float]) -> None:
    """One user. The pauses are before opening the page, and between the starts of changes."""
    rng = random.Random(f"{name} {number}")
    query = f"algorithms={ALGORITHMS[number % len(ALGORITHMS)]}&seed={rng.randrange(10**6)}"
    await asyncio.sleep(pauses[0])
    try:
        async with tally.visit(url, query) as tab:
            await asyncio.wait_for(tab.settled.wait(), PATIENCE_SECONDS)
            user, wait = User(tab, rng), 0.0
            for pause in pauses[1:]:
                await asyncio.sleep(max(pause - wait, 0.1))
                tally.waits.append(wait := await user.change_something())
    except Exception as error:
        tally.errors[repr(error)] += 1


async def alone(url: str, name: str, changes: int) -> Tally:
    tally = Tally()
    with tally.timing_the_server():
        for number in range(len(ALGORITHMS)):
            await play(url, tally, name, number, [0.0] * (1 + -(-changes // len(ALGORITHMS))))
    return tally


async def together(url: str, name: str, tally: Tally, options: argparse.Namespace) -> None:
    rng = random.Random(name)

    def pauses() -> list[float]:
        count = max(round(options.seconds / options.every), 1)
        shares = [rng.random(), *(rng.uniform(0.5, 1.5) for _ in range(count))]
        return [options.every * share for share in shares]

    users = asyncio.gather(*(play(url, tally, name, n, pauses()) for n in range(options.users)))
    with tally.timing_the_server():
        while not users.done():
            tally.megabytes.append(server().memory_info().rss / 1e6)
            await asyncio.wait([users], timeout=1)


async def with_study(url: str, name: str, tally: Tally, options: argparse.Namespace) -> None:
    async with tally.visit(url, STUDY, "compare") as tab:
        await asyncio.wait_for(tab.click("Start"), PATIENCE_SECONDS)
        await together(url, name, tally, options)
        if "Stop" not in tab.widgets:
            tally.errors["The study did not run to the end of the class."] += 1
            return
        print(f"  The study got to {tab.progress}")
        await asyncio.wait_for(tab.click("Stop"), PATIENCE_SECONDS)


async def with_long_runs(url: str, name: str, tally: Tally, options: argparse.Namespace) -> None:
    async with contextlib.AsyncExitStack() as stack:
        for seed in range(options.long):
            await stack.enter_async_context(tally.visit(url, f"{LONG_RUNS}&seed={seed}"))
        await together(url, name, tally, options)


def report(tally: Tally, lone: Tally) -> None:
    median, slow, longest = np.percentile(tally.waits or [np.nan], [50, 95, 100])
    print(
        f"  {len(tally.waits)} changes, {tally.errors.total()} errors. Wait: median "
        f"{median:.3f} s, 95th percentile {slow:.3f} s, longest {longest:.3f} s. "
        f"Server's CPU: {tally.cpu_seconds / max(len(tally.waits), 1):.3f} s a change"
    )
    for error, count in tally.errors.most_common(5):
        print(f"  {count} × {error}")
    if tally is not lone:
        ratio = slow / np.percentile(lone.waits or [np.nan], 95)
        print(f"  95th percentile: {ratio:.2f} times a lone user's (target: {TARGET_RATIO})")
    if len(sizes := tally.megabytes) >= 10:
        tenths = " ".join(f"{part.max():.0f}" for part in np.array_split(np.array(sizes), 10))
        late = sizes[len(sizes) // 2 :]
        slope = 60 * np.polyfit(range(len(late)), late, 1)[0]
        print(f"  Server's MB by tenths: {tenths}; {slope:+.1f} MB a minute in the second half")


async def measure(url: str, options: argparse.Namespace) -> int:
    """Returns the number of errors."""
    if (warm_up := await alone(url, "warm-up", 12)).errors:
        report(warm_up, warm_up)
        return warm_up.errors.total()
    errors = 0
    if "bursts" in options.parts:
        for error, count in (await bursts.measure(url, options.users)).items():
            print(f"  {count} × {error}")
            errors += count
    if set(options.parts) == {"bursts"}:
        return errors
    print("A lone user")
    lone = await alone(url, "alone", options.lone)
    report(lone, lone)
    for part, title, scene in (
        ("class", "", together),
        ("study", ", while a study runs", with_study),
        ("long", f", while {options.long} more have four long runs each", with_long_runs),
    ):
        if part in options.parts:
            print(f"{options.users} users{title}")
            await scene(url, part, tally := Tally(), options)
            report(tally, lone)
            errors += tally.errors.total()
    return errors + lone.errors.total()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=180, help="the length of each part")
    parser.add_argument("--every", type=float, default=10, help="seconds between a user's changes")
    parser.add_argument("--lone", type=int, default=180, help="the lone user's changes")
    parts = ("bursts", "class", "study", "long")
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts[:3])
    parser.add_argument("--long", type=int, default=30, help="users with long runs, in that part")
    parser.add_argument("--cache-mb", default="64", help="small, so that the cache fills early")
    parser.add_argument("--port", type=int, default=0, help="by default any free one")
    options = parser.parse_args()
    os.environ["LIONVIZ_MAX_CACHE_MB"] = options.cache_mb
    sys.stdout.reconfigure(line_buffering=True)
    print(f"Load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    allowed = options.lone + len(options.parts) * (1.5 * options.seconds + 3 * PATIENCE_SECONDS)
    began = time.monotonic()
    with servers.playground(options.port) as url:
        try:
            errors = asyncio.run(asyncio.wait_for(measure(url, options), allowed))
        except TimeoutError:
            sys.exit(f"Gave up on the server after {time.monotonic() - began:.0f} s.")
    sys.exit(f"{errors} errors." if errors else 0)


if __name__ == "__main__":
    main()
