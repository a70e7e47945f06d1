"""A list's columns as SQL columns, and its values as what the database's driver takes."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any
from uuid import UUID

from sharepoint_ds._errors import warn
from sharepoint_ds._migrate.sync.names import POSTGRESQL_SYSTEM_COLUMNS, Names
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.exact import EXACT, misfit_message, replace_characters
from sharepoint_ds._model.plain import SURROGATE, to_json
from sharepoint_ds._model.row import Row, values_of

_NUL_OR_SURROGATE = re.compile("[\x00\ud800-\udfff]")
_INT64 = range(-(2**63), 2**63)

# Takes a value and returns it for the driver, or raises _MisfitError.
_Store = Callable[[Any], object]


class _MisfitError(Exception):
    """The database cannot hold a value exactly. `nearest` is stored in its place."""

    def __init__(self, nearest: object = None) -> None:
        self.nearest = nearest


@dataclass(frozen=True, slots=True)
class Slot:
    """A column of a mirror table: the list's name for it, the table's, and its SQL type."""

    source: str
    name: str
    type: str


class Layout:
    """How the rows of one list are stored in one kind of database.

    Attributes:
        slots: One for each of the list's columns, in order, and last the one for `_exact`.
    """

    def __init__(self, columns: Sequence[Column], *, sqlite: bool) -> None:
        names = Names(["ID", EXACT, *POSTGRESQL_SYSTEM_COLUMNS])
        types = [_sql_type(column, sqlite) for column in columns]
        self._cells = [
            (column, tuple if column.multi else column.python_type, store)
            for column, (_, store) in zip(columns, types, strict=True)
        ]
        self.slots = (
            *(
                Slot(column.name, "ID" if column.name == "ID" else names.claim(column.name), sql)
                for column, (sql, _) in zip(columns, types, strict=True)
            ),
            Slot("", EXACT, "TEXT"),
        )

    def record(self, row: Row) -> list[object]:
        """Return the value for each slot, and warn of a cell that only `_exact` can hold."""
        record: list[object] = []
        exact = {}
        for (column, wanted, store), value in zip(self._cells, values_of(row), strict=True):
            try:
                if value is not None and not isinstance(value, wanted):
                    raise _MisfitError
                record.append(None if value is None else store(value))
            except _MisfitError as misfit:
                record.append(misfit.nearest)
                exact[column.name] = value
                warn(misfit_message(column.name, value, misfit.nearest, EXACT))
        return [*record, to_json(exact) if exact else None]


def _sql_type(column: Column, sqlite: bool) -> tuple[str, _Store]:
    unfit = SURROGATE if sqlite else _NUL_OR_SURROGATE
    if column.python_type is str and not column.multi:
        return "TEXT", lambda value: _text(value, unfit)
    types = _SQLITE if sqlite else _POSTGRESQL
    if column.multi or column.python_type not in types:
        return "JSON" if sqlite else "JSONB", lambda value: _json(value, unfit)
    return types[column.python_type]


def _text(value: str, unfit: re.Pattern[str]) -> str:
    if unfit.search(value):
        raise _MisfitError(replace_characters(value, unfit))
    return value


def _json(value: object, unfit: re.Pattern[str]) -> str:
    text = to_json(value)
    if "\\u" in text and (nearest := to_json(replace_characters(value, unfit))) != text:
        raise _MisfitError(nearest)
    return text


def _same(value: object) -> object:
    return value


def _integer(value: int) -> int:
    if value not in _INT64:
        raise _MisfitError
    return value


def _sqlite_float(value: float) -> float:
    if math.isnan(value):  # SQLite would store it as NULL
        raise _MisfitError
    return value


def _sqlite_decimal(value: Decimal) -> int | float:
    """Store a number, since text would compare and sort wrongly, but only one that reads back.

    SharePoint keeps 15 digits, and the shortest text of a double gives any 15 digits back.
    """
    if not value.is_finite():
        raise _MisfitError
    if value == int(value) and int(value) in _INT64:
        return int(value)
    number = float(value)
    # SQLite turns a whole double into an integer, whose digits are not those of its shortest text.
    stored = int(number) if number.is_integer() and int(number) in _INT64 else Decimal(repr(number))
    if stored != value:
        raise _MisfitError(number if math.isfinite(number) else None)
    return number


def _instant(value: datetime) -> datetime:
    if value.utcoffset() is None:  # PostgreSQL would assume the session's zone
        raise _MisfitError
    return value


def _sqlite_instant(value: datetime) -> str:
    """Return text that sorts in time order, and that SQLite's date functions read."""
    return (value.astimezone(UTC) if value.utcoffset() else value).isoformat(" ")


_SQLITE: dict[type, tuple[str, _Store]] = {
    int: ("INTEGER", _integer),
    float: ("REAL", _sqlite_float),
    Decimal: ("NUMERIC", _sqlite_decimal),
    bool: ("BOOLEAN", _same),
    datetime: ("DATETIME", _sqlite_instant),
    date: ("DATE", date.isoformat),
    UUID: ("CHAR(36)", str),
}
_POSTGRESQL: dict[type, tuple[str, _Store]] = {
    int: ("BIGINT", _integer),
    float: ("DOUBLE PRECISION", _same),
    Decimal: ("NUMERIC", _same),
    bool: ("BOOLEAN", _same),
    datetime: ("TIMESTAMP WITH TIME ZONE", _instant),
    date: ("DATE", _same),
    UUID: ("UUID", str),
}
