"""Carries a connection to another process, where all its tasks share one sign-in."""

import os
import pickle
import threading
import uuid
import weakref
from dataclasses import dataclass, field, replace

from sharepoint_ds._errors import AuthError, CassetteError
from sharepoint_ds._soap.connection import Connection
from sharepoint_ds._soap.options import Options

_lock = threading.Lock()
_issued: weakref.WeakKeyDictionary[Connection, str] = weakref.WeakKeyDictionary()
_redeemed: dict[tuple[str, bool], Connection] = {}


@dataclass(frozen=True, slots=True)
class Ticket:
    """A connection's options, with or without its secrets."""

    key: str
    issuer: int
    options: Options
    lacks_password: bool
    cassette: bytes = field(repr=False)

    @classmethod
    def issue(cls, connection: Connection, *, secrets: bool) -> "Ticket":
        """Return a connection's ticket, or raise if something that it needs cannot travel."""
        options = connection.options if secrets else _without_secrets(connection.options)
        try:
            pickle.dumps(options)
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            raise AuthError(
                f"The site's auth object or SSLContext cannot be sent to another process: {error}. "
                "Use threads, or give username=, password= and a CA file instead."
            ) from None
        try:
            cassette = pickle.dumps(connection.cassette)
        except (pickle.PicklingError, TypeError, AttributeError):
            raise CassetteError("A cassette cannot go to another process. Use threads.") from None
        with _lock:
            key = _issued.setdefault(connection, uuid.uuid4().hex)
        lacks_password = options.password != connection.options.password
        return cls(key, os.getpid(), options, lacks_password, cassette)

    def redeem(self) -> Connection:
        """Return this process's connection for the ticket, making it on first use."""
        with _lock:
            if os.getpid() == self.issuer:
                for connection, key in _issued.items():
                    if key == self.key:
                        return connection
            slot = self.key, self.lacks_password
            if slot not in _redeemed:
                _redeemed[slot] = Connection(self._own_options(), pickle.loads(self.cassette))
            return _redeemed[slot]

    def _own_options(self) -> Options:
        if not self.lacks_password:
            return self.options
        if not (password := os.environ.get("SHAREPOINT_PASSWORD")):
            raise AuthError(
                f"This worker has no password for {self.options.username}, since none is sent "
                "over a cluster's network. Set SHAREPOINT_PASSWORD in every worker's environment."
            )
        return replace(self.options, password=password)


def _without_secrets(options: Options) -> Options:
    held = {
        "cookies": options.cookies,
        "an auth object": options.method == "custom",
        "the password of a client certificate's key": options.cert_parts[2],
        "a proxy's password": any("@" in (url or "") for url in (options.proxies or {}).values()),
    }
    for secret, is_held in held.items():
        if is_held:
            raise AuthError(
                f"This site signs in with {secret}, and no secret is sent over a cluster's "
                "network. Use threads or local processes, or sign in with a user name or Kerberos."
            )
    return replace(options, password=None)
