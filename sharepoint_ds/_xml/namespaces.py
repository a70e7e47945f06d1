"""Carries a namespace that is not a URI through lxml.

.NET takes any text for a namespace, and services do have names such as `My Service` or ones with
accents. lxml refuses them, so each is swapped for a URI that spells it out, and swapped back later.
"""

import re

from lxml import etree

from sharepoint_ds._errors import DecodeError
from sharepoint_ds._xml.repair import ATTRIBUTE, START_TAG

_STAND_IN = "urn:x-sharepoint-ds:namespace:"
_SPELT_OUT = re.compile(_STAND_IN + "((?:[0-9a-f]{2})+)")


class NotUriError(DecodeError):
    """A document can be read only after `disguise_namespaces`."""


def disguise_namespaces(data: bytes) -> bytes:
    """Swap each namespace that a UTF-8 document declares, and lxml would refuse, for a stand-in."""
    return START_TAG.sub(_disguise_tag, data)


def _disguise_tag(tag: re.Match[bytes]) -> bytes:
    return ATTRIBUTE.sub(_disguise, tag[0]) if tag.lastindex and b"xmlns" in tag[0] else tag[0]


def _disguise(attribute: re.Match[bytes]) -> bytes:
    before, _, quoted = attribute[0].partition(b"=")
    if attribute[1].partition(b":")[0] != b"xmlns":
        return attribute[0]
    try:
        namespace = etree.fromstring(b"<a v=%b/>" % quoted).get("v", "")
    except etree.XMLSyntaxError:  # the parser that follows reports it, with its line
        return attribute[0]
    try:
        etree.Element("a", nsmap={"n": namespace})
    except ValueError:
        return before + f'="{_STAND_IN}{namespace.encode().hex()}"'.encode()
    return attribute[0]


def true_namespace(uri: str) -> str:
    """Undo `disguise_namespaces` for one namespace."""
    spelt = _SPELT_OUT.fullmatch(uri)
    return bytes.fromhex(spelt[1]).decode(errors="replace") if spelt else uri
