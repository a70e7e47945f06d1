"""Putting back the files of a complete export that were lost or damaged.

A file is read from the site again, and takes its place only if it is byte for byte what the
manifest recorded. So a repair never mixes newer data into an export, and never alters the manifest.
"""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from sharepoint_ds._errors import NotFoundError, SharePointError
from sharepoint_ds._migrate.export.checkpoint import Receipts
from sharepoint_ds._migrate.export.farm import Farm
from sharepoint_ds._migrate.export.job import ListJob
from sharepoint_ds._migrate.export.layout import DOWNLOADS, VERSIONS
from sharepoint_ds._migrate.export.manifest import Entry
from sharepoint_ds._migrate.export.schedule import run_in_turn
from sharepoint_ds._migrate.export.scratch import Scratch
from sharepoint_ds._migrate.export.stored import Digest, Options
from sharepoint_ds._migrate.export.task import Work
from sharepoint_ds._migrate.export.verification import Recorded
from sharepoint_ds._migrate.report import ProgressCallback


class Repair:
    """Restores files one by one, by way of a second export in the run's scratch folder."""

    def __init__(
        self, farm: Farm, scratch: Scratch, options: Options, progress: ProgressCallback
    ) -> None:
        self._farm = farm
        self._scratch = scratch
        self._second = Scratch(scratch.folder / "second", scratch.folder)
        self._options = options
        self._progress = progress
        self._last_read: Work | None = None
        self._failure = ""

    @cached_property
    def _signed_in(self) -> Farm:
        self._farm.ping()
        return self._farm

    def restore(self, entry: Entry, file: Recorded) -> str | None:
        """Put a file back, or return why that cannot be done."""
        farm = self._signed_in
        copy = self._second.root / file.path
        try:
            if file.download is None:
                self._read_list(entry, copy.name)
            elif not copy.is_file():
                self._download(entry, file.download, copy)
            if not copy.is_file():
                raise SharePointError(self._failure)
        except SharePointError as error:
            farm.survive(error)
            return f"It could not be read again: {error}"
        if Digest.of(copy) != file.digest:
            return "It has changed on the site too. Restore it from a copy, or export anew."
        path = self._scratch.root / file.path
        self._scratch.make_folder(path.parent)
        copy.replace(path)
        return None

    def _read_list(self, entry: Entry, name: str) -> None:
        """Export as much of a list as it takes to write the file of this name."""
        options = replace(
            self._options,
            attachments=self._options.attachments and name == DOWNLOADS,
            files=self._options.files and name == DOWNLOADS,
            versions=name == VERSIONS,
        )
        blank = Entry(id=entry.id, title=entry.title, web=entry.web, folder=entry.folder)
        work = Work(self._farm, self._second, options, blank, Receipts.of(self._second.root, 0))
        if work != self._last_read:
            self._scratch.discard(self._second.root)
            job = ListJob(work, self._progress)
            run_in_turn([job.writing()])
            self._last_read, self._failure = work, " ".join(job.entry.errors[:1])

    def _download(self, entry: Entry, line: dict[str, Any], copy: Path) -> None:
        kind, item, name = line["kind"], line["id"], line["name"]
        source = self._farm.open(entry)
        with self._second.write(copy) as sink:
            if kind == "files":
                source.download(item, sink)
                return
            for attachment in source.attachments(item):
                if attachment.name == name:
                    attachment.download(sink)
                    return
            raise NotFoundError(f"Item {item} no longer has the attachment {name!r}.")
