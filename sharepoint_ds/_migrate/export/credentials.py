"""How a worker in another process comes by the site's secrets, which no other machine may get.

An executor does not tell where its workers are, and every task can go to any of them. So a task
carries the secrets under a one-time pad, and the pad stays in a private file of this machine. The
file alone is random bytes, so one that a killed run leaves behind tells nothing.
"""

import hashlib
import os
import pickle
import secrets
import socket
import tempfile
from contextlib import suppress
from dataclasses import dataclass, field
from operator import xor
from pathlib import Path
from typing import TYPE_CHECKING, Self

from sharepoint_ds._errors import AuthError

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import PortableWeb, Web


@dataclass(frozen=True, slots=True)
class _Sealed:
    """A web with its secrets, which only this account on this machine can open."""

    host: str
    pad: str
    pad_sha256: bytes = field(repr=False)
    content: bytes = field(repr=False)

    @classmethod
    def of(cls, portable: "PortableWeb") -> Self:
        plain = pickle.dumps(portable)
        pad = secrets.token_bytes(len(plain))
        descriptor, path = tempfile.mkstemp(prefix="sharepoint-ds-", suffix=".pad")
        with os.fdopen(descriptor, "wb") as file:
            file.write(pad)
        content = bytes(map(xor, plain, pad))
        return cls(socket.gethostname(), path, hashlib.sha256(pad).digest(), content)

    def open(self) -> "PortableWeb | None":
        if self.host != socket.gethostname():
            return None
        try:
            pad = Path(self.pad).read_bytes()
        except OSError:
            return None
        # Whoever could put another file there would choose what is unpickled.
        if hashlib.sha256(pad).digest() != self.pad_sha256:
            return None
        portable: PortableWeb = pickle.loads(bytes(map(xor, self.content, pad)))
        return portable


@dataclass(frozen=True, slots=True)
class Credentials:
    """What a task carries in order to sign in.

    Attributes:
        own: The web for a worker that brings its own password, or why no worker can.
        sealed: The web for a worker on this machine that does not.
    """

    own: "PortableWeb | str"
    sealed: _Sealed | None = None

    @classmethod
    def for_children(cls, web: "Web") -> Self:
        """Return the secrets as they are, for processes that get their tasks through a pipe."""
        return cls(web.portable(secrets=True))

    @classmethod
    def for_cluster(cls, web: "Web") -> Self:
        """Return what may travel over a network. Call `revoke` when the run is over."""
        own: PortableWeb | str
        try:
            own = web.portable(secrets=False)
        except AuthError as error:  # cookies or an auth object, which no environment supplies
            own = str(error)
        return cls(own, _Sealed.of(web.portable(secrets=True)))

    def open(self) -> "Web":
        """Return the web in a worker, or raise `AuthError` if it has nothing to sign in with."""
        try:
            if isinstance(self.own, str):
                raise AuthError(self.own)
            return self.own.open()
        except AuthError:
            if self.sealed and (portable := self.sealed.open()):
                return portable.open()
            raise

    def revoke(self) -> None:
        """Make the secrets in every task that was handed out unreadable for good."""
        if self.sealed:
            with suppress(OSError):
                Path(self.sealed.pad).unlink()
