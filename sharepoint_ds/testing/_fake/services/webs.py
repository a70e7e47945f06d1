"""Webs.asmx, and the one operation of Sites.asmx that clients call as they connect."""

from sharepoint_ds.testing._fake.markup import element, escape
from sharepoint_ds.testing._fake.soap import (
    BAD_PARAMETER,
    Service,
    SoapError,
    SoapRequest,
    check_access,
    url_path,
)
from sharepoint_ds.testing._fake.state.farm import WebState
from sharepoint_ds.testing._fake.state.identity import braced, guid_for

WEBS = Service("webs", "Webs.asmx")
SITES = Service("sites", "Sites.asmx")

_NOT_FOUND = 0x80070002


@WEBS.operation("GetWebCollection")
def get_web_collection(request: SoapRequest) -> str:
    return _collection(request, request.web.webs)


@WEBS.operation("GetAllSubWebCollection")
def get_all_sub_web_collection(request: SoapRequest) -> str:
    return _collection(request, list(request.farm.root.walk()))


@WEBS.operation("GetWeb")
def get_web(request: SoapRequest) -> str:
    path = _path(request, "webUrl")
    web = _web_at(request, path)
    if web.path.lower() != path.lower():
        raise SoapError(f'There is no Web named "{path}".', _NOT_FOUND)
    check_access(request.farm, web.path)
    attributes = {
        "Title": web.title,
        "Url": request.origin + web.path,
        "Description": web.description,
        "Language": 1033,
        "Theme": "",
        "FarmId": braced(guid_for("farm")).lower(),
        "Id": braced(web.id).lower(),
    }
    return element("Web", attributes)


@WEBS.operation("WebUrlFromPageUrl")
def web_url_from_page_url(request: SoapRequest) -> str:
    return escape(request.origin + _web_at(request, _path(request, "pageUrl")).path)


@SITES.operation("GetSite")
def get_site(request: SoapRequest) -> str:
    farm = request.farm
    attributes = {"Url": request.origin + farm.root.path, "Id": farm.id, "UserCodeEnabled": "false"}
    return escape(element("Site", attributes))


def _collection(request: SoapRequest, webs: list[WebState]) -> str:
    each = (element("Web", {"Title": web.title, "Url": request.origin + web.path}) for web in webs)
    return element("Webs", None, "".join(each))


def _path(request: SoapRequest, parameter: str) -> str:
    url = request.text(parameter).strip()
    if not url:
        raise SoapError(f"Parameter {parameter} is missing or invalid.", BAD_PARAMETER)
    path = url_path(url)
    if "://" not in url and not path.startswith("/"):
        path = f"{request.web.path}/{path}".removesuffix("/.")
    return path.rstrip("/")


def _web_at(request: SoapRequest, path: str) -> WebState:
    web = request.farm.web_at(path)
    if web is None:
        raise SoapError(f'There is no Web named "{path}".', _NOT_FOUND)
    return web
