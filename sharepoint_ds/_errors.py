"""The exception tree and the warning category.

SharePointError
  TransportError
    AuthError
      AccessDeniedError
    ThrottledError, UnknownOutcomeError
  ServerError
    NotFoundError, ThresholdError, ConflictError, TokenExpiredError
  BatchError, DecodeError, EncodeError, QueryError, CassetteError, MigrationError,
  MissingExtraError

Every error pickles with its attributes, so that it can come back from a worker process.
"""

import difflib
import importlib
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType, ModuleType
from typing import Any


class SharePointWarning(UserWarning):
    """Something was repaired, skipped or assumed. Every warning of this package is one."""


class SharePointError(Exception):
    """The base of every error of this package."""


class TransportError(SharePointError):
    """No usable SOAP answer arrived.

    Attributes:
        status: The HTTP status, or `None` if there was no response.
        correlation_id: The ID under which the farm logged the request, if it sent one.
    """

    def __init__(
        self, message: str, *, status: int | None = None, correlation_id: str | None = None
    ) -> None:
        super().__init__(message)
        self.status = status
        self.correlation_id = correlation_id


class AuthError(TransportError):
    """The server refused the sign-in."""


class AccessDeniedError(AuthError):
    """The account is signed in but has no right to one object. Other calls still work."""


class ThrottledError(TransportError):
    """The farm stayed too busy to answer through every retry."""


class UnknownOutcomeError(TransportError):
    """A write was sent and its answer was lost. It may have happened, and was not sent again.

    This is not a `BatchError`, whose handler may safely send rows again. From `add`, `update` and
    `delete` it tells what became of each row.

    Attributes:
        succeeded: What is known to be stored, in order.
        unknown: The rows that may or may not be stored.
        failed: Pairs of a row and its error, from an answer that was only incomplete.
        unsent: The rows that were never sent.
    """

    succeeded: Sequence[Any] = ()
    unknown: Sequence[Any] = ()
    failed: Sequence[Any] = ()
    unsent: Sequence[Any] = ()


class ServerError(SharePointError):
    """The server understood the call and refused it.

    Attributes:
        code: SharePoint's error code as a number, such as `0x82000006`, if it sent one.
        correlation_id: The ID under which the farm logged the request, if it sent one.
        detail: The server's own words, without what this package added.
    """

    def __init__(
        self,
        message: str,
        *,
        code: int | None = None,
        correlation_id: str | None = None,
        detail: str = "",
    ) -> None:
        super().__init__(message)
        self.code = code
        self.correlation_id = correlation_id
        self.detail = detail


class NotFoundError(ServerError, KeyError):
    """There is no such list, view, folder, item or file."""

    # KeyError would print the message as a quoted key.
    __str__ = Exception.__str__


class ThresholdError(ServerError):
    """The query would pass the farm's list view threshold or its lookup column threshold."""


class ConflictError(ServerError):
    """Someone else changed the item after it was read."""


class TokenExpiredError(ServerError):
    """The change log no longer reaches back to the token. Start again without one."""


class BatchError(SharePointError):
    """Some rows of a write were not stored.

    Attributes:
        succeeded: What was stored, in order.
        failed: Pairs of a row that was refused and its error.
        unsent: What the server never carried out, which is safe to send again.
    """

    def __init__(
        self,
        message: str,
        *,
        succeeded: Sequence[Any] = (),
        failed: Sequence[Any] = (),
        unsent: Sequence[Any] = (),
    ) -> None:
        super().__init__(message)
        self.succeeded = succeeded
        self.failed = failed
        self.unsent = unsent


class _CellError(SharePointError, ValueError):
    """An error that can point at one cell."""

    def __init__(
        self,
        message: str,
        *,
        table: str | None = None,
        row: int | None = None,
        column: str | None = None,
    ) -> None:
        super().__init__(message)
        self.table = table
        self.row = row
        self.column = column

    def __str__(self) -> str:
        parts = {"table": self.table, "row": self.row, "column": self.column}
        place = ", ".join(f"{part} {name!r}" for part, name in parts.items() if name is not None)
        return f"In {place}: {super().__str__()}" if place else super().__str__()


class DecodeError(_CellError):
    """A document is damaged or past a limit, or a value does not fit its column's type.

    Attributes:
        table: The table or list, if known.
        row: The row's position in the document's table, counted from 1, if known.
        column: The column's name, if known.
    """


class EncodeError(_CellError):
    """A value or a feature cannot be written in the format that was asked for.

    Attributes:
        table: The table, if known.
        row: The row's position in the table, counted from 1, if known.
        column: The column's name, if known.
    """


class QueryError(SharePointError, ValueError):
    """A query or a value for a write is wrong. Sending it again would not help."""


class CassetteError(SharePointError):
    """A cassette is missing or damaged, or has no recording of a call."""


class MigrationError(SharePointError):
    """An export or a sync cannot start or go on, for a reason that is not the server's."""


class UnknownNameError(SharePointError, KeyError):
    """A row or a table has nothing of that name. Callers catch it as a `KeyError`."""

    __str__ = Exception.__str__


class MissingExtraError(SharePointError, ImportError):
    """An optional dependency is not installed."""


_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Gather this thread's warnings in a list, each once, in place of issuing them."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def warn(message: str) -> None:
    """Issue a `SharePointWarning` that points at the first line outside this package."""
    if (collected := _collected.get()) is not None:
        if message not in collected:
            collected.append(message)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, SharePointWarning, stacklevel=level)


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise MissingExtraError(
            f"This needs {module}, which is not installed. "
            f'In your clone of sharepoint-ds, run: pip install ".[{extra}]"'
        ) from error


def suggest(name: object, known: Iterable[str]) -> str:
    """Return " Did you mean 'X'?" for the nearest of the known names, or "" if none is near."""
    folded = {candidate.casefold(): candidate for candidate in reversed(list(known))}
    nearest = difflib.get_close_matches(str(name).casefold(), folded, n=1)
    return f" Did you mean {folded[nearest[0]]!r}?" if nearest else ""


def excerpt(value: object, length: int = 60) -> str:
    """Return a value's repr, cut to a length that suits a message."""
    text = repr(value[: length + 1] if isinstance(value, str | bytes) else value)
    return text if len(text) <= length else f"{text[:length]}..."
