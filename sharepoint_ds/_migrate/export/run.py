"""`export`: one run, from the arguments to the manifest."""

import os
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal
from uuid import UUID

from sharepoint_ds._client.lists import List
from sharepoint_ds._client.site import Site
from sharepoint_ds._errors import collect_warnings
from sharepoint_ds._migrate.export import directory as directories
from sharepoint_ds._migrate.export.checkpoint import Checkpoint, Receipts
from sharepoint_ds._migrate.export.farm import Farm
from sharepoint_ds._migrate.export.formats import format_named
from sharepoint_ds._migrate.export.job import ListJob
from sharepoint_ds._migrate.export.layout import WORK
from sharepoint_ds._migrate.export.manifest import Entry, Manifest
from sharepoint_ds._migrate.export.repair import Repair
from sharepoint_ds._migrate.export.scratch import Scratch
from sharepoint_ds._migrate.export.stored import Options, now
from sharepoint_ds._migrate.export.task import Work
from sharepoint_ds._migrate.export.verification import check
from sharepoint_ds._migrate.export.workers import Workers
from sharepoint_ds._migrate.report import ProgressCallback, Report, checked_callback
from sharepoint_ds._migrate.selection import checked_names, select_lists


def export(
    source: Site | List,
    directory: str | os.PathLike[str],
    *,
    lists: str | UUID | Iterable[str | UUID] | None = None,
    recursive: bool = False,
    format: Literal["jsonl", "csv", "parquet"] = "jsonl",
    attachments: bool = False,
    files: bool = False,
    versions: bool = False,
    workers: int = 1,
    executor: Executor | None = None,
    progress: ProgressCallback | None = None,
) -> Report:
    """Write a site's lists, or one list, to a directory, with a manifest that `verify` checks.

    However a run is stopped, the same call continues it, and tries again what failed. On a
    complete export it verifies the files, and restores those that the site still has unchanged.

    Args:
        source: A site, or one of its lists.
        directory: A new or empty directory, or one with an export that had the same options.
        lists: Titles or GUIDs. By default, every list that is not hidden.
        recursive: Whether to take the webs below the site too.
        format: JSON Lines and Parquet are exact; CSV is made for spreadsheets.
        attachments: Whether to download the items' attachments.
        files: Whether to download the libraries' files.
        versions: Whether to write the items' history. It costs a call for each item and column.
        workers: How many lists, ID ranges and downloads to run at once, on threads. With an
            `executor`, the most tasks that it is given at a time, or 64 if this is left at 1.
        executor: Runs the tasks instead, and is left running. Its workers must see `directory`
            under the same path. Those on other machines never get the site's password, and sign
            in with their own `SHAREPOINT_PASSWORD`.
        progress: Called with a `Progress` on the calling thread, after each task.

    Returns:
        Counts, warnings and errors for each list. A list or file that could not be read does not
        raise: it makes the report's `ok` false.

    Raises:
        MigrationError: The directory holds other files, another export or a newer format, or is
            in use; the disk is full; or the site stopped answering.
        AuthError: The sign-in was refused, here or on a worker.
        NotFoundError: No list has a name in `lists`.
        MissingExtraError: Parquet needs the `arrow` extra.
    """
    names = checked_names(source, lists, recursive)
    format_named(format)
    progress = checked_callback(progress)
    options = Options(
        site=source._web.url,
        lists=[str(source.id)] if isinstance(source, List) else names,
        recursive=bool(recursive),
        format=format,
        attachments=bool(attachments),
        files=bool(files),
        versions=bool(versions),
    )
    farm = Farm(source._web)
    run = _Run(source, names, options, farm, Workers(workers, executor), progress)
    root = Path(directory).expanduser().resolve()
    with directories.disk_errors(root), closing(farm):
        # A first look without the lock, which would leave a trace in a directory that is refused.
        found = directories.inspect(root, options)
        if isinstance(found, Manifest) and not (root / WORK).exists():
            report = check(root, found, progress=progress)
            if report.ok or not found.intact:
                return _already_complete(report, found)
        with directories.in_charge(root) as scratch:
            found = directories.inspect(root, options)
            if isinstance(found, Manifest):
                directories.close(scratch)
                return _already_complete(run.repair(found, scratch), found)
            manifest = run.carry_on(found, scratch)
            manifest.write(scratch)
            if manifest.complete:
                directories.close(scratch)
            # What an earlier run wrote has been out of sight, so it is looked over.
            return run.repair(manifest, scratch, quick=True) if found else manifest.report()


def _already_complete(report: Report, manifest: Manifest) -> Report:
    note = (
        f"This export was finished at {manifest.ended}, so nothing new was read. "
        "For the lists as they are now, export to a new directory."
    )
    return replace(report, warnings=(note, *report.warnings))


@dataclass(frozen=True, slots=True)
class _Run:
    source: Site | List
    names: list[str] | None
    options: Options
    farm: Farm
    workers: Workers
    progress: ProgressCallback

    def carry_on(self, earlier: Checkpoint | None, scratch: Scratch) -> Manifest:
        with collect_warnings() as warnings:
            checkpoint, errors = self._find_lists(earlier)
        self.workers.prepare(self.farm, scratch)
        checkpoint.write(scratch)
        directories.reopen(scratch)
        jobs = [
            ListJob(
                Work(self.farm, scratch, self.options, entry, Receipts.of(scratch.root, n)),
                self.progress,
            )
            for n, entry in enumerate(checkpoint.lists)
        ]
        self.workers.run((job.stages() for job in jobs), scratch)
        return Manifest(
            options=self.options,
            started=checkpoint.started,
            ended=now(),
            warnings=warnings,
            errors=errors,
            lists=[job.entry for job in jobs],
        )

    def repair(self, manifest: Manifest, scratch: Scratch, *, quick: bool = False) -> Report:
        """Return the manifest's report, having put back the files that are not as it says."""
        restore = Repair(self.farm, scratch, self.options, self.progress).restore
        return check(scratch.root, manifest, quick=quick, restore=restore)

    def _find_lists(self, earlier: Checkpoint | None) -> tuple[Checkpoint, list[str]]:
        """Settle which lists to export. Either way this signs in, before any task does."""
        if earlier and earlier.all_found:
            self.farm.ping()
            return earlier, []
        selection = select_lists(self.source, self.names, self.options.recursive)
        found = [
            Entry(id=str(each.list.id), title=each.list.title, web=each.web, folder="")
            for each in selection.lists
        ]
        start = earlier or Checkpoint(
            options=self.options, started=now(), lists=[], all_found=False
        )
        return start.with_lists(found, all_found=not selection.errors), list(selection.errors)
