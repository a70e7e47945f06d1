"""The server's side of an NTLM handshake, by pyspnego."""

import hashlib
import os
import ssl
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import spnego
from cryptography import x509
from spnego.channel_bindings import GssChannelBindings

_VARIABLE = "NTLM_USER_FILE"
_environment_lock = threading.Lock()


class Handshake:
    """One handshake on one connection. `accounts` maps logins to passwords."""

    def __init__(self, accounts: Mapping[str, str], bindings: GssChannelBindings | None) -> None:
        self._accounts = accounts
        with _user_file(accounts):
            self._context = spnego.server(
                protocol="ntlm", channel_bindings=bindings, options=spnego.NegotiateOptions.use_ntlm
            )

    def challenge(self, token: bytes) -> bytes | None:
        """Answer the first message, or return None if it is malformed."""
        with suppress(Exception):  # pyspnego lets struct.error and others through
            return self._context.step(token)
        return None

    def login(self, token: bytes) -> str | None:
        """Return the login that the last message proves, or None."""
        with _user_file(self._accounts), suppress(Exception):
            self._context.step(token)
            return self._context.client_principal
        return None


def certificate_bindings(context: ssl.SSLContext) -> GssChannelBindings:
    """Return the tls-server-end-point binding (RFC 5929) of a server context's certificate."""
    certificate = _certificate_of(context)
    signed_with = x509.load_der_x509_certificate(certificate).signature_hash_algorithm
    name = signed_with.name if signed_with and signed_with.name not in ("md5", "sha1") else "sha256"
    digest = hashlib.new(name, certificate).digest()
    return GssChannelBindings(application_data=b"tls-server-end-point:" + digest)


def _certificate_of(context: ssl.SSLContext) -> bytes:
    """A context does not show its certificate, so shake hands with it in memory."""
    caller = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    caller.check_hostname, caller.verify_mode = False, ssl.CERT_NONE
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    client, server = caller.wrap_bio(down, up), context.wrap_bio(up, down, server_side=True)
    for _ in range(4):
        with suppress(ssl.SSLWantReadError):
            client.do_handshake()
            return client.getpeercert(binary_form=True) or b""
        with suppress(ssl.SSLWantReadError):
            server.do_handshake()
    raise ValueError("the TLS context does not complete a handshake")


@contextmanager
def _user_file(accounts: Mapping[str, str]) -> Iterator[None]:
    """Show pyspnego the accounts for a moment: it takes them only from a file that this names."""
    with tempfile.TemporaryDirectory() as folder, _environment_lock:
        file = Path(folder, "users")
        file.write_bytes("\n".join(map(_line, accounts, accounts.values())).encode())
        before, os.environ[_VARIABLE] = os.environ.get(_VARIABLE), str(file)
        try:
            yield
        finally:
            if before is None:
                del os.environ[_VARIABLE]
            else:
                os.environ[_VARIABLE] = before


def _line(login: str, password: str) -> str:
    if ":" not in password and password.isprintable():
        domain, _, user = login.rpartition("\\")
        return f"{domain}:{user}:{password}"
    # The plain form cannot hold this password. The other needs MD4, which hashlib may lack.
    from spnego._ntlm_raw.crypto import ntowfv1

    return f"{login}:0:{'0' * 32}:{ntowfv1(password).hex()}:[U]:LCT-0"
