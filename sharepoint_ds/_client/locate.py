"""The web behind an address that a person gave.

SharePoint may answer for a path that is no web with the nearest web above it. Lists says in its
replies which web answered, so most use costs no extra call. Otherwise the server is asked, once.
"""

import html
import re
import threading

from sharepoint_ds._client.address import Address, is_site_collection
from sharepoint_ds._client.replies import is_refusal
from sharepoint_ds._codec.faults import one_line
from sharepoint_ds._errors import NotFoundError, SharePointError, TransportError
from sharepoint_ds._soap import urls
from sharepoint_ds._soap.connection import Connection
from sharepoint_ds._soap.web import Web
from sharepoint_ds._xml import Payload, find, parse, text_of

_IN_LISTS = re.compile(rb"""\sWebFullUrl=(?:"([^"<]+)"|'([^'<]+)')|<ServerRelativeUrl>([^<]+)<""")
_IN_WEBS = re.compile(rb"""<Web\s(?:[^<]*?\s)?Url=(?:"([^"<]+)"|'([^'<]+)')""")
_NAMES_ITS_WEB = {
    ("lists", "GetList"): _IN_LISTS,
    ("lists", "GetListAndView"): _IN_LISTS,
    ("lists", "GetListCollection"): _IN_LISTS,
    ("webs", "GetWeb"): _IN_WEBS,
}
_WELL_KNOWN_FOLDERS = ("lists", "pages", "sitepages", "siteassets", "shared documents")
_QUESTIONS = (
    ("webs", "WebUrlFromPageUrl", "pageUrl", "WebUrlFromPageUrlResult"),
    ("site_data", "GetSiteAndWeb", "strUrl", "strWeb"),
)


class GivenWeb(Web):
    """A web that never gives a parent web's data for its own.

    Search is not checked, because its index is the farm's whichever web is asked.
    """

    def __init__(self, connection: Connection, address: Address) -> None:
        super().__init__(connection, address.path)
        self._is_inside = address.is_inside
        self._lock = threading.RLock()
        self._asked = False
        # Kept apart from _asked, so that the order of calls does not decide what a cassette holds.
        self._named_by_lists = False

    @property
    def path(self) -> str:
        if self._is_inside:
            with self._lock:
                if self._is_inside:
                    self._path = _web_around(self, self._path)
                    self._asked, self._is_inside = True, False
        return self._path

    def call(self, service: str, operation: str, /, **params: object) -> Payload:
        if service in ("site_data", "webs") and (service, operation) not in _NAMES_ITS_WEB:
            self._confirm()
        return self.call_raw(service, operation, **params)

    def call_raw(self, service: str, operation: str, /, **params: object) -> Payload:
        if (service, operation) in _NAMES_ITS_WEB:
            return self._call_and_compare(service, operation, params)
        if service == "site_data" or (service in ("lists", "views") and not self._named_by_lists):
            self._confirm_sub_web()
        return super().call(service, operation, **params)

    def _confirm(self) -> None:
        """Ask the server, once, whether the path is a web's."""
        path = self.path
        if path and not self._asked:
            with self._lock:
                if not self._asked:
                    self._compare(_containing_web(Web(self.connection, path), path))
                    self._asked = True

    def _confirm_sub_web(self) -> None:
        """Spare `/sites/x` the question: if it is mistyped, most farms answer 404."""
        if not is_site_collection(self.path):
            self._confirm()

    def _call_and_compare(self, service: str, operation: str, params: dict[str, object]) -> Payload:
        try:
            payload = super().call(service, operation, **params)
        except NotFoundError:
            self._confirm_sub_web()  # what is missing may be the web, not the list
            raise
        if (answering := _named_web(payload, service, operation)) is None:
            self._confirm_sub_web()
        else:
            self._compare(answering)
            self._named_by_lists = self._named_by_lists or service == "lists"
        return payload

    def _compare(self, answering: str | None) -> None:
        if answering is not None and urls.is_above(answering, self.path):
            raise _no_web(self, self.path, answering)


def _ask(web: Web, service: str, operation: str, **params: object) -> Payload | None:
    """Return a reply, or `None` if the service is not there or not for this account."""
    try:
        return web.call(service, operation, **params)
    except SharePointError as error:
        # A redirect or a proxy's refusal that Lists meets too is what the user needs to hear.
        is_blocked = type(error) is TransportError and error.status not in (200, 404, 500)
        if not is_refusal(error) or (service == "lists" and is_blocked):
            raise
        return None


def _named_web(payload: Payload, service: str, operation: str) -> str | None:
    """Return the path of the web that says it answered, without parsing the reply twice."""
    if named := _NAMES_ITS_WEB[service, operation].search(payload.content):
        text = (named[1] or named[2] or named[3]).decode(errors="replace")
        return urls.web_path(html.unescape(text))
    return None


def _containing_web(web: Web, path: str) -> str | None:
    """Ask a web for the path of the web that holds `path`. `None` means that it would not say."""
    for service, operation, parameter, result in _QUESTIONS:
        if payload := _ask(web, service, operation, **{parameter: web.origin + path}):
            answer = text_of(find(parse(payload.content, web.limits), result)).strip()
            if answer:
                return urls.web_path(answer)
    if payload := _ask(web, "lists", "GetListCollection"):
        named = _named_web(payload, "lists", "GetListCollection")
        if named is not None and urls.is_above(named, f"{web.path}/"):
            return named
    return None


def _web_around(given: Web, path: str) -> str:
    """Return the path of the web that holds a page, a list or a file."""
    # Only a web is sure to have services, and the account may have no right to those above.
    folder = path
    while folder:
        folder = folder.rpartition("/")[0]
        found = _containing_web(Web(given.connection, folder), path)
        if found is not None:
            if not _holds(Web(given.connection, found), path):
                raise _no_web(given, path, found)
            return found
        if is_site_collection(folder):
            break
    folder, _, page = path.rpartition("/")
    if page.casefold() == "default.aspx" and not folder.casefold().endswith("/pages"):
        return folder  # a web's home page, unless Lists later says otherwise
    raise NotFoundError(
        f"The server would not say which web holds {urls.join(given.origin, path)}. Give the "
        "web's own address: the part before /_layouts/ on its Site Contents page."
    )


def _holds(web: Web, path: str) -> bool:
    """Tell a page or a list of this web from one of a sub-web that does not exist."""
    if not urls.is_above(web.path, path):
        return web.path.casefold() == path.casefold()
    first, _, rest = path[len(web.path) + 1 :].partition("/")
    if not rest or first.casefold() in _WELL_KNOWN_FOLDERS:
        return True
    lists = parse(web.call("lists", "GetListCollection").content, web.limits)
    views = (urls.web_path(entry.get("DefaultViewUrl", "")) for entry in lists.iter("{*}List"))
    return any(urls.is_above(f"{web.path}/{first}", view) for view in views)


def _no_web(web: Web, path: str, parent: str) -> NotFoundError:
    return NotFoundError(
        f"{urls.join(web.origin, path)} names no web. The nearest web above it is "
        f"{urls.join(web.origin, one_line(parent))}. Check the spelling, or give that address if "
        "it is the one you mean."
    )
