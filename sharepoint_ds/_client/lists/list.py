"""`List`: everything that can be done with one list or library."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any
from uuid import UUID

from sharepoint_ds._client.lists import files, writes
from sharepoint_ds._client.lists.change_page import ChangePage
from sharepoint_ds._client.lists.changes import follow_changes
from sharepoint_ds._client.lists.content_types import ContentType, list_content_types
from sharepoint_ds._client.lists.fetch import Fetcher
from sharepoint_ds._client.lists.folders import find_folder, folder_path
from sharepoint_ds._client.lists.items import Items, make_selection, select_columns, with_id
from sharepoint_ds._client.lists.methods import MethodMaker, is_read_only
from sharepoint_ds._client.lists.outcomes import Unsent
from sharepoint_ds._client.lists.source import Source, item_id_of
from sharepoint_ds._client.lists.versions import Version, read_versions, versioned_columns
from sharepoint_ds._client.lists.views import View, list_views, read_view
from sharepoint_ds._codec.fields.schema import ListSchema
from sharepoint_ds._errors import QueryError, excerpt
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row
from sharepoint_ds._query.conditions import Condition
from sharepoint_ds._query.written import WrittenQuery

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web


class List:
    """A list or a library, from `site.lists`.

    Its columns are fetched once. After someone changes them, take the list from `site.lists` again.
    """

    def __init__(self, source: Source) -> None:
        self._source = source

    @property
    def _web(self) -> "Web":
        return self._source.web

    @property
    def _schema(self) -> ListSchema:
        return self._source.schema

    @property
    def id(self) -> UUID:
        """The GUID, which survives a change of title."""
        return self._source.id

    @property
    def title(self) -> str:
        """The name that the site shows."""
        return self._source.title

    @property
    def description(self) -> str:
        """The description, or ""."""
        return self._source.attributes.get("Description", "")

    @property
    def item_count(self) -> int:
        """The server's own count, as of fetching the list or last writing to it.

        It can include folders, and items that this account may not see.
        """
        if self._source.count_is_stale:
            self._source.reload()
        return self._source.item_count

    @property
    def hidden(self) -> bool:
        """Whether the site hides the list from its users."""
        return self._source.attributes.get("Hidden", "").upper() == "TRUE"

    @property
    def is_library(self) -> bool:
        """Whether its items are files."""
        return self._source.is_library

    @property
    def root_folder(self) -> str:
        """The path of the list's own folder on its server, such as `/sites/ops/Lists/Tasks`."""
        return f"/{self._source.root}"

    @property
    def columns(self) -> Named[Column]:
        """Every column, hidden and computed ones too, by position or by name."""
        return self._source.schema.columns

    def items(
        self,
        where: Condition | str | None = None,
        *,
        select: str | Iterable[str] | None = None,
        order_by: str | Iterable[str] | None = None,
        folder: str | None = None,
        view: View | UUID | str | None = None,
        limit: int | None = None,
        include_folders: bool = False,
        raw: bool = False,
    ) -> Items:
        """Return the items lazily: by default all of them, from every folder, in ID order.

        Paging and both of the farm's thresholds are taken care of.

        Args:
            where: A condition built from `F`, or CAML.
            select: The columns, by internal or display name, to which `ID` is added. By default,
                every column that stores data.
            order_by: A column or several, each with a leading `-` for descending order.
            folder: Read only this folder and those below it, such as `"2024/Plans"`.
            view: Take a view's filter, and unless they are given, its order and its columns.
            limit: The most rows to give.
            include_folders: Give the folders' own rows too.
            raw: Give each value as the text that the server sent.

        Raises:
            QueryError: A name or a value does not fit the list.
            NotFoundError: There is no such view; or, on reading, no such folder.
            ThresholdError: On reading, the server refuses to sort a list this large.
        """
        if limit is not None and (type(limit) is not int or limit < 0):
            raise QueryError(f"limit is a number of rows, or None, not {excerpt(limit)}.")
        source = self._source
        query, shown = (WrittenQuery(), []) if view is None else read_view(source, view)
        selection = make_selection(source, where, order_by, query, folder_path(source, folder))
        chosen = (
            shown or source.stored_columns if select is None else select_columns(source, select)
        )
        columns = with_id(source, chosen)
        return Items(
            source, selection, columns, limit=limit, include_folders=include_folders, raw=raw
        )

    def get(self, id: int) -> Row:
        """Return the item or folder with this ID, or raise `NotFoundError`."""
        item_id = item_id_of(id)
        for row in Fetcher(self._source, self._source.stored_columns).by_ids([item_id]):
            return row
        raise self._source.no_item(item_id)

    def changes(self, token: str | None = None) -> Iterator[ChangePage]:
        """Yield what changed since a page's token, or without one, a snapshot. Never no page.

        Apply a page and then store its token, and you can stop after any page and miss nothing.
        When the list's columns have changed, a new snapshot starts by itself.

        Raises:
            QueryError: The token is damaged, or belongs to another list.
            TokenExpiredError: On reading, the server's log no longer reaches back to the token.
        """
        return follow_changes(self._source, token)

    def add(
        self,
        rows: Iterable[Mapping[str, Any]],
        *,
        folder: str | None = None,
        ignore_read_only: bool = False,
    ) -> list[Row]:
        """Add items, in batches, and return them as stored, in order.

        Args:
            rows: Mappings from column names to values, such as rows that were read.
            folder: The folder to add them to, which must exist.
            ignore_read_only: Leave out the columns that cannot be written, such as `Created`.

        Raises:
            QueryError: A name or a value does not fit the list. If earlier batches were stored,
                it is a `BatchError` too.
            BatchError: The write stopped part of the way. It tells what became of every row.
            UnknownOutcomeError: The answer to a batch was lost. It has `succeeded`, `unknown` and
                `unsent`.
        """
        if self.is_library:
            raise QueryError(f"{self.title!r} is a library, and this service cannot upload files.")
        if path := folder_path(self._source, folder):
            find_folder(self._source, path)
        maker = self._maker(rows, ignore_read_only)
        if isinstance(rows, Items) and rows._source.id == self.id:
            rows = list(rows)  # or the read would never catch up with what is added
        return writes.write_rows(self._source, rows, maker.new, path, foreign=maker.foreign)

    def update(
        self, rows: Iterable[Mapping[str, Any]], *, ignore_read_only: bool = False
    ) -> list[Row]:
        """Change the given columns of the items that `ID` names, and return them as stored.

        `None` empties a column. A row with the `owshiddenversion` that was read is stored only if
        nobody has changed the item since; otherwise the `BatchError` is a `ConflictError` too.
        With `ignore_read_only`, an append-only note that still holds the text given is not added
        to. Other options and errors are those of `add`.
        """
        maker = self._maker(rows, ignore_read_only)
        return writes.write_rows(self._source, rows, maker.update, foreign=maker.foreign)

    def delete(self, ids: Iterable[int | Mapping[str, Any]]) -> None:
        """Delete items, given as IDs or rows. Assume that they do not reach the recycle bin.

        A folder takes everything below it. Errors are those of `add`; `succeeded` holds IDs.
        """
        writes.write_rows(self._source, ids, MethodMaker(self._source).delete)

    def create_folder(self, path: str) -> Row:
        """Make a folder such as `"2024/Plans"`, and any missing above it, and return its row.

        A folder that exists already is no error.
        """
        if not (full_path := folder_path(self._source, path)):
            raise QueryError(f"Name a folder below the list's own, not {excerpt(path)}.")
        return writes.create_folder(self._source, full_path)

    def attachments(self, id: int) -> tuple[files.Attachment, ...]:
        """Return an item's attachments, or raise `NotFoundError` if there is no such item."""
        return files.list_attachments(self._source, item_id_of(id))

    def add_attachment(self, id: int, name: str, content: files.Content) -> files.Attachment:
        """Attach bytes, a `Path` or a binary file. A name that is in use is a `ServerError`."""
        return files.add_attachment(self._source, item_id_of(id), name, content)

    def download(self, id: int | Mapping[str, Any], target: files.Target) -> int:
        """Stream a library's file, given as an ID or a row, as `Attachment.download` does."""
        return files.download_file(self._source, item_id_of(id), target)

    def versions(
        self, id: int, *, select: str | Iterable[str] | None = None
    ) -> tuple[Version, ...]:
        """Return an item's history, newest first, at the cost of one call a column.

        Args:
            id: The item. If there is none, `NotFoundError` is raised.
            select: The columns. By default, all that are neither hidden nor read-only.
        """
        source = self._source
        columns = versioned_columns(source) if select is None else select_columns(source, select)
        return read_versions(source, item_id_of(id), columns)

    def views(self) -> tuple[View, ...]:
        """Return the list's views."""
        return list_views(self._source)

    def content_types(self) -> tuple[ContentType, ...]:
        """Return the kinds of item that the list holds."""
        return list_content_types(self._source)

    def _maker(self, rows: object, ignore_read_only: bool) -> MethodMaker:
        foreign: set[str | None] = set()
        if ignore_read_only and isinstance(rows, Items):
            # Two lists rarely have the same built-in, calculated and hidden columns.
            foreign = {column.name for column in rows.columns if is_read_only(column)}
            foreign |= {column.text_field for column in rows.columns}
        elif ignore_read_only and isinstance(rows, Unsent):
            foreign = set(rows.foreign)
        return MethodMaker(self._source, ignore_read_only=ignore_read_only, foreign=foreign)

    def __repr__(self) -> str:
        return f"<{'Library' if self.is_library else 'List'} {self.title!r}>"
