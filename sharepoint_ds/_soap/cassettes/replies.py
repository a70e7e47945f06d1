"""A response on its way into a cassette and out again."""

import re

from sharepoint_ds import _xml
from sharepoint_ds._errors import CassetteError, DecodeError, warn
from sharepoint_ds._limits import DEFAULT_LIMITS
from sharepoint_ds._soap.cassettes.calls import origin_of
from sharepoint_ds._soap.cassettes.scrub import PLACEHOLDER, Scrubber, move_origin
from sharepoint_ds._soap.exchange import DOWNLOAD, KEPT_HEADERS, Request, Response

# A web page carries its form digest and view state in scripts and inputs.
_PAGE_TOKENS = re.compile(
    r"""<script\b.*?</script\s*>|\svalue\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]+)""", re.I | re.S
)


def to_keep(request: Request, response: Response, scrubber: Scrubber) -> Response:
    """Return a response without its host, its names or whatever differs on every call."""

    def clean(text: str) -> str:
        return scrubber.text(move_origin(text, origin_of(request.url), PLACEHOLDER))

    headers = {
        name: value if name == "Content-Type" else clean(value)
        for name, value in sorted(response.headers.items())
        if name in KEPT_HEADERS and name != "SPRequestGuid"
    }
    if _is_file(request, response):
        body = _scrub_file(request, response.body, scrubber)
    else:
        text, encoding = _decode(response.body)
        if "html" in headers.get("Content-Type", "") and "Envelope" not in text[:500]:
            text = _PAGE_TOKENS.sub("", text)
        body = clean(text).encode(encoding, "surrogateescape")
        if scrubber.names and not _is_xml(body) and _is_xml(response.body):
            raise CassetteError(
                f"Scrubbing broke the XML of the reply to {request.operation}, because a name is "
                "part of a column's or an element's name. Give it a stand-in of one plain word."
            )
    return Response(status=response.status, headers=headers, body=body)


def to_replay(request: Request, kept: Response) -> Response:
    """Return a kept response as the host that was asked would have sent it."""
    origin = origin_of(request.url)
    headers = {name: value.replace(PLACEHOLDER, origin) for name, value in kept.headers.items()}
    body = kept.body
    if not _is_file(request, kept):
        text, encoding = _decode(body)
        body = text.replace(PLACEHOLDER, origin).encode(encoding, "surrogateescape")
    return Response(status=kept.status, headers=headers, body=body)


def _is_file(request: Request, response: Response) -> bool:
    refused = {"SharePointError", "X-Forms_Based_Auth_Required"} & response.headers.keys()
    return request.service == DOWNLOAD and response.status == 200 and not refused


def _scrub_file(request: Request, content: bytes, scrubber: Scrubber) -> bytes:
    scrubbed = scrubber.file(content)
    if scrubber.names and scrubbed is content:
        # Dropping the zero bytes brings out UTF-16 text too, as old Office files hold it.
        visible = content.replace(b"\0", b"").decode(errors="replace")
        if name := scrubber.find(visible):
            warn(
                f"The cassette still holds {name!r} inside the file {request.path}, "
                "which is not text and cannot be scrubbed."
            )
    return scrubbed


def _decode(body: bytes) -> tuple[str, str]:
    encoding = {b"\xff\xfe": "utf-16-le", b"\xfe\xff": "utf-16-be"}.get(body[:2], "utf-8")
    try:
        return body.decode(encoding), encoding
    except UnicodeDecodeError:
        return body.decode("utf-8", "surrogateescape"), "utf-8"


def _is_xml(body: bytes) -> bool:
    try:
        _xml.parse(body, DEFAULT_LIMITS)
    except DecodeError:
        return False
    return True
