"""A caller's IDs and addresses, checked and in the form that Site Data takes."""

from typing import TYPE_CHECKING
from urllib.parse import unquote
from uuid import UUID

from sharepoint_ds._client.lists.source import item_id_of
from sharepoint_ds._codec.scalars import parse_uuid
from sharepoint_ds._errors import QueryError, excerpt

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web


def database_guid(id: UUID | str) -> str:
    try:
        return f"{{{parse_uuid(str(id))}}}"
    except ValueError:
        raise QueryError(
            f"A content database is named by its GUID, not {excerpt(id)}. "
            "content.web_application().database_ids lists them."
        ) from None


def item_number(item: object) -> int:
    number = item_id_of(item)
    if number < 1:
        raise QueryError(f"An item's ID is a whole number from 1, not {number}.")
    return number


def absolute(web: "Web", url: str) -> str:
    """Complete an address that is relative to the server or to the web."""
    if not isinstance(url, str):
        raise QueryError(f"An address is text, not {excerpt(url)}.")
    if not url.lower().startswith(("http://", "https://")):
        url = web.origin + url if url.startswith("/") else f"{unquote(web.url)}/{url}"
    return url.rstrip("/")  # GetURLSegments fails on a trailing slash
