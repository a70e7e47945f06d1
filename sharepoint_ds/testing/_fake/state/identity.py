"""GUIDs made from names, so that a site built twice answers twice the same."""

from uuid import NAMESPACE_DNS, UUID, uuid5

_NAMESPACE = uuid5(NAMESPACE_DNS, "sharepoint.example.test")


def guid_for(*parts: object) -> UUID:
    return uuid5(_NAMESPACE, ascii([str(part) for part in parts]))


def braced(guid: UUID | str) -> str:
    """Return a GUID as rows and lists show it: in braces and upper case."""
    return f"{{{str(guid).upper()}}}"


def parse_guid(text: str) -> UUID | None:
    try:
        return UUID(text.strip())
    except ValueError:
        return None
