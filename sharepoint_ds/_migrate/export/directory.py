"""Taking charge of an export's directory, and leaving it tidy."""

import errno
import shutil
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sharepoint_ds._errors import MigrationError
from sharepoint_ds._migrate.export.checkpoint import CHECKPOINT, Checkpoint
from sharepoint_ds._migrate.export.layout import LITTER, MANIFEST, WORK
from sharepoint_ds._migrate.export.lock import LOCK, locked
from sharepoint_ds._migrate.export.manifest import Manifest
from sharepoint_ds._migrate.export.names import locale_problem
from sharepoint_ds._migrate.export.scratch import Scratch
from sharepoint_ds._migrate.export.stored import Options

_NO_ROOM = {errno.ENOSPC, errno.EFBIG, errno.EDQUOT}


def inspect(root: Path, options: Options) -> Manifest | Checkpoint | None:
    """Return a complete export's manifest, an unfinished one's checkpoint, or `None` if new.

    Raises:
        MigrationError: The directory is not for an export with these options. Nothing is changed.
    """
    if not root.exists():
        return None
    if not root.is_dir():
        raise MigrationError(f"{root} is a file. Name a new or empty directory for the export.")
    manifest = Manifest.read(root)
    found = manifest if manifest and manifest.complete else Checkpoint.read(root)
    if found:
        found.options.require(options, root)
    elif manifest:
        raise MigrationError(
            f"The export in {root} is unfinished, but its checkpoint, the folder {WORK}, is "
            "missing. Copy that folder too, or export to a new directory."
        )
    elif others := sorted({path.name for path in root.iterdir()} - LITTER - {WORK}):
        raise MigrationError(
            f"{root} is not empty and holds no export: it has {others[0]!r}"
            f"{f' and {len(others) - 1:,} more' if others[1:] else ''}. Nothing was changed. "
            "Name a new or empty directory."
        )
    return found


@contextmanager
def in_charge(root: Path) -> Iterator[Scratch]:
    """Lock the directory for one run. Its work folder stays only if it has a checkpoint."""
    is_new = not root.exists()
    spent = False
    try:
        with locked(root):
            scratch = Scratch.begin(root)
            try:
                yield scratch
            finally:
                scratch.end()
                spent = not (root / WORK / CHECKPOINT).exists()
                if spent:
                    _clear(root / WORK)
    finally:
        if spent:
            with suppress(OSError):
                # Windows deletes no open file; elsewhere this one would be another run's.
                if sys.platform == "win32":
                    (root / WORK / LOCK).unlink()
                (root / WORK).rmdir()
                if is_new:
                    root.rmdir()  # only if it is empty: a run that could not even start


def _clear(work: Path) -> None:
    # The lock goes last, since another run can start once it has.
    for path in sorted(work.iterdir(), key=lambda path: path.name == LOCK):
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            with suppress(OSError):
                path.unlink()


def reopen(scratch: Scratch) -> None:
    """Take away the manifest of a run that had failures, since files are about to change."""
    scratch.discard(scratch.root / MANIFEST)


def close(scratch: Scratch) -> None:
    """Drop the checkpoint of an export whose manifest says that it is complete."""
    scratch.discard(scratch.root / WORK / CHECKPOINT)


@contextmanager
def disk_errors(root: Path) -> Iterator[None]:
    """Say what a failure of the disk means for the export."""
    try:
        yield
    except UnicodeEncodeError as error:
        if problem := locale_problem(error.object):
            raise MigrationError(problem) from error
        raise
    except sqlite3.OperationalError as error:
        raise MigrationError(
            f"The export cannot use the system's temporary folder: {error}. Free some space there "
            "or set TMPDIR, and run the same export again; it continues where it stopped."
        ) from error
    except OSError as error:
        if error.errno is None or isinstance(error, ConnectionError):  # a callback's or a cluster's
            raise
        if error.errno in _NO_ROOM:
            problem, cure = f"There is no room left for the export in {root}", "Free some space"
        else:
            problem, cure = f"The export cannot use {error.filename or root}", "Put that right"
        raise MigrationError(
            f"{problem}: {error.strerror}. {cure} and run the same export again; "
            "it continues where it stopped."
        ) from error
