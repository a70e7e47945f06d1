"""The site as tasks reach it, on the caller's own sign-in or from another process."""

import socket
import threading
from typing import TYPE_CHECKING, Any
from urllib.parse import quote
from uuid import uuid4

from sharepoint_ds._client.lists import List, Lists
from sharepoint_ds._errors import (
    AuthError,
    MigrationError,
    MissingExtraError,
    SharePointError,
)
from sharepoint_ds._migrate.export.manifest import Entry
from sharepoint_ds._migrate.outage import ping, stop_if_down
from sharepoint_ds._migrate.selection import ends_the_run

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

_LISTS_KEPT = 64
_RUNS_KEPT = 4


class Farm:
    """The source's web and the lists opened on it. A pickled copy signs in on first use.

    Attributes:
        send_secrets: Whether a pickled copy carries the password.
    """

    def __init__(self, web: "Web | None", portable: Any = None) -> None:
        self.send_secrets = False
        self._web = web
        self._portable = portable
        self._name = uuid4().hex
        self._lists: dict[tuple[str, str], List] = {}
        self._guard = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        portable = self._portable or self.web.portable(self.send_secrets)
        return _arrive, (f"{self._name} {self.send_secrets}", portable)

    @property
    def web(self) -> "Web":
        with self._guard:
            if self._web is None:
                self._web = _signed_in(self._portable)
            return self._web

    def has_credentials(self) -> bool:
        """Whether this process has what it takes to try to sign in. No call is made."""
        try:
            return bool(self._web or self._portable.open())
        except AuthError:
            return False

    def ping(self) -> None:
        """Make one call that every reader may make."""
        ping(self.web)

    def open(self, entry: Entry, *, fresh: bool = False) -> List:
        """Return a list with the schema that this process last saw, or with today's if `fresh`."""
        key = (entry.web, entry.id)
        if not fresh and (known := self._lists.get(key)) is not None:
            return known
        web = self.web.at(f"{self.web.url}/{quote(entry.web)}") if entry.web else self.web
        opened = Lists(web)[entry.id]
        with self._guard:
            _keep(self._lists, key, opened, _LISTS_KEPT)
        return opened

    def survive(self, error: SharePointError) -> None:
        """Return if an error concerns one list or file, and raise if the rest would fail alike."""
        if ends_the_run(error) or isinstance(error, MigrationError | MissingExtraError):
            raise error
        stop_if_down(error, self.web, "export")


def _signed_in(portable: Any) -> "Web":
    try:
        web: Web = portable.open()
        # Until one call has worked, the 401 of a forbidden list would pass for a wrong password.
        ping(web)
    except AuthError as error:
        message = f"The worker on {socket.gethostname()} could not sign in. {error}"
        raise AuthError(message, status=error.status) from error
    return web


def _keep(cache: dict[Any, Any], key: object, value: object, most: int) -> None:
    cache[key] = value
    if len(cache) > most:
        del cache[next(iter(cache))]


# In a worker process, so that the tasks of one run share their connections and schemas.
_arrived: dict[str, Farm] = {}
_arrived_guard = threading.Lock()


def _arrive(name: str, portable: Any) -> Farm:
    with _arrived_guard:
        if name not in _arrived:
            _keep(_arrived, name, Farm(None, portable), _RUNS_KEPT)
        return _arrived[name]
