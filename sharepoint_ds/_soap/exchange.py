"""One call as it looks above sign-in and retries, and what a cassette does with it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol, TypeVar
from urllib.parse import unquote, urlsplit

DOWNLOAD = "download"
"""The `Request.service` of a file download."""

KEPT_HEADERS = (
    "Content-Type",
    "Location",
    "MicrosoftSharePointTeamServices",
    "SPRequestGuid",
    "SharePointError",
    "X-Forms_Based_Auth_Required",
)
"""The only headers that a `Response` carries. None of them can hold a token or a cookie."""

Setting = TypeVar("Setting", int, str, bool)


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """A SOAP call or a download.

    Attributes:
        url: The service's or the file's absolute address, percent-encoded.
        service: Such as `"lists"` or `"site_data"`, or `DOWNLOAD`.
        operation: The operation's name in the WSDL, or `"GET"` for a download.
        action: The SOAPAction without its quotes. Empty for a download.
        body: The envelope as UTF-8. It may hold references to control characters.
        writes: Whether the call changes anything, so that it must not be sent twice.
        web_url: The address of the web that it is made for.
    """

    url: str
    service: str
    operation: str
    action: str = ""
    body: bytes = field(default=b"", repr=False)
    writes: bool = False
    web_url: str = field(default="", repr=False, compare=False)

    @property
    def path(self) -> str:
        """The address without its origin, not percent-encoded."""
        return unquote(urlsplit(self.url).path)

    def __str__(self) -> str:
        if self.service == DOWNLOAD:
            return f"The download of {self.url}"
        return f"{self.operation} at {self.url}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Response:
    """The server's last word on a request: a result, a fault, a refusal or a web page.

    Attributes:
        status: The HTTP status.
        headers: Those of `KEPT_HEADERS` that were sent, spelled as they are there.
        body: The whole body, decompressed.
    """

    status: int
    headers: Mapping[str, str] = field(default_factory=dict)
    body: bytes = field(default=b"", repr=False)


class Recorder(Protocol):
    """What `Site(cassette=...)` takes. Its methods are called from any thread."""

    def _exchange(self, request: Request, send: Callable[[], Response]) -> Response:
        """Return a recorded response, or call `send` and keep what it returns.

        Only `send` needs a password, reaches the network or waits. It signs in and retries, so a
        forms login, a handshake and a busy reply never pass through here. It raises when there is
        no answer worth keeping: a refused sign-in, a dead connection, a farm that stays busy.
        """

    def _setting(self, name: str, default: Setting) -> Setting:
        """Return the value that `name` had at recording time, storing `default` if it is new."""

    def _close(self, *, failed: bool) -> None:
        """Finish when the site closes. `failed` says that an exception ended its `with` block.

        It may be called more than once, and more calls may follow it.
        """
