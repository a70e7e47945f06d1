"""`verify`: an export's files against its manifest."""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import Any
from unicodedata import normalize

from sharepoint_ds._errors import MigrationError
from sharepoint_ds._migrate.export.checkpoint import Checkpoint
from sharepoint_ds._migrate.export.layout import DOWNLOADS, LITTER, MANIFEST, WORK
from sharepoint_ds._migrate.export.manifest import Entry, Manifest
from sharepoint_ds._migrate.export.messages import Messages
from sharepoint_ds._migrate.export.names import locale_problem
from sharepoint_ds._migrate.export.stored import Digest, read_lines
from sharepoint_ds._migrate.report import (
    ListReport,
    Progress,
    ProgressCallback,
    Report,
    checked_callback,
    list_path,
    make_report,
)

_UNFINISHED = "The export is unfinished. Run the same export again to continue it."


def verify(
    directory: str | os.PathLike[str], *, progress: ProgressCallback | None = None
) -> Report:
    """Check every file of an export against the size and SHA-256 that were recorded for it.

    It needs no connection, and changes nothing.

    Args:
        directory: The directory that `export` wrote, or a copy of it.
        progress: Called with a `Progress` after each file.

    Returns:
        The export's own report, with an error for each file that is changed, cut or missing and a
        warning for each that does not belong. An unfinished export is not `ok` either.

    Raises:
        MigrationError: The directory holds no export, its manifest cannot be read, or a newer
            version of this package wrote it.
    """
    root = Path(directory).expanduser()
    try:
        if manifest := Manifest.read(root):
            return check(root, manifest, progress=progress)
        if Checkpoint.read(root):
            return make_report([], errors=[_UNFINISHED])
    except OSError as error:
        if error.filename is None:
            raise
        raise MigrationError(f"{error.filename} cannot be read: {error.strerror}.") from error
    problem = f"has no {MANIFEST}" if root.is_dir() else "is not a directory"
    raise MigrationError(f"{root} {problem}. Name the directory that an export was written to.")


@dataclass(frozen=True, slots=True)
class Recorded:
    """A file as the export recorded it.

    Attributes:
        path: Its place below the export's directory.
        download: Its line of `downloads.jsonl`, if it is an attachment or a library's file.
    """

    path: str
    digest: Digest
    download: dict[str, Any] | None = None


# Puts a list's damaged file back, or returns why it cannot.
Restore = Callable[[Entry, Recorded], str | None]


def check(
    root: Path,
    manifest: Manifest,
    *,
    quick: bool = False,
    progress: ProgressCallback | None = None,
    restore: Restore | None = None,
) -> Report:
    """Return a manifest's report, with what is wrong with its files. `quick` goes by size alone."""
    if not manifest.intact:
        return make_report([], errors=[f"{MANIFEST} was changed after the export wrote it."])
    # On disk, since an export can have millions of files.
    with closing(sqlite3.connect("")) as expected:
        expected.execute("CREATE TABLE paths (path BLOB PRIMARY KEY) WITHOUT ROWID")
        checker = _Checker(root, expected, quick, checked_callback(progress), restore)
        lists = [checker.check_list(entry) for entry in manifest.lists]
        # A damaged index would make every download look like a stranger.
        strangers = Messages(checker.strangers() if all(each.ok for each in lists) else ())
    warnings = [*manifest.warnings, *strangers.summary()]
    return make_report(lists, warnings=warnings, errors=manifest.errors)


class _Checker:
    def __init__(
        self,
        root: Path,
        expected: sqlite3.Connection,
        quick: bool,
        progress: ProgressCallback,
        restore: Restore | None,
    ) -> None:
        self._root = root
        self._expected = expected
        self._quick = quick
        self._progress = progress
        self._restore = restore
        self._restored = Messages()

    def check_list(self, entry: Entry) -> ListReport:
        total = len(entry.contents) + entry.attachments + entry.files
        event = Progress(
            path=list_path(entry.web, entry.title), stage="verify", done=0, total=total
        )
        errors, self._restored = Messages(), Messages()
        for problem in self._check_files(entry):
            errors.extend([problem] if problem else [])
            event = replace(event, done=event.done + 1)
            self._progress(event)
        self._progress(replace(event, finished=True))
        return replace(
            entry.report(),
            warnings=(*entry.warnings, *self._restored.summary()),
            errors=(*entry.errors, *errors.summary()),
        )

    def _check_files(self, entry: Entry) -> Iterator[str | None]:
        for name, digest in entry.contents.items():
            file = Recorded(f"{entry.folder}/{name}", digest)
            problem = self._check_file(entry, file, quick=self._quick and name != DOWNLOADS)
            yield problem
            if name == DOWNLOADS and not problem:
                for line in read_lines(self._root / file.path):
                    if "error" not in line:
                        download = Recorded(
                            line["path"], Digest(line["size"], line["sha256"]), line
                        )
                        yield self._check_file(entry, download, quick=self._quick)

    def _check_file(self, entry: Entry, file: Recorded, *, quick: bool) -> str | None:
        path = file.path
        if PureWindowsPath(path).anchor or ".." in PureWindowsPath(path).parts:
            return f"{path} is outside the export, and was not read."
        if problem := locale_problem(path):
            return problem
        self._expected.execute("INSERT OR IGNORE INTO paths VALUES (?)", [_key(path)])
        try:
            damage = _damage(self._root / path, file.digest, quick=quick)
        except OSError as error:
            return f"{path} cannot be read: {error.strerror}."
        if not damage:
            return None
        problem = f"{path} {damage}."
        if self._restore is None:
            return problem
        if reason := self._restore(entry, file):
            return f"{problem} {reason}"
        self._restored.extend([f"{problem} It has been restored from the site."])
        return None

    def strangers(self) -> Iterator[str]:
        for folder, folders, names in os.walk(self._root):
            below = Path(folder).relative_to(self._root)
            if not below.parts:
                folders[:] = set(folders) - {WORK}
                names = list(set(names) - {MANIFEST})
            folders.sort()
            for name in sorted(set(names) - LITTER):
                path = (below / name).as_posix()
                known = self._expected.execute("SELECT 1 FROM paths WHERE path = ?", [_key(path)])
                if not known.fetchone():
                    yield f"{path} is not part of the export."


def _damage(file: Path, recorded: Digest, *, quick: bool) -> str | None:
    if not file.is_file():
        return "is missing"
    if (size := file.stat().st_size) != recorded.size:
        change = "was cut" if size < recorded.size else "was changed"
        return f"{change}: it has {size:,} bytes, not {recorded.size:,}"
    if not quick and Digest.of(file) != recorded:
        return "was changed: its checksum differs"
    return None


def _key(path: str) -> bytes:
    # Some of macOS's file systems list a name in another Unicode form than it was given in.
    return normalize("NFC", path).encode("utf-8", "surrogatepass")
