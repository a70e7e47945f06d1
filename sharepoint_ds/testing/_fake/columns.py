"""How a test describes a column, and the fields that come of it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from sharepoint_ds.testing._fake.state.fields import KINDS, Field, internal_name, slot_getter
from sharepoint_ds.testing._fake.state.identity import guid_for
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item
from sharepoint_ds.testing._fake.state.values import python_value, stored_value

_OTHER_TYPES = ("Text", "Note", "Choice", "MultiChoice", "Calculated", "DateOnly")
_SPELLINGS = {name.lower(): name for name in (*KINDS, *_OTHER_TYPES)}


@dataclass(frozen=True)
class FakeColumn:
    """A column that needs more than a type. Where the type is enough, give its name alone.

    Attributes:
        type: SharePoint's name for it, or "DateOnly" for a DateTime that shows no time. A type
            that the fake does not know holds text.
        title: The display name, if it is not the column's name.
        required: Whether the schema says so. As on a real server, writes are not checked.
        hidden: Whether the schema says so.
        read_only: Whether UpdateListItems ignores values for the column.
        indexed: Whether a filter that leads with the column can pass the view threshold.
        default: The value of a new item that gives none.
        choices: The choices of a Choice or MultiChoice column.
        lookup: The title of the list that a lookup refers to, in the same web. Without one, the
            rows' own values supply the texts.
        show_field: The column of that list whose text the lookup shows.
        append_only: Whether each version of a Note holds only what that edit added.
        result_type: The type of a Calculated column's values.
        formula: Computes a Calculated column from a mapping of the row's other values. Without
            one, rows give the value.
        attributes: Further attributes for the Field element, such as `{"RichText": "TRUE"}`.
    """

    type: str
    _: KW_ONLY
    title: str | None = None
    required: bool = False
    hidden: bool = False
    read_only: bool = False
    indexed: bool = False
    default: object = None
    choices: Sequence[str] = ()
    lookup: str | None = None
    show_field: str = "Title"
    append_only: bool = False
    result_type: str = "Text"
    formula: Callable[[Mapping[str, Any]], object] | None = None
    attributes: Mapping[str, str] | None = None


def make_fields(owner: ListState, name: str, column: FakeColumn | str) -> list[Field]:
    """Return a column's field and, for taxonomy, its hidden note."""
    column = FakeColumn(column) if isinstance(column, str) else column
    if not isinstance(column, FakeColumn):
        raise TypeError(
            f'the column {name!r} takes a type such as "Number", or a FakeColumn, not {column!r}'
        )
    if _SPELLINGS.get(column.type.lower(), column.type) != column.type:
        raise ValueError(f"write the type {column.type!r} as {_SPELLINGS[column.type.lower()]!r}")
    calculated = column.type == "Calculated"
    holds = column.result_type if calculated else column.type
    date_only, holds = holds == "DateOnly", holds.replace("DateOnly", "DateTime")
    attributes = {"ResultType": holds} if calculated else {}
    field = Field(
        id=guid_for(owner.id, name),
        name=internal_name(name),
        title=column.title or name,
        type=column.type if calculated else holds,
        kind=KINDS.get(holds, "text"),
        get=slot_getter(owner.slots),
        slot=owner.slots,
        hidden=column.hidden,
        read_only=column.read_only or calculated or holds == "WorkflowStatus",
        required=column.required,
        indexed=column.indexed,
        date_only=date_only,
        append_only=column.append_only,
        choices=tuple(column.choices),
        target=_target(owner, column.lookup),
        show_field=column.show_field,
        attributes={**attributes, **(column.attributes or {})},
    )
    field.default = stored_value(owner, field, column.default)
    owner.slots += 1
    if formula := column.formula:
        field.slot = None
        field.get = lambda item: stored_value(owner, field, formula(_Cells(owner, item)))
    return [field, _note_for(field)] if field.kind == "term" else [field]


def find_field(owner: ListState, name: str) -> Field:
    """Find a field by its internal name or, among the list's own, by its display name."""
    titled = (field for field in owner.own_fields if name in (field.title, field.name))
    found = owner.fields.get(name) or next(titled, None) or owner.fields.get(internal_name(name))
    if found is None:
        names = ", ".join(["Title", *(field.name for field in owner.own_fields)])
        raise KeyError(f"list {owner.title!r} has no column {name!r}; it has {names}")
    return found


def _target(owner: ListState, title: str | None) -> ListState | None:
    if title is None or title == owner.title:
        return None if title is None else owner
    target = owner.web.find_list(title)
    if target is None:
        raise ValueError(f"add the list {title!r} before a column that looks it up")
    return target


def _note_for(field: Field) -> Field:
    def get(item: Item) -> str | None:
        value = field.get(item)
        if value is None or isinstance(value, bytes):
            return None
        return ";".join(f"{term.label}|{term.guid}" for term in (value if field.multi else [value]))

    guid = guid_for(field.id, "note")
    name, title = f"n{guid.hex[1:]}", f"{field.title}_0"
    field.note = Field(id=guid, name=name, title=title, type="Note", kind="text", get=get)
    field.note.hidden, field.note.note_of = True, field
    return field.note


@dataclass(frozen=True)
class _Cells(Mapping[str, Any]):
    """An item's values for a formula, converted only as they are asked for."""

    owner: ListState
    item: Item

    def __getitem__(self, name: str) -> Any:
        return python_value(self.owner, find_field(self.owner, name), self.item)

    def __iter__(self) -> Iterator[str]:
        return (name for name, field in self.owner.fields.items() if field.type != "Calculated")

    def __len__(self) -> int:
        return sum(1 for _ in self)
