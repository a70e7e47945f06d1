"""Turns a response that is not the wanted result into the right error."""

from http import HTTPStatus
from typing import TypeVar

from sharepoint_ds._codec.faults import cite, fault_error, one_line, page_title
from sharepoint_ds._errors import (
    AccessDeniedError,
    AuthError,
    DecodeError,
    NotFoundError,
    SharePointError,
    TransportError,
    UnknownOutcomeError,
    excerpt,
)
from sharepoint_ds._limits import Limits
from sharepoint_ds._soap.envelope import asks_for_login, content_name, redirect_target
from sharepoint_ds._soap.exchange import DOWNLOAD, Request, Response
from sharepoint_ds._xml import find, parse

Error = TypeVar("Error", bound=TransportError)

UNKNOWN_OUTCOME = (
    "The write may have happened, so it was not sent again. Look at the site before you repeat it."
)
_ADVICE = {
    404: "Check the web's address. If it is right, this farm does not offer the service.",
    405: "Check that the address is a SharePoint web's.",
    407: 'Put the proxy\'s account in its address: proxies={"https": "http://user:pw@proxy"}.',
    413: "The request is larger than the farm accepts.",
}
_ADVICE_FOR_PAGES = "Open the site in a browser, or run: sharepoint-ds check URL"
_ADVICE_FOR_LOGIN = (
    "It asks for a login through a web page. For a forms account use auth='forms'. For SAML or "
    "ADFS pass a signed-in browser's cookies as cookies=, or new ones if those have expired."
)


def check_reply(request: Request, response: Response, limits: Limits) -> None:
    """Raise unless a response is the operation's own result."""
    name = content_name(response.body)
    if name == "Fault" and (fault := find(parse(response.body, limits), "Fault")) is not None:
        correlation_id = response.headers.get("SPRequestGuid")
        raise fault_error(fault, context=str(request), correlation_id=correlation_id)
    if not is_success(response) or name != f"{request.operation}Response":
        raise refusal(request, response)


def is_success(response: Response) -> bool:
    """Say whether the status and the headers promise what was asked for."""
    refusals = ("SharePointError", "X-Forms_Based_Auth_Required")
    return response.status == 200 and not any(name in response.headers for name in refusals)


def refusal(request: Request, response: Response) -> SharePointError:
    """Return the error for a response that is neither a result nor a fault."""
    status, target = response.status, redirect_target(response)
    if asks_for_login(response):
        return failure(AuthError, request, response, _ADVICE_FOR_LOGIN)
    if status in (401, 403) or (target and "/accessdenied" in target.lower()):
        advice = "Access is denied: the account lacks the right. Ask the site's owner for it."
        if status == 401:
            advice += " A password that has just been changed looks the same."
        return failure(AccessDeniedError, request, response, advice)
    if target:
        advice = (
            "Redirects are not followed, so that credentials reach no other place. "
            "If that is the site's proper address, connect to it."
        )
        return failure(TransportError, request, response, advice)
    if status in (404, 410) and request.service == DOWNLOAD:
        correlation_id = response.headers.get("SPRequestGuid")
        return NotFoundError(
            f"There is no file at {request.url}. It may have been moved or deleted."
            f"{cite(correlation_id)}",
            correlation_id=correlation_id,
        )
    if request.writes and not 300 <= status < 500:
        return failure(UnknownOutcomeError, request, response, UNKNOWN_OUTCOME)
    if b"<!DOCTYPE" in response.body[:1000] and page_title(response.body) is None:
        return DecodeError(f"{request} was answered with a DTD, which SharePoint never sends.")
    return failure(TransportError, request, response, _ADVICE.get(status, _ADVICE_FOR_PAGES))


def failure(kind: type[Error], request: Request, response: Response, advice: str) -> Error:
    """Return an error that says what the server sent and what to do about it."""
    correlation_id = response.headers.get("SPRequestGuid")
    return kind(
        f"{request} failed: {describe(response)}. {advice}{cite(correlation_id)}",
        status=response.status,
        correlation_id=correlation_id,
    )


def describe(response: Response) -> str:
    """Say in a clause what a response is."""
    try:
        status = f"HTTP {response.status} {HTTPStatus(response.status).phrase}"
    except ValueError:
        status = f"HTTP {response.status}"
    if "SharePointError" in response.headers:
        status += f", SharePointError: {one_line(response.headers['SharePointError'])[:20]}"
    if target := redirect_target(response):
        return f"the server redirects to {one_line(target)[:300]} ({status})"
    if (name := content_name(response.body)) is not None:
        return f"the server sent a SOAP envelope that holds {name or 'nothing'} ({status})"
    if (title := page_title(response.body)) is not None:
        titled = f' titled "{title}"' if title else ""
        return f"the server sent a web page{titled} ({status})"
    if response.status == 200 and response.body.strip():
        start = excerpt(response.body[:100].decode(errors="replace").strip())
        return f"the server's answer is not SOAP, and starts with {start} ({status})"
    return f"the server answered {status}"
