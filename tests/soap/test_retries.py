import gzip
import logging
import socket

import pytest

import sharepoint_ds as sp
from tests.soap.scripted import Reply, Scripted, free_port, read, reset, result, stall, write

GOOD = result("GetListCollection")
PAGE = b"<html><title>Error</title></html>"


def trickle(handler):
    Reply(200, b"<", {"Content-Length": 10_000})(handler)
    while not handler.server.stopping.wait(0.02):
        handler.wfile.write(b"a")


REFUSED = {
    "429": Reply(429),
    "busy page under 200": Reply(200, PAGE, {"SharePointError": "2"}),
    "busy page under 503": Reply(503, PAGE, {"SharePointError": "2"}),
}
LOST = {
    "502": Reply(502),
    "503": Reply(503, PAGE),
    "504": Reply(504),
    "reset": reset,
    "stall": stall,
    "trickle": trickle,
    "cut body": Reply(cut_at=150),
    "cut body with a length to match": Reply(200, GOOD[:-20]),
    "cut gzip": Reply(200, gzip.compress(GOOD)[:-40], {"Content-Encoding": "gzip"}),
    "damaged gzip": Reply(200, GOOD, {"Content-Encoding": "gzip"}),
    "empty body": Reply(200, b""),
}


@pytest.mark.parametrize("name", REFUSED | LOST)
def test_a_read_is_retried(name):
    with Scripted((REFUSED | LOST)[name], Reply()) as server:
        assert read(server.connect(timeout=0.5)).content == GOOD
    assert len(server.seen) == 2


@pytest.mark.parametrize("reply", [*LOST.values(), Reply(200, PAGE), Reply(500, PAGE)])
def test_a_write_whose_outcome_is_unknown_is_never_sent_again(reply):
    with (
        Scripted(reply, Reply()) as server,
        pytest.raises(sp.UnknownOutcomeError, match="may have"),
    ):
        write(server.connect(timeout=0.5))
    assert len(server.seen) == 1


@pytest.mark.parametrize("name", REFUSED)
def test_a_write_that_the_farm_turned_away_is_sent_again(name):
    with Scripted(REFUSED[name], Reply()) as server:
        write(server.connect())
    assert len(server.seen) == 2


def test_waits_grow_with_jitter_up_to_a_cap(waits):
    busy = Reply(503, headers={"SPRequestGuid": "id-9"})
    with Scripted(busy) as server, pytest.raises(sp.ThrottledError, match="10 times") as caught:
        read(server.connect(retries=9))
    assert (caught.value.status, caught.value.correlation_id) == (503, "id-9")
    longest = [0.5, 1, 2, 4, 8, 16, 30, 30, 30]
    assert all(most / 2 <= wait <= most for wait, most in zip(waits, longest, strict=True))
    assert len(set(waits[-3:])) == 3


def test_a_gateway_that_stays_down_is_not_called_throttling():
    with Scripted(Reply(502)) as server, pytest.raises(sp.TransportError) as caught:
        read(server.connect(retries=0))
    assert (type(caught.value), caught.value.status, len(server.seen)) == (
        sp.TransportError,
        502,
        1,
    )


@pytest.mark.parametrize(
    ("value", "least", "most"),
    [
        ("45", 45, 49.5),
        ("0", 0, 0),
        ("Mon, 03 Jun 2024 09:01:00 GMT", 60, 66),
        ("Mon, 03 Jun 2024 08:00:00 GMT", 0, 0),
        ("soon", 0.25, 0.5),
        ("-5", 0.25, 0.5),
        ("nan", 0.25, 0.5),
    ],
)
def test_retry_after_is_honoured(waits, value, least, most):
    def busy(handler):
        handler.date_time_string = lambda: "Mon, 03 Jun 2024 09:00:00 GMT"
        Reply(429, headers={"Retry-After": value})(handler)

    with Scripted(busy, Reply()) as server:
        read(server.connect())
    [wait] = waits
    assert least <= wait <= most


def test_a_wait_of_hours_is_reported_and_not_slept(waits):
    busy = Reply(429, headers={"Retry-After": "7200"})
    with Scripted(busy) as server, pytest.raises(sp.ThrottledError, match="7,200 s"):
        read(server.connect())
    assert waits == []


def test_calls_slow_down_as_the_health_score_rises(waits):
    scores = [0, 5, 6, 8, 10, 0, 0]
    with Scripted(*(Reply(headers={"X-SharePointHealthScore": n}) for n in scores)) as server:
        site = server.connect()
        for _ in scores:
            read(site)
    assert waits == [0.1, 0.5, 2.0]


@pytest.mark.parametrize("call", [read, write])
def test_a_server_that_never_answered_is_tried_twice(waits, call):
    with pytest.raises(sp.TransportError, match=r"no connection.*Check the port") as caught:
        call(sp.Site(f"http://127.0.0.1:{free_port()}"))
    assert (type(caught.value), caught.value.status, len(waits)) == (sp.TransportError, None, 1)


def test_a_server_that_went_away_gets_every_retry(waits):
    with Scripted(Reply(headers={"Connection": "close"})) as server:
        site = server.connect(retries=4)
        read(site)
    with pytest.raises(sp.TransportError, match="5 times"):
        read(site)


def test_an_unknown_host_is_named(monkeypatch):
    def unknown(*args, **kwargs):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", unknown)
    with pytest.raises(sp.TransportError, match="name is not known"):
        read(sp.Site("http://sp.example.test", proxies={}))


def test_the_log_has_operations_timings_and_retries_but_no_body(caplog):
    caplog.set_level(logging.DEBUG)
    with Scripted(Reply(503), Reply(200, result("GetList", "Answer-text"))) as server:
        server.connect().services.lists.GetList(listName="Question-text")
    retry, done = [r.getMessage() for r in caplog.records if r.name == "sharepoint_ds"]
    assert "HTTP 503 Service Unavailable. Retry 1 of 6 in 0." in retry
    assert done.startswith(f"GetList at {server.url}/_vti_bin/Lists.asmx: HTTP 200, ")
    assert done.endswith(" s")
    assert "-text" not in caplog.text
