"""The sign-in modes, and connections."""

import os
import ssl
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
import trustme
from requests_ntlm import HttpNtlmAuth

from sharepoint_ds.testing import FakeSite, Fault
from tests.testing.fake.wire import Wire


def test_ntlm_signs_in_a_connection_once(fake, wire):
    assert [wire.post().status_code for _ in range(10)] == [200] * 10
    assert (len(fake.requests), len(fake.calls), fake.logons) == (12, 10, 1)
    assert fake.calls[0].user == "EXAMPLE\\ada"


@pytest.mark.parametrize(
    ("username", "password", "status"),
    [
        ("example\\ADA", "fake-password", 200),
        ("ada@example.test", "fake-password", 200),
        ("EXAMPLE\\li", "pä:ß\n", 200),
        ("EXAMPLE\\li", "fake-password", 401),
        ("EXAMPLE\\nobody", "fake-password", 401),
    ],
)
def test_ntlm_checks_the_password(fake, username, password, status):
    fake.add_user("Li Wen", login="EXAMPLE\\li", password="pä:ß\n")
    assert Wire(fake, auth=HttpNtlmAuth(username, password)).post().status_code == status
    assert fake.failed_logons == (status == 401)


@pytest.mark.parametrize("token", ["!", "TlRMTVNTUAAB", "TlRMTVNTUAAD"])
def test_a_malformed_token_is_asked_to_sign_in(fake, token):
    wire = Wire(fake, auth=None)
    wire.session.headers["Authorization"] = f"NTLM {token}"
    assert wire.post().headers["WWW-Authenticate"] == "NTLM"


def test_sites_keep_their_own_accounts_and_leave_the_environment_alone(monkeypatch):
    monkeypatch.setenv("NTLM_USER_FILE", "somebody else's")
    before = dict(os.environ)
    with FakeSite(password="one") as one, FakeSite(password="two") as two:
        with ThreadPoolExecutor(8) as pool:
            replies = pool.map(lambda fake: Wire(fake).post(), [one, two] * 8)
            assert {reply.status_code for reply in replies} == {200}
        assert Wire(one, url=two.url).post().status_code == 401
    assert dict(os.environ) == before


@pytest.mark.parametrize(
    ("setting", "value", "logons"), [("close_after", 2, 3), ("persistent_auth", False, 6)]
)
def test_a_server_can_ask_for_more_handshakes(fake, wire, setting, value, logons):
    setattr(fake, setting, value)
    assert [wire.post().status_code for _ in range(6)] == [200] * 6
    assert (fake.logons, fake.failed_logons) == (logons, 0)


def test_dropped_connections_and_a_restart_need_a_new_handshake(fake, wire):
    wire.post()
    fake.drop_connections()
    wire.post()
    fake.stop()
    with pytest.raises(requests.ConnectionError):
        wire.post()
    fake.start()
    assert (wire.post().status_code, fake.logons) == (200, 3)


@pytest.mark.parametrize(("send_binding", "status"), [(True, 200), (False, 401)])
def test_channel_binding(send_binding, status):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    with FakeSite(tls=context, channel_binding=True) as fake, authority.cert_pem.tempfile() as pem:
        wire = Wire(fake, auth=HttpNtlmAuth(fake.username, fake.password, send_cbt=send_binding))
        wire.session.verify = pem
        assert wire.post().status_code == status


def test_mixed_mode_wants_the_header_that_declines_forms(fake, wire):
    fake.auth = "mixed"
    refusal = wire.post()
    assert (refusal.status_code, refusal.headers["X-MSDAVEXT_Error"][:6]) == (403, "917656")
    wire.session.headers["X-FORMS_BASED_AUTH_ACCEPTED"] = "f"
    assert wire.post().status_code == 200


def test_negotiate_basic_and_anonymous(fake, wire):
    fake.auth = "negotiate"
    assert wire.post().history[0].headers["WWW-Authenticate"] == "Negotiate"
    assert fake.logons == 1
    fake.auth = "basic"
    assert Wire(fake, auth=(fake.username, fake.password)).post().status_code == 200
    assert Wire(fake, auth=(fake.username, "wrong")).post().status_code == 401
    fake.auth = "anonymous"
    assert Wire(fake, auth=None).post().status_code == 200


def test_forms(fake):
    fake.auth = "forms"
    wire = Wire(fake, auth=None)

    def login(password):
        reply = wire.call("Login", "Authentication", username=fake.username, password=password)
        return reply.findtext(".//{*}ErrorCode"), wire.post().status_code

    assert login("wrong") == ("PasswordNotMatch", 403)
    assert login(fake.password) == ("NoError", 200)
    fake.expire_cookies()
    assert wire.post().status_code == 403
    assert wire.session.get(fake.url, allow_redirects=False).status_code == 302
    fake.cookie_lifetime = 0
    assert login(fake.password) == ("NoError", 403)
    assert fake.failed_logons == 1


def test_calls_wait_side_by_side(fake):
    all_inside = threading.Barrier(4, timeout=20)
    fake.latency = 0.01
    fake.inject(Fault.run(lambda call: all_inside.wait()))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: Wire(fake).post().status_code, range(4))) == [200] * 4
