"""The one repair that we make to a document that is not well-formed.

SharePoint spreads an item's property bag over `ows_MetaInfo_<name>` attributes, and can write one
of them twice on a row.
"""

import re

from sharepoint_ds._errors import warn

_PREFIX = b"ows_MetaInfo_"
ATTRIBUTE = re.compile(rb"""\s++([^\s=<>]++)\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+')""")
START_TAG = re.compile(
    rb"<!\[CDATA\[.*?(?:]]>|\Z)|<[^\s<>!?/]++(?:" + ATTRIBUTE.pattern + rb")+", re.DOTALL
)


def drop_repeated_properties(data: bytes) -> bytes:
    """Keep only the first of each repeated `ows_MetaInfo_` attribute, and warn of the others."""
    return START_TAG.sub(_repair_tag, data) if _PREFIX in data else data


def _repair_tag(tag: re.Match[bytes]) -> bytes:
    seen: set[bytes] = set()

    def keep_first(attribute: re.Match[bytes]) -> bytes:
        name = attribute[1]
        if name.startswith(_PREFIX) and name in seen:
            warn(f"A row has {name.decode(errors='replace')} twice. Its first value was kept.")
            return b""
        seen.add(name)
        return attribute[0]

    return ATTRIBUTE.sub(keep_first, tag[0]) if tag.lastindex and _PREFIX in tag[0] else tag[0]
