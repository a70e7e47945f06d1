"""Keeps a wrong password, or one that is changed during a job, from locking an account."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from sharepoint_ds._errors import AuthError

# A logon is refused before any work is done. So a call that has been out for PATIENCE seconds is
# taken to be merely slow, if the credentials were accepted in the last PROOF_LASTS seconds.
PATIENCE = 2.0
PROOF_LASTS = 60.0


class DoubtError(Exception):
    """The last 401 may have been a failed logon. The next one has to settle that."""


@dataclass(slots=True, eq=False)
class _Attempt:
    entered_at: float | None = None
    denials_before: int = 0


class Gate:
    """Decides when credentials may be sent, and lets none out after a refusal.

    Of attempts that come together, as after a restart, one leads and the others wait for its
    verdict. A good one opens the gate for as long as attempts overlap, so that a server that wants
    credentials with every call still gets calls side by side.

    Attributes:
        denials: The 401s since the server last accepted the credentials.
    """

    def __init__(self) -> None:
        self.denials = 0
        self._all_denials = 0
        self._accepted_at: float | None = None
        self._open_until = 0.0
        self._present = 0
        self._leader: _Attempt | None = None
        self._refusal: AuthError | None = None
        self._changed = threading.Condition()
        self._thread = threading.local()

    @property
    def proven(self) -> bool:
        """Whether the server has ever accepted the credentials."""
        return self._accepted_at is not None

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Surround one attempt, up to the verdict on any credentials that it sends."""
        self.check()
        attempt = self._thread.attempt = _Attempt()
        try:
            yield
        finally:
            if attempt.entered_at is not None:
                self._leave(attempt)

    def enter(self) -> None:
        """Wait until this attempt may send credentials. One that needs none never waits.

        Raises:
            DoubtError: Once, to the leader. It still leads, and should test the credentials.
        """
        attempt: _Attempt = self._thread.attempt
        with self._changed:
            is_first = attempt.entered_at is None
            if is_first:
                self._present += 1
                attempt.entered_at = time.monotonic()
                self._wait_for_turn(attempt)
            self.check()
            attempt.denials_before = self._all_denials
            if is_first and self.denials:
                raise DoubtError

    def check(self) -> None:
        """Raise again the error with which the sign-in was refused, if it was."""
        if error := self._refusal:
            raise AuthError(str(error), status=error.status, correlation_id=error.correlation_id)

    def accept(self) -> None:
        """Note that the server took this attempt's credentials."""
        with self._changed:
            self._accepted_at = time.monotonic()
            # A slow call that was sent before a 401 says nothing about that 401.
            if self._thread.attempt.denials_before == self._all_denials:
                self.denials = 0
                self._open()

    def deny(self) -> None:
        """Note a 401 to credentials that were good before."""
        with self._changed:
            self.denials += 1
            self._all_denials += 1
            self._open_until = 0.0

    def refuse(self, error: AuthError) -> AuthError:
        """Close the gate for good, and return the error to raise."""
        self._refusal = error
        return error

    def _wait_for_turn(self, attempt: _Attempt) -> None:
        while not self._refusal and (now := time.monotonic()) >= self._open_until:
            if self._leader is None:
                self._leader, attempt.entered_at = attempt, now
                return
            if self.denials or self._accepted_at is None or now - self._accepted_at > PROOF_LASTS:
                self._changed.wait()
            elif (left := (self._leader.entered_at or now) + PATIENCE - now) > 0:
                self._changed.wait(left)
            else:
                self._open()

    def _open(self) -> None:
        self._open_until = time.monotonic() + PATIENCE
        self._leader = None
        self._changed.notify_all()

    def _leave(self, attempt: _Attempt) -> None:
        with self._changed:
            self._present -= 1
            if not self._present:
                self._open_until = 0.0
            if self._leader is attempt:
                self._leader = None
            self._changed.notify_all()
