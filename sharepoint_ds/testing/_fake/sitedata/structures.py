"""The older operations, whose results are a status number and structures beside it."""

import re
from collections.abc import Iterable, Mapping
from datetime import datetime
from urllib.parse import unquote, urlsplit

from sharepoint_ds.testing._fake import query
from sharepoint_ds.testing._fake.markup import element, text_elements
from sharepoint_ds.testing._fake.rendering import attachment_path, utc_text
from sharepoint_ds.testing._fake.sitedata import access, documents
from sharepoint_ds.testing._fake.sitedata.content import NOT_FOUND
from sharepoint_ds.testing._fake.sitedata.service import (
    lower_braced,
    named_item,
    named_list,
    operation,
)
from sharepoint_ds.testing._fake.soap import SoapError, SoapRequest, check_access
from sharepoint_ds.testing._fake.state.farm import WebState
from sharepoint_ds.testing._fake.state.lists import ListState

_NEVER = "0001-01-01T00:00:00"


@operation("GetSiteAndWeb")
def get_site_and_web(request: SoapRequest) -> str:
    web, origin = _web_at(request, "strUrl"), request.origin
    site = origin + request.farm.root.path
    return text_elements(GetSiteAndWebResult=0, strSite=site, strWeb=origin + web.path)


@operation("GetSiteUrl")
def get_site_url(request: SoapRequest) -> str:
    farm = _web_at(request, "Url").farm
    url = request.origin + farm.root.path
    return text_elements(GetSiteUrlResult=0, siteUrl=url, siteId=lower_braced(farm.id))


@operation("GetURLSegments")
def get_url_segments(request: SoapRequest) -> str:
    path = _path(request, "strURL")
    owner = request.farm.list_at(path)
    if owner is None or path.endswith("/"):
        return text_elements(GetURLSegmentsResult="false")
    below = path[len(owner.path) :]
    form = re.search(r"/DispForm\.aspx\?ID=([0-9]{1,10})", request.text("strURL"), re.IGNORECASE)
    item = owner.items.get(int(form[1])) if form else owner.find(below)
    if item is None and path.lower() != documents.default_view_url(owner).lower():
        return text_elements(GetURLSegmentsResult="false")
    return text_elements(
        GetURLSegmentsResult="true",
        strWebID=None if owner.web is request.web else lower_braced(owner.web.id),
        strListID=lower_braced(owner.id),
        strItemID=item.id if item else None,
    )


@operation("GetSite", crawler=True)
def get_site(request: SoapRequest) -> str:
    farm = request.farm
    metadata = {
        "LastModified": max(map(documents.modified, farm.root.walk())),
        "LastModifiedForceRecrawl": _NEVER,
        "SmallSite": True,
        "ValidSecurityInfo": True,
    }
    groups = "".join(access.group_xml(farm, group) for group in access.GROUPS)
    members = (access.users_xml(farm, access.members_of(farm, group)) for group in access.GROUPS)
    parts = [
        text_elements(GetSiteResult=0),
        _structure("sSiteMetadata", metadata),
        _webs(request, farm.root.walk()),
        text_elements(strUsers=access.users_xml(farm, farm.users.values())),
        text_elements(strGroups=element("Groups", None, groups)),
        _strings("vGroups", members),
    ]
    return "".join(parts)


@operation("GetWeb", crawler=True)
def get_web(request: SoapRequest) -> str:
    web, farm = request.web, request.farm
    metadata = {
        "WebID": lower_braced(web.id),
        "Title": web.title,
        "Description": web.description,
        "Author": farm.owner.login,
        "Language": 1033,
        "LastModified": documents.modified(web),
        "LastModifiedForceRecrawl": _NEVER,
        "NoIndex": "enumerate",
        "ValidSecurityInfo": True,
        "InheritedSecurity": False,
        **documents.NO_ANONYMOUS,
        "Permissions": access.classic_permissions_xml(farm, access.WEB_GRANTS),
        **dict.fromkeys(["ExternalSecurity", "IsBucketWeb", "UsedInAutocat"], False),
    }
    lists = (
        {"InternalName": lower_braced(e.id), "LastModified": e.modified, "IsEmpty": not e.items}
        for e in web.lists
    )
    roles = (
        {"ID": g.role_id, "Name": g.role, "Hidden": False, "Type": g.role_type}
        | {"BasePermissions": g.mask}
        for g in access.GROUPS
    )
    holders = (element("Groups", None, access.group_xml(farm, group)) for group in access.GROUPS)
    parts = [
        text_elements(GetWebResult=0),
        _structure("sWebMetadata", metadata),
        _webs(request, web.webs),
        _array("vLists", "_sListWithTime", lists),
        element("vFPUrls"),
        text_elements(strRoles=element("Roles", None, "".join(element("Role", r) for r in roles))),
        _strings("vRolesUsers", [element("Users")] * len(access.GROUPS)),
        _strings("vRolesGroups", holders),
    ]
    return "".join(parts)


