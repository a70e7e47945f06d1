"""What the manifest and the checkpoint share: a format version, options and checksums."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self
from urllib.parse import unquote

from sharepoint_ds._errors import MigrationError

# Covers the manifest, the layout, the forms of values, and everything under the work folder.
FORMAT_VERSION = 1
_KIND = "sharepoint-ds export"


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """What decides an export's content, and so must be the same in every run on it."""

    site: str
    lists: list[str] | None
    recursive: bool
    format: str
    attachments: bool
    files: bool
    versions: bool

    def require(self, wanted: Self, root: Path) -> None:
        """Raise unless a run with the `wanted` options may continue this export."""
        if _address(self.site) != _address(wanted.site):
            raise MigrationError(
                f"{root} holds an export of another site, {self.site}. "
                f"Export {wanted.site} to a directory of its own."
            )
        before, now = asdict(self), asdict(wanted)
        other = [name for name in now if name != "site" and _differ(before[name], now[name])]
        if other:
            differences = "; ".join(f"{name}={before[name]!r}, not {now[name]!r}" for name in other)
            raise MigrationError(
                f"The export in {root} was started with other options: {differences}. "
                "Repeat the first options to continue it, or use a new directory."
            )


def _address(url: str) -> str:
    return unquote(url).rstrip("/").casefold()


def _differ(before: object, now: object) -> bool:
    """Whether two values of an option differ. Titles match in any order and case."""
    if isinstance(before, list) and isinstance(now, list):
        return {name.casefold() for name in before} != {name.casefold() for name in now}
    return before != now


@dataclass(frozen=True, slots=True)
class Digest:
    """A file's size in bytes and its SHA-256."""

    size: int
    sha256: str

    @classmethod
    def of(cls, path: Path) -> Self:
        with path.open("rb") as file:
            sha256 = hashlib.file_digest(file, "sha256").hexdigest()
            return cls(file.tell(), sha256)


def now() -> str:
    """Return the time as the manifest states it."""
    return datetime.now(UTC).isoformat(timespec="seconds")


def versioned(content: dict[str, Any]) -> dict[str, Any]:
    """Return a document's content behind what `read_versioned` looks for."""
    return {"kind": _KIND, "format_version": FORMAT_VERSION, **content}


def read_versioned(path: Path) -> dict[str, Any]:
    """Return the content of a manifest or a checkpoint, if this version can read it."""
    content = read_json(path)
    if not isinstance(content, dict) or content.pop("kind", None) != _KIND:
        raise MigrationError(
            f"{path} was not written by sharepoint-ds, so the directory holds someone else's "
            "files and no export. Name another directory."
        )
    with reading(path):
        version = content.pop("format_version")
        if version > FORMAT_VERSION:
            raise MigrationError(
                f"{path} has format version {version}, which is newer than the version "
                f"{FORMAT_VERSION} that this sharepoint-ds reads. Upgrade sharepoint-ds."
            )
        if version < 1:
            raise ValueError(f"there is no format version {version}")
    return content


def read_json(path: Path) -> Any:
    """Return a JSON document, in whichever of JSON's encodings an editor has saved it."""
    with reading(path):
        return json.loads(path.read_bytes())


def read_lines(path: Path) -> Iterator[Any]:
    """Yield the values of a JSON Lines file, one at a time."""
    with path.open("rb") as file, reading(path):
        yield from map(json.loads, file)


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Report whatever shows that a file is not as it was written."""
    try:
        yield
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise MigrationError(
            f"{path} is damaged, or is not a file of an export ({type(error).__name__}: {error}). "
            "Restore it from a copy, or export to a new directory."
        ) from error
