"""Text as XML, such that our parser and .NET's read the same text back."""

import re
from collections.abc import Mapping

_NAMED = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_IN_TEXT = re.compile("[&<>\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_ATTRIBUTE = re.compile('[&<>"\0-\x1f\ud800-\udfff\ufffe\uffff]')


def _reference(match: re.Match[str]) -> str:
    return _NAMED.get(match[0]) or f"&#x{ord(match[0]):X};"


def escape_text(text: str) -> str:
    """Escape an element's text. CR and the characters that XML forbids become references."""
    return _IN_TEXT.sub(_reference, text)


def escape_attribute(text: str) -> str:
    """Escape a value that goes between double quotes. Tabs and line ends become references too."""
    return _IN_ATTRIBUTE.sub(_reference, text)


def write_attributes(values: Mapping[str, object]) -> str:
    """Return attributes as they stand in a start tag. One that is `None` is left out."""
    given = ((name, value) for name, value in values.items() if value is not None)
    return "".join(f' {name}="{escape_attribute(str(value))}"' for name, value in given)
