"""Writing a file so that a failure, such as a full disk, leaves the old one whole."""

import contextlib
import errno
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

_MOST_LINKS = 40
# The folder is closed to us, or the file is mounted by itself, as in a container.
_CANNOT_RENAME = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.EXDEV)


def save(file: str | os.PathLike[str], content: bytes) -> None:
    """Links, permissions and the owner stay as they were. A failure raises OSError."""
    path = Path(file)
    if is_stream(path):
        # Opened again by name, a redirected /dev/stdout would lose what it holds already.
        number = _descriptor(path)
        with path.open("wb") if number is None else os.fdopen(os.dup(number), "wb") as stream:
            stream.write(content)
        return
    path = _target(path)
    if path.exists() and path.stat().st_nlink > 1:  # a rename would break its hard links
        _overwrite(path, content)
        return
    try:
        with _draft(path, content) as draft:
            if path.exists():
                _copy_owner(path, draft)
            draft.replace(path)
    except OSError as error:
        if error.errno not in _CANNOT_RENAME or not path.exists():
            raise
        _overwrite(path, content)


def rehearse(file: str | os.PathLike[str]) -> None:
    """Raise the OSError that `save` would, as far as it can be foreseen, and change nothing."""
    path = Path(file)
    if not is_stream(path):
        path = _target(path)
        try:
            with _draft(path, b"\n"):
                pass
        except OSError as error:
            if error.errno not in _CANNOT_RENAME or not path.exists():
                raise
    elif (number := _descriptor(path)) is not None:
        os.fstat(number)
    else:
        _require_permission(path)


def is_stream(path: Path) -> bool:
    """Whether it is a pipe, a device or one of this process's open files, such as /dev/stdout."""
    return _descriptor(path) is not None or (path.exists() and not path.is_file())


def _descriptor(path: Path) -> int | None:
    for _ in range(_MOST_LINKS):
        place = f"{os.path.realpath(path.parent)}/{path.name}"
        if found := re.fullmatch(rf"/(?:dev|proc/{os.getpid()})/fd/([0-9]{{1,9}})", place):
            return int(found[1])
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


def _target(path: Path) -> Path:
    path = Path(os.path.realpath(path))
    if path.exists():
        _require_permission(path)  # a rename would replace even a file that is read-only
    return path


def _require_permission(path: Path) -> None:
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "permission denied")


@contextlib.contextmanager
def _draft(beside: Path, content: bytes) -> Iterator[Path]:
    draft = beside.with_name(f".lionviz-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            if beside.exists():
                with contextlib.suppress(OSError):  # a memory stick has no permissions
                    shutil.copymode(beside, draft)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())  # a network folder may report a full disk only now
        yield draft
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _copy_owner(old: Path, new: Path) -> None:
    before, after = old.stat(), new.stat()
    if (before.st_uid, before.st_gid) != (after.st_uid, after.st_gid):
        os.chown(new, before.st_uid, before.st_gid)


def _overwrite(path: Path, content: bytes) -> None:
    """In place. The file grows first, so that a full disk shows before any old byte is lost."""
    size = path.stat().st_size
    try:
        with path.open("ab") as stream:
            stream.write(content[size:])
            stream.flush()
            os.fsync(stream.fileno())
    except OSError:
        os.truncate(path, size)
        raise
    with path.open("r+b") as stream:
        stream.write(content)
        stream.truncate()
