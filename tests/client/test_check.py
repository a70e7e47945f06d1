"""Each diagnosis of `check`."""

import socket
import sys
from datetime import datetime

import pytest

from sharepoint_ds._client.check import check
from sharepoint_ds.testing import FakeSite, Fault
from tests.soap.certificates import Authority
from tests.soap.scripted import Reply, Scripted, free_port, stall


def run(fake, path="", **options):
    account = {"username": fake.username, "password": fake.password, "retries": 0}
    return list(check(fake.url + path, **{**account, **options}))


def assert_fails(steps, name, words):
    """Check that only the last step failed, and that it says what to change."""
    *before, last = steps
    assert (last.name, last.status) == (name, "failed")
    assert "failed" not in [step.status for step in before]
    assert words in f"{last.detail} {last.advice}"
    assert last.advice


def by_name(steps):
    return {step.name: (step.status, step.detail) for step in steps}


def test_a_healthy_site(tmp_path):
    authority = Authority(tmp_path)
    with FakeSite(tls=authority.server()) as fake:
        fake.add_list("Tasks")
        steps = run(fake, "/SitePages/Home.aspx", verify=authority.file)
    assert [(step.name, step.status, step.detail) for step in steps] == [
        ("name", "ok", "127.0.0.1 is an IP address"),
        ("connection", "ok", f"127.0.0.1 answers on port {fake.port}"),
        ("certificate", "ok", "Trusted, and for this host"),
        ("sign-in methods", "ok", "NTLM"),
        ("sign-in", "ok", "EXAMPLE\\ada (ntlm)"),
        ("web", "ok", f'"Demo" at {fake.url}'),
        ("version", "ok", "SharePoint 2013 (15.0.0.4569)"),
        ("Lists", "ok", "1 list"),
        ("Site Data", "ok", "It answers"),
        ("Search", "ok", "It answers queries"),
    ]


@pytest.mark.parametrize(
    ("server", "auth"),
    [
        ({"auth": "mixed"}, None),
        ({"auth": "basic"}, "basic"),
        ({"auth": "forms"}, "forms"),
        ({"auth": "anonymous"}, None),
        ({"foundation": True}, None),
    ],
)
def test_other_healthy_sites(server, auth):
    with FakeSite(**server) as fake:
        steps = run(fake, auth=auth)
    assert {step.status for step in steps} == {"ok", "skipped"}
    assert steps[-1].name == "Search"


def test_a_bad_address():
    assert_fails(list(check("sp.example.test")), "address", "https://")
    assert_fails(list(check("https://example.sharepoint.com")), "address", "SharePoint Online")


def test_an_unknown_name(monkeypatch):
    def unknown(*args, **kwargs):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", unknown)
    assert_fails(list(check("http://sp.example.test", proxies={})), "name", "VPN")


def test_a_closed_port_and_a_dead_proxy():
    closed = f"http://127.0.0.1:{free_port()}"
    assert_fails(list(check(closed)), "connection", "firewall")
    assert_fails(list(check(closed, proxies={"http": closed})), "connection", "The proxy")
    assert_fails(list(check(closed, proxies={"http": "http://a:b"})), "name", "not valid")


def test_a_server_that_says_nothing():
    with Scripted(stall) as server:
        assert_fails(list(check(server.url, timeout=0.2)), "HTTP", "timed out")


@pytest.mark.parametrize(
    ("certificate", "trusted", "words"),
    [
        ({}, False, "trust store"),
        ({"host": "sp.example.test"}, True, "host name"),
        ({"not_after": datetime(2001, 1, 1)}, True, "expired"),
        ({"wants_client": True}, True, "client certificate"),
    ],
)
def test_a_bad_certificate(tmp_path, certificate, trusted, words):
    authority = Authority(tmp_path)
    with FakeSite(tls=authority.server(**certificate)) as fake:
        assert_fails(run(fake, verify=authority.file if trusted else True), "certificate", words)


@pytest.mark.filterwarnings("ignore:Unverified")
def test_an_unverified_certificate_is_a_warning(tmp_path):
    with FakeSite(tls=Authority(tmp_path).server()) as fake:
        assert by_name(run(fake, verify=False))["certificate"][0] == "warning"


@pytest.mark.parametrize(
    ("server", "options", "words"),
    [
        ("ntlm", {"username": None, "password": None}, "No account was given"),
        ("ntlm", {"auth": "basic"}, "It offers NTLM"),
        ("ntlm", {"auth": "forms"}, "It offers NTLM"),
        ("ntlm", {"auth": "kerberos"}, "It offers NTLM"),
        ("basic", {}, "auth='basic'"),
        ("forms", {}, "auth='forms'"),
    ],
)
def test_the_wrong_method_sends_no_credentials(server, options, words):
    with FakeSite(auth=server) as fake:
        assert_fails(run(fake, **options), "sign-in methods", words)
        assert len(fake.requests) == 1


@pytest.mark.parametrize("auth", ["ntlm", "basic", "forms"])
def test_a_wrong_password_is_tried_once(auth):
    with FakeSite(auth=auth) as fake:
        assert_fails(run(fake, auth=auth, password="wrong"), "sign-in", "password of")
        assert fake.failed_logons == 1


def test_kerberos_without_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "requests_kerberos", None)
    with FakeSite(auth="negotiate") as fake:
        assert_fails(run(fake, auth="kerberos"), "sign-in", "[kerberos]")


@pytest.mark.parametrize(
    ("path", "words"), [("/typo", "names no web"), ("/../other", "no SharePoint web")]
)
def test_a_missing_web(path, words):
    with FakeSite() as fake:
        assert_fails(run(fake, path), "web", words)


def test_a_web_that_is_denied():
    with FakeSite() as fake:
        fake.deny(fake.add_web("hr"), status=403)
        steps = run(fake, "/hr")
    assert by_name(steps)["sign-in"][0] == "ok"
    assert_fails(steps, "web", "denied")


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (Reply(301, headers={"Location": "https://sp.example.test/"}), "redirects to https://sp."),
        (Reply(200, b"<html><title>It works\x1b[2J</title></html>"), "It works\ufffd[2J"),
        (Reply(503), "busy or restarting"),
    ],
)
def test_a_server_that_is_not_sharepoint_today(reply, words):
    with Scripted(reply) as server:
        assert_fails(list(check(server.url, retries=0)), "web", words)


@pytest.mark.parametrize(
    ("missing", "name"),
    [(["lists"], "Lists"), (["site_data"], "Site Data"), (["search", "spsearch"], "Search")],
)
def test_a_missing_service(missing, name):
    with FakeSite(missing_services=missing) as fake:
        assert_fails(run(fake), name, "404")


def test_a_web_without_a_title_is_still_a_web():
    with FakeSite(missing_services=["webs", "site_data"]) as fake:
        assert by_name(run(fake))["web"] == ("ok", fake.url)


def test_search_that_is_down():
    with FakeSite() as fake:
        fake.inject(Fault.soap("The search request was unable to connect."), operation="QueryEx")
        assert_fails(run(fake), "Search", "unable to connect")


def test_site_data_that_is_denied_is_only_a_warning():
    with FakeSite() as fake:
        fake.inject(Fault.status(401), when=lambda call: call.service == "site_data")
        steps = by_name(run(fake))
    assert (steps["Site Data"][0], steps["Search"][0]) == ("warning", "ok")


@pytest.mark.parametrize(("version", "status"), [("6.0.2.5530", "warning"), ("", "skipped")])
def test_an_old_or_unknown_version(version, status):
    with FakeSite(version=version) as fake:
        assert by_name(run(fake))["version"][0] == status
