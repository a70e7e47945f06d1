"""An item's attachments, and a library's files."""

import io
import os
import secrets
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, TypeAlias

from sharepoint_ds._client.lists.fetch import Fetcher
from sharepoint_ds._client.lists.folders import is_folder
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._errors import QueryError, ServerError, TransportError, excerpt
from sharepoint_ds._xml import children, find, text_of

Target: TypeAlias = str | os.PathLike[str] | BinaryIO
Content: TypeAlias = bytes | os.PathLike[str] | BinaryIO


@dataclass(frozen=True, slots=True)
class Attachment:
    """A file attached to an item.

    Attributes:
        name: The file's name. It comes from the server, so check it before using it in a path.
        url: Its address as the server gives it, which is not percent-encoded.
    """

    name: str
    url: str
    _source: Source = field(repr=False, compare=False)
    _item_id: int = field(repr=False, compare=False)

    def download(self, target: Target) -> int:
        """Stream the content to a path or a binary file, and return its size in bytes.

        A path gets the whole file or is left as it was. An error page is an error, never content.
        """
        return save(self._source, self.url, target)

    def read(self) -> bytes:
        """Return the content."""
        buffer = io.BytesIO()
        self.download(buffer)
        return buffer.getvalue()

    def delete(self) -> None:
        """Remove the attachment from its item."""
        self._source.call("DeleteAttachment", listItemID=str(self._item_id), url=self.url)


def list_attachments(source: Source, item_id: int) -> tuple[Attachment, ...]:
    """Return an item's attachments in the server's order."""
    try:
        reply = source.ask("GetAttachmentCollection", listItemID=str(item_id))
    except ServerError:
        require_item(source, item_id)
        raise
    urls = (text_of(entry).strip() for entry in children(find(reply, "Attachments"), "Attachment"))
    return tuple(Attachment(url.rpartition("/")[2], url, source, item_id) for url in urls)


def add_attachment(source: Source, item_id: int, name: str, content: Content) -> Attachment:
    """Attach a file, and return it."""
    if not isinstance(name, str) or not name.strip() or set(name) & set("/\\"):
        raise QueryError(
            f"An attachment's name is a file name with no folder, not {excerpt(name)}."
        )
    data = _bytes_of(content)
    if not data:
        raise QueryError(f"The content of {name!r} is empty, which SharePoint does not accept.")
    url = source.address(f"{source.root}/Attachments/{item_id}/{name}")
    try:
        source.call("AddAttachment", listItemID=str(item_id), fileName=name, attachment=data)
    except ServerError:
        require_item(source, item_id)
        raise
    return Attachment(name, url, source, item_id)


def download_file(source: Source, item_id: int, target: Target) -> int:
    """Stream the file of a library's item."""
    if not source.is_library:
        raise QueryError(f"{source.title!r} is no library. Its files are in attachments(id).")
    columns = [source.built_in(name) for name in ("ID", "FileRef", "FSObjType")]
    rows = Fetcher(source, columns).by_ids([item_id])
    if not rows:
        raise source.no_item(item_id)
    if is_folder(rows[0]):
        raise QueryError(f"Item {item_id} of {source.title!r} is a folder, and has no content.")
    return save(source, "/" + rows[0]["FileRef"].lstrip("/"), target)


def require_item(source: Source, item_id: int) -> None:
    """Raise `NotFoundError` for a missing item, which some operations report with no code."""
    try:
        found = Fetcher(source, [source.find("ID")]).by_ids([item_id])
    except (ServerError, TransportError):
        return  # the fault that led here is the one to report
    if not found:
        raise source.no_item(item_id) from None


def save(source: Source, url: str, target: Target) -> int:
    """Download to a file, or to a path by way of a temporary file beside it."""
    if not isinstance(target, str | os.PathLike):
        if isinstance(target, io.TextIOBase) or not hasattr(target, "write"):
            raise QueryError(f"Download to a path or a file opened 'wb', not {excerpt(target)}.")
        return source.web.download(url, target)
    path = Path(target)
    if path.is_dir():
        raise QueryError(f"{str(path)!r} is a directory. Give the path of the file to write.")
    partial = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with partial.open("xb") as sink:
            size = source.web.download(url, sink)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return size


def _bytes_of(content: object) -> bytes:
    if isinstance(content, os.PathLike):
        return Path(content).read_bytes()
    data = content.read() if hasattr(content, "read") else content
    if not isinstance(data, bytes | bytearray | memoryview):
        raise QueryError(
            f"An attachment's content is bytes, a Path or a file opened 'rb', not {excerpt(data)}."
        )
    return bytes(data)
