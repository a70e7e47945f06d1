"""Paging GetListItems by ID: it has no paging token, and no sign that it cut a list short."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from sharepoint_ds._client.sitedata.calls import call, document_of
from sharepoint_ds._client.sitedata.rows import ListTypes, row_attributes
from sharepoint_ds._errors import DecodeError, ServerError, ThresholdError, excerpt, warn
from sharepoint_ds._query import caml
from sharepoint_ds._xml import Element, child

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

Attributes = dict[str, str]
Page = tuple[Element, list[Attributes]]

_PAGE_SIZE = 1000
_OTHER_WAYS = "Read the list through site.lists or content.folder(..., recursive=True)."


class Pager:
    """One read of the rows that match a CAML condition, which may be empty."""

    def __init__(self, web: "Web", types: ListTypes, where: str) -> None:
        self._web = web
        self._types = types
        self._where = where
        self._size = web.setting("site_data.page_size", _PAGE_SIZE)
        self._after = 0
        self._ignored_order = False
        self._ignored_where = False

    def sample(self) -> Page:
        """Return a rowset that shows the columns."""
        return self._fetch(0, "", 1)

    def pages(self) -> Iterator[Page]:
        """Yield each reply's rowset and its new rows in ID order, which may be none."""
        count = 0
        folders: set[str] = set()
        descends = False
        for rowset, rows in self._scan():
            yield rowset, rows
            count += len(rows)
            folders.update(_bare(row, "FileRef") for row in rows if is_folder(row))
            descends = descends or any(_bare(row, "FileDirRef") in folders for row in rows)
        self._warn_of_doubts(count, skipped_folders=bool(folders) and not descends)

    def _scan(self) -> Iterator[Page]:
        try:
            yield from self._rest(self._where)
            return
        except ThresholdError:
            if not self._where:
                raise
        # The filter is not indexed, so let the server examine one range of IDs at a time.
        while following := self._next(self._after, "", 1)[1]:
            self._after = self._id(following[0]) - 1
            last = self._after + self._size
            yield from self._rest(self._where, last)
            self._after = max(self._after, last)

    def _rest(self, where: str, last: int | None = None) -> Iterator[Page]:
        """Read on until a reply has no rows: a server may cap a page without notice."""
        while last is None or self._after < last:
            rowset, rows = self._next(self._after, where, self._size, last)
            yield rowset, rows
            if not rows:
                return
            self._after = self._id(rows[-1])

    def _next(self, after: int, where: str, size: int, last: int | None = None) -> Page:
        """Return the rows past an ID in order, unless paging by ID would lose some."""
        rowset, rows = self._fetch(after, where, size, last)
        ids = list(map(self._id, rows))
        unsorted, old = ids != sorted(ids), any(number <= after for number in ids)
        if (unsorted or old) and len(rows) >= size:
            raise ServerError(
                f"Site Data ignored the query by which {self._types.title!r} is paged, so rows "
                f"would be lost. {_OTHER_WAYS}"
            )
        # A short page is probably all there is, and then it does no harm.
        self._ignored_order |= unsorted
        self._ignored_where |= old
        by_id = dict(zip(ids, rows, strict=True))
        return rowset, [by_id[number] for number in sorted(by_id) if number > after]

    def _fetch(self, after: int, where: str, size: int, last: int | None = None) -> Page:
        upper = "" if last is None else caml.id_test("Leq", last)
        test = caml.join("And", [caml.join("And", [caml.id_test("Gt", after), upper]), where])
        reply = call(
            self._web,
            "GetListItems",
            strListName=self._types.name,
            strQuery=f"<Where>{test}</Where><OrderBy>{caml.field_ref('ID')}</OrderBy>",
            strViewFields="",
            uRowLimit=size,
        )
        document = document_of(self._web, reply, "xml", "listitems", "Folder", "Item")
        inner = child(document, "xml")
        rowset = document if inner is None else inner
        return rowset, row_attributes(rowset)

    def _id(self, row: Attributes) -> int:
        text = row.get("ows_ID", "")
        if not (text.isdecimal() and len(text) <= 10):
            raise DecodeError(f"A row's ID is {excerpt(text)}.", table=self._types.title)
        return int(text)

    def _warn_of_doubts(self, count: int, *, skipped_folders: bool) -> None:
        title, stated = self._types.title, self._types.item_count or 0
        short = f"Site Data gave {count:,} of the {stated:,} rows of {title!r}"
        if self._where:
            if self._ignored_where:
                warn(f"Site Data ignored the filter on {title!r}. Read it through site.lists.")
        elif count < stated and (self._ignored_where or self._ignored_order):
            warn(f"{short}, and ignored the query by which it is paged. {_OTHER_WAYS}")
        elif count < stated and skipped_folders:
            warn(f"{short}, and none from inside its folders. {_OTHER_WAYS}")


def is_folder(row: Mapping[str, str]) -> bool:
    return _bare(row, "FSObjType") == "1"


def _bare(row: Mapping[str, str], name: str) -> str:
    return row.get(f"ows_{name}", "").split(";#", 1)[-1]
