"""How a command ends: short warnings and errors, and the exit statuses 0, 1 and 2."""

import contextlib
import errno
import os
import re
import sys
import traceback
import warnings
from collections.abc import Iterable, Iterator
from typing import Any, NoReturn

import click

from sharepoint_ds._cli import terminal
from sharepoint_ds._errors import SharePointError, SharePointWarning

FAILED = 1
WRONG_CALL = 2

_MOST_WARNINGS = 20

# The library's advice names its arguments, and here the user has options.
_ADVICE = [
    (r"limits=Limits\((\w+)=\.\.\.\)", r"--raise-limit \1=N"),
    (r"""\bauth=["'](\w+)["']""", r"--auth \1"),
    (r"\busername=? and password=", "--username and SHAREPOINT_PASSWORD"),
    (r"""\bverify=(?:"[^"]*"|\.\.\.|(?=[\s.,]))""", "--ca-file"),
    (r"""\bcert=(?:"[^"]*"|\.\.\.|(?=[\s.,]))""", "--cert"),
    (r"\b(timeout|retries|schema|username|auth)=(?:\.\.\.|(?=[\s.,]))", r"--\1"),
    (r"\b(recursive|attachments|files|versions)=True, not False", r"with --\1"),
    (r"\b(recursive|attachments|files|versions)=False, not True", r"without --\1"),
    (r"\bformat='(\w+)', not '\w+'", r"with --format \1"),
]


class Commands(click.Group):
    """A group whose commands never end in a traceback for a usual mistake."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        terminal.start()
        try:
            with _short_warnings():
                result = super().invoke(ctx)
                sys.stdout.flush()
                return result
        except click.ClickException as error:
            error.message = terminal.safe(in_options(error.message))  # type: ignore[misc]
            raise
        except (click.exceptions.Exit, click.Abort):
            raise
        except KeyboardInterrupt:
            fail("Interrupted.", label="")
        except SharePointError as error:
            fail(str(error))
        except OSError as error:
            _end_on(error)
        except Exception:
            # Even here the message may quote the server.
            click.echo(terminal.safe(traceback.format_exc()), err=True)
            fail("This is a fault in sharepoint-ds. Please report it with the lines above.")
        finally:
            try:
                sys.stdout.flush()
            except OSError:
                terminal.discard(sys.stdout)


def in_options(message: str) -> str:
    for pattern, option in _ADVICE:
        message = re.sub(pattern, option, message)
    return message


def fail(message: str, *, label: str = "error: ") -> NoReturn:
    terminal.tell(in_options(message), label=label, style="bold red")
    raise click.exceptions.Exit(FAILED)


def show_warning(message: str) -> None:
    terminal.tell(in_options(message), label="warning: ", style="bold yellow")


def show_errors(messages: Iterable[str]) -> None:
    for message in messages:
        terminal.tell(in_options(message), label="error: ", style="bold red")


def _end_on(error: OSError) -> NoReturn:
    # Windows reports a closed pipe as an invalid argument.
    closed_on_windows = os.name == "nt" and error.errno == errno.EINVAL and not error.filename
    if isinstance(error, BrokenPipeError) or closed_on_windows:
        raise click.exceptions.Exit(0)  # The reader, such as `head`, has all that it wants.
    fail(
        f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror or error}."
    )


@contextlib.contextmanager
def _short_warnings() -> Iterator[None]:
    seen = 0

    def show(message: Warning | str, *_: object, **__: object) -> None:
        nonlocal seen
        seen += 1
        if seen <= _MOST_WARNINGS:
            show_warning(str(message))

    with warnings.catch_warnings():
        warnings.simplefilter("default", SharePointWarning)
        warnings.showwarning = show
        try:
            yield
        finally:
            if seen > _MOST_WARNINGS:
                show_warning(f"And {seen - _MOST_WARNINGS:,} more.")
