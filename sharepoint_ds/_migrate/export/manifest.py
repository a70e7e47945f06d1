"""`manifest.json`: what an export holds. It is written when a run reaches its end.

It names a few files a list. Attachments and library files are in each list's `downloads.jsonl`,
whose checksum it has, so it stays small however many of those there are.
"""

import hashlib
import json
from dataclasses import asdict, dataclass, field, fields, replace
from importlib import metadata
from pathlib import Path
from typing import Any, Self

from sharepoint_ds._migrate.export.layout import MANIFEST
from sharepoint_ds._migrate.export.scratch import Scratch
from sharepoint_ds._migrate.export.stored import (
    Digest,
    Options,
    read_versioned,
    reading,
    versioned,
)
from sharepoint_ds._migrate.report import ListReport, Report, make_report


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """One list in the manifest.

    Attributes:
        folder: Its folder below the export's directory, with forward slashes.
        item_count: The number of items that the list itself stated.
        contents: The files in its folder, but for the downloads.
    """

    id: str
    title: str
    web: str
    folder: str
    item_count: int | None = None
    items: int = 0
    attachments: int = 0
    files: int = 0
    versions: int = 0
    contents: dict[str, Digest] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    @classmethod
    def load(cls, stored: dict[str, Any]) -> Self:
        contents = {name: Digest(**digest) for name, digest in stored["contents"].items()}
        # A later release may add keys without a new format version.
        known = {each.name: stored[each.name] for each in fields(cls)}
        return replace(cls(**known), contents=contents)

    def report(self) -> ListReport:
        return ListReport(
            title=self.title,
            web=self.web,
            target=self.folder,
            items=self.items,
            attachments=self.attachments,
            files=self.files,
            versions=self.versions,
            warnings=tuple(self.warnings),
            errors=tuple(self.errors),
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Manifest:
    """An export's options and lists, and the messages that concern no one list.

    Attributes:
        intact: Whether the file that was read matched its own checksum.
    """

    options: Options
    started: str
    ended: str
    warnings: list[str]
    errors: list[str]
    lists: list[Entry]
    intact: bool = True

    @property
    def complete(self) -> bool:
        return not self.errors and not any(entry.errors for entry in self.lists)

    def report(self) -> Report:
        lists = [entry.report() for entry in self.lists]
        return make_report(lists, warnings=self.warnings, errors=self.errors)

    def write(self, scratch: Scratch) -> None:
        content = {"written_by": _release(), "complete": self.complete, **asdict(self)}
        del content["intact"]
        content["sha256"] = _checksum(content)
        scratch.write_json(scratch.root / MANIFEST, versioned(content))

    @classmethod
    def read(cls, root: Path) -> Self | None:
        """Return the manifest in a directory, or `None` if there is none."""
        path = root / MANIFEST
        if not path.is_file():
            return None
        content = read_versioned(path)
        with reading(path):
            return cls(
                intact=content.pop("sha256") == _checksum(content),
                options=Options(**content["options"]),
                started=content["started"],
                ended=content["ended"],
                warnings=list(content["warnings"]),
                errors=list(content["errors"]),
                lists=[Entry.load(stored) for stored in content["lists"]],
            )


def _release() -> str | None:
    """Return this package's version, by which a later one can tell what an export is like."""
    try:
        return metadata.version("sharepoint-ds")
    except metadata.PackageNotFoundError:
        return None


def _checksum(content: dict[str, Any]) -> str:
    """Hash what a manifest says, not how it is laid out."""
    text = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()
