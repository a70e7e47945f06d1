"""Strict parsing, to a tree or to a parser target. Damage is an error, never fewer rows."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, TypeVar

from lxml import etree

from sharepoint_ds._limits import DEFAULT_LIMITS, Limits
from sharepoint_ds._xml.damage import (
    check_attributes,
    check_depth,
    check_prefixes,
    check_prolog,
    explain,
    prolog_end,
)
from sharepoint_ds._xml.encoding import to_utf8
from sharepoint_ds._xml.markers import mark
from sharepoint_ds._xml.namespaces import disguise_namespaces
from sharepoint_ds._xml.repair import drop_repeated_properties
from sharepoint_ds._xml.tree import Element

Target = TypeVar("Target")

# With resolve_entities=False, a target would get "&#38;" for an "&" in an attribute. No DTD reaches
# the parser, so there are no entities but XML's own five.
OPTIONS: dict[str, Any] = {
    "encoding": "utf-8",
    "huge_tree": True,
    "resolve_entities": "internal",
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
}


def parse(data: bytes | str, limits: Limits = DEFAULT_LIMITS) -> Element:
    """Parse a document to a tree, without its comments. Pass its texts through `restore`."""
    data = to_utf8(data)
    check_prolog(data)
    check_attributes(data, limits)
    data = mark(data)
    try:
        root: Element = _parse(data, None)
    except etree.XMLSyntaxError:
        root = _parse_or_explain(disguise_namespaces(drop_repeated_properties(data)), None, limits)
    check_depth(root, limits)
    return root


def stream(
    data: bytes, make_target: Callable[[bool], Target], limits: Limits = DEFAULT_LIMITS
) -> Target:
    """Send a UTF-8 document to a parser target, and return the target.

    Marking costs a pass over the bytes, so it is left until a first try has failed. A second
    target is then made, by `make_target(True)`, and must `restore` its texts. The first must not.
    A target keeps count of the depth itself, and its `close` must not raise.
    """
    check_prolog(data)
    check_attributes(data, limits)
    target = make_target(False)
    try:
        _parse(data, target)
    except etree.XMLSyntaxError:
        target = make_target(True)
        _parse_or_explain(drop_repeated_properties(mark(data)), target, limits)
    return target


def feed(pieces: Iterable[bytes], target: Any, limits: Limits = DEFAULT_LIMITS) -> Iterator[None]:
    """Send what `whole_tags` gives to a target that restores its texts, pausing after each."""
    pieces = iter(pieces)
    head = b""
    for piece in pieces:
        head += piece
        if prolog_end(head) < len(head):
            break
    check_prolog(head)
    parser = etree.XMLParser(target=target, **OPTIONS)
    whole = True
    try:
        for piece in chain([head], pieces):
            check_attributes(piece, limits)
            parser.feed(drop_repeated_properties(mark(piece)))
            check_prefixes(parser.feed_error_log)
            yield
        whole = piece.rstrip().endswith(b">")
        parser.close()  # nothing else reports a document that was cut short
    except etree.XMLSyntaxError as error:
        raise explain(error, limits, whole=whole) from None
    yield


def _parse(data: bytes, target: Any) -> Any:
    parser = etree.XMLParser(target=target, **OPTIONS)
    result = etree.fromstring(data, parser)
    check_prefixes(parser.error_log)
    return result


def _parse_or_explain(data: bytes, target: Any, limits: Limits) -> Any:
    try:
        return _parse(data, target)
    except etree.XMLSyntaxError as error:
        raise explain(error, limits, whole=data.rstrip().endswith(b">")) from None
