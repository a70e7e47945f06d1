"""The small records of a site: users, items, views, content types and changes."""

from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal
from uuid import UUID

if TYPE_CHECKING:
    from sharepoint_ds.testing._fake.state.lists import ListState


@dataclass(eq=False, slots=True)
class Person:
    """A user of the site collection. One with a password can sign in."""

    id: int
    name: str
    login: str
    email: str
    password: str | None = None


@dataclass(frozen=True, slots=True)
class StoredTerm:
    """A taxonomy term, with the number that the site collection gave it."""

    label: str
    guid: UUID
    wss_id: int


@dataclass(frozen=True, slots=True)
class ContentType:
    """A content type of one list."""

    id: str
    name: str
    description: str = ""


@dataclass(eq=False, slots=True)
class Item:
    """An item, file or folder. Slots and a tuple of values keep a million of them affordable."""

    id: int
    values: tuple[Any, ...]  # by Field.slot; shorter when columns were added later
    created: datetime
    modified: datetime
    author: Person
    editor: Person
    content_type: ContentType
    parent: "Item | None" = None
    name: str | None = None  # of a file or folder
    is_folder: bool = False
    version: int = 1
    content: bytes | None = None
    attachments: dict[str, bytes] | None = None
    history: "tuple[Item, ...]" = ()  # earlier versions, oldest first

    @property
    def leaf(self) -> str:
        return self.name or f"{self.id}_.000"

    @property
    def path(self) -> str:
        """The path below the list's root folder."""
        return f"{self.parent.path}/{self.leaf}" if self.parent else self.leaf

    def is_under(self, folder: "Item | None") -> bool:
        parent = self.parent
        while parent is not folder and parent is not None:
            parent = parent.parent
        return parent is folder


@dataclass(frozen=True, slots=True)
class View:
    """A view; `query` is the CAML inside its Query element."""

    id: UUID
    title: str
    url: str
    fields: tuple[str, ...]
    query: str = ""
    row_limit: int = 30
    scope: str = ""


ChangeKind = Literal["Add", "Update", "Delete", "MoveAway", "Restore", "Rename", "SystemUpdate"]


@dataclass(frozen=True, slots=True)
class Change:
    """An entry of the change log. With no item it concerns the list: `Update` is its schema."""

    number: int
    time: datetime
    kind: ChangeKind
    list: "ListState"
    item_id: int | None = None
    moved_to: "tuple[ListState, int] | None" = None
