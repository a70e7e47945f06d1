"""What ADO saves beyond flat rows: pending changes, and recordsets nested in rows."""

import struct
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any

from sharepoint_ds._codec.rowset.layout import Layout, updated
from sharepoint_ds._codec.rowset.names import DATA, RS, dataset_name, is_row, is_schema, unused_name
from sharepoint_ds._codec.rowset.typer import Attributes
from sharepoint_ds._codec.rowset.xdr import RowType, read_xdr
from sharepoint_ds._errors import DecodeError, warn
from sharepoint_ds._limits import Limits, check_cells
from sharepoint_ds._model.changes import RowChange, State
from sharepoint_ds._model.column import Column, row_index
from sharepoint_ds._model.dataset import DataSet, Relation
from sharepoint_ds._model.row import make_row
from sharepoint_ds._model.table import Table
from sharepoint_ds._xml import Element, attributes_of, local

_GROUPS: dict[str, State] = {f"{RS}insert": "added", f"{RS}delete": "deleted"}


@dataclass(frozen=True, slots=True)
class _Entry:
    """One row. `versions` are its attributes: the original's, if any, then the current ones."""

    state: State
    element: Element
    versions: tuple[Attributes, ...]
    parent: int = 0  # the position of the row that holds it
    values: tuple[tuple[Any, ...], ...] = ()

    @property
    def is_repeat(self) -> bool:
        """Whether ADO wrote this row before, under another parent with the same key."""
        return self.element.get(f"{RS}duplicate", "").lower() == "true"


@dataclass
class _Level:
    """The rows of one recordset, wherever in the document they stand."""

    name: str
    row_type: RowType | None
    columns: list[Column]
    primary_key: list[str]
    entries: list[_Entry]
    counter: str | None = None  # the name of the generated key, once there is one

    def add_column(self, name: str, values: Sequence[int]) -> str:
        name = unused_name(name, {column.name for column in self.columns})
        self.columns.append(Column(name, "i4", nullable=False))
        self.entries = [
            replace(entry, values=tuple((*version, value) for version in entry.values))
            for entry, value in zip(self.entries, values, strict=True)
        ]
        return name

    def table(self) -> Table:
        index = row_index(self.columns)
        changes = []
        for entry in self.entries:
            rows = [make_row(index, version) for version in entry.values]
            current = None if entry.state == "deleted" else rows[-1]
            original = rows[0] if entry.state in ("deleted", "modified") else None
            changes.append(RowChange(entry.state, current, original))
        return Table(self.name, self.columns, changes, primary_key=self.primary_key)


def read_recordset(root: Element, *, raw: bool, limits: Limits, size: int) -> DataSet:
    """Read a parsed document of `size` bytes. Each nested recordset becomes a related table."""
    holders = list(islice(root.iter(DATA), 2))
    if len(holders) > 1:
        raise DecodeError(
            "A document with pending changes or nested rows can hold one rowset only."
        )
    schema = _schema_for(root, holders)
    levels: dict[str, _Level] = {}
    relations: list[Relation] = []

    def read(row_type: RowType | None, holders: Sequence[Element], parent: _Level | None) -> None:
        layout = Layout(row_type, None, raw=raw, limits=limits)
        layout.name = unused_name(layout.name, levels)
        tag = row_type.tag if row_type and parent else None
        entries = [
            replace(entry, parent=position)
            for position, holder in enumerate(holders)
            for entry in _entries(holder, tag, layout.name)
        ]
        layout.learn([version for entry in entries for version in entry.versions])
        check_cells(limits, len(entries) * len(layout.columns), size, layout.name)
        level = _Level(
            layout.name, row_type, layout.columns, layout.primary_key, _typed(entries, layout)
        )
        levels[level.name] = level
        if parent:
            relations.append(_relate(parent, level))
        nested = row_type.nested if row_type else ()
        _warn_of_strangers(level, {inner.tag for inner in nested})
        for inner in nested:
            check_cells(
                limits, len(nested) * len(entries) * Layout.CELLS_A_COLUMN, size, level.name
            )
            read(inner, [entry.element for entry in level.entries], level)

    read(None if schema is None else read_xdr(schema, limits), holders, None)
    tables = [level.table() for level in levels.values()]
    return DataSet(dataset_name(schema), tables, relations=relations)


