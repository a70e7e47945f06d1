"""What has happened to a row since its table's changes were last accepted."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from sharepoint_ds._model.extended import Extended
from sharepoint_ds._model.row import Row, index_of, values_of

State: TypeAlias = Literal["added", "modified", "deleted", "unchanged"]

_VERSIONS = {
    "added": (True, False),
    "modified": (True, True),
    "deleted": (False, True),
    "unchanged": (True, False),
}


@dataclass(frozen=True, slots=True, init=False, eq=False, repr=False)
class RowChange:
    """A row that is changed or has an error.

    Attributes:
        state: `"added"`, `"modified"`, `"deleted"`, or `"unchanged"` if it only has an error.
        current: The row as it is, or `None` if it is deleted.
        original: The row as it was, if it is modified or deleted, else `None`.
        error: The error of the whole row, if any.
        column_errors: The errors of single cells, by column name.
    """

    state: State
    current: Row | None
    original: Row | None
    error: str | None
    column_errors: Mapping[str, str]

    def __init__(
        self,
        state: State,
        current: Mapping[str, Any] | None = None,
        original: Mapping[str, Any] | None = None,
        error: str | None = None,
        column_errors: Mapping[str, str] | None = None,
    ) -> None:
        if state not in _VERSIONS:
            raise ValueError(f"A row's state is one of {list(_VERSIONS)}, not {state!r}.")
        versions = {"current": current, "original": original}
        for (name, row), needed in zip(versions.items(), _VERSIONS[state], strict=True):
            if (row is not None) != needed:
                raise ValueError(
                    f"A row that is {state} {'needs' if needed else 'has no'} {name}=."
                )
            object.__setattr__(self, name, row if isinstance(row, Row | None) else Row(row))
        errors = {name: text for name, text in (column_errors or {}).items() if text}
        object.__setattr__(self, "state", state)
        object.__setattr__(self, "error", error or None)
        object.__setattr__(self, "column_errors", Extended(errors))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RowChange):
            return NotImplemented
        return (
            (self.state, self.error, self.column_errors)
            == (other.state, other.error, other.column_errors)
            and same_row(self.current, other.current)
            and same_row(self.original, other.original)
        )

    def __hash__(self) -> int:
        return hash((self.state, self.error, self.column_errors))

    def __repr__(self) -> str:
        parts = {
            "current": self.current,
            "original": self.original,
            "error": self.error,
            "column_errors": dict(self.column_errors) or None,
        }
        shown = "".join(f", {name}={part!r}" for name, part in parts.items() if part is not None)
        return f"RowChange({self.state!r}{shown})"


# A table holds each row bare, or inside its change.
Record: TypeAlias = Row | RowChange


def as_change(record: Record) -> RowChange:
    """Return a record as a change, which for a bare row says that nothing has happened."""
    return record if isinstance(record, RowChange) else RowChange("unchanged", record)


def as_record(change: RowChange) -> Record:
    """Return the bare row if a change says that nothing has happened, else the change."""
    quiet = change.state == "unchanged" and not change.error and not change.column_errors
    return change.current if quiet and change.current is not None else change


def current_of(record: Record) -> Row | None:
    """Return a record's row as it is now, or `None` if it is deleted."""
    return record.current if isinstance(record, RowChange) else record


def same_record(one: Record, other: Record) -> bool:
    """Compare two records, with NaN equal to NaN."""
    if isinstance(one, RowChange) or isinstance(other, RowChange):
        return one == other
    return same_row(one, other)


def same_row(one: Row | None, other: Row | None) -> bool:
    """Compare two rows, with NaN equal to NaN."""
    if one is None or other is None or index_of(one).names != index_of(other).names:
        return one == other
    return _same_value(values_of(one), values_of(other))


def _same_value(one: object, other: object) -> bool:
    if one == other:
        return True
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_same_value, one, other))
    return one != one and other != other
