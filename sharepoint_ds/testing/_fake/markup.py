"""Writing XML as a server does, with control characters as references."""

import re
from collections.abc import Mapping

_NAMED = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_SPECIAL = re.compile("[&<>\"'\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def escape(text: str) -> str:
    """Escape text for an element, or for an attribute in either kind of quotes."""
    return _SPECIAL.sub(_reference, text)


def element(name: str, attributes: Mapping[str, object] | None = None, content: str = "") -> str:
    """Write an element around content that is XML already. None leaves an attribute out."""
    pairs = (attributes or {}).items()
    start = name + "".join(f' {k}="{escape(str(v))}"' for k, v in pairs if v is not None)
    return f"<{start}>{content}</{name}>" if content else f"<{start} />"


def text_elements(**values: object) -> str:
    """Write one element for each value that is not None."""
    pairs = values.items()
    return "".join(f"<{k}>{escape(str(v))}</{k}>" for k, v in pairs if v is not None)


def _reference(match: re.Match[str]) -> str:
    return _NAMED.get(match[0]) or f"&#{ord(match[0])};"
