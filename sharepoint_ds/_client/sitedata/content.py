"""`site.data.content`: GetContent's eight object types."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING
from uuid import UUID

from sharepoint_ds._client.lists import Attachment
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._client.sitedata import documents
from sharepoint_ds._client.sitedata.arguments import database_guid, item_number
from sharepoint_ds._client.sitedata.calls import content_page, get_content
from sharepoint_ds._client.sitedata.facts import Facts
from sharepoint_ds._client.sitedata.results import (
    Database,
    ListInfo,
    SiteInfo,
    WebApplication,
    WebInfo,
)
from sharepoint_ds._client.sitedata.rows import (
    ListName,
    ListTypes,
    list_key,
    list_name,
    list_types,
    row_attributes,
    rowset_columns,
    typed_rows,
)
from sharepoint_ds._client.sitedata.security import Permission, read_permissions
from sharepoint_ds._errors import DecodeError, NotFoundError, QueryError, ServerError, excerpt
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.row import Row, values_of
from sharepoint_ds._xml import Element, child, children

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web


@dataclass(frozen=True, slots=True, kw_only=True)
class Item:
    """An item, file or folder, with who may use it.

    Attributes:
        row: Its values, of the same types as through `site.lists`.
        permissions: Its access list, own or inherited, or `None` if the server did not send it.
        inherits_permissions: Whether that is the list of the folder or list that holds it.
    """

    row: Row
    permissions: tuple[Permission, ...] | None = field(repr=False)
    inherits_permissions: bool | None


class Content:
    """What a crawler reads, access lists included.

    A list is named by its title, its GUID or itself. Without the Full Read policy, any method may
    raise `AccessDeniedError`.
    """

    def __init__(self, web: "Web") -> None:
        self._web = web

    def web_application(self) -> WebApplication:
        """Return the web application, with its content databases and policies."""
        return documents.application_content(get_content(self._web, "VirtualServer"))

    def database(self, id: UUID | str) -> Database:
        """Return a content database, with its site collections."""
        document = get_content(self._web, "ContentDatabase", objectId=database_guid(id))
        return documents.database_content(document)

    def site(self) -> SiteInfo:
        """Return the site collection, with its groups and its root web."""
        return documents.site_content(get_content(self._web, "SiteCollection"))

    def web(self) -> WebInfo:
        """Return this web, with its users, access list, sub-webs, lists and files."""
        return documents.web_content(get_content(self._web, "Site"))

    def list(self, list: ListName) -> ListInfo:
        """Return a list, with its access list, views and columns."""
        name = list_name(self._web, list)
        return documents.list_content(get_content(self._web, "List", objectId=name))

    def folder(self, list: ListName, path: str = "", *, recursive: bool = False) -> Iterator[Item]:
        """Yield a folder's items and folders, page by page.

        Args:
            list: The list.
            path: The folder's path below the list's root, such as `"Reports/2024"`.
            recursive: Go on into each folder, after the one that holds it.
        """
        if not isinstance(path, str):
            raise QueryError(f"A folder's path is text, not {excerpt(path)}.")
        types = list_types(self._web, list)
        pending = deque([path.strip("/")])
        seen: set[object] = set()
        while pending:
            current = pending.popleft()
            for item in self._children(types, current):
                identity = item.row.get("ID") or values_of(item.row)
                if identity in seen:  # moved while the folders were being read
                    continue
                seen.add(identity)
                yield item
                if recursive and item.row.get("FSObjType") == 1:
                    pending.append(f"{current}/{_folder_name(item, types)}".lstrip("/"))

    def item(self, list: ListName, id: int) -> Item:
        """Return one item, or raise `NotFoundError`."""
        number = item_number(id)
        types = list_types(self._web, list)
        document = get_content(
            self._web, "ListItem", children=False, objectId=types.name, itemId=str(number)
        )
        for item in _items(document, types, self._web.limits):
            return item
        raise NotFoundError(f"The list {types.title!r} has no item {number}.")

    def attachments(self, list: ListName, id: int) -> tuple[Attachment, ...]:
        """Return an item's attachments."""
        number, name = item_number(id), list_name(self._web, list)
        document = get_content(self._web, "ListItemAttachments", objectId=name, itemId=str(number))
        urls = (
            each.need(each.url, "URL") for each in map(Facts.of, children(document, "Attachment"))
        )
        return attachments_at(self._web, name, number, urls)

    def __repr__(self) -> str:
        return f"<Content of {self._web.url}>"

    def _children(self, types: ListTypes, path: str) -> Iterator[Item]:
        position = ""
        positions: set[str] = set()
        while True:
            document, position = content_page(
                self._web, "Folder", objectId=types.name, folderUrl=path, lastItemIdOnPage=position
            )
            if position in positions:
                raise ServerError(
                    f"Site Data goes round in circles in the folder {path!r} of {types.title!r}: "
                    f"it ended two pages at {excerpt(position)}. Read it through site.lists."
                )
            yield from _items(document, types, self._web.limits)
            if not position:
                return
            positions.add(position)


def attachments_at(web: "Web", name: str, id: int, urls: Iterable[str]) -> tuple[Attachment, ...]:
    key = list_key(name)  # only a title if Lists.asmx, which deletes attachments, is closed anyway
    source = Source(web, {"ID": str(key if isinstance(key, UUID) else UUID(int=0))})
    return tuple(Attachment(url.rpartition("/")[2], url, source, id) for url in urls)


def _folder_name(folder: Item, types: ListTypes) -> str:
    if not folder.row.get("FileLeafRef"):
        raise DecodeError("A folder has no name.", table=types.title, column="FileLeafRef")
    return str(folder.row["FileLeafRef"])


def _items(document: Element, types: ListTypes, limits: Limits) -> Iterator[Item]:
    rowset = child(document, "xml")
    parents = child(child(document, "Metadata"), "scope")  # not the item's own
    inherited = Facts.of(parents).guid("id")
    scopes = [parents, *children(child(rowset, "scopes"), "scope")]
    access = {Facts.of(scope).guid("id"): read_permissions(scope) for scope in scopes}
    attributes = row_attributes(rowset)
    columns = rowset_columns(types, rowset, attributes, limits)
    for row in typed_rows(types, columns, attributes, limits):
        scope = row.get("ScopeId")
        yield Item(
            row=row,
            permissions=access.get(scope) if scope else None,
            inherits_permissions=scope == inherited if scope and inherited else None,
        )
