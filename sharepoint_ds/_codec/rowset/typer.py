"""Turns the attributes of z:row elements into typed values, a column at a time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from sharepoint_ds._codec.batch import Reader
from sharepoint_ds._codec.fields.read import FieldReaders
from sharepoint_ds._codec.rowset.names import FIELD_PREFIX
from sharepoint_ds._errors import DecodeError, excerpt
from sharepoint_ds._model.column import Column, as_text
from sharepoint_ds._model.unreadable import stand_in
from sharepoint_ds._model.values import Term

Attributes = dict[str, str]


@dataclass(frozen=True, slots=True)
class Source:
    """Where a column's cells come from.

    Attributes:
        column: The column.
        key: The attribute that holds a cell.
        read: Converts a batch of its texts.
        note_key: A second attribute, which the reader wants in front of each text.
    """

    column: Column
    key: str
    read: Reader = iter
    note_key: str | None = None

    def texts(self, rows: Sequence[Attributes]) -> list[Any]:
        """Return the reader's input for these rows."""
        texts = map(dict.get, rows, repeat(self.key))
        if self.note_key is None:
            return list(texts)
        return list(zip(map(dict.get, rows, repeat(self.note_key)), texts, strict=True))

    def raw(self) -> "Source":
        """Return the source that gives the wire text instead."""
        return Source(as_text(self.column), self.key)


def field_source(column: Column, readers: FieldReaders) -> Source:
    """Return the source for a list's column."""
    note = column.text_field if column.python_type is Term else None
    return Source(
        column, FIELD_PREFIX + column.name, readers.reader(column), note and FIELD_PREFIX + note
    )


def type_columns(
    sources: Sequence[Source], rows: Sequence[Attributes], table: str, rows_before: int = 0
) -> list[list[Any]]:
    """Return the rows' values for each source, or raise an error that names a bad cell."""
    columns = []
    for source in sources:
        try:
            columns.append(list(source.read(source.texts(rows))))
        except (ValueError, OverflowError):
            columns.append(_one_by_one(source, rows, table, rows_before))
    return columns


def type_tuples(
    sources: Sequence[Source], rows: Sequence[Attributes], table: str, rows_before: int = 0
) -> Iterable[tuple[Any, ...]]:
    """Return what `type_columns` does, as a tuple for each row."""
    columns = type_columns(sources, rows, table, rows_before)
    return zip(*columns, strict=True) if columns else [()] * len(rows)


def _one_by_one(
    source: Source, rows: Sequence[Attributes], table: str, rows_before: int
) -> list[Any]:
    values = []
    for position, row in enumerate(rows, rows_before + 1):
        try:
            (value,) = source.read(source.texts([row]))
        except (ValueError, OverflowError) as error:
            item = row.get(f"{FIELD_PREFIX}ID", "")
            of_item = f" of item {item[:20]}" if item.isdecimal() else ""
            misfit = DecodeError(
                f"The value {excerpt(row.get(source.key))}{of_item} does not fit the type "
                f"{source.column.type}: {str(error).rstrip('.')}. Use raw=True to get the text.",
                table=table,
                row=position,
                column=source.column.name,
            )
            value = stand_in(row.get(source.key), misfit)
        values.append(value)
    return values
