"""The fingerprint of the code and data behind a result.

Code counts by its syntax tree, so comments, docstrings, formatting and line endings do not count.
"""

import ast
import hashlib
import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

PACKAGE = Path(__file__).parents[1]
_TEXT_DATA = (".json", ".csv", ".toml", ".txt")
SUFFIXES = (".py", *_TEXT_DATA, ".npy", ".npz")  # of the package's files that count
_CAUSES = ("the algorithm's code", "the problem's code", "the problem's data", "lionviz's core")


class Fingerprint(NamedTuple):
    """A digest for each part, so that a message can say which one has changed."""

    algorithm: str
    problem: str
    data: str
    core: str

    def differences(self, other: Iterable[str]) -> list[str]:
        return [cause for cause, a, b in zip(_CAUSES, self, other, strict=False) if a != b]


def digest(parts: Iterable[str]) -> str:
    """The order of the parts does not count."""
    return hashlib.sha256("\0".join(sorted(parts)).encode()).hexdigest()[:10]


def file_digest(suffix: str, content: bytes) -> str:
    if suffix == ".py":
        return _parsed(content)[0]
    if suffix == ".json":
        with suppress(ValueError):  # the code that reads a damaged file reports it
            content = json.dumps(json.loads(content)).encode()
    if suffix in _TEXT_DATA:
        content = b"\n".join(content.splitlines())
    return hashlib.sha256(content).hexdigest()


def imports(source: bytes) -> list[list[str]]:
    """The dotted names in each import statement. A relative name begins with its dots."""
    return _parsed(source)[1]


def files_of(names: Iterable[str], root: Path, folder: Path | None = None) -> list[Path]:
    """Every file that importing the names from `folder` could run: modules and their packages."""
    return sorted({path for name in names for path in _files_of(name, root, folder or root)})


@cache
def _files_of(name: str, root: Path, folder: Path) -> list[Path]:
    parts, level = name.lstrip(".").split("."), len(name) - len(name.lstrip("."))
    start = Path(*folder.parts[: len(folder.parts) - level + 1]) if level else root
    stems = [start.joinpath(*parts[: end + 1]) for end in range(len(parts))]
    return [path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py")]


def reached(
    files: Iterable[Path], root: Path, read: Callable[[Path], bytes | None]
) -> dict[Path, bytes]:
    """The files and all that they import, directly or not. `read` gives None to leave one out."""
    found: dict[Path, bytes] = {}
    queue = list(files)
    for file in queue:
        if file not in found and (source := read(file)) is not None:
            found[file] = source
            for names in imports(source):
                queue += files_of(names, root, file.parent)
    return found


@cache
def _parsed(source: bytes) -> tuple[str, list[list[str]]]:
    """A digest of the tree, and its imports. `ast.dump` differs between versions of Python."""
    try:
        nodes: list[Any] = [ast.parse(source)]
    except (SyntaxError, ValueError):  # reported if the file is ever imported
        return hashlib.sha256(source).hexdigest(), []
    words, imported = [], []
    for node in nodes:
        if not isinstance(node, ast.AST):
            words.append(ascii(node))
            continue
        words.append(type(node).__name__)
        for name in node._fields:
            value = getattr(node, name, None)
            if isinstance(value, list):
                children = [child for child in value if not _is_inert(child, node)]
            else:
                children = [] if value is None or name in ("ctx", "kind") else [value]
            if children:  # an empty field may be one that an older Python lacks
                words.append(f"{name} {len(children)}")
                nodes += children
        if isinstance(node, ast.Import):
            imported.append([each.name for each in node.names])
        elif isinstance(node, ast.ImportFrom):
            start = "." * node.level + (f"{node.module}." if node.module else "")
            imported.append([start + each.name for each in node.names])
    return hashlib.sha256("\n".join(words).encode()).hexdigest(), imported


def _is_inert(node: Any, parent: ast.AST) -> bool:
    """A docstring, or the empty text that some versions of Python put in an f-string."""
    if isinstance(parent, ast.JoinedStr):
        return isinstance(node, ast.Constant) and not node.value
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
