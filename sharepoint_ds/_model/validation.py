"""Finds the rows of a table that break its constraints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sharepoint_ds._errors import excerpt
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
        constraint: The constraint's name, or `None` for a column's `nullable` or `max_length`.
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
    """Find the cells that are empty or long where their column forbids it."""
    for column in table.columns:
        name, longest = column.name, column.max_length
        if column.nullable and longest is None:
            continue
        for number, row in enumerate(table.rows, 1):
            if row[name] is None and not column.nullable:
                yield Violation(table.name, number, (name,), None, f"{name} may not be empty.")
            elif longest is not None and (length := _length(row[name])) > longest:
                message = f"{name} is {length} long, and its max_length is {longest}."
                yield Violation(table.name, number, (name,), None, message)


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
        if has_key and not rows_matching(parent, key.parent_columns, row, columns):
            message = (
                f"{_shown(row, columns)} matches no row of {parent.name!r}, against {key.name!r}."
            )
            yield Violation(table.name, number, columns, key.name, message)


def _length(value: object) -> int:
    if isinstance(value, str):
        return len(value.encode("utf-16-le", "surrogatepass")) // 2  # .NET counts UTF-16 units
    return len(value) if isinstance(value, bytes) else 0


def _shown(row: Row, columns: Sequence[str]) -> str:
    return ", ".join(f"{name}={excerpt(row[name])}" for name in columns)
