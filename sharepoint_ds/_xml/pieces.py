"""Cuts a stream of bytes where no character, reference or tag is split."""

import re
from collections.abc import Iterable, Iterator

_SECTION = re.compile(rb"<!\[CDATA\[.*?(]]>|\Z)|<!--.*?(-->|\Z)|<\?.*?(\?>|\Z)", re.DOTALL)


def whole_tags(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut UTF-8 chunks again, only before a tag, so that no piece splits what marking looks for."""
    held: list[bytes] = []
    held_size = wait_for = 0
    for chunk in chunks:
        held.append(chunk)
        held_size += len(chunk)
        if held_size >= wait_for:
            data = b"".join(held)
            cut = _last_cut(data)
            if cut:
                yield data[:cut]
            held = [data[cut:]]
            held_size = len(data) - cut
            wait_for = 2 * held_size  # a long run without a tag is not scanned again and again
    yield b"".join(held)


def _last_cut(data: bytes) -> int:
    cut = max(data.rfind(b"<"), 0)
    if b"<!" in data or b"<?" in data:
        for section in _SECTION.finditer(data):
            if section.start() < cut < section.end():
                return section.start()
    return cut
