"""A sequence that also takes a name."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol, TypeVar, overload

from sharepoint_ds._errors import UnknownNameError, suggest


class _HasName(Protocol):
    @property
    def name(self) -> str: ...


T_co = TypeVar("T_co", bound=_HasName, covariant=True)


class Named(Sequence[T_co]):
    """Tables, columns or relations, by position or by name.

    A column is also found by a display name that fits only it. A name that fits nothing, or
    several members, raises `KeyError`.
    """

    __slots__ = ("_by_name", "_members")

    def __init__(self, members: Iterable[T_co] = ()) -> None:
        self._members = tuple(members)
        self._by_name: dict[str, list[T_co]] = {}
        for member in self._members:
            self._by_name.setdefault(member.name, []).append(member)

    def _matches(self, name: str) -> list[T_co]:
        return self._by_name.get(name) or [
            member for member in self._members if getattr(member, "title", None) == name
        ]

    @overload
    def __getitem__(self, key: int | str) -> T_co: ...
    @overload
    def __getitem__(self, key: slice) -> "Named[T_co]": ...
    def __getitem__(self, key: int | str | slice) -> "T_co | Named[T_co]":
        if isinstance(key, slice):
            return Named(self._members[key])
        if not isinstance(key, str):
            return self._members[key]
        matches = self._matches(key)
        if len(matches) == 1:
            return matches[0]
        if not matches:
            names = list(self._by_name)
            advice = suggest(key, names) or f" The names are {names[:20]}."
            raise UnknownNameError(f"Nothing here is named {key!r}.{advice}")
        if key in self._by_name:
            positions = [i for i, member in enumerate(self._members) if member.name == key]
            raise UnknownNameError(f"Several are named {key!r}. Use a position: {positions}.")
        choices = ", ".join(repr(member.name) for member in matches)
        raise UnknownNameError(f"The name {key!r} fits several columns. Use one of {choices}.")

    def get(self, name: str) -> T_co | None:
        """Return the member of this name, or `None` if there is none."""
        return self[name] if self._matches(name) else None

    def __contains__(self, value: object) -> bool:
        return bool(self._matches(value)) if isinstance(value, str) else value in self._members

    def __iter__(self) -> Iterator[T_co]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Named | tuple | list):
            return self._members == tuple(other)
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._members)

    def __reduce__(self) -> tuple[object, ...]:
        return Named, (self._members,)

    def _ipython_key_completions_(self) -> list[str]:
        return list(self._by_name)

    def __repr__(self) -> str:
        return repr(list(self._members))
