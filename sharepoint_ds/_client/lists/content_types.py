"""A list's content types."""

from dataclasses import dataclass

from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._xml import attributes_of, children, find


@dataclass(frozen=True, slots=True)
class ContentType:
    """A kind of item that a list holds.

    Attributes:
        id: What an item of this kind has in its `ContentTypeId` column.
        name: Its name, which a write may give as `ContentType`.
        description: Its description, or "".
    """

    id: str
    name: str
    description: str


def list_content_types(source: Source) -> tuple[ContentType, ...]:
    """Return the content types in the server's order."""
    reply = source.ask("GetListContentTypes", contentTypeId="0x")
    return tuple(
        ContentType(kind.get("ID", ""), kind.get("Name", ""), kind.get("Description", ""))
        for kind in map(attributes_of, children(find(reply, "ContentTypes"), "ContentType"))
    )
