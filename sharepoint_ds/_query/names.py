"""From the name that a caller gave to a column.

The server ignores a name that it does not know, so a typo would read as a column of nulls.
"""

from collections.abc import Iterable

from sharepoint_ds._errors import QueryError, excerpt, suggest
from sharepoint_ds._model.column import Column


def stores_data(column: Column) -> bool:
    """Tell a column that holds a value from one that only renders others, such as `LinkTitle`."""
    return column.type != "Computed"


class ColumnFinder:
    """Finds a column by its internal name, or by a display name that fits only it."""

    def __init__(self, columns: Iterable[Column], table: str = "") -> None:
        self._by_name = {column.name: column for column in columns}
        self._by_title: dict[str, list[Column]] = {}
        for column in self._by_name.values():
            self._by_title.setdefault(column.title, []).append(column)
        self._owner = f"The list {table!r}" if table else "The list"

    def internal(self, name: str | None) -> Column | None:
        """Return the column of this internal name, if the list has one."""
        return self._by_name.get(name or "")

    def __call__(self, name: object) -> Column:
        """Return the one column that a name means, or raise `QueryError`."""
        if not isinstance(name, str):
            raise QueryError(f"A column's name is text, not {excerpt(name)}.")
        if name in self._by_name:
            return self._by_name[name]
        titled = self._by_title.get(name, [])
        # A renamed Title passes its display name on to its computed twins.
        matches = list(filter(stores_data, titled)) or titled
        if len(matches) == 1:
            return matches[0]
        if matches:
            choices = ", ".join(repr(column.name) for column in matches)
            raise QueryError(
                f"{self._owner} has several columns shown as {name!r}. Use one of {choices}."
            )
        advice = suggest(name, [*self._by_name, *self._by_title]) or " See its `columns`."
        raise QueryError(f"{self._owner} has no column {excerpt(name)}.{advice}")
