"""The part of `FakeList` that edits columns, views and content types."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

from sharepoint_ds.testing._fake.columns import FakeColumn, find_field, make_fields
from sharepoint_ds.testing._fake.query import SCOPES
from sharepoint_ds.testing._fake.soap import SoapError, parse_xml
from sharepoint_ds.testing._fake.state.fields import Field, internal_name
from sharepoint_ds.testing._fake.state.identity import braced, guid_for
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import ContentType, View
from sharepoint_ds.testing._fake.state.values import python_value, stored_value


class ListSchema:
    """Inherited by `FakeList`."""

    _state: ListState

    def add_column(self, name: str, column: FakeColumn | str) -> None:
        """Add a column. A name such as "Due Date" is escaped to give the internal name.

        Raises:
            ValueError: The list has a column of that internal name.
        """
        state = self._state
        with state.farm.lock:
            if internal_name(name) in state.fields:
                raise ValueError(
                    f"list {state.title!r} has a column {internal_name(name)!r} already"
                )
            state.own_fields += make_fields(state, name, column)
            state.index_fields()
            state.schema_changed()

    def change_column(self, name: str, column: FakeColumn | str) -> None:
        """Give a column another type or other settings. Values that no longer suit are lost."""
        state = self._state
        with state.farm.lock:
            old = self._own_field(name)
            fields = make_fields(state, old.name, column)
            new = fields[0]
            new.id, new.labels = old.id, old.labels
            if isinstance(column, str) or column.title is None:
                new.title = old.title
            for item in state.items.values():
                for version in (*item.history, item) if old.get(item) is not None else ():
                    value = _retyped(state, new, python_value(state, old, version))
                    state.store(version, {new: value})
            self._replace(old, fields)

    def remove_column(self, name: str) -> None:
        """Remove one of the list's own columns."""
        with self._state.farm.lock:
            self._replace(self._own_field(name), [])

    def add_view(
        self,
        title: str,
        *,
        query: str = "",
        fields: Sequence[str] | None = None,
        row_limit: int = 30,
        scope: Literal["", "FilesOnly", "Recursive", "RecursiveAll"] = "",
        default: bool = False,
    ) -> str:
        """Add a view and return its GUID.

        Args:
            title: The view's display name.
            query: CAML: a Where element, an OrderBy element, or both.
            fields: The columns to show; by default the title and the list's own visible ones.
            row_limit: The page size.
            scope: Which folders the view looks in; by default only the top one.
            default: Whether the view answers the calls that name none.
        """
        state = self._state
        if scope not in SCOPES:
            raise ValueError(f"a view's scope is one of {SCOPES}, not {scope!r}")
        try:
            parse_xml(f"<Query>{query}</Query>")
        except SoapError:
            raise ValueError(f"the query of view {title!r} is not well-formed XML") from None
        with state.farm.lock:
            names = _usual_fields(state) if fields is None else fields
            shown = tuple(find_field(state, name).name for name in names)
            page = "".join(filter(str.isalnum, title)) if state.views else "AllItems"
            url = f"{state.path}/{'Forms/' * state.is_library}{page}.aspx"
            guid = guid_for(state.id, "view", len(state.views))
            view = View(guid, title, url, shown, query, row_limit, scope)
            state.views.insert(0 if default else len(state.views), view)
        return braced(guid)

    def add_content_type(self, name: str, *, description: str = "") -> None:
        """Add a content type, which rows can then name in `ContentType`."""
        state = self._state
        with state.farm.lock:
            parent = state.content_types[0].id[:-34]
            own, in_list = guid_for("type", name), guid_for(state.id, name)
            type_id = f"{parent}00{own.hex.upper()}00{in_list.hex.upper()}"
            state.content_types.append(ContentType(type_id, name, description))
            state.schema_changed()

    def _own_field(self, name: str) -> Field:
        field = find_field(self._state, name)
        if field.built_in or field.note_of:
            raise ValueError(f"the column {name!r} belongs to the site and cannot be changed")
        return field

    def _replace(self, old: Field, new: list[Field]) -> None:
        state = self._state
        at = state.own_fields.index(old)
        state.own_fields[at : at + (2 if old.note else 1)] = new
        state.index_fields()
        state.schema_changed()


def _usual_fields(state: ListState) -> list[str]:
    first = ["DocIcon", "LinkFilename"] if state.is_library else ["Attachments", "LinkTitle"]
    shown = [field for field in state.own_fields if not field.hidden]
    too_many = [field for field in shown if field.is_join][state.farm.settings.lookup_threshold :]
    return first + [field.name for field in shown if field not in too_many]


def _retyped(state: ListState, field: Field, value: object) -> object:
    """Carry a value over to a new type: as it is, or else by way of its text."""
    if isinstance(value, tuple) and not field.multi:
        value = value[0] if value else None
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    with suppress(ValueError):
        return stored_value(state, field, value)
    with suppress(ValueError):
        numeric = {"number": float, "integer": int}.get(field.kind, str)
        return stored_value(state, field, numeric(text))
    return None
