"""A table of a DataSet: fixed columns and keys, and rows that can be edited."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from sharepoint_ds._errors import UnknownNameError, suggest
from sharepoint_ds._model.changes import (
    Record,
    RowChange,
    as_change,
    as_record,
    current_of,
    same_record,
)
from sharepoint_ds._model.column import Column, column_namespace, row_index
from sharepoint_ds._model.constraints import Constraint, column_names, primary_key_of, settle_keys
from sharepoint_ds._model.extended import Extended
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.records import Records, key_of
from sharepoint_ds._model.row import Row, RowIndex, index_of, values_of

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

__all__ = [
    "RowChange",
    "Table",
    "check_columns",
    "folds_case",
    "records_of",
    "rows_matching",
    "same_table",
]


class Table:
    """Columns, keys and rows. It remembers edits until `accept_changes`, as .NET's DataTable does.

    Tables are equal when their definitions, rows and changes are, with NaN equal to NaN.

    Args:
        name: The table's name.
        columns: The columns in order.
        rows: Mappings, in which a column left out is `None`, or sequences in column order. They
            count as unchanged. A `RowChange` among them is a row in that state.
        changes: The changes of those rows, found by their `current`, and the deleted rows.
        primary_key: The name or names of the key's columns, which then may not be empty.
        constraints: Unique constraints and foreign keys.
        extended: The extended properties.
        namespace: The XML namespace of its rows. `None` means the DataSet's.
        prefix: The XML prefix that .NET gives them.
        locale: The culture by which .NET compares text. `None` means the DataSet's.
        case_sensitive: Whether keys differ by letter case. `None` means as in the DataSet.

    Raises:
        KeyError: A row or a key names a column that the table lacks.
        ValueError: The columns, keys or changes contradict each other.
    """

    def __init__(
        self,
        name: str,
        columns: Iterable[Column],
        rows: Iterable[Mapping[str, Any] | Sequence[Any] | RowChange] = (),
        *,
        changes: Iterable[RowChange] = (),
        primary_key: str | Iterable[str] = (),
        constraints: Iterable[Constraint] = (),
        extended: Mapping[str, str] | None = None,
        namespace: str | None = None,
        prefix: str = "",
        locale: str | None = None,
        case_sensitive: bool | None = None,
    ) -> None:
        columns = list(columns)
        if not all(isinstance(column, Column) for column in columns):
            raise TypeError('A table\'s columns are Column objects, such as Column("Id", int).')
        columns, constraints = settle_keys(columns, column_names(primary_key), constraints)
        rows = list(rows)
        self.name = name
        self.extended = Extended(extended)
        self.namespace = namespace
        self.prefix = prefix
        self.locale = locale
        self.case_sensitive = case_sensitive
        self._columns = Named(columns)
        self._constraints = Named(constraints)
        self._records = Records(_shared_index(columns, rows), rows, changes)
        self._counters: dict[str, int] = {}
        self._dataset_case_sensitive = False
        for constraint in constraints:
            check_columns(self, constraint.columns)

    @property
    def columns(self) -> Named[Column]:
        """The columns, by position or by name."""
        return self._columns

    @property
    def constraints(self) -> Named[Constraint]:
        """The unique constraints, the primary key among them, and the foreign keys."""
        return self._constraints

    @property
    def primary_key(self) -> tuple[str, ...]:
        """The names of the primary key's columns, or `()`."""
        return primary_key_of(self._constraints)

    @property
    def rows(self) -> tuple[Row, ...]:
        """The current rows in order. Later edits do not alter the tuple."""
        return self._records.rows()

    @property
    def changes(self) -> tuple[RowChange, ...]:
        """One entry for each row that is changed or has an error, in the table's order."""
        return tuple(record for record in self._records.all() if type(record) is RowChange)

    def find(self, *key: Any) -> Row | None:
        """Return the current row with these values in the primary key, or `None`."""
        names = self.primary_key
        if not names or len(key) != len(names):
            has = f"the primary key {names}" if names else "no primary key"
            raise ValueError(
                f"Table {self.name!r} has {has}, so it cannot find {key}. "
                "To search by other columns, look through its rows."
            )
        fold_case = folds_case(self)
        wanted = key_of(dict(zip(names, key, strict=True)), names, fold_case)
        return next(self._records.matching(names, fold_case, wanted), None)

    def add(self, values: Mapping[str, Any] | Sequence[Any]) -> Row:
        """Append a row as added, and return it.

        A column that a mapping leaves out gets its next automatic number, or else its default.
        """
        fresh = [self._next_number(c) if c.auto_increment else c.default for c in self._columns]
        row = self._records.row(values, fresh)
        self._records.append(RowChange("added", row))
        self._count(row)
        return row

    def update(self, row: Row, values: Mapping[str, Any]) -> Row:
        """Change some cells of a current row, and return the row that takes its place."""
        position, record = self._records.locate(row)
        change = as_change(record)
        new = self._records.row(dict(values), values_of(row))
        if change.state == "unchanged":
            change = replace(change, state="modified", original=row)
        self._records.put(position, replace(change, current=new))
        self._count(new)
        return new

    def delete(self, row: Row) -> None:
        """Mark a current row as deleted. One that was only added is forgotten."""
        position, record = self._records.locate(row)
        change = as_change(record)
        original = row if change.original is None else change.original
        deleted = replace(change, state="deleted", current=None, original=original)
        self._records.put(position, None if change.state == "added" else deleted)

    def set_error(self, row: Row, message: str | None, *, column: str | None = None) -> None:
        """Set the error of a current row, or of one of its cells. `None` clears it."""
        position, record = self._records.locate(row)
        change = as_change(record)
        if column is None:
            change = replace(change, error=message)
        else:
            errors = self._records.by_name({column: message or ""})
            change = replace(change, column_errors={**change.column_errors, **errors})
        self._records.put(position, as_record(change))

    def accept_changes(self) -> None:
        """Make every current row an unchanged one, and drop the deleted rows. Errors stay."""
        self._keep(current=True)

    def reject_changes(self) -> None:
        """Undo every change, and clear the errors of the rows that this puts back."""
        self._keep(current=False)

    def _keep(self, *, current: bool) -> None:
        kept: list[Record] = []
        for record in self._records.all():
            if not isinstance(record, RowChange) or record.state == "unchanged":
                kept.append(record)
            elif current and record.current is not None:
                kept.append(replace(record, state="unchanged", original=None))
            elif not current and record.original is not None:
                kept.append(record.original)
        self._records = Records(self._records.index, kept, ())

    def _next_number(self, column: Column) -> int:
        if column.name not in self._counters:
            self._counters[column.name] = column.auto_increment_seed
            for change in map(as_change, self._records.all()):
                for row in filter(None, (change.current, change.original)):
                    self._count(row)
        return self._counters[column.name]

    def _count(self, row: Row) -> None:
        """Move the automatic numbers past those of a row."""
        for name, following in self._counters.items():
            step = self._columns[name].auto_increment_step
            if row[name] is not None and (int(row[name]) - following) * step >= 0:
                self._counters[name] = int(row[name]) + step

    def to_arrow(self) -> "pa.Table":
        """Return the current rows as an Arrow table. It needs the `arrow` extra."""
        from sharepoint_ds._model.arrow import to_arrow

        return to_arrow(self._columns, [self.rows])

    def to_pandas(self) -> "pd.DataFrame":
        """Return the current rows as a DataFrame. It needs the `pandas` extra."""
        from sharepoint_ds._model.frames import to_pandas

        return to_pandas(self._columns, [self.rows])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        return self.namespace == other.namespace and same_table(self, other, self.namespace)

    def __repr__(self) -> str:
        counts = {"column": self._columns, "row": self.rows, "change": self.changes}
        shown = ", ".join(
            f"{len(parts):,} {noun}{'s' * (len(parts) != 1)}"
            for noun, parts in counts.items()
            if parts or noun != "change"
        )
        return f"<Table {self.name!r}: {shown}>"


