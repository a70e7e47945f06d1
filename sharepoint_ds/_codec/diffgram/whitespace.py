"""Keeps the whitespace that .NET reads as data and a conforming parser would change.

.NET writes a CR in text and a tab in an attribute raw, and reads them back as they are. It reads
an element of bare whitespace as empty, but keeps whitespace that is written as references or as
CDATA. A parsed tree shows none of these differences, so they are spelt out in the bytes first.
"""

import re
from collections.abc import Callable

_SECTION = re.compile(rb"<!\[CDATA\[(.*?)(\]\]>|\Z)|<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)", re.DOTALL)
_TAG = re.compile(rb"""<(?:!--.*?--|\?.*?\?|(?:[^>"']++|"[^"]*+"|'[^']*+')*+)>""", re.DOTALL)
_QUOTED = re.compile(rb""""[^"]*"|'[^']*'""")
_BREAK = re.compile(rb"[\t\n\r]")

_BLANK_REFERENCE = rb"&#(?:x0*(?:20|[9aAdD])|0*(?:32|9|10|13));"
_WRITTEN_BLANK = re.compile(rb"\s*+(?:" + _BLANK_REFERENCE + rb"\s*+)++")
_LAST_BLANK_REFERENCE = re.compile(_BLANK_REFERENCE + rb"\s*+</")
_BREAK_IN_ATTRIBUTE = re.compile(rb"""=\s*+(?:"[^"<\t\n\r]*+|'[^'<\t\n\r]*+)[\t\n\r]""")
_CR_IN_TEXT = re.compile(rb"\r(?!\n[ \t]*+<[^/!])")  # not a line end before a start tag


def protect_whitespace(xml: bytes) -> bytes:
    """Return a document that a conforming parser reads as .NET reads the one given."""
    # A search for one byte costs next to nothing, and spares most documents every other search.
    if b"[" in xml and b"<![CDATA[" in xml:
        xml = _SECTION.sub(_without_markup, xml)
    repairs = [
        (pattern, repair)
        for signs, pattern, repair in [
            (b"#", _LAST_BLANK_REFERENCE, _preserve_blank),
            (b"\t\n\r", _BREAK_IN_ATTRIBUTE, _escape_attributes),
            (b"\r", _CR_IN_TEXT, _escape_text),
        ]
        if any(sign in xml for sign in signs) and pattern.search(xml)
    ]
    if repairs:
        xml = _SECTION.sub(_without_markup, xml)
    for pattern, repair in repairs:
        xml = _repair_each(xml, pattern, repair)
    return xml


def _without_markup(section: re.Match[bytes]) -> bytes:
    """Rewrite CDATA, a comment or an instruction so that only a tag starts with "<"."""
    text = section[1]
    if text is None:
        return b"<" + section[0][1:].replace(b"<", b" ")
    if not section[2]:
        return section[0]
    if text.isspace():
        return b"".join(b"&#%d;" % byte for byte in text)
    return text.replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;")


def _repair_each(
    xml: bytes, pattern: re.Pattern[bytes], repair: Callable[[bytes, bytes], bytes]
) -> bytes:
    """Repair each tag, with the text after it, in which a match of the pattern starts."""
    pieces = []
    done = searched = 0
    while match := pattern.search(xml, searched):
        start = xml.rfind(b"<", searched, match.start())
        searched = xml.find(b"<", match.start())
        if searched < 0:
            searched = len(xml)
        if start >= 0 and (tag := _TAG.match(xml, start, searched)):
            pieces += [xml[done:start], repair(tag[0], xml[tag.end() : searched])]
            done = searched
    return b"".join([*pieces, xml[done:]])


def _preserve_blank(tag: bytes, text: bytes) -> bytes:
    opens = tag[1:2] not in b"/!?" and not tag.endswith(b"/>")
    if opens and b"xml:space" not in tag and _WRITTEN_BLANK.fullmatch(text):
        tag = tag[:-1] + b' xml:space="preserve">'
    return tag + text


def _escape_attributes(tag: bytes, text: bytes) -> bytes:
    if tag[1:2] not in b"!?":
        tag = _QUOTED.sub(lambda value: _BREAK.sub(lambda b: b"&#%d;" % b[0][0], value[0]), tag)
    return tag + text


def _escape_text(tag: bytes, text: bytes) -> bytes:
    # Blank text after anything but a start tag is layout, and may lie outside the root element.
    if text.isspace() and b"xml:space" not in tag:
        return tag + text
    return tag + text.replace(b"\r", b"&#13;")
