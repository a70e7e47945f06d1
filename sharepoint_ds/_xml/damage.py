"""Finds what is wrong with a document, and says so in words that name the cause."""

import re
from collections.abc import Iterable
from typing import Any

from lxml import etree

from sharepoint_ds._errors import DecodeError, excerpt
from sharepoint_ds._limits import Limits, past_limit
from sharepoint_ds._xml.namespaces import NotUriError
from sharepoint_ds._xml.repair import ATTRIBUTE, START_TAG
from sharepoint_ds._xml.tree import Element

_PROLOG_PART = re.compile(rb"\s+|<!--.*?-->|<\?.*?\?>", re.DOTALL)
_WEB_PAGE = re.compile(rb"<(?:!doctype\s+)?html[\s>]", re.IGNORECASE)
_TITLE = re.compile(rb"<title[^<>]*>([^<]*)", re.IGNORECASE)
_USUAL_DEPTH = 8
_DEEPEST_TREE = 2048  # libxml2 builds no deeper one
_OTHER_ATTRIBUTES = 1000  # room for those that are not columns, such as declarations
_CUT_SHORT = re.compile("Premature end|not finished|Couldn't find end|AttValue: ' expected")


def too_deep(limits: Limits) -> DecodeError:
    """Return the error for elements nested past the limit."""
    return past_limit(limits, "depth", "The nesting of elements")


def check_depth(element: Element, limits: Limits) -> None:
    """Refuse a tree that goes too deep below an element."""
    room = min(limits.depth, _DEEPEST_TREE) - sum(1 for _ in element.iterancestors())
    # Most trees are shallow, and a long path takes longer to compile than they do to walk.
    levels = (min(room, _USUAL_DEPTH), room)
    if room < 1 or all(element.xpath(f"boolean(.{'/*' * count})") for count in levels):
        raise too_deep(limits)


def check_attributes(data: bytes, limits: Limits) -> None:
    """Refuse more attributes on one element than a row can have. lxml's cost is their square."""
    most = limits.columns + _OTHER_ATTRIBUTES
    # Each takes five bytes, so such a tag covers a whole stride, and the rest is never looked at.
    stride, position = 2 * most, 0
    while position < len(data):
        following = data.find(b"<", position)
        following = len(data) if following < 0 else following
        if following - position >= stride:
            tag = START_TAG.match(data, max(data.rfind(b"<", 0, position), 0), following)
            if tag and tag.lastindex and len(ATTRIBUTE.findall(tag[0])) > most:
                raise past_limit(limits, "columns", "The number of columns, as attributes,")
        position = following + stride


def explain(error: etree.XMLSyntaxError, limits: Limits, *, whole: bool) -> DecodeError:
    """Return our error for the parser's. `whole` is whether the document ends with a tag."""
    reason = " ".join(str(error.msg).split())[:300]
    if "Excessive depth" in reason:
        return too_deep(limits)
    if error.code == etree.ErrorTypes.WAR_NS_URI:
        return NotUriError(f"The document is not well-formed XML: {reason}.")
    if "Extra content" in reason and whole:
        return DecodeError(
            f"The document is not well-formed XML: {reason}. It must be one element, so put "
            "one round a schema and its data."
        )
    if re.search("Invalid bytes|not proper UTF-8", reason) and whole:
        return DecodeError(
            f"The document is not valid UTF-8 (line {error.lineno}). Save it as UTF-8, or name "
            'its encoding in the first line: <?xml version="1.0" encoding="windows-1252"?>'
        )
    if _CUT_SHORT.search(reason) or not whole:
        return DecodeError(f"The document is cut short or damaged: {reason}.")
    return DecodeError(f"The document is not well-formed XML: {reason}.")


def check_prefixes(log: Iterable[Any]) -> None:
    """Refuse an undeclared prefix, which a target would see as no prefix at all."""
    for entry in log:
        if entry.type == etree.ErrorTypes.NS_ERR_UNDEFINED_NAMESPACE:
            reason = entry.message.strip()[:300]
            raise DecodeError(f"The document is not well-formed XML: {reason}, line {entry.line}.")


def prolog_end(data: bytes) -> int:
    """Return the position after the leading blanks, comments and instructions."""
    position = 0
    while part := _PROLOG_PART.match(data, position):
        position = part.end()
    return position


def check_prolog(data: bytes) -> None:
    """Refuse a DTD, and what is not an XML document at all."""
    start = prolog_end(data)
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
