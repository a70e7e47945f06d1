"""The values that have no type of their own in Python."""

from dataclasses import dataclass
from uuid import UUID


@dataclass(frozen=True, slots=True)
class Lookup:
    """A reference to an item of another list.

    Attributes:
        id: The item's ID in that list.
        value: The text that the site shows for it.
    """

    id: int
    value: str | None = None

    def __str__(self) -> str:
        return self.value or f"#{self.id}"


@dataclass(frozen=True, slots=True)
class User:
    """A person or a group. A part that the server did not send is `None`.

    Attributes:
        id: The ID, which holds within one site collection only.
        name: The display name.
        login: The account name, in claims form on a claims-based site.
        email: The e-mail address.
    """

    id: int | None = None
    name: str | None = None
    login: str | None = None
    email: str | None = None

    def __str__(self) -> str:
        return self.name or self.login or self.email or f"#{self.id}"


@dataclass(frozen=True, slots=True)
class Url:
    """A hyperlink or a picture.

    Attributes:
        url: The address.
        description: The text of the link.
    """

    url: str
    description: str | None = None

    def __str__(self) -> str:
        return self.url


@dataclass(frozen=True, slots=True)
class Term:
    """A managed metadata term.

    Attributes:
        label: The text that the site shows.
        guid: The term's ID in the term store.
        wss_id: The term's number in one site collection.
    """

    label: str | None = None
    guid: UUID | None = None
    wss_id: int | None = None

    def __str__(self) -> str:
        return self.label or str(self.guid or f"#{self.wss_id}")


@dataclass(frozen=True, slots=True)
class FormulaError:
    """The value of a calculated column whose formula failed. It is not an exception.

    Attributes:
        code: The server's code for the failure, as text.
    """

    code: str

    def __str__(self) -> str:
        return f"#ERROR {self.code}"
