"""Collects the cells of a DiffGram's rows, table by table (MS-DSDG 2.3.2)."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from sharepoint_ds._codec.diffgram.cells import is_nil, text_in
from sharepoint_ds._codec.diffgram.names import (
    ANNOTATION_NAMESPACES,
    DIFFGR,
    MSDATA,
    XML_SPACE,
    decode_name,
    identity_of,
    split_tag,
)
from sharepoint_ds._codec.diffgram.plan import Plan, TablePlan
from sharepoint_ds._codec.diffgram.sections import ROW_ID
from sharepoint_ds._codec.diffgram.types import SCALARS, STRING
from sharepoint_ds._codec.scalars import WHITESPACE
from sharepoint_ds._errors import DecodeError
from sharepoint_ds._limits import Limits, check_cells
from sharepoint_ds._xml import Element, mark_text

ROW_ORDER = f"{MSDATA}rowOrder"
HIDDEN = f"{MSDATA}hidden"
_HAS_CHANGES = (f"{DIFFGR}hasChanges", f"{MSDATA}hasChanges")

# A row's cells in column order. Until they are converted, a scalar is its text as the parser gave
# it, anything else is its element, and an absent cell is None.
Cells = list[Any]


@dataclass
class Version:
    """A table's rows in one section, in document order, as parallel lists."""

    cells: list[Cells] = field(default_factory=list)
    ids: list[str | None] = field(default_factory=list)
    orders: list[str | None] = field(default_factory=list)
    changed: set[int] = field(default_factory=set)
    converted: int = 0  # how many of the rows hold values


class TableRows:
    """One table's rows, and where each name in a row belongs."""

    def __init__(self, plan: TablePlan) -> None:
        self.plan = plan
        self.current = Version()
        self.before = Version()
        self.text_slot: int | None = None
        self.positions = {column.name: slot for slot, column in enumerate(plan.columns)}
        self.slots: dict[tuple[str, str, str], int] = {}
        self.text_tags: dict[object, int] = {}  # the tags met so far whose text is all that counts
        self.attribute_slots: dict[str, int | None] = {}
        for slot, column in enumerate(plan.columns):
            namespace = "" if column.mapping == "Hidden" else plan.namespace_of(column)
            self.slots[column.mapping, namespace, column.name] = slot
            if column.mapping == "SimpleContent":
                self.text_slot = slot

    def element_slot(self, tag: object) -> int | None:
        namespace, name = identity_of(tag)
        slot = self.slots.get(("Element", namespace, name))
        if slot is None:  # .NET escapes the name of an array column twice
            slot = self.slots.get(("Element", namespace, decode_name(name)))
        return slot

    def attribute_slot(self, key: str) -> int | None:
        if key not in self.attribute_slots:
            if key.startswith(HIDDEN):
                where = ("Hidden", "", decode_name(key.removeprefix(HIDDEN)))
            else:
                where = ("Attribute", *identity_of(key))
            self.attribute_slots[key] = self.slots.get(where)
        return self.attribute_slots[key]


