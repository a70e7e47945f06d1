"""A whole document of rowsets as a DataSet."""

from dataclasses import dataclass, field
from typing import Any

from sharepoint_ds._codec.diffgram.names import DIFFGRAM
from sharepoint_ds._codec.fields.schema import ListSchema
from sharepoint_ds._codec.rowset.layout import Layout, Layouts
from sharepoint_ds._codec.rowset.names import NEXT_PAGE, dataset_name, unused_name
from sharepoint_ds._codec.rowset.recordset import read_recordset
from sharepoint_ds._codec.rowset.scanner import NotFlatError, RowScanner, Section
from sharepoint_ds._codec.rowset.typer import Attributes
from sharepoint_ds._errors import warn
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits, check_cells
from sharepoint_ds._model.column import row_index
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._model.row import make_rows
from sharepoint_ds._model.table import Table
from sharepoint_ds._xml import Element, parse, stream, to_utf8


@dataclass
class _Draft:
    """A table whose columns may still grow."""

    layout: Layout
    values: list[tuple[Any, ...]] = field(default_factory=list)

    def table(self, name: str, section: Section) -> Table:
        columns = self.layout.columns
        if self.values and len(self.values[0]) < len(columns):
            empty = tuple(() if column.multi else None for column in columns)
            self.values = [values + empty[len(values) :] for values in self.values]
        next_page = section.attributes.get(NEXT_PAGE)
        return Table(
            name,
            columns,
            make_rows(row_index(columns), self.values),
            primary_key=self.layout.primary_key,
            extended={NEXT_PAGE: next_page} if next_page else None,
        )


def read_table(
    content: bytes | str,
    *,
    schema: ListSchema | None = None,
    raw: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    live: bool = False,
) -> DataSet:
    """Read each rowset of a document as a table.

    Args:
        content: The document.
        schema: The list's schema. It comes before any schema inside the document.
        raw: Give the wire text.
        limits: Bounds on the document.
        live: Whether fewer rows than `ItemCount` are an error, and not just a warning.
    """
    data = to_utf8(content)
    layouts = Layouts(schema, raw=raw, limits=limits)
    drafts: dict[Section, _Draft] = {}
    cells = 0

    def draft_of(section: Section) -> _Draft:
        nonlocal cells
        if section not in drafts:
            drafts[section] = _Draft(layouts[section])
            cells += Layout.CELLS_A_COLUMN * len(drafts[section].layout.columns)
            check_cells(limits, cells, len(data), drafts[section].layout.name)
        return drafts[section]

    def take(section: Section, rows: list[Attributes]) -> None:
        nonlocal cells
        draft = draft_of(section)
        cells -= section.count * len(draft.layout.columns)
        draft.layout.learn(rows)
        cells += (section.count + len(rows)) * len(draft.layout.columns)
        check_cells(limits, cells, len(data), draft.layout.name)
        draft.values += draft.layout.values(rows, section.count)

    def start_again(marked: bool) -> RowScanner:
        nonlocal cells
        drafts.clear()
        cells = 0
        return RowScanner(take, marked, limits)

    try:
        scanner = stream(data, start_again, limits)
        _warn_of_diffgram(scanner.finish())
    except NotFlatError:
        _warn_of_diffgram(root := parse(data, limits))
        return read_recordset(root, raw=raw, limits=limits, size=len(data))
    tables: dict[str, Table] = {}
    for section in scanner.sections:
        name = unused_name(draft_of(section).layout.name, tables)
        section.check(name, live=live)
        tables[name] = drafts.pop(section).table(name, section)
    first = scanner.sections[0].schema if scanner.sections else None
    return DataSet(dataset_name(first), tables.values())


def _warn_of_diffgram(root: Element) -> None:
    if next(root.iter(DIFFGRAM), None) is not None:
        warn("The document has a DiffGram after its rowset, and only the rowset was read.")
