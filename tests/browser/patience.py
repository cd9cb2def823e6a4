"""Waiting that holds on a machine of any speed."""

import contextlib
import functools
import inspect
import time

from playwright.sync_api import Error, Locator, LocatorAssertions

PATIENCE_MS = 60_000


def wait_out_doubles():
    """Makes a locator that matches twice wait, as one does that matches nothing.

    While Streamlit draws a page again, an element that has moved stands beside its predecessor.
    Playwright would give up at once, before it acts. A double that stays is still an error.
    """
    for kind in (Locator, LocatorAssertions):
        for name, method in list(vars(kind).items()):
            if inspect.isfunction(method) and not name.startswith("_"):
                setattr(kind, name, _patient(method))


def _patient(method):
    @functools.wraps(method)
    def call(*arguments, **options):
        __tracebackhide__ = True
        deadline = time.monotonic() + (options.get("timeout") or PATIENCE_MS) / 1000
        while True:
            try:
                return method(*arguments, **options)
            except (Error, AssertionError) as error:
                if "strict mode violation" not in str(error) or time.monotonic() > deadline:
                    raise
            time.sleep(0.05)

    return call


def pause(page, milliseconds):
    """By the page's own clock, so that its shorter timers have fired however busy it is."""
    page.evaluate("delay => new Promise(done => setTimeout(done, delay))", milliseconds)


@contextlib.contextmanager
def watching(page, reading):
    """Lists what a JavaScript function gives after each change of the page, leaving out null.

    It is for moments that may be over before a test could look. The list is filled at the end.
    """
    watch = page.evaluate_handle(
        f"""() => {{
            const seen = [], observer = new MutationObserver(() => seen.push(({reading})()));
            observer.observe(document, {{ subtree: true, childList: true, attributes: true }});
            return () => (observer.disconnect(), seen.filter((each) => each !== null));
        }}"""
    )
    yield (seen := [])
    seen += watch.evaluate("stop => stop()")
