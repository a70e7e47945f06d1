"""NTLM and Kerberos against servers that we did not write, in front of the fake site."""

import logging
import subprocess

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite
from tests.soap.apache import REALM, apache, kdc, open_folder
from tests.soap.scripted import in_threads, read

pytestmark = pytest.mark.slow
ADA = {"username": "EXAMPLE\\ada", "password": "secret"}


def error_types(call, times=40):
    return {error and type(error) for error in in_threads(call, times)}


@pytest.fixture(scope="module")
def fake():
    with FakeSite(auth="anonymous") as fake:
        fake.add_list("Tasks", rows=[{"Title": "Paint"}])
        fake.deny(fake.add_list("Secret"))
        yield fake


@pytest.fixture
def folder():
    with open_folder() as folder:
        yield folder


class TestNtlm:
    @pytest.fixture
    def url(self, need_program, folder, fake):
        with apache(need_program("apache2"), folder, fake.origin, requests_a_connection=5) as port:
            yield f"http://127.0.0.1:{port}{fake.path}"

    def test_threads_read_while_connections_keep_closing(self, url, folder):
        with sp.Site(url, **ADA, retries=0) as site:
            assert [row.Title for row in site.lists["Tasks"].items()] == ["Paint"]
            assert error_types(lambda: read(site), 80) == {None}
        assert "GSS ERROR" not in (folder / "error.log").read_text()

    def test_a_wrong_password_is_tried_once(self, url, folder):
        with sp.Site(url, **{**ADA, "password": "wrong"}) as site:
            assert error_types(lambda: read(site)) == {sp.AuthError}
        assert (folder / "error.log").read_text().count("GSS ERROR") == 1

    @pytest.mark.parametrize("calls_before", [0, 1])
    def test_a_denied_list_leaves_the_site_working(self, url, calls_before):
        with sp.Site(url, **ADA) as site:
            for _ in range(calls_before):
                read(site)
            for _ in range(4):
                with pytest.raises(sp.AccessDeniedError):
                    site.services.lists.GetList(listName="Secret")
            assert site.title == "Demo"


class TestKerberos:
    @pytest.fixture
    def url(self, need_program, need_module, folder, fake, monkeypatch):
        need_module("requests_kerberos")
        with (
            kdc(need_program, folder, monkeypatch) as keytab,
            apache(need_program("apache2"), folder, fake.origin, keytab=keytab) as port,
        ):
            yield f"http://localhost:{port}{fake.path}"

    def test_a_ticket_from_kinit(self, url, need_program, caplog):
        caplog.set_level(logging.DEBUG)
        with sp.Site(url, auth="kerberos") as site:
            with pytest.raises(sp.AuthError, match="Run kinit"):
                read(site)
            subprocess.run([need_program("kinit"), "ada"], input=b"secret\n", check=True)
            assert [row.Title for row in site.lists["Tasks"].items()] == ["Paint"]
            assert error_types(lambda: read(site)) == {None}
        assert "YII" not in caplog.text  # how every Kerberos token starts in base64

    def test_a_password(self, url, folder, need_program):
        account = {"auth": "kerberos", "username": f"ada@{REALM}"}
        with sp.Site(url, **account, password="secret") as site:
            assert site.title == "Demo"
        with sp.Site(url, **account, password="wrong") as site:
            assert error_types(lambda: read(site)) == {sp.AuthError}
        # MIT's library asks the KDC twice in one logon, so the measure is one wrong kinit.
        ours = (folder / "kdc.log").read_text().count("PREAUTH_FAILED")
        subprocess.run([need_program("kinit"), "ada"], input=b"wrong\n", check=False)
        assert (folder / "kdc.log").read_text().count("PREAUTH_FAILED") == 2 * ours > 0

    def test_ntlm_is_told_to_use_kerberos(self, url):
        with sp.Site(url, **ADA) as site, pytest.raises(sp.AuthError, match="auth='kerberos'"):
            read(site)
