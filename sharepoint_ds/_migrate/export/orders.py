"""What rows call for beside themselves: attachments, a library's files, and history."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from sharepoint_ds._client.lists import List
from sharepoint_ds._migrate.export.names import Namer, library_path
from sharepoint_ds._migrate.export.stored import Options
from sharepoint_ds._model.row import Row

_FIRST_VERSION = 512  # _UIVersion counts 512 for each major version


@dataclass(frozen=True, slots=True)
class Order:
    """One thing to fetch for one item, or a library's folder to make.

    Attributes:
        source: A file's or folder's `FileRef`.
        path: Its place below the export's directory, once it has been given one.
    """

    kind: Literal["attachments", "files", "folder", "versions"]
    id: int
    source: str = ""
    path: str = ""


def orders_for(source: List, rows: Iterable[Row], options: Options) -> Iterator[Order]:
    """Yield what the options ask for with these rows."""
    if not (options.attachments or options.files or options.versions):
        return
    keeps_versions = source._schema.attributes.get("EnableVersioning", "").lower() != "false"
    for row in rows:
        if options.attachments and row.get("Attachments"):
            yield Order("attachments", row["ID"])
        if options.files and source.is_library:
            kind: Literal["folder", "files"] = "folder" if row.get("FSObjType") == 1 else "files"
            yield Order(kind, row["ID"], row.get("FileRef") or "")
        if options.versions and (keeps_versions or _has_older_versions(row)):
            yield Order("versions", row["ID"])


def _has_older_versions(row: Row) -> bool:
    """Turning versioning off leaves the versions that an item already has."""
    version = row.get("_UIVersion") or 0
    return not isinstance(version, int) or version > _FIRST_VERSION


def with_paths(orders: Iterable[Order], root_folder: str, local_root: str) -> Iterator[Order]:
    """Give each file and folder of a library a path of its own below `local_root`."""
    root = [part.casefold() for part in _segments(root_folder)]
    with Namer() as namer:
        for order in orders:
            if order.kind not in ("files", "folder"):
                yield order
                continue
            parts = _segments(order.source)
            if [part.casefold() for part in parts[: len(root)]] == root:
                parts = parts[len(root) :]
            is_folder = order.kind == "folder"
            path = library_path(namer, local_root, parts or ["_"], order.id, is_folder=is_folder)
            yield replace(order, path=path)


def _segments(path: str) -> list[str]:
    return [part for part in path.split("/") if part]
