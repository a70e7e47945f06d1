"""Keeps a wrong password from locking an account."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from sharepoint_ds._errors import AuthError

# After a restart every thread signs in again at once, perhaps with a password that is out of date.
PROOF_LASTS = 60.0


class Gate:
    """Lets credentials out one attempt at a time until they are proven, and never after a refusal.

    Attributes:
        proven: Whether the server has ever accepted the credentials.
        denials: The 401s since it last did.
    """

    def __init__(self) -> None:
        self.proven = False
        self.denials = 0
        self._accepted_at = 0.0
        self._refusal: AuthError | None = None
        self._lock = threading.Lock()
        self._thread = threading.local()

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Surround one attempt, up to the verdict on any credentials that it sends."""
        self.check()
        self._thread.holding = False
        try:
            yield
        finally:
            if self._thread.holding:
                self._lock.release()

    def enter(self) -> None:
        """Wait until this attempt may send credentials. One that needs none never waits."""
        if not self._thread.holding and self._in_doubt():
            self._lock.acquire()
            self._thread.holding = self._in_doubt()
            if not self._thread.holding:
                self._lock.release()
        self.check()

    def check(self) -> None:
        """Raise again the error with which the sign-in was refused, if it was."""
        if error := self._refusal:
            raise AuthError(str(error), status=error.status, correlation_id=error.correlation_id)

    def accept(self) -> None:
        """Note that the server took the credentials."""
        self._accepted_at = time.monotonic()
        self.proven = True
        self.denials = 0

    def refuse(self, error: AuthError) -> AuthError:
        """Close the gate for good, and return the error to raise."""
        self._refusal = error
        return error

    def _in_doubt(self) -> bool:
        is_stale = time.monotonic() - self._accepted_at > PROOF_LASTS
        return is_stale or not self.proven or self.denials > 0
