"""Carries the characters that XML 1.0 forbids through lxml.

SharePoint and .NET write control characters as references such as `&#11;`, which a conforming
parser refuses. Each is swapped for a private-use marker and its code point before parsing, and
swapped back in the values. The marker itself is swapped too, so nothing can collide with it.
"""

import re

MARK = "\U0010fffd"
FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_MARK_BYTES = MARK.encode()
_MARKED = re.compile(MARK + "(00[0-9A-F]{4}|10FFFD)")
_MARKED_BYTES = re.compile(_MARKED.pattern.encode())
_TO_MARK = re.compile(f"{FORBIDDEN.pattern}|{MARK}")

_RAW = re.compile(
    rb"[\0-\x08\x0b\x0c\x0e-\x1f]|\xed[\xa0-\xbf][\x80-\xbf]|\xef\xbf[\xbe\xbf]|" + _MARK_BYTES
)
# Looking for each of these bytes in turn is ten times as fast as one search with _RAW.
_RAW_STARTS = [*range(9), 0x0B, 0x0C, *range(0x0E, 0x20), 0xED, 0xEF, 0xF4]

# A reference means nothing inside CDATA, and CDATA nothing inside a comment or an instruction.
_UNUSUAL_REFERENCE = re.compile(rb"&#(?!x[AD9];|1[03];|9;)")
_REFERENCE = re.compile(
    rb"<!\[CDATA\[.*?(?:]]>|\Z)|<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)"
    rb"|&#(?:x0*([0-9A-Fa-f]{1,6})|0*([0-9]{1,7}));",
    re.DOTALL,
)


def mark(data: bytes) -> bytes:
    """Swap each forbidden character in a UTF-8 document, raw or a reference, for a marker."""
    if any(byte in data for byte in _RAW_STARTS):
        data = _RAW.sub(_mark_raw, data)
    if _UNUSUAL_REFERENCE.search(data):
        data = _REFERENCE.sub(_mark_reference, data)
    return data


def _mark_raw(match: re.Match[bytes]) -> bytes:
    return mark_text(match[0].decode("utf-8", "surrogatepass")).encode()


def _mark_reference(match: re.Match[bytes]) -> bytes:
    if match.lastindex:
        code = int(match[1], 16) if match[1] else int(match[2])
        if code <= ord(MARK) and _TO_MARK.match(chr(code)):
            return mark_text(chr(code)).encode()
    return match[0]


def mark_text(text: str) -> str:
    """Return text that lxml can hold, and that `restore` turns back into this text."""
    return _TO_MARK.sub(lambda match: f"{MARK}{ord(match[0]):06X}", text)


def restore(text: str) -> str:
    """Undo the markers in a value. Two halves of a surrogate pair become one character."""
    if MARK not in text:
        return text
    text = _MARKED.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def unmark(data: bytes) -> bytes:
    """Turn the markers in serialised UTF-8 into character references, as .NET writes them."""
    return _MARKED_BYTES.sub(lambda match: b"&#x%X;" % int(match[1], 16), data)
