"""The options that several commands share, and the sign-in that comes of them."""

import contextlib
import dataclasses
import functools
import getpass
import logging
import os
import warnings
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import click

from sharepoint_ds._cli import terminal
from sharepoint_ds._errors import suggest
from sharepoint_ds._limits import Limits

if TYPE_CHECKING:
    from sharepoint_ds._client.site import Site

Command = Callable[..., None]

_FILE = click.Path(exists=True, dir_okay=False)


def _names(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> list[str] | None:
    names = [name.strip() for value in values for name in value.split(",")]
    return [name for name in names if name] or None


def _limits(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> Limits:
    known = [field.name for field in dataclasses.fields(Limits)]
    chosen = {}
    for value in values:
        name, _equals, number = value.partition("=")
        if name not in known:
            raise click.BadParameter(f"The limits are {', '.join(known)}.{suggest(name, known)}")
        chosen[name] = click.IntRange(min=1)(click.INT(number))
    return Limits(**chosen)


def names_option(flag: str, text: str) -> Callable[[Command], Command]:
    """Return an option that takes names with commas between them, and may be repeated."""
    return click.option(flag, multiple=True, metavar="NAMES", callback=_names, help=text)


format_option = click.option(
    "--format",
    "form",
    type=click.Choice(["table", "json", "jsonl", "csv"], case_sensitive=False),
    default="table",
    help="How to print the rows. The default is table.",
)
limits_option = click.option(
    "--raise-limit",
    "limits",
    multiple=True,
    metavar="NAME=N",
    callback=_limits,
    help="Raise a bound on a document's size.",
)

_SIGN_IN_OPTIONS = [
    click.option(
        "-u",
        "--username",
        envvar="SHAREPOINT_USERNAME",
        metavar="ACCOUNT",
        help=r"DOMAIN\user or user@domain. The password is SHAREPOINT_PASSWORD, or asked for.",
    ),
    click.option(
        "--auth",
        envvar="SHAREPOINT_AUTH",
        type=click.Choice(["ntlm", "basic", "forms", "kerberos"], case_sensitive=False),
        help="How to sign in. A user name means ntlm.",
    ),
    click.option(
        "--ca-file",
        envvar="SHAREPOINT_CA_FILE",
        type=_FILE,
        help="Trust the authorities in this PEM file.",
    ),
    click.option("--cert", type=_FILE, help="A client certificate, as PEM."),
    click.option("--key", type=_FILE, help="Its key, if that is in another file."),
    click.option(
        "--timeout",
        type=click.FloatRange(min=0, min_open=True),
        metavar="SECONDS",
        help="How long to wait for the server.",
    ),
    click.option(
        "--retries", type=click.IntRange(min=0), metavar="N", help="How often to retry a read."
    ),
    limits_option,
    click.option("-v", "--verbose", is_flag=True, help="Log each call on standard error."),
]


@dataclasses.dataclass(frozen=True, kw_only=True)
class SignIn:
    """The address and the sign-in options, as they were typed."""

    url: str
    username: str | None
    auth: str | None
    ca_file: str | None
    cert: str | None
    key: str | None
    timeout: float | None
    retries: int | None
    limits: Limits
    verbose: bool

    def arguments(self) -> dict[str, Any]:
        """Return the keyword arguments of `Site`, asking for the password if one is needed."""
        if self.key and not self.cert:
            raise click.UsageError("--key goes with --cert.")
        username = None if self.auth == "kerberos" else self.username
        given = {
            "username": username,
            "password": _password(username) if username else None,
            "auth": self.auth,
            "verify": self.ca_file,
            "cert": (self.cert, self.key) if self.key else self.cert,
            "timeout": self.timeout,
            "retries": self.retries,
            "limits": self.limits,
        }
        return {name: value for name, value in given.items() if value is not None}

    def site(self) -> "Site":
        from sharepoint_ds._client.site import Site

        try:
            return Site(self.url, **self.arguments())
        except ValueError as error:
            raise click.UsageError(str(error)) from error


def signs_in(command: Command) -> Command:
    """Give a command the sign-in options. They reach it, with its URL, as one first argument."""

    @functools.wraps(command)
    def gathered(**options: Any) -> None:
        sign_in = SignIn(
            **{each.name: options.pop(each.name) for each in dataclasses.fields(SignIn)}
        )
        with _logging() if sign_in.verbose else contextlib.nullcontext():
            command(sign_in, **options)

    return functools.reduce(lambda f, option: option(f), reversed(_SIGN_IN_OPTIONS), gathered)


def _password(username: str) -> str:
    if password := os.environ.get("SHAREPOINT_PASSWORD"):
        return password
    try:
        with warnings.catch_warnings(action="ignore", category=getpass.GetPassWarning):
            prompt = f"Password for {terminal.one_line(username)}"
            return str(click.prompt(prompt, hide_input=True, err=True))
    except click.Abort:
        raise click.UsageError("No password was given. Set SHAREPOINT_PASSWORD.") from None


class _Log(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        terminal.say((self.format(record), "dim"), err=True)


@contextlib.contextmanager
def _logging() -> Iterator[None]:
    # Only our own logger: zeep's and urllib3's would show bodies and headers.
    logger, handler = logging.getLogger("sharepoint_ds"), _Log()
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%H:%M:%S"))
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
