"""Calling Site Data, with errors that say which right is missing."""

import re
from typing import TYPE_CHECKING

from sharepoint_ds._client.plans import request_plan
from sharepoint_ds._client.replies import inner_document, open_reply
from sharepoint_ds._errors import AccessDeniedError, AuthError, DecodeError, ServerError, excerpt
from sharepoint_ds._xml import Element, child, local, text_of

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

_PLAN = 1
_DENIED = re.compile(r"access (?:is )?denied|unauthorized ?(?:access|operation)", re.IGNORECASE)
_NEEDED_RIGHT = (
    "Site Data is made for crawlers: ask a farm administrator to give this account the Full Read "
    "policy on the web application. site.lists, site.search and site.walk need only Read."
)
_ROOTS = {
    "VirtualServer": "VirtualServer",
    "ContentDatabase": "ContentDatabase",
    "SiteCollection": "Site",
    "Site": "Web",
    "List": "List",
    "Folder": "Folder",
    "ListItem": "Item",
    "ListItemAttachments": "Item",
}


def call(web: "Web", operation: str, **parameters: object) -> Element:
    """Return an operation's response element."""
    request_plan(web, "site_data.plan", _PLAN)
    try:
        return open_reply(web.call("site_data", operation, **parameters), operation, web.limits)
    except AccessDeniedError as error:
        raise AccessDeniedError(
            f"{_NEEDED_RIGHT} {error}", status=error.status, correlation_id=error.correlation_id
        ) from None
    except AuthError as error:
        # Until one call has succeeded, a 401 for want of rights looks like a wrong password.
        raise AuthError(
            f"{error} If the sign-in is right: {_NEEDED_RIGHT}",
            status=error.status,
            correlation_id=error.correlation_id,
        ) from None
    except ServerError as error:
        if not _DENIED.search(error.detail):
            raise
        raise AccessDeniedError(
            f"{_NEEDED_RIGHT} {error}", status=500, correlation_id=error.correlation_id
        ) from None


def call_checked(web: "Web", operation: str, **parameters: object) -> Element:
    """Call an operation whose result is a status number, beside its real results."""
    reply = call(web, operation, **parameters)
    status = text_of(child(reply, f"{operation}Result")).strip()
    if status != "0":
        raise ServerError(
            f"Site Data's {operation} at {web.url} gave the status {excerpt(status)}, not 0. "
            "Check the arguments, and that the account has the Full Read policy.",
            code=int(status) if status.isdecimal() and len(status) <= 10 else None,
        )
    return reply


def document_of(web: "Web", reply: Element, *roots: str) -> Element:
    """Return the document that is an operation's result."""
    operation = local(reply).removesuffix("Response")
    document = inner_document(child(reply, f"{operation}Result"), web.limits)
    if document is None or local(document) not in roots:
        found = "no document" if document is None else f"<{local(document)}>"
        raise DecodeError(f"{operation} at {web.url} gave {found}, where <{roots[0]}> was due.")
    return document


def get_content(
    web: "Web", object_type: str, *, children: bool = True, **parameters: object
) -> Element:
    """Return GetContent's document for one object."""
    return content_page(web, object_type, children=children, **parameters)[0]


def content_page(
    web: "Web", object_type: str, *, children: bool = True, **parameters: object
) -> tuple[Element, str]:
    """Return GetContent's document, and what to send for its next page if there is one."""
    reply = call(
        web,
        "GetContent",
        objectType=object_type,
        retrieveChildItems=children,
        securityOnly=False,
        **parameters,
    )
    position = text_of(child(reply, "lastItemIdOnPage")).strip()
    return document_of(web, reply, _ROOTS[object_type]), "" if position == "NULL" else position
