"""Keeps a wrong password from locking an account."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from sharepoint_ds._errors import AuthError


class Gate:
    """Lets credentials out one attempt at a time until they are proven, and never after a refusal.

    Attributes:
        proven: Whether the server has ever accepted the credentials.
        denials: The 401s since it last did.
    """

    def __init__(self) -> None:
        self.proven = False
        self.denials = 0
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
        if not self._thread.holding and (self.denials or not self.proven):
            self._lock.acquire()
            if self.proven and not self.denials:
                self._lock.release()
            else:
                self._thread.holding = True
        self.check()

    def check(self) -> None:
        """Raise again the error with which the sign-in was refused, if it was."""
        if error := self._refusal:
            raise AuthError(str(error), status=error.status, correlation_id=error.correlation_id)

    def accept(self) -> None:
        """Note that the server took the credentials."""
        self.proven = True
        self.denials = 0

    def refuse(self, error: AuthError) -> AuthError:
        """Close the gate for good, and return the error to raise."""
        self._refusal = error
        return error
