"""Writes a DataSet as an ADO rowset, and refuses by name what that format cannot hold."""

import re
import struct
from collections.abc import Iterator

from sharepoint_ds._codec.rowset.names import (
    DT_URI,
    FIELD_PREFIX,
    NEXT_PAGE,
    ROWS_URI,
    RS_URI,
    XDR_URI,
    unused_name,
)
from sharepoint_ds._codec.rowset.write_values import ado_column, value_text
from sharepoint_ds._errors import EncodeError
from sharepoint_ds._model.changes import as_change
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.constraints import Constraint, UniqueConstraint
from sharepoint_ds._model.dataset import DataSet, Relation, ends_of
from sharepoint_ds._model.row import Row, values_of
from sharepoint_ds._model.table import Table, records_of
from sharepoint_ds._xml import write_attributes

# A name that starts with SharePoint's prefix would be read back as a list's field.
_PLAIN_NAME = re.compile(rf"(?!(?i:xml)|{FIELD_PREFIX})[A-Za-z_][A-Za-z0-9_.-]*")

Below = dict[int, list[tuple[Relation, Table]]]  # by a table's id, what nests in it


def write_rowset(dataset: DataSet) -> bytes:
    """Write one table, or several that relations arrange in a tree."""
    below: Below = {id(table): [] for table in dataset.tables}
    for relation in dataset.relations:
        parent, child = ends_of(dataset, relation)
        below[id(parent)].append((relation, child))
    root = _Recordset(dataset, below, _root_table(dataset, below), None, "row")
    rows = list(root.records())
    root.check_all_written()
    namespaces = {"s": XDR_URI, "dt": DT_URI, "rs": RS_URI, "z": ROWS_URI}
    schema_id = ROWS_URI.removeprefix("#")
    name = None if dataset.name == schema_id else dataset.name
    lines = [
        f"<xml{write_attributes({f'xmlns:{prefix}': uri for prefix, uri in namespaces.items()})}>",
        f"<s:Schema{write_attributes({'id': schema_id, 'name': name})}>",
        *root.schema(),
        "</s:Schema>",
        f"<rs:data{write_attributes(root.table.extended)}>",
        *rows,
        "</rs:data>",
        "</xml>\n",
    ]
    return "\n".join(lines).encode()


def _root_table(dataset: DataSet, below: Below) -> Table:
    if dataset.extended or any(relation.extended for relation in dataset.relations):
        raise _cannot_hold("extended properties")
    children = {id(child) for links in below.values() for _, child in links}
    roots = [table for table in dataset.tables if id(table) not in children]
    reached = roots[:1]
    for table in reached if len(children) == len(dataset.relations) else ():
        reached += [child for _, child in below[id(table)]]
    if not reached or len(reached) != len(dataset.tables):
        names = [table.name for table in dataset.tables]
        raise _cannot_hold(f"the tables {names}: it holds one, and others only nested in it")
    return roots[0]


