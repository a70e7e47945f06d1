"""A loopback server that says exactly what a test tells it to, with no sign-in."""

import socket
import struct
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import sharepoint_ds as sp


def envelope(content):
    return (
        '<?xml version="1.0" encoding="utf-8"?>'
        '<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">'
        f"<soap:Body>{content}</soap:Body></soap:Envelope>"
    ).encode()


def result(operation, content=""):
    return envelope(
        f'<{operation}Response xmlns="http://schemas.microsoft.com/sharepoint/soap/">'
        f"<{operation}Result>{content}</{operation}Result></{operation}Response>"
    )


def fault(message, code=None):
    code = f"<errorcode>{code}</errorcode>" if code else ""
    return envelope(
        "<soap:Fault><faultcode>soap:Server</faultcode><faultstring>Exception.</faultstring>"
        f"<detail><errorstring>{message}</errorstring>{code}</detail></soap:Fault>"
    )


@dataclass
class Reply:
    """`body=None` is an empty result of the operation called."""

    status: int = 200
    body: bytes | None = None
    headers: dict = field(default_factory=dict)
    cut_at: int | None = None

    def __call__(self, handler):
        body = self.body
        if body is None:
            body = result(handler.seen.operation) if self.status == 200 else b""
        handler.send_response(self.status)
        for name, value in {"Content-Length": len(body), **self.headers}.items():
            handler.send_header(name, str(value))
        handler.end_headers()
        handler.wfile.write(body[: self.cut_at])
        if self.cut_at is not None:
            handler.close_connection = True


def chunked(body, *, whole=True, headers=None):
    """Answer without a length, as IIS does when it compresses."""

    def answer(handler):
        handler.send_response(200)
        for name, value in {"Transfer-Encoding": "chunked", **(headers or {})}.items():
            handler.send_header(name, value)
        handler.end_headers()
        for start in range(0, len(body), 7):
            part = body[start : start + 7]
            handler.wfile.write(b"%x\r\n%s\r\n" % (len(part), part))
        handler.wfile.write(b"0\r\n\r\n" if whole else b"")
        handler.close_connection = not whole

    return answer


def reset(handler):
    handler.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    handler.close_connection = True


def stall(handler):
    handler.server.stopping.wait(10)
    handler.close_connection = True


@dataclass
class Seen:
    method: str
    path: str
    headers: object
    body: bytes
    port: int

    @property
    def operation(self):
        return self.headers.get("SOAPAction", "").strip('"').rpartition("/")[2]


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.seen = Seen(self.command, self.path, self.headers, body, self.client_address[1])
        self.server.seen.append(self.seen)
        replies = self.server.replies
        (replies.pop(0) if len(replies) > 1 else replies[0])(self)

    do_GET = do_POST = do_CONNECT = answer  # noqa: N815

    def log_message(self, *args):
        pass


class Scripted(ThreadingHTTPServer):
    """Gives its replies in order, and the last one from then on."""

    def __init__(self, *replies, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(
                self.socket, server_side=True, do_handshake_on_connect=False
            )
        self.replies = list(replies) or [Reply()]
        self.seen = []
        self.stopping = threading.Event()
        self.origin = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        self.url = f"{self.origin}/sites/ops"

    def connect(self, **options):
        return sp.Site(self.url, **options)

    def handle_error(self, request, client_address):
        """Tests hang up on purpose."""

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()
        return self

    def __exit__(self, *exception):
        self.stopping.set()
        self.shutdown()
        self.server_close()


def read(site):
    return site.services.lists.GetListCollection()


def write(site):
    batch = '<Batch><Method ID="1" Cmd="New"><Field Name="Title">Paint</Field></Method></Batch>'
    return site.services.lists.UpdateListItems(listName="Tasks", updates=batch)


def in_threads(call, times=40):
    """Return each call's error, or None."""
    with ThreadPoolExecutor(8) as pool:
        return [each.exception() for each in [pool.submit(call) for _ in range(times)]]


def free_port():
    with socket.socket() as sock:
        sock.bind(("127.0.0.1", 0))
        return sock.getsockname()[1]
