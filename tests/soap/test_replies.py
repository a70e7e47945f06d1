"""Answers that are not the result."""

import gzip
import pickle
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sharepoint_ds as sp
from sharepoint_ds._soap.envelope import is_cut
from sharepoint_ds._soap.exchange import Request, Response
from sharepoint_ds._soap.replies import check_reply
from tests.soap.scripted import Reply, Scripted, chunked, envelope, fault, read, result, write

GOOD = result("GetListCollection")
LOGIN = b'<html><title>Anmelden</title><form><input type="password"></form></html>'
XHTML = b'<?xml version="1.0"?><html><head><title>Out &amp; about</title></head></html>'


def error_for(reply, call=read, **options):
    with Scripted(reply) as server, pytest.raises(sp.SharePointError) as caught:
        call(server.connect(**options))
    assert len(server.seen) == 1
    return caught.value


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("0x82000006", sp.NotFoundError),
        ("0x81020016", sp.NotFoundError),
        ("0x81020015", sp.ConflictError),
        ("0x80070024", sp.ThresholdError),
        ("-2147024749", sp.ThresholdError),
        ("0x80070005", sp.AccessDeniedError),
        ("0x80004005", sp.ServerError),
        ("nonsense", sp.ServerError),
    ],
)
def test_the_code_decides_a_faults_type(code, kind):
    error = error_for(Reply(500, fault("Nein.", code), {"SPRequestGuid": "id-1"}))
    assert type(error) is kind
    assert "Nein." in str(error)
    assert pickle.loads(pickle.dumps(error)).correlation_id == "id-1"


@pytest.mark.parametrize("status", [200, 500, 503])
def test_a_fault_is_an_answer_under_any_status(status):
    assert error_for(Reply(status, fault("No."))).detail == "No."


@pytest.mark.parametrize(
    ("content", "detail"),
    [
        ("<faultstring>Bad</faultstring><detail>ERROR_BAD_QUERY</detail>", "ERROR_BAD_QUERY: Bad"),
        ("<soap:Reason><soap:Text>In 1.2</soap:Text></soap:Reason>", "In 1.2"),
        ("<faultstring>a&#27;[2J\x9bb</faultstring>", "a\ufffd[2J\ufffdb"),
        ("", ""),
    ],
)
def test_where_a_faults_words_are(content, detail):
    assert error_for(Reply(500, envelope(f"<soap:Fault>{content}</soap:Fault>"))).detail == detail


@pytest.mark.parametrize(
    ("reply", "kind", "words"),
    [
        (Reply(200, XHTML), sp.TransportError, 'web page titled "Out & about"'),
        (Reply(500, XHTML), sp.TransportError, "HTTP 500"),
        (Reply(200, b'{"d": 1}'), sp.TransportError, "not SOAP"),
        (Reply(200, result("GetList")), sp.TransportError, "holds GetListResponse"),
        (Reply(200, envelope("")), sp.TransportError, "holds nothing"),
        (Reply(200, GOOD, {"SharePointError": "0"}), sp.TransportError, "SharePointError: 0"),
        (Reply(404), sp.TransportError, "Check the web's address"),
        (Reply(407, headers={"Proxy-Authenticate": "NTLM"}), sp.TransportError, "proxy's account"),
        (Reply(403), sp.AccessDeniedError, "Access is denied"),
        (Reply(200, LOGIN), sp.AuthError, 'titled "Anmelden"'),
        (Reply(302, headers={"Location": "/_login/?x=1"}), sp.AuthError, "auth='forms'"),
        (Reply(403, headers={"X-Forms_Based_Auth_Required": "x"}), sp.AuthError, "cookies="),
        (Reply(302, headers={"Location": "/_layouts/AccessDenied.aspx"}), sp.AccessDeniedError, ""),
        (Reply(301, headers={"Location": "/new?token=1"}), sp.TransportError, "to /new (HTTP 301"),
    ],
)
def test_what_is_not_a_result_is_named(reply, kind, words):
    error = error_for(reply, username="ada", password="secret")
    assert type(error) is kind
    assert error.status == reply.status
    assert words in str(error)


def test_a_dtd_is_refused():
    body = GOOD.replace(b"?>", b'?><!DOCTYPE a [<!ENTITY e "x">]>')
    assert isinstance(error_for(Reply(200, body)), sp.DecodeError)


