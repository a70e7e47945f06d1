"""A caller's rows as the methods of a batch, with every name and value checked."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from sharepoint_ds._client.lists.fetch import VERSION
from sharepoint_ds._client.lists.folders import is_folder
from sharepoint_ds._client.lists.source import Source, item_id_of
from sharepoint_ds._codec.fields import write
from sharepoint_ds._errors import QueryError, excerpt
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.values import Term
from sharepoint_ds._xml import escape_attribute, escape_text

# The schema does not mark these read-only, but they are the server's to fill.
_SERVER_FILLED = {"Attachments", "FileLeafRef", "MetaInfo", "TaxCatchAll", "TaxCatchAllLabel"}


@dataclass(slots=True)
class Method:
    """One item's part of a batch.

    Attributes:
        command: `New`, `Update` or `Delete`.
        given: What the caller gave, to hand back if it is not stored.
        fields: Each field's text, or a day, whose text depends on the batch.
        item_id: The item to update or delete.
        has_instant: Whether a field holds a time, which must be sent in UTC.
        entries: The append-only notes whose text may be only an echo of what was read.
    """

    command: str
    given: object
    fields: dict[str, str | date]
    item_id: int | None = None
    has_instant: bool = False
    entries: tuple[Column, ...] = ()


def is_read_only(column: Column) -> bool:
    """Tell a column that no write can set."""
    return column.name != "ContentType" and (column.read_only or column.name in _SERVER_FILLED)


def is_append_only(column: Column) -> bool:
    """Tell a note to which each write adds an entry."""
    return str(column.attributes.get("AppendOnly")).upper() == "TRUE"


class MethodMaker:
    """Checks rows against one list.

    Args:
        source: The list.
        ignore_read_only: Leave out what cannot be written, in place of refusing it.
        foreign: Names to leave out even if this list has no such column.
    """

    def __init__(
        self,
        source: Source,
        *,
        ignore_read_only: bool = False,
        foreign: Collection[str | None] = (),
    ) -> None:
        self._source = source
        self._ignore_read_only = ignore_read_only
        self.foreign = foreign

    def new(self, row: object) -> Method:
        mapping = _as_mapping(row)
        if is_folder(mapping):
            raise QueryError("This row is a folder. Make folders with create_folder().")
        return self._fill(Method("New", row, {}), mapping, skip=())

    def update(self, row: object) -> Method:
        mapping = _as_mapping(row)
        if "ID" not in mapping:
            raise QueryError("A row to update needs its ID.")
        method = self._fill(self._addressed("Update", row), mapping, skip=("ID", VERSION))
        if self._ignore_read_only:
            filled = (c for c in self._source.schema.columns if method.fields.get(c.name))
            method.entries = tuple(filter(is_append_only, filled))
        return method

    def delete(self, item: object) -> Method:
        item_id = item_id_of(item)
        return Method("Delete", item, {"ID": str(item_id)}, item_id)

    def _addressed(self, command: str, row: object) -> Method:
        method = self.delete(row)
        method.command = command
        if (version := _as_mapping(row).get(VERSION)) is not None:
            try:
                method.fields[VERSION] = write.integer(version)
            except ValueError:
                raise QueryError(f"{VERSION} is a whole number, not {excerpt(version)}.") from None
        return method

    def _fill(self, method: Method, row: Mapping[str, object], skip: Collection[str]) -> Method:
        values = self._writable(row, skip)
        terms_notes = {column.text_field for column, _ in values.values()}
        for column, value in values.values():
            if column.name in terms_notes:  # a row that was read has both, and the term decides
                continue
            try:
                method.fields[self._field_name(column)] = write.field_value(column, value)
            except ValueError as error:
                raise QueryError(
                    f"{column.name} is a {column.type} column and cannot hold {excerpt(value)}. "
                    f"It takes {error}."
                ) from None
            method.has_instant = method.has_instant or isinstance(value, datetime)
        return method

    def _writable(
        self, row: Mapping[str, object], skip: Collection[str]
    ) -> dict[str, tuple[Column, object]]:
        values: dict[str, tuple[Column, object]] = {}
        for name, value in row.items():
            if name in skip or (name in self.foreign and not self._source.find.internal(name)):
                continue
            column = self._column(name)
            renames = column.name == "BaseName" and not self._ignore_read_only
            if is_read_only(column) and not renames:
                if self._ignore_read_only:
                    continue
                raise QueryError(
                    f"{column.name} is read-only. Leave it out, or to write rows that were read, "
                    "pass ignore_read_only=True."
                )
            if column.name in values:
                raise QueryError(f"{column.name} is given twice, once by its display name.")
            values[column.name] = column, value
        return values

    def _column(self, name: str) -> Column:
        try:
            return self._source.find(name)
        except QueryError as error:
            if not self._ignore_read_only:
                raise
            raise QueryError(
                f"{error} To copy between lists whose columns differ, read with items(select=...)."
            ) from None

    def _field_name(self, column: Column) -> str:
        if column.python_type is not Term:
            return column.name
        if column.text_field is None:
            raise QueryError(
                f"{column.name} cannot be written: the list does not name its hidden note column."
            )
        return column.text_field


def _as_mapping(row: object) -> Mapping[str, object]:
    if not isinstance(row, Mapping):
        raise QueryError(f"A row is a mapping such as {{'Title': 'Pump'}}, not {excerpt(row)}.")
    return row


def in_local_time(methods: Sequence[Method]) -> bool:
    """Tell a batch that has days and no instants. Only the server knows its web's summer time."""
    return _has_days(methods) and not any(method.has_instant for method in methods)


def _has_days(methods: Sequence[Method]) -> bool:
    return any(isinstance(value, date) for method in methods for value in method.fields.values())


def batch_xml(source: Source, methods: Sequence[Method], folder: str | None) -> str:
    """Return a `Batch` that stops at its first failure. Its methods are numbered from 1."""
    local = in_local_time(methods)
    bias = None if local else source.schema.bias
    if not local and bias is None and _has_days(methods):
        raise QueryError(
            f"The list {source.title!r} does not report its time zone, so dates cannot be written "
            "beside times. Write them in a call of their own."
        )

    def field(name: str, value: str | date) -> str:
        text = write.day(value, bias) if isinstance(value, date) else escape_text(value)
        return f'<Field Name="{escape_attribute(name)}">{text}</Field>'

    body = "".join(
        f'<Method ID="{number}" Cmd="{method.command}">'
        f"{''.join(field(name, value) for name, value in method.fields.items())}</Method>"
        for number, method in enumerate(methods, 1)
    )
    root = f' RootFolder="/{escape_attribute(folder)}"' if folder else ""
    return f'<Batch OnError="Return" DateInUtc="{str(not local).upper()}"{root}>{body}</Batch>'
