"""SOAP faults and SharePoint's error codes as typed errors, and the title of an error page."""

import html
import re

from lxml import etree

from sharepoint_ds._errors import (
    AccessDeniedError,
    ConflictError,
    NotFoundError,
    ServerError,
    SharePointError,
    ThresholdError,
)
from sharepoint_ds._xml import child, find, text_of

ACCESS_DENIED = 0x80070005

_NO_LIST = "Check the list's title or GUID, and that the address is that of the list's own web."
_KINDS: dict[int, tuple[type[ServerError], str]] = {
    0x82000006: (NotFoundError, _NO_LIST),
    0x81020026: (NotFoundError, _NO_LIST),
    0x81020016: (NotFoundError, "The item may have been deleted."),
    0x80070002: (NotFoundError, ""),
    0x81020015: (ConflictError, "Read the item again, and apply your change to that version."),
    0x80070024: (
        ThresholdError,
        "This is the list view threshold, and waiting does not help. "
        "Read in pages in ID order, or filter and sort on indexed columns.",
    ),
    0x80070093: (
        ThresholdError,
        "This is the lookup column threshold. Select fewer lookup and person columns at once.",
    ),
    0x8102006D: (
        ServerError,
        "A proxy may be removing the SOAPAction header, which SharePoint demands for writes.",
    ),
}
_UNSPECIFIED = (None, 0x80004005)
_CODES_BY_WORDS = {"list view threshold": 0x80070024, "lookup column threshold": 0x80070093}
_TITLE = re.compile(rb"<title\b[^<>]{0,200}>([^<]{0,2000})", re.IGNORECASE)
_PAGE = re.compile(rb"<(?:!doctype\s+html|html|head|body|title|h1)[\s>]", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_LONGEST = 2000


def fault_error(
    fault: etree._Element, *, context: str, correlation_id: str | None = None
) -> SharePointError:
    """Return the error for a SOAP 1.1 or 1.2 `Fault` element.

    Args:
        fault: The element.
        context: What was attempted, as a sentence's subject, such as "GetList at https://...".
        correlation_id: The response's `SPRequestGuid`.
    """
    code = _code(_text(find(fault, "errorcode")))
    detail = _words(fault)
    if code == ACCESS_DENIED:
        return AccessDeniedError(
            f"{context} was denied: {_sentence(detail)} (0x{code:08X}) The account is signed in, "
            f"but lacks the right. Ask the site's owner for it.{cite(correlation_id)}",
            status=500,
            correlation_id=correlation_id,
        )
    return error_for_code(code, detail, context=context, correlation_id=correlation_id)


def error_for_code(
    code: int | None, message: str, *, context: str = "", correlation_id: str | None = None
) -> ServerError:
    """Return the error of the right type for a code and the server's words about it."""
    detail = one_line(message)
    kind, advice = _KINDS.get(_meaning(code, detail), (ServerError, ""))
    parts = (
        f"{context} failed:" if context else "",
        _sentence(detail),
        "" if code is None else f"(0x{code:08X})",
        advice,
    )
    text = " ".join(filter(None, parts)) + cite(correlation_id)
    return kind(text, code=code, correlation_id=correlation_id, detail=detail)


def page_title(content: bytes) -> str | None:
    """Return a web page's title, `""` if it has none, or `None` if this is no web page."""
    head = content[:200_000].replace(b"\0", b"")  # without the NULs, UTF-16 reads as ASCII
    if not _PAGE.search(head, 0, 2000):
        return None
    title = _TITLE.search(head)
    return one_line(html.unescape(title[1].decode(errors="replace")))[:200] if title else ""


def cite(correlation_id: str | None) -> str:
    """Return the end of a message that gives the ID under which the farm logged a request."""
    return f" Correlation ID: {one_line(correlation_id)}" if correlation_id else ""


def one_line(text: str) -> str:
    """Return a server's text on one line, without what a terminal would act on."""
    return _CONTROL.sub("\ufffd", " ".join(text.split()))


def _meaning(code: int | None, detail: str) -> int:
    """Return the code that decides an error's type. Words count only if the code is vague."""
    if code in _UNSPECIFIED:
        return next((ours for words, ours in _CODES_BY_WORDS.items() if words in detail.lower()), 0)
    return code or 0


def _words(fault: etree._Element) -> str:
    """Find the message, which each service puts in another place."""
    if errorstring := _text(find(fault, "errorstring")):
        return errorstring
    reason = _text(child(fault, "faultstring")) or _text(find(fault, "Text"))
    reason = reason.partition("--->")[2].strip() or reason
    detail = _text(child(fault, "detail")) or _text(child(fault, "Detail"))
    if not detail or detail in reason or find(fault, "errorcode") is not None:
        return reason
    return f"{detail}: {reason}" if reason else detail  # Search's detail is a status name


def _text(element: etree._Element | None) -> str:
    if element is None:
        return ""
    return one_line(" ".join(map(text_of, element.iter("*"))) if len(element) else text_of(element))


def _code(text: str) -> int | None:
    """Read `0x82000006`, or the same number as a signed decimal."""
    if re.fullmatch(r"0[xX][0-9a-fA-F]{1,16}", text):
        return int(text, 16) & 0xFFFFFFFF
    return int(text) & 0xFFFFFFFF if re.fullmatch(r"-?[0-9]{1,10}", text) else None


def _sentence(detail: str) -> str:
    if len(detail) > _LONGEST:
        return f"{detail[:_LONGEST]}..."
    if not detail:
        return "The server gave no reason."
    return detail if detail.endswith((".", "!", "?")) else f"{detail}."
