"""`Site`: the way in to one web."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from types import TracebackType
from typing import TYPE_CHECKING, Self

from sharepoint_ds._client.address import parse_address
from sharepoint_ds._client.locate import GivenWeb
from sharepoint_ds._client.title import web_title
from sharepoint_ds._errors import SharePointError
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits
from sharepoint_ds._soap.connection import Connection
from sharepoint_ds._soap.exchange import Recorder
from sharepoint_ds._soap.options import (
    DEFAULT_RETRIES,
    DEFAULT_TIMEOUT,
    Auth,
    Cert,
    Cookies,
    Options,
    Verify,
    cookies_for,
)
from sharepoint_ds._soap.proxies import Services
from sharepoint_ds._soap.web import Web

if TYPE_CHECKING:  # each is imported on first use, so that a script loads only what it calls
    from sharepoint_ds._client.lists import Lists
    from sharepoint_ds._client.search import Search
    from sharepoint_ds._client.sitedata import SiteData


class Site:
    r"""One web of an on-premises farm.

    It sends nothing until it is used, and is safe to share between threads. As a context manager,
    it closes its connections at the end.

    Args:
        url: The address of the web, or of a page, a list view or a service in it.
        username: `DOMAIN\user` or `user@domain`. With no `auth`, it means NTLM.
        password: That account's password.
        auth: `"ntlm"`, `"basic"`, `"forms"`, `"kerberos"` or any requests auth object.
        cookies: The cookies of a sign-in made elsewhere, as a mapping or a cookie jar.
        verify: `True` for the system's trust store, the path of a CA file, an `ssl.SSLContext`,
            or `False`.
        cert: A client certificate: one PEM file, `(certificate, key)` or
            `(certificate, key, password)`.
        proxies: Proxy addresses by scheme. `None` takes the environment's, and `{}` uses none.
        timeout: Seconds to wait for a connection, for an answer, and for each part of it.
        retries: How often a read is repeated after a busy reply or a lost connection.
        limits: Bounds on one response.
        cassette: A `sharepoint_ds.testing.Cassette` to record to or replay from.

    Raises:
        QueryError: The address is not that of an on-premises site. This is a `ValueError`.
        ValueError: An option is wrong.
    """

    # Not a cached_property: in Python 3.11 that holds one lock for all sites while it calls.
    _title: str | None = None

    def __init__(
        self,
        url: str,
        *,
        username: str | None = None,
        password: str | None = None,
        auth: Auth | None = None,
        cookies: "Cookies | None" = None,
        verify: Verify = True,
        cert: Cert | None = None,
        proxies: Mapping[str, str] | None = None,
        timeout: float = DEFAULT_TIMEOUT,
        retries: int = DEFAULT_RETRIES,
        limits: Limits = DEFAULT_LIMITS,
        cassette: Recorder | None = None,
    ) -> None:
        address = parse_address(url)
        if cassette is not None and not hasattr(cassette, "_exchange"):
            raise TypeError("cassette must be a sharepoint_ds.testing.Cassette(directory).")
        options = Options(
            origin=address.origin,
            username=username,
            password=password,
            auth=auth,
            cookies=cookies_for(address.origin, cookies),
            verify=verify,
            cert=cert,
            proxies=proxies,
            timeout=timeout,
            retries=retries,
            limits=limits,
        )
        options.warn_if_exposed()
        self._web: Web = GivenWeb(Connection(options, cassette), address)
        self._owns_connection = True

    @classmethod
    def _on(cls, web: Web) -> Self:
        """Return a site on another site's sign-in, which only that one closes."""
        site = cls.__new__(cls)
        site._web = web
        site._owns_connection = False
        return site

    @property
    def url(self) -> str:
        """The web's address, percent-encoded and with no trailing slash."""
        return self._web.url

    @property
    def title(self) -> str:
        """The web's title. It takes Webs.asmx or Site Data, and is asked for once."""
        if self._title is None:
            self._title = web_title(self._web)
        return self._title

    @cached_property
    def lists(self) -> "Lists":
        """The web's lists and libraries. Iterate over them, or take one by title or GUID."""
        from sharepoint_ds._client.lists import Lists

        return Lists(self._web)

    @cached_property
    def search(self) -> "Search":
        """The search service. Call it with the text to search for."""
        from sharepoint_ds._client.search import Search

        return Search(self._web)

    @cached_property
    def data(self) -> "SiteData":
        """Site Data's operations, with typed results."""
        from sharepoint_ds._client.sitedata import SiteData

        return SiteData(self._web)

    @cached_property
    def services(self) -> Services:
        """The proxies `lists`, `site_data`, `search` and `spsearch`, for any raw operation."""
        return Services(self._web)

    def walk(
        self, *, on_error: Callable[[str, SharePointError], object] | None = None
    ) -> Iterator["Site"]:
        """Yield this web and every web below it, all on the same sign-in.

        Args:
            on_error: Takes the address and the error of a web that cannot be read, and the walk
                goes on. Without it, that error is raised.
        """
        from sharepoint_ds._client.walk import walk_webs

        for web in walk_webs(self._web, on_error):
            yield self._on(web)

    def close(self) -> None:
        """Close the connections, and save a cassette that is recording.

        A later call connects again. For a site that `walk` gave, this does nothing.
        """
        self.__exit__(None, None, None)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if self._owns_connection:
            self._web.connection.close(failed=kind is not None)

    def __repr__(self) -> str:
        return repr(self._web).replace("<Web ", "<Site ", 1)