class _Recordset:
    """One table as an `ElementType` and its rows, with the tables that nest in it."""

    def __init__(
        self, dataset: DataSet, below: Below, table: Table, relation: Relation | None, tag: str
    ) -> None:
        self.table = table
        self._dataset = dataset
        self._relation = relation
        self._tag = tag
        self._positions = {id(row): number for number, row in enumerate(table.rows, 1)}
        self._written: set[int] = set()
        links = below[id(table)]
        self._linked_keys = {link.parent_columns for link, _ in links}
        self._check_table()
        self._columns = [self._ado_column(column) for column in table.columns]
        keys = _xml_names([c.name for c in table.columns] + [child.name for _, child in links])
        self._keys = keys[: len(table.columns)]
        self._nested = [
            (link, _Recordset(dataset, below, child, link, key))
            for (link, child), key in zip(links, keys[len(table.columns) :], strict=True)
        ]

    def _check_table(self) -> None:
        table = self.table
        if not table.columns:
            raise _cannot_hold("a table with no columns", table)
        if set(table.extended) - (set() if self._relation else {NEXT_PAGE}):
            raise _cannot_hold("extended properties", table)
        for key in table.constraints:
            if key.extended or not self._is_implied(key):
                raise _cannot_hold(f"the constraint {key.name!r}, only a plain primary key", table)
        if any(change.error or change.column_errors for change in table.changes):
            raise _cannot_hold("row errors", table)
        if table.changes and self._dataset.relations:
            raise _cannot_hold("pending changes together with nested tables", table)

    def _is_implied(self, key: Constraint) -> bool:
        """Tell whether a constraint is the primary key, or says no more than the nesting does."""
        if isinstance(key, UniqueConstraint):
            return key.primary_key or key.columns in self._linked_keys
        link = self._relation
        ours = (key.parent_table, key.parent_columns, key.columns)
        return bool(link and ours == (link.parent_table, link.parent_columns, link.child_columns))

    def _ado_column(self, column: Column) -> Column:
        if column.extended:
            raise _cannot_hold("extended properties", self.table, column.name)
        try:
            return ado_column(column)
        except ValueError as error:
            raise EncodeError(str(error), table=self.table.name, column=column.name) from None

    def schema(self) -> Iterator[str]:
        facets = {
            "name": self._tag,
            "rs:name": None if self.table.name == self._tag else self.table.name,
            "content": "eltOnly",
            "rs:updatable": "true",
            "rs:relation": self._relation and self._relation_bytes(self._relation).hex(),
        }
        yield f"<s:ElementType{write_attributes(facets)}>"
        for number, (key, column) in enumerate(zip(self._keys, self._columns, strict=True), 1):
            yield self._attribute_type(key, column, number)
        for _, nested in self._nested:
            yield from nested.schema()
        yield '<s:extends type="rs:rowbase"/>'
        yield "</s:ElementType>"

    def _relation_bytes(self, relation: Relation) -> bytes:
        above, below = ([c.name for c in end.columns] for end in ends_of(self._dataset, relation))
        pairs = zip(relation.parent_columns, relation.child_columns, strict=True)
        return b"".join(
            struct.pack("<II4x", above.index(one) + 1, below.index(other) + 1)
            for one, other in pairs
        )

    def _attribute_type(self, key: str, column: Column, number: int) -> str:
        alias = None if key == column.name else column.name
        if not alias and column.title != key and column.title in self._keys[:number]:
            alias = column.title  # the second of two columns that a query gave one name
        attribute = {
            "name": key,
            "rs:name": alias,
            "rs:number": number,
            "default": self._text(column, column.default, None),
            "rs:nullable": "true" if column.nullable else None,
            "rs:write": "true",
            "rs:keycolumn": "true" if column.name in self.table.primary_key else None,
        }
        datatype = {
            "dt:type": column.type,
            "dt:values": " ".join(column.choices) or None,
            "rs:dbtype": column.db_type,
            "dt:minLength": column.min_length,
            "dt:maxLength": column.max_length,
            "rs:scale": column.scale,
            "rs:precision": column.precision,
            "rs:maybenull": None if column.nullable else "false",
        }
        return (
            f"<s:AttributeType{write_attributes(attribute)}>"
            f"<s:datatype{write_attributes(datatype)}/></s:AttributeType>"
        )

    def records(self) -> Iterator[str]:
        """Yield the rows of the outermost table, each in the wrapper that gives its state."""
        for change in map(as_change, records_of(self.table)):
            current, original = change.current, change.original
            before = "" if original is None else self._row(original)
            after = "" if current is None else self._row(current, original)
            yield {
                "unchanged": after,
                "added": f"<rs:insert>{after}</rs:insert>",
                "deleted": f"<rs:delete>{before}</rs:delete>",
                "modified": f"<rs:update><rs:original>{before}</rs:original>{after}</rs:update>",
            }[change.state]

    def _row(self, row: Row, original: Row | None = None) -> str:
        """Write a row, or how it differs from its original."""
        cells = self._cells(row)
        presumed = self._cells(original) if original else {}
        attributes: dict[str, str | None] = {}
        if self._relation and id(row) in self._written:
            attributes["rs:duplicate"] = "true"
        self._written.add(id(row))
        attributes |= {key: text for key, text in cells.items() if text != presumed.get(key)}
        attributes["rs:forcenull"] = (
            " ".join(
                key
                for key, column in zip(self._keys, self._columns, strict=True)
                if cells[key] is None
                and (column.default is not None or presumed.get(key) is not None)
            )
            or None
        )
        tag = self._tag if self._relation else "z:row"
        inner = "".join(
            f"\n{nested._row(child)}"
            for link, nested in self._nested
            for child in self._dataset.children(row, link)
        )
        return f"<{tag}{write_attributes(attributes)}" + (f">{inner}\n</{tag}>" if inner else "/>")

    def _cells(self, row: Row) -> dict[str, str | None]:
        position = self._positions.get(id(row))
        return {
            key: self._text(column, value, position)
            for key, column, value in zip(self._keys, self._columns, values_of(row), strict=True)
        }

    def _text(self, column: Column, value: object, position: int | None) -> str | None:
        try:
            return None if value is None else value_text(column, value)
        except (ValueError, OverflowError) as error:
            place = {"table": self.table.name, "column": column.name}
            raise EncodeError(str(error), row=position, **place) from None

    def check_all_written(self) -> None:
        for identity, position in self._positions.items():
            if identity not in self._written:
                message = "A rowset cannot hold a nested row that has no parent."
                raise EncodeError(message, table=self.table.name, row=position)
        for _, nested in self._nested:
            nested.check_all_written()


def _xml_names(names: list[str]) -> list[str]:
    """Return a distinct XML name for each: its own, or as in ADO a `c` and a number."""
    taken = set(filter(_PLAIN_NAME.fullmatch, names))
    keys: dict[str, None] = {}
    for position, name in enumerate(names):
        key = name
        if name in keys or not _PLAIN_NAME.fullmatch(name):
            key = unused_name(f"c{position}", taken)
            taken.add(key)
        keys[key] = None
    return list(keys)


def _cannot_hold(what: str, table: Table | None = None, column: str | None = None) -> EncodeError:
    return EncodeError(
        f'A rowset cannot hold {what}. Use format="diffgram".',
        table=table.name if table else None,
        column=column,
    )
