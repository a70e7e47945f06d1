import io
import tracemalloc

import pytest

import sharepoint_ds as sp
from tests.soap.scripted import Reply, Scripted, chunked, reset

DATA = bytes(range(256)) * 1000
HTML = {"Content-Type": "text/html"}
PAGE = b"<html><title>Error</title></html>"
LOGIN = b'<html><title>Sign In</title><input type="password"></html>'


def download(server, path="/sites/ops/a.bin", **options):
    sink = io.BytesIO()
    size = server.connect(**options)._web.download(path, sink)
    assert size == len(sink.getvalue())
    return sink.getvalue()


def test_a_name_is_encoded_exactly_once():
    with Scripted(Reply(200, DATA)) as server:
        assert download(server, f"{server.url}/50%25 #1?&é+.txt") == DATA
    assert server.seen[0].path == "/sites/ops/50%2525%20%231%3F%26%C3%A9%2B.txt"
    assert server.seen[0].headers["Translate"] == "f"


@pytest.mark.parametrize("form", ["{}/a.bin", "/{}/a.bin"])
def test_an_address_on_another_host_is_fetched_from_the_sites_own(form):
    with Scripted() as other, Scripted(Reply(200, DATA)) as server:
        host = other.origin if form.startswith("{") else other.origin.removeprefix("http:/")
        assert download(server, form.format(host), username="a", password="b", auth="basic") == DATA
    assert other.seen == []


@pytest.mark.parametrize(
    "failure",
    [Reply(200, DATA, cut_at=99_999), chunked(DATA[:900], whole=False), Reply(503, PAGE), reset],
)
def test_a_retry_starts_the_file_again_and_keeps_what_was_before_it(failure):
    sink = io.BytesIO()
    sink.write(b"before")
    with Scripted(failure, Reply(200, DATA[:500])) as server:
        assert server.connect()._web.download("/a.bin", sink) == 500
    assert sink.getvalue() == b"before" + DATA[:500]


def test_a_sink_that_cannot_seek_gets_the_file_once():
    class Pipe(io.BytesIO):
        def seekable(self):
            return False

    sink = Pipe()
    with Scripted(Reply(200, DATA, cut_at=99_999), Reply(200, DATA)) as server:
        server.connect()._web.download("/a.bin", sink)
    assert sink.getvalue() == DATA


def test_the_sinks_own_error_is_neither_wrapped_nor_retried():
    class FullDisk(io.BytesIO):
        def write(self, data):
            raise OSError(28, "No space left on device")

    with Scripted(Reply(200, DATA)) as server, pytest.raises(OSError, match="No space"):
        server.connect()._web.download("/a.bin", FullDisk())
    assert len(server.seen) == 1


@pytest.mark.parametrize(
    ("reply", "name", "kind"),
    [
        (Reply(404), "a.bin", sp.NotFoundError),
        (Reply(403), "a.bin", sp.AccessDeniedError),
        (Reply(200, PAGE, {"SharePointError": "0"}), "a.html", sp.TransportError),
        (Reply(200, PAGE, HTML), "a.docx", sp.TransportError),
        (Reply(200, LOGIN, HTML), "a.aspx", sp.AuthError),
        (Reply(302, headers={"Location": "/elsewhere"}), "a.bin", sp.TransportError),
    ],
)
def test_what_is_not_the_file_is_an_error_and_is_not_written(reply, name, kind):
    sink = io.BytesIO()
    with Scripted(reply) as server, pytest.raises(kind) as caught:
        server.connect()._web.download(f"/{name}", sink)
    assert (type(caught.value), sink.getvalue()) == (kind, b"")


@pytest.mark.parametrize(
    ("body", "name", "headers"),
    [
        (b"", "empty.txt", {}),
        (PAGE, "page.html", HTML),
        (LOGIN, "login.html", {**HTML, "ETag": '"{1},1"'}),
        (b"<soap:Envelope>", "cut.xml", {}),
    ],
)
def test_a_file_that_looks_like_a_failure_is_still_a_file(body, name, headers):
    with Scripted(Reply(200, body, headers)) as server:
        assert download(server, f"/{name}") == body


def test_a_file_is_streamed_whatever_the_response_limit(tmp_path):
    reply = Reply(200, bytes(40 * 2**20))
    with Scripted(Reply(200, b""), reply) as server, (tmp_path / "big").open("wb") as sink:
        web = server.connect(limits=sp.Limits(response_bytes=1000))._web
        web.download("/warm-up", sink)
        tracemalloc.start()
        try:
            assert web.download("/big", sink) == 40 * 2**20
            assert tracemalloc.get_traced_memory()[1] < 8 * 2**20
        finally:
            tracemalloc.stop()


@pytest.mark.parametrize("content", [b"text", b""])
def test_a_cut_among_the_headers_is_no_empty_file(content):
    def cut(handler):
        handler.wfile.write(b"HTTP/1.1 200 OK\r\nContent-Ty")
        handler.close_connection = True

    sink = io.BytesIO()
    with Scripted(cut, Reply(200, content)) as server:
        server.connect()._web.download("/a.txt", sink)
    assert (sink.getvalue(), len(server.seen)) == (content, 2)
