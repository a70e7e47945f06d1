"""A service's answer, as it arrived."""

from functools import cached_property

from sharepoint_ds._errors import warn
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits
from sharepoint_ds._xml.markers import FORBIDDEN, MARK, restore
from sharepoint_ds._xml.parser import parse
from sharepoint_ds._xml.tree import Element, child, local


class Payload:
    """The raw answer to a call of `site.services`. `decode` takes it as it is.

    Attributes:
        content: The bytes of the response.
    """

    def __init__(self, content: bytes, *, limits: Limits = DEFAULT_LIMITS) -> None:
        self.content = content
        self._limits = limits

    @cached_property
    def xml(self) -> Element:
        """What the SOAP body holds, such as `GetListResponse`, as an lxml element.

        lxml cannot hold control characters, so each shows as U+FFFD here, with a warning.
        """
        root = parse(self.content, self._limits)
        if replaced := _replace_forbidden(root):
            warn(
                f"Payload.xml shows {replaced} control character(s) as U+FFFD. "
                "decode(payload) keeps them."
            )
        body = child(root, "Body") if local(root) == "Envelope" else None
        return root if body is None else next(iter(body), body)

    def __reduce__(self) -> tuple[object, ...]:
        return Payload, (self.content,), {"_limits": self._limits}

    def __repr__(self) -> str:
        return f"<Payload of {len(self.content):,} bytes>"


def _replace_forbidden(root: Element) -> int:
    total = 0

    def shown(text: str) -> str:
        nonlocal total
        text, count = FORBIDDEN.subn("\ufffd", restore(text))
        total += count
        return text

    for element in root.iter():
        if element.text and MARK in element.text:
            element.text = shown(element.text)
        if element.tail and MARK in element.tail:
            element.tail = shown(element.tail)
        for name, value in element.items():
            if MARK in value:
                element.set(name, shown(value))
    return total
