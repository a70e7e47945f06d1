"""The text that stands for a place in Site Data's change log.

Its parts, with dots between them, are `sitedata` and the format's number, the server's change ID in
URL-safe base64, and a checksum: a token that was cut short would still name some other place.
"""

import base64
import re
import zlib
from typing import NamedTuple
from uuid import UUID

from sharepoint_ds._errors import DecodeError, QueryError, excerpt

_VERSION = 1
_TOKEN = re.compile(r"sitedata([0-9]{1,6})\.([^.]*).*", re.DOTALL)
_CHANGE_ID = re.compile(
    r"[0-9]+;([01]);\{?([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\}?;[0-9]+;-?[0-9]+[ -~]*",
    re.IGNORECASE | re.ASCII,
)


class Position(NamedTuple):
    """A change ID, and whose log it belongs to."""

    change_id: str
    object_type: str
    scope_id: UUID


def make_token(change_id: str) -> str:
    if not _CHANGE_ID.fullmatch(change_id):
        raise DecodeError(f"Site Data sent {excerpt(change_id, 120)}, which is no change ID.")
    return _token(change_id.encode())


def _token(body: bytes) -> str:
    encoded = base64.urlsafe_b64encode(body).decode().rstrip("=")
    return f"sitedata{_VERSION}.{encoded}.{zlib.crc32(body):08x}"


def _change_id(token: re.Match[str]) -> str:
    """Return what a token holds, or "" if it is damaged."""
    try:
        body = base64.urlsafe_b64decode(token[2] + "==")
        return body.decode() if _token(body) == token[0] else ""
    except ValueError:
        return ""


def read_token(token: str) -> Position:
    """Read a token, or a server's own change ID such as another crawler may have stored."""
    change_id = token.strip() if isinstance(token, str) else ""
    if ours := _TOKEN.fullmatch(change_id):
        if int(ours[1]) > _VERSION:
            raise QueryError(
                f"This token has format {ours[1]}, and this sharepoint-ds reads only {_VERSION}. "
                "Upgrade it."
            )
        change_id = _change_id(ours)
    parts = _CHANGE_ID.fullmatch(change_id)
    if parts is None:
        raise QueryError(
            f"{excerpt(token)} is not a whole Site Data token. Take the first from "
            "site.data.change_token(), and later ones from the pages of site.data.changes()."
        )
    object_type = "ContentDatabase" if parts[1] == "0" else "SiteCollection"
    return Position(change_id, object_type, UUID(parts[2]))
