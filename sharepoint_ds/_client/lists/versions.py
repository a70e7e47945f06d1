"""An item's history, which the server gives one column at a time."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import TypeAlias

from sharepoint_ds._client.lists.files import require_item
from sharepoint_ds._client.lists.methods import is_append_only, is_read_only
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
_Entry: TypeAlias = dict[str, str]
_History: TypeAlias = dict[_Key, _Entry]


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
    for _ in range(_ATTEMPTS):
        if (history := _whole_history(source, item_id, columns)) is not None:
            break
    else:
        raise ConflictError(
            f"Item {item_id} of the list {source.title!r} changed each time its history was read. "
            "Select fewer columns, or try again later."
        )
    cells = [{f"ows_{name}": text for name, text in version.items()} for version in history[::-1]]

    def typed(columns: Sequence[Column]) -> list[Row]:
        bias, limits = source.schema.bias, source.web.limits
        return type_rows(cells, columns, table=source.title, bias=bias, raw=False, limits=limits)

    return tuple(
        Version(stamp[_LABEL], stamp["Modified"], stamp["Editor"], values)
        for stamp, values in zip(typed(_STAMP), typed(columns), strict=True)
    )


def _whole_history(source: Source, item_id: int, columns: Sequence[Column]) -> list[_Entry] | None:
    """Return the versions, oldest first, or `None` if one was saved between the calls."""
    labels = _entries_if_known(source, item_id, _LABEL) if source.find.internal(_LABEL) else []
    names = dict.fromkeys(name for c in columns for name in (c.name, c.text_field) if name)
    answers = {name: _entries(source, item_id, name) for name in names}
    step = 1 if _come_oldest_first(labels, answers.values()) else -1
    history = _by_key(labels[::step])
    for name, entries in answers.items():
        own = _by_key(entries[::step])
        if labels and not own.keys() <= history.keys():
            return None
        if any(
            (time, place + 1) in history and (time, place + 1) not in own for time, place in own
        ):
            warn(
                f"Item {item_id} of the list {source.title!r} has versions from the same second, "
                f"and {name} has values for only some. They are given to the earliest."
            )
        for key, entry in own.items():
            history[key] = {name: ""} | entry | history.get(key, {})
    # A migration tool can give a version any time, so the order of the labels is the surer one.
    versions = [history[key] for key in (history if labels else sorted(history))]
    appended = {column.name for column in columns if is_append_only(column)}
    _fill_gaps(source, item_id, versions, names.keys() - appended)
    return versions


def _come_oldest_first(labels: list[_Entry], answers: Iterable[list[_Entry]]) -> bool:
    numbers = [list(map(int, re.findall("[0-9]{1,9}", entry.get(_LABEL, "")))) for entry in labels]
    if numbers and numbers[0] != numbers[-1]:
        return numbers[0] < numbers[-1]
    times = ([entry.get("Modified", "") for entry in entries] for entries in answers if entries)
    return any(own[0] < own[-1] for own in times)


def _by_key(oldest_first: Iterable[_Entry]) -> _History:
    history: _History = {}
    places: Counter[str] = Counter()
    for entry in oldest_first:
        time = entry.get("Modified", "")
        history[time, places[time]] = entry
        places[time] += 1
    return history


def _fill_gaps(source: Source, item_id: int, versions: list[_Entry], names: set[str]) -> None:
    """Settle whether a version that a column's history skips left it empty, or as it was.

    The history of `ID`, which is never empty and never changes, shows which this server means.
    """
    steps = list(pairwise(versions))
    if not any(name in old and name not in new for old, new in steps for name in names):
        return
    if len(_entries_if_known(source, item_id, "ID")) == 1:
        for old, new in steps:
            new.update({name: old[name] for name in names if name in old and name not in new})


def _entries_if_known(source: Source, item_id: int, name: str) -> list[_Entry]:
    """Return the history of a built-in column, or none if the server keeps none for it."""
    try:
        return _entries(source, item_id, name)
    except ServerError as error:
        if type(error) is not ServerError or error.code is not None:
            raise
        return []


def _entries(source: Source, item_id: int, name: str) -> list[_Entry]:
    operation = "GetVersionCollection"
    try:
        payload = source.web.call(
            "lists", operation, strlistID=source.name, strlistItemID=str(item_id), strFieldName=name
        )
    except ServerError:
        require_item(source, item_id)
        raise
    reply = open_reply(payload, operation, source.web.limits)
    return list(map(attributes_of, children(find(reply, "Versions"), "Version")))
