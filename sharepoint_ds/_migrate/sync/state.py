"""The state table: for each list, its mirror table and the token that the rows are current to."""

import json
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from sharepoint_ds._errors import MigrationError
from sharepoint_ds._migrate.sync.cells import Slot
from sharepoint_ds._migrate.sync.tables import MirrorTable, names_in_use
from sharepoint_ds._model.plain import to_json

FORMAT_VERSION = 1
STATE_TABLE = "_sharepoint_sync"

_STATE = sa.Table(
    STATE_TABLE,
    sa.MetaData(),
    sa.Column("list_id", sa.Text, primary_key=True),
    sa.Column("format_version", sa.Integer, nullable=False),
    sa.Column("web_url", sa.Text, nullable=False),
    sa.Column("table_name", sa.Text),
    sa.Column("token", sa.Text),
    sa.Column("synced_at", sa.Text),
    sa.Column("details", sa.Text, nullable=False),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """What is known of one list. It is always stored together with the rows that it describes.

    Attributes:
        list_id: The list's GUID.
        web_url: The address that the rows were read from.
        title: The title that the table is named after; `""` once another list has taken it.
        hidden: Whether the list is hidden, and so not expected among a site's lists.
        table: The table that readers use.
        loading: During a reload, the table that receives the pages.
        token: Where the next page starts.
        synced_at: When the table was last equal to the list, or `None` if it never was.
    """

    list_id: str
    web_url: str
    title: str
    hidden: bool = False
    table: MirrorTable | None = None
    loading: MirrorTable | None = None
    token: str | None = None
    synced_at: str | None = field(default=None, compare=False)


def now() -> str:
    return datetime.now(UTC).isoformat(" ", "seconds")


def open_state(connection: sa.Connection) -> list[Entry]:
    """Return every entry, having created the state table or checked that we can use it."""
    if STATE_TABLE not in (name.casefold() for name in names_in_use(connection)):
        _STATE.create(connection)
    rows = connection.exec_driver_sql(f"SELECT * FROM {STATE_TABLE}")
    names, found = set(rows.keys()), rows.mappings().all()
    if "format_version" in names:
        for row in found:
            _check_version(row["format_version"])
    if not names >= set(_STATE.columns.keys()):
        raise MigrationError(
            f"The database has a table {STATE_TABLE} that sync did not create, and sync needs "
            "that name. Rename it, or use another database."
        )
    return [_entry(row) for row in found]


def load_entry(connection: sa.Connection, list_id: str) -> Entry | None:
    row = connection.execute(_STATE.select().where(_STATE.c.list_id == list_id)).mappings().first()
    return None if row is None else _entry(row)


def save_entry(connection: sa.Connection, entry: Entry) -> None:
    details = asdict(entry)
    values = {name: details.pop(name) for name in ("list_id", "web_url", "token", "synced_at")}
    values |= {
        "format_version": FORMAT_VERSION,
        "table_name": entry.table and entry.table.name,
        "details": to_json(details),
    }
    update = _STATE.update().where(_STATE.c.list_id == entry.list_id).values(values)
    if not connection.execute(update).rowcount:
        connection.execute(_STATE.insert().values(values))


def _check_version(version: object) -> None:
    if version != FORMAT_VERSION:
        raise MigrationError(
            f"This mirror's state has format version {version!r}, and this release of "
            f"sharepoint-ds reads version {FORMAT_VERSION}. If a newer release wrote it, upgrade."
        )


def _entry(row: sa.RowMapping) -> Entry:
    _check_version(row["format_version"])
    try:
        details = json.loads(row["details"])
        return Entry(
            list_id=row["list_id"],
            web_url=row["web_url"],
            token=row["token"],
            synced_at=row["synced_at"],
            title=details["title"],
            hidden=details["hidden"],
            table=_table(details["table"]),
            loading=_table(details["loading"]),
        )
    except (ValueError, KeyError, TypeError) as error:
        raise MigrationError(
            f"The row for the table {row['table_name']!r} in {STATE_TABLE} is damaged. Delete that "
            "row and drop that table, and the next run loads the list afresh."
        ) from error


def _table(stored: dict[str, Any] | None) -> MirrorTable | None:
    if stored is None:
        return None
    slots = tuple(Slot(**slot) for slot in stored["slots"])
    return MirrorTable(stored["name"], stored["mark"], slots)
