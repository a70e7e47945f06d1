"""Reads an address as people paste it, without asking the server."""

import re
from dataclasses import dataclass
from urllib.parse import SplitResult, unquote, urlsplit

from sharepoint_ds._errors import QueryError, excerpt

_EXAMPLE = "such as https://sp.example.test/sites/ops"
_ONLINE = re.compile(r"\.sharepoint(?:-mil|-df)?\.(?:com|us|cn|de)\.?$")
_HOST = re.compile(r"(?:[\w-]{1,63}\.)*[\w-]{1,63}\.?|[0-9a-f:.]+(?:%\w+)?")
_ACCOUNT = re.compile(r"(?:\w+://)?+(?:[^/]*|[^/:\[]*:(?!\d*/).*)@")
_DEFAULT_PORTS = {"http": 80, "https": 443}

# Each of these follows a web's own path, and is no name that a web can have.
_SYSTEM = re.compile(r"/(?:_layouts|_vti_bin|_api|_catalogs|_vti_history)(?:/|$)", re.IGNORECASE)
_PAGE_OF_A_WEB = re.compile(
    r"(.*)/(?:SitePages/[^/]+|Lists/[^/]+/[^/]+"
    r"|[^/]+/Forms/(?:AllItems|AllPages|DispForm|EditForm|Thumbnails|Upload))"
    r"(?<!/default)\.aspx",
    re.IGNORECASE,
)
_INSIDE_A_WEB = re.compile(
    r".*(?:\.(?:aspx|html?|docx?|xls[xm]?|pptx?|pdf|txt|csv|xml|zip|png|jpe?g|msg|one|vsdx?)"
    r"|/Lists/.+|/(?:Shared Documents|SitePages|SiteAssets)(?:/.*)?)",
    re.IGNORECASE,
)
_SITE_COLLECTION = re.compile(r"(?:/(?:sites|teams|personal)/[^/]+)?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Address:
    """Where a web is, as far as its address tells.

    Attributes:
        origin: The scheme, host and port.
        path: The decoded path, with no trailing slash.
        is_inside: Whether the path is of something inside a web that only the server can name.
    """

    origin: str
    path: str
    is_inside: bool = False


def parse_address(url: str) -> Address:
    """Find the web in the address of a web, a page, a list view or a service.

    Raises:
        QueryError: It is no address of an on-premises site.
    """
    if not isinstance(url, str):
        raise TypeError(f"The site's address must be a str, not {type(url).__name__}.")
    parts = _split(url.strip().strip("\"'<>\u200b\ufeff").strip())
    origin, path = _origin(parts), _clean(parts.path)
    if system := _SYSTEM.search(path):
        web = path[: system.start()]
        # Minimal Download Strategy keeps the real page in the fragment, and it may be a sub-web's.
        if not (path.lower().endswith("/start.aspx") and parts.fragment.startswith("/")):
            return Address(origin, web)
        path = web + _clean(parts.fragment.partition("?")[0])
        if system := _SYSTEM.search(path):
            return Address(origin, path[: system.start()])
    if page := _PAGE_OF_A_WEB.fullmatch(path):
        return Address(origin, page[1])
    if is_site_collection(path) or not _INSIDE_A_WEB.fullmatch(path):
        return Address(origin, path)
    folder = path.rpartition("/")[0]
    return Address(origin, folder) if is_site_collection(folder) else Address(origin, path, True)


def is_site_collection(path: str) -> bool:
    """Say whether a path is the root or like `/sites/ops`, which has no parent web."""
    return bool(_SITE_COLLECTION.fullmatch(path))


def _split(url: str) -> SplitResult:
    if _ACCOUNT.match(url):
        raise QueryError(
            "The site's address holds an account. Give it as username= and password= instead."
        )
    if not re.match("https?://", url, re.IGNORECASE):
        raise QueryError(
            f"{excerpt(url, 200)} is not a site's address. It must start with https:// or "
            f"http://, {_EXAMPLE}."
        )
    try:
        parts = urlsplit(url.replace("\\", "/"))
        valid = parts.port != 0 and _HOST.fullmatch(parts.hostname or "")
    except ValueError:
        valid = False
    if not valid:
        raise QueryError(f"{excerpt(url, 200)} has no valid host and port. Give one {_EXAMPLE}.")
    return parts


def _origin(parts: SplitResult) -> str:
    host = parts.hostname or ""
    if _ONLINE.search(host):
        raise QueryError(
            f"{host} is SharePoint Online, which is not supported: it has no NTLM, and has "
            "retired password sign-in to these services. Use Microsoft Graph there."
        )
    port = "" if parts.port in (None, _DEFAULT_PORTS[parts.scheme]) else f":{parts.port}"
    return f"{parts.scheme}://{f'[{host}]' if ':' in host else host}{port}"


def _clean(path: str) -> str:
    """Decode a path, and drop its empty and dot segments."""
    segments: list[str] = []
    for segment in map(str.strip, unquote(path).split("/")):
        if segment == "..":
            del segments[-1:]
        elif segment not in ("", "."):
            segments.append(segment)
    return "".join(f"/{segment}" for segment in segments)
