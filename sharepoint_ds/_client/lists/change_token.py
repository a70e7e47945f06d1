"""Our change token: how far a copy of a list has come, as text that a caller stores."""

import base64
import hashlib
import json
import re
import zlib
from dataclasses import asdict, dataclass
from uuid import UUID

from sharepoint_ds._codec.fields.schema import ListSchema
from sharepoint_ds._errors import QueryError, excerpt
from sharepoint_ds._query.names import stores_data

FORMAT = 1
_TOKEN = re.compile(r"spds([0-9]{1,6})\.(.*)", re.DOTALL)
_AGAIN = "Call changes() without a token to start again from a snapshot."


@dataclass(slots=True, kw_only=True)
class Progress:
    """What a token holds. Stored tokens must open for ever: to change this, raise `FORMAT`.

    Attributes:
        list_id: The list's GUID.
        shape: The columns that the copy was made with, from `shape_of`.
        change: The server's own token, for the log.
        snapshot_after: The last ID delivered by a snapshot that is not finished.
        folders: The IDs of renamed or restored folders whose rows are still to come again.
            0 stands for the rows of every subfolder.
        folder_after: The last ID delivered again from the first of those.
        highest: The highest ID ever delivered.
        ahead: Whether rows inside folders were delivered in a state newer than `change`.
        sweep_after: The last ID checked by a sweep for deleted rows that is not finished.
        renamed: Whether a folder may have left a path since the copy last showed one moment.
    """

    list_id: str
    shape: str
    change: str
    snapshot_after: int | None = None
    folders: tuple[int, ...] = ()
    folder_after: int = 0
    highest: int = 0
    ahead: bool = False
    sweep_after: int | None = None
    renamed: bool = False


def shape_of(schema: ListSchema) -> str:
    """Return a digest that differs once a column is added, removed or retyped."""
    facets = ("Name", "Type", "ResultType", "Format", "Mult")
    described = sorted(
        [column.attributes.get(facet, "") for facet in facets]
        for column in filter(stores_data, schema.columns)
    )
    return hashlib.sha256(json.dumps(described).encode()).hexdigest()[:16]


def write_token(progress: Progress) -> str:
    """Return the token, which is safe in a file name, a URL and a command line."""
    body = json.dumps(asdict(progress), separators=(",", ":")).encode()
    encoded = base64.urlsafe_b64encode(body).decode().rstrip("=")
    return f"spds{FORMAT}.{encoded}.{zlib.crc32(body):08x}"


def read_token(token: object, list_id: UUID, title: str) -> Progress:
    """Open a token, or raise `QueryError` if it is damaged, too new, or another list's."""
    match = _TOKEN.fullmatch(token.strip()) if isinstance(token, str) else None
    if not match:
        raise QueryError(f"{excerpt(token)} is not the token of a page from changes(). {_AGAIN}")
    if int(match[1]) > FORMAT:
        raise QueryError(
            f"The token has format {match[1]}, and this version of sharepoint-ds reads up to "
            f"{FORMAT}. Upgrade it. Or: {_AGAIN}"
        )
    try:
        progress = _decode(match[2])
    except (ValueError, TypeError, RecursionError):
        raise QueryError(f"The change token is damaged or cut short. {_AGAIN}") from None
    if progress.list_id != str(list_id):
        raise QueryError(
            f"The token belongs to the list {excerpt(progress.list_id)}, not to {title!r} "
            f"({list_id}). A list that is deleted and made again is another list. {_AGAIN}"
        )
    return progress


def _decode(text: str) -> Progress:
    encoded, checksum = text.split(".")
    body = base64.urlsafe_b64decode(encoded + "==")
    if checksum != f"{zlib.crc32(body):08x}":
        raise ValueError("checksum")
    progress = Progress(**json.loads(body))
    progress.folders = tuple(progress.folders)
    cursors = [progress.snapshot_after or 0, progress.sweep_after or 0, progress.folder_after]
    if not all(type(number) is int for number in [*cursors, progress.highest, *progress.folders]):
        raise TypeError("an ID")
    if not (isinstance(progress.change, str) and progress.change):
        raise TypeError("the server's token")
    return progress
