"""The markup with which a server shows where a hit matched."""

import html
import re
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html.entities import html5
from typing import Any, Literal

from sharepoint_ds._errors import QueryError, excerpt

# Not an XML parser: servers cut summaries anywhere, and may leave a "<" or "&" of the text bare.
_TAG = re.compile(r"<(/?)(c[0-9]+|ddd)(?:\s[^<>]*?)?(/?)>")
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|([A-Za-z0-9]{1,31}));")


@dataclass(frozen=True, slots=True)
class Highlight:
    """A hit's text and the places where it matched. `str()` gives the plain text.

    Attributes:
        text: The plain text, with `…` where the server left something out.
        spans: A `(start, end)` pair for each match, in order: `text[start:end]` matched.
    """

    text: str
    spans: tuple[tuple[int, int], ...] = ()

    @classmethod
    def of(
        cls, hit: Mapping[str, Any], part: Literal["Summary", "Title", "Url"] = "Summary"
    ) -> "Highlight":
        """Return a hit's summary, title or address.

        The summary comes from `HitHighlightedSummary`, the others from `HitHighlightedProperties`.
        Where the hit lacks these, its `Description`, `Title` or `Path` is given without matches.
        """
        plain = {"Summary": "Description", "Title": "Title", "Url": "Path"}.get(part)
        if plain is None:
            raise QueryError(f"part is 'Summary', 'Title' or 'Url', not {excerpt(part)}.")
        if part == "Summary":
            markup = str(hit.get("HitHighlightedSummary") or "")
        else:
            markup = _element(str(hit.get("HitHighlightedProperties") or ""), f"HH{part}")
        return cls.parse(markup) if markup.strip() else cls(str(hit.get(plain) or ""))

    @classmethod
    def parse(cls, markup: str) -> "Highlight":
        """Read markup such as `The <c0>pump</c0> seal<ddd/>`. Any other tag stays text."""
        pieces: list[str] = []
        spans: list[tuple[int, int]] = []
        end = 0
        for piece, matched in _pieces(markup):
            start, end = end, end + len(piece)
            pieces.append(piece)
            if matched and piece:
                spans.append((start, end))
        return cls("".join(pieces), tuple(spans))

    @property
    def html(self) -> str:
        """The text, escaped for a web page, with each match in a `<mark>` element."""
        parts, position = [], 0
        for start, end in self.spans:
            before, match = self.text[position:start], self.text[start:end]
            parts.append(f"{html.escape(before)}<mark>{html.escape(match)}</mark>")
            position = end
        return "".join(parts) + html.escape(self.text[position:])

    def __str__(self) -> str:
        return self.text


def _element(fragment: str, tag: str) -> str:
    opening = re.search(rf"<{tag}(?:\s[^<>]*)?(?<!/)>", fragment)
    return fragment[opening.end() :].partition(f"</{tag}>")[0] if opening else ""


def _pieces(markup: str) -> Iterator[tuple[str, bool]]:
    """Yield each run of text, and whether it lies within a match."""
    position = depth = 0
    for tag in _TAG.finditer(markup):
        yield _ENTITY.sub(_character, markup[position : tag.start()]), depth > 0
        position = tag.end()
        closing, name, empty = tag.groups()
        if name == "ddd":
            yield "" if closing else "…", False
        elif not empty:
            depth = max(0, depth - 1) if closing else depth + 1
    yield _ENTITY.sub(_character, markup[position:]), depth > 0


def _character(entity: re.Match[str]) -> str:
    # html.unescape would drop control characters, and read the "&copy" of "?a=1&copy=2".
    decimal, hexadecimal, name = entity.groups()
    if name:
        return html5.get(f"{name};", entity[0])
    code = int(decimal) if decimal else int(hexadecimal, 16)
    return chr(code) if code <= sys.maxunicode else entity[0]
