"""One page of rows with any number of columns, whatever the lookup column threshold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import itemgetter

from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._client.lists.thresholds import too_many_joins
from sharepoint_ds._codec.rowset.read import Page, PageReader
from sharepoint_ds._errors import ConflictError, DecodeError, ThresholdError
from sharepoint_ds._model.column import Column, row_index
from sharepoint_ds._model.row import Row, make_rows, values_of
from sharepoint_ds._query import caml
from sharepoint_ds._query.conditions import F
from sharepoint_ds._query.plan import BY_ID, column_groups, needs_join
from sharepoint_ds._xml import escape_attribute, escape_text, find

VERSION = "owshiddenversion"
_ATTEMPTS = 8


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """Everything about one GetListItems but its columns."""

    where: str
    size: int
    order: tuple[caml.SortKey, ...] = BY_ID
    folder: str | None = None
    position: str | None = None


def view_fields(columns: Iterable[Column]) -> str:
    """Name every column, and the hidden notes that hold the GUIDs of terms."""
    names = dict.fromkeys(name for c in columns for name in (c.name, c.text_field) if name)
    return f"<ViewFields>{''.join(map(caml.field_ref, names))}</ViewFields>"


def query_options(*, folder: str | None = None, position: str | None = None) -> str:
    """State every option that matters, so that no view decides.

    Folder rows are always asked for: only that scope is known to pass the list view threshold.
    """
    return (
        "<QueryOptions><DateInUtc>TRUE</DateInUtc><ExpandUserField>TRUE</ExpandUserField>"
        "<IncludeMandatoryColumns>FALSE</IncludeMandatoryColumns>"
        '<ViewAttributes Scope="RecursiveAll"/>'
        + (f"<Folder>/{escape_text(folder)}</Folder>" if folder else "")
        + (
            f'<Paging ListItemCollectionPositionNext="{escape_attribute(position)}"/>'
            if position
            else ""
        )
        + "</QueryOptions>"
    )


def read_rows(reader: PageReader, content: bytes, title: str) -> Page:
    """Read a response. One that is about something else must not pass for an empty list."""
    page = reader.read(content)
    if find(page.outline, "listitems") is None:
        raise DecodeError("The server's reply holds no list items.", table=title)
    return page


def id_of(row: Row) -> int:
    """Return the ID of a row that was read, raw or typed."""
    try:
        return int(row["ID"])
    except (TypeError, ValueError):
        raise DecodeError(f"A row has {row['ID']!r} as its ID.", column="ID") from None


class Fetcher:
    """Reads rows of fixed columns, which must include `ID`.

    Columns that need too many joins are read in groups, by the same request, and put together by
    ID. An item whose parts are not all of one version is read again.
    """

    def __init__(self, source: Source, columns: Sequence[Column], *, raw: bool = False) -> None:
        self.source = source
        self.columns = list(columns)
        self.raw = raw
        self._bias = source.schema.bias
        self._keys = [source.built_in("ID"), source.built_in(VERSION)]
        self._plan(source.group_size)

    def _plan(self, group_size: int) -> None:
        self._group_size = group_size
        self._groups = column_groups(self.columns, group_size)
        if self.is_wide:
            self._groups = [
                self._keys + [column for column in group if column.name not in ("ID", VERSION)]
                for group in self._groups
            ]
        title, limits = self.source.title, self.source.web.limits
        self._readers = [
            PageReader(group, table=title, bias=self._bias, raw=self.raw, limits=limits)
            for group in self._groups
        ]

    @property
    def is_wide(self) -> bool:
        return len(self._groups) > 1

    def narrow(self, error: ThresholdError) -> None:
        """Use smaller groups from now on, or raise the error if that cannot help."""
        joins = sum(map(needs_join, self._groups[0]))
        if not too_many_joins(error) or joins < 2:
            raise error
        self._plan(joins // 2)

    def page(self, request: Request) -> tuple[Sequence[Row], str | None]:
        """Return a page's rows, and the position of the next page if there is one."""
        while True:
            try:
                page = self._joined(request) if self.is_wide else self._read(request)
            except ThresholdError as error:
                self.narrow(error)
            else:
                self.source.proven_group_size = min(self.source.group_size, self._group_size)
                return page

    def by_ids(self, ids: Sequence[int]) -> list[Row]:
        """Return the rows of those items that exist."""
        rows = (row for request in self._id_requests(ids) for row in self.page(request)[0])
        wanted = set(ids)
        return [row for row in rows if id_of(row) in wanted]

    def decode(self, content: bytes, group: int = 0) -> Page:
        """Type a response that holds one group of the columns."""
        return read_rows(self._readers[group], content, self.source.title)

    def _read(self, request: Request, group: int = 0) -> tuple[Sequence[Row], str | None]:
        payload = self.source.call(
            "GetListItems",
            query=caml.query(request.where, request.order),
            viewFields=view_fields(self._groups[group]),
            rowLimit=str(request.size),
            queryOptions=query_options(folder=request.folder, position=request.position),
        )
        page = self.decode(payload.content, group)
        return page.rows, page.next_page

    def _id_requests(self, ids: Sequence[int], where: str = "") -> Iterable[Request]:
        size = min(caml.IN_SIZE, self.source.page_size)
        for start in range(0, len(ids), size):
            chunk = ids[start : start + size]
            one = len(chunk) == 1
            named = caml.id_test("Eq", chunk[0]) if one else self.source.compile(F.ID.is_in(chunk))
            yield Request(where=caml.join("And", [named, where]), size=size)

    def _joined(self, request: Request) -> tuple[Sequence[Row], str | None]:
        found, next_page = self._attempt(request)
        for _ in range(_ATTEMPTS):
            torn = [item_id for item_id, values in found.items() if values is None]
            if not torn:
                return self._rows(filter(None, found.values())), next_page
            again: dict[int, tuple[object, ...] | None] = {}
            for retry in self._id_requests(torn, request.where):
                again |= self._attempt(retry)[0]
            for item_id in torn:
                if item_id in again:
                    found[item_id] = again[item_id]
                else:  # deleted meanwhile, or edited so that it no longer matches
                    del found[item_id]
        raise ConflictError(
            f"Item {torn[0]} of the list {self.source.title!r} changed each time it was read. Its "
            "lookup columns take several requests. Select fewer of them, or try again later."
        )

    def _attempt(self, request: Request) -> tuple[dict[int, tuple[object, ...] | None], str | None]:
        """Read every group. Give each item's values side by side, or `None` if they are torn."""
        rows, next_page = self._read(request)
        found: dict[int, tuple[object, ...] | None] = {id_of(row): values_of(row) for row in rows}
        keys = len(self._keys)
        for group in range(1, len(self._groups)) if found else ():
            parts = {id_of(row): values_of(row) for row in self._read(request, group)[0]}
            for item_id, values in found.items():
                part = parts.get(item_id)
                fits = values and part and values[:keys] == part[:keys]
                found[item_id] = values + part if values and part and fits else None
        return found, next_page

    def _rows(self, side_by_side: Iterable[tuple[object, ...]]) -> list[Row]:
        names = [column.name for group in self._groups for column in group]
        position = {name: index for index, name in enumerate(names)}
        in_order = itemgetter(*(position[column.name] for column in self.columns))
        return make_rows(row_index(self.columns), map(in_order, side_by_side))
