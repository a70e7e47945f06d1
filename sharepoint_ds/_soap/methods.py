"""The requests auth object of each sign-in method, and the words for its refusal."""

import logging
import struct
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.request import parse_http_list

import requests
import spnego.exceptions
from requests_ntlm import HttpNtlmAuth

from sharepoint_ds._codec.faults import one_line
from sharepoint_ds._errors import AuthError, SharePointError, import_extra
from sharepoint_ds._soap import network
from sharepoint_ds._soap.gate import Gate
from sharepoint_ds._soap.options import Options

NOT_REPEATED = "It is not tried again, which could lock the account."

_SCHEMES = {"ntlm": {"ntlm", "negotiate"}, "kerberos": {"negotiate"}, "basic": {"basic"}}
_HOW = {
    "ntlm": "for NTLM, give username= and password=",
    "negotiate": "for Negotiate, use auth='kerberos' or give username= and password=",
    "basic": "for Basic, use auth='basic'",
}
_BAD_TOKEN = (spnego.exceptions.SpnegoError, ValueError, struct.error, PermissionError)
_calling = threading.local()


def make_auth(options: Options, gate: Gate) -> Any:
    """Return an auth object for one thread, or `None` where cookies do the work."""
    username, password = options.username or "", options.password or ""
    if options.needs_password and not (username and password):
        missing = f"the password of {username}" if username else "a user name and a password"
        raise AuthError(
            f"Signing in to {options.origin} takes {missing}. Give username= and password=."
        )
    match options.method:
        case "ntlm":
            return HttpNtlmAuth(username, password)
        case "basic":
            return requests.auth.HTTPBasicAuth(_basic_bytes(username), _basic_bytes(password))
        case "kerberos":
            return _kerberos(options, gate)
        case "custom":
            return options.auth
    return None


def _basic_bytes(text: str) -> bytes:
    """Encode as IIS reads Basic credentials, or as UTF-8 where that cannot be done."""
    try:
        return text.encode("latin-1")
    except UnicodeEncodeError:
        return text.encode()


def _kerberos(options: Options, gate: Gate) -> Any:
    module = import_extra("requests_kerberos", "kerberos")
    # IIS signs in a connection and proves itself only in the first response on it, so demanding
    # proof would fail good calls. TLS is what authenticates the server.
    auth = module.HTTPKerberosAuth(
        mutual_authentication=module.DISABLED, principal=options.username, password=options.password
    )
    make_header = auth.generate_request_header

    def guarded(*args: Any, **kwargs: Any) -> Any:
        gate.enter()  # asking the KDC for a ticket is a logon too
        try:
            return make_header(*args, **kwargs)
        except Exception as error:  # its own, which it would only log, or the system library's
            cause = error.__cause__ or error
            problem = AuthError(
                f"No Kerberos ticket for {options.origin} could be had: "
                f"{one_line(str(cause)).rstrip('.')}. Run kinit, or check the password, and call "
                "the site by the host name in its service principal.",
                status=401,
            )
        raise gate.refuse(problem) if options.password else problem

    auth.generate_request_header = guarded
    return auth


def offered_schemes(raw: requests.Response) -> list[str]:
    """Return the names of the sign-in methods that a 401 offers."""
    header = parse_http_list(raw.headers.get("WWW-Authenticate", ""))
    names = (part.split()[0] for part in header if part.strip())
    return list(dict.fromkeys(one_line(name)[:40] for name in names if "=" not in name))


def mismatch(options: Options, offered: list[str]) -> str | None:
    """Return advice if the server offers nothing that the options can use."""
    names = [name.lower() for name in offered]
    if options.method == "custom" or _SCHEMES.get(options.method, set()).intersection(names):
        return None
    lead = {
        "anonymous": "No account was given",
        "cookies": "The cookies were not accepted, and may have expired",
    }.get(options.method, f"The server does not take auth={options.method!r}")
    ways = "; ".join(_HOW[name] for name in names if name in _HOW)
    offer = f"It offers {', '.join(offered) or 'no sign-in method'}"
    return f"{lead}. {offer}{': ' if ways else ''}{ways}."


def wrong_account(options: Options) -> str:
    """Return the advice for credentials that were sent and refused."""
    if options.method == "kerberos":
        causes = "Check this machine's clock and the site's service principal"
    elif options.method == "custom":
        causes = "Check the auth object's credentials"
    else:
        causes = f"Check the password of {options.username}"
        if not {"\\", "@"}.intersection(options.username or ""):
            causes += ", that the name has the form DOMAIN\\user or user@domain"
    binding = ""
    if options.origin.startswith("https:") and options.method in ("ntlm", "kerberos"):
        binding = " A proxy that ends TLS also causes this, if the server demands channel binding."
    return f"{causes}, and that the account may open this web.{binding} {NOT_REPEATED}"


@contextmanager
def handshake() -> Iterator[None]:
    """Keep tokens out of the libraries' debug logs, and their errors from the caller."""
    _calling.active = True
    try:
        yield
    except (*network.ERRORS, SharePointError):
        raise
    except _BAD_TOKEN as error:
        raise AuthError(f"The sign-in's handshake failed: {one_line(str(error))}") from None
    finally:
        _calling.active = False


def _is_not_ours(record: logging.LogRecord) -> bool:
    return not getattr(_calling, "active", False)


# An NTLM response in a log lets its reader guess the password offline.
for _name in ("_ntlm", "_gss", "_sspi", "_negotiate"):
    logging.getLogger(f"spnego.{_name}").addFilter(_is_not_ours)
logging.getLogger("requests_kerberos.kerberos_").addFilter(_is_not_ours)
