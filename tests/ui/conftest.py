import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from lionviz.ui.server import limits


@pytest.fixture
def set_limits(monkeypatch):
    """`set_limits(dim=50)` does what a host does with LIONVIZ_MAX_DIM=50."""

    def set_them(**values):
        for name, value in values.items():
            monkeypatch.setenv(limits.variable(name), str(value))
        limits.configured.cache_clear()

    yield set_them
    limits.configured.cache_clear()


@pytest.fixture
def until():
    def wait(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.01)

    return wait


@pytest.fixture
def run_async():
    """On another thread, because Playwright keeps an event loop running on this one."""
    with ThreadPoolExecutor(1) as thread:
        yield lambda coroutine: thread.submit(asyncio.run, coroutine).result()
