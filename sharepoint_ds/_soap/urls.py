"""Origins and paths. Every request's address is built here, on the site's own origin."""

import ipaddress
import re
from urllib.parse import quote, unquote, urlsplit

_ORIGIN = re.compile(r"https?://[^/]*", re.IGNORECASE)


def origin_of(url: str) -> str:
    """Return an address's scheme, host and port."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}"


def path_of(url: str) -> str:
    """Return the path of an absolute or server-relative address, with one leading slash.

    `#` and `?` count as part of the path, because SharePoint does not encode what it sends.
    """
    origin = _ORIGIN.match(url)
    return "/" + url[origin.end() if origin else 0 :].lstrip("/")


def web_path(url: str) -> str:
    """Return a web's decoded path without a trailing slash, which is `""` for the root."""
    return unquote(path_of(url.strip())).rstrip("/")


def join(origin: str, path: str) -> str:
    """Return the address of a decoded path."""
    return origin + quote(path, safe="/()'!$,;=@~", errors="surrogatepass")


def is_above(ancestor: str, path: str) -> bool:
    """Say whether one decoded path is a proper ancestor of another."""
    return path.casefold().startswith(f"{ancestor.casefold()}/")


def is_loopback(url: str) -> bool:
    """Say whether an address is this machine's own."""
    host = urlsplit(url).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
