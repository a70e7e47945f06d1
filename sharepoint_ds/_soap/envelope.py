"""What kind of thing a response is, told from its two ends so that a good one is parsed once."""

import re
from urllib.parse import urlsplit

from sharepoint_ds._codec.faults import page_title
from sharepoint_ds._soap.exchange import Response

_NAME = rb"<(?:[\w.-]{1,100}:)?"
_GAP = rb"(?:\s|<!--.*?-->|<\?.*?\?>)*+"
_START = re.compile(rb"(?:\xef\xbb\xbf)?" + _GAP + _NAME + rb"Envelope[\s>/]", re.DOTALL)
_CONTENT = re.compile(_NAME + rb"Body\b[^<>]*+>" + _GAP + _NAME + rb"([\w.-]+)", re.DOTALL)
_END = re.compile(rb"</(?:[\w.-]+:)?Envelope\s*>")
_BEGINNING = re.compile(rb"(?:\xef\xbb\xbf)?" + _GAP + rb"(?:<[^<>]*)?", re.DOTALL)
_ENDS = 16_384

_LOGIN_PATH = re.compile(
    r"/_login\b|/_forms/|/_trust\b|/_windows/|/adfs/|/(?:authenticate|log[io]n|signin)\b", re.I
)
_LOGIN_TITLE = re.compile(r"\b(?:sign|log)[ -]?[io]n\b", re.IGNORECASE)
_LOGIN_FORM = re.compile(
    rb"""type=["']?password|action=["'][^"'<>]{0,500}/_(?:login|forms)""", re.I
)


def _head(body: bytes) -> bytes:
    """Return a body's start. Without its NULs and its mark, UTF-16 reads as ASCII."""
    return body[:_ENDS].replace(b"\0", b"").removeprefix(b"\xff\xfe").removeprefix(b"\xfe\xff")


def content_name(body: bytes) -> str | None:
    """Return the name of the SOAP body's element, `""` if it has none, or `None` if not SOAP."""
    head = _head(body)
    if not _START.match(head):
        return None
    content = _CONTENT.search(head)
    return content[1].decode() if content else ""


def is_cut(body: bytes) -> bool:
    """Say whether a body is the start of an envelope, without its end."""
    head = _head(body)
    if _START.match(head):
        return not _END.search(body[-_ENDS:].replace(b"\0", b""))
    return bool(_BEGINNING.fullmatch(head))


def is_login_page(body: bytes) -> bool:
    """Say whether a body is a web page that asks for a password."""
    title = None if content_name(body) is not None else page_title(body)
    if title is None:
        return False
    return bool(_LOGIN_TITLE.search(title) or _LOGIN_FORM.search(body, 0, 500_000))


def redirect_target(response: Response) -> str | None:
    """Return where a response redirects to, without the query, which may hold a token."""
    if not 300 <= response.status < 400 or "Location" not in response.headers:
        return None
    try:
        parts = urlsplit(response.headers["Location"])
    except ValueError:
        return "an address that is not valid"
    return parts._replace(netloc=parts.netloc.rpartition("@")[2], query="", fragment="").geturl()


def asks_for_login(response: Response) -> bool:
    """Say whether a response turns the caller away to a forms or SAML login."""
    if "X-Forms_Based_Auth_Required" in response.headers:
        return True
    if target := redirect_target(response):
        return bool(_LOGIN_PATH.search(target))
    return (
        response.status in (200, 403)
        and "SharePointError" not in response.headers
        and is_login_page(response.body)
    )
