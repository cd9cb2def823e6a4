"""A class does one thing all at once, while a bystander works in the Playground."""

import asyncio
import contextlib
import itertools
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator

import numpy as np
from tab import Tab, open_tab

PATIENCE_SECONDS = 240
LONE_TRIES = 5
BYSTANDER_PAUSE_SECONDS = 0.5

Act = Callable[[], Awaitable[Tab]]
# It gets a user ready, and returns what they then do. The number makes a run that no cache holds.
Scene = Callable[[str, int, contextlib.AsyncExitStack], Awaitable[Act]]


def opening(page: str, query: Callable[[int], str]) -> Scene:
    async def prepare(url: str, number: int, stack: contextlib.AsyncExitStack) -> Act:
        async def act() -> Tab:
            tab = await stack.enter_async_context(open_tab(url, query(number), page))
            await tab.settled.wait()
            if "Start" in tab.widgets:
                tab.errors.append("The study did not start by itself.")
            return tab

        return act

    return prepare


async def sliding(url: str, number: int, stack: contextlib.AsyncExitStack) -> Act:
    tab = await stack.enter_async_context(open_tab(url, f"seed={number}"))
    await tab.settled.wait()

    async def act() -> Tab:
        await tab.change("cub spread (mc0)", double_array_value={"data": [3.0]})
        return tab

    return act


SCENES: dict[str, Scene] = {
    "Open the Playground": opening("", lambda number: f"seed={number}"),
    "Move a slider": sliding,
    "Open Sensitivity": opening("sensitivity", lambda number: f"runs=5&budget={4000 + number}"),
    "Open Compare": opening("compare", lambda number: f"runs=3&budget={1000 + number}"),
}


async def burst(
    url: str, scene: Scene, numbers: list[int], seeds: Iterator[int] | None, errors: Counter[str]
) -> tuple[list[float], list[float]]:
    """The users' waits and, with `seeds` for one to try, a bystander's."""

    async def timed(act: Act) -> float:
        began = time.perf_counter()
        errors.update(set((await act()).errors))
        return time.perf_counter() - began

    async with asyncio.timeout(PATIENCE_SECONDS), contextlib.AsyncExitStack() as stack:
        acts = [await scene(url, number, stack) for number in numbers]
        bystander = await stack.enter_async_context(open_tab(url))
        await bystander.settled.wait()
        users, waits = asyncio.gather(*map(timed, acts)), []
        while seeds and not users.done():
            await asyncio.wait([users], timeout=BYSTANDER_PAUSE_SECONDS)
            waits.append(await bystander.change("Seed", double_value=next(seeds)))
        errors.update(set(bystander.errors))
        return await users, waits


async def measure(url: str, users: int) -> Counter[str]:
    """Returns the errors."""
    errors: Counter[str] = Counter()
    numbers, seeds = itertools.count(1), itertools.count(10**6)
    print(f"{users} at once. Seconds: alone; median, slowest (times alone); a bystander's longest")
    for title, scene in SCENES.items():
        tries = [
            await burst(url, scene, [next(numbers)], None, errors) for _ in range(1 + LONE_TRIES)
        ]
        lone = np.median([waits[0] for waits, _ in tries[1:]])
        for links, chosen in (
            ("equal", [next(numbers)] * users),
            ("different", list(itertools.islice(numbers, users))),
        ):
            waits, bystander = await burst(url, scene, chosen, seeds, errors)
            print(
                f"  {title + ', ' + links + ' links':38}{lone:5.2f};{np.median(waits):6.2f},"
                f"{max(waits):6.2f} ({max(waits) / lone:4.1f});{max(bystander):5.2f}"
            )
    return errors
