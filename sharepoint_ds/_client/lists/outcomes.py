"""What became of the rows of a write, and the errors that tell it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from sharepoint_ds._errors import (
    BatchError,
    ConflictError,
    NotFoundError,
    QueryError,
    SharePointError,
    UnknownOutcomeError,
)


class Failure(NamedTuple):
    """A row as it was given, and why it was not stored."""

    row: Any
    error: SharePointError


class Unsent(Sequence[Any]):
    """The rest of a caller's rows. A lazy source is not read on until these are looked at."""

    def __init__(self, rows: Iterable[Any], foreign: Collection[str | None] = ()) -> None:
        self._source = rows
        self.foreign = foreign  # what a copy left out of them, and must leave out again

    @cached_property
    def _rows(self) -> list[Any]:
        return list(self._source)

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __eq__(self, other: object) -> bool:
        return self._rows == list(other) if isinstance(other, Sequence) else NotImplemented

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self._rows,)

    def __repr__(self) -> str:
        return repr(self._rows) if "_rows" in vars(self) else "<unsent rows, read on demand>"


# A batch stops at one failure, so its error can be of that failure's kind as well.
class BatchConflictError(BatchError, ConflictError):
    """A write stopped at an item that someone else had changed."""


class BatchNotFoundError(BatchError, NotFoundError):
    """A write stopped at an item that does not exist."""


class BatchQueryError(BatchError, QueryError):
    """A write stopped at a wrong value, after earlier batches were stored."""


_KINDS: dict[type, type[BatchError]] = {
    ConflictError: BatchConflictError,
    NotFoundError: BatchNotFoundError,
    QueryError: BatchQueryError,
}


@dataclass(slots=True)
class Outcome:
    """Each row of a write so far. `unknown` holds rows as they were given."""

    title: str
    succeeded: list[Any] = field(default_factory=list)
    failed: list[Failure] = field(default_factory=list)
    unknown: list[Any] = field(default_factory=list)

    def error(self, cause: Exception, unsent: Unsent) -> SharePointError:
        """Return the error that says where the write stopped, and why."""
        done = f"The write to the list {self.title!r} stopped with {len(self.succeeded):,} done."
        error: SharePointError
        if self.unknown:
            error = UnknownOutcomeError(
                f"{done} The next {len(self.unknown):,} may or may not be stored, and were not "
                f"sent again. {cause} Look in the list for the rows in this error's `unknown`; "
                "those in its `unsent` are safe to send.",
                status=getattr(cause, "status", None),
            )
            error.succeeded, error.failed = self.succeeded, self.failed
            error.unknown, error.unsent = self.unknown, unsent
        else:
            error = _KINDS.get(type(cause), BatchError)(
                f"{done} {cause} See this error's `succeeded`, `failed` and `unsent`.",
                succeeded=self.succeeded,
                failed=self.failed,
                unsent=unsent,
            )
        for name in ("code", "correlation_id", "detail"):
            if hasattr(cause, name):
                setattr(error, name, getattr(cause, name))
        return error
