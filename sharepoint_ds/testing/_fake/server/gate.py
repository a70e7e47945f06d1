"""Who is calling: the sign-in modes, and the count of logons."""

import base64
import secrets
import time
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING
from urllib.parse import quote

from sharepoint_ds.testing._fake.server.messages import Call, Reply, page
from sharepoint_ds.testing._fake.state.farm import Farm
from sharepoint_ds.testing._fake.state.records import Person

if TYPE_CHECKING:
    from spnego.channel_bindings import GssChannelBindings

    from sharepoint_ds.testing._fake.server.ntlm import Handshake

COOKIE = "FedAuth"
_FIRST_MESSAGE, _LAST_MESSAGE = b"NTLMSSP\0\1", b"NTLMSSP\0\3"


@dataclass
class Connection:
    """What the server remembers of one TCP connection."""

    user: Person | None = None
    handshake: "Handshake | None" = None
    calls: int = 0


class Gate:
    """Signs callers in. There is one for a farm: `gate_of(farm)`."""

    farm: Farm

    def __init__(self) -> None:
        self.logons = 0
        self.failed_logons = 0
        self.tickets: dict[str, tuple[Person, float]] = {}

    def admit(self, call: Call, connection: Connection, origin: str) -> Person | Reply:
        """Return the caller, or the reply that asks them to sign in."""
        mode = self.farm.settings.auth
        if mode == "anonymous":
            return self.farm.owner
        if mode in ("forms", "mixed"):
            if call.service == "authentication":
                return self.farm.owner
            if user := self._ticket_holder(call):
                return user
            if mode == "forms" or call.headers.get("X-FORMS_BASED_AUTH_ACCEPTED") != "f":
                return _forms_required(call, origin)
        scheme, _, encoded = call.headers.get("Authorization", "").partition(" ")
        try:
            token = base64.b64decode(encoded)
        except ValueError:
            token = b""
        offered = self._scheme
        if scheme.lower() != offered.lower():
            return connection.user or self.challenge()
        return self._basic(token) if mode == "basic" else self._ntlm(token, connection)

    def challenge(self) -> Reply:
        """Return the 401 that offers the site's way to sign in."""
        if self.farm.settings.auth in ("forms", "anonymous"):
            return page(401)
        realm = ' realm="127.0.0.1"' if self._scheme == "Basic" else ""
        return page(401, headers={"WWW-Authenticate": self._scheme + realm})

    def check_password(self, login: str, password: str) -> Person | None:
        user, right = self._accounts().get(login.lower(), (None, None))
        return self._count(user if password == right else None)

    def issue_ticket(self, user: Person) -> str:
        ticket = secrets.token_urlsafe(48)
        self.tickets[ticket] = user, time.monotonic() + self.farm.settings.cookie_lifetime
        return ticket

    @property
    def _scheme(self) -> str:
        return {"basic": "Basic", "negotiate": "Negotiate"}.get(self.farm.settings.auth, "NTLM")

    @cached_property
    def _bindings(self) -> "GssChannelBindings | None":
        from sharepoint_ds.testing._fake.server.ntlm import certificate_bindings

        tls = self.farm.settings.tls
        return certificate_bindings(tls) if tls else None

    def _accounts(self) -> dict[str, tuple[Person, str]]:
        """Return users and their passwords by each lower-case name that they can sign in with."""
        settings, owner = self.farm.settings, self.farm.owner
        with self.farm.lock:
            others = [(user, user.password) for user in self.farm.users.values() if user.password]
        accounts = {user.login: (user, password) for user, password in others}
        accounts[settings.username] = owner, settings.password
        addresses = {user.email: (user, password) for user, password in accounts.values()}
        named = {**addresses, **accounts}.items()
        return {login.rpartition("|")[2].lower(): account for login, account in named if login}

    def _count(self, user: Person | None) -> Person | None:
        with self.farm.lock:
            self.logons += user is not None
            self.failed_logons += user is None
        return user

    def _basic(self, token: bytes) -> Person | Reply:
        try:
            text = token.decode()
        except UnicodeDecodeError:
            text = token.decode("latin-1")
        login, _, password = text.partition(":")
        return self.check_password(login, password) or self.challenge()

    def _ntlm(self, token: bytes, connection: Connection) -> Person | Reply:
        from sharepoint_ds.testing._fake.server.ntlm import Handshake  # slow to import

        handshake, connection.handshake, connection.user = connection.handshake, None, None
        accounts, settings = self._accounts(), self.farm.settings
        if token.startswith(_FIRST_MESSAGE):
            passwords = {login: password for login, (_, password) in accounts.items()}
            handshake = Handshake(passwords, self._bindings if settings.channel_binding else None)
            if answer := handshake.challenge(token):
                connection.handshake = handshake
                header = f"{self._scheme} {base64.b64encode(answer).decode()}"
                return page(401, headers={"WWW-Authenticate": header})
        elif token.startswith(_LAST_MESSAGE):
            # An answer to another connection's challenge is a failed logon too.
            login = handshake.login(token) if handshake else None
            if user := self._count(accounts[login.lower()][0] if login else None):
                connection.user = user if settings.persistent_auth else None
                return user
        return self.challenge()

    def _ticket_holder(self, call: Call) -> Person | None:
        for cookie in call.headers.get("Cookie", "").split(";"):
            name, _, ticket = cookie.strip().partition("=")
            user, expiry = self.tickets.get(ticket, (None, 0))
            if name == COOKIE and time.monotonic() < expiry:
                return user
        return None


def gate_of(farm: Farm) -> Gate:
    gate = farm.state(Gate)
    gate.farm = farm
    return gate


def _forms_required(call: Call, origin: str) -> Reply:
    login = f"{origin}/_login/default.aspx?ReturnUrl={quote(call.path, safe='')}"
    if call.service == "files":
        return page(302, "Object moved", {"Location": login})
    headers = {
        "X-Forms_Based_Auth_Required": login,
        "X-Forms_Based_Auth_Return_Url": f"{origin}/_layouts/15/error.aspx",
        "X-MSDAVEXT_Error": "917656; Access+denied.+Before+opening+files+in+this+location%2c+"
        "you+must+first+browse+to+the+web+site+and+select+the+option+to+login+automatically.",
    }
    return page(403, headers=headers)
