"""GetChanges: the change log of a site collection or a content database, as a flat stream."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal
from uuid import UUID

from sharepoint_ds._client.sitedata.calls import call, document_of
from sharepoint_ds._client.sitedata.documents import list_content
from sharepoint_ds._client.sitedata.facts import Facts
from sharepoint_ds._client.sitedata.rows import (
    ListTypes,
    list_types,
    row_attributes,
    rowset_columns,
    typed_rows,
)
from sharepoint_ds._client.sitedata.security import Permission, read_permissions
from sharepoint_ds._client.sitedata.tokens import Position, make_token
from sharepoint_ds._codec.faults import one_line
from sharepoint_ds._errors import DecodeError, ServerError, TokenExpiredError, warn
from sharepoint_ds._model.row import Row
from sharepoint_ds._xml import Element, child, local, text_of

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

State = Literal["added", "modified", "deleted"]

# Seconds on 2007. Later servers read it as 60 times the changes wanted: below 60 they never
# advance, and above 600 they have been seen to lose changes.
_TIMEOUT = 600

_KINDS = {"SPContentDatabase": "database", "SPListItem": "item"}
_STATES: dict[str | None, State] = {"Add": "added", "Delete": "deleted"}
# A token from before the log's start, and one of another object. A fault may have no code.
_TOKEN_CODES = (0x810200BC, 0x810200BB)
_ABOUT_THE_TOKEN = re.compile(r"change ?(?:token|log|id)|invalid ?token", re.IGNORECASE)
_PATH_IDS = re.compile(r"/(siteid|webid|listid|itemid)=([^/]*)")


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """One object that changed. What the server did not send is `None`.

    Attributes:
        kind: `"database"`, `"site"`, `"web"`, `"list"`, `"view"`, `"item"`, `"folder"` or `"file"`.
            A list's own folders and files are items.
        state: `"added"`, `"modified"` or `"deleted"`.
        action: The server's word for it, such as `"UpdateSecurity"`. `"UpdateDeep"` means that
            everything below needs reading again.
        security_changed: Whether its access list changed.
        id: The object's GUID, which for an item is its `UniqueId`.
        url: The page that shows it.
        site_id: The site collection that it is, or is in. Likewise `web_id` and `list_id`.
        item_id: An item's ID.
        row: An item's values now, of the same types as through `site.lists`.
        permissions: The access list of a web, list or item.
    """

    kind: str
    state: State
    action: str | None
    security_changed: bool
    id: UUID | None
    url: str | None
    site_id: UUID | None
    web_id: UUID | None
    list_id: UUID | None
    item_id: int | None
    row: Row | None = field(repr=False)
    permissions: tuple[Permission, ...] | None = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class ChangePage:
    """The changes of one reply. Store `token` once they are dealt with, and resume from it."""

    changes: tuple[Change, ...]
    token: str

    def __iter__(self) -> Iterator[Change]:
        return iter(self.changes)

    def __repr__(self) -> str:
        states = Counter(change.state for change in self.changes)
        counts = ", ".join(f"{count} {state}" for state, count in states.items())
        return f"<ChangePage: {counts or 'no changes'}>"


@dataclass(frozen=True, slots=True)
class _Place:
    """What a node's ancestors said of where it is."""

    web: "Web"
    ids: dict[str, UUID | None] = field(default_factory=dict)
    list: Element | None = None


def read_changes(web: "Web", position: Position) -> Iterator[ChangePage]:
    """Yield at least one page, and go on until the log's end as it was at the first."""
    reached, end = position.change_id, None
    visited = {reached}
    while True:
        reply = _ask(web, position, reached, end)
        facts = Facts.of(reply)
        reached = facts.url("LastChangeId", "startChangeId") or reached
        end = facts.url("CurrentChangeId", "endChangeId")
        more = facts.flag("moreChanges")
        if more is None:
            more = reached not in visited and end not in (None, reached)
        if more and reached in visited:
            raise ServerError(
                f"GetChanges at {web.url} says that there are more changes, but does not advance. "
                "Try the last token again later, or crawl afresh."
            )
        visited.add(reached)
        changes: tuple[Change, ...] = ()
        if text_of(child(reply, "GetChangesResult")).strip():
            report = document_of(web, reply, "SPSite", "SPContentDatabase")
            changes = tuple(_Flattener().changes(report, _Place(web)))
        yield ChangePage(changes=changes, token=make_token(reached))
        if not more:
            return


