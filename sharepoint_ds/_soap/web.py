"""One web on a shared sign-in: what every client class is built on."""

import shutil
import tempfile
from typing import IO

from sharepoint_ds._limits import Limits
from sharepoint_ds._soap import urls
from sharepoint_ds._soap.connection import Connection
from sharepoint_ds._soap.exchange import DOWNLOAD, Request, Setting
from sharepoint_ds._soap.portable import Ticket
from sharepoint_ds._soap.replies import check_reply, is_success, refusal
from sharepoint_ds._xml import Payload


class Web:
    """Calls the services of one web, and downloads files. Safe to share between threads."""

    def __init__(self, connection: Connection, path: str) -> None:
        self.connection = connection
        self._path = path

    @property
    def path(self) -> str:
        """The server-relative path, not encoded and with no trailing slash: `""` for the root."""
        return self._path

    @property
    def origin(self) -> str:
        """The scheme, host and port, which are the only ones that are ever called."""
        return self.connection.options.origin

    @property
    def url(self) -> str:
        """The address, percent-encoded and with no trailing slash."""
        return urls.join(self.origin, self.path)

    @property
    def limits(self) -> Limits:
        """The bounds on a response."""
        return self.connection.options.limits

    def call(self, service: str, operation: str, /, **params: object) -> Payload:
        """Call an operation. A read is retried, and a write that may have happened is not."""
        from sharepoint_ds._soap import contracts

        request = contracts.operation(service, operation).request(self.url, params)
        response = self.connection.exchange(request)
        check_reply(request, response, self.limits)
        return Payload(response.body, limits=self.limits)

    def call_raw(self, service: str, operation: str, /, **params: object) -> Payload:
        """Make a call that the user spelled out, with as few others around it as is safe."""
        return self.call(service, operation, **params)

    def download(self, url: str, sink: IO[bytes]) -> int:
        """Write a file to `sink`, and return its size. The sink's own errors pass through.

        `url` is absolute or server-relative, and not percent-encoded. Its host is ignored: a farm
        has several names, and credentials go only to the one that the user gave.
        """
        if not sink.seekable():  # a retry starts the file again
            with tempfile.TemporaryFile() as spool:
                size = self.download(url, spool)
                spool.seek(0)
                shutil.copyfileobj(spool, sink)
                return size
        address = urls.join(self.origin, urls.path_of(url))
        request = Request(url=address, service=DOWNLOAD, operation="GET", web_url=self.url)
        start = sink.tell()
        response = self.connection.download(request, sink)
        if not is_success(response):
            raise refusal(request, response)
        return sink.tell() - start

    def at(self, url: str) -> "Web":
        """Return a web that the server named, on this origin and this sign-in."""
        return Web(self.connection, urls.web_path(url))

    def setting(self, name: str, default: Setting) -> Setting:
        """Return `default`, or under a cassette the value that it had at recording time."""
        cassette = self.connection.cassette
        return default if cassette is None else cassette._setting(name, default)

    def portable(self, secrets: bool) -> "PortableWeb":
        """Return something picklable that opens this web in another process.

        Without `secrets`, that process takes the password from its own SHAREPOINT_PASSWORD.
        """
        return PortableWeb(Ticket.issue(self.connection, secrets=secrets), self.path)

    def __repr__(self) -> str:
        return f"<Web {urls.join(self.origin, self._path)}>"


class PortableWeb:
    """A web on its way to another process."""

    def __init__(self, ticket: Ticket, path: str) -> None:
        self._ticket = ticket
        self._path = path

    def open(self) -> Web:
        """Return the web, on the one sign-in that this process has for its site."""
        return Web(self._ticket.redeem(), self._path)
