"""The SQL for one mirror table."""

import secrets
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import sqlalchemy as sa

from sharepoint_ds._client.lists.folders import below
from sharepoint_ds._migrate.sync.cells import Slot

_IDS_A_STATEMENT = 500


@dataclass(frozen=True, slots=True)
class MirrorTable:
    """A table that sync created.

    Attributes:
        name: Its name.
        mark: The name of its primary key. It is random, so that it tells this table from one that
            someone has put in its place.
        slots: The columns that sync fills. Users may have added others.
    """

    name: str
    mark: str
    slots: tuple[Slot, ...]

    @classmethod
    def create(cls, connection: sa.Connection, name: str, slots: tuple[Slot, ...]) -> Self:
        table = cls(name, f"sharepoint_sync_{secrets.token_hex(8)}", slots)
        columns = ", ".join(f"{_quote(slot.name)} {slot.type}" for slot in slots)
        key = f'CONSTRAINT {table.mark} PRIMARY KEY ("ID")'
        connection.exec_driver_sql(f"CREATE TABLE {table._sql} ({columns}, {key})")
        return table

    def is_ours(self, connection: sa.Connection) -> bool:
        """Whether the table of this name is still the one that sync created."""
        if _is_sqlite(connection):
            query = "SELECT 1 FROM sqlite_master WHERE name = :name AND instr(sql, :mark)"
        else:
            query = (
                "SELECT 1 FROM pg_constraint "
                "WHERE conrelid = to_regclass(quote_ident(:name)) AND conname = :mark"
            )
        return bool(connection.scalar(sa.text(query), {"name": self.name, "mark": self.mark}))

    def as_found(self, connection: sa.Connection) -> Self:
        """Return the table without the slots whose columns someone has dropped or renamed."""
        found = connection.exec_driver_sql(f"SELECT * FROM {self._sql} WHERE 1 = 0")
        names = set(found.keys())
        found.close()
        return replace(self, slots=tuple(slot for slot in self.slots if slot.name in names))

    def count(self, connection: sa.Connection) -> int:
        return int(connection.exec_driver_sql(f"SELECT count(*) FROM {self._sql}").scalar_one())

    def rename(self, connection: sa.Connection, name: str) -> Self:
        table = self
        if name.casefold() == self.name.casefold():  # SQLite takes that for the name of another
            table = self.rename(connection, f"_{self.mark}")
        connection.exec_driver_sql(f"ALTER TABLE {table._sql} RENAME TO {_quote(name)}")
        return replace(self, name=name)

    def drop(self, connection: sa.Connection) -> None:
        connection.exec_driver_sql(f"DROP TABLE {self._sql}")

    def upsert(self, connection: sa.Connection, records: Iterable[Sequence[object]]) -> None:
        """Add or rewrite rows, given as a value for each slot."""
        marker = "?" if connection.dialect.paramstyle == "qmark" else "%s"
        statement = self._upsert_sql(f"VALUES ({', '.join([marker] * len(self.slots))})")
        if rows := [tuple(record) for record in records]:
            connection.exec_driver_sql(statement, rows)

    def delete(self, connection: sa.Connection, ids: Sequence[int]) -> int:
        """Remove rows, with all that is under those that are folders. Return how many went."""
        table = self._addressed()
        doomed = [*ids, *self._inside(connection, ids)]
        statements = (table.delete().where(table.c.ID.in_(some)) for some in _batches(doomed))
        return sum(connection.execute(statement).rowcount for statement in statements)

    def _inside(self, connection: sa.Connection, ids: Sequence[int]) -> list[int]:
        """Return the rows below those of these IDs that are folders, as `ChangePage.apply` does."""
        if not {"FileRef", "FSObjType"} <= {slot.name for slot in self.slots}:
            return []
        table = self._addressed()
        folders = sa.select(table.c.FileRef).where(table.c.FSObjType == 1)
        prefixes = tuple(
            below(path)
            for some in _batches(ids)
            for path in connection.scalars(folders.where(table.c.ID.in_(some)))
            if path
        )
        if not prefixes:
            return []
        # Paths match in any letter case, and each database has its own idea of what that means.
        paths = sa.select(table.c.ID, table.c.FileRef).execution_options(yield_per=5000)
        rows = connection.execute(paths)
        return [item_id for item_id, path in rows if below(path or "").startswith(prefixes)]

    def _addressed(self) -> sa.TableClause:
        columns: Iterable[sa.ColumnClause[Any]] = map(sa.column, ("ID", "FileRef", "FSObjType"))
        return sa.table(sa.quoted_name(self.name, quote=True), *columns)

    def take_over(self, connection: sa.Connection, loaded: "MirrorTable") -> tuple[Self, int]:
        """Make this table equal to another. Return it as it then is, and how many rows went.

        The table is altered and not replaced, so its users' views, indexes and grants survive.
        """
        run = connection.exec_driver_sql
        old = {(slot.name, slot.type) for slot in self.as_found(connection).slots}
        new = [(slot.name, slot.type) for slot in loaded.slots]
        for name, _ in sorted(old.difference(new)):
            run(f"ALTER TABLE {self._sql} DROP COLUMN {_quote(name)}")
        for name, sql_type in new:
            if (name, sql_type) not in old:
                run(f"ALTER TABLE {self._sql} ADD COLUMN {_quote(name)} {sql_type}")
        same_id = f'SELECT 1 FROM {loaded._sql} WHERE {loaded._sql}."ID" = {self._sql}."ID"'
        removed = run(f"DELETE FROM {self._sql} WHERE NOT EXISTS ({same_id})").rowcount
        table = replace(self, slots=loaded.slots)
        # Without a WHERE, SQLite reads the ON of ON CONFLICT as that of a join.
        run(table._upsert_sql(f"SELECT {table._columns_sql} FROM {loaded._sql} WHERE 1 = 1"))
        return table, removed

    @property
    def _sql(self) -> str:
        return _quote(self.name)

    @property
    def _columns_sql(self) -> str:
        return ", ".join(_quote(slot.name) for slot in self.slots)

    def _upsert_sql(self, rows: str) -> str:
        names = [_quote(slot.name) for slot in self.slots if slot.name != "ID"]
        updates = ", ".join(f"{name} = excluded.{name}" for name in names)
        return (
            f"INSERT INTO {self._sql} AS mirror ({self._columns_sql}) {rows} "
            f'ON CONFLICT ("ID") DO UPDATE SET {updates}'
        )


def names_in_use(connection: sa.Connection) -> list[str]:
    """Return every name that a new table could clash with or hide."""
    if _is_sqlite(connection):
        return list(connection.scalars(sa.text("SELECT name FROM sqlite_master")))
    query = (
        "SELECT relname FROM pg_class WHERE pg_table_is_visible(oid) UNION "
        "SELECT typname FROM pg_type JOIN pg_namespace ON pg_namespace.oid = typnamespace "
        "WHERE nspname = current_schema() AND typcategory <> 'A'"
    )
    return list(connection.scalars(sa.text(query)))


def _batches(ids: Sequence[int]) -> Iterator[Sequence[int]]:
    for start in range(0, len(ids), _IDS_A_STATEMENT):
        yield ids[start : start + _IDS_A_STATEMENT]


def _is_sqlite(connection: sa.Connection) -> bool:
    return connection.dialect.name == "sqlite"


def _quote(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
