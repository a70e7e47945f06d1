"""Injected faults, denied access, and what the fake does not implement."""

import pytest
import requests

from sharepoint_ds.testing import FakeSite, Fault
from tests.testing.fake.wire import (
    EVERYWHERE,
    RefusedError,
    Wire,
    compare,
    ids_of,
    next_page,
    paging,
)


@pytest.fixture
def tasks(fake):
    return fake.add_list("T", rows=[{"Attachments": {"a.txt": "a"}}, {}, {}])


@pytest.mark.parametrize(
    ("fault", "status", "header", "text"),
    [
        (Fault.status(503, retry_after=2), 503, ("Retry-After", "2"), "Service Unavailable"),
        (Fault.error_page(busy=True), 200, ("SharePointError", "2"), "Server Busy"),
        (Fault.login_page(), 200, ("Content-Type", "text/html; charset=utf-8"), "password"),
        (Fault.redirect("/elsewhere"), 302, ("Location", "/elsewhere"), "moved"),
        (Fault.soap("No.", code=0x80070024), 500, ("X-SharePointHealthScore", "0"), "0x80070024"),
        (Fault.reply("<a/>", headers={"SPRequestGuid": "7"}), 200, ("SPRequestGuid", "7"), "<a/>"),
        (Fault.rewrite(bytes.upper), 200, ("Server", "Microsoft-IIS/8.5"), "<LISTS"),
    ],
    ids=repr,
)
def test_an_answer(fake, wire, fault, status, header, text):
    fake.inject(fault)
    reply = wire.post()
    assert (reply.status_code, reply.headers[header[0]]) == (status, header[1])
    assert text in reply.text


@pytest.mark.parametrize(
    ("fault", "error", "added"),
    [
        (Fault.reset(), requests.ConnectionError, 0),
        (Fault.lost_answer(), requests.ConnectionError, 1),
        (Fault.cut(), requests.exceptions.ChunkedEncodingError, 1),
        (Fault.delay(600), requests.Timeout, 1),
    ],
    ids=repr,
)
def test_no_answer(fake, tasks, wire, fault, error, added):
    wire.post()
    fake.inject(fault)
    batch = '<Batch><Method ID="1" Cmd="New"/></Batch>'
    with pytest.raises(error):
        wire.post("UpdateListItems", listName="T", updates=batch, timeout=1)
    assert len(tasks.rows) == 3 + added


@pytest.mark.parametrize(
    ("options", "hits"),
    [
        ({}, "xxxxxx"),
        ({"times": 2}, "xx...."),
        ({"every": 2}, ".x.x.x"),
        ({"skip": 1, "every": 2, "times": 1}, "..x..."),
        ({"operation": "GetList"}, "......"),
        ({"when": lambda call: call.parameters["n"] in "14"}, ".x..x."),
    ],
)
def test_which_calls_are_hit(fake, wire, options, hits):
    injection = fake.inject(Fault.status(503), **options)
    assert "".join("." if wire.post(n=n).ok else "x" for n in range(6)) == hits
    assert injection.hits == hits.count("x")
    injection.remove()
    assert wire.post(n=1).ok


def test_answers_queue_up_while_callbacks_always_run(fake, wire):
    seen = []
    fake.inject(Fault.status(502), times=1)
    fake.inject(Fault.status(503), times=1)
    fake.inject(Fault.run(seen.append))
    assert [wire.post().status_code for _ in range(3)] == [502, 503, 200]
    fake.clear_faults()
    wire.post()
    assert len(seen) == 3


def test_a_fault_in_the_middle_of_a_handshake(fake, wire):
    fake.inject(Fault.status(503), before_sign_in=True, skip=2, times=1)
    assert (wire.post().status_code, len(fake.requests), fake.calls) == (503, 3, [])


