"""Finds out why a connection fails, by going through it one layer at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from sharepoint_ds._client.replies import is_refusal
from sharepoint_ds._client.site import Site
from sharepoint_ds._codec.faults import one_line
from sharepoint_ds._errors import (
    AccessDeniedError,
    AuthError,
    MissingExtraError,
    QueryError,
    ServerError,
    SharePointError,
    TransportError,
)
from sharepoint_ds._soap import contracts, methods, network, probe, urls
from sharepoint_ds._soap.envelope import asks_for_login, content_name
from sharepoint_ds._soap.replies import describe
from sharepoint_ds._soap.tls import TlsError, verifies
from sharepoint_ds._xml import parse

_PRODUCTS = {
    "6": "SharePoint 2003",
    "12": "SharePoint 2007",
    "14": "SharePoint 2010",
    "15": "SharePoint 2013",
    "16": "SharePoint 2016, 2019 or Subscription Edition",
}


@dataclass(frozen=True, slots=True)
class Step:
    """One finding: what was looked at, how it went, what was seen and what to change."""

    name: str
    status: Literal["ok", "warning", "failed", "skipped"]
    detail: str
    advice: str = ""


def check(url: str, **options: Any) -> Iterator[Step]:
    """Yield a step for each layer, and end after the first that failed.

    It only reads, and a wrong password costs one failed logon. `options` are those of `Site`.
    """
    try:
        site = Site(url, **{"retries": 1, "timeout": 30, **options})
    except QueryError as error:
        yield _failed("address", error)
        return
    with site:
        for step in _Checker(site).steps():
            yield step
            if step.status == "failed":
                return


class _Checker:
    """Each step may take it that none before it failed."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._web = site._web
        self._options = site._web.connection.options
        self._given_url = urls.join(self._web.origin, self._web._path)
        self._version = ""

    def steps(self) -> Iterator[Step]:
        yield from self._reach()
        try:
            knock = probe.knock(self._options, self._given_url)
        except SharePointError as error:
            yield _failed("certificate" if isinstance(error, TlsError) else "HTTP", error)
            return
        self._version = knock.response.headers.get("MicrosoftSharePointTeamServices", "")
        yield self._certificate()
        yield self._methods(knock)
        lists = self._count_lists()
        yield self._sign_in(knock, lists)
        yield self._the_web(lists)
        yield self._the_version()
        if isinstance(lists, SharePointError):
            yield _failed("Lists", lists)
        else:
            yield Step("Lists", "ok", f"{lists} list{'' if lists == 1 else 's'}")
        yield self._site_data()
        yield self._search()

    def _reach(self) -> Iterator[Step]:
        try:
            hop = probe.first_hop(self._options)
        except ValueError:
            yield Step("name", "failed", "The proxy's address is not valid.", network.PROXY_ADVICE)
            return
        who = f"The proxy {hop.host}" if hop.is_proxy else hop.host
        try:
            found = probe.resolve(hop)
            what = "an IP address" if found == [hop.host] else ", ".join(found)
            yield Step("name", "ok", f"{who} is {what}")
        except (OSError, UnicodeError):
            advice = network.PROXY_ADVICE if hop.is_proxy else network.NAME_ADVICE
            yield Step("name", "failed", f"{who} is not a known name.", advice)
        try:
            probe.connect(hop, self._options.timeout)
            yield Step("connection", "ok", f"{who} answers on port {hop.port}")
        except OSError as error:
            detail = f"{who} does not answer on port {hop.port}: {error.strerror or error}."
            advice = network.PROXY_ADVICE if hop.is_proxy else network.CONNECT_ADVICE
            yield Step("connection", "failed", detail, advice)

    def _certificate(self) -> Step:
        if self._web.origin.startswith("http:"):
            return Step("certificate", "skipped", "Plain HTTP has none")
        if not verifies(self._options):
            advice = "Give your company's certificate authority as verify= instead."
            return Step("certificate", "warning", "It is not being verified.", advice)
        return Step("certificate", "ok", "Trusted, and for this host")

    def _methods(self, knock: probe.Knock) -> Step:
        name, response, method = "sign-in methods", knock.response, self._options.method
        if response.status == 401:
            offer = ", ".join(knock.offered) or "None named"
            advice = methods.mismatch(self._options, knock.offered)
            if advice and method != "cookies":
                return Step(name, "failed", f"{offer}.", advice)
            return Step(name, "ok", offer)
        if asks_for_login(response):
            if method in ("forms", "cookies", "custom"):
                return Step(name, "ok", "A login page")
            advice = (
                "For a forms account use auth='forms'. For SAML or ADFS, pass a signed-in "
                "browser's cookies as cookies=."
            )
            return Step(name, "failed", "A login page, and no Windows sign-in.", advice)
        if content_name(response.body) is not None:
            return Step(name, "ok", "Anonymous access is allowed")
        return Step(name, "skipped", f"None was asked for: {describe(response)}")

    def _count_lists(self) -> int | SharePointError:
        try:
            payload = self._web.call("lists", "GetListCollection")
            return sum(1 for _ in parse(payload.content, self._web.limits).iter("{*}List"))
        except SharePointError as error:
            return error

    def _sign_in(self, knock: probe.Knock, lists: int | SharePointError) -> Step:
        refused = isinstance(lists, AuthError) and not isinstance(lists, AccessDeniedError)
        if isinstance(lists, SharePointError) and (refused or isinstance(lists, MissingExtraError)):
            return _failed("sign-in", lists)
        if knock.response.status != 401 and not asks_for_login(knock.response):
            return Step("sign-in", "skipped", "The server did not ask for one")
        if isinstance(lists, TransportError) and lists.status not in (403, 404, 500):
            return Step("sign-in", "skipped", "The server did not get as far as saying")
        options = self._options
        detail = f"{options.username or 'Signed in'} ({options.method})"
        if options.exposes_password:
            advice = "The password crosses the network unencrypted. Use https."
            return Step("sign-in", "warning", detail, advice)
        return Step("sign-in", "ok", detail)

    def _the_web(self, lists: int | SharePointError) -> Step:
        # Lists may be missing or broken in a web that is there.
        in_doubt = type(lists) is ServerError or getattr(lists, "status", None) == 404
        if isinstance(lists, SharePointError) and not in_doubt:
            return _failed("web", lists)
        try:
            return Step("web", "ok", f'"{one_line(self._site.title)}" at {self._site.url}')
        except SharePointError as error:
            if isinstance(lists, TransportError):
                detail = f"There is no SharePoint web at {self._given_url} (HTTP 404)."
                advice = "Open the site in a browser, and copy the address of its home page."
                return Step("web", "failed", detail, advice)
            if isinstance(lists, int) and is_refusal(error):  # only the title is not to be had
                return Step("web", "ok", self._site.url)
            return _failed("web", error, "warning")

    def _the_version(self) -> Step:
        version = one_line(self._version or self._version_when_signed_in())[:40]
        product = _PRODUCTS.get(version.partition(".")[0])
        if product is None:
            return Step("version", "skipped", version or "The server does not say")
        if product == _PRODUCTS["6"]:
            advice = "It has only a part of these services, and paging may not work."
            return Step("version", "warning", f"{product} ({version})", advice)
        return Step("version", "ok", f"{product} ({version})")

    def _version_when_signed_in(self) -> str:
        request = contracts.operation("authentication", "Mode").request(self._web.url, {})
        try:
            response = self._web.connection.exchange(request)
        except SharePointError:
            return ""
        return response.headers.get("MicrosoftSharePointTeamServices", "")

    def _site_data(self) -> Step:
        try:
            self._web.call("site_data", "GetWeb")
        except AccessDeniedError:
            advice = (
                "Only site.data needs it. Ask for a Full Read policy on the web application, "
                "as a crawler has."
            )
            return Step("Site Data", "warning", "The account may not use it.", advice)
        except SharePointError as error:
            return _failed("Site Data", error)
        return Step("Site Data", "ok", "It answers")

    def _search(self) -> Step:
        try:
            self._site.search("sharepoint", limit=1)  # a real query tries more than Status does
        except SharePointError as error:
            return _failed("Search", error)
        return Step("Search", "ok", "It answers queries")


def _failed(
    name: str, error: SharePointError, status: Literal["failed", "warning"] = "failed"
) -> Step:
    """Return an error as a step. Its first sentence says what happened, and the rest what to do."""
    detail, stop, advice = str(error).partition(". ")
    return Step(name, status, detail + stop.strip(), advice)
