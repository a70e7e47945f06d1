import base64
import http.cookiejar
import logging
import pickle
from contextlib import nullcontext

import pytest
import requests

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite, Fault
from tests.soap.scripted import Reply, Scripted, in_threads, read, write


def is_leg(number):
    def matches(call):
        token = base64.b64decode(call.headers.get("Authorization", " ").partition(" ")[2])
        return token[8:9] == bytes([number])

    return matches


@pytest.mark.parametrize("auth", ["ntlm", "negotiate", "mixed", "basic", "forms"])
class TestEachMethod:
    def test_it_signs_in_for_calls_and_downloads(self, auth, tmp_path):
        with FakeSite(auth=auth) as fake, (tmp_path / "a").open("wb") as sink:
            fake.add_library("Docs").add_file("a.txt", b"text")
            assert fake.connect()._web.download(f"{fake.url}/Docs/a.txt", sink) == 4
            assert fake.connect().title == "Demo"
            assert fake.failed_logons == 0

    def test_a_live_connection_takes_one_round_trip_a_call(self, auth):
        with FakeSite(auth=auth) as fake:
            site = fake.connect()
            read(site)
            fake.requests.clear()
            for _ in range(10):
                read(site)
            assert len(fake.requests) == 10

    def test_a_wrong_password_costs_one_failed_logon(self, auth):
        with FakeSite(auth=auth) as fake:
            site = fake.connect(password="wrong")
            errors = in_threads(lambda: read(site))
            assert [type(error) for error in errors] == [sp.AuthError] * 40
            assert fake.failed_logons == 1
        assert all("password of EXAMPLE\\ada" in str(error) for error in errors)

    def test_a_401_for_one_object_leaves_the_site_working(self, auth):
        with FakeSite(auth=auth) as fake:
            fake.deny(fake.add_list("Secret"))
            site = fake.connect()
            read(site)
            errors = in_threads(lambda: site.services.lists.GetList(listName="Secret"), 12)
            assert {(type(error), error.status) for error in errors} == {
                (sp.AccessDeniedError, 401)
            }
            read(site)
            assert fake.failed_logons == 0

    @pytest.mark.parametrize("right", [True, False])
    def test_no_secret_reaches_a_log_an_error_or_a_repr(self, auth, right, caplog):
        caplog.set_level(logging.DEBUG)
        with FakeSite(auth=auth, password="tr0ub4dor") as fake:
            site = fake.connect(password="tr0ub4dor" if right else "tr0ub4dor!")
            with nullcontext() if right else pytest.raises(sp.AuthError) as caught:
                read(site)
            sent = [
                r.headers.get(name) for r in fake.requests for name in ("Authorization", "Cookie")
            ]
        ours = [r.getMessage() for r in caplog.records if r.threadName == "MainThread"]
        shown = repr([ours, site, vars(site._web.connection), caught and caught.value])
        for secret in ["tr0ub4dor", *(value[-30:] for value in sent if value)]:
            assert secret not in shown


def test_ntlm_takes_a_user_principal_name():
    with FakeSite() as fake:
        assert fake.connect(username="ada@example.test").title == "Demo"


@pytest.mark.parametrize(
    "server", [{"close_after": 1}, {"close_after": 3}, {"persistent_auth": False}]
)
def test_threads_on_a_server_that_keeps_closing_see_no_false_401(server):
    with FakeSite(**server) as fake:
        site = fake.connect(retries=0)
        assert in_threads(lambda: read(site), 80) == [None] * 80
        assert fake.failed_logons == 0


def test_a_connection_closed_after_the_challenge_is_no_failed_logon():
    with FakeSite() as fake:
        closing = {"Connection": "close"}

        def challenge_and_close(call, proceed, stop):
            reply = proceed()
            return type(reply)(reply.status, {**reply.headers, **closing}, reply.body)

        fault = Fault("close", challenge_and_close)
        injection = fake.inject(fault, when=is_leg(1), times=2, before_sign_in=True)
        assert fake.connect().title == "Demo"
        assert (injection.hits, fake.failed_logons) == (2, 0)


@pytest.mark.parametrize("fault", [Fault.status(503), Fault.reset()], ids=repr)
def test_a_failure_in_mid_handshake_is_retried_even_for_a_write(fault):
    with FakeSite() as fake:
        tasks = fake.add_list("Tasks")
        injection = fake.inject(fault, when=is_leg(1), times=1, before_sign_in=True)
        write(fake.connect())
        assert (injection.hits, len(tasks.rows)) == (1, 1)


def test_a_cookie_set_in_the_handshake_joins_the_others():
    with FakeSite() as fake:

        def with_cookie(call, proceed, stop):
            reply = proceed()
            return type(reply)(reply.status, {**reply.headers, "Set-Cookie": "lb=2; path=/"})

        fake.inject(Fault("cookie", with_cookie), when=is_leg(1), before_sign_in=True)
        read(fake.connect(cookies={"mine": "1"}))
        assert fake.calls[0].headers["Cookie"] == "mine=1; lb=2"


def test_a_server_that_takes_only_kerberos_is_named():
    with Scripted(Reply(401, headers={"WWW-Authenticate": "Negotiate"})) as server:
        site = server.connect(username="ada", password="secret")
        with pytest.raises(sp.AuthError, match="auth='kerberos'"):
            read(site)


