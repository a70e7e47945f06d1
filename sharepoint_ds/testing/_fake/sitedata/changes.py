"""GetChanges: a stretch of the change log as a tree, whose unchanged nodes are only a path."""

import re
from bisect import bisect_right
from itertools import groupby

from sharepoint_ds.testing._fake.markup import element, text_elements
from sharepoint_ds.testing._fake.sitedata import access, documents
from sharepoint_ds.testing._fake.sitedata.service import (
    DATABASE_ID,
    lower_braced,
    number,
    operation,
)
from sharepoint_ds.testing._fake.soap import BAD_PARAMETER, SoapError, SoapRequest
from sharepoint_ds.testing._fake.state.identity import parse_guid
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Change

_MOST_CHANGES = 10  # a server that is asked for more passes over the rest


@operation("GetChanges", crawler=True)
def get_changes(request: SoapRequest) -> str:
    farm, kind = request.farm, request.text("objectType")
    database = kind == "ContentDatabase"
    scope = DATABASE_ID if database else farm.id
    known = kind in ("ContentDatabase", "SiteCollection", "Site")
    if not known or parse_guid(request.text("contentDatabaseId")) != scope:
        raise SoapError("The change token is for another object.", BAD_PARAMETER)
    start = _position(request, "LastChangeId")
    given_end = request.text("CurrentChangeId")
    end = _position(request, "CurrentChangeId") if given_end else farm.change_number
    first, last = (bisect_right(farm.changes, n, key=lambda c: c.number) for n in (start, end))
    wanted = number(request, "Timeout") // 60  # as on 2010 and later, where it is no timeout
    batch = farm.changes[first : min(last, first + wanted)]
    more = first + len(batch) < last
    reached = (batch[-1].number if batch else start) if more else end
    return text_elements(
        GetChangesResult=_report(request, batch[:_MOST_CHANGES], database),
        LastChangeId=documents.change_id(farm, reached, database=database),
        CurrentChangeId=documents.change_id(farm, end, database=database),
        moreChanges=str(more).lower(),
    )


def _position(request: SoapRequest, parameter: str) -> int:
    parts = re.fullmatch(r"1;[01];[-0-9a-f]{36};[0-9]+;([0-9]{1,12})", request.text(parameter))
    if parts is None or int(parts[1]) > request.farm.change_number:
        raise SoapError("The change token is not valid.", BAD_PARAMETER)
    if int(parts[1]) < request.farm.oldest_change:
        raise SoapError("The changeToken refers to a time before the start of the change log.")
    return int(parts[1])


def _report(request: SoapRequest, batch: list[Change], database: bool) -> str:
    farm, origin = request.farm, request.origin
    webs = []
    for web, in_web in groupby(batch, lambda change: change.list.web):
        lists = [_list_node(*pair, origin) for pair in _by_list(list(in_web))]
        webs.append(_path_node("SPWeb", documents.web_xml(web, origin, children=False), lists))
    content = element("Messages") + documents.site_xml(farm, origin, children=False)
    site = _path_node("SPSite", content, webs)
    if not database:
        return site
    content = documents.database_xml(farm, origin, children=False)
    return _path_node("SPContentDatabase", content, [site] if webs else [])


def _by_list(changes: list[Change]) -> list[tuple[ListState, list[Change]]]:
    return [(owner, list(its)) for owner, its in groupby(changes, lambda change: change.list)]


def _path_node(name: str, content: str, below: list[str]) -> str:
    return element(name, {"Change": "Unchanged", "ItemCount": len(below)}, content + "".join(below))


def _list_node(owner: ListState, changes: list[Change], origin: str) -> str:
    own = [change for change in changes if change.item_id is None]
    facts = {
        "Id": lower_braced(owner.id),
        "ParentId": lower_braced(owner.web.id),
        "InternalUrl": _internal_url(owner),
        "DisplayUrl": documents.default_view_url(owner),
        "ServerUrl": origin,
    }
    if owner not in owner.web.lists:
        return element("SPList", {"Change": "Delete", "ItemCount": 0, **facts})
    by_item: dict[int, list[Change]] = {}
    for change in changes:
        if change.item_id is not None:
            by_item.setdefault(change.item_id, []).append(change)
    items = [_item_node(owner, *pair, origin) for pair in by_item.items()]
    if not own:
        return _path_node("SPList", documents.list_xml(owner), items)
    attributes = {**_verdict(own), "ItemCount": len(items), **facts}
    return element("SPList", attributes, documents.list_xml(owner) + "".join(items))


def _item_node(owner: ListState, item_id: int, changes: list[Change], origin: str) -> str:
    item = owner.items.get(item_id)
    folder = item.parent.path if item and item.parent else ""
    facts = {
        "ItemCount": 0,
        "Id": lower_braced(owner.unique_id(item_id)),
        "ParentId": f"{lower_braced(owner.id)}_",
        "InternalUrl": f"{_internal_url(owner)}/folderurl={folder}/itemid={item_id}",
        "DisplayUrl": f"{owner.path}/DispForm.aspx?ID={item_id}",
        "ServerUrl": origin,
    }
    if item is None:
        return element("SPListItem", {"Change": "Delete", **facts})
    row = documents.rows(owner, [item], origin).replace(
        "<z:row", "<z:row xmlns:z='#RowsetSchema'", 1
    )
    content = element(
        "ListItem", None, row + access.permissions_xml(access.scope_of(owner, item)[1])
    )
    return element("SPListItem", {**_verdict(changes), **facts}, content)


def _verdict(changes: list[Change]) -> dict[str, object]:
    """Sum up the changes of one object that still exists."""
    of_security = changes[0].list.farm.state(access.AccessLists).changes
    security = [change.number in of_security for change in changes]
    if any(change.kind in ("Add", "Restore") for change in changes):
        action = "Add"
    else:
        action = "UpdateSecurity" if all(security) else "UpdateShallow"
    return {"Change": action, "UpdateSecurity": any(security)}


def _internal_url(owner: ListState) -> str:
    site, web = owner.farm.root, owner.web
    return (
        f"/siteurl={site.path[1:]}/siteid={lower_braced(owner.farm.id)}"
        f"/weburl={web.path[len(site.path) + 1 :]}/webid={lower_braced(web.id)}"
        f"/listid={lower_braced(owner.id)}"
    )
