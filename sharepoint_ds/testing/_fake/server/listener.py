"""The sockets: a threaded HTTP/1.1 server on loopback that starts and stops at once."""

import gzip
import os
import socket
import ssl
import struct
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import TCPServer
from typing import Any

from sharepoint_ds.testing._fake.server.application import Application
from sharepoint_ds.testing._fake.server.gate import Connection
from sharepoint_ds.testing._fake.server.messages import Reply, page

_NO_LINGER = struct.pack("hh" if os.name == "nt" else "ii", 1, 0)


class Listener(ThreadingHTTPServer):
    """Serves from the moment it is made. NTLM signs in a connection, so each has its own thread."""

    request_queue_size = 128
    allow_reuse_address = os.name != "nt"  # on Windows it would let two servers share a port

    def __init__(self, application: Application, port: int, tls: ssl.SSLContext | None) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.application = application
        self._tls = tls
        self._open: set[socket.socket] = set()
        self._thread = threading.Thread(target=self._accept, name="FakeSite", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        """Stop, once the application is marked as stopping."""
        # serve_forever would poll; a connection wakes the accepting thread without delay.
        with suppress(OSError):
            socket.create_connection(self.socket.getsockname(), timeout=1).close()
        self._thread.join()
        self.server_close()
        self.drop_connections()

    def drop_connections(self) -> None:
        for connection in list(self._open):
            with suppress(OSError):
                socket.socket.shutdown(connection, socket.SHUT_RDWR)  # beneath any TLS

    def server_bind(self) -> None:
        TCPServer.server_bind(self)  # HTTPServer's own looks up the host name, which can be slow

    def get_request(self) -> tuple[socket.socket, Any]:
        connection, address = self.socket.accept()
        if self._tls:
            # The handshake waits for the connection's own thread, so that it holds up no other.
            connection = self._tls.wrap_socket(connection, True, do_handshake_on_connect=False)
        self._open.add(connection)
        return connection, address

    def close_request(self, request: Any) -> None:
        self._open.discard(request)
        super().close_request(request)

    def _accept(self) -> None:
        while not self.application.stopping.is_set():
            self.handle_request()


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: Listener

    def version_string(self) -> str:
        return "Microsoft-IIS/8.5"

    def log_message(self, format: str, *args: Any) -> None:
        pass

    def handle(self) -> None:
        self._connection = Connection()
        with suppress(OSError):  # the caller went away, or refused our certificate
            super().handle()

    def _answer(self) -> None:
        try:
            body = self._read_body()
        except ValueError:
            self._send(page(400, headers={"Connection": "close"}))
            return
        application = self.server.application
        reply = application.respond(self.command, self.path, self.headers, body, self._connection)
        if reply.reset:
            self._reset()
        else:
            self._send(reply)

    do_GET = do_HEAD = do_POST = do_PUT = do_DELETE = do_OPTIONS = _answer  # noqa: N815

    def _read_body(self) -> bytes:
        if self.headers.get("Transfer-Encoding", "").lower() != "chunked":
            return self._read(int(self.headers.get("Content-Length", 0)))
        chunks = []
        while size := int(self.rfile.readline().partition(b";")[0], 16):
            chunks.append(self._read(size))
            self.rfile.readline()
        while self.rfile.readline().strip():
            pass
        return b"".join(chunks)

    def _read(self, size: int) -> bytes:
        if size < 0 or len(data := self.rfile.read(size)) < size:
            raise ValueError("the request ends early")
        return data

    def _send(self, reply: Reply) -> None:
        body, headers = reply.body, dict(reply.headers)
        wanted = "gzip" in self.headers.get("Accept-Encoding", "")
        if (
            self.server.application.farm.settings.gzip
            and wanted
            and "Content-Encoding" not in headers
        ):
            body, headers["Content-Encoding"] = gzip.compress(body, 1, mtime=0), "gzip"
        self.send_response(reply.status)
        for name, value in {"Content-Length": str(len(body)), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(memoryview(body)[: int(len(body) * reply.fraction)])
        if reply.fraction < 1:
            self.close_connection = True

    def _reset(self) -> None:
        self.close_connection = True
        self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _NO_LINGER)
        self.rfile.close()
        self.connection.close()