@pytest.mark.parametrize(
    "body",
    [
        b"\xef\xbb\xbf" + GOOD,
        b"\r\n" + GOOD + b"\r\n<!-- 3 ms -->",
        GOOD.decode().encode("utf-16"),
        GOOD.replace(b"<soap:Body>", b"<soap:Header><a/></soap:Header><soap:Body>\n<!-- x -->"),
        GOOD.replace(b"soap:", b"").replace(b":soap", b""),
        result("GetListCollection", '<html><title>Sign in</title><input type="password"/></html>'),
    ],
)
def test_unusual_envelopes_are_results(body):
    with Scripted(Reply(200, body)) as server:
        assert read(server.connect()).content == body


def test_every_proper_start_of_an_envelope_counts_as_cut():
    assert [size for size in range(len(GOOD) + 1) if not is_cut(GOOD[:size])] == [len(GOOD)]


@given(
    st.sampled_from([200, 302, 401, 500, 999]),
    st.sampled_from([GOOD, fault("No.", "0x1"), LOGIN]),
    st.integers(0, 300),
    st.binary(max_size=20),
    st.text(max_size=20),
)
def test_any_damage_gives_a_result_or_one_of_our_errors(status, body, at, junk, location):
    request = Request(url="http://sp.example.test", service="lists", operation="GetListCollection")
    response = Response(
        status=status, headers={"Location": f"//{location}"}, body=body[:at] + junk + body[at:]
    )
    try:
        check_reply(request, response, sp.Limits())
    except sp.SharePointError as error:
        message = str(error)
    else:
        message = "" if status == 200 and b"GetListCollectionResponse" in response.body else None
    assert "\x1b" not in message


@pytest.mark.parametrize(
    "reply",
    [
        Reply(200, gzip.compress(GOOD), {"Content-Encoding": "gzip"}),
        chunked(GOOD),
        chunked(gzip.compress(GOOD), headers={"Content-Encoding": "gzip"}),
    ],
)
def test_compressed_and_chunked_replies_are_read_and_keep_the_connection(reply):
    with Scripted(reply) as server, server.connect(retries=0) as site:
        assert [read(site).content for _ in range(3)] == [GOOD] * 3
    assert len({seen.port for seen in server.seen}) == 1


def test_the_size_limit_is_exact_and_can_be_raised():
    error = error_for(Reply(200, GOOD), limits=sp.Limits(response_bytes=len(GOOD) - 1))
    assert isinstance(error, sp.DecodeError)
    assert "Limits(response_bytes=...)" in str(error)
    with Scripted(Reply(200, GOOD)) as server:
        assert read(server.connect(limits=sp.Limits(response_bytes=len(GOOD)))).content == GOOD


@pytest.mark.parametrize("status", [200, 401])
def test_a_compression_bomb_is_refused_before_it_fills_memory(status):
    bomb = gzip.compress(b" " * 2**20) * 1024  # a gigabyte
    headers = {"Content-Encoding": "gzip", "WWW-Authenticate": "NTLM"}
    with Scripted(Reply(), Reply(status, bomb, headers)) as server:
        site = server.connect(username="a", password="b", limits=sp.Limits(response_bytes=2**21))
        read(site)
        tracemalloc.start()
        try:
            with pytest.raises(sp.DecodeError if status == 200 else sp.AuthError):
                read(site)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
    assert peak < 16 * 2**20


def test_a_write_whose_answer_is_too_large_has_an_unknown_outcome():
    error = error_for(Reply(), write, limits=sp.Limits(response_bytes=10))
    assert isinstance(error, sp.UnknownOutcomeError)


@pytest.mark.parametrize(
    ("code", "words", "kind", "advice"),
    [
        ("0x80004005", "It exceeds the List View Threshold.", sp.ThresholdError, "indexed"),
        (None, "It exceeds the lookup column threshold.", sp.ThresholdError, "fewer lookup"),
        ("0x80004005", "Cannot complete this action.", sp.ServerError, "Cannot complete"),
        ("0x82000006", "No list 'list view threshold'.", sp.NotFoundError, "title or GUID"),
    ],
)
def test_words_decide_a_faults_type_only_where_its_code_is_vague(code, words, kind, advice):
    with (
        Scripted(Reply(500, fault(words, code))) as server,
        pytest.raises(kind, match=advice) as caught,
    ):
        read(server.connect())
    assert (type(caught.value), caught.value.code) == (kind, code and int(code, 16))
