"""The documents that GetContent and GetChanges share, shaped like a real server's."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from sharepoint_ds.testing._fake import query
from sharepoint_ds.testing._fake.markup import element
from sharepoint_ds.testing._fake.rendering import ROWSET_NAMESPACES, RowOptions, rows_xml
from sharepoint_ds.testing._fake.sitedata import access
from sharepoint_ds.testing._fake.sitedata.service import DATABASE_ID, lower_braced
from sharepoint_ds.testing._fake.state.farm import Farm, WebState
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item

NO_ANONYMOUS = {"AllowAnonymousAccess": False, "AnonymousViewListItems": False}
_STORAGE_TYPES = {
    "integer": "i4",
    "number": "float",
    "currency": "float",
    "boolean": "boolean",
    "datetime": "datetime",
}


def change_id(farm: Farm, number: int, *, database: bool) -> str:
    """Return the place in the log after a change. The same place always has the same text."""
    time = next((each.time for each in reversed(farm.changes) if each.number <= number), None)
    ticks = ((time or farm.root.created) - datetime.min.replace(tzinfo=UTC)) // timedelta(seconds=1)
    scope = f"0;{DATABASE_ID}" if database else f"1;{farm.id}"
    return f"1;{scope};{ticks * 10**7};{number}"


def modified(web: WebState) -> datetime:
    return max((each.modified for each in web.lists), default=web.created)


def base_type(owner: ListState) -> dict[str, str]:
    name = "DocumentLibrary" if owner.is_library else "GenericList"
    return {"BaseType": name, "BaseTemplate": name}


def default_view_url(owner: ListState) -> str:
    return owner.views[0].url if owner.views else ""


def shown_fields(owner: ListState) -> list[dict[str, str]]:
    shown = (field for field in owner.fields.values() if not field.hidden)
    # Site Data gives the base of a field's type, which for taxonomy is no type at all.
    types = {field: "Invalid" if field.kind == "term" else field.type for field in shown}
    bases = {"LookupMulti": "Lookup", "UserMulti": "User"}
    return [{"Name": f.name, "Title": f.title, "Type": bases.get(t, t)} for f, t in types.items()]


def database_xml(farm: Farm, origin: str, *, children: bool) -> str:
    now = change_id(farm, farm.change_number, database=True)
    metadata = element("Metadata", {"ChangeId": now, "ID": lower_braced(DATABASE_ID)})
    site = element("Site", {"URL": origin + farm.root.path, "ID": lower_braced(farm.id)})
    return element("ContentDatabase", None, metadata + children * element("Sites", None, site))


def site_xml(farm: Farm, origin: str, *, children: bool) -> str:
    metadata = {
        "URL": origin + farm.root.path,
        "ID": lower_braced(farm.id),
        "LastModified": _time(max(map(modified, farm.root.walk()))),
        "PortalURL": "",
        "UserProfileGUID": "",
        "RootWebId": lower_braced(farm.root.id),
        "ChangeId": change_id(farm, farm.change_number, database=False),
        "ContentDatabaseId": lower_braced(DATABASE_ID),
    }
    memberships = (
        access.group_xml(farm, group) + access.users_xml(farm, access.members_of(farm, group))
        for group in access.GROUPS
    )
    groups = element("Groups", None, "".join(element("Group", None, m) for m in memberships))
    root = web_xml(farm.root, origin, children=True) if children else ""
    return element("Site", None, element("Metadata", metadata) + groups + root)


def web_xml(web: WebState, origin: str, *, children: bool) -> str:
    metadata = {
        "URL": origin + web.path,
        "LastModified": _time(modified(web)),
        "Created": _time(web.created),
        "ID": lower_braced(web.id),
        "Title": web.title,
        "Description": web.description,
        "Author": web.farm.owner.login,
        "Language": 1033,
        "NoIndex": False,
        "ScopeID": lower_braced(web.scope_id),
        **NO_ANONYMOUS,
    }
    webs = (
        {"URL": origin + sub.path, "ID": lower_braced(sub.id), "LastModified": _time(modified(sub))}
        for sub in web.webs
    )
    lists = (
        {
            "ID": lower_braced(each.id),
            "LastModified": _time(each.modified),
            "DefaultViewUrl": default_view_url(each),
        }
        for each in web.lists
    )
    parts = [
        element("Metadata", metadata),
        access.users_xml(web.farm, web.farm.users.values()),
        element("ACL", None, access.permissions_xml(access.WEB_GRANTS)),
        element("Webs", None, children * "".join(element("Web", each) for each in webs)),
        element("Lists", None, children * "".join(element("List", each) for each in lists)),
        children * element("FPFolder", None, element("Folders") + element("Files")),
    ]
    return element("Web", None, "".join(parts))


def list_xml(owner: ListState) -> str:
    scope_id, grants = access.scope_of(owner)
    below = len(owner.web.path) + 1
    metadata = {
        "ID": lower_braced(owner.id),
        "LastModified": _time(owner.modified),
        "Title": owner.title,
        "Description": owner.description,
        **base_type(owner),
        "DefaultViewUrl": default_view_url(owner),
        "RootFolder": owner.path[below:],
        "Author": owner.farm.owner.name,
        "ItemCount": len(owner.items) + owner.unseen_items,
        "ReadSecurity": 1,
        "NoIndex": False,
        "ScopeID": lower_braced(scope_id),
        **NO_ANONYMOUS,
    }
    views = (
        {"URL": v.url[below:], "ID": lower_braced(v.id), "Title": v.title} for v in owner.views
    )
    parts = [
        element("Metadata", metadata),
        element("ACL", None, access.permissions_xml(grants)),
        element("Views", None, "".join(element("View", view) for view in views)),
        element("Schema", None, "".join(element("Field", each) for each in shown_fields(owner))),
    ]
    return element("List", None, "".join(parts))


def rows(owner: ListState, items: Sequence[Item], origin: str) -> str:
    text = rows_xml(
        owner, items, query.view_fields(owner, None), RowOptions(origin=origin, utc=True)
    )
    return text.replace(" />\n", " ows_ServerRedirected='0'/>\n")  # which no schema declares


def rowset_xml(owner: ListState, items: Sequence[Item], origin: str, scopes: str = "") -> str:
    fields = query.view_fields(owner, None)
    declared = "".join(_declaration(*pair) for pair in enumerate(fields, 1))
    row_type = element("s:ElementType", {"name": "row", "content": "eltOnly"}, declared)
    schema = element("s:Schema", {"id": "RowsetSchema"}, row_type)
    data = element("rs:data", {"ItemCount": len(items)}, rows(owner, items, origin))
    return f"<xml {ROWSET_NAMESPACES}>{schema}{scopes}{data}</xml>"


def _declaration(number: int, field: Field) -> str:
    is_binary = field.name in ("ContentTypeId", "MetaInfo")  # which a server calls integers
    datatype = {
        "dt:type": "int" if is_binary else _STORAGE_TYPES.get(field.kind, "string"),
        "dt:lookup": "true" if field.prefixed or field.is_join else None,
    }
    names = {"name": f"ows_{field.name}", "rs:name": field.title, "rs:number": number}
    return element("s:AttributeType", names, element("s:datatype", datatype))


def _time(moment: datetime) -> str:
    return f"{moment.replace(tzinfo=None).isoformat(' ')}Z"
