"""A site's connection options, checked as soon as they are given."""

import math
import os
import re
import ssl
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias
from urllib.parse import urlsplit

from sharepoint_ds._errors import suggest, warn
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits
from sharepoint_ds._soap.urls import is_loopback

if TYPE_CHECKING:
    from http.cookiejar import Cookie

FilePath: TypeAlias = str | os.PathLike[str]
Auth: TypeAlias = str | Callable[[Any], Any]
Cert: TypeAlias = FilePath | tuple[FilePath, FilePath] | tuple[FilePath, FilePath, str]
Verify: TypeAlias = bool | FilePath | ssl.SSLContext
Cookies: TypeAlias = "Mapping[str, str] | Iterable[Cookie]"

METHODS = ("ntlm", "basic", "forms", "kerberos")
DEFAULT_TIMEOUT = 120.0  # a little over the 110 seconds after which ASP.NET gives up
DEFAULT_RETRIES = 6

_COOKIE = re.compile(r"[!-:<>-~]+=[ -:<-~]*")


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """How to reach one origin. `Site` documents each option."""

    origin: str
    username: str | None = None
    password: str | None = field(default=None, repr=False)
    auth: Auth | None = field(default=None, repr=False)
    cookies: Mapping[str, str] = field(default_factory=dict, repr=False)
    verify: Verify = True
    cert: Cert | None = field(default=None, repr=False)
    proxies: Mapping[str, str] | None = field(default=None, repr=False)
    timeout: float = DEFAULT_TIMEOUT
    retries: int = DEFAULT_RETRIES
    limits: Limits = DEFAULT_LIMITS

    def __post_init__(self) -> None:
        self._check_account()
        self._check_network()

    @property
    def method(self) -> str:
        """One of `METHODS`, `"custom"` for an auth object, `"cookies"` or `"anonymous"`."""
        if self.auth is not None:
            return self.auth.lower() if isinstance(self.auth, str) else "custom"
        if self.username:
            return "ntlm"
        return "cookies" if self.cookies else "anonymous"

    @property
    def needs_password(self) -> bool:
        """Whether signing in takes a user name and a password."""
        return self.method in ("ntlm", "basic", "forms")

    @property
    def exposes_password(self) -> bool:
        """Whether the password would cross a network unencrypted."""
        plain = self.origin.startswith("http:") and not is_loopback(self.origin)
        return plain and self.method in ("basic", "forms") and bool(self.password)

    @property
    def cert_parts(self) -> tuple[FilePath | None, FilePath | None, str | None]:
        """The client certificate's file, its key's file and the key's password."""
        parts: Any = self.cert if isinstance(self.cert, tuple | list) else [self.cert]
        certificate, key, password = [*parts, None, None][:3]
        return certificate, key, password

    def warn_if_exposed(self) -> None:
        """Warn about a password that anyone on the network could read."""
        if self.exposes_password:
            warn(
                f"auth={self.method!r} sends the password to {self.origin} unencrypted. "
                "Use the site's https address, or NTLM or Kerberos."
            )

    def _check_account(self) -> None:
        for name in ("username", "password"):
            if not isinstance(value := getattr(self, name), str | None):
                raise TypeError(f"{name} must be a str, not {type(value).__name__}.")
        if isinstance(self.auth, str):
            if self.method not in METHODS:
                raise ValueError(
                    f"auth must be one of {', '.join(METHODS)}, or a requests auth object."
                    f"{suggest(self.auth, METHODS)}"
                )
        elif self.auth is not None and not callable(self.auth):
            raise TypeError(
                f"auth must be one of {', '.join(METHODS)}, or a requests auth object. "
                "Give an account as username= and password=."
            )
        if self.username and not self.username.isprintable():
            raise ValueError(
                f"The user name {self.username!r} holds a control character. "
                r'Write a domain account as a raw string: r"CORP\ada".'
            )
        if self.password and not self.username and self.method != "custom":
            raise ValueError("A password was given without a user name. Add username=.")
        for name, value in self.cookies.items():
            if not isinstance(value, str) or not _COOKIE.fullmatch(f"{name}={value}"):
                raise ValueError(
                    "A cookie has a name or a value that HTTP cannot carry. Give each apart, "
                    'without line ends or semicolons: cookies={"FedAuth": "77u/PD94..."}.'
                )

    def _check_network(self) -> None:
        if not isinstance(self.timeout, int | float) or not 0 < self.timeout < math.inf:
            raise ValueError(f"timeout must be a number of seconds above 0, not {self.timeout!r}.")
        if not isinstance(self.retries, int) or self.retries < 0:
            raise ValueError(f"retries must be an integer from 0 up, not {self.retries!r}.")
        if not isinstance(self.limits, Limits):
            raise TypeError(f"limits must be a Limits, not {type(self.limits).__name__}.")
        if not isinstance(self.proxies, Mapping | None):
            raise TypeError('proxies must be a mapping, such as {"https": "http://proxy:8080"}.')
        if (
            not isinstance(self.verify, bool | str | os.PathLike | ssl.SSLContext)
            or self.verify == ""
        ):
            raise TypeError("verify must be True, False, the path of a CA file or an SSLContext.")
        files = [("verify", self.verify), *(("cert", path) for path in self.cert_parts[:2])]
        for option, path in files:
            if isinstance(path, str | os.PathLike) and not Path(path).exists():
                raise ValueError(f"{option} names {os.fspath(path)!r}, which does not exist.")


def cookies_for(origin: str, cookies: "Cookies | None") -> dict[str, str]:
    """Return the cookies meant for an origin. A browser's jar holds other sites' secrets too."""
    from http.cookiejar import CookieJar

    if not isinstance(cookies, CookieJar):
        if not isinstance(cookies, Mapping | None):
            raise TypeError('cookies must be a cookie jar or a mapping: {"FedAuth": "..."}.')
        return dict(cookies or {})
    host = f".{urlsplit(origin).hostname}"
    hosts = (host, f"{host}.local")  # how a jar files a host name that has no dot
    return {
        cookie.name: cookie.value or ""
        for cookie in cookies
        if (not cookie.domain or any(h.endswith("." + cookie.domain.lstrip(".")) for h in hosts))
        and (not cookie.secure or origin.startswith("https:"))
    }
