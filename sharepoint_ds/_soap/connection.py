"""What all the webs of a site share: the options, the cassette and one sign-in."""

import io
import os
import threading
from typing import IO, TYPE_CHECKING

from sharepoint_ds._soap.exchange import Recorder, Request, Response
from sharepoint_ds._soap.options import Options
from sharepoint_ds._soap.replies import is_success

if TYPE_CHECKING:
    from sharepoint_ds._soap.sender import Sender


class Connection:
    """Passes each request through the cassette, if there is one, and on to the network."""

    def __init__(self, options: Options, cassette: Recorder | None = None) -> None:
        self.options = options
        self.cassette = cassette
        self._lock = threading.Lock()
        self._senders: dict[int, Sender] = {}

    def exchange(self, request: Request) -> Response:
        """Return the response to a request, with its whole body."""
        if self.cassette is None:
            return self._sender().send(request)
        return self.cassette._exchange(request, lambda: self._sender().send(request))

    def download(self, request: Request, sink: IO[bytes]) -> Response:
        """Write a file to a seekable sink. The response has a body only if it is not the file."""
        if self.cassette is None:
            return self._sender().send(request, sink)
        response = self.cassette._exchange(request, lambda: self._buffer(request))
        if is_success(response):
            sink.write(response.body)
        return response

    def close(self, *, failed: bool = False) -> None:
        """Close every thread's socket and finish the cassette."""
        if sender := self._senders.get(os.getpid()):
            sender.close()
        if self.cassette is not None:
            self.cassette._close(failed=failed)

    def _buffer(self, request: Request) -> Response:
        file = io.BytesIO()
        response = self._sender().send(request, file)
        body = response.body or file.getvalue()
        return Response(status=response.status, headers=response.headers, body=body)

    def _sender(self) -> "Sender":
        """Return this process's sender. A forked child must not talk on its parent's sockets."""
        process = os.getpid()
        if process not in self._senders:
            from sharepoint_ds._soap.sender import Sender

            with self._lock:
                if process not in self._senders:
                    self._senders[process] = Sender(self.options)
        return self._senders[process]
