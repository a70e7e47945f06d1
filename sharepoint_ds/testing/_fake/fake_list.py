"""A list of a fake site, as tests build, edit and inspect it."""

import copy
from collections.abc import Iterable, Mapping
from datetime import datetime
from itertools import islice
from typing import Any

from sharepoint_ds.testing._fake import rows as plain
from sharepoint_ds.testing._fake.list_schema import ListSchema
from sharepoint_ds.testing._fake.rows import RowValues
from sharepoint_ds.testing._fake.state.identity import braced
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item

_BATCH = 1000


class FakeList(ListSchema):
    """A list or library. Edits take effect at once and enter the change log.

    A row is a mapping from column names to Python values. It may also set `ID`, `Created`,
    `Modified`, `Author`, `Editor` and `ContentType`, and when it is new `FileDirRef` (a folder
    path below the list) and `Attachments` (names to contents). A method that takes an `item`
    takes its ID, or the path of a file or folder, and raises `KeyError` if there is none.
    """

    def __init__(self, state: ListState) -> None:
        self._state = state
        self._lock = state.farm.lock

    def __repr__(self) -> str:
        return f"<FakeList {self.title!r}: {len(self._state.items)} items>"

    @property
    def id(self) -> str:
        """The list's GUID, in braces."""
        return braced(self._state.id)

    @property
    def title(self) -> str:
        """The list's title."""
        return self._state.title

    @property
    def path(self) -> str:
        """The server-relative path of the list's root folder."""
        return self._state.path

    @property
    def rows(self) -> dict[int, dict[str, Any]]:
        """A copy of every item and folder by ID, with values as a client reads them."""
        with self._lock:
            return {item_id: self.row(item_id) for item_id in self._state.ids}

    def row(self, item: int | str) -> dict[str, Any]:
        """Return a copy of one item, with values as a client reads them."""
        with self._lock:
            return plain.shown_row(self._state, self._item(item))

    def attachments(self, item: int | str) -> dict[str, bytes]:
        """Return an item's attachments by name."""
        with self._lock:
            return dict(self._item(item).attachments or {})

    def add_row(self, row: RowValues, *, folder: str = "") -> int:
        """Add an item, making its folder if needed, and return its ID.

        Raises:
            KeyError: The row names a column that the list does not have.
            ValueError: A value does not suit its column, or the ID is taken.
        """
        return self.add_rows([row], folder=folder)[0]

    def add_rows(self, rows: Iterable[RowValues], *, folder: str = "") -> list[int]:
        """Add items as `add_row` does, and return their IDs."""
        return self._add_rows(rows, folder, log=True)

    def add_folder(self, path: str, row: RowValues | None = None) -> int:
        """Add a folder, and any missing above it, and return its ID.

        Raises:
            FileExistsError: The name is taken.
        """
        return self._add_named(path, row or {}, None)

    def add_file(self, path: str, content: bytes | str, row: RowValues | None = None) -> int:
        """Add a file to a library, making its folder if needed, and return its ID.

        Raises:
            FileExistsError: The name is taken.
        """
        if not self._state.is_library:
            raise ValueError(f"{self.title!r} is not a library; use add_library or add_attachment")
        return self._add_named(path, row or {}, plain.as_bytes(content))

    def add_attachment(self, item: int, name: str, content: bytes | str) -> None:
        """Attach a file to an item, under any name at all, or replace the one of that name."""
        with self._lock:
            found = self._item(item)
            if self._state.is_library or found.is_folder:
                raise ValueError("libraries and folders have no attachments")
            found.attachments = {**(found.attachments or {}), name: plain.as_bytes(content)}
            self._state.touch(found, found.editor)

    def update(
        self, item: int | str, row: RowValues, *, content: bytes | str | None = None
    ) -> None:
        """Change some of an item's values, or a file's content, as a new version."""
        state = self._state
        with self._lock:
            found, all_day = self._item(item), state.fields.get("fAllDayEvent")
            if content is not None and found.content is None:
                raise ValueError(f"item {item!r} of list {self.title!r} is not a file")
            cells = plain.stored_cells(state, row, all_day=bool(all_day and all_day.get(found)))
            plain.stamp(state, copy.copy(found), row)  # a bad value must leave the item as it was
            state.update(found, cells, state.farm.owner)
            plain.stamp(state, found, row)
            if content is not None:
                found.content = plain.as_bytes(content)

    def system_update(self, item: int | str, row: RowValues) -> None:
        """Change values as server code can: `Modified` and the version stay as they were."""
        with self._lock:
            found = self._item(item)
            self._state.store(found, plain.stored_cells(self._state, row))
            self._state.farm.log("SystemUpdate", self._state, found.id)

    def delete(self, item: int | str) -> None:
        """Move an item, or a folder with all in it, to the recycle bin."""
        with self._lock:
            self._state.delete(self._item(item))

    def restore(self, item_id: int) -> None:
        """Bring back a deleted item, or a folder with all that was in it."""
        with self._lock:
            self._state.restore(item_id)

    def rename(self, item: int | str, name: str) -> None:
        """Rename a folder or a file."""
        with self._lock:
            found = self._item(item)
            if found.name is None or not name or "/" in name:
                raise ValueError("rename takes a file or a folder, and a name without a slash")
            self._state.move(found, found.parent, name)

    def move(self, item: int | str, folder: str) -> None:
        """Move an item or a folder to another folder of this list; "" is the top."""
        with self._lock:
            found = self._item(item)
            self._state.move(found, plain.make_folders(self._state, folder), found.name)

    def move_away(self, item: int | str, target: "FakeList") -> int:
        """Move an item or a file to another list, with the columns they share. Return its ID."""
        with self._lock:
            found, there = self._item(item), target._state
            if found.is_folder or there.is_library != self._state.is_library:
                raise ValueError("move_away takes an item to a list, or a file to a library")
            shared = ["Title", *(field.name for field in there.own_fields if field.slot)]
            row = {name: value for name, value in self.row(item).items() if name in shared}
            if found.content is None:
                new_id = target.add_row({**row, "Attachments": found.attachments})
            else:
                new_id = target.add_file(found.leaf, found.content, row)
            self._state.remove(found)
            self._state.farm.log("MoveAway", self._state, found.id, (there, new_id))
            return new_id

    def rename_list(self, title: str) -> None:
        """Change the list's title. Its GUID and its path stay."""
        with self._lock:
            if self._state.web.find_list(title) not in (None, self._state):
                raise ValueError(f"the web has a list {title!r} already")
            self._state.title = title
            self._state.farm.log("Rename", self._state)

    def restore_list(self) -> None:
        """Log that the whole list came back from the recycle bin, which spoils every mirror."""
        with self._lock:
            self._state.farm.log("Restore", self._state)

    def expire_tokens(self) -> None:
        """Make every change token that was given out for this list invalid."""
        with self._lock:
            self._state.farm.change_number += 1
            self._state.oldest_change = self._state.farm.change_number

    def _item(self, item: int | str) -> Item:
        found = self._state.find(item) if isinstance(item, str) else self._state.items.get(item)
        if found is None:
            raise KeyError(f"list {self.title!r} has no item {item!r}")
        return found

    def _add_rows(self, rows: Iterable[RowValues], folder: str, *, log: bool) -> list[int]:
        if isinstance(rows, Mapping):
            raise TypeError(f"rows is a list of mappings, so put this one in brackets: {rows!r}")
        ids: list[int] = []
        with self._lock:
            now = self._state.modified = self._state.farm.tick()
        remaining = iter(rows)
        # Drawn without the lock, since they may come from a client's read of this very site.
        while batch := list(islice(remaining, _BATCH)):
            with self._lock:
                ids += (self._insert(row, now, folder, log=log) for row in batch)
        return ids

    def _insert(self, row: RowValues, now: datetime, folder: str, *, log: bool) -> int:
        state = self._state
        if state.is_library:
            raise ValueError(f"{self.title!r} is a library; use add_file")
        if not isinstance(row, Mapping):
            raise TypeError(f"a row maps column names to values; it is not {row!r}")
        item = plain.build_item(state, row, now, folder, log=log)
        state.insert(item)
        if log:
            state.farm.log("Add", state, item.id)
        return item.id

    def _add_named(self, path: str, row: RowValues, content: bytes | None) -> int:
        state = self._state
        folder, _, name = path.strip("/").rpartition("/")
        if not name:
            raise ValueError("a file or folder needs a name")
        with self._lock:
            item = plain.build_item(state, row, state.farm.tick(), folder, log=True)
            if content is None:
                state.add_folder(item, name)
            else:
                item.name, item.content = name, content
                state.insert(item)
            state.farm.log("Add", state, item.id)
            return item.id
