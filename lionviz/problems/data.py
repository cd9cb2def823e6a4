"""Official data that may not be shipped, read from the folder named by LIONVIZ_DATA."""

import codecs
import io
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lionviz.core import Array, checks

VARIABLE = "LIONVIZ_DATA"
MAX_BYTES = 10_000_000  # the largest official file has 2.5 MB

Stamp = tuple[Path, int, int]  # a file, the time of its last change, and its size
_used: ContextVar[list[Stamp]] = ContextVar("used")


class Source(NamedTuple):
    name: str  # "official" or "seeded"
    caveat: str = ""
    stamps: tuple[Stamp, ...] = ()  # so that, as a cache key, it changes when a file does


@contextmanager
def files_used() -> Iterator[list[Stamp]]:
    """The official files of the problems that are built in the block."""
    token = _used.set([])
    try:
        yield _used.get()
    finally:
        _used.reset(token)


def find(name: str) -> Path | None:
    """The file `name`, such as "cf/com_func1_data.mat", if the data folder has it."""
    root = os.environ.get(VARIABLE, "").strip()
    path = Path(os.path.expanduser(root), name)  # noqa: PTH111 (Path's raises on an unknown user)
    return path if root and os.path.isfile(path) else None  # noqa: PTH113 (and on no permission)


def source(wanted: str | None, problem: str, files: Sequence[str], origin: str) -> Source:
    """Which data to use: the `wanted` one or, given None, the official if it is all there."""
    found = {name: path for name in files if (path := find(name))}
    missing = [name for name in files if name not in found]
    if wanted == "seeded" or (missing and not wanted):
        return Source("seeded", "seeded, not the official data")
    if missing:
        raise ValueError(
            f"The official data of {problem} is missing. Set {VARIABLE} to a folder that holds "
            f'{", ".join(missing)} (from {origin}), or choose data="seeded".'
        )
    stamps = tuple((path, path.stat().st_mtime_ns, path.stat().st_size) for path in found.values())
    _used.get([]).extend(stamps)
    return Source("official", stamps=stamps)


def damaged(name: str, fault: str) -> ValueError:
    return ValueError(
        f"{name} in {VARIABLE} is damaged: {fault.rstrip('.')}. "
        'Copy the original there again, or choose data="seeded".'
    )


def decoded(raw: bytes) -> str:
    """UTF-16 if it begins with that byte order mark, and otherwise UTF-8."""
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return raw.decode("utf-16" if wide else "utf-8-sig", errors="replace")


def read_table(name: str, columns: int | None = None, least_rows: int = 1) -> Array:
    """A text file of numbers between blanks. With no `columns`, its lines are joined into one."""
    text = decoded(_read(name))
    numbers: list[float] = []
    for line, words in enumerate(map(str.split, text.splitlines()), 1):
        try:
            numbers += [checks.number(word, f"each value on line {line}") for word in words]
        except ValueError as error:
            raise damaged(name, str(error)) from None
        if columns and words and len(words) != columns:
            raise damaged(name, f"line {line} must have {columns} numbers, not {len(words)}")
    if not numbers:
        raise damaged(name, "it is empty")
    table = np.reshape(numbers, (-1, columns or len(numbers)))
    if len(table) < least_rows:
        raise damaged(name, f"it must have {least_rows} lines of numbers, not {len(table)}")
    return table


def read_matlab(name: str, variables: Sequence[str], shape: tuple[int, ...]) -> Array:
    """Arrays of one shape from a .mat file, stacked. "M.M1" is the field M1 of the struct M."""
    from scipy.io import loadmat

    raw = _read(name)
    try:
        content = loadmat(io.BytesIO(raw), simplify_cells=True)
    except Exception as error:  # which one depends on where the file breaks off
        raise damaged(name, "it cannot be read as a MATLAB file") from error
    arrays = []
    for variable in variables:
        value: Any = content
        for key in variable.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        array = np.asarray(value) if isinstance(value, np.ndarray) else np.empty(0)
        if array.shape != shape or array.dtype.kind not in "fiu" or not np.isfinite(array).all():
            size = " × ".join(map(str, shape))
            raise damaged(name, f"it must hold {variable}, {size} finite numbers")
        arrays.append(array)
    return np.array(arrays, dtype=float)


def inside(name: str, centres: Array, limit: float) -> Array:
    if np.abs(centres).max() > limit:
        raise damaged(name, f"it puts an optimum outside the box of ±{limit:g}")
    return centres


def invertible(name: str, matrices: Array) -> Array:
    if np.any(np.linalg.matrix_rank(matrices) < matrices.shape[-1]):
        raise damaged(name, "one of its matrices is singular")
    return matrices


def _read(name: str) -> bytes:
    path = find(name)
    if path is None:
        raise ValueError(f"{name} is not in the folder named by {VARIABLE}.")
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"{name} in {VARIABLE} cannot be read: {error.strerror}.") from error
    if len(raw) > MAX_BYTES:
        raise damaged(name, f"it is larger than {MAX_BYTES // 10**6} MB")
    return raw
