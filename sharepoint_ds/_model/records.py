"""A table's rows in order, deleted ones included, with the indexes that find them."""

from bisect import bisect_left, insort
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from typing import Any

from sharepoint_ds._model.changes import Record, RowChange, as_record, current_of, same_row
from sharepoint_ds._model.row import Row, RowIndex, index_of, make_row, values_of

Key = tuple[Hashable, ...]


def key_of(row: Mapping[str, Any], columns: Sequence[str], fold_case: bool) -> Key:
    """Return a row's values in some columns, in the form in which .NET compares keys."""
    return tuple(_comparable(row[name], fold_case) for name in columns)


def _comparable(value: Any, fold_case: bool) -> Any:
    if isinstance(value, str):
        value = value.rstrip(" \u3000")
        return value.casefold() if fold_case else value
    if isinstance(value, bytearray):
        return bytes(value)
    return value if value == value else "NaN"


def _likeness(row: Row) -> Key:
    """Return a key that equal rows share, also where a cell is NaN or cannot be hashed."""
    plain = (v if isinstance(v, Hashable) and v == v else None for v in values_of(row))
    return tuple(None if isinstance(value, tuple | bytes) else value for value in plain)


class Records:
    """The store behind a `Table`. What is derived from the records is kept until they change."""

    def __init__(self, index: RowIndex, rows: Iterable[Any], changes: Iterable[RowChange]) -> None:
        self.index = index
        self._all: list[Record | None] = [  # None is where an added row was deleted again
            row if type(row) is Row and row._row_index is index else self._record(row)
            for row in rows
        ]
        self._rows: tuple[Row, ...] | None = None
        self._positions: dict[int, int] = {}
        self._groups: dict[tuple[tuple[str, ...], bool], dict[Key, list[int]]] = {}
        self._attach([self._record(change) for change in changes])

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_rows": None, "_positions": {}, "_groups": {}}

    def row(self, values: Any, base: Sequence[Any] | None = None) -> Row:
        """Return a row of this table, from a sequence or from a mapping laid over `base`."""
        names = self.index.names
        if isinstance(values, Row) and index_of(values).names == names:
            same = index_of(values) is self.index
            return values if same else make_row(self.index, values_of(values))
        if isinstance(values, Mapping):
            cells = list(base or [None] * len(names))
            for name, value in values.items():
                cells[self.index.position(name)] = value
        elif isinstance(values, str | bytes | Set) or not isinstance(values, Iterable):
            raise TypeError(f"A row is a mapping or a sequence of values, not {values!r}.")
        elif len(cells := list(values)) != len(names):
            raise ValueError(f"A row has {len(cells)} values for {len(names)} columns: {cells!r}.")
        return make_row(self.index, tuple(tuple(c) if type(c) is list else c for c in cells))

    def _record(self, given: Any) -> Record:
        if not isinstance(given, RowChange):
            return self.row(given)
        current, original = (
            None if row is None else self.row(row) for row in (given.current, given.original)
        )
        errors = self.by_name(given.column_errors)
        return as_record(RowChange(given.state, current, original, given.error, errors))

    def by_name(self, texts: Mapping[str, str]) -> dict[str, str]:
        """Return texts that are keyed by any name of a column, keyed by its own name."""
        return {self.index.names[self.index.position(name)]: text for name, text in texts.items()}

    def _attach(self, records: Sequence[Record]) -> None:
        """Put each change in the place of its current row: that very row, or the first like it."""
        if not records:
            return
        own: dict[int, int] = {}
        alike: dict[Key, list[int]] = {}
        for position in reversed(range(len(self._all))):
            own[id(self._current_at(position))] = position
            if isinstance(bare := self._all[position], Row):
                alike.setdefault(_likeness(bare), []).append(position)
        for record in records:
            if (row := current_of(record)) is None:
                self._all.append(record)
            else:
                found = own.get(id(row))
                self._all[self._take_alike(row, alike) if found is None else found] = record

    def _take_alike(self, row: Row, alike: dict[Key, list[int]]) -> int:
        positions = alike.get(_likeness(row), [])
        for place in reversed(range(len(positions))):
            other = self._all[positions[place]]
            if isinstance(other, Row) and same_row(row, other):
                return positions.pop(place)
        raise ValueError(f"The current row of a change is not among the rows: {row!r}.")

    def all(self) -> list[Record]:
        return [record for record in self._all if record is not None]

    def rows(self) -> tuple[Row, ...]:
        if self._rows is None:
            rows = (r.current if type(r) is RowChange else r for r in self._all)
            self._rows = tuple(row for row in rows if row is not None)  # type: ignore[misc]
        return self._rows

    def matching(self, columns: Sequence[str], fold_case: bool, key: Key) -> Iterator[Row]:
        """Yield the current rows that have a key in some columns, in order."""
        which = (tuple(columns), fold_case)
        if which not in self._groups:
            groups: dict[Key, list[int]] = {}
            for position in range(len(self._all)):
                if (row := self._current_at(position)) is not None:
                    groups.setdefault(key_of(row, *which), []).append(position)
            self._groups[which] = groups
        rows = map(self._current_at, self._groups[which].get(key, ()))
        return (row for row in rows if row is not None)

    def _current_at(self, position: int) -> Row | None:
        record = self._all[position]
        return None if record is None else current_of(record)

    def _find(self, row: Row) -> int | None:
        # By identity, because a table may hold equal rows in different states.
        position = self._positions.get(id(row))
        if position is None or self._current_at(position) is not row:
            backwards = reversed(range(len(self._all)))
            self._positions = {id(self._current_at(i)): i for i in backwards}
        return self._positions.get(id(row))

    def locate(self, row: Row) -> tuple[int, Record]:
        """Return the position and the record of a current row."""
        position = self._find(row) if isinstance(row, Row) else None
        if position is None or (record := self._all[position]) is None:
            raise ValueError(
                f"This is not a current row of the table: {row!r}. "
                "Pass one from rows or find(), or what add() or update() last returned for it."
            )
        return position, record

    def append(self, record: Record) -> None:
        self._all.append(None)
        self.put(len(self._all) - 1, record)

    def put(self, position: int, record: Record | None) -> None:
        old = self._current_at(position)
        self._all[position] = record
        new = self._current_at(position)
        self._positions[id(new)] = position
        self._rows = None
        for which, groups in self._groups.items():  # so that find-then-edit loops stay linear
            if old is not None:
                group = groups[key_of(old, *which)]
                del group[bisect_left(group, position)]
            if new is not None:
                insort(groups.setdefault(key_of(new, *which), []), position)
