"""Line breaks that make a reply readable in a review, and that come out again without a trace."""

import re

_TAG = re.compile(rb"<[^<>]*>")
_BREAK = re.compile(rb">\n\t+<")


def spread(xml: bytes) -> bytes | None:
    """Put tags that touch on lines of their own. Return `None` if `gather` could not undo it."""
    depth, previous_end, just_opened = 0, -1, False

    def place(match: re.Match[bytes]) -> bytes:
        nonlocal depth, previous_end, just_opened
        tag = match[0]
        closes = tag.startswith(b"</")
        depth -= closes
        breaks = match.start() == previous_end and not (closes and just_opened)
        placed = b"\n" + b"\t" * min(max(depth, 1), 20) + tag if breaks else tag
        just_opened = not (closes or tag.endswith(b"/>") or tag[1:2] in b"?!")
        depth += just_opened
        previous_end = match.end()
        return placed

    result = _TAG.sub(place, xml)
    return result if gather(result) == xml else None


def gather(xml: bytes) -> bytes:
    return _BREAK.sub(b"><", xml)
