"""One list's mirror. Each step is one transaction, which stores the rows and their entry."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import sqlalchemy as sa

from sharepoint_ds._client.lists import ChangePage
from sharepoint_ds._errors import warn
from sharepoint_ds._migrate.selection import Selected
from sharepoint_ds._migrate.sync.cells import Layout, Slot
from sharepoint_ds._migrate.sync.database import Database, RefusedError
from sharepoint_ds._migrate.sync.names import Names, table_name
from sharepoint_ds._migrate.sync.state import Entry, load_entry, now, open_state, save_entry
from sharepoint_ds._migrate.sync.tables import MirrorTable, names_in_use

_LOADING = "_sharepoint_sync_loading"


class StaleLayoutError(Exception):
    """A page of changes has other columns than the table that it is meant for."""


def same_web(url: str, other: str) -> bool:
    return url.casefold() == other.casefold()


class Mirror:
    """The table of one list, and the counts of what this run has committed to it."""

    def __init__(self, database: Database, selected: Selected) -> None:
        self._database = database
        self._list = selected.list
        self._web = selected.web
        self._stored: Entry | None = None
        self.entry = Entry(
            list_id=str(self._list.id), web_url=self._list._web.url, title=self._list.title
        )
        self.changed = 0
        self.deleted = 0

    def open(self) -> None:
        """Take up the stored entry, without its token if the rows can no longer be built on."""
        url = self.entry.web_url
        with self._database.transaction() as connection:
            self._stored = load_entry(connection, self.entry.list_id)
            self.entry = self._stored or self.entry
            self._forget_lost_tables(connection)
        if not same_web(self.entry.web_url, url):
            # A copy of a farm has the same GUIDs and takes the same tokens, but has other rows.
            warn(f"The table was read from {self.entry.web_url} before, so it is loaded afresh.")
            self._set(web_url=url, token=None)

    def apply(self, page: ChangePage) -> None:
        """Commit a page together with its token."""
        layout = None
        if page.reset or page.items:
            layout = Layout(page.columns, sqlite=self._database.address.is_sqlite)
        records = [layout.record(row) for row in page.items] if layout else []
        with self._step() as connection:
            if layout and page.reset:
                self._start_snapshot(connection, layout.slots)
            target = self.entry.loading or self.entry.table
            if target is None or (layout and layout.slots != target.slots):
                raise StaleLayoutError
            removed = target.delete(connection, list(page.deleted))
            target.upsert(connection, records)
            self._set(token=page.token)
        self.changed += len(records)
        self.deleted += 0 if self.entry.loading else removed

    def finish(self) -> None:
        """After the last page, show readers the reloaded rows and follow a new title."""
        removed = 0
        with self._step() as connection:
            table, loading = self.entry.table, self.entry.loading
            if table and loading:
                table, removed = table.take_over(connection, loading)
                loading.drop(connection)
            if table and self.entry.title != self._list.title:
                table = self._follow_title(connection, table)
            self._set(table=table, loading=None, hidden=self._list.hidden, synced_at=now())
        self.deleted += removed

    def count(self, *, loading: bool = False) -> int:
        """Return the rows that readers see or, with `loading`, that a reload has reached."""
        table = (loading and self.entry.loading) or self.entry.table
        if not table:
            return 0
        with self._database.transaction() as connection:
            return table.count(connection)

    @contextmanager
    def _step(self) -> Iterator[sa.Connection]:
        before = self.entry
        try:
            with self._database.transaction() as connection:
                if load_entry(connection, self.entry.list_id) != self._stored:
                    raise RefusedError(
                        "Another sync is updating this list in the same database, so this one "
                        "left it. Nothing is lost."
                    )
                self._require_tables(connection)
                yield connection
                save_entry(connection, self.entry)
        except BaseException:
            self.entry = before
            raise
        self._stored = self.entry

    def _set(self, **changes: Any) -> None:
        self.entry = replace(self.entry, **changes)

    def _require_tables(self, connection: sa.Connection) -> None:
        for table in filter(None, (self.entry.table, self.entry.loading)):
            if not table.is_ours(connection):
                raise RefusedError(f"The table {table.name!r} was dropped during the run.")

    def _forget_lost_tables(self, connection: sa.Connection) -> None:
        table, loading = self.entry.table, self.entry.loading
        if loading and not loading.is_ours(connection):
            self._set(loading=None, token=None)
        if table and not table.is_ours(connection):
            warn(f"The table {table.name!r} was dropped or replaced, so the list is loaded afresh.")
            self._set(table=None, token=None, synced_at=None)
        elif table and not loading and table.as_found(connection) != table:
            warn(f"The table {table.name!r} has lost a column, so the list is loaded afresh.")
            self._set(token=None)

    def _start_snapshot(self, connection: sa.Connection, slots: tuple[Slot, ...]) -> None:
        """Make an empty table for the pages, out of the readers' sight if they have one."""
        if self.entry.loading:
            self.entry.loading.drop(connection)
        if self.entry.table:
            name = Names(names_in_use(connection)).claim(_LOADING)
            self._set(loading=MirrorTable.create(connection, name, slots))
        else:
            table = MirrorTable.create(connection, self._claim_name(connection), slots)
            self._set(table=table, loading=None)
        for slot in slots[:-1]:
            if slot.name != slot.source:
                warn(f"Column {slot.source!r} is named {slot.name!r} in the table.")

    def _follow_title(self, connection: sa.Connection, table: MirrorTable) -> MirrorTable:
        name = self._claim_name(connection, own=table.name)
        if name == table.name:
            return table
        warn(f"The list was renamed, so its table {table.name!r} is now {name!r}.")
        return table.rename(connection, name)

    def _claim_name(self, connection: sa.Connection, own: str | None = None) -> str:
        self._set(title=self._list.title)
        self._evict_namesake(connection)
        wanted = table_name(self._web, self.entry.title)
        name = Names(name for name in names_in_use(connection) if name != own).claim(wanted)
        if name != wanted:
            warn(f"The name {wanted!r} is taken, too long or unsafe, so the table is {name!r}.")
        return name

    def _evict_namesake(self, connection: sa.Connection) -> None:
        """Move aside the table of a list that had this title, lest readers take it for this one's.

        Titles are unique in a web, so that list has been deleted or renamed.
        """
        for other in open_state(connection):
            if (
                other.list_id != self.entry.list_id
                and same_web(other.web_url, self.entry.web_url)
                and other.title.casefold() == self.entry.title.casefold()
                and other.table
                and other.table.is_ours(connection)
            ):
                name = Names(names_in_use(connection)).claim(f"{other.table.name}_old")
                warn(f"Another list had this title before. Its table is now {name!r}.")
                moved = other.table.rename(connection, name)
                save_entry(connection, replace(other, title="", table=moved))
