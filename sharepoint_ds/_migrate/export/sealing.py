"""The last task of a list: its batches' receipts become `downloads.jsonl` and `versions.jsonl`."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, replace

from sharepoint_ds._migrate.export.fetching import Fetched
from sharepoint_ds._migrate.export.layout import DOWNLOADS, VERSIONS
from sharepoint_ds._migrate.export.manifest import Entry
from sharepoint_ds._migrate.export.messages import Messages
from sharepoint_ds._migrate.export.stored import Digest, read_json, reading
from sharepoint_ds._migrate.export.task import Work
from sharepoint_ds._model.plain import json_lines


def seal_list(work: Work, joined: Entry, batches: int) -> Entry:
    """Return the list's entry for the manifest, and record it as final if nothing failed."""
    counts: Counter[str] = Counter()
    warnings, errors = Messages(joined.warnings), Messages()
    for fetched in _receipts(work, batches):
        counts.update(line["kind"] for line in fetched.downloads if "error" not in line)
        counts["versions"] += len(fetched.versions)
        warnings.extend(fetched.warnings)
        errors.extend(fetched.errors)

    written = []
    if work.options.attachments or work.options.files:
        written.append(DOWNLOADS)
        with work.scratch.write(work.folder / DOWNLOADS) as file:
            for fetched in _receipts(work, batches):
                file.write(json_lines(fetched.downloads).encode())
    if work.options.versions:
        written.append(VERSIONS)
        with work.scratch.write(work.folder / VERSIONS) as file:
            for fetched in _receipts(work, batches):
                file.write("".join(line + "\n" for line in fetched.versions).encode())

    entry = replace(
        joined,
        attachments=counts["attachments"],
        files=counts["files"],
        versions=counts["versions"],
        contents=joined.contents | {name: Digest.of(work.folder / name) for name in written},
        warnings=warnings.summary(),
        errors=errors.summary(),
    )
    if not entry.errors:
        work.scratch.write_json(work.receipts.result, asdict(entry))
        work.scratch.discard(work.receipts.batches)
    return entry


def _receipts(work: Work, batches: int) -> Iterator[Fetched]:
    for number in range(batches):
        path = work.receipts.batch(number)
        if not path.exists():
            path = work.receipts.batch(number, failed=True)
        with reading(path):
            fetched = Fetched(**read_json(path))
        yield fetched
