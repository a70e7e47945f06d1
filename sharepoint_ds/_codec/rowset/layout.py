"""Works out a rowset's columns from its inline schema, a list's schema, and the rows themselves."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from sharepoint_ds._codec.fields.read import FieldReaders
from sharepoint_ds._codec.fields.schema import ListSchema, built_in_column, read_schema
from sharepoint_ds._codec.rowset import ado
from sharepoint_ds._codec.rowset.names import FIELD_PREFIX, FORCE_NULL, unused_name
from sharepoint_ds._codec.rowset.scanner import Section
from sharepoint_ds._codec.rowset.typer import Attributes, Source, field_source, type_tuples
from sharepoint_ds._codec.rowset.xdr import Declared, RowType, read_xdr
from sharepoint_ds._limits import Limits, past_limit
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.extended import Extended
from sharepoint_ds._model.values import Lookup


class Layout:
    """The columns of one table. An attribute that no schema declares becomes a text column.

    Attributes:
        name: The table's name.
        columns: The columns so far.
        primary_key: The names of the key's columns.
    """

    CELLS_A_COLUMN = 100  # what setting up a column costs, counted in cells

    def __init__(
        self, row_type: RowType | None, schema: ListSchema | None, *, raw: bool, limits: Limits
    ) -> None:
        self.name = (schema and schema.title) or (row_type.name if row_type else "row")
        self.columns: list[Column] = []
        self.primary_key: list[str] = []
        self._raw = raw
        self._limits = limits
        self._fields = {column.name: column for column in schema.columns} if schema else {}
        self._readers = FieldReaders(schema.bias if schema else None, limits)
        self._is_typed_list = schema is not None or bool(row_type and row_type.is_sharepoint)
        self._sources: list[Source] = []
        self._keys: set[str] = set()
        self._names: set[str] = set()
        self._defaults: Attributes = {}
        if row_type is None:
            for column in self._fields.values():
                self._add(field_source(column, self._readers))
        elif row_type.is_sharepoint:
            for declared in row_type.fields:
                self._add(field_source(self._list_column(declared), self._readers))
        else:
            for declared in row_type.fields:
                self._add_recordset_field(declared)

    def learn(self, rows: Sequence[Attributes]) -> None:
        """Add a column for each attribute that has none, in order of appearance."""
        if self._keys.issuperset(set().union(*rows)):
            return
        for key in dict.fromkeys(key for row in rows for key in row):
            if key.startswith("{"):  # ADO's own remarks on a row, or a vendor's
                self._keys.add(key)
            elif key not in self._keys:
                self._add(self._undeclared(key))

    def values(self, rows: Sequence[Attributes], rows_before: int = 0) -> Iterable[tuple[Any, ...]]:
        """Return each row's values, for the columns so far."""
        if self._defaults:
            rows = [updated(self._defaults, row) for row in rows]
        return type_tuples(self._sources, rows, self.name, rows_before)

    def _add(self, source: Source) -> None:
        if len(self.columns) >= self._limits.columns:
            raise past_limit(self._limits, "columns", "The number of columns", table=self.name)
        if source.column.name in self._names:  # a query can give two columns one name
            name = unused_name(source.key, self._names)
            source = replace(source, column=replace(source.column, name=name))
        if self._raw:
            source = source.raw()
        self._sources.append(source)
        self.columns.append(source.column)
        self._keys.add(source.key)
        self._names.add(source.column.name)

    def _add_recordset_field(self, declared: Declared) -> None:
        self._add(Source(declared.column, declared.key, ado.reader(declared.column, self._limits)))
        if declared.default is not None and not self._raw:
            self._defaults[declared.key] = declared.default
        if declared.is_key:
            self.primary_key.append(self.columns[-1].name)

    def _list_column(self, declared: Declared) -> Column:
        """Make sense of Site Data's schema, which gives the database's types and not the rows'."""
        name = declared.key.removeprefix(FIELD_PREFIX) or declared.key
        if name in self._fields:
            return self._fields[name]
        column = declared.column
        python_type = column.python_type
        if built_in := built_in_column(name):
            python_type = built_in.python_type
        elif column.type == "variant" or (column.type == "int" and (column.max_length or 0) > 8):
            python_type = str  # any SQL type, or binary
        elif declared.is_lookup:
            python_type = Lookup
        has_id = declared.is_lookup and (built_in is not None or python_type is Lookup)
        return replace(
            column,
            name=name,
            title=name if column.name == declared.key else column.name,
            python_type=python_type,
            attributes=Extended({"lookup": "true"} if has_id else None),
        )

    def _undeclared(self, key: str) -> Source:
        name = key.removeprefix(FIELD_PREFIX) or key
        if name != key and self._is_typed_list:
            column = self._fields.get(name) or built_in_column(name) or Column(name, "Text")
            return field_source(column, self._readers)
        return Source(Column(name, "string"), key)


class Layouts(dict[Section, Layout]):
    """The layout of each section. The caller's schema comes before one in the document."""

    def __init__(self, schema: ListSchema | None, *, raw: bool, limits: Limits) -> None:
        self._schema = schema
        self._layout = partial(Layout, raw=raw, limits=limits)
        # Any number of sections may share a schema.
        self._read_list = cache(partial(read_schema, limits=limits))
        self._read_xdr = cache(partial(read_xdr, limits=limits))

    def __missing__(self, section: Section) -> Layout:
        schema = self._schema
        if schema is None and section.list_schema is not None:
            schema = self._read_list(section.list_schema)
        row_type = None if section.schema is None else self._read_xdr(section.schema)
        return self.setdefault(section, self._layout(row_type, schema))


def updated(row: Attributes, change: Attributes) -> Attributes:
    """Return a row with another's attributes laid over it, less those it names as null."""
    result = row | change
    nulls = change.get(FORCE_NULL, "").split()
    for key in nulls:
        result.pop(key, None)
    if FORCE_NULL in row:  # what was null stays so, unless it now has a value
        nulls += (key for key in row[FORCE_NULL].split() if key not in change)
        result[FORCE_NULL] = " ".join(nulls)
    return result
