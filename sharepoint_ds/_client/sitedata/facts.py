"""Typed values from Site Data's attributes and structures, in every spelling that servers use."""

from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from typing import TypeVar
from uuid import UUID

from sharepoint_ds._client.sitedata.rights import Rights, parse_rights
from sharepoint_ds._codec import scalars
from sharepoint_ds._errors import DecodeError
from sharepoint_ds._model.extended import Extended
from sharepoint_ds._xml import Element, attributes_of, local, text_of

T = TypeVar("T")


class Facts:
    """Named texts, whose names match in any case. One that is absent or empty is `None`."""

    def __init__(self, owner: str, texts: Mapping[str, str]) -> None:
        self._owner = owner
        self._texts = texts
        self._folded = {name.lower(): text for name, text in texts.items()}

    @classmethod
    def of(cls, element: Element | None) -> "Facts":
        """Return an element's attributes, and the texts of its children that hold only text."""
        if element is None:
            return cls("", {})
        members = {local(member): text_of(member) for member in element if not len(member)}
        return cls(local(element), members | attributes_of(element))

    @property
    def raw(self) -> Extended:
        """Everything, as it was sent."""
        return Extended(self._texts)

    def text(self, *names: str) -> str | None:
        """Return the text under the first of these names that has any."""
        return next(filter(None, (self._folded.get(name.lower()) for name in names)), None)

    def url(self, *names: str) -> str | None:
        return self._read(names, str)

    def integer(self, *names: str) -> int | None:
        return self._read(names, scalars.parse_integer)

    def flag(self, *names: str) -> bool | None:
        return self._read(names, lambda text: scalars.parse_boolean(text.lower()))

    def guid(self, *names: str) -> UUID | None:
        guid = self._read(names, scalars.parse_uuid)
        return guid if guid and guid.int else None

    def time(self, *names: str) -> datetime | None:
        return self._read(names, _time)

    def rights(self, *names: str) -> Rights | None:
        return self._read(names, parse_rights)

    def need(self, read: Callable[[str], T | None], name: str) -> T:
        """Return what one of the other methods reads, which the result cannot do without."""
        value = read(name)
        if value is None:
            raise DecodeError(f"Site Data sent a {self._owner} without its {name}.")
        return value

    def _read(self, names: tuple[str, ...], parse: Callable[[str], T]) -> T | None:
        text = (self.text(*names) or "").strip()
        try:
            return parse(text) if text else None
        except (ValueError, OverflowError) as error:
            raise DecodeError(str(error), table=self._owner, column=names[0]) from None


def _time(text: str) -> datetime | None:
    moment = scalars.parse_datetime(text.replace(" ", "T", 1))
    if moment.year == 1:  # .NET's earliest date stands for none
        return None
    return moment.astimezone(UTC) if moment.tzinfo else moment
