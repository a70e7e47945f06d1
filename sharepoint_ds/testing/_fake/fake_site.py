"""The fake site as a whole: starting it, its accounts, what it received, and faults."""

from collections.abc import Callable
from dataclasses import dataclass
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self, get_args

from sharepoint_ds._model.values import User
from sharepoint_ds.testing._fake.fake_list import FakeList
from sharepoint_ds.testing._fake.fake_web import FakeWeb
from sharepoint_ds.testing._fake.faults import Fault, Injection
from sharepoint_ds.testing._fake.search.builder import SearchContent
from sharepoint_ds.testing._fake.server.application import Application
from sharepoint_ds.testing._fake.server.listener import Listener
from sharepoint_ds.testing._fake.server.messages import Call
from sharepoint_ds.testing._fake.services.registry import BY_NAME
from sharepoint_ds.testing._fake.settings import Settings, SignInMode
from sharepoint_ds.testing._fake.sitedata.builder import SiteDataContent
from sharepoint_ds.testing._fake.soap import url_path
from sharepoint_ds.testing._fake.state.farm import Farm

if TYPE_CHECKING:
    from sharepoint_ds._client.site import Site


@dataclass(kw_only=True, eq=False, repr=False)
class FakeSite(Settings, FakeWeb, SearchContent, SiteDataContent):
    r"""A SharePoint site on loopback, with real HTTP and NTLM, for tests.

    It runs inside a `with` block, or between `start` and `stop`, and can be built and edited
    before or while it runs. Each option is also an attribute; all but the first five can be
    assigned at any time. What it does not implement, it answers with a fault that says so.

    Attributes:
        path: The server-relative path of the top web.
        title: Its title.
        time_zone: Its IANA time zone, of which it reports only the standard bias.
        port: The port to listen on; 0 takes a free one.
        tls: A server-side context, to serve HTTPS.
        username: The account, as `DOMAIN\user`. It can also sign in as `user@example.test`.
        password: The account's password.
        auth: "ntlm"; "negotiate" (NTLM under that name); "mixed" (NTLM, for callers who send the
            header that declines forms); "basic"; "forms"; or "anonymous".
        channel_binding: Whether NTLM over TLS must be bound to the server's certificate.
        persistent_auth: Whether one NTLM handshake signs in its connection, or only one request.
        cookie_lifetime: The seconds for which a forms cookie is good.
        now: The site's clock. It stands still, but for a second at each edit.
        version: The build that the site reports.
        view_threshold: The most rows that a query may examine.
        lookup_threshold: The most lookup, person and taxonomy columns in a query.
        changes_per_call: The most changed rows in one answer to a change token.
        foundation: Whether Search is spsearch.asmx alone, as on SharePoint Foundation.
        crawler: Whether the account has the rights that Site Data's crawler operations need.
        missing_services: Services that answer 404, by the names that `Call.service` uses.
        public_origin: The scheme and host in the URLs that the site sends; by default, those
            that it was called by.
        latency: Seconds that each call takes. Concurrent calls wait side by side.
        health_score: The `X-SharePointHealthScore` of every reply.
        gzip: Whether replies are compressed for callers who accept it.
        close_after: The number of calls after which a connection is closed.
    """

    def __post_init__(self) -> None:
        if self.channel_binding and self.tls is None:
            raise ValueError("channel_binding needs a TLS context in tls")
        FakeWeb.__init__(self, self, Farm(self).root)
        self._application = Application(self._farm)
        self._listener: Listener | None = None
        self._clients: list[Site] = []

    def __setattr__(self, name: str, value: Any) -> None:
        # A misspelt value would leave the site as it was, and a test would pass for no reason.
        if name == "auth" and value not in get_args(SignInMode):
            raise ValueError(f"auth is one of {get_args(SignInMode)}, not {value!r}")
        if name == "missing_services" and not all(
            each in BY_NAME or each.endswith(".asmx") for each in value
        ):
            raise ValueError(f"missing_services lists some of {sorted(BY_NAME)}, not {value!r}")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return f"<FakeSite {self.url if self._listener else 'not running'}>"

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.stop()

    def start(self) -> Self:
        """Start serving, in background threads. Started again, a site keeps its port."""
        if self._listener is None:
            self._application.stopping.clear()
            self._listener = Listener(self._application, self.port, self.tls)
            self.port = self._listener.server_address[1]
        return self

    def stop(self) -> None:
        """Stop serving and close every connection.

        Raises:
            Exception: The first error that a callback, or the fake itself, raised during a call.
        """
        while self._clients:
            self._clients.pop().close()
        if self._listener is not None:
            self._application.stopping.set()
            self._listener.stop()
            self._listener = None
        errors, self._application.errors = self._application.errors, []
        if errors:
            raise errors[0]

    @property
    def origin(self) -> str:
        """The scheme, host and port."""
        if not self.port:
            raise RuntimeError(
                "the FakeSite has no address yet: use it in a with block, or start()"
            )
        return f"{'https' if self.tls else 'http'}://127.0.0.1:{self.port}"

    @property
    def calls(self) -> list[Call]:
        """The calls and downloads that got past sign-in, in order. A test may clear the list."""
        return self._application.calls

    @property
    def requests(self) -> list[Call]:
        """Every HTTP request in order, each leg of a handshake included."""
        return self._application.requests

    @property
    def logons(self) -> int:
        """How often a right password was presented."""
        return self._application.gate.logons

    @property
    def failed_logons(self) -> int:
        """How often a wrong one was, which is what locks a real account."""
        return self._application.gate.failed_logons

    def add_user(
        self,
        name: str,
        *,
        login: str | None = None,
        email: str | None = None,
        password: str | None = None,
    ) -> User:
        """Add a user, who can sign in if given a password. Rows may also just name a new user."""
        with self._farm.lock:
            user = self._farm.add_user(name, login, email)
            user.password = password
        return User(user.id, user.name, user.login, user.email or None)

    def deny(self, target: FakeList | FakeWeb | str, *, status: int | None = 401) -> None:
        """Refuse a signed-in caller a list, a web, or the file or folder at a server-relative path.

        The answer is the HTTP status, or with None an access-denied fault. A denied list or web
        still shows in its parent's collection.
        """
        with self._farm.lock:
            self._farm.denied[_path_of(target)] = status

    def allow(self, target: FakeList | FakeWeb | str) -> None:
        """Undo `deny`."""
        with self._farm.lock:
            if _path_of(target) not in self._farm.denied:
                raise KeyError(f"{target!r} was not denied")
            del self._farm.denied[_path_of(target)]

    def inject(
        self,
        fault: Fault,
        *,
        operation: str | None = None,
        when: Callable[[Call], object] | None = None,
        skip: int = 0,
        every: int = 1,
        times: int | None = None,
        before_sign_in: bool = False,
    ) -> Injection:
        """Make calls go wrong. Of two faults that would answer one call, the earlier does.

        Args:
            fault: What happens.
            operation: Only to this SOAP operation, or with "GET" to downloads.
            when: Only to the calls for which this is true.
            skip: Spare this many matching calls first.
            every: Then hit every nth of them: 2 hits the second, the fourth and so on.
            times: Stop after this many hits; by default never.
            before_sign_in: Count and hit HTTP requests, handshakes included, instead of calls.
        """
        injection = Injection(fault, operation, when, skip, every, times, before_sign_in)
        self._application.injections.append(injection)
        return injection

    def clear_faults(self) -> None:
        """Remove every injected fault."""
        self._application.injections.clear()

    def drop_connections(self) -> None:
        """Close every open connection without warning, as a restart or an idle timeout does."""
        if self._listener is not None:
            self._listener.drop_connections()

    def expire_cookies(self) -> None:
        """End every forms sign-in."""
        self._application.gate.tickets.clear()

    def expire_tokens(self) -> None:
        """Make every change token that was given out invalid."""
        with self._farm.lock:
            self._farm.change_number += 1
            self._farm.oldest_change = self._farm.change_number

    def _client_options(self) -> dict[str, Any]:
        if self.auth == "anonymous":
            return {}
        auth = self.auth if self.auth in ("basic", "forms") else None
        return {"username": self.username, "password": self.password, "auth": auth}


def _path_of(target: FakeList | FakeWeb | str) -> str:
    if isinstance(target, str):
        path = url_path(target) if "://" in target else target
        if not path.startswith("/"):
            raise ValueError(
                f"{target!r} is not a server-relative path: it must start with a slash"
            )
        return path.rstrip("/").lower()
    if not isinstance(target, FakeList | FakeWeb):
        raise TypeError(f'give a path, or the likes of fake.lists["Tasks"], not {target!r}')
    return (target.path if isinstance(target, FakeList) else target._web.path).lower()
