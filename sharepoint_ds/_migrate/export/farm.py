"""The site as tasks reach it, on the caller's own sign-in or from another process."""

import socket
import threading
from collections.abc import Callable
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
from sharepoint_ds._migrate.export.credentials import Credentials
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
        issue: Makes what a pickled copy signs in with. Threads never need it.
    """

    def __init__(self, web: "Web | None", credentials: Credentials | None = None) -> None:
        self.issue: Callable[[Web], Credentials] = Credentials.for_cluster
        self._web = web
        self._credentials = credentials
        self._name = uuid4().hex
        self._lists: dict[tuple[str, str], List] = {}
        self._guard = threading.RLock()

    def __reduce__(self) -> tuple[Any, ...]:
        return _arrive, (self._name, self.credentials())

    def credentials(self) -> Credentials:
        """Return what a task carries to another process, or raise if that cannot travel."""
        with self._guard:
            if self._credentials is None:
                self._credentials = self.issue(self.web)
            return self._credentials

    def close(self) -> None:
        """Take back the secrets that were handed out."""
        with self._guard:
            if self._credentials:
                self._credentials.revoke()

    @property
    def web(self) -> "Web":
        with self._guard:
            if self._web is None:
                self._web = _signed_in(self.credentials())
            return self._web

    def web_of(self, entry: Entry) -> "Web":
        return self.web.at(f"{self.web.url}/{quote(entry.web)}") if entry.web else self.web

    def ping(self) -> None:
        """Make one call that every reader may make."""
        ping(self.web)

    def open(self, entry: Entry, *, fresh: bool = False) -> List:
        """Return a list with the schema that this process last saw, or with today's if `fresh`."""
        key = (entry.web, entry.id)
        if not fresh and (known := self._lists.get(key)) is not None:
            return known
        opened = Lists(self.web_of(entry))[entry.id]
        with self._guard:
            _keep(self._lists, key, opened, _LISTS_KEPT)
        return opened

    def survive(self, error: SharePointError) -> None:
        """Return if an error concerns one list or file, and raise if the rest would fail alike."""
        if ends_the_run(error) or isinstance(error, MigrationError | MissingExtraError):
            raise error
        stop_if_down(error, self.web, "export")


def _signed_in(credentials: Credentials) -> "Web":
    try:
        web = credentials.open()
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


def _arrive(name: str, credentials: Credentials) -> Farm:
    with _arrived_guard:
        if name not in _arrived:
            _keep(_arrived, name, Farm(None, credentials), _RUNS_KEPT)
        return _arrived[name]
