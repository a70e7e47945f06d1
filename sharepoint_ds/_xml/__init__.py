"""The only XML parser set-up: strict, bounded, without DTDs, and keeping control characters."""

from sharepoint_ds._xml.damage import too_deep
from sharepoint_ds._xml.encoding import to_utf8, utf8_chunks
from sharepoint_ds._xml.escaping import escape_attribute, escape_text, write_attributes
from sharepoint_ds._xml.markers import MARK, mark, mark_text, restore, unmark
from sharepoint_ds._xml.namespaces import NotUriError, disguise_namespaces, true_namespace
from sharepoint_ds._xml.parser import feed, parse, stream
from sharepoint_ds._xml.payload import Payload
from sharepoint_ds._xml.pieces import whole_tags
from sharepoint_ds._xml.tree import Element, attributes_of, child, children, find, local, text_of

__all__ = [
    "MARK",
    "Element",
    "NotUriError",
    "Payload",
    "attributes_of",
    "child",
    "children",
    "disguise_namespaces",
    "escape_attribute",
    "escape_text",
    "feed",
    "find",
    "local",
    "mark",
    "mark_text",
    "parse",
    "restore",
    "stream",
    "text_of",
    "to_utf8",
    "too_deep",
    "true_namespace",
    "unmark",
    "utf8_chunks",
    "whole_tags",
    "write_attributes",
]
