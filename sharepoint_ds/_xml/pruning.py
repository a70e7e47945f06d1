"""Parses to a tree that its reader prunes as it grows, to keep it small and quick to walk."""

from collections.abc import Callable

from lxml import etree

from sharepoint_ds._limits import Limits
from sharepoint_ds._xml.damage import (
    check_attributes,
    check_depth,
    check_prefixes,
    check_prolog,
    explain,
)
from sharepoint_ds._xml.markers import mark
from sharepoint_ds._xml.parser import OPTIONS
from sharepoint_ds._xml.tree import Element

_CHUNK = 64 * 1024


def parse_pruning(
    data: bytes, tag: str, prune: Callable[[Element], bool], limits: Limits
) -> Element:
    """Parse a UTF-8 document as `parse` does, and return what is left of its tree.

    Every so often `prune` gets the first element with the tag, as far as it has been read. It may
    remove what is finished, which is all but the last child at each level, and says if it did.
    """
    check_prolog(data)
    check_attributes(data, limits)
    data = mark(data)
    parser = etree.XMLPullParser(events=("start",), tag=tag, **OPTIONS)
    watched: Element | None = None
    start, size = 0, _CHUNK
    try:
        while start < len(data):
            parser.feed(data[start : start + size])
            check_prefixes(parser.feed_error_log)
            start += size
            for _, element in parser.read_events():
                watched = element if watched is None else watched
            if watched is not None and start < len(data):
                check_depth(watched, limits)
                # A tree that only grows is looked at ever more seldom, to keep the time linear.
                size = _CHUNK if prune(watched) else 2 * size
        root: Element = parser.close()
    except etree.XMLSyntaxError as error:
        raise explain(error, limits, whole=data.rstrip().endswith(b">")) from None
    check_depth(root, limits)
    return root
