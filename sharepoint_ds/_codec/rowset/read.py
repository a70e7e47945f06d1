"""One page of a Lists answer, read into columns that the caller knows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sharepoint_ds._codec.fields.read import FieldReaders
from sharepoint_ds._codec.rowset.names import NEXT_PAGE
from sharepoint_ds._codec.rowset.scanner import RowScanner, Section
from sharepoint_ds._codec.rowset.typer import Attributes, field_source, type_columns, type_tuples
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits
from sharepoint_ds._model.block import Block
from sharepoint_ds._model.column import Column, row_index
from sharepoint_ds._model.row import Row, make_rows
from sharepoint_ds._xml import Element, stream, to_utf8


@dataclass(frozen=True, slots=True)
class Page:
    """The rows of one answer.

    Attributes:
        rows: The rows, in order.
        next_page: The token for the next page, if there is one.
        outline: The answer without its rows.
    """

    rows: Sequence[Row]
    next_page: str | None
    outline: Element


class PageReader:
    """Reads rows of exactly these columns. Keep one for all pages, as it remembers values.

    Args:
        columns: The columns. Other attributes of a row are ignored.
        table: The list's title, for errors.
        bias: The web's standard offset from UTC, for date-only columns.
        raw: Give the wire text.
        limits: Bounds on the document.
    """

    def __init__(
        self,
        columns: Sequence[Column],
        *,
        table: str,
        bias: int | None,
        raw: bool = False,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        readers = FieldReaders(bias, limits)
        sources = [field_source(column, readers) for column in columns]
        self._sources = [source.raw() for source in sources] if raw else sources
        self._index = row_index(columns)
        self._table = table
        self._limits = limits

    def read(self, content: bytes) -> Page:
        """Read an answer. One with fewer rows than its `ItemCount` is a `DecodeError`."""
        cells: list[list[Any]] = []

        def take(section: Section, batch: list[Attributes]) -> None:
            typed = type_columns(self._sources, batch, self._table, section.count)
            for column, values in zip(cells, typed, strict=True):
                column += values

        def start_again(marked: bool) -> RowScanner:
            cells[:] = ([] for _ in self._sources)
            return RowScanner(take, marked, self._limits)

        scanner = stream(to_utf8(content), start_again, self._limits)
        outline = scanner.finish()
        next_page = None
        for section in scanner.sections:
            section.check(self._table, live=True)
            next_page = section.attributes.get(NEXT_PAGE) or next_page
        # lxml's parser stays in a reference cycle with its target, and would keep the rows with it.
        page = Page(Block(self._index, cells.copy()), next_page, outline)
        cells.clear()
        return page

    def type_rows(self, rows: Sequence[Attributes]) -> list[Row]:
        """Type the attributes of z:row elements."""
        return make_rows(self._index, type_tuples(self._sources, rows, self._table))


def type_rows(
    rows: Iterable[Mapping[str, str]],
    columns: Sequence[Column],
    *,
    table: str,
    bias: int | None,
    raw: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Row]:
    """Type the attributes of z:row elements with a new `PageReader`."""
    reader = PageReader(columns, table=table, bias=bias, raw=raw, limits=limits)
    return reader.type_rows(list(map(dict, rows)))
