"""Finds the rows of a table that break its constraints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sharepoint_ds._errors import excerpt
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.constraints import ForeignKey, UniqueConstraint
from sharepoint_ds._model.records import Key, key_of
from sharepoint_ds._model.row import Row
from sharepoint_ds._model.table import Table, folds_case, rows_matching


@dataclass(frozen=True, slots=True)
class Violation:
    """One row that breaks one constraint.

    Attributes:
        table: The table's name.
        row: The row's position among the table's current rows, counted from 1.
        columns: The names of the columns at fault.
        constraint: The constraint's name, or `None` for a column's `nullable` or length.
        message: What is wrong.
    """

    table: str
    row: int
    columns: tuple[str, ...]
    constraint: str | None
    message: str

    def __str__(self) -> str:
        return f"In table {self.table!r}, row {self.row}: {self.message}"


def broken_facets(table: Table) -> Iterator[Violation]:
    """Find the cells that are empty, long or short where their column forbids it."""
    for column in table.columns:
        if column.nullable and column.max_length is None and not column.min_length:
            continue
        for number, row in enumerate(table.rows, 1):
            if fault := _fault(column, row[column.name]):
                yield Violation(table.name, number, (column.name,), None, f"{column.name} {fault}.")


def _fault(column: Column, value: object) -> str | None:
    if value is None and not column.nullable:
        return "may not be empty"
    if isinstance(value, str | bytes):
        length = _length(value)
        if column.max_length is not None and length > column.max_length:
            return f"is {length} long, and its max_length is {column.max_length}"
        if length < (column.min_length or 0):
            return f"is {length} long, and its min_length is {column.min_length}"
    return None


def repeated_keys(table: Table, unique: UniqueConstraint) -> Iterator[Violation]:
    """Find the rows that repeat an earlier one's key. As in .NET, two empty keys are the same."""
    columns, fold_case = tuple(unique.columns), folds_case(table)
    first: dict[Key, int] = {}
    for number, row in enumerate(table.rows, 1):
        earlier = first.setdefault(key_of(row, columns, fold_case), number)
        if earlier != number:
            message = f"{_shown(row, columns)} repeats row {earlier}, against {unique.name!r}."
            yield Violation(table.name, number, columns, unique.name, message)


def orphans(table: Table, key: ForeignKey, parent: Table) -> Iterator[Violation]:
    """Find the rows whose foreign key matches no parent."""
    columns = tuple(key.columns)
    for number, row in enumerate(table.rows, 1):
        has_key = any(row[name] is not None for name in columns)
        if has_key and not any(rows_matching(parent, key.parent_columns, row, columns)):
            message = (
                f"{_shown(row, columns)} matches no row of {parent.name!r}, against {key.name!r}."
            )
            yield Violation(table.name, number, columns, key.name, message)


def _length(value: str | bytes) -> int:
    if isinstance(value, str):
        return len(value.encode("utf-16-le", "surrogatepass")) // 2  # .NET counts UTF-16 units
    return len(value)


def _shown(row: Row, columns: Sequence[str]) -> str:
    return ", ".join(f"{name}={excerpt(row[name])}" for name in columns)
