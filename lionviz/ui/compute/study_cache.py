"""The dashboard's finished runs. They can be computed again, so no fault here may stop a page."""

import contextlib
import logging
import os
import re
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from lionviz.core import Scenario
from lionviz.studies.engine.store import ContentError, Store, StoreError
from lionviz.studies.outcome import Outcome

_MOST_MEMORY_BYTES = 50 * 10**6
_MOST_REBUILDS = 3  # after these, a folder that keeps damaging the file is given up
_PATIENCE_SECONDS = 5  # how long a page may wait for another process's lock

_log = logging.getLogger(__name__)
T = TypeVar("T")


def open_cache(max_bytes: int) -> "StudyCache":
    """The cache in LIONVIZ_HOME."""
    try:
        home = Path(os.environ.get("LIONVIZ_HOME") or Path.home() / ".lionviz")
    except RuntimeError:  # a container's user may have no home
        return StudyCache(None, max_bytes)
    return StudyCache(home / "studies-cache.db", max_bytes)


class StudyCache:
    """A Store that starts again if its file is damaged, and goes on in memory if it cannot save.

    `notice` then says so, for the page. It may appear at any time, as when the disk fills. It has
    no path in it, because every visitor reads it.
    """

    def __init__(self, path: Path | None, max_bytes: int) -> None:
        self.notice = ""
        self._path, self._max_bytes = path, max_bytes
        self._lock = threading.Lock()
        self._rebuilds = 0
        self._saving = True
        self._disk: Store | None = None
        self._memory = Store(None, max_bytes=min(max_bytes, _MOST_MEMORY_BYTES))
        self._open()

    def get(self, scenario: Scenario, key: str) -> Outcome | None:
        with self._lock:
            held = None if self._saving else self._memory.get(scenario, key)
            return held or self._on_disk(lambda store: store.get(scenario, key))

    def put(self, outcome: Outcome, key: str) -> None:
        with self._lock:
            if self._saving:
                self._on_disk(lambda store: store.put(outcome, key))
            if not self._saving:
                self._memory.put(outcome, key)

    def close(self) -> None:
        with self._lock:
            self._close_disk()
            self._memory.close()

    def _on_disk(self, use: Callable[[Store], T]) -> T | None:
        while self._disk is not None:
            try:
                return use(self._disk)
            except ContentError as error:
                self._rebuild(error)
            except StoreError as error:
                if not self._saving:  # a full disk is still read, until that fails too
                    self._close_disk()
                self._fall_back(error.reason)
                break
        return None

    def _open(self, *, afresh: bool = False) -> None:
        if self._path is None:
            self._fall_back("there is no home folder")
            return
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            _delete_older_caches(self._path.parent)
            for ending in ("-wal", "-shm", "-journal", "") if afresh else ():
                Path(f"{self._path}{ending}").unlink(missing_ok=True)
            self._disk = Store(self._path, max_bytes=self._max_bytes, patience=_PATIENCE_SECONDS)
        except ContentError as error:
            self._rebuild(error)
        except StoreError as error:
            self._fall_back(error.reason)
        except (FileExistsError, NotADirectoryError):
            self._fall_back("a file is in the folder's place")
        except OSError as error:
            self._fall_back((error.strerror or "it cannot be opened").lower())
        else:
            if not self._disk.has_log:  # without one, each run would wait for the disk
                self._close_disk()
                self._fall_back(StoreError.NO_LOCKS)

    def _rebuild(self, error: ContentError) -> None:
        self._close_disk()
        self._rebuilds += 1
        if self._rebuilds > _MOST_REBUILDS or not self._saving:
            self._fall_back("the file there keeps being damaged")
        else:
            self.notice = "The cache of finished runs was damaged, so earlier runs are made again."
            _log.warning("The cache %s starts again: %s.", self._path, error.reason)
            self._open(afresh=True)

    def _fall_back(self, reason: str) -> None:
        if self._saving:
            self._saving = False
            self.notice = (
                "Finished runs are kept only until the server stops, as they cannot be saved: "
                f"{reason}. Set LIONVIZ_HOME to a writable local folder with free space."
            )
            _log.warning("%s (%s)", self.notice, self._path)

    def _close_disk(self) -> None:
        if self._disk is not None:
            self._disk.close()
            self._disk = None


def _delete_older_caches(folder: Path) -> None:
    """Earlier versions of lionviz kept a file for each state of their code."""
    for path in folder.iterdir():
        if re.fullmatch(r"studies-[0-9a-f]{10}\.db(-wal|-shm)?", path.name):
            with contextlib.suppress(OSError):  # on Windows, while another server has it open
                path.unlink()
