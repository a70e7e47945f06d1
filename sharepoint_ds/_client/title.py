"""A web's title, from whichever service will tell it."""

from urllib.parse import unquote

from sharepoint_ds._client.replies import is_refusal
from sharepoint_ds._errors import DecodeError, NotFoundError, SharePointError
from sharepoint_ds._soap.web import Web
from sharepoint_ds._xml import attributes_of, child, find, parse, text_of


def web_title(web: Web) -> str:
    """Ask Webs.asmx, which any reader may call, and then Site Data. Lists does not know it."""
    try:
        return _from_webs(web)
    except SharePointError as error:
        if not is_refusal(error):
            raise
        first = error
    try:
        return _from_site_data(web)
    except SharePointError as error:
        # A path that names no web is found out here, and says more than Webs.asmx's fault.
        if not is_refusal(error) or isinstance(error, NotFoundError):
            raise
    raise first


def _from_webs(web: Web) -> str:
    payload = web.call("webs", "GetWeb", webUrl=unquote(web.url))
    described = find(parse(payload.content, web.limits), "Web")
    if described is None or "Title" not in described.attrib:
        raise DecodeError(f"The answer to GetWeb at {web.url} gives no title.")
    return attributes_of(described)["Title"]


def _from_site_data(web: Web) -> str:
    reply = parse(web.call("site_data", "GetWeb").content, web.limits)
    title = child(find(reply, "sWebMetadata"), "Title")
    if title is None:
        raise DecodeError(f"Site Data gives no title for {web.url}.")
    return text_of(title)
