"""Any saved XML file as UTF-8.

The bytes decide, not the declaration: editors and .NET's StringWriter change one without the other.
"""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from sharepoint_ds._errors import DecodeError

_DECLARATION = re.compile(rb"\s*(<\?xml\s[^>]*\?>)")
_DECLARED_ENCODING = re.compile(rb"""encoding\s*=\s*["']([\w.:-]+)["']""")
_HARMLESS_DECLARATION = re.compile(rb'<\?xml version="1\.0" encoding="(?i:utf-8)"\?>')

# With no byte order mark, the zero bytes round the first character give the width away.
_WIDE_ENCODINGS = [
    (re.compile(rb"\xff\xfe\0\0|[^\0]\0\0\0"), "utf-32-le"),
    (re.compile(rb"\0\0\xfe\xff|\0\0\0[^\0]"), "utf-32-be"),
    (re.compile(rb"\xff\xfe|[^\0]\0"), "utf-16-le"),
    (re.compile(rb"\xfe\xff|\0[^\0]"), "utf-16-be"),
]


def to_utf8(data: bytes | str) -> bytes:
    """Return a document as UTF-8 that no byte order mark or declaration contradicts."""
    if isinstance(data, str):
        return _split_declaration(data.encode("utf-8", "surrogatepass"))[1]
    return b"".join(utf8_chunks([data]))


def utf8_chunks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Do what `to_utf8` does, a chunk at a time. The first must hold any declaration whole."""
    chunks = iter(chunks)
    head = next(chunks, b"")
    wide = next((name for start, name in _WIDE_ENCODINGS if start.match(head)), None)
    if wide:
        chunks = _transcode(chain([head], chunks), wide)
        head = next(chunks)
    declared, head = _split_declaration(head)
    chunks = chain([head], chunks)
    if not wide and not declared.lower().startswith(("utf", "ucs", "unicode")):
        # Text in another encoding is almost never valid UTF-8, so the first accent settles it.
        for chunk in chunks:
            if not chunk.isascii():
                chunks = chain([chunk], chunks)
                if not _starts_utf8(chunk):
                    chunks = _transcode(chunks, declared)
                break
            yield chunk
    yield from chunks


def _split_declaration(data: bytes) -> tuple[str, bytes]:
    """Return the declared encoding, and the document without a declaration that could mislead."""
    data = data.removeprefix(codecs.BOM_UTF8)
    if _HARMLESS_DECLARATION.match(data) or not (declaration := _DECLARATION.match(data)):
        return "utf-8", data
    encoding = _DECLARED_ENCODING.search(declaration[1])
    rest = data[: declaration.start(1)] + data[declaration.end() :]
    return (encoding[1].decode() if encoding else "utf-8"), rest


def _starts_utf8(chunk: bytes) -> bool:
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(chunk).isascii()
    except UnicodeDecodeError:
        return False


def _transcode(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    try:
        "".encode(encoding)  # refuses codecs such as zlib, which are not for text
        decoder = codecs.getincrementaldecoder(encoding)("surrogatepass")
        for chunk in chunks:
            yield decoder.decode(chunk).encode("utf-8", "surrogatepass")
        decoder.decode(b"", final=True)
    except LookupError:
        raise DecodeError(f"The document declares the unknown encoding {encoding!r}.") from None
    except UnicodeError as error:
        reason = getattr(error, "reason", error)
        raise DecodeError(f"The document is not valid {encoding}: {reason}.") from None
