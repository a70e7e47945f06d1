"""Turns converted cells into a table's rows: nested keys, row states, order and errors."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from sharepoint_ds._codec.diffgram.names import DIFFGR, identity_of
from sharepoint_ds._codec.diffgram.rows import RowCollector, TableRows
from sharepoint_ds._codec.diffgram.sections import ROW_ID
from sharepoint_ds._codec.scalars import parse_integer
from sharepoint_ds._errors import DecodeError, excerpt
from sharepoint_ds._model.changes import Record, RowChange, as_change, as_record
from sharepoint_ds._model.row import RowIndex, make_rows
from sharepoint_ds._xml import Element, restore

_ERROR = f"{DIFFGR}Error"


def fill_nested_keys(collector: RowCollector, *, raw: bool) -> None:
    """Number the parents that lack their generated key, and give nested rows their parent's."""
    for table in collector.tables.values():
        if table.plan.generated_key:
            slot = table.slots["Hidden", "", table.plan.generated_key]
            taken = {row[slot] for row in table.current.cells + table.before.cells}
            numbers = map(str, count()) if raw else count()
            free = (number for number in numbers if number not in taken)
            for row in table.current.cells:
                if row[slot] is None:
                    row[slot] = next(free)
    for parent, parent_cells, child, child_cells in collector.nestings:
        if relation := parent.plan.nested.get(child.plan):
            slots = [child.positions[name] for name in relation.child_columns]
            if all(child_cells[slot] is None for slot in slots):
                for slot, name in zip(slots, relation.parent_columns, strict=True):
                    child_cells[slot] = parent_cells[parent.positions[name]]


def make_records(
    table: TableRows, index: RowIndex, errors: Sequence[Element], skipped: dict[str, None]
) -> list[Record]:
    """Return a table's rows in their order, each bare or inside its change."""
    current, before = table.current, table.before
    records: list[Record] = [*make_rows(index, map(tuple, current.cells))]
    for position in current.changed:
        records[position] = RowChange("added", as_change(records[position]).current)
    orders = list(current.orders)
    if before.cells or errors:
        ids = _Ids(table, current.ids)
        originals = make_rows(index, map(tuple, before.cells))
        for original, row_id, order in zip(originals, before.ids, before.orders, strict=True):
            found = ids.find(row_id)
            if found is None:
                ids.add(row_id, len(records))
                records.append(RowChange("deleted", None, original))
                orders.append(order)
            elif (change := as_change(records[found])).original is None:
                records[found] = RowChange("modified", change.current, original)
            else:
                raise ids.ambiguous(row_id)
        for element in errors:
            found = ids.find(element.get(ROW_ID))
            if found is None:
                skipped[f"the errors of an unknown row of {table.plan.name!r}"] = None
            else:
                records[found] = _with_errors(records[found], element, table, skipped)
    return _in_order(records, orders, table)


class _Ids:
    """Finds a row by its `diffgr:id`, which need only be unique where something refers to it."""

    def __init__(self, table: TableRows, ids: Sequence[str | None]) -> None:
        self._table = table.plan.name
        self._positions = {row_id: position for position, row_id in enumerate(ids)}
        self._counts = Counter(ids)

    def find(self, row_id: str | None) -> int | None:
        if row_id is not None and self._counts[row_id] > 1:
            raise self.ambiguous(row_id)
        return None if row_id is None else self._positions.get(row_id)

    def add(self, row_id: str | None, position: int) -> None:
        self._positions[row_id] = position

    def ambiguous(self, row_id: str | None) -> DecodeError:
        return DecodeError(f"Several rows have the diffgr:id {excerpt(row_id)}.", table=self._table)


def _with_errors(
    record: Record, element: Element, table: TableRows, skipped: dict[str, None]
) -> Record:
    column_errors = {}
    for cell in element:
        _, name = identity_of(cell.tag)
        if name in table.positions:
            column_errors[name] = restore(cell.get(_ERROR, ""))
        else:
            skipped[f"the errors of the unknown column {name!r} of {table.plan.name!r}"] = None
    error = restore(element.get(_ERROR, ""))
    return as_record(replace(as_change(record), error=error, column_errors=column_errors))


def _in_order(records: list[Record], orders: list[str | None], table: TableRows) -> list[Record]:
    if orders == list(map(str, range(len(orders)))):
        return records
    keys = []
    for position, order in enumerate(orders):
        try:
            keys.append(position if order is None else parse_integer(order))
        except ValueError as error:
            message = f"Its msdata:rowOrder is wrong: {error}"
            raise DecodeError(message, table=table.plan.name, row=position + 1) from None
    return [records[position] for position in sorted(range(len(keys)), key=keys.__getitem__)]
