"""What a migration does with a cell whose text does not fit its column's type.

A read raises for such a cell, and its caller can choose `raw=True`. An export or a sync has no such
choice, and one old value would keep a whole list on the farm. So they keep the text, and say so.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from sharepoint_ds._errors import DecodeError, warn

# Rows are told apart and put in their folders by these, so no stand-in will do.
_STRUCTURE = ("ID", "FSObjType", "FileRef")

_columns: ContextVar[set[str] | None] = ContextVar("unreadable", default=None)


@dataclass(frozen=True, slots=True)
class Unreadable:
    """The text that the server sent for a cell. Its JSON is `{"unreadable": text}`."""

    unreadable: str | None


@contextmanager
def keep_unreadable() -> Iterator[set[str]]:
    """Let this thread's reads give `Unreadable` cells, and gather the names of their columns."""
    columns: set[str] = set()
    token = _columns.set(columns)
    try:
        yield columns
    finally:
        _columns.reset(token)


def stand_in(text: str | None, error: DecodeError) -> Unreadable:
    """Return what takes a bad cell's place within `keep_unreadable`, or else raise its error."""
    columns = _columns.get()
    if columns is None or error.column is None or error.column in _STRUCTURE:
        raise error from None
    columns.add(error.column)
    warn(
        f"Column {error.column!r} holds values that do not fit its type. The server's text of "
        'each is kept as {"unreadable": text}.'
    )
    return Unreadable(text)
