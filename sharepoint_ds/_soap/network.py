"""The errors of requests, urllib3 and the socket, in words, and whether they can pass."""

import re
import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager

import requests
import urllib3

from sharepoint_ds._codec.faults import one_line
from sharepoint_ds._errors import TransportError
from sharepoint_ds._soap.exchange import Request
from sharepoint_ds._soap.retry import TransientError
from sharepoint_ds._soap.tls import HANDSHAKE_ADVICE, TlsError, tls_problem

ERRORS = (requests.RequestException, urllib3.exceptions.HTTPError, ssl.SSLError)

NAME_ADVICE = "Check its spelling, and that this machine is on the company's network or VPN."
CONNECT_ADVICE = "Check the port, http or https, any firewall, and whether a proxy is needed."
PROXY_ADVICE = "Check proxies= or HTTP_PROXY and HTTPS_PROXY, or list the site's host in NO_PROXY."
DROPPED_ADVICE = "Try again later, or raise retries=."
# IIS ends a handshake that it does not like with a reset, and gives no reason.
DROPPED_TLS_ADVICE = f"{DROPPED_ADVICE} If it always happens, {HANDSHAKE_ADVICE}"
_CLOSED = (ssl.SSLEOFError, ssl.SSLZeroReturnError, ssl.SSLSyscallError)


@contextmanager
def explained(request: Request, timeout: float) -> Iterator[None]:
    """Raise a library's error as one of ours."""
    try:
        yield
    except ERRORS as error:
        raise _explain(error, request, timeout) from None


def _explain(error: Exception, request: Request, timeout: float) -> Exception:
    """Return a `TransientError`, or a `TransportError` for what no retry can mend.

    The original's text is not kept whole, because it may hold a proxy's password.
    """
    causes = list(_causes(error))

    def caused_by(*kinds: type[BaseException]) -> bool:
        return any(isinstance(cause, kinds) for cause in causes)

    for cause in causes:
        if isinstance(cause, ssl.SSLError) and not isinstance(cause, _CLOSED) and _is_set_up(cause):
            return TlsError("{} failed: {}. {}".format(request, *tls_problem(cause)))
    if caused_by(requests.exceptions.InvalidURL, requests.exceptions.InvalidSchema):
        return TransportError(f"{request} failed: the proxy's address is wrong. {PROXY_ADVICE}")
    if tunnel := re.search(r"Tunnel connection failed: (\d+)", str(causes[-1])):
        cause_text = f"the proxy refused to connect to the site (HTTP {tunnel[1]})"
        if tunnel[1] not in ("502", "503", "504"):
            return TransportError(
                f"{request} failed: {cause_text}. {PROXY_ADVICE}", status=int(tunnel[1])
            )
        return TransientError(cause_text, PROXY_ADVICE, unreachable=True)
    # urllib3 derives every failure to connect from this one.
    if caused_by(urllib3.exceptions.ConnectTimeoutError):
        reason = "timed out" if caused_by(TimeoutError) else _reason(causes)
        if caused_by(urllib3.exceptions.ProxyError):
            text = f"the proxy cannot be reached ({reason})"
            return TransientError(text, PROXY_ADVICE, unreachable=True)
        if caused_by(socket.gaierror):
            return TransientError("the host's name is not known", NAME_ADVICE, unreachable=True)
        return TransientError(f"no connection ({reason})", CONNECT_ADVICE, unreachable=True)
    if caused_by(TimeoutError, urllib3.exceptions.TimeoutError):
        return timed_out(timeout)
    if caused_by(urllib3.exceptions.DecodeError):
        return TransientError("the response's compression is damaged", DROPPED_ADVICE)
    advice = DROPPED_TLS_ADVICE if request.url.startswith("https:") else DROPPED_ADVICE
    return TransientError(f"the connection was cut ({_reason(causes)})", advice)


def timed_out(timeout: float) -> TransientError:
    """Return the setback of a server that is silent, or as good as."""
    return TransientError(
        f"it timed out after {timeout:g} s", "Raise timeout=, or ask for less at once."
    )


def _is_set_up(error: ssl.SSLError) -> bool:
    """Tell a handshake's failure from a damaged record, which may come after a write was done."""
    return not re.search("BAD_RECORD_MAC|UNEXPECTED_EOF|INTERNAL_ERROR", str(error))


def _reason(causes: list[BaseException]) -> str:
    root = causes[-1]
    return one_line(getattr(root, "strerror", None) or str(root) or type(root).__name__)[:200]


def _causes(error: BaseException) -> Iterator[BaseException]:
    """Yield an error and what lies behind it. urllib3 hands a cause on in three ways."""
    current: object = error
    for _ in range(10):
        if not isinstance(current, BaseException):
            return
        yield current
        links = (getattr(current, "reason", None), *current.args, current.__cause__)
        current = next((link for link in links if isinstance(link, BaseException)), None)