def _ask(web: "Web", position: Position, start: str, end: str | None) -> Element:
    try:
        return call(
            web,
            "GetChanges",
            objectType=position.object_type,
            contentDatabaseId=f"{{{position.scope_id}}}",
            LastChangeId=start,
            CurrentChangeId=end,
            Timeout=_TIMEOUT,
        )
    except ServerError as error:
        if error.code not in _TOKEN_CODES and not _ABOUT_THE_TOKEN.search(error.detail):
            raise
        raise TokenExpiredError(
            "The change log no longer reaches back to this token, or it is another site's. "
            f"Take a new one with change_token(), then crawl afresh. {error}",
            code=error.code,
            correlation_id=error.correlation_id,
            detail=error.detail,
        ) from None


class _Flattener:
    """Walks one report. Its rows are as of now, so the types of an earlier one may not fit."""

    def __init__(self) -> None:
        self._types: dict[UUID, ListTypes] = {}

    def changes(self, node: Element, place: _Place) -> Iterator[Change]:
        kind = _KINDS.get(local(node)) or local(node).removeprefix("SP").lower()
        facts = Facts.of(node)
        content = child(node, local(node).removeprefix("SP"))  # a deleted node has none
        path = Facts(local(node), dict(_PATH_IDS.findall(facts.text("InternalUrl") or "")))
        metadata = Facts.of(child(content, "Metadata"))
        own_id = _own_id(facts) or metadata.guid("ID")
        named = {each: path.guid(f"{each}id") for each in ("site", "web", "list")} | {kind: own_id}
        place = replace(place, ids=place.ids | {each: id for each, id in named.items() if id})
        if kind == "web" and (url := metadata.url("URL")):
            place = replace(place, web=place.web.at(url))
        elif kind == "list":
            place = replace(place, list=content)
        _report_trouble(child(node, "Messages"))

        action = facts.text("Change")
        security_changed = bool(facts.flag("UpdateSecurity")) or action == "UpdateSecurity"
        if action != "Unchanged" or security_changed:
            row = self._row(content, place) if kind == "item" else None
            access = child(content, "permissions" if kind == "item" else "ACL")
            yield Change(
                kind=kind,
                state=_STATES.get(action, "modified"),
                action=action,
                security_changed=security_changed,
                id=own_id,
                url=_address(facts) or metadata.url("URL"),
                site_id=place.ids.get("site"),
                web_id=place.ids.get("web"),
                list_id=place.ids.get("list"),
                item_id=path.integer("itemid") or (row.get("ID") if row else None),
                row=row,
                permissions=read_permissions(access),
            )
        for below in node:
            if local(below).startswith("SP"):
                yield from self.changes(below, place)

    def _row(self, content: Element | None, place: _Place) -> Row | None:
        rows, list_id = row_attributes(content)[:1], place.ids.get("list")
        if not rows:
            return None
        if list_id is None:
            raise DecodeError("GetChanges sent an item without saying which list it is in.")
        if list_id not in self._types:
            described = None if place.list is None else list_content(place.list).columns
            self._types[list_id] = list_types(place.web, list_id, described)
        types, limits = self._types[list_id], place.web.limits
        return typed_rows(types, rowset_columns(types, None, rows, limits), rows, limits)[0]


def _own_id(facts: Facts) -> UUID | None:
    try:
        return facts.guid("Id")
    except DecodeError:  # it is a free string, and no token would ever get past this change
        return None


def _address(facts: Facts) -> str | None:
    server, page = facts.url("ServerUrl") or "", facts.url("DisplayUrl") or ""
    if not page or "://" in page:
        return page or None
    return f"{server.rstrip('/')}/{page.lstrip('/')}"


def _report_trouble(messages: Element | None) -> None:
    for exception in () if messages is None else messages.iter("{*}Exception"):
        if words := one_line(text_of(exception)):
            warn(f"The server could not report a change, which may be missing: {words[:300]}")
