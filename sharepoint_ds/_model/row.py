"""A row: a tuple of values, and an index of names that it shares with its neighbours."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import repeat
from typing import Any, NoReturn

from sharepoint_ds._errors import UnknownNameError, suggest


class RowIndex:
    """Finds a column's position by its name, or by a display name that fits only it.

    Args:
        names: The internal names, in order.
        titles: The display names, in the same order.
        fold_case: Let a name match in any letter case where none matches exactly.
    """

    __slots__ = ("_aliases", "_fold_case", "names", "positions", "titles")

    def __init__(
        self, names: Iterable[str], *, titles: Iterable[str] = (), fold_case: bool = False
    ) -> None:
        self.names = tuple(names)
        self.titles = tuple(titles)
        self.positions = {name: position for position, name in enumerate(self.names)}
        if len(self.positions) < len(self.names):
            twice = next(n for i, n in enumerate(self.names) if self.positions[n] != i)
            raise ValueError(f"Two columns are named {twice!r}.")
        self._fold_case = fold_case
        self._aliases: dict[str, dict[int, None]] = {}
        for aliases in (self.titles, self.names if fold_case else ()):
            for position, alias in enumerate(aliases):
                self._aliases.setdefault(self._fold(alias), {})[position] = None

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(RowIndex, titles=self.titles, fold_case=self._fold_case), (self.names,)

    def _fold(self, name: str) -> str:
        return name.casefold() if self._fold_case else name

    def matches(self, name: object) -> list[int]:
        """Return the position of every column that the name could mean."""
        if not isinstance(name, str):
            return []
        if name in self.positions:
            return [self.positions[name]]
        return list(self._aliases.get(self._fold(name), ()))

    def position(self, name: object) -> int:
        """Return the position of the one column that the name means, or raise a `KeyError`."""
        matches = self.matches(name)
        if len(matches) == 1:
            return matches[0]
        if matches:
            choices = ", ".join(repr(self.names[position]) for position in matches)
            raise UnknownNameError(f"The name {name!r} fits several columns. Use one of {choices}.")
        raise UnknownNameError(
            f"There is no column {name!r}.{suggest(name, self.names + self.titles)}"
        )


class Row(Mapping[str, Any]):
    """One item, hit or table row: an immutable mapping from column names to values.

    `row.Title`, `row["Title"]` and `dict(row)` all work, and brackets also take a display name
    that fits one column. An empty column is `None`. An unknown name raises `KeyError` or
    `AttributeError`, with the nearest name. A row has no methods but a mapping's, so only a column
    named `get`, `items`, `keys` or `values` needs brackets.
    """

    __slots__ = ("_row_index", "_row_values")
    _row_index: RowIndex
    _row_values: tuple[Any, ...]

    def __init__(self, values: Mapping[str, Any] | Iterable[tuple[str, Any]] = (), /) -> None:
        mapping = dict(values)
        _set_index(self, RowIndex(mapping))
        _set_values(self, tuple(mapping.values()))

    def __getitem__(self, name: str) -> Any:
        index = self._row_index
        position = index.positions.get(name)
        return self._row_values[index.position(name) if position is None else position]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_row_") or (name.startswith("__") and name.endswith("__")):
            raise AttributeError(name)
        try:
            return self[name]
        except UnknownNameError as error:
            raise AttributeError(str(error)) from None

    def get(self, name: str, default: Any = None) -> Any:
        """Return a column's value, or `default` if there is no such column."""
        return self[name] if self._row_index.matches(name) else default

    def __contains__(self, name: object) -> bool:
        return len(self._row_index.matches(name)) == 1

    def __iter__(self) -> Iterator[str]:
        return iter(self._row_index.names)

    def __len__(self) -> int:
        return len(self._row_values)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Row) and self._row_index.names == other._row_index.names:
            return self._row_values == other._row_values
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(frozenset(zip(self._row_index.names, self._row_values, strict=True)))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(
            f"A row cannot be changed. Copy it with {{**row, {name!r}: value}}, or in a "
            f"DataSet call table.update(row, {{{name!r}: value}})."
        )

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("A row cannot be changed. Copy it: dict(row)")

    def __reduce__(self) -> tuple[Any, ...]:
        return make_row, (self._row_index, self._row_values)

    def __dir__(self) -> list[str]:
        columns = [name for name in self._row_index.names if name.isidentifier()]
        return [*columns, "get", "items", "keys", "values"]

    def _ipython_key_completions_(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        return f"Row({dict(self)!r})"


_set_index = vars(Row)["_row_index"].__set__
_set_values = vars(Row)["_row_values"].__set__


def make_row(index: RowIndex, values: tuple[Any, ...]) -> Row:
    """Return a row of these values, which are in the index's order."""
    row = object.__new__(Row)
    _set_index(row, index)
    _set_values(row, values)
    return row


def make_rows(index: RowIndex, tuples: Iterable[tuple[Any, ...]]) -> list[Row]:
    """Do what `make_row` does for many rows, without running Python code for each."""
    values = list(tuples)
    rows = list(map(object.__new__, repeat(Row, len(values))))
    deque(map(_set_index, rows, repeat(index)), maxlen=0)
    deque(map(_set_values, rows, values), maxlen=0)
    return rows


def values_of(row: Row) -> tuple[Any, ...]:
    """Return a row's values in column order."""
    return row._row_values


def index_of(row: Row) -> RowIndex:
    """Return the index that a row shares with its neighbours."""
    return row._row_index