def _schema_for(root: Element, holders: Sequence[Element]) -> Element | None:
    """Return the schema that stands nearest to the rows, or with no rows the last one."""
    near: Iterable[Element] = reversed(list(root.iter("{*}Schema", "{*}schema")))
    if holders:
        around = [holders[0], *holders[0].iterancestors()]
        before = (other for element in around for other in element.itersiblings(preceding=True))
        near = chain(before, holders[0].itersiblings())
    return next((element for element in near if is_schema(str(element.tag))), None)


def _entries(holder: Element, tag: str | None, table: str) -> Iterator[_Entry]:
    """Yield the rows directly under `rs:data`, or those with a tag under a parent row."""

    def rows_in(element: Element | None) -> list[Element]:
        return [] if element is None else list(filter(is_ours, element))

    def is_ours(element: Element) -> bool:
        return local(element) == tag if tag else is_row(str(element.tag))

    for element in holder:
        if is_ours(element):
            yield _Entry("unchanged", element, (attributes_of(element),))
        elif element.tag in _GROUPS:
            for row in rows_in(element):
                yield _Entry(_GROUPS[str(element.tag)], row, (attributes_of(row),))
        elif element.tag == f"{RS}update":
            originals, changes = rows_in(element.find(f"{RS}original")), rows_in(element)
            if len(originals) != len(changes):
                raise DecodeError(
                    f"The rs:update on line {element.sourceline} needs one original row and one "
                    "row of changes.",
                    table=table,
                )
            for row, change in zip(originals, changes, strict=True):
                before = attributes_of(row)
                yield _Entry("modified", change, (before, updated(before, attributes_of(change))))
        elif not tag and not str(element.tag).startswith("{"):
            warn(f"Elements that are not rows of {table!r} were skipped: {[element.tag]}.")


def _typed(entries: Sequence[_Entry], layout: Layout) -> list[_Entry]:
    firsts, lasts = (layout.values([e.versions[end] for e in entries]) for end in (0, -1))
    return [
        replace(entry, values=(first, last)[: len(entry.versions)])
        for entry, first, last in zip(entries, firsts, lasts, strict=True)
    ]


def _warn_of_strangers(level: _Level, expected: set[str]) -> None:
    tags = {str(inner.tag) for entry in level.entries for inner in entry.element}
    if strangers := sorted(tag for tag in tags - expected if not tag.startswith("{")):
        warn(f"Elements that are not rows of {level.name!r} were skipped: {strangers}.")


def _relate(parent: _Level, child: _Level) -> Relation:
    """Link a nested recordset by ADO's own key where that says the same as the nesting."""
    positions = _declared_key(parent, child)
    if positions and _key_fits(parent, child, *positions):
        child.entries = [entry for entry in child.entries if not entry.is_repeat]
        above, below = (
            [level.columns[position].name for position in key]
            for level, key in zip((parent, child), positions, strict=True)
        )
    else:
        if parent.counter is None:
            parent.counter = parent.add_column(f"{parent.name}_Id", range(len(parent.entries)))
        above = [parent.counter]
        below = [child.add_column(parent.counter, [entry.parent for entry in child.entries])]
        if any(entry.is_repeat for entry in child.entries):
            child.primary_key = []
    return Relation(child.name, parent.name, above, child.name, below, nested=True)


def _declared_key(parent: _Level, child: _Level) -> tuple[list[int], list[int]] | None:
    """Read `rs:relation`: for each key column, its number in the parent and in the child."""
    if not (parent.row_type and child.row_type and child.row_type.relation):
        return None
    try:
        pairs = list(struct.iter_unpack("<II4x", bytes.fromhex(child.row_type.relation)))
        above, below = (
            {field.number: position for position, field in enumerate(row_type.fields)}
            for row_type in (parent.row_type, child.row_type)
        )
        return [above[number] for number, _ in pairs], [below[number] for _, number in pairs]
    except (ValueError, KeyError, struct.error):
        return None


def _key_fits(parent: _Level, child: _Level, above: list[int], below: list[int]) -> bool:
    def key(entry: _Entry, positions: list[int]) -> tuple[Any, ...]:
        return tuple(entry.values[-1][position] for position in positions)

    keys = [key(entry, above) for entry in parent.entries]
    if not above or any(
        key(e, below) != keys[e.parent] or None in keys[e.parent] for e in child.entries
    ):
        return False
    by_key = Counter(keys[entry.parent] for entry in child.entries if not entry.is_repeat)
    by_nesting = Counter(entry.parent for entry in child.entries)
    return all(by_key[key] == by_nesting[position] for position, key in enumerate(keys))
