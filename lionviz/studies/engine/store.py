"""The study file: SQLite, with one row and one transaction for each run."""

import json
import math
import os
import sqlite3
import struct
import threading
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

import numpy as np

from lionviz.core import Curve, Scenario, checks
from lionviz.studies.outcome import Outcome

VERSION = 2  # version 1 has the same table, but no fingerprint in its keys
APPLICATION_ID = int.from_bytes(b"LION")
SQLITE_MAGIC = b"SQLite format 3\0"

# `fun` and `error` have no type because a REAL column drops the sign of -0.0.
_SCHEMA = """CREATE TABLE runs (
    key TEXT NOT NULL UNIQUE, scenario TEXT NOT NULL, failure TEXT NOT NULL,
    nfev INTEGER NOT NULL, fun, error, feasible INTEGER NOT NULL, message TEXT NOT NULL,
    seconds REAL NOT NULL, x BLOB NOT NULL, curve BLOB NOT NULL
)"""
_RESULT = "failure, nfev, fun, error, feasible, message, seconds, x, curve"
_DROP_OLDEST = """DELETE FROM runs WHERE rowid IN (
    SELECT rowid FROM runs ORDER BY rowid LIMIT (SELECT count(*) / 10 + 1 FROM runs)
)"""


class StoreError(ValueError):
    """`reason` is a clause with no path in it."""

    NO_LOCKS = "the folder cannot hold a database, as happens on a network drive"

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason


class ContentError(StoreError):
    """The fault is in what the file holds, and not in where it is."""


_DAMAGED = "it is damaged. Restore it from a copy, or choose another file"
# By the start of SQLite's name for the error. The first that fits counts.
_REASONS = {
    ("CORRUPT", "NOTADB", "ERROR", "CONSTRAINT", "IOERR_SHORT_READ"): _DAMAGED,
    ("FULL", "IOERR_SHMSIZE"): "the disk is full",
    ("BUSY", "LOCKED"): "another program keeps the file locked, or its folder has no locks",
    ("PROTOCOL", "IOERR_SHM", "IOERR_LOCK", "IOERR_RDLOCK"): StoreError.NO_LOCKS,
    ("READONLY", "CANTOPEN", "PERM"): "the file or its folder cannot be written to",
    ("IOERR",): "the disk is full or failing",
}


