"""`Items`: the lazy result of a query, and how a caller's arguments become one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING
from uuid import UUID

from sharepoint_ds._client.lists.fetch import Fetcher, id_of
from sharepoint_ds._client.lists.folders import is_folder, scan_folder
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._errors import QueryError, excerpt
from sharepoint_ds._model.block import Block, by_column
from sharepoint_ds._model.column import Column, as_text, row_index
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row
from sharepoint_ds._model.types import GuidText
from sharepoint_ds._query import caml
from sharepoint_ds._query.conditions import Condition
from sharepoint_ds._query.plan import BY_ID, Selection, id_bounds
from sharepoint_ds._query.written import WrittenQuery, parse_caml

if TYPE_CHECKING:
    import pandas
    import pyarrow


class Items(Iterable[Row]):
    """The rows of a query. Nothing is read until they are asked for, and then a page at a time.

    Each loop, `pages()`, `to_pandas()` and `to_arrow()` reads them afresh. A read gives every row
    or raises.
    """

    def __init__(
        self,
        source: Source,
        selection: Selection,
        columns: Sequence[Column],
        *,
        limit: int | None,
        include_folders: bool,
        raw: bool,
    ) -> None:
        self._source = source
        self._selection = selection
        self._columns = list(columns)
        self._limit = limit
        self._drop_folders = not include_folders
        self._raw = raw

    @property
    def columns(self) -> Named[Column]:
        """The columns of each row, in order. `ID` is always among them."""
        return Named(map(as_text, self._columns) if self._raw else self._columns)

    def __iter__(self) -> Iterator[Row]:
        return chain.from_iterable(self._pages(self._columns))

    def pages(self) -> Iterator[list[Row]]:
        """Yield the rows in lists of up to a few thousand. No list is empty."""
        return map(list, self._pages(self._columns))

    def _pages(self, columns: list[Column]) -> Iterator[Sequence[Row]]:
        if self._limit == 0:
            return
        fetcher = Fetcher(self._source, columns + self._working_columns(), raw=self._raw)
        left = self._limit
        seen: set[int] = set()
        for rows in scan_folder(fetcher, self._selection, wanted=left):
            if self._drop_folders:
                rows = self._without_folders(rows, fetcher)
            if not self._selection.in_id_order:
                # A row that is edited during the read can move ahead of the cursor and come again.
                rows = [row for row in rows if id_of(row) not in seen]
                seen.update(map(id_of, rows))
            if left is not None:
                rows = rows[:left]
                left -= len(rows)
            if rows:
                yield rows if len(fetcher.columns) == len(columns) else self._cut(rows, fetcher)
            if left == 0:
                return

    def to_arrow(self) -> "pyarrow.Table":
        """Read every row into an Arrow table with true types. Needs the `arrow` extra."""
        from sharepoint_ds._model.arrow import to_arrow

        return to_arrow(*self._for_arrow())

    def to_pandas(self) -> "pandas.DataFrame":
        """Read every row into a DataFrame with true types. Needs the `pandas` extra."""
        from sharepoint_ds._model.frames import to_pandas

        return to_pandas(*self._for_arrow())

    def _for_arrow(self) -> tuple[Sequence[Column], Iterator[Sequence[Row]]]:
        """Return the columns and the pages. Arrow holds a GUID as text, so no UUID is made."""
        columns = [
            replace(column, python_type=GuidText) if column.python_type is UUID else column
            for column in self.columns
        ]
        return columns, self._pages(self._columns if self._raw else columns)

    def _working_columns(self) -> list[Column]:
        """Return what the read itself needs, beyond what was selected."""
        needed = {"FSObjType": self._drop_folders, "FileRef": bool(self._selection.folder)}
        selected = {column.name for column in self._columns}
        lacking = [name for name, need in needed.items() if need and name not in selected]
        return list(map(self._source.built_in, lacking))

    def _without_folders(self, rows: Sequence[Row], fetcher: Fetcher) -> Sequence[Row]:
        if not self._raw:
            position = [column.name for column in fetcher.columns].index("FSObjType")
            if 1 not in by_column(rows, len(fetcher.columns))[position]:
                return rows
        return [row for row in rows if not is_folder(row)]

    def _cut(self, rows: Sequence[Row], fetcher: Fetcher) -> Sequence[Row]:
        """Drop the working columns."""
        cells = by_column(rows, len(fetcher.columns))
        return Block(row_index(self._columns), cells[: len(self._columns)])

    def __repr__(self) -> str:
        return f"<Items of {self._source.title!r}: {len(self._columns)} columns, read on demand>"


def select_columns(source: Source, select: str | Iterable[str]) -> list[Column]:
    """Return the columns that a caller named, each once."""
    found = map(source.find, _names(select, "select"))
    return list({column.name: column for column in found}.values())


def with_id(source: Source, columns: Sequence[Column]) -> list[Column]:
    """Return the columns, each once, led by `ID` unless it has its place among them."""
    by_name = {column.name: column for column in columns}
    return [*([] if "ID" in by_name else [source.find("ID")]), *by_name.values()]


def make_selection(
    source: Source,
    where: Condition | str | None,
    order_by: str | Iterable[str] | None,
    view: WrittenQuery,
    folder: str | None,
) -> Selection:
    """Combine a caller's query with a view's. Filters add up; the caller's order comes first."""
    if isinstance(where, str):
        own = parse_caml(where, source.find)
    elif isinstance(where, Condition):
        own = WrittenQuery(source.compile(where))
    elif where is None:
        own = WrittenQuery()
    else:
        raise QueryError(
            f"where takes a condition such as F.Status == 'Open', or CAML, not {excerpt(where)}."
        )
    after, through = id_bounds(where if isinstance(where, Condition) else None)
    return Selection(
        where=caml.join("And", [own.where, view.where]),
        order=_order(source, order_by) or own.order or view.order or BY_ID,
        folder=folder,
        after=after,
        through=through,
    )


def _order(source: Source, order_by: str | Iterable[str] | None) -> tuple[caml.SortKey, ...]:
    keys: dict[str, caml.SortKey] = {}
    for name in _names(() if order_by is None else order_by, "order_by"):
        descending = isinstance(name, str) and name.startswith("-")
        column = source.find(name[1:] if descending else name)
        if column.multi:
            raise QueryError(f"{column.name} holds several values, so nothing can be sorted by it.")
        keys.setdefault(column.name, caml.SortKey(column.name, not descending))
    return tuple(keys.values())


def _names(names: str | Iterable[str], option: str) -> list[str]:
    if isinstance(names, str):
        return [names]
    if not isinstance(names, Iterable):
        raise QueryError(f"{option} takes a name or a list of names, not {excerpt(names)}.")
    return sorted(names, key=str) if isinstance(names, set | frozenset) else list(names)
