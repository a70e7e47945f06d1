"""One step of a list's change stream."""

from collections.abc import Callable, Mapping, MutableMapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from sharepoint_ds._client.lists.folders import below, is_folder
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class ChangePage:
    """Changes to apply to a copy of a list: first `reset`, then `deleted`, then `items`.

    Attributes:
        items: Rows to add or replace, folders included.
        deleted: The IDs of rows that are gone, which may include some that you never had. A folder
            takes with it every row below its `FileRef`.
        reset: Whether a snapshot starts here, so that everything you had must be dropped.
        token: What to store once the page is applied, and to pass to `changes` next time.
    """

    items: tuple[Row, ...]
    deleted: tuple[int, ...]
    reset: bool
    token: str
    _columns: Callable[[], Named[Column]] = field(compare=False)

    @property
    def columns(self) -> Named[Column]:
        """The columns of the rows. They change only on a page with `reset`."""
        return self._columns()

    def apply(self, rows_by_id: MutableMapping[int, Any]) -> None:
        """Apply the page to a mapping from ID to row, such as a `dict`."""
        if self.reset:
            rows_by_id.clear()
        gone = filter(None, [rows_by_id.pop(item_id, None) for item_id in self.deleted])
        if prefixes := tuple(below(_path(row)) for row in gone if is_folder(row)):
            inside = [
                item_id
                for item_id, row in rows_by_id.items()
                if _path(row).lstrip("/").casefold().startswith(prefixes)
            ]
            for item_id in inside:
                del rows_by_id[item_id]
        for row in self.items:
            rows_by_id[row["ID"]] = row

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the columns themselves, and not the connection that can fetch them."""
        return partial(
            ChangePage,
            items=self.items,
            deleted=self.deleted,
            reset=self.reset,
            token=self.token,
            _columns=partial(Named, tuple(self.columns)),
        ), ()

    def __repr__(self) -> str:
        reset = "reset, " if self.reset else ""
        return f"<ChangePage: {reset}{len(self.items)} items, {len(self.deleted)} deleted>"


def _path(row: Mapping[str, Any]) -> str:
    return row.get("FileRef") or ""