def _shared_index(columns: Sequence[Column], rows: Sequence[object]) -> RowIndex:
    """Return the index that ready rows already have, if it fits, so that they need no copying."""
    index = row_index(columns)
    first = rows[0] if rows else None
    if isinstance(first, RowChange):
        first = first.original if first.current is None else first.current
    if isinstance(first, Row):
        ready = index_of(first)
        if (ready.names, ready.titles) == (index.names, index.titles):
            return ready
    return index


def same_table(one: Table, other: Table, namespace: str | None) -> bool:
    """Compare two tables whose rows are in this namespace, or in one that is not known yet."""

    def definition(table: Table) -> tuple[object, ...]:
        columns = list(table.columns)
        if namespace is not None:  # then a column that states it is like one that inherits it
            columns = [replace(c, namespace=column_namespace(c, namespace)) for c in columns]
        settings = (table.prefix, table.locale, table.case_sensitive)
        return table.name, columns, set(table.constraints), table.extended, settings

    if definition(one) != definition(other):
        return False
    # Where a deleted row stood among the current ones is not part of the value.
    mine, theirs = (
        sorted(records_of(table), key=lambda record: current_of(record) is None)
        for table in (one, other)
    )
    return len(mine) == len(theirs) and all(map(same_record, mine, theirs))


def check_columns(table: Table, names: Iterable[str]) -> None:
    """Refuse a key that names a column which the table lacks."""
    known = table._records.index.positions
    for name in names:
        if name not in known:
            raise UnknownNameError(
                f"Table {table.name!r} has no column {name!r}.{suggest(name, known)}"
            )


def records_of(table: Table) -> list[Record]:
    """Return every row in order, deleted ones included: bare, or inside its change."""
    return table._records.all()


def folds_case(table: Table) -> bool:
    """Return whether a table's keys match in any letter case."""
    own = table.case_sensitive
    return not (table._dataset_case_sensitive if own is None else own)


def rows_matching(
    table: Table, columns: Sequence[str], row: Mapping[str, Any], row_columns: Sequence[str]
) -> Iterator[Row]:
    """Yield the current rows whose `columns` hold what `row` holds in its `row_columns`."""
    fold_case = folds_case(table)
    key = key_of(row, row_columns, fold_case)
    if all(part is None for part in key):
        return iter(())
    return table._records.matching(columns, fold_case, key)
