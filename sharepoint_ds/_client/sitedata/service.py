"""`site.data`: the operations of SiteData.asmx."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING
from urllib.parse import unquote
from uuid import UUID

from sharepoint_ds._client.lists import Attachment
from sharepoint_ds._client.sitedata import documents
from sharepoint_ds._client.sitedata.arguments import absolute, database_guid, item_number
from sharepoint_ds._client.sitedata.calls import call, call_checked, get_content
from sharepoint_ds._client.sitedata.changes import ChangePage, read_changes
from sharepoint_ds._client.sitedata.content import Content, attachments_at
from sharepoint_ds._client.sitedata.facts import Facts
from sharepoint_ds._client.sitedata.items import Items
from sharepoint_ds._client.sitedata.results import (
    Entry,
    ListInfo,
    SiteAndWeb,
    SiteInfo,
    UrlSegments,
    WebInfo,
)
from sharepoint_ds._client.sitedata.rows import ListName, list_key, list_name
from sharepoint_ds._client.sitedata.tokens import make_token, read_token
from sharepoint_ds._query.conditions import Condition
from sharepoint_ds._xml import child, children, text_of

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web


class SiteData:
    """Site Data's operations, with typed results. The types are in `sharepoint_ds.sitedata`.

    A list is named by its title, its GUID or itself. An address is absolute, or relative to the
    server or to this web. Without the Full Read policy, any method may raise `AccessDeniedError`.

    Attributes:
        content: GetContent, which describes each kind of object together with its access list.
    """

    def __init__(self, web: "Web") -> None:
        self._web = web
        self.content = Content(web)

    def site(self) -> SiteInfo:
        """Return the site collection, with its webs, users and groups (GetSite)."""
        return documents.site_reply(call_checked(self._web, "GetSite"), self._web.limits)

    def web(self) -> WebInfo:
        """Return this web, with its access list, roles, sub-webs, lists and files (GetWeb)."""
        info = documents.web_reply(call_checked(self._web, "GetWeb"), self._web.limits)
        return replace(info, url=unquote(self._web.url))

    def lists(self) -> tuple[ListInfo, ...]:
        """Return this web's lists, without their columns or access lists (GetListCollection)."""
        return documents.list_summaries(call_checked(self._web, "GetListCollection"))

    def list(self, list: ListName) -> ListInfo:
        """Return a list, with its columns and access list (GetList)."""
        name = list_name(self._web, list)
        reply = call_checked(self._web, "GetList", strListName=name)
        key = list_key(name)
        info = documents.list_reply(reply, self._web.limits)
        return replace(info, id=key) if isinstance(key, UUID) else info

    def items(
        self,
        list: ListName,
        where: Condition | str | None = None,
        *,
        limit: int | None = None,
        include_folders: bool = False,
        raw: bool = False,
    ) -> Items:
        """Return a list's rows in ID order, lazily, typed as by `site.lists` (GetListItems).

        Args:
            list: The list.
            where: A condition built from `F`, or CAML.
            limit: The most rows to give.
            include_folders: Give a row for each folder too.
            raw: Give the wire text.
        """
        return Items(self._web, list, where, limit=limit, include_folders=include_folders, raw=raw)

    def attachments(self, list: ListName, id: int) -> tuple[Attachment, ...]:
        """Return an item's attachments (GetAttachments)."""
        number, name = item_number(id), list_name(self._web, list)
        reply = call_checked(self._web, "GetAttachments", strListName=name, strItemId=str(number))
        urls = (text_of(each).strip() for each in children(child(reply, "vAttachments"), "string"))
        return attachments_at(self._web, name, number, filter(None, urls))

    def enumerate_folder(self, url: str = "") -> tuple[Entry, ...]:
        """Return the files and folders directly in a folder of this web (EnumerateFolder)."""
        reply = call_checked(self._web, "EnumerateFolder", strFolderUrl=absolute(self._web, url))
        return documents.entries(child(reply, "vUrls")) or ()

    def site_and_web(self, url: str) -> SiteAndWeb:
        """Return the site collection and the web that hold an address (GetSiteAndWeb)."""
        facts = Facts.of(call_checked(self._web, "GetSiteAndWeb", strUrl=absolute(self._web, url)))
        return SiteAndWeb(
            site_url=facts.need(facts.url, "strSite"), web_url=facts.need(facts.url, "strWeb")
        )

    def site_url(self, url: str) -> Entry:
        """Return the `url` and `id` of the site collection that holds an address (GetSiteUrl)."""
        facts = Facts.of(call_checked(self._web, "GetSiteUrl", Url=absolute(self._web, url)))
        return Entry(url=facts.need(facts.url, "siteUrl"), id=facts.guid("siteId"))

    def url_segments(self, url: str) -> UrlSegments | None:
        """Return the IDs behind an address, or `None` if it is not known (GetURLSegments)."""
        facts = Facts.of(call(self._web, "GetURLSegments", strURL=absolute(self._web, url)))
        if not facts.need(facts.flag, "GetURLSegmentsResult"):
            return None
        return UrlSegments(
            web_id=facts.guid("strWebID"),
            list_id=facts.guid("strListID"),
            item_id=facts.integer("strItemID"),
            bucket_id=facts.text("strBucketID"),
        )

    def change_token(self, *, database: UUID | str | None = None) -> str:
        """Return a token for now, in the log of this site collection or of a content database.

        Take it before a full crawl, so that `changes` covers what happens during the crawl.
        """
        if database is None:
            document = get_content(self._web, "SiteCollection", children=False)
        else:
            guid = database_guid(database)
            document = get_content(self._web, "ContentDatabase", children=False, objectId=guid)
        facts = Facts.of(child(document, "Metadata"))
        return make_token(facts.need(facts.url, "ChangeId"))

    def changes(self, token: str) -> Iterator[ChangePage]:
        """Yield what changed since a token, in at least one page (GetChanges).

        A caller who deals with a page and then stores its `token` can stop after any page and
        resume from it, in another process.

        Raises:
            QueryError: This is no Site Data token, or one of a newer format.
            TokenExpiredError: The log no longer reaches back to the token.
        """
        return read_changes(self._web, read_token(token))

    def __repr__(self) -> str:
        return f"<SiteData of {self._web.url}>"
