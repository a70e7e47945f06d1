"""A list or library: its fields, items and folders, and the edits that the change log records."""

import copy
from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from typing import TYPE_CHECKING, Any

from sharepoint_ds.testing._fake.state import builtins
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.identity import guid_for
from sharepoint_ds.testing._fake.state.records import Change, ContentType, Item, Person, View

if TYPE_CHECKING:
    from sharepoint_ds.testing._fake.state.farm import WebState

Values = Mapping[Field, Any]


class ListState:
    """A list. `ids` is sorted, so that a page in ID order is found without reading the rest."""

    def __init__(self, web: "WebState", title: str, url: str, *, is_library: bool = False) -> None:
        self.web = web
        self.farm = web.farm
        self.title = title
        self.description = ""
        self.path = f"{web.path}/{url}"  # of the root folder, server-relative
        self.id = guid_for("list", self.path, self.farm.removed_lists[self.path])
        self.is_library = is_library
        self.template = 101 if is_library else 100
        self.hidden = False
        self.versioning = False
        self.created = self.modified = self.last_deleted = self.farm.now
        self.schema_version = 0
        self.unseen_items = 0  # counted in ItemCount, but not the caller's to read

        self.items: dict[int, Item] = {}
        self.ids: list[int] = []
        self.next_id = 1
        self.named: dict[tuple[Item | None, str], Item] = {}  # files and folders, by lower case
        self.child_counts: Counter[tuple[Item | None, bool]] = Counter()  # by (parent, is_folder)
        self.recycled: dict[int, list[Item]] = {}
        self.changes: list[Change] = []
        self.oldest_change = 0
        self.last_sort: tuple[object, list[Item]] | None = None

        self._unique_tail = str(guid_for(self.id, "UniqueId"))[8:]
        self.slots = builtins.FIRST_FREE_SLOT
        self.own_fields: list[Field] = []
        self._leading = list(builtins.leading_fields(self))
        self._trailing = list(builtins.trailing_fields(self))
        self.fields: dict[str, Field] = {}
        self.index_fields()

        suffix = guid_for(self.id, "types").hex.upper()
        base, name = ("0x0101", "Document") if is_library else ("0x01", "Item")
        self.folder_type = ContentType(f"0x012000{suffix}", "Folder", "Create a new folder.")
        self.content_types = [ContentType(f"{base}00{suffix}", name), self.folder_type]
        self.views: list[View] = []  # the default view comes first

    def index_fields(self) -> None:
        fields = (*self._leading, *self.own_fields, *self._trailing)
        self.fields = {field.name: field for field in fields}

    def unique_id(self, item_id: int) -> str:
        return f"{item_id:08x}{self._unique_tail}"

    def find(self, path: str) -> Item | None:
        """Find a file or folder by its path below the root folder."""
        item = None
        for name in path.strip("/").split("/"):
            item = self.named.get((item, name.lower()))
            if item is None:
                return None
        return item

    def content_type(self, name_or_id: str) -> ContentType | None:
        wanted = name_or_id.lower()
        found = (
            each for each in self.content_types if wanted in (each.name.lower(), each.id.lower())
        )
        return next(found, None)

    def new_item(self, values: Values, author: Person, now: datetime, item_id: int = 0) -> Item:
        """Make an item, to be completed and then given to `insert`."""
        cells: list[Any] = [None] * self.slots
        for field in self.own_fields:
            if field.default is not None and field.slot is not None:
                cells[field.slot] = field.default
        for field, value in values.items():
            if field.slot is not None:
                cells[field.slot] = value
        return Item(item_id, tuple(cells), now, now, author, author, self.content_types[0])

    def insert(self, item: Item) -> None:
        """Store an item without logging it, and number it if it has no ID."""
        item.id = item.id or self.next_id
        if item.id in self.items:
            raise ValueError(f"list {self.title!r} already has an item with ID {item.id}")
        self._link(item)
        self.items[item.id] = item
        if item.id >= self.next_id:
            self.ids.append(item.id)
            self.next_id = item.id + 1
        else:
            insort(self.ids, item.id)

    def add_folder(self, item: Item, name: str) -> None:
        item.name, item.is_folder, item.content_type = name, True, self.folder_type
        if item.values[builtins.TITLE_SLOT] is None:
            item.values = (name, *item.values[1:])
        self.insert(item)

    def update(self, item: Item, values: Values, editor: Person) -> None:
        """Save a new version of an item."""
        if self.versioning:
            item.history = (*item.history, copy.copy(item))
        # An append-only note holds only what the latest edit added.
        cleared = {field: None for field in self.own_fields if field.append_only}
        self.store(item, {**cleared, **values})
        self.touch(item, editor)

    def store(self, item: Item, values: Values) -> None:
        cells = [*item.values, *[None] * (self.slots - len(item.values))]
        for field, value in values.items():
            if field.slot is not None:
                cells[field.slot] = value
        item.values = tuple(cells)

    def touch(self, item: Item, editor: Person) -> None:
        item.version += 1
        item.modified, item.editor = self.farm.tick(), editor
        self.farm.log("Update", self, item.id)

    def move(self, item: Item, parent: Item | None, name: str | None) -> None:
        """Rename or move an item. The log says nothing of the items below it."""
        if parent is item or (parent is not None and parent.is_under(item)):
            raise ValueError(f"cannot move the folder {item.path!r} into itself")
        self._check_name(item, parent, name)
        self._unlink(item)
        if item.is_folder and item.values[builtins.TITLE_SLOT] == item.name:
            item.values = (name, *item.values[1:])
        item.parent, item.name = parent, name
        self._link(item)
        item.version += 1
        item.modified = self.farm.tick()
        self.farm.log("Rename", self, item.id)

    def remove(self, item: Item) -> list[Item]:
        """Take out an item and all below it, without logging."""
        gone = [item]
        if item.is_folder:
            gone += [each for each in self.items.values() if each.is_under(item)]
        for each in gone:
            self._unlink(each)
            del self.items[each.id]
        if len(gone) == 1:
            del self.ids[bisect_left(self.ids, item.id)]
        else:
            self.ids = [each for each in self.ids if each in self.items]
        self.last_deleted = self.farm.tick()
        return gone

    def delete(self, item: Item) -> None:
        """Recycle an item. Of a folder, the log names only the folder."""
        self.recycled[item.id] = self.remove(item)
        self.farm.log("Delete", self, item.id)

    def restore(self, item_id: int) -> None:
        if item_id not in self.recycled:
            raise KeyError(f"item {item_id} is not in the recycle bin of list {self.title!r}")
        item = self.recycled[item_id][0]
        if item.parent and item.parent.id not in self.items:
            raise ValueError(f"restore the folder {item.parent.path!r} before item {item_id}")
        self._check_name(item, item.parent, item.name)
        for each in self.recycled.pop(item_id):
            self.insert(each)
        self.farm.tick()
        self.farm.log("Restore", self, item_id)

    def schema_changed(self) -> None:
        self.schema_version += 1
        self.farm.tick()
        self.farm.log("Update", self)

    def _check_name(self, item: Item, parent: Item | None, name: str | None) -> None:
        if name and self.named.get((parent, name.lower()), item) is not item:
            raise FileExistsError(f"list {self.title!r} already has {name!r} in that folder")

    def _link(self, item: Item) -> None:
        if item.name:
            self._check_name(item, item.parent, item.name)
            self.named[item.parent, item.name.lower()] = item
        self.child_counts[item.parent, item.is_folder] += 1

    def _unlink(self, item: Item) -> None:
        if item.name:
            del self.named[item.parent, item.name.lower()]
        self.child_counts[item.parent, item.is_folder] -= 1


def is_valid_name(name: str) -> bool:
    """Whether a client may give a file or folder this name. As from 2016, # and % are allowed."""
    return bool(name.strip(". ")) and not any(each in '"*:<>?/\\|' or each < " " for each in name)
