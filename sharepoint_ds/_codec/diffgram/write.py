"""Writes a DataSet as .NET's web services send one: its schemas, then its DiffGram."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from sharepoint_ds._codec.diffgram import names
from sharepoint_ds._codec.diffgram.layout import Field, Layout, Shape
from sharepoint_ds._codec.diffgram.types import SCALARS
from sharepoint_ds._codec.diffgram.write_cells import column_text, element_parts, text_parts
from sharepoint_ds._codec.diffgram.write_schema import SchemaWriter
from sharepoint_ds._codec.diffgram.write_tags import Attributes, element, unless
from sharepoint_ds._errors import EncodeError
from sharepoint_ds._model.changes import RowChange, as_change
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._model.row import Row, values_of
from sharepoint_ds._model.table import records_of
from sharepoint_ds._xml import write_attributes

_HAS_CHANGES = {"added": "inserted", "modified": "modified"}
# A row below this depth starts again at the top, where its key alone names its parent.
_DEEPEST_ROW = 50


def write_diffgram(dataset: DataSet) -> bytes:
    """Return a DataSet as a UTF-8 document whose root holds the schemas and the DiffGram."""
    layout = Layout(dataset)
    root = "DataSet" if dataset.main_table is None else "DataTable"
    inside = SchemaWriter(layout).xml() + _RowWriter(layout).xml()
    document = f'<?xml version="1.0" encoding="utf-8"?><{root}>{inside}</{root}>'
    return document.encode("utf-8", "surrogatepass")


@dataclass(eq=False, slots=True)
class _Entry:
    shape: Shape
    order: int
    id: str
    change: RowChange
    written: bool = False


class _RowWriter:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._entries: dict[Shape, list[_Entry]] = {shape: [] for shape in layout.shapes}
        taken: set[str] = set()
        for shape, entries in self._entries.items():
            for order, record in enumerate(records_of(shape.table)):
                row_id = f"{shape.table.name}{order + 1}"
                while row_id in taken:  # row 11 of T, and row 1 of T1
                    row_id += "_"
                taken.add(row_id)
                entries.append(_Entry(shape, order, row_id, as_change(record)))
        self._parents: dict[_Entry, _Entry] = {}
        self._children: dict[_Entry, list[_Entry]] = {}
        for shape in layout.shapes:
            for child, relation in shape.children.items():
                self._link(shape, relation.parent_columns, child, relation.child_columns)

    def _link(
        self, parent: Shape, parent_key: Sequence[str], child: Shape, child_key: Sequence[str]
    ) -> None:
        """Find the parent of each nested row: a current one, or for a deleted row any."""
        owners: dict[str | None, _Entry] = {}
        for entry in sorted(self._entries[parent], key=lambda e: e.change.current is None):
            owners.setdefault(_key(entry, parent_key), entry)
        owners.pop(None, None)
        for entry in self._entries[child]:
            owner = owners.get(_key(entry, child_key))
            if owner and entry not in self._parents:
                self._parents[entry] = owner
                if entry.change.current is not None:
                    self._children.setdefault(owner, []).append(entry)

    def xml(self) -> str:
        dataset = self._layout.dataset
        entries = [entry for entries in self._entries.values() for entry in entries]
        # The second pass finds the rows in a circle of parents, or below one that is not written.
        passes = [*(entry for entry in entries if entry not in self._parents), *entries]
        sections = {
            names.encode_name(dataset.name): self._current(passes, dataset.namespace, 0),
            "diffgr:before": self._before(entries),
            "diffgr:errors": self._errors(entries),
        }
        inside = ""
        for tag, rows in sections.items():
            if text := "".join(rows):
                namespace = None if ":" in tag else dataset.namespace
                inside += element(tag, {"xmlns": namespace}, text)
        declarations: Attributes = {
            "xmlns:diffgr": names.DIFFGR_NAMESPACE,
            "xmlns:msdata": names.MSDATA_NAMESPACE,
            "xmlns:xs": names.XS_NAMESPACE,
            "xmlns:xsi": names.XSI_NAMESPACE,
            **self._layout.declarations(),
        }
        return element("diffgr:diffgram", declarations, inside)

    def _current(self, entries: Iterable[_Entry], around: str, depth: int) -> Iterator[str]:
        for entry in entries:
            if entry.written or entry.change.current is None:
                continue
            entry.written = True
            children = self._children.get(entry, ()) if depth < _DEEPEST_ROW else ()
            nested = "".join(self._current(children, entry.shape.namespace, depth + 1))
            values = {
                "xmlns": unless(entry.shape.namespace, around),
                "diffgr:hasChanges": _HAS_CHANGES.get(entry.change.state),
            }
            yield self._row(entry, entry.change.current, values, nested)

    def _before(self, entries: Iterable[_Entry]) -> Iterator[str]:
        for entry in entries:
            if entry.change.original is not None:
                parent = self._parents.get(entry) if entry.change.current is None else None
                values = {
                    "xmlns": entry.shape.namespace,
                    "diffgr:parentId": parent.id if parent else None,
                }
                yield self._row(entry, entry.change.original, values, "")

    def _errors(self, entries: Iterable[_Entry]) -> Iterator[str]:
        for entry in filter(_has_errors, entries):
            shape, change = entry.shape, entry.change
            cells = ""
            for name, text in change.column_errors.items():
                cell = shape.fields[name]
                cells += element(cell.tag, {"xmlns": cell.namespace, "diffgr:Error": text})
            values = {"xmlns": shape.namespace, "diffgr:id": entry.id, "diffgr:Error": change.error}
            yield element(shape.tag, values, cells)

    def _row(self, entry: _Entry, row: Row, more: Attributes, nested: str) -> str:
        values: Attributes = {
            "diffgr:id": entry.id,
            "msdata:rowOrder": str(entry.order),
            **more,
            "diffgr:hasErrors": "true" if _has_errors(entry) else None,
        }
        inside = []
        for cell, value in zip(entry.shape.fields.values(), values_of(row), strict=True):
            try:
                inside.append(self._cell(entry.shape, cell, value, values))
            except ValueError as error:
                raise EncodeError(
                    str(error),
                    table=entry.shape.table.name,
                    row=entry.order + 1,
                    column=cell.column.name,
                ) from None
        return element(entry.shape.tag, values, "".join(inside) + nested)

    def _cell(self, shape: Shape, cell: Field, value: object, row_attributes: Attributes) -> str:
        """Return a cell as its row's content, or add it to the row's attributes."""
        mapping = cell.column.mapping
        if value is None:
            if mapping == "SimpleContent":
                row_attributes["xsi:nil"] = "true"
            return ""
        if cell.type not in SCALARS:
            more, inside = element_parts(cell.type, value)
        else:
            text = column_text(cell.column, cell.type, value)
            if mapping == "Hidden":
                row_attributes[f"msdata:hidden{cell.tag}"] = text
                return ""
            if mapping == "Attribute":
                row_attributes[self._layout.qualified(cell.namespace, cell.tag)] = text
                return ""
            more, inside = text_parts(text)
            if mapping == "SimpleContent":
                row_attributes["xml:space"] = "preserve" if more else None
                return inside
        if cell.namespace != shape.namespace:
            more += write_attributes({"xmlns": cell.namespace})
        return f"<{cell.tag}{more}>{inside}</{cell.tag}>"


def _has_errors(entry: _Entry) -> bool:
    return bool(entry.change.error or entry.change.column_errors)


def _key(entry: _Entry, columns: Sequence[str]) -> str | None:
    """Return a row's key as text, which matches only an exact copy, or `None` if it is empty."""
    row = entry.change.original if entry.change.current is None else entry.change.current
    key = [row[name] for name in columns if row is not None]
    return repr(key) if any(part is not None for part in key) else None
