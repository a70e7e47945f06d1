"""A column as the server sees it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any
from uuid import UUID

from sharepoint_ds.testing._fake.state.records import Item

if TYPE_CHECKING:
    from sharepoint_ds.testing._fake.state.lists import ListState

# What a field of each type stores; any other type stores text. A multi-valued field stores a tuple.
KINDS = {
    "Counter": "integer",  # int
    "Integer": "integer",
    "ModStat": "integer",
    "WorkflowStatus": "integer",
    "Number": "number",  # float
    "Currency": "currency",  # Decimal
    "Boolean": "boolean",  # bool
    "AllDayEvent": "boolean",
    "Recurrence": "boolean",
    "Attachments": "boolean",
    "DateTime": "datetime",  # datetime in UTC, date-only values too
    "Guid": "guid",  # UUID, or its text
    "Lookup": "lookup",  # the target's ID
    "LookupMulti": "lookup",
    "User": "user",  # Person
    "UserMulti": "user",
    "URL": "url",  # Url
    "TaxonomyFieldType": "term",  # StoredTerm
    "TaxonomyFieldTypeMulti": "term",
}
MULTI_TYPES = frozenset({"MultiChoice", "LookupMulti", "UserMulti", "TaxonomyFieldTypeMulti"})
EVENT_DATES = frozenset({"EventDate", "EndDate"})


@dataclass(eq=False, kw_only=True)
class Field:
    """A column. `get` gives an item's stored value, where bytes stand for exact wire text."""

    id: UUID
    name: str
    title: str
    type: str
    kind: str
    get: Callable[[Item], Any]
    slot: int | None = None  # None when the value is derived
    hidden: bool = False
    read_only: bool = False
    required: bool = False
    indexed: bool = False
    built_in: bool = False
    prefixed: bool = False  # sent as "<the item's own ID>;#value"
    date_only: bool = False
    append_only: bool = False
    default: Any = None
    choices: tuple[str, ...] = ()
    target: "ListState | None" = None
    show_field: str = "Title"
    labels: dict[int, str] = field(default_factory=dict)  # of a lookup without a target
    note: "Field | None" = None  # a taxonomy field's hidden note
    note_of: "Field | None" = None
    attributes: Mapping[str, str] = field(default_factory=dict)

    @property
    def multi(self) -> bool:
        return self.type in MULTI_TYPES

    @property
    def is_join(self) -> bool:
        """Whether the field counts towards the lookup column threshold."""
        return self.kind in ("lookup", "user", "term") or self.type == "WorkflowStatus"

    def label(self, item_id: int) -> str:
        """Return the text that a lookup shows, which is empty once its target is deleted."""
        if self.target is None:
            return self.labels.get(item_id, "")
        item = self.target.items.get(item_id)
        shown = self.target.fields.get(self.show_field)
        value = shown.get(item) if item and shown else None
        return "" if value is None else str(value)


def slot_getter(slot: int) -> Callable[[Item], Any]:
    return lambda item: item.values[slot] if slot < len(item.values) else None


def internal_name(title: str) -> str:
    """Escape a display name as SharePoint does when a column is created."""

    def escape(match: re.Match[str]) -> str:
        units = match[0].encode("utf-16-be").hex(" ", 2)
        return "".join(f"_x{unit}_" for unit in units.split())

    escaped = re.sub(r"^[0-9]|[^A-Za-z0-9_]", escape, title)
    return title if escaped == title else escaped[:32]
