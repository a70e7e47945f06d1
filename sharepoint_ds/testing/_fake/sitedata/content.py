"""GetContent and GetListItems, whose results are documents inside a string."""

from collections.abc import Sequence

from sharepoint_ds.testing._fake import query
from sharepoint_ds.testing._fake.markup import element, text_elements
from sharepoint_ds.testing._fake.rendering import attachment_path
from sharepoint_ds.testing._fake.sitedata import access, documents
from sharepoint_ds.testing._fake.sitedata.service import (
    DATABASE_ID,
    lower_braced,
    named_item,
    named_list,
    number,
    operation,
)
from sharepoint_ds.testing._fake.soap import (
    BAD_PARAMETER,
    SoapError,
    SoapRequest,
    parse_xml,
    unsupported,
)
from sharepoint_ds.testing._fake.state.identity import guid_for, parse_guid
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item

NOT_FOUND = 0x80070002
_FOLDER_PAGE = 100
_FULL_READ = 0x400000300C231061


@operation("GetListItems")
def get_list_items(request: SoapRequest) -> str:
    owner = named_list(request, "strListName")
    if request.text("strViewFields").strip() or not (limit := number(request, "uRowLimit")):
        raise unsupported("strViewFields, or a uRowLimit of 0")
    caml = parse_xml(f"<Query>{request.text('strQuery')}</Query>")
    items, _ = query.select(owner, caml, user=request.user, limit=limit)
    return text_elements(GetListItemsResult=documents.rowset_xml(owner, items, request.origin))


@operation("GetContent", crawler=True)
def get_content(request: SoapRequest) -> str:
    if request.text("securityOnly") != "false":
        raise unsupported("securityOnly")
    if request.text("objectType") == "Folder":
        return _folder(request)
    return text_elements(GetContentResult=_document(request))


def _document(request: SoapRequest) -> str:
    kind, children = request.text("objectType"), request.text("retrieveChildItems") == "true"
    if kind == "VirtualServer":
        return _web_application(request)
    if kind == "ContentDatabase":
        if parse_guid(request.text("objectId")) != DATABASE_ID:
            raise SoapError("There is no such content database.", NOT_FOUND)
        return documents.database_xml(request.farm, request.origin, children=children)
    if kind == "SiteCollection":
        return documents.site_xml(request.farm, request.origin, children=children)
    if kind == "Site":
        return documents.web_xml(request.web, request.origin, children=children)
    if kind not in ("List", "ListItem", "ListItemAttachments"):
        raise SoapError(f"{kind!r} is not a valid ObjectType.", BAD_PARAMETER)
    owner = named_list(request, "objectId")
    if kind == "List":
        return documents.list_xml(owner)
    item = named_item(request, owner, "itemId")
    if kind == "ListItem":
        return element("Item", None, _item_data(owner, item.parent, [item], request.origin))
    urls = [request.origin + attachment_path(owner, item, name) for name in item.attachments or ()]
    found = "".join(element("Attachment", {"URL": url}) for url in urls)
    return element("Item", {"Count": len(urls)}, found)


def _web_application(request: SoapRequest) -> str:
    version = request.farm.settings.version
    metadata = {
        "ID": lower_braced(guid_for("application")),
        "Version": None if version.startswith("12.") else version,
        "URL": f"{request.origin}/",
    }
    crawler = {"LoginName": request.user.login, "GrantMask": _FULL_READ, "DenyMask": 0}
    anonymous = {"AnonymousGrantMask": 0, "AnonymousDenyMask": 0}
    database = element("ContentDatabase", {"ID": lower_braced(DATABASE_ID)})
    parts = [
        element("Metadata", metadata),
        element("ContentDatabases", None, database),
        element("Policies", anonymous, element("PolicyUser", crawler)),
    ]
    return element("VirtualServer", None, "".join(parts))


def _folder(request: SoapRequest) -> str:
    owner, path = named_list(request, "objectId"), request.text("folderUrl")
    folder = owner.find(path) if path else None
    if path and (folder is None or not folder.is_folder):
        raise SoapError(f"The folder {path!r} does not exist.", NOT_FOUND)
    after = number(request, "lastItemIdOnPage") if request.text("lastItemIdOnPage") else 0
    later = [owner.items[id] for id in owner.ids if id > after and owner.items[id].parent is folder]
    page = later[:_FOLDER_PAGE]
    return text_elements(
        GetContentResult=element("Folder", None, _item_data(owner, folder, page, request.origin)),
        lastItemIdOnPage=page[-1].id if len(later) > len(page) else None,
    )


def _item_data(owner: ListState, parent: Item | None, items: Sequence[Item], origin: str) -> str:
    """Write the parent's scope, then a rowset with the scopes of its own rows."""
    scope_id, grants = access.scope_of(owner, parent)
    inherited = element("scope", {"id": lower_braced(scope_id)}, access.permissions_xml(grants))
    scopes = "".join(
        element("scope", {"id": lower_braced(each)}, access.permission_entries(its_grants))
        for each, its_grants in dict(access.scope_of(owner, item) for item in items).items()
    )
    rowset = documents.rowset_xml(owner, items, origin, element("scopes", None, scopes))
    return element("Metadata", None, inherited) + rowset
