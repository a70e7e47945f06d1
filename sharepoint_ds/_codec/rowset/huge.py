"""A flat rowset of any size, read from a file in constant memory."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from sharepoint_ds._codec.diffgram.names import DIFFGRAM
from sharepoint_ds._codec.fields.schema import ListSchema
from sharepoint_ds._codec.rowset.layout import Layout, Layouts
from sharepoint_ds._codec.rowset.scanner import NotFlatError, RowScanner
from sharepoint_ds._codec.rowset.typer import Attributes
from sharepoint_ds._errors import collect_warnings
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.column import Column, row_index
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row, make_rows
from sharepoint_ds._xml import NotUriError, feed

Pieces = Callable[[], Iterable[bytes]]


@dataclass(frozen=True, slots=True)
class RowStream:
    """A rowset that is known to be whole, and whose rows have not been read yet."""

    _pieces: Pieces
    _layout: Layout
    _limits: Limits

    @property
    def name(self) -> str:
        """The table's name."""
        return self._layout.name

    @property
    def columns(self) -> Named[Column]:
        """Every column, also those that only the last row has."""
        return Named(self._layout.columns)

    def pages(self) -> Iterator[list[Row]]:
        """Yield the rows, a few hundred at a time."""
        index = row_index(self._layout.columns)
        batches: list[tuple[list[Attributes], int]] = []
        scanner = RowScanner(
            lambda section, rows: batches.append((rows, section.count)), True, self._limits
        )
        steps = feed(self._pieces(), scanner, self._limits)
        more = True
        while more:
            with collect_warnings():  # the first pass has reported the repairs
                more = next(steps, "end") != "end"
            if not more:
                scanner.finish()
            for rows, rows_before in batches:
                yield make_rows(index, self._layout.values(rows, rows_before))
            batches.clear()


def open_stream(
    pieces: Pieces, *, schema: ListSchema | None, raw: bool, limits: Limits
) -> RowStream | None:
    """Go through a document once to learn its columns. `None` if it is not one flat rowset."""
    layouts = Layouts(schema, raw=raw, limits=limits)
    scanner = RowScanner(lambda section, rows: layouts[section].learn(rows), True, limits)
    try:
        for _ in feed(pieces(), scanner, limits):
            if len(scanner.sections) > 1:
                return None
        outline = scanner.finish()
    except (NotFlatError, NotUriError):
        return None
    if next(outline.iter(DIFFGRAM), None) is not None:
        return None
    (section,) = scanner.sections
    section.check(layouts[section].name, live=False)
    return RowStream(pieces, layouts[section], limits)
