"""GetListItems, which has no paging token and no sign that it cut a list short."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from sharepoint_ds._client.sitedata.calls import call, document_of
from sharepoint_ds._client.sitedata.rows import (
    ListName,
    ListTypes,
    list_key,
    list_types,
    row_attributes,
    rowset_columns,
    typed_rows,
)
from sharepoint_ds._errors import DecodeError, QueryError, ServerError, excerpt, warn
from sharepoint_ds._model.column import Column, as_text
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row
from sharepoint_ds._query import caml
from sharepoint_ds._query.conditions import Condition
from sharepoint_ds._query.names import ColumnFinder
from sharepoint_ds._query.plan import needs_join
from sharepoint_ds._query.written import parse_caml
from sharepoint_ds._xml import Element, child

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

    from sharepoint_ds._soap.web import Web

Attributes = dict[str, str]

_PAGE_SIZE = 1000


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
        if limit is not None and (not isinstance(limit, int) or limit < 0):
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
            rowset = self._fetch(0, 1)
            self._settle(rowset, row_attributes(rowset))
        return Named(map(as_text, self._columns or ()) if self._raw else self._columns or ())

    def __iter__(self) -> Iterator[Row]:
        return chain.from_iterable(self.pages())

    def pages(self) -> Iterator[list[Row]]:
        """Yield the rows of each reply. No page is empty."""
        left = self._limit
        for rows in self._batches() if left != 0 else ():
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
        return f"<Site Data items of {str(self._key)!r}>"

    @cached_property
    def _types(self) -> ListTypes:
        return list_types(self._web, self._key)

    @cached_property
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

    def _fetch(self, after: int, size: int) -> Element:
        where = caml.join("And", [caml.id_test("Gt", after), self._filter])
        reply = call(
            self._web,
            "GetListItems",
            strListName=self._types.name,
            strQuery=f"<Where>{where}</Where><OrderBy>{caml.field_ref('ID')}</OrderBy>",
            strViewFields="",
            uRowLimit=size,
        )
        rowset = document_of(self._web, reply, "xml", "listitems", "Folder", "Item")
        inner = child(rowset, "xml")
        return rowset if inner is None else inner

    def _batches(self) -> Iterator[list[Attributes]]:
        """Yield each reply's rows until one has none: a server may cap a page without notice."""
        size = self._web.setting("site_data.page_size", _PAGE_SIZE)
        after = count = 0
        folders: set[str] = set()
        descends = False
        while True:
            rowset = self._fetch(after, size)
            rows = row_attributes(rowset)
            self._settle(rowset, rows)
            rows = self._later(rows, after, full=len(rows) >= size)
            if not rows:
                break
            yield rows
            after, count = self._id(rows[-1]), count + len(rows)
            folders.update(_bare(row, "FileRef") for row in rows if is_folder(row))
            descends = descends or any(_bare(row, "FileDirRef") in folders for row in rows)
        stated = self._types.item_count or 0
        if folders and not descends and self._where is None and count < stated:
            warn(
                f"Site Data gave {count:,} of the {stated:,} rows of {self._types.title!r}, and "
                "none from inside its folders. Use content.folder(..., recursive=True)."
            )

    def _later(self, rows: list[Attributes], after: int, *, full: bool) -> list[Attributes]:
        """Return the rows past an ID in order, unless paging by ID would lose some."""
        ids = list(map(self._id, rows))
        if full and (ids != sorted(ids) or ids[0] <= after):
            raise ServerError(
                f"Site Data ignored the query by which {self._types.title!r} is paged, so rows "
                "would be lost. Read the list through site.lists or content.folder."
            )
        by_id = dict(zip(ids, rows, strict=True))
        return [by_id[number] for number in sorted(by_id) if number > after]

    def _id(self, row: Attributes) -> int:
        text = row.get("ows_ID", "")
        if not (text.isdecimal() and len(text) <= 10):
            raise DecodeError(f"A row's ID is {excerpt(text)}.", table=self._types.title)
        return int(text)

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


def is_folder(row: Mapping[str, str]) -> bool:
    return _bare(row, "FSObjType") == "1"


def _bare(row: Mapping[str, str], name: str) -> str:
    return row.get(f"ows_{name}", "").split(";#", 1)[-1]
