"""Opening the reply to an operation and the documents inside it, and recognising a refusal."""

from sharepoint_ds._errors import (
    AccessDeniedError,
    DecodeError,
    ServerError,
    SharePointError,
    TransportError,
)
from sharepoint_ds._limits import Limits
from sharepoint_ds._xml import Element, Payload, child, local, parse, text_of


def open_reply(payload: Payload, operation: str, limits: Limits) -> Element:
    """Return the operation's response element. Another operation's would read as no results."""
    body = child(parse(payload.content, limits), "Body")
    response = child(body, f"{operation}Response")
    if response is None:
        found = "nothing" if body is None or not len(body) else local(body[0])
        raise DecodeError(f"The reply to {operation} holds {found}, not {operation}Response.")
    return response


def inner_document(holder: Element | None, limits: Limits) -> Element | None:
    """Parse the XML that a string parameter holds, or return `None` if it is absent or blank."""
    if holder is None:
        return None
    if len(holder):  # not escaped after all
        return holder[0]
    text = text_of(holder).strip()
    try:
        return parse(text, limits) if text else None
    except DecodeError as error:
        raise DecodeError(f"Inside {local(holder)}: {error}") from None


def is_refusal(error: SharePointError) -> bool:
    """Tell "not for you" and "not here", after which another service may be asked instead.

    A refused sign-in, a busy farm and an outage are not: they must not change a result.
    """
    if type(error) is TransportError:
        return error.status is not None and error.status < 502 and error.status != 408
    return isinstance(error, AccessDeniedError | ServerError | DecodeError)
