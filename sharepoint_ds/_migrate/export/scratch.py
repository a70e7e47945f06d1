"""How files get their final names: whole, on disk, and only from the run that is in charge.

Every file is written in its run's scratch folder and then renamed. A run that starts or stops
takes all scratch folders away, after which no worker of an earlier run, on whatever machine it
has survived, can create, replace or delete a file.
"""

import io
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Self
from uuid import uuid4

from sharepoint_ds._errors import MigrationError
from sharepoint_ds._migrate.export.layout import WORK
from sharepoint_ds._model.plain import to_json

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


@dataclass(frozen=True, slots=True)
class Scratch:
    """One run's right to write into the export at `root`. It can be sent to a worker."""

    root: Path
    folder: Path

    @classmethod
    def begin(cls, root: Path) -> Self:
        """Take over from every earlier run. The caller holds the directory's lock."""
        for earlier in list((root / WORK).glob("run-*")):
            _remove(earlier)
        folder = root / WORK / f"run-{uuid4().hex[:12]}"
        folder.mkdir()
        return cls(root, folder)

    def end(self) -> None:
        """Stop this run's workers and drop their half files. What stays, the next run removes."""
        with suppress(OSError):
            _remove(self.folder)

    def check(self) -> None:
        """Raise if this run is over."""
        if not self.folder.is_dir():
            raise MigrationError(
                f"A worker cannot see {self.folder}. Either another run has taken the directory "
                "over, or it is not on storage that every worker mounts under the same path."
            )

    @contextmanager
    def write(self, path: Path) -> Iterator[BinaryIO]:
        """Open a file that appears at `path` when the block ends without an error."""
        self.check()
        temporary = self.folder / uuid4().hex
        try:
            with _Watched(temporary, self) as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            self.make_folder(path.parent)
            temporary.replace(path)
            _sync_folder(path.parent)
        finally:
            with suppress(OSError):
                temporary.unlink()

    def write_json(self, path: Path, value: object) -> None:
        """Write one JSON document, laid out for people."""
        with self.write(path) as file:
            file.write(to_json(value, indent=2).encode() + b"\n")

    def make_folder(self, path: Path) -> None:
        """Create a folder and its parents."""
        self.check()
        path.mkdir(parents=True, exist_ok=True)

    def discard(self, path: Path) -> None:
        """Remove a file or a whole folder in one step, if it exists."""
        if not path.exists():
            return
        moved = path.replace(self.folder / uuid4().hex)
        if moved.is_dir():
            shutil.rmtree(moved)
        else:
            moved.unlink()


class _Watched(io.BufferedWriter):
    """A new file that refuses more once its run is over, so that a long download stops at once."""

    def __init__(self, path: Path, scratch: Scratch) -> None:
        super().__init__(io.FileIO(path, "x"))
        self._scratch = scratch

    def write(self, data: "ReadableBuffer", /) -> int:
        self._scratch.check()
        return super().write(data)


def _remove(folder: Path) -> None:
    # Renamed first: a worker could add files to it faster than they are deleted.
    ended = folder.rename(folder.with_name(f"run-ended-{uuid4().hex[:12]}"))
    shutil.rmtree(ended, ignore_errors=True)


def _sync_folder(folder: Path) -> None:
    """Make a rename outlast a power cut, where the system has a way to."""
    if sys.platform != "win32":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            with suppress(OSError):  # some network file systems refuse
                os.fsync(descriptor)
        finally:
            os.close(descriptor)
