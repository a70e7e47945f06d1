"""One list on one web: its schema, and the calls that name it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit
from uuid import UUID

from sharepoint_ds._client.plans import request_plan
from sharepoint_ds._client.replies import open_reply
from sharepoint_ds._codec.fields.schema import ListSchema, built_in_column, read_schema
from sharepoint_ds._codec.fields.write import integer
from sharepoint_ds._errors import DecodeError, NotFoundError, QueryError, excerpt
from sharepoint_ds._model.column import Column
from sharepoint_ds._query.caml import Compiler
from sharepoint_ds._query.names import ColumnFinder, stores_data
from sharepoint_ds._xml import Element, Payload, find

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

READ_PLAN = 1
PAGE_SIZE = 2000
# Farms allow 8 joins, or 12 since an update of 2013. One is left for a filter.
GROUP_SIZE = 7
GROUP_SIZE_SINCE_2016 = 11


class Source:
    """What every operation on a list needs to know. The schema is fetched when first needed."""

    def __init__(self, web: "Web", attributes: Mapping[str, str]) -> None:
        self.web = web
        self.attributes = attributes
        self.id = guid_of(attributes.get("ID") or attributes.get("Name", ""), "list")
        self.name = f"{{{self.id}}}".upper()
        self.count_is_stale = False
        self._known: tuple[ListSchema, ColumnFinder] | None = None
        request_plan(web, "lists.read_plan", READ_PLAN)
        self.proven_group_size: int | None = None

    @classmethod
    def open(cls, web: "Web", name: str) -> "Source":
        """Fetch a list by its title or its GUID in braces."""
        schema = _fetch_schema(web, name)
        source = cls(web, schema.attributes)
        source.adopt(schema)
        return source

    def adopt(self, schema: ListSchema) -> None:
        self._known = schema, ColumnFinder(schema.columns, schema.title)
        self.attributes = schema.attributes
        self.count_is_stale = False

    def complete(self, schema: ListSchema) -> ListSchema:
        """Return a schema from the change log, with what GetList says where it is silent."""
        if not _has_id(schema):
            return _fetch_schema(self.web, self.name)
        known = self.schema
        return replace(
            schema,
            bias=known.bias if schema.bias is None else schema.bias,
            attributes={**known.attributes, **{k: v for k, v in schema.attributes.items() if v}},
            server=schema.server or known.server,
        )

    def reload(self) -> None:
        self.adopt(_fetch_schema(self.web, self.name))

    def _loaded(self) -> tuple[ListSchema, ColumnFinder]:
        while self._known is None:
            self.reload()
        return self._known

    @property
    def has_schema(self) -> bool:
        return self._known is not None

    @property
    def schema(self) -> ListSchema:
        return self._loaded()[0]

    @property
    def find(self) -> ColumnFinder:
        return self._loaded()[1]

    def built_in(self, name: str) -> Column:
        """Return a column that the rows of every list have, even if its schema leaves it out."""
        return self.find.internal(name) or built_in_column(name) or self.find(name)

    @property
    def _major_version(self) -> int:
        """12 for SharePoint 2007, 14 for 2010, 15 for 2013 and 16 for all since."""
        major = self.schema.server.get("ServerVersion", "").partition(".")[0]
        return int(major) if major.isdecimal() and len(major) < 4 else 14

    @property
    def compile(self) -> Compiler:
        return Compiler(self.find, modern=self._major_version >= 14)

    @property
    def group_size(self) -> int:
        """The most lookup columns to ask for at once."""
        if self.proven_group_size:
            return self.proven_group_size
        if self._major_version >= 16:
            return self.web.setting("lists.group_size_since_2016", GROUP_SIZE_SINCE_2016)
        return self.web.setting("lists.group_size", GROUP_SIZE)

    @property
    def title(self) -> str:
        return self.attributes.get("Title", "")

    @property
    def item_count(self) -> int:
        count = self.attributes.get("ItemCount", "")
        return int(count) if count.isdecimal() else 0

    @property
    def is_library(self) -> bool:
        return self.attributes.get("BaseType") == "1"

    @property
    def root(self) -> str:
        """The list's own folder, in the form of `FileRef`: without a leading slash."""
        return self.schema.attributes.get("RootFolder", "").strip("/")

    @property
    def stored_columns(self) -> list[Column]:
        return list(filter(stores_data, self.schema.columns))

    @property
    def page_size(self) -> int:
        """Rows in a page and IDs in a window, which must both stay under the view threshold."""
        size = self.web.setting("lists.page_size", PAGE_SIZE)
        threshold = self.attributes.get("MaxItemsPerThrottledOperation", "")
        if threshold.isdecimal() and len(threshold) <= 10 and int(threshold) > 1:
            return min(size, int(threshold) - 1)
        return size

    def address(self, path: str) -> str:
        """Return a `FileRef` as the server writes addresses: absolute, and not percent-encoded."""
        web = urlsplit(self.web.url)
        return f"{web.scheme}://{web.netloc}/{path.lstrip('/')}"

    def call(self, operation: str, **parameters: Any) -> Payload:
        return self.web.call("lists", operation, listName=self.name, **parameters)

    def ask(self, operation: str, *, service: str = "lists", **parameters: Any) -> Element:
        """Call an operation whose answer is small, and return its response element."""
        payload = self.web.call(service, operation, listName=self.name, **parameters)
        return open_reply(payload, operation, self.web.limits)

    def no_item(self, item_id: int) -> NotFoundError:
        return NotFoundError(
            f"The list {self.title!r} has no item {item_id}, or this account may not see it."
        )


def _fetch_schema(web: "Web", name: str) -> ListSchema:
    reply = open_reply(web.call("lists", "GetList", listName=name), "GetList", web.limits)
    element = find(reply, "List")
    if element is None:
        raise DecodeError(f"The reply to GetList for {name!r} holds no list.")
    schema = read_schema(element, web.limits)
    if not _has_id(schema):
        raise DecodeError(
            "The list has no ID column, so it cannot be read completely. "
            "Read an external list through site.services.lists.",
            table=schema.title,
        )
    return schema


def _has_id(schema: ListSchema) -> bool:
    return any(column.name == "ID" for column in schema.columns)


def guid_of(text: str, what: str) -> UUID:
    """Read the GUID that the server gave for a list or a view."""
    try:
        return UUID(text.strip())
    except ValueError:
        raise DecodeError(f"The server gave {excerpt(text)} as the GUID of a {what}.") from None


def item_id_of(item: object) -> int:
    """Return the ID of an item that a caller gave as a row or a number."""
    number = item.get("ID") if isinstance(item, Mapping) else item
    try:
        return int(integer(number))
    except ValueError:
        raise QueryError(f"An item's ID is a whole number, not {excerpt(number)}.") from None
