"""Telling one list's failure from a farm that is down, where every list would wait and fail."""

from typing import TYPE_CHECKING

from sharepoint_ds._errors import MigrationError, SharePointError, ThrottledError, TransportError

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

_GATEWAY_FAILURES = (502, 503, 504)


def ping(web: "Web") -> None:
    """Make one call that every reader may make."""
    web.call("lists", "GetListCollection")


def stop_if_down(error: SharePointError, web: "Web", job: str) -> None:
    """Raise `MigrationError` if the error looks like an outage and a second call agrees."""
    if not _is_outage(error):
        return
    try:
        ping(web)
    except SharePointError as second:
        if _is_outage(second):
            raise MigrationError(
                f"The site has stopped answering. Run the same {job} again when it is back; "
                f"it continues where it stopped. The last error: {second}"
            ) from second


def _is_outage(error: SharePointError) -> bool:
    if isinstance(error, ThrottledError):
        return True
    return isinstance(error, TransportError) and error.status in (None, *_GATEWAY_FAILURES)