@pytest.mark.parametrize("token", [b"NTLMSSP\0\2\0\0\0", b"NTLMSSP\0\2\0\0\0" + b"\xff" * 60])
def test_a_damaged_challenge_is_an_auth_error(token):
    challenge = {"WWW-Authenticate": f"NTLM {base64.b64encode(token).decode()}"}
    with Scripted(Reply(401, headers=challenge)) as server, pytest.raises(sp.AuthError):
        read(server.connect(username="ada", password="secret"))


@pytest.mark.parametrize(
    ("server", "client", "advice"),
    [
        ("ntlm", {"username": None, "password": None}, "No account was given. It offers NTLM"),
        ("ntlm", {"password": None}, "takes the password of EXAMPLE"),
        ("ntlm", {"auth": "basic"}, "does not take auth='basic'. It offers NTLM"),
        ("ntlm", {"auth": "forms"}, "Leave out auth='forms'"),
        ("basic", {"auth": "ntlm"}, "use auth='basic'"),
        ("forms", {"auth": "ntlm"}, "use auth='forms'"),
    ],
)
def test_the_wrong_method_is_told_from_a_wrong_password(server, client, advice):
    with FakeSite(auth=server) as fake:
        with pytest.raises(sp.AuthError, match=advice):
            read(fake.connect(**client))
        assert fake.failed_logons == 0


def test_threads_share_one_forms_login_and_one_more_after_expiry():
    with FakeSite(auth="forms") as fake:
        site = fake.connect()
        assert in_threads(lambda: read(site)) == [None] * 40
        assert fake.logons == 1
        fake.expire_cookies()
        assert in_threads(lambda: read(site)) == [None] * 40
        assert fake.logons == 2


@pytest.mark.parametrize("fault", [Fault.login_page(), Fault.redirect("/_login/")], ids=repr)
def test_a_login_page_means_that_a_forms_login_has_expired(fault):
    with FakeSite(auth="forms") as fake:
        site = fake.connect()
        read(site)
        tasks = fake.add_list("Tasks")
        fake.inject(fault, operation="UpdateListItems", times=1)
        write(site)
        assert (fake.logons, len(tasks.rows)) == (2, 1)


def test_a_forms_cookie_that_never_works_is_an_error_not_a_loop():
    with FakeSite(auth="forms", cookie_lifetime=0) as fake:
        with pytest.raises(sp.AuthError, match="does not accept its cookie"):
            read(fake.connect())
        assert fake.logons == 1


def test_ready_made_cookies_work_until_they_expire():
    with FakeSite(auth="forms") as fake:
        read(fake.connect())
        name, _, ticket = fake.calls[-1].headers["Cookie"].partition("=")
        with sp.Site(fake.url, cookies={name: ticket}) as site:
            assert site.title == "Demo"
            fake.expire_cookies()
            with pytest.raises(sp.AuthError, match="expired"):
                read(site)


def test_only_the_sites_own_cookies_are_taken_from_a_jar():
    jar = http.cookiejar.CookieJar()
    for name, scope in {
        "ours": {"domain": "127.0.0.1"},
        "theirs": {"domain": ".example.test"},
        "secure": {"domain": "127.0.0.1", "secure": True},
    }.items():
        jar.set_cookie(requests.cookies.create_cookie(name, "1", **scope))
    with Scripted() as server:
        read(server.connect(cookies=jar))
    assert server.seen[0].headers["Cookie"] == "ours=1"


@pytest.mark.parametrize("mode", ["basic", "ntlm"])
def test_any_requests_auth_object_works_and_is_gated_too(mode):
    from requests_ntlm import HttpNtlmAuth

    make = requests.auth.HTTPBasicAuth if mode == "basic" else HttpNtlmAuth
    with FakeSite(auth=mode) as fake:
        with sp.Site(fake.url, auth=make(fake.username, fake.password)) as site:
            assert site.title == "Demo"
        with sp.Site(fake.url, auth=make(fake.username, "wrong")) as site:
            assert {type(error) for error in in_threads(lambda: read(site))} == {sp.AuthError}
        assert fake.failed_logons == 1


@pytest.mark.parametrize("status", [301, 302, 307, 308])
@pytest.mark.parametrize("call", [read, write])
def test_credentials_do_not_follow_a_redirect(status, call):
    with FakeSite() as fake, FakeSite() as other:
        fake.inject(Fault.redirect(f"{other.url}/_vti_bin/Lists.asmx", status=status))
        with pytest.raises(sp.TransportError, match=f"redirects to {other.url}"):
            call(fake.connect())
        assert other.requests == []


def test_an_auth_object_may_read_the_response():
    def nosy(request):
        request.register_hook("response", lambda response, **how: response.text and response)
        return request

    with Scripted() as server:
        assert b"GetListCollectionResult" in read(server.connect(auth=nosy, retries=0)).content


def test_a_netrc_file_is_not_read(tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("default login eve password other")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    with Scripted() as server:
        read(server.connect())
    assert "Authorization" not in server.seen[0].headers


@pytest.mark.parametrize("auth", ["basic", "forms"])
def test_a_password_over_plain_http_to_another_machine_warns(auth):
    account = {"username": "ada", "password": "secret"}
    with pytest.warns(sp.SharePointWarning, match="unencrypted"):
        sp.Site("http://sp.example.test", auth=auth, **account)
    for url in ("https://sp.example.test", "http://localhost", "http://[::1]:81"):
        sp.Site(url, auth=auth, **account)
    sp.Site("http://sp.example.test", **account)


def test_a_refusal_pickles():
    with FakeSite() as fake, pytest.raises(sp.AuthError) as caught:
        read(fake.connect(password="wrong"))
    assert pickle.loads(pickle.dumps(caught.value)).status == 401
