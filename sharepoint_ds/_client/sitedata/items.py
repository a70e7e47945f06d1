"""`site.data.items`: the lazy rows of GetListItems."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from sharepoint_ds._client.sitedata.paging import Attributes, Pager, is_folder
from sharepoint_ds._client.sitedata.rows import (
    ListName,
    ListTypes,
    list_key,
    list_types,
    rowset_columns,
    typed_rows,
)
from sharepoint_ds._errors import QueryError, excerpt, warn
from sharepoint_ds._model.column import Column, as_text
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row
from sharepoint_ds._query import caml
from sharepoint_ds._query.conditions import Condition
from sharepoint_ds._query.names import ColumnFinder
from sharepoint_ds._query.plan import needs_join
from sharepoint_ds._query.written import parse_caml
from sharepoint_ds._xml import Element

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

    from sharepoint_ds._soap.web import Web


class Items(Iterable[Row]):
    """A list's rows through Site Data, in ID order, fetched a page at a time as they are read."""

    def __init__(
        self,
        web: "Web",
        name: ListName,
        where: Condition | str | None,
        *,
        limit: int | None,
        include_folders: bool,
        raw: bool,
    ) -> None:
        if limit is not None and (type(limit) is not int or limit < 0):
            raise QueryError(f"limit is a whole number from 0, or None, not {excerpt(limit)}.")
        self._web = web
        self._key = list_key(name)
        self._where = where
        self._limit = limit
        self._include_folders = include_folders
        self._raw = raw
        self._columns: list[Column] | None = None

    @property
    def columns(self) -> Named[Column]:
        """The columns of each row. Finding them may take a call."""
        if self._columns is None:
            self._settle(*self._pager().sample())
        return Named(map(as_text, self._columns or ()) if self._raw else self._columns or ())

    def __iter__(self) -> Iterator[Row]:
        return chain.from_iterable(self.pages())

    def pages(self) -> Iterator[list[Row]]:
        """Yield the rows of each reply. No page is empty."""
        left = self._limit
        for rowset, rows in self._pager().pages() if left != 0 else ():
            self._settle(rowset, rows)
            wanted = [row for row in rows if self._include_folders or not is_folder(row)][:left]
            if wanted:
                columns = self._columns or ()
                yield typed_rows(self._types, columns, wanted, self._web.limits, raw=self._raw)
            if left is not None and not (left := left - len(wanted)):
                return

    def to_arrow(self) -> "pa.Table":
        """Read every row into an Arrow table. Needs the `arrow` extra."""
        from sharepoint_ds._model.arrow import to_arrow

        return to_arrow(self.columns, self.pages())

    def to_pandas(self) -> "pd.DataFrame":
        """Read every row into a data frame. Needs the `pandas` extra."""
        from sharepoint_ds._model.frames import to_pandas

        return to_pandas(self.columns, self.pages())

    def __repr__(self) -> str:
        return f"<Items of {str(self._key)!r} through Site Data, read on demand>"

    @cached_property
    def _types(self) -> ListTypes:
        return list_types(self._web, self._key)

    def _pager(self) -> Pager:
        return Pager(self._web, self._types, self._filter())

    def _filter(self) -> str:
        if self._where is None:
            return ""
        find = ColumnFinder(self._types.columns.values(), self._types.title)
        if not isinstance(self._where, str):
            return caml.Compiler(find, modern=False)(self._where)
        written = parse_caml(self._where, find)
        if written.order:
            raise QueryError("Site Data is paged by ID, so it takes no OrderBy. Use site.lists.")
        return written.where

    def _settle(self, rowset: Element, rows: Sequence[Attributes]) -> None:
        """Fix the columns on the first reply, and report what they leave out."""
        types = self._types
        found = rowset_columns(types, rowset, rows, self._web.limits)
        self._columns = self._columns or found
        names = {column.name for column in self._columns}
        # Past the lookup column threshold, a server drops such columns without a word.
        joins = [c for c in types.columns.values() if needs_join(c) and not c.hidden and rows]
        missing = {column.name: None for column in (*found, *joins) if column.name not in names}
        missing.pop("ServerRedirected", None)  # no column, but Site Data's note on each row
        if missing:
            warn(
                f"Site Data's rows of {types.title!r} lack {', '.join(missing)}. A list with many "
                "lookup columns, or one that is being changed, is safer read through site.lists."
            )