class Store:
    """Outcomes by their tasks' keys. Any thread may use it.

    With `max_bytes` it is a cache, which drops its oldest runs to stay near that size. With no
    path it is in memory. It waits `patience` seconds for another process's lock.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | None,
        *,
        max_bytes: int | None = None,
        patience: float = 30,
    ) -> None:
        self.path = None if path is None else Path(path)
        self._max_bytes, self._patience = max_bytes, patience
        self._name = checks.quoted(str(path))
        self._lock = threading.Lock()
        self._version = VERSION
        with self._guarded():
            # The path is made absolute, or SQLite would take a file named ":memory:" at its word.
            file = self.path and self.path.absolute()
            if file:
                self._check_header(file)
            self._db = sqlite3.connect(
                file or ":memory:", timeout=patience, isolation_level=None, check_same_thread=False
            )
            try:
                self._set_up()
                if file and max_bytes and file.stat().st_size > 1.1 * max_bytes:  # a lowered cap
                    self._trim()
                    self._db.execute("VACUUM")
                    self._db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            except BaseException:
                self._db.close()
                raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._db.close()

    def keys_of(self, scenario_key: str) -> list[str]:
        """The keys of a scenario's runs that did not fail, whatever code made them, newest last."""
        with self._guarded():
            query = (
                "SELECT key FROM runs WHERE key >= ? AND key < ? AND failure = '' ORDER BY rowid"
            )
            return [key for (key,) in self._db.execute(query, (scenario_key, f"{scenario_key}~"))]

    def get(self, scenario: Scenario, key: str) -> Outcome | None:
        with self._guarded():
            query = f"SELECT {_RESULT} FROM runs WHERE key = ?"
            row = self._db.execute(query, (key,)).fetchone()
        if row is None:
            return None
        failure, nfev, fun, error, feasible, message, seconds, x, curve = row
        try:
            x, curve = np.frombuffer(x, "<f8"), _unpacked(curve)
        except (zlib.error, TypeError, ValueError):
            message = f"The study file {self._name} has a damaged run."
            raise ContentError(message, "a run is damaged") from None
        fun = math.nan if fun is None else fun  # SQLite stores NaN as NULL
        return Outcome(
            scenario, nfev, fun, error, x, bool(feasible), message, curve, seconds, failure
        )

    def put(self, outcome: Outcome, key: str) -> None:
        row = (
            key,
            json.dumps(outcome.scenario.to_dict(), separators=(",", ":")),
            outcome.failure,
            outcome.nfev,
            outcome.fun,
            outcome.error,
            outcome.feasible,
            outcome.message,
            outcome.seconds,
            outcome.x.astype("<f8").tobytes(),
            _packed(outcome.curve),
        )
        with self._guarded():
            if self._version < VERSION:  # only now, so that reading an old file changes nothing
                self._db.execute(f"PRAGMA user_version = {VERSION}")
                self._version = VERSION
            self._db.execute(f"INSERT OR REPLACE INTO runs VALUES ({', '.join('?' * 11)})", row)
            self._trim()

    def _trim(self) -> None:
        while self._max_bytes and self._bytes_used() > self._max_bytes:
            if not self._db.execute(_DROP_OLDEST).rowcount:
                break

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
                raise self._failure(_reason(error)) from None

    def _failure(self, reason: str) -> StoreError:
        message = f"Cannot use the study file {self._name}: {reason}."
        if reason == _DAMAGED:
            return ContentError(message, "it is damaged")
        return StoreError(message, reason)

    def _check_header(self, path: Path) -> None:
        """Read as plain bytes, since SQLite may write to a database merely on opening it."""
        if not path.exists():
            if not path.parent.is_dir():
                message = f"The folder of the study file {self._name} does not exist."
                raise StoreError(message, "the folder does not exist")
            return
        header = b"not a file"
        if path.is_file():
            with path.open("rb") as file:
                header = file.read(72)
        if len(header) == 72 and header.startswith(SQLITE_MAGIC):
            self._require_ours(*struct.unpack_from(">i4xi", header, 60))
            if header[18] > 2:  # the format's write version, past which SQLite would only read
                raise self._failure(_DAMAGED)
        elif header:
            self._require_ours(0, 0)

    def _require_ours(self, version: int, application: int) -> None:
        if application != APPLICATION_ID or version < 1:
            message = f"{self._name} is not a lionviz study. Choose another file."
            raise ContentError(message, "it is not a study")
        if version > VERSION:
            raise ContentError(
                f"The study {self._name} has the newer format {version}, and this lionviz reads "
                f"up to {VERSION}. Upgrade lionviz to open it.",
                "it has a newer format",
            )

    def _set_up(self) -> None:
        self._db.execute("BEGIN IMMEDIATE")
        marks = self._pragma("user_version"), self._pragma("application_id")
        if marks == (0, 0):
            self._db.execute(_SCHEMA)
            self._db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            self._db.execute(f"PRAGMA user_version = {VERSION}")
        else:
            self._require_ours(*marks)
        self._version = marks[0] or VERSION
        self._db.execute("COMMIT")
        # Only now, so that the marks are in the file itself. With a write-ahead log a commit
        # survives a killed process without waiting for the disk.
        self.has_log = self._start_log()
        self._db.execute("PRAGMA synchronous = NORMAL")

    def _start_log(self) -> bool:
        """SQLite does not wait for this lock as it does for others, lest two processes deadlock."""
        deadline = time.monotonic() + self._patience
        while True:
            try:
                return self._db.execute("PRAGMA journal_mode = WAL").fetchone()[0] == "wal"
            except sqlite3.OperationalError as error:
                if not _error_name(error).startswith("BUSY") or time.monotonic() > deadline:
                    raise
                time.sleep(0.01)

    def _pragma(self, name: str) -> int:
        return self._db.execute(f"PRAGMA {name}").fetchone()[0]

    def _bytes_used(self) -> int:
        pages = self._pragma("page_count") - self._pragma("freelist_count")
        return pages * self._pragma("page_size")


def _error_name(error: Exception) -> str:
    return getattr(error, "sqlite_errorname", "").removeprefix("SQLITE_")


def _reason(error: Exception) -> str:
    name = _error_name(error)
    if not name and isinstance(error, sqlite3.OperationalError | UnicodeDecodeError):
        return _DAMAGED  # Python's own complaint, of text that is not UTF-8
    known = (reason for starts, reason in _REASONS.items() if name.startswith(starts))
    return next(known, getattr(error, "strerror", None) or str(error))


def _packed(curve: Curve) -> bytes:
    """Gaps between calls, then values, regrouped by byte position so that like bytes adjoin."""
    gaps = np.diff(curve.nfev, prepend=0).astype("<i8")
    words = np.stack([gaps, curve.best.astype("<f8").view("<i8")])
    return zlib.compress(words.view(np.uint8).reshape(2, -1, 8).transpose(0, 2, 1).tobytes())


def _unpacked(blob: bytes) -> Curve:
    planes = np.frombuffer(zlib.decompress(blob), np.uint8).reshape(2, 8, -1)
    gaps, best = (np.frombuffer(plane.T.tobytes(), "<i8") for plane in planes)
    return Curve(gaps.cumsum(), best.view("<f8"))
