"""What Site Data says of sites, webs and lists.

Two generations of operations describe the same things with different details, so they share these
types, and a detail that the server did not send is `None`.
"""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from uuid import UUID

from sharepoint_ds._client.sitedata.rights import Rights
from sharepoint_ds._client.sitedata.security import Group, Permission, Policy, Role, SiteUser
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.extended import Extended
from sharepoint_ds._model.named import Named


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """A site, web, list, view, folder or file that something else mentions.

    Attributes:
        url: As sent: not percent-encoded, and absolute or relative.
        id: Its GUID.
        title: A view's title.
        modified: When it last changed.
        is_folder: For a folder or a file, which it is.
        is_empty: Whether a list has no items.
    """

    url: str | None = None
    id: UUID | None = None
    title: str | None = None
    modified: datetime | None = None
    is_folder: bool | None = None
    is_empty: bool | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteAndWeb:
    """The addresses of the site collection and the web that hold an address."""

    site_url: str
    web_url: str


@dataclass(frozen=True, slots=True, kw_only=True)
class UrlSegments:
    """What an address names. `web_id` may be `None` for the web that was asked."""

    web_id: UUID | None
    list_id: UUID | None
    item_id: int | None
    bucket_id: str | None


@dataclass(frozen=True, slots=True, kw_only=True)
class ListInfo:
    """A list or library. What the server did not send is `None`.

    Attributes:
        base_type: A name such as `"DocumentLibrary"`.
        base_template: A name such as `"Announcements"`.
        own_items_only: Whether users see only the items that they made, unless they manage lists.
        scope_id: Shared by all that have the same access list through inheritance.
        permissions: The access list.
        columns: The columns that are not hidden.
        metadata: Every detail as text, under the server's name for it.
    """

    id: UUID | None
    title: str | None
    description: str | None
    base_type: str | None
    base_template: str | None
    root_folder: str | None
    default_view_url: str | None
    author: str | None
    modified: datetime | None
    item_count: int | None
    own_items_only: bool | None
    allows_anonymous: bool | None
    inherits_permissions: bool | None
    scope_id: UUID | None
    permissions: tuple[Permission, ...] | None = field(repr=False)
    columns: Named[Column] | None = field(repr=False)
    views: tuple[Entry, ...] | None = field(repr=False)
    metadata: Extended = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class WebInfo:
    """A web. What the server did not send is `None`.

    Attributes:
        language: A Windows locale ID, such as 1033.
        scope_id: Shared by all that have the same access list through inheritance.
        permissions: The access list.
        webs: The webs directly below.
        files: The folders and files that belong to no list.
        metadata: Every detail as text, under the server's name for it.
    """

    url: str | None
    id: UUID | None
    title: str | None
    description: str | None
    author: str | None
    language: int | None
    created: datetime | None
    modified: datetime | None
    allows_anonymous: bool | None
    inherits_permissions: bool | None
    scope_id: UUID | None
    permissions: tuple[Permission, ...] | None = field(repr=False)
    users: tuple[SiteUser, ...] | None = field(repr=False)
    roles: tuple[Role, ...] | None = field(repr=False)
    webs: tuple[Entry, ...] | None = field(repr=False)
    lists: tuple[Entry, ...] | None = field(repr=False)
    files: tuple[Entry, ...] | None = field(repr=False)
    metadata: Extended = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class SiteInfo:
    """A site collection. What the server did not send is `None`.

    Attributes:
        webs: Its webs. A very large collection may not list them all, but `Site.walk` finds them.
        metadata: Every detail as text, under the server's name for it.
    """

    url: str | None
    id: UUID | None
    modified: datetime | None
    database_id: UUID | None
    root_web: WebInfo | None = field(repr=False)
    webs: tuple[Entry, ...] | None = field(repr=False)
    users: tuple[SiteUser, ...] | None = field(repr=False)
    groups: tuple[Group, ...] | None = field(repr=False)
    metadata: Extended = field(repr=False)

    def member(self, member_id: int) -> SiteUser | Group | None:
        """Return the user or group that a `Permission` names, or `None` if it was not listed."""
        return self._members.get(member_id)

    @cached_property
    def _members(self) -> dict[int, SiteUser | Group]:
        groups = self.groups or ()
        in_groups = (user for group in groups for user in group.users or ())
        known: list[SiteUser | Group] = [*in_groups, *(self.users or ()), *groups]
        return {each.id: each for each in known}


@dataclass(frozen=True, slots=True, kw_only=True)
class Database:
    """A content database, and the site collections in it."""

    id: UUID | None
    sites: tuple[Entry, ...] | None
    metadata: Extended = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class WebApplication:
    """A web application. What the server did not send is `None`, as `version` is on 2007."""

    url: str | None
    id: UUID | None
    version: str | None
    database_ids: tuple[UUID, ...] | None
    policies: tuple[Policy, ...] | None = field(repr=False)
    anonymous_grant: Rights | None = field(repr=False)
    anonymous_deny: Rights | None = field(repr=False)
    metadata: Extended = field(repr=False)
