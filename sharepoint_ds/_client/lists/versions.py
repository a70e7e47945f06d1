"""An item's history, which the server gives one column at a time."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TypeAlias

from sharepoint_ds._client.lists.files import require_item
from sharepoint_ds._client.lists.methods import is_read_only
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._client.replies import open_reply
from sharepoint_ds._codec.rowset.read import type_rows
from sharepoint_ds._errors import ConflictError, ServerError, warn
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.row import Row
from sharepoint_ds._model.values import User
from sharepoint_ds._xml import attributes_of, children, find

_LABEL = "_UIVersionString"
_STAMP = (Column("Modified", "DateTime"), Column("Editor", "User"), Column(_LABEL, "Text"))
_ATTEMPTS = 3

# A version has no number on the wire: only its time, and its place among those of that second.
_Key: TypeAlias = tuple[str, int]
_History: TypeAlias = dict[_Key, dict[str, str]]


@dataclass(frozen=True, slots=True)
class Version:
    """An item as it once was.

    Attributes:
        label: The number that the site shows, such as `"3.0"`, if the server gave it.
        modified: When it was saved.
        editor: Who saved it.
        values: Its columns. An append-only note holds what this version added.
    """

    label: str | None
    modified: datetime
    editor: User | None
    values: Row


def versioned_columns(source: Source) -> list[Column]:
    """Return the columns that people edit."""
    return [c for c in source.stored_columns if not (c.hidden or is_read_only(c))]


def read_versions(source: Source, item_id: int, columns: Sequence[Column]) -> tuple[Version, ...]:
    """Return the versions, newest first."""
    names = [name for column in columns for name in (column.name, column.text_field) if name]
    for _ in range(_ATTEMPTS):
        if (history := _whole_history(source, item_id, names)) is not None:
            break
    else:
        raise ConflictError(
            f"Item {item_id} of the list {source.title!r} changed each time its history was read. "
            "Select fewer columns, or try again later."
        )
    newest_first = [history[key] for key in sorted(history, reverse=True)]
    cells = [{f"ows_{name}": text for name, text in version.items()} for version in newest_first]

    def typed(columns: Sequence[Column]) -> list[Row]:
        bias, limits = source.schema.bias, source.web.limits
        return type_rows(cells, columns, table=source.title, bias=bias, raw=False, limits=limits)

    return tuple(
        Version(stamp[_LABEL], stamp["Modified"], stamp["Editor"], values)
        for stamp, values in zip(typed(_STAMP), typed(columns), strict=True)
    )


def _whole_history(source: Source, item_id: int, names: Sequence[str]) -> _History | None:
    """Merge the columns' histories, or return `None` if a version was saved between the calls."""
    labelled = source.find.internal(_LABEL) is not None
    history = _column_history(source, item_id, _LABEL) if labelled else {}
    labelled = bool(history)
    for name in dict.fromkeys(names):
        own = _column_history(source, item_id, name)
        if labelled and not own.keys() <= history.keys():
            return None
        if any(
            (time, place + 1) in history and (time, place + 1) not in own for time, place in own
        ):
            warn(
                f"Item {item_id} of the list {source.title!r} has versions from the same second, "
                f"and {name} has values for only some. They are given to the earliest."
            )
        for key, attributes in own.items():
            history[key] = attributes | history.get(key, {})
    return history


def _column_history(source: Source, item_id: int, name: str) -> _History:
    operation = "GetVersionCollection"
    try:
        payload = source.web.call(
            "lists", operation, strlistID=source.name, strlistItemID=str(item_id), strFieldName=name
        )
    except ServerError:
        require_item(source, item_id)
        raise
    entries = children(
        find(open_reply(payload, operation, source.web.limits), "Versions"), "Version"
    )
    history: _History = {}
    places: Counter[str] = Counter()
    for attributes in map(attributes_of, reversed(entries)):
        time = attributes.get("Modified", "")
        history[time, places[time]] = attributes
        places[time] += 1
    return history
