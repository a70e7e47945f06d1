"""Reads a response's body within the limits of size and time."""

import re
import time
from collections.abc import Iterator
from typing import IO

import requests
import urllib3

from sharepoint_ds._codec.faults import page_title
from sharepoint_ds._errors import TransportError, UnknownOutcomeError
from sharepoint_ds._limits import limit_advice, past_limit
from sharepoint_ds._soap.envelope import is_login_page
from sharepoint_ds._soap.exchange import KEPT_HEADERS, Request, Response
from sharepoint_ds._soap.network import DROPPED_ADVICE, timed_out
from sharepoint_ds._soap.options import Options
from sharepoint_ds._soap.replies import UNKNOWN_OUTCOME, failure, is_success
from sharepoint_ds._soap.retry import TransientError

_CHUNK = 1024 * 1024
_LEAST_PROGRESS = 16 * 1024
_PEEK = 256 * 1024
_FRAMING = ("Content-Length", "Transfer-Encoding")
_PAGE_NAME = re.compile(r"\.(?:[sx]?html?|as[cp]x?|master|mht(?:ml)?|hta|php|jsp)$", re.IGNORECASE)


def summary(raw: requests.Response, body: bytes = b"") -> Response:
    """Return what may be kept of a response."""
    headers = {name: raw.headers[name] for name in KEPT_HEADERS if name in raw.headers}
    return Response(status=raw.status_code, headers=headers, body=body)


def read_whole(request: Request, raw: requests.Response, options: Options) -> Response:
    """Return a response with its body, counted as it is decompressed."""
    parts: list[bytes] = []
    size = 0
    for chunk in _chunks(raw, options.timeout):
        size += len(chunk)
        if size > options.limits.response_bytes:
            what = f"{request} was answered, but the number of bytes"
            if request.writes:
                limit = limit_advice(options.limits, "response_bytes")
                raise UnknownOutcomeError(f"{what} is past {limit} {UNKNOWN_OUTCOME}")
            raise past_limit(options.limits, "response_bytes", what)
        parts.append(chunk)
    return summary(raw, b"".join(parts))


def read_file(
    request: Request, raw: requests.Response, options: Options, sink: IO[bytes]
) -> Response:
    """Write a download to `sink`. If the response is not the file, return it with its body."""
    if not is_success(summary(raw)):
        return read_whole(request, raw, options)
    start, chunks = sink.tell(), _chunks(raw, options.timeout)
    if _may_be_generated_page(raw):
        head = b""
        while len(head) < _PEEK and (chunk := next(chunks, b"")):
            head += chunk
        page = summary(raw, head)
        if is_login_page(head):
            # With the header that SharePoint uses to say so, every later step knows it.
            headers = {**page.headers, "X-Forms_Based_Auth_Required": ""}
            return Response(status=page.status, headers=headers, body=head)
        if page_title(head) is not None and not _PAGE_NAME.search(request.path):
            advice = "That is not the file. Open the address in a browser to see why."
            raise failure(TransportError, request, page, advice)
        sink.write(head)
    for chunk in chunks:
        sink.write(chunk)
    # http.client takes a connection that ends among the headers for a response with no body.
    if sink.tell() == start and not any(name in raw.headers for name in _FRAMING):
        raise TransientError("the connection was cut before the file began", DROPPED_ADVICE)
    return summary(raw)


def _may_be_generated_page(raw: requests.Response) -> bool:
    """Say whether a response is HTML without the marks of a stored file."""
    is_html = "html" in raw.headers.get("Content-Type", "").lower()
    return is_html and not any(name in raw.headers for name in ("ETag", "Content-Disposition"))


def _chunks(raw: requests.Response, timeout: float) -> Iterator[bytes]:
    """Yield a body as it arrives. A trickle, which no socket timeout would end, times out too."""
    was_read = getattr(raw, "_content_consumed", False)  # by an auth object
    if was_read or not isinstance(raw.raw, urllib3.HTTPResponse):  # a recorder's stand-in
        yield from raw.iter_content(_CHUNK)
        return
    waited, progress = 0.0, 0
    while True:
        start = time.monotonic()
        chunk = raw.raw.read1(_CHUNK, decode_content=True)
        if not chunk:
            return
        waited += time.monotonic() - start
        progress += len(chunk)
        if progress >= _LEAST_PROGRESS:
            waited, progress = 0.0, 0
        elif waited > timeout:
            raise timed_out(timeout)
        yield chunk
