"""One thread's socket to the site. NTLM signs in a socket, so threads cannot share one.

A channel sees each leg of a handshake, which lets it mend what requests-ntlm gets wrong.
"""

import base64
import binascii
import itertools
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import requests
from requests.adapters import HTTPAdapter

from sharepoint_ds._soap.exchange import DOWNLOAD, Request
from sharepoint_ds._soap.gate import Gate
from sharepoint_ds._soap.options import Options
from sharepoint_ds._soap.retry import TransientError
from sharepoint_ds._soap.tls import verifies
from sharepoint_ds._soap.urls import is_loopback

_NEGOTIATE, _CHALLENGE, _AUTHENTICATE = (b"NTLMSSP\0%c\0\0\0" % step for step in (1, 2, 3))
_CHUNKS_OF_A_REFUSAL = 100


class _HandshakeEndedError(Exception):
    """Takes a response past an auth object that would mistake it."""

    def __init__(self, response: requests.Response) -> None:
        self.response = response


class Channel(HTTPAdapter):
    """Sends requests on one connection, and follows no redirect.

    Attributes:
        cookies: Sent with every request, and updated from every response.
        sent_credentials: Whether the last request proved who sent it, or tried to.
        ended_early: Whether its NTLM handshake ended before that, so that nothing was carried out.
    """

    def __init__(self, options: Options, context: ssl.SSLContext | None, gate: Gate) -> None:
        super().__init__(pool_connections=1, pool_maxsize=1)
        self.cookies = dict(options.cookies)
        self.sent_credentials = self.ended_early = False
        self._options = options
        self._context = context
        self._gate = gate
        self._proxies = proxies_for(options)
        self._own_cookies = ""
        self._challenged: Any = None

    def perform(self, request: Request, auth: Any) -> requests.Response:
        """Send a request through any handshake, and return the response with its body unread."""
        self.sent_credentials = self.ended_early = False
        self._challenged = None
        method = "GET" if request.service == DOWNLOAD else "POST"
        prepared = requests.Request(
            method, request.url, self._headers(request), data=request.body or None, auth=auth
        ).prepare()
        self._own_cookies = str(prepared.headers.get("Cookie", ""))
        how: dict[str, Any] = {
            "stream": True,
            "timeout": self._options.timeout,
            "verify": verifies(self._options),  # urllib3 writes this into the context
            "proxies": self._proxies,
        }
        try:
            response = self.send(prepared, **how)
            for hook in prepared.hooks["response"]:
                if (later := hook(response, **how)) is not None:
                    response = later
        except _HandshakeEndedError as ended:
            return ended.response
        return response

    def send(self, request: Any, *args: Any, **how: Any) -> requests.Response:
        """Send one leg. An auth object calls this for the legs after the first."""
        token = _tokens(request.headers.get("Authorization", ""))
        negotiating = _NEGOTIATE in token
        if "Authorization" in request.headers and not negotiating:
            self._gate.enter()
            self.sent_credentials = True
        self._set_cookies(request)
        self.ended_early = negotiating
        with _same_socket(self._challenged if _AUTHENTICATE in token else None):
            response = super().send(request, *args, **how)
        self.cookies.update((cookie.name, cookie.value or "") for cookie in response.cookies)
        if response.status_code == 407:  # requests-ntlm would sign in to the proxy
            raise _HandshakeEndedError(response)
        if response.status_code == 401:
            _bound_body(response)
        if negotiating:
            if _CHALLENGE not in _tokens(response.headers.get("WWW-Authenticate", "")):
                raise _HandshakeEndedError(response)
            self._challenged = getattr(response.raw, "connection", None)  # none under vcrpy
        return response

    def build_connection_pool_key_attributes(
        self, request: Any, verify: Any, cert: Any = None
    ) -> Any:
        """Use the site's TLS context in place of the certificates that requests ships."""
        host, pool = super().build_connection_pool_key_attributes(request, verify, None)
        return host, {**pool, "ssl_context": self._context} if self._context else pool

    def cert_verify(self, conn: Any, url: Any, verify: Any, cert: Any) -> None:
        """Leave the TLS context as it is."""

    def _headers(self, request: Request) -> dict[str, str]:
        headers = {"User-Agent": "sharepoint-ds", "Accept": "*/*"}
        if request.service == DOWNLOAD:
            # Translate asks for the stored file, not for what it renders as.
            headers |= {"Accept-Encoding": "identity", "Translate": "f"}
        else:
            headers |= {
                "Accept-Encoding": "gzip, deflate",
                "Content-Type": "text/xml; charset=utf-8",
                "SOAPAction": f'"{request.action}"',
            }
        if self._options.method not in ("forms", "cookies"):
            # Without this, a farm that also has forms or SAML never offers a Windows sign-in.
            headers["X-FORMS_BASED_AUTH_ACCEPTED"] = "f"
        return headers

    def _set_cookies(self, request: Any) -> None:
        """Write the header afresh, since requests-ntlm replaces it with a raw `Set-Cookie`."""
        pairs = [self._own_cookies, *(f"{name}={value}" for name, value in self.cookies.items())]
        request.headers.pop("Cookie", None)
        if header := "; ".join(filter(None, pairs)):
            request.headers["Cookie"] = header


def proxies_for(options: Options) -> dict[str, str]:
    """Return the proxies given, or else the environment's, which cannot reach our loopback."""
    if options.proxies is not None:
        return dict(options.proxies)
    if is_loopback(options.origin):
        return {}
    return dict(requests.utils.get_environ_proxies(options.origin))


@contextmanager
def _same_socket(connection: Any) -> Iterator[None]:
    """Keep the answer to a challenge off a new socket, where it would be a failed logon."""

    def refuse_to_reconnect() -> None:
        raise TransientError(
            "the connection was closed in the middle of the NTLM handshake",
            "NTLM needs keep-alive, on the server and on every proxy before it.",
            undone=True,
        )

    if connection is None:
        yield
        return
    connection.connect = refuse_to_reconnect
    try:
        yield
    finally:
        del connection.connect


def _tokens(header: str | bytes) -> bytes:
    """Return the tokens of an authentication header, decoded and joined."""
    text = header.decode("latin-1") if isinstance(header, bytes) else header
    found = b""
    for part in text.split(","):
        scheme, _, token = part.strip().partition(" ")
        if scheme.lower() in ("ntlm", "negotiate"):
            try:
                found += base64.b64decode(token)
            except (binascii.Error, ValueError):
                continue
    return found


def _bound_body(response: Any) -> None:
    """Stop an auth object, which reads a 401's body whole, from reading an endless one."""
    read = response.iter_content

    def read_some(*args: Any, **kwargs: Any) -> Iterator[bytes]:
        chunks = read(*args, **kwargs)
        yield from itertools.islice(chunks, _CHUNKS_OF_A_REFUSAL)
        if next(chunks, None):
            response.close()

    response.iter_content = read_some
