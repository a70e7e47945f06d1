"""One run a directory. The system holds the lock, so a killed process leaves none behind."""

import errno
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sharepoint_ds._errors import MigrationError
from sharepoint_ds._migrate.export.layout import WORK

LOCK = "lock"

if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

else:
    import fcntl

    def _lock(descriptor: int) -> None:
        # Not flock: forked workers would inherit it, and hold it after their parent was killed.
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


# A POSIX lock does not keep out its own process, which even loses it by closing the file twice.
_held: set[Path] = set()
_held_guard = threading.Lock()


@contextmanager
def locked(root: Path) -> Iterator[None]:
    """Hold the export at `root`, a resolved path, or raise `MigrationError` if another run does."""
    with _held_guard:
        if root in _held:
            raise _busy(root)
        _held.add(root)
    try:
        path = root / WORK / LOCK
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("ab") as file:
            _acquire(file.fileno(), path, root)
            yield
    finally:
        _held.remove(root)


def _acquire(descriptor: int, path: Path, root: Path) -> None:
    try:
        _lock(descriptor)
        # A run that ended just now has deleted the file that was opened here.
        if not os.path.samestat(os.fstat(descriptor), path.stat()):
            raise _busy(root)
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EAGAIN, errno.EDEADLK, errno.ENOENT):
            raise _busy(root) from None
        raise MigrationError(
            f"The file system of {root} cannot lock a file ({error.strerror}). "
            "Mount it with locking, or export to another one."
        ) from error


def _busy(root: Path) -> MigrationError:
    return MigrationError(
        f"Another export is running in {root}. Wait for it or stop it, or use another directory."
    )
