"""Running plugins' code: the files on the command line or in the environment, and entry points."""

import importlib
import os
import sys
import threading
import types
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lionviz.loading.faults import PluginError, blamed
from lionviz.loading.watchdog import Watchdog

__all__ = ["PluginError", "load_configured", "load_file", "load_module"]

VARIABLE = "LIONVIZ_PLUGINS"
ENTRY_POINTS = "lionviz.plugins"
FILE_MODULE = "_lionviz_plugin_"  # how the name of a module that was loaded by path begins
LOAD_SECONDS = 60

_lock = threading.RLock()
_configured = False  # true from the start of loading, since a plugin may itself look names up


def load_configured() -> None:
    """Load the installed plugins and those in LIONVIZ_PLUGINS, once."""
    global _configured
    with _lock:
        if _configured:
            return
        from importlib.metadata import entry_points

        _configured = True
        try:
            for module in sorted({each.module for each in entry_points(group=ENTRY_POINTS)}):
                load_module(module)
            for path in filter(None, os.environ.get(VARIABLE, "").split(os.pathsep)):
                load_file(path)
        except BaseException:
            _configured = False
            raise


def load_module(name: str) -> None:
    with _loading(f"The plugin {name}", None):
        importlib.import_module(name)


def load_file(path: str | os.PathLike[str]) -> Path:
    """Run a Python file, and return its full path. It may import the modules beside it."""
    try:
        file = Path(path).expanduser().resolve()
        if file.suffix != ".py" or file.is_dir():
            raise PluginError(f"A plugin is a Python file ending in .py, and {path} is not.")
        text = file.read_bytes()
    except (OSError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise PluginError(f"Cannot read the plugin {path}: {reason}.") from None
    module = types.ModuleType(f"{FILE_MODULE}{zlib.crc32(os.fsencode(file)):08x}")
    module.__file__ = str(file)
    with _lock:
        if getattr(sys.modules.get(module.__name__), "__source__", None) == text:
            return file
        search_beside(file)
        sys.modules[module.__name__] = module
        # Not through importlib, whose cached bytecode can miss an edit made within a second.
        with _loading(str(path), str(file)):
            exec(compile(text, str(file), "exec"), vars(module))
        vars(module)["__source__"] = text
    return file


def search_beside(file: Path) -> None:
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))  # last, so that it cannot shadow an installed module


@contextmanager
def _loading(name: str, file: str | None) -> Iterator[None]:
    stalled = f"loading took over {LOAD_SECONDS} s. Put trial runs under if __name__ == '__main__'."
    with blamed(name, file, stalled), Watchdog(LOAD_SECONDS):
        yield
