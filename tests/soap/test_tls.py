import ssl
from datetime import datetime

import pytest
from cryptography.hazmat.primitives import serialization
from requests_ntlm import HttpNtlmAuth

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite
from tests.soap.certificates import Authority
from tests.soap.scripted import Scripted, read


@pytest.fixture
def authority(tmp_path, monkeypatch):
    monkeypatch.delenv("REQUESTS_CA_BUNDLE", raising=False)
    return Authority(tmp_path)


def test_a_ca_file_in_pem_or_der(authority, tmp_path):
    der = tmp_path / "ca.cer"
    der.write_bytes(ssl.PEM_cert_to_DER_cert(authority.file.read_text()))
    with FakeSite(tls=authority.server()) as fake:
        for file in (authority.file, str(authority.file), der):
            assert fake.connect(verify=file).title == "Demo"


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_the_systems_trust_store(authority, monkeypatch, variable):
    monkeypatch.setenv(variable, str(authority.file))  # OpenSSL's own way to move its store
    with Scripted(tls=authority.server()) as server:
        assert read(server.connect()).content


@pytest.mark.parametrize(
    ("certificate", "trusted", "advice"),
    [
        ({}, False, "not trusted.*trust store"),
        ({"host": "sp.example.test"}, True, "host name that the certificate is for"),
        ({"not_after": datetime(2001, 1, 1)}, True, "expired.*clock"),
        ({"wants_client": True}, True, "client certificate"),
    ],
)
def test_a_bad_certificate_is_explained_and_not_retried(
    authority, waits, certificate, trusted, advice
):
    with Scripted(tls=authority.server(**certificate)) as server:
        site = server.connect(verify=authority.file if trusted else True, retries=0)
        with pytest.raises(sp.TransportError, match=advice):
            read(site)
    assert (server.seen, waits) == ([], [])


def test_a_context_of_the_callers_own(authority):
    context = ssl.create_default_context(cafile=authority.file)
    with Scripted(tls=authority.server()) as server:
        assert read(server.connect(verify=context)).content


def test_a_context_that_verifies_nothing_is_left_so(authority):
    context = ssl.create_default_context()
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    with Scripted(tls=authority.server()) as server, pytest.warns(Warning, match="Unverified"):
        assert read(server.connect(verify=context)).content
    assert context.verify_mode == ssl.CERT_NONE


def test_verification_can_be_turned_off(authority):
    with Scripted(tls=authority.server()) as server, pytest.warns(Warning, match="Unverified"):
        assert read(server.connect(verify=False)).content


def test_https_to_a_plain_port_is_explained():
    with Scripted() as server, pytest.raises(sp.TransportError, match="Try http://"):
        read(sp.Site(server.url.replace("http:", "https:"), timeout=5))


def test_client_certificates_in_each_form(authority, tmp_path):
    ada = authority.ca.issue_cert("ada@example.test")
    both, certificate, key, locked = (tmp_path / name for name in ("both", "crt", "key", "locked"))
    ada.private_key_and_cert_chain_pem.write_to_path(both)
    ada.cert_chain_pems[0].write_to_path(certificate)
    ada.private_key_pem.write_to_path(key)
    locked.write_bytes(
        serialization.load_pem_private_key(key.read_bytes(), None).private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.BestAvailableEncryption(b"phrase"),
        )
    )
    with Scripted(tls=authority.server(wants_client=True)) as server:
        for cert in (both, (certificate, key), (certificate, locked, "phrase")):
            read(server.connect(verify=authority.file, cert=cert))
        with pytest.raises(sp.TransportError, match="if the key is encrypted"):
            read(server.connect(verify=authority.file, cert=(certificate, locked)))
    assert len(server.seen) == 3


def test_a_ca_file_that_is_none_is_named(tmp_path):
    (tmp_path / "ca.pem").write_text("no certificate")
    with pytest.raises(sp.TransportError, match="gives no certificate"):
        read(sp.Site("https://127.0.0.1:1", verify=tmp_path / "ca.pem"))


def test_ntlm_is_bound_to_the_channel(authority):
    with FakeSite(tls=authority.server(), channel_binding=True) as fake:
        assert fake.connect(verify=authority.file).title == "Demo"
        unbound = HttpNtlmAuth(fake.username, fake.password, send_cbt=False)
        with pytest.raises(sp.AuthError):
            read(fake.connect(verify=authority.file, auth=unbound))