def test_a_repeated_paging_token(fake, tasks, wire):
    fake.inject(Fault.repeat_token())
    token = next_page(wire.read(limit=1))
    second = wire.read(limit=1, options=EVERYWHERE + paging(token))
    assert (ids_of(second), next_page(second)) == ([2], token)


def test_an_error_in_a_callback_is_raised_when_the_site_stops():
    fake = FakeSite().start()
    fake.inject(Fault.run(lambda call: 1 / 0))
    assert "ZeroDivisionError" in Wire(fake).post().text
    with pytest.raises(ZeroDivisionError):
        fake.stop()


def test_gzip_health_score_and_another_host_name(fake, wire):
    fake.gzip, fake.health_score, fake.public_origin = True, 9, "https://intranet.example.test"
    reply = wire.post("GetWeb", "Webs", webUrl=fake.url)
    assert (reply.headers["Content-Encoding"], reply.headers["X-SharePointHealthScore"]) == (
        "gzip",
        "9",
    )
    assert 'Url="https://intranet.example.test/sites/demo"' in reply.text


@pytest.mark.parametrize(("status", "soap", "download"), [(401, 401, 401), (None, 500, 403)])
def test_a_denied_list(fake, tasks, wire, status, soap, download):
    fake.deny(tasks, status=status)
    assert wire.post("GetList", listName="T").status_code == soap
    assert wire.session.get(f"{fake.url}/Lists/T/Attachments/1/a.txt").status_code == download
    assert 'Title="T"' in wire.post().text
    fake.allow(tasks)
    assert wire.post("GetList", listName="T").ok
    assert fake.failed_logons == 0


def test_a_denied_web_and_a_denied_file(fake, tasks, wire):
    web = fake.add_web("team")
    fake.deny(web)
    fake.deny(f"{tasks.path}/Attachments/1/a.txt", status=403)
    assert Wire(fake, url=web.url).post().status_code == 401
    assert wire.session.get(f"{fake.url}/Lists/T/Attachments/1/a.txt").status_code == 403
    assert wire.post("GetList", listName="T").ok


@pytest.mark.parametrize(
    "ask",
    [
        lambda wire: wire.call("CheckOutFile"),
        lambda wire: wire.call("GetUserInfo", "UserGroup"),
        lambda wire: wire.read(order="<GroupBy/>"),
        lambda wire: wire.read(options="<ExpandRecurrence>TRUE</ExpandRecurrence>"),
        lambda wire: wire.batch(("Moderate", {"ID": 1})),
    ],
)
def test_what_is_not_implemented_says_so(tasks, wire, ask):
    with pytest.raises(RefusedError, match="FakeSite does not implement"):
        ask(wire)


@pytest.mark.parametrize("body", [b"", b"<a", b"<a/>", b"<!DOCTYPE a><a/>", b"\xff\xfe\0"])
def test_a_body_that_is_no_soap_is_a_fault(wire, body):
    reply = wire.session.post(f"{wire.url}/_vti_bin/Lists.asmx", data=body)
    assert (reply.status_code, "unable to read request" in reply.text) == (500, True)


def test_a_missing_service_and_a_missing_site_are_404(fake, wire):
    fake.missing_services = ["views"]
    assert wire.post("GetViewCollection", "Views").status_code == 404
    assert Wire(fake, url=f"{fake.origin}/sites/other").post().status_code == 404


@pytest.mark.parametrize(
    "ask",
    [
        lambda wire: wire.call("GetAttachmentCollection", listName="T", listItemID="9" * 5000),
        lambda wire: wire.call("GetWeb", "Webs", webUrl="http://["),
        lambda wire: wire.read(limit=-1),
        lambda wire: wire.read(options=paging("Paged=TRUE&p_ID=%ff")),
        lambda wire: wire.read(compare("Gt", "Created", "<UserID/>")),
    ],
)
def test_a_senseless_parameter_is_a_servers_fault_not_a_crash(tasks, wire, ask):
    with pytest.raises(RefusedError) as refused:
        ask(wire)
    assert refused.value.code is not None
