"""A page of typed values, held by column."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, overload

from sharepoint_ds._model.row import Row, RowIndex, make_row, make_rows, values_of

_ROWS_AT_ONCE = 64


class Block(Sequence[Row]):
    """Rows that are put together only as they are taken. There is at least one column.

    The decoder and Arrow both work by column, so between them no row is ever made. A caller who
    drops each row frees it before the garbage collector has to look at it.
    """

    __slots__ = ("_cells", "_index")

    def __init__(self, index: RowIndex, cells: Sequence[list[Any]]) -> None:
        self._index = index
        self._cells = cells

    def __len__(self) -> int:
        return len(self._cells[0])

    @overload
    def __getitem__(self, position: int) -> Row: ...
    @overload
    def __getitem__(self, position: slice) -> "Block": ...
    def __getitem__(self, position: int | slice) -> "Row | Block":
        if isinstance(position, slice):
            return Block(self._index, [column[position] for column in self._cells])
        return make_row(self._index, tuple(column[position] for column in self._cells))

    def __iter__(self) -> Iterator[Row]:
        tuples = zip(*self._cells, strict=True)
        starts = range(0, len(self), _ROWS_AT_ONCE)
        return chain.from_iterable(
            make_rows(self._index, islice(tuples, _ROWS_AT_ONCE)) for _ in starts
        )


def by_column(rows: Sequence[Row], width: int) -> Sequence[list[Any]]:
    """Return a list of values for each of the rows' columns."""
    if isinstance(rows, Block):
        cells = rows._cells
        fits = len(cells) == width
    else:
        # zip(*rows) would make an iterator a row, and so set off the garbage collector.
        flat = list(chain.from_iterable(map(values_of, rows)))
        cells = [flat[position::width] for position in range(width)]
        fits = len(flat) == len(rows) * width
    if not fits:
        raise ValueError(f"Each row must have exactly the {width} columns.")
    return cells
