"""Site Data's descriptions as results: GetContent's documents, and the older structures."""

from collections.abc import Iterable
from dataclasses import replace

from sharepoint_ds._client.replies import inner_document
from sharepoint_ds._client.sitedata.facts import Facts
from sharepoint_ds._client.sitedata.results import (
    Database,
    Entry,
    ListInfo,
    SiteInfo,
    WebApplication,
    WebInfo,
)
from sharepoint_ds._client.sitedata.security import (
    read_groups,
    read_permissions,
    read_policies,
    read_roles,
    read_users,
)
from sharepoint_ds._codec.fields.schema import site_data_column
from sharepoint_ds._errors import DecodeError
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.named import Named
from sharepoint_ds._xml import Element, child, children, local

_OWN_ITEMS_ONLY = 2  # of ReadSecurity


def application_content(document: Element) -> WebApplication:
    facts, policies = Facts.of(child(document, "Metadata")), child(document, "Policies")
    holder = child(document, "ContentDatabases")
    databases = map(Facts.of, children(holder, "ContentDatabase"))
    return WebApplication(
        url=facts.url("URL"),
        id=facts.guid("ID"),
        version=facts.text("Version"),
        database_ids=None if holder is None else tuple(d.need(d.guid, "ID") for d in databases),
        policies=read_policies(policies),
        anonymous_grant=Facts.of(policies).rights("AnonymousGrantMask"),
        anonymous_deny=Facts.of(policies).rights("AnonymousDenyMask"),
        metadata=facts.raw,
    )


def database_content(document: Element) -> Database:
    facts = Facts.of(child(document, "Metadata"))
    return Database(
        id=facts.guid("ID"), sites=entries(child(document, "Sites")), metadata=facts.raw
    )


def site_content(document: Element) -> SiteInfo:
    web = child(document, "Web")
    root = None if web is None else web_content(web)
    return replace(
        _site(child(document, "Metadata")),
        root_web=root,
        users=root.users if root else None,
        groups=read_groups(child(document, "Groups")),
    )


def site_reply(reply: Element, limits: Limits) -> SiteInfo:
    groups = inner_document(child(reply, "strGroups"), limits)
    return replace(
        _site(_structure(reply, "sSiteMetadata")),
        webs=entries(child(reply, "vWebs")),
        users=read_users(inner_document(child(reply, "strUsers"), limits)),
        groups=read_groups(groups, _documents(child(reply, "vGroups"), limits)),
    )


def web_content(document: Element) -> WebInfo:
    folder = child(document, "FPFolder")
    files = () if folder is None else folder.iter("{*}Folder", "{*}File")
    return replace(
        _web(child(document, "Metadata")),
        permissions=read_permissions(child(document, "ACL")),
        users=read_users(child(document, "Users")),
        webs=entries(child(document, "Webs")),
        lists=entries(child(document, "Lists")),
        files=None if folder is None else entries(files),
    )


def web_reply(reply: Element, limits: Limits) -> WebInfo:
    metadata = _structure(reply, "sWebMetadata")
    roles = read_roles(
        inner_document(child(reply, "strRoles"), limits),
        _documents(child(reply, "vRolesUsers"), limits),
        _documents(child(reply, "vRolesGroups"), limits),
    )
    return replace(
        _web(metadata),
        permissions=read_permissions(inner_document(child(metadata, "Permissions"), limits)),
        roles=roles,
        webs=entries(child(reply, "vWebs")),
        lists=entries(child(reply, "vLists")),
        files=entries(child(reply, "vFPUrls")),
    )


def list_content(document: Element) -> ListInfo:
    return replace(
        list_summary(child(document, "Metadata")),
        permissions=read_permissions(child(document, "ACL")),
        columns=_columns(child(document, "Schema")),
        views=entries(child(document, "Views")),
    )


def list_reply(reply: Element, limits: Limits) -> ListInfo:
    metadata = _structure(reply, "sListMetadata")
    return replace(
        list_summary(metadata),
        permissions=read_permissions(inner_document(child(metadata, "Permissions"), limits)),
        columns=_columns(child(reply, "vProperties")),
    )


def list_summaries(reply: Element) -> tuple[ListInfo, ...]:
    return tuple(map(list_summary, children(child(reply, "vLists"), "_sList")))


def list_summary(metadata: Element | None) -> ListInfo:
    facts = Facts.of(metadata)
    read_security = facts.integer("ReadSecurity")
    return ListInfo(
        id=facts.guid("ID", "InternalName"),
        title=facts.text("Title"),
        description=facts.text("Description"),
        base_type=facts.text("BaseType"),
        base_template=facts.text("BaseTemplate"),
        root_folder=facts.url("RootFolder"),
        default_view_url=facts.url("DefaultViewUrl"),
        author=facts.text("Author"),
        modified=facts.time("LastModified"),
        item_count=facts.integer("ItemCount"),
        own_items_only=None if read_security is None else read_security == _OWN_ITEMS_ONLY,
        allows_anonymous=facts.flag("AllowAnonymousAccess"),
        inherits_permissions=facts.flag("InheritedSecurity"),
        scope_id=facts.guid("ScopeID"),
        permissions=None,
        columns=None,
        views=None,
        metadata=facts.raw,
    )


def entries(members: Iterable[Element] | None) -> tuple[Entry, ...] | None:
    return None if members is None else tuple(map(_entry, members))


def _entry(element: Element) -> Entry:
    facts = Facts.of(element)
    return Entry(
        url=facts.url("URL", "DefaultViewUrl"),
        id=facts.guid("ID", "InternalName"),
        title=facts.text("Title"),
        modified=facts.time("LastModified"),
        is_folder={"Folder": True, "File": False}.get(local(element), facts.flag("IsFolder")),
        is_empty=facts.flag("IsEmpty"),
    )


def _site(metadata: Element | None) -> SiteInfo:
    facts = Facts.of(metadata)
    return SiteInfo(
        url=facts.url("URL"),
        id=facts.guid("ID"),
        modified=facts.time("LastModified"),
        database_id=facts.guid("ContentDatabaseId"),
        root_web=None,
        webs=None,
        users=None,
        groups=None,
        metadata=facts.raw,
    )


def _web(metadata: Element | None) -> WebInfo:
    facts = Facts.of(metadata)
    return WebInfo(
        url=facts.url("URL"),
        id=facts.guid("ID", "WebID"),
        title=facts.text("Title"),
        description=facts.text("Description"),
        author=facts.text("Author"),
        language=facts.integer("Language"),
        created=facts.time("Created"),
        modified=facts.time("LastModified"),
        allows_anonymous=facts.flag("AllowAnonymousAccess"),
        inherits_permissions=facts.flag("InheritedSecurity"),
        scope_id=facts.guid("ScopeID"),
        permissions=None,
        users=None,
        roles=None,
        webs=None,
        lists=None,
        files=None,
        metadata=facts.raw,
    )


def _columns(holder: Element | None) -> Named[Column] | None:
    if holder is None:
        return None
    return Named(
        site_data_column(
            facts.need(facts.text, "Name"),
            facts.text("Title") or "",
            facts.text("TypeAsString", "Type") or "Text",
        )
        for facts in map(Facts.of, holder)
    )


def _structure(reply: Element, name: str) -> Element:
    structure = child(reply, name)
    if structure is None:
        raise DecodeError(f"Site Data sent a {local(reply)} without its {name}.")
    return structure


def _documents(holder: Element | None, limits: Limits) -> list[Element | None]:
    return [inner_document(text, limits) for text in children(holder, "string")]
