"""Where each plugin's code is, so that a worker can load it and a fingerprint can cover it."""

import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from lionviz import loading
from lionviz.core import Scenario, fingerprint
from lionviz.loading import PluginError, faults

Kind = Literal["algorithm", "problem"]


class Origin(NamedTuple):
    name: str
    kind: Kind
    function: str
    module: str
    file: str
    line: int
    sources: tuple[bytes, ...]  # as loaded; empty for a plugin in a notebook or the main script

    @property
    def place(self) -> str:
        return faults.place(self.file, self.line)

    @property
    def address(self) -> tuple[str, str, str]:
        """What another process needs to `adopt` it."""
        return self.name, self.module, self.file


KNOWN: dict[str, Origin] = {}


def origin_of(name: str, kind: Kind, function: Callable[..., Any]) -> Origin:
    code, module = function.__code__, function.__module__
    sources = tuple(_sources(module, Path(code.co_filename)))
    return Origin(
        name, kind, function.__name__, module, code.co_filename, code.co_firstlineno, sources
    )


def _sources(module: str, file: Path) -> list[bytes]:
    """A package's every module, or a file and the modules beside it that it imports."""
    if module == "__main__" or module not in sys.modules or not file.is_file():
        return []
    if package := getattr(sys.modules.get(module.partition(".")[0]), "__path__", None):
        return [path.read_bytes() for each in package for path in sorted(Path(each).rglob("*.py"))]
    return list(fingerprint.reached([file], file.parent, _read).values())


def _read(path: Path) -> bytes | None:
    """A plugin in a checkout has lionviz beside it, and that is no part of the plugin."""
    return path.read_bytes() if path.is_file() and fingerprint.PACKAGE not in path.parents else None


def used_by(scenario: Scenario) -> list[Origin]:
    loading.load_configured()
    names = {"algorithm": scenario.algorithm, "problem": scenario.problem}
    found = {kind: KNOWN.get(name.strip().lower()) for kind, name in names.items()}
    return [origin for kind, origin in found.items() if origin and origin.kind == kind]


def adopt(addresses: Iterable[Sequence[str]], *, load: bool) -> None:
    """In a worker, require these plugins. With `load`, those that are missing are loaded."""
    loading.load_configured()
    for name, module, file in addresses:
        if name in KNOWN:
            continue
        if not load:
            raise PluginError(
                f"This worker lacks the plugin {name}. Install it there, or start the "
                f"worker with {loading.VARIABLE} naming a copy of {Path(file).name}."
            )
        if module.startswith(loading.FILE_MODULE):
            loading.load_file(file)
        else:
            loading.search_beside(Path(file))
            loading.load_module(module)
