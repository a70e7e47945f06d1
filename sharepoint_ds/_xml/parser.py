"""Strict parsing, to a tree or to a parser target. Damage is an error, never fewer rows."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, TypeVar

from lxml import etree

from sharepoint_ds._errors import DecodeError, excerpt
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits, past_limit
from sharepoint_ds._xml.encoding import to_utf8
from sharepoint_ds._xml.markers import mark
from sharepoint_ds._xml.repair import drop_repeated_properties
from sharepoint_ds._xml.tree import Element

Target = TypeVar("Target")

_PROLOG_PART = re.compile(rb"\s+|<!--.*?-->|<\?.*?\?>", re.DOTALL)
_WEB_PAGE = re.compile(rb"<(?:!doctype\s+)?html[\s>]", re.IGNORECASE)
_TITLE = re.compile(rb"<title[^<>]*>([^<]*)", re.IGNORECASE)
_SECTION = re.compile(rb"<!\[CDATA\[.*?(]]>|\Z)|<!--.*?(-->|\Z)|<\?.*?(\?>|\Z)", re.DOTALL)
_DEEPEST_TREE = 2048  # libxml2 builds no deeper one
_CUT_SHORT = re.compile("Premature end|not finished|Couldn't find end|AttValue: ' expected")


def parse(data: bytes | str, limits: Limits = DEFAULT_LIMITS) -> Element:
    """Parse a document to a tree, without its comments. Pass its texts through `restore`."""
    data = to_utf8(data)
    _check_prolog(data)
    root: Element
    data = mark(data)
    try:
        root = _parse(data, None)
    except etree.XMLSyntaxError:
        root = _parse_or_explain(drop_repeated_properties(data), None, limits)
    if limits.depth < _DEEPEST_TREE and root.xpath(f"boolean({'/*' * (limits.depth + 1)})"):
        raise too_deep(limits)
    return root


def stream(
    data: bytes, make_target: Callable[[bool], Target], limits: Limits = DEFAULT_LIMITS
) -> Target:
    """Send a UTF-8 document to a parser target, and return the target.

    Marking costs a pass over the bytes, so it is left until a first try has failed. A second
    target is then made, by `make_target(True)`, and must `restore` its texts. The first must not.
    A target keeps count of the depth itself, and its `close` must not raise.
    """
    _check_prolog(data)
    target = make_target(False)
    try:
        _parse(data, target)
    except etree.XMLSyntaxError:
        target = make_target(True)
        _parse_or_explain(drop_repeated_properties(mark(data)), target, limits)
    return target


def feed(
    pieces: Iterable[bytes], target: object, limits: Limits = DEFAULT_LIMITS
) -> Iterator[None]:
    """Send what `whole_tags` gives to a target that restores its texts, pausing after each."""
    pieces = iter(pieces)
    head = b""
    for piece in pieces:
        head += piece
        if _prolog_end(head) < len(head):
            break
    _check_prolog(head)
    parser = _parser(target)
    try:
        for piece in chain([head], pieces):
            parser.feed(drop_repeated_properties(mark(piece)))
            _check_prefixes(parser.feed_error_log)
            yield
        parser.close()  # nothing else reports a document that was cut short
    except etree.XMLSyntaxError as error:
        raise _explain(error, limits) from None
    yield


def too_deep(limits: Limits) -> DecodeError:
    """Return the error for elements nested past the limit."""
    return past_limit(limits, "depth", "The nesting of elements")


def _parser(target: Any) -> "etree.XMLParser[Any]":
    # With resolve_entities=False, a target would get "&#38;" for an "&" in an attribute. No DTD
    # reaches the parser, so there are no entities but XML's own five.
    return etree.XMLParser(
        target=target,
        encoding="utf-8",
        huge_tree=True,
        resolve_entities="internal",
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )


def _parse(data: bytes, target: object) -> Any:
    parser = _parser(target)
    result = etree.fromstring(data, parser)
    _check_prefixes(parser.error_log)
    return result


def _parse_or_explain(data: bytes, target: object, limits: Limits) -> Any:
    try:
        return _parse(data, target)
    except etree.XMLSyntaxError as error:
        raise _explain(error, limits, whole=data.rstrip().endswith(b">")) from None


def _explain(error: etree.XMLSyntaxError, limits: Limits, *, whole: bool = True) -> DecodeError:
    reason = " ".join(str(error.msg).split())[:300]
    if "Excessive depth" in reason:
        return too_deep(limits)
    if re.search("Invalid bytes|not proper UTF-8", reason) and whole:
        return DecodeError(
            f"The document is not valid UTF-8 (line {error.lineno}). Save it as UTF-8, or name "
            'its encoding in the first line: <?xml version="1.0" encoding="windows-1252"?>'
        )
    if _CUT_SHORT.search(reason) or not whole:
        return DecodeError(f"The document is cut short or damaged: {reason}.")
    return DecodeError(f"The document is not well-formed XML: {reason}.")


def _check_prefixes(log: Iterable[Any]) -> None:
    """Refuse an undeclared prefix, which a target would see as no prefix at all."""
    for entry in log:
        if entry.type == etree.ErrorTypes.NS_ERR_UNDEFINED_NAMESPACE:
            reason = entry.message.strip()[:300]
            raise DecodeError(f"The document is not well-formed XML: {reason}, line {entry.line}.")


def _prolog_end(data: bytes) -> int:
    position = 0
    while part := _PROLOG_PART.match(data, position):
        position = part.end()
    return position


def _check_prolog(data: bytes) -> None:
    start = _prolog_end(data)
    if _WEB_PAGE.match(data, start):
        title = _TITLE.search(data)
        named = f" titled {excerpt(title[1].strip().decode(errors='replace'))}" if title else ""
        raise DecodeError(f"This is a web page{named}, not a service's answer.")
    if data.startswith(b"<!DOCTYPE", start):
        raise DecodeError("The document has a DTD, which no SharePoint or .NET service sends.")
    if start == len(data):
        raise DecodeError("The document is empty.")
    if not data.startswith(b"<", start):
        beginning = data[start : start + 40].decode(errors="replace")
        raise DecodeError(f"This is not XML. It starts with {beginning!r}.")


def whole_tags(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut UTF-8 chunks again, only before a tag, so that no piece splits what marking looks for."""
    held: list[bytes] = []
    held_size = wait_for = 0
    for chunk in chunks:
        held.append(chunk)
        held_size += len(chunk)
        if held_size >= wait_for:
            data = b"".join(held)
            cut = _last_cut(data)
            if cut:
                yield data[:cut]
            held = [data[cut:]]
            held_size = len(data) - cut
            wait_for = 2 * held_size  # a long run without a tag is not scanned again and again
    yield b"".join(held)


def _last_cut(data: bytes) -> int:
    cut = max(data.rfind(b"<"), 0)
    if b"<!" in data or b"<?" in data:
        for section in _SECTION.finditer(data):
            if section.start() < cut < section.end():
                return section.start()
    return cut
