"""A look at the way to a server that sends no credentials, one layer at a time."""

import socket
from contextlib import closing
from dataclasses import dataclass, replace
from urllib.parse import urlsplit

import requests

from sharepoint_ds._errors import TransportError
from sharepoint_ds._soap import bodies, methods, network
from sharepoint_ds._soap.channel import Channel, proxies_for
from sharepoint_ds._soap.exchange import Response
from sharepoint_ds._soap.gate import Gate
from sharepoint_ds._soap.options import Options
from sharepoint_ds._soap.retry import TransientError
from sharepoint_ds._soap.sign_in import plainest_call
from sharepoint_ds._soap.tls import TlsError, make_context


@dataclass(frozen=True, slots=True)
class Hop:
    """The machine that this one connects to: the site's, or a proxy."""

    host: str
    port: int
    is_proxy: bool


@dataclass(frozen=True, slots=True)
class Knock:
    """What a server says to a stranger, and the sign-in methods that it offers."""

    response: Response
    offered: list[str]


def first_hop(options: Options) -> Hop:
    """Return where the connection goes. A proxy's address that is not valid is a ValueError."""
    proxy = requests.utils.select_proxy(options.origin, proxies_for(options))
    parts = urlsplit((proxy if "://" in proxy else f"http://{proxy}") if proxy else options.origin)
    port = parts.port or (443 if parts.scheme == "https" else 80)
    return Hop(parts.hostname or "", port, bool(proxy))


def resolve(hop: Hop) -> list[str]:
    """Return a host's IP addresses, or raise an OSError."""
    found = socket.getaddrinfo(hop.host, hop.port, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(str(address[0]) for *_, address in found))


def connect(hop: Hop, timeout: float) -> None:
    """Open a connection and close it, or raise an OSError."""
    socket.create_connection((hop.host, hop.port), timeout).close()


def knock(options: Options, web_url: str) -> Knock:
    """Ask Lists for a web's lists, with no account and no cookie."""
    request = plainest_call(web_url)
    channel = Channel(replace(options, cookies={}), make_context(options), Gate())
    try:
        with (
            closing(channel),
            network.explained(request, options.timeout),
            channel.perform(request, None) as raw,
        ):
            return Knock(bodies.read_whole(request, raw, options), methods.offered_schemes(raw))
    except TransientError as problem:
        kind = TlsError if problem.advice == network.DROPPED_TLS_ADVICE else TransportError
        raise kind(f"{request} failed: {problem}. {problem.advice}") from None
