"""Whatever goes wrong in a plugin, as one line that names its file and line."""

import logging
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lionviz.core import ObjectiveError
from lionviz.loading.watchdog import Stalled

# One line each, on standard error unless the program directs its logging elsewhere. They are not
# warnings, because those stop a program that runs under `-W error`.
notices = logging.getLogger("lionviz.notices")


class PluginError(ValueError):
    """A plugin could not be loaded, or failed while it ran."""


class Misuse(ValueError):
    """A plugin broke a rule. `blamed` adds the line on which it did."""


def place(file: str, line: int | None) -> str:
    return f"{Path(file).name}, line {line}"


def place_of(error: BaseException, file: str | None) -> str | None:
    """The traceback's last line in `file`, or with no file, its last line at module level."""
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        return place(error.filename, error.lineno)
    lines = [
        place(frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if frame.f_code.co_filename == file or (file is None and frame.f_code.co_name == "<module>")
    ]
    return lines[-1] if lines else None


@contextmanager
def blamed(fallback: str, file: str | None, stalled: str) -> Iterator[None]:
    """Turn a failure into a PluginError. `fallback` stands in where no line is to blame."""
    try:
        yield
    except (PluginError, ObjectiveError):
        raise
    except (Exception, SystemExit, Stalled) as error:
        if isinstance(error, Stalled):
            reason = stalled
        elif isinstance(error, SystemExit):
            reason = "it called exit()."
        elif isinstance(error, Misuse):
            reason = str(error)
        else:
            detail = error.msg if isinstance(error, SyntaxError) else str(error)
            reason = f"{type(error).__name__}: {detail}".removesuffix(": ")
        where = place_of(error, file) or fallback
        raise PluginError(f"{where}: {' '.join(reason.split())}") from error