@operation("GetListCollection")
def get_list_collection(request: SoapRequest) -> str:
    lists = (
        {
            "InternalName": lower_braced(each.id),
            **_list_names(each),
            "LastModified": utc_text(each.modified).replace("T", " "),  # a string in this one place
            **_list_security(each),
        }
        for each in request.web.lists
    )
    return text_elements(GetListCollectionResult=0) + _array("vLists", "_sList", lists)


@operation("GetList")
def get_list(request: SoapRequest) -> str:
    owner, crawler = named_list(request, "strListName"), request.farm.settings.crawler
    grants = access.classic_permissions_xml(request.farm, access.scope_of(owner)[1])
    metadata = {
        **_list_names(owner),
        "LastModified": owner.modified,
        "LastModifiedForceRecrawl": _NEVER,
        "Author": request.farm.owner.name,
        "ValidSecurityInfo": crawler,
        **_list_security(owner),
        "Permissions": grants if crawler else None,
    }
    columns = _array("vProperties", "_sProperty", documents.shown_fields(owner))
    return text_elements(GetListResult=0) + _structure("sListMetadata", metadata) + columns


@operation("GetAttachments")
def get_attachments(request: SoapRequest) -> str:
    owner = named_list(request, "strListName")
    item = named_item(request, owner, "strItemId")
    urls = (request.origin + attachment_path(owner, item, name) for name in item.attachments or ())
    return text_elements(GetAttachmentsResult=0) + _strings("vAttachments", urls)


@operation("EnumerateFolder")
def enumerate_folder(request: SoapRequest) -> str:
    web, path = request.web, _path(request, "strFolderUrl").rstrip("/")
    check_access(request.farm, path)
    found = {
        each.path: (each.modified, True)
        for each in web.lists
        if each.path.lower().startswith(f"{path.lower()}/")
    }
    owner = request.farm.list_at(path)
    if owner is not None and (folder := query.find_folder(owner, path)) is not False:
        inside = (item for item in owner.items.values() if item.parent is folder and item.name)
        found = {f"{owner.path}/{item.path}": (item.modified, item.is_folder) for item in inside}
    elif not found and path.lower() != web.path.lower():
        raise SoapError(f"The folder {path!r} does not exist.", NOT_FOUND)
    depth = path.count("/") + 2
    direct = {"/".join(url.split("/")[:depth]): facts for url, facts in found.items()}
    entries = (
        {"Url": url[len(web.path) + 1 :], "LastModified": time, "IsFolder": is_folder}
        for url, (time, is_folder) in direct.items()
    )
    return text_elements(EnumerateFolderResult=0) + _array("vUrls", "_sFPUrl", entries)


def _path(request: SoapRequest, parameter: str) -> str:
    path = unquote(urlsplit(request.text(parameter).replace("#", "%23")).path)
    is_relative = "://" not in request.text(parameter) and not path.startswith("/")
    return f"{request.web.path}/{path}" if is_relative else path


def _web_at(request: SoapRequest, parameter: str) -> WebState:
    web = request.farm.web_at(_path(request, parameter))
    if web is None:
        raise SoapError(f"No site holds {request.text(parameter)!r}.", NOT_FOUND)
    return web


def _list_names(owner: ListState) -> dict[str, object]:
    names = {"Title": owner.title, "Description": owner.description}
    view = documents.default_view_url(owner)
    return {**names, **documents.base_type(owner), "DefaultViewUrl": view}


def _list_security(owner: ListState) -> dict[str, object]:
    inherits = access.scope_of(owner)[0] == owner.web.scope_id
    return {"InheritedSecurity": inherits, **documents.NO_ANONYMOUS, "ReadSecurity": 1}


def _webs(request: SoapRequest, webs: Iterable[WebState]) -> str:
    found = ({"Url": request.origin + w.path, "LastModified": documents.modified(w)} for w in webs)
    return _array("vWebs", "_sWebWithTime", found)


def _structure(name: str, members: Mapping[str, object]) -> str:
    def written(value: object) -> object:
        if isinstance(value, bool):
            return str(value).lower()
        return utc_text(value) if isinstance(value, datetime) else value

    return element(name, None, text_elements(**{k: written(v) for k, v in members.items()}))


def _array(name: str, member: str, members: Iterable[Mapping[str, object]]) -> str:
    return element(name, None, "".join(_structure(member, each) for each in members))


def _strings(name: str, texts: Iterable[str]) -> str:
    return element(name, None, "".join(text_elements(string=text) for text in texts))
