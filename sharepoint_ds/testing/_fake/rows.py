"""Items made from, and shown as, the plain mappings that tests write."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from sharepoint_ds.testing._fake.columns import find_field
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import ContentType, Item
from sharepoint_ds.testing._fake.state.values import instant, person, python_value, stored_value

_STAMPS = frozenset({"Created", "Modified", "Author", "Editor", "ContentType"})
_ONLY_WHEN_NEW = frozenset({"ID", "FileDirRef", "Attachments"})
_SHOWN = ("Created", "Modified", "Author", "Editor", "owshiddenversion", "FSObjType", "FileRef")

RowValues = Mapping[str, Any]


def build_item(owner: ListState, row: RowValues, now: datetime, folder: str, *, log: bool) -> Item:
    """Make an item that is not stored yet. Folders on its path are made as needed."""
    cells = stored_cells(owner, {k: v for k, v in row.items() if k not in _ONLY_WHEN_NEW})
    item = owner.new_item(cells, owner.farm.owner, now, row.get("ID", 0))
    if "ID" in row and not (isinstance(item.id, int) and item.id > 0):
        raise ValueError(f"an ID is a positive integer, not {item.id!r}")
    stamp(owner, item, row)
    if attachments := row.get("Attachments"):
        if not isinstance(attachments, Mapping):
            raise ValueError(f"Attachments maps names to contents; it is not {attachments!r}")
        item.attachments = {name: as_bytes(content) for name, content in attachments.items()}
    if folder := row.get("FileDirRef", folder):
        owner.next_id = max(owner.next_id, item.id + 1)
        item.parent = make_folders(owner, folder, log=log)
    return item


def stored_cells(owner: ListState, row: RowValues, *, all_day: bool = False) -> dict[Field, Any]:
    all_day = bool(row.get("fAllDayEvent", all_day))
    cells = {}
    for name, value in row.items():
        if name not in _STAMPS:
            field = owner.fields.get(name) or find_field(owner, name)
            if field.slot is None:
                raise ValueError(
                    f"the column {name!r} is worked out by the site and takes no value"
                )
            cells[field] = stored_value(owner, field, value, all_day=all_day)
    return cells


def stamp(owner: ListState, item: Item, row: RowValues) -> None:
    """Apply the built-in columns that a test may set, though no client can."""
    if _STAMPS.isdisjoint(row):
        return
    if "Created" in row:
        item.created = item.modified = instant(row["Created"], owner.web.zone)
    if "Modified" in row:
        item.modified = instant(row["Modified"], owner.web.zone)
    if "Author" in row:
        item.author = item.editor = person(owner.farm, row["Author"])
    if "Editor" in row:
        item.editor = person(owner.farm, row["Editor"])
    if "ContentType" in row:
        item.content_type = _content_type(owner, row["ContentType"])


def make_folders(owner: ListState, path: str, *, log: bool = True) -> Item | None:
    """Return the folder at a path below the list's root, making those that are missing."""
    parent = None
    for name in filter(None, path.split("/")):
        folder = owner.named.get((parent, name.lower()))
        if folder is None:
            folder = owner.new_item({}, owner.farm.owner, owner.farm.now)
            folder.parent = parent
            owner.add_folder(folder, name)
            if log:
                owner.farm.log("Add", owner, folder.id)
        elif not folder.is_folder:
            raise ValueError(f"{folder.path!r} in list {owner.title!r} is a file, not a folder")
        parent = folder
    return parent


def shown_row(owner: ListState, item: Item) -> dict[str, Any]:
    own = (field.name for field in owner.own_fields if field.note_of is None)
    names = ("ID", "Title", *own, *_SHOWN)
    return {name: python_value(owner, owner.fields[name], item) for name in names}


def as_bytes(content: bytes | str) -> bytes:
    if not isinstance(content, bytes | str):
        raise ValueError(f"a file's content is bytes or text, not {type(content).__name__}")
    return content.encode() if isinstance(content, str) else content


def _content_type(owner: ListState, name: str) -> ContentType:
    found = owner.content_type(name)
    if found is None:
        raise ValueError(f"list {owner.title!r} has no content type {name!r}; see add_content_type")
    return found