class RowCollector:
    """Sorts rows into their tables.

    Attributes:
        plan: What the schema says.
        tables: The rows of each table.
        is_flat: Whether no table nests in another, so that no key is ever generated.
        nestings: For each nested row in document order, its parent's table and cells and its own.
        skipped: What the schema has no place for, described for a warning.
    """

    def __init__(self, plan: Plan, size: int, limits: Limits) -> None:
        self.plan = plan
        self.tables = {identity: TableRows(table) for identity, table in plan.tables.items()}
        self.is_flat = not any(t.nested or t.generated_key for t in plan.tables.values())
        self.nestings: list[tuple[TableRows, Cells, TableRows, Cells]] = []
        self.skipped: dict[str, None] = {}
        self._by_tag: dict[object, TableRows | None] = {}
        self._size = size
        self._limits = limits
        self._cell_count = 0
        self._grown: dict[TableRows, None] = {}

    def table_for(self, row: Element) -> TableRows | None:
        """Return the table that a row's tag names."""
        tag = row.tag
        if tag not in self._by_tag:
            self._by_tag[tag] = self.tables.get(identity_of(tag))
        return self._by_tag[tag]

    def collect(self, rows: Iterable[Element], *, before: bool) -> list[TableRows]:
        """Take in some rows and the rows nested in them, and return the tables that grew."""
        self._grown.clear()
        for row in rows:
            if table := self.table_for(row):
                self._row(table, row, before)
            else:
                self.skipped[f"the rows {row.tag!r}"] = None
            if (tail := row.tail) and not tail.isspace():
                self.skipped["text between the rows"] = None
        return list(self._grown)

    def _row(self, table: TableRows, row: Element, before: bool) -> Cells:
        version = table.before if before else table.current
        self._grown[table] = None
        width = len(table.plan.columns)
        self._cell_count += width
        if width > self._limits.cells_per_byte:
            check_cells(self._limits, self._cell_count, self._size, table.plan.name)
        cells: Cells = [None] * width
        attributes = dict(row.items())
        version.cells.append(cells)
        version.ids.append(attributes.pop(ROW_ID, None))
        version.orders.append(attributes.pop(ROW_ORDER, None))
        if attributes:
            self._attributes(table, version, attributes)
        if row.text or table.text_slot is not None:
            self._own_text(table, row, cells)

        # Nearly all of a document's time is spent in this loop.
        slot_of = table.text_tags.get
        others = []
        for cell in row[:]:
            slot = slot_of(cell.tag)
            text = cell.text
            if (
                slot is None
                or not text
                or text.isspace()
                or len(cell)
                or cell.keys()
                or cells[slot] is not None
            ):
                others.append(cell)
            else:
                cells[slot] = text
            if (tail := cell.tail) and not tail.isspace():
                self._skip_text(table)
        for cell in others:
            self._child(table, cells, cell, before)
        return cells

    def _attributes(self, table: TableRows, version: Version, attributes: dict[str, str]) -> None:
        for key, text in attributes.items():
            if key in _HAS_CHANGES:
                version.changed.add(len(version.cells) - 1)
            elif (slot := table.attribute_slot(key)) is not None:
                version.cells[-1][slot] = text
            elif key.startswith(HIDDEN) or split_tag(key)[0] not in ANNOTATION_NAMESPACES:
                self.skipped[f"the attribute {key!r} of {table.plan.name!r}"] = None

    def _own_text(self, table: TableRows, row: Element, cells: Cells) -> None:
        text = row.text or ""
        blank = not text.strip(WHITESPACE)
        if table.text_slot is None:
            if not blank:
                self._skip_text(table)
        elif not is_nil(row):
            column = table.plan.columns[table.text_slot]
            if not blank or (column.python_type in (str, bytes) and not len(row)):
                cells[table.text_slot] = text if column.type in SCALARS else row

    def _skip_text(self, table: TableRows) -> None:
        self.skipped[f"text between the cells of {table.plan.name!r}"] = None

    def _child(self, table: TableRows, cells: Cells, child: Element, before: bool) -> None:
        """Take in a child of a row that is not a plain cell of a tag already met."""
        slot = table.element_slot(child.tag)
        nested = self.table_for(child)
        if nested and (slot is None or child.get(ROW_ID) is not None):
            place = len(self.nestings)
            self.nestings.append((table, cells, nested, []))
            self.nestings[place] = (table, cells, nested, self._row(nested, child, before))
            return
        if slot is None:
            self.skipped[f"the element {child.tag!r} of {table.plan.name!r}"] = None
            return
        column = table.plan.columns[slot]
        if cells[slot] is not None:
            rows = (table.before if before else table.current).cells
            number = next(n for n, row in enumerate(rows, 1) if row is cells)
            message = "The row has this cell twice."
            raise DecodeError(message, table=table.plan.name, row=number, column=column.name)
        for key in child.keys():  # noqa: SIM118
            if split_tag(key)[0] not in ANNOTATION_NAMESPACES:
                self.skipped[f"the attribute {key!r} of the cells {column.name!r}"] = None
        if is_nil(child):
            return
        if column.type not in SCALARS:
            cells[slot] = child
            return
        table.text_tags[child.tag] = slot
        text = mark_text(text_in(child)) if len(child) else child.text or ""
        if column.type == STRING and text and _is_layout(text, child):
            text = ""
        cells[slot] = text


def _is_layout(text: str, cell: Element) -> bool:
    if text.strip(WHITESPACE):
        return False
    spaces = (element.get(XML_SPACE) for element in (cell, *cell.iterancestors()))
    return next(filter(None, spaces), "default") != "preserve"
