"""Real faults and logins, and the reports of failures, served over HTTP."""

import pytest

import sharepoint_ds as sp
from tests.soap.scripted import Reply, Scripted, read


@pytest.fixture
def capture(shared):
    return lambda name: (shared / "captures" / "faults" / f"{name}.xml").read_bytes()


def test_a_fault_gives_its_errorstring_code_and_correlation_id(capture):
    reply = Reply(500, capture("fault_errorstring_errorcode"), {"SPRequestGuid": "5e1f-77"})
    with Scripted(reply) as server, pytest.raises(sp.ServerError) as caught:
        read(server.connect())
    error = caught.value
    assert error.detail == "Parameter Url is missing or invalid."
    assert (error.code, error.correlation_id) == (0x82000001, "5e1f-77")
    assert str(error) == (
        f"GetListCollection at {server.url}/_vti_bin/Lists.asmx failed: "
        "Parameter Url is missing or invalid. (0x82000001) Correlation ID: 5e1f-77"
    )
    assert len(server.seen) == 1


def test_a_fault_with_an_empty_detail_gives_the_end_of_its_faultstring(capture):
    reply = Reply(500, capture("fault_empty_detail"))
    with Scripted(reply) as server, pytest.raises(sp.ServerError) as caught:
        read(server.connect())
    assert caught.value.detail == "Value cannot be null. Parameter name: userName"
    assert caught.value.code is None


def test_a_real_login_reply_signs_in(capture):
    login = Reply(200, capture("login_noerror"), {"Set-Cookie": "FedAuth=77u/PD94+==; path=/"})
    with Scripted(login, Reply()) as server:
        read(server.connect(username="ada", password="secret", auth="forms"))
    assert [seen.operation for seen in server.seen] == ["Login", "GetListCollection"]
    assert server.seen[1].headers["Cookie"] == "FedAuth=77u/PD94+=="


def test_a_real_refused_login_is_an_auth_error_and_is_not_repeated(capture):
    with Scripted(Reply(200, capture("login_passwordnotmatch"))) as server:
        site = server.connect(username="ada", password="secret", auth="forms")
        for _ in range(3):
            with pytest.raises(sp.AuthError, match="PasswordNotMatch"):
                read(site)
    assert len(server.seen) == 1


def test_a_soap_12_envelope_is_a_result(shared):
    body = (shared / "captures" / "lists" / "getlistitems_empty_soap12.xml").read_bytes()
    with Scripted(Reply(200, body)) as server:
        assert server.connect().services.lists.GetListItems(listName="Tasks").content == body


def test_a_web_page_in_place_of_soap(shared):
    report = shared / "reports" / "html-page-instead-of-soap"
    page = Reply(200, (report / "response.xml").read_bytes(), {"Content-Type": "text/html"})
    schema = Reply(200, (report / "list.xml").read_bytes())

    def answer(handler):
        (schema if handler.seen.operation == "GetList" else page)(handler)

    with Scripted(answer) as server, pytest.raises(sp.TransportError) as caught:
        list(server.connect().lists["Tasks"].items())
    assert caught.value.status == 200
    assert f"GetListItems at {server.url}/_vti_bin/Lists.asmx" in str(caught.value)
    assert 'a web page titled "Error" (HTTP 200 OK)' in str(caught.value)


@pytest.mark.parametrize(
    ("report", "code", "hint"),
    [
        ("list-view-threshold", 0x80070024, "indexed columns"),
        ("lookup-column-threshold", 0x80070093, "fewer lookup"),
    ],
)
def test_a_threshold_is_its_own_error_and_is_not_retried(shared, report, code, hint):
    body = (shared / "reports" / report / "response.xml").read_bytes()
    with (
        Scripted(Reply(500, body)) as server,
        pytest.raises(sp.ThresholdError, match=hint) as caught,
    ):
        server.connect().services.lists.GetListItems(listName="Tasks")
    assert caught.value.code == code
    assert "enforced by the administrator" in str(caught.value)
    assert len(server.seen) == 1
