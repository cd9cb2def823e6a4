"""The `lionviz` command. This file imports nothing slow, so that it sees Ctrl-C from the start."""

import os
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    try:
        with _ctrl_c_exits_at_once():
            from lionviz.cli.commands import dispatch
        return dispatch(arguments)
    except (KeyboardInterrupt, Exception) as error:
        if _is_interrupt(error):
            return INTERRUPTED
        raise


def _is_interrupt(error: BaseException | None) -> bool:
    """SciPy and pandas are imported late, and may wrap a KeyboardInterrupt in another error."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


@contextmanager
def _ctrl_c_exits_at_once() -> Iterator[None]:
    """While it is imported, a compiled module may swallow a KeyboardInterrupt or change it."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
