"""A call as a cassette knows it: without its host, its XML prefixes or its layout.

The text made here is both what a cassette stores and what calls are matched on. A stored request
goes through `canonical` again when it is loaded, so that a change to this form strands no cassette.
"""

import base64
import binascii
import difflib
import hashlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from urllib.parse import urlsplit

from lxml import etree

from sharepoint_ds import _xml
from sharepoint_ds._errors import DecodeError
from sharepoint_ds._limits import DEFAULT_LIMITS
from sharepoint_ds._soap.cassettes.scrub import PLACEHOLDER, Scrubber, move_origin
from sharepoint_ds._soap.exchange import DOWNLOAD, Request

# Parameters that hold a whole document as a string.
_DOCUMENTS = ("queryXml", "xmlInput")
_LONGEST_DIFFERENCE = 60


@dataclass(frozen=True, order=True, slots=True)
class Call:
    """What two requests must share to get the same answer.

    Attributes:
        path: The web's path, or the file's for a download. In lower case, as the server has no
            use for the difference.
        body: The canonical request. Empty for a download.
    """

    path: str
    service: str
    operation: str
    action: str
    body: str

    @property
    def name(self) -> str:
        """A file name that stays the same from one recording to the next."""
        digest = hashlib.sha256("\n".join(self.lines()).encode(errors="replace")).hexdigest()
        return f"{DOWNLOAD if self.service == DOWNLOAD else self.operation}-{digest[:12]}"

    def lines(self) -> list[str]:
        head = [f"path: {self.path}", f"service: {self.service}", f"action: {self.action}"]
        return head + self.body.splitlines()

    def __str__(self) -> str:
        if self.service == DOWNLOAD:
            return f"the download of {self.path}"
        return f"{self.operation} at {self.path}"


def origin_of(url: str) -> str:
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"


def call_for(request: Request, scrubber: Scrubber, recorded_origin: str) -> Call:
    """Return the call that a request stands for, once scrubbed."""
    path, body = request.path, ""
    if request.service != DOWNLOAD:
        path = path.rpartition("/_vti_bin/")[0] or "/"
        text = move_origin(_canonical(request.body, scrubber), origin_of(request.url), PLACEHOLDER)
        body = canonical(move_origin(scrubber.text(text), recorded_origin, PLACEHOLDER))
    path = scrubber.text(path).lower()
    return Call(path, request.service, request.operation, request.action, body)


def canonical(request: bytes | str) -> str:
    """Return a request's operation element with one element a line and its attributes sorted."""
    return _canonical(request, Scrubber({}))


def difference(call: Call, recorded: Collection[Call]) -> str:
    """Show how a call differs from the recording that is most like it."""
    alike = [other for other in recorded if other.operation == call.operation]
    if not alike:
        operations = ", ".join(sorted({other.operation for other in recorded}))
        return f"It holds only these operations: {operations}." if recorded else "It is empty."
    lines = set(call.lines())
    nearest = min(alike, key=lambda other: (len(lines ^ set(other.lines())), other))
    diff = difflib.unified_diff(
        nearest.lines(), call.lines(), f"recorded: {nearest.name}", "this call", n=2, lineterm=""
    )
    shown = [line[:300] for line in diff]
    if len(shown) > _LONGEST_DIFFERENCE:
        shown[_LONGEST_DIFFERENCE:] = [f"... and {len(shown) - _LONGEST_DIFFERENCE} more lines"]
    return "\n".join(["The nearest recording differs like this:", *shown])


def _canonical(request: bytes | str, scrubber: Scrubber) -> str:
    root = _xml.parse(request, DEFAULT_LIMITS)
    if _xml.local(root) == "Envelope":
        root = root.findall("{*}Body/*")[0]
    for parameter in root.iterchildren("*"):
        if _xml.local(parameter) in _DOCUMENTS and not len(parameter):
            _unfold(parameter)
        elif _xml.local(parameter) == "attachment":
            parameter.text = _digest(parameter.text or "", scrubber)
    return "".join(f"{line}\n" for line in _lines(root, ""))


def _unfold(parameter: etree._Element) -> None:
    try:
        parameter.append(_xml.parse(_xml.text_of(parameter), DEFAULT_LIMITS))
    except DecodeError:
        return  # A caller of the raw proxies may send any text.
    parameter.text = None


def _digest(encoded: str, scrubber: Scrubber) -> str:
    """Stand in for an uploaded file, whose base64 would hide names from scrubbing and review."""
    try:
        content = base64.b64decode(encoded, validate=True)
    except binascii.Error:
        return encoded
    return f"sha256:{hashlib.sha256(scrubber.file(content)).hexdigest()}"


def _lines(element: etree._Element, indent: str) -> Iterator[str]:
    name = _xml.local(element)
    attributes = sorted(
        (key.rpartition("}")[2], value) for key, value in _xml.attributes_of(element).items()
    )
    start = name + "".join(f' {key}="{_xml.escape_attribute(value)}"' for key, value in attributes)
    children = list(element.iterchildren("*"))
    if not children:
        text = _escaped(_xml.text_of(element))
        yield f"{indent}<{start}>{text}</{name}>" if text else f"{indent}<{start}/>"
    elif any((text or "").strip() for text in [element.text, *(each.tail for each in children)]):
        # Between text and elements, every space may be data.
        parts = [_escaped(_xml.restore(element.text or ""))]
        for child in children:
            parts += [*map(str.lstrip, _lines(child, "")), _escaped(_xml.restore(child.tail or ""))]
        yield f"{indent}<{start}>{''.join(parts)}</{name}>"
    else:
        yield f"{indent}<{start}>"
        for child in children:
            yield from _lines(child, indent + "  ")
        yield f"{indent}</{name}>"


def _escaped(text: str) -> str:
    return _xml.escape_text(text).replace("\r", "&#xD;").replace("\n", "&#xA;")
