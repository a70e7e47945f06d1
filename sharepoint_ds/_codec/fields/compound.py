"""Values made of parts: lookups, users, choices, links and terms. Each raises ValueError."""

import re
from collections.abc import Callable, Collection
from typing import TypeVar
from uuid import UUID

from sharepoint_ds._model.values import Lookup, Term, Url, User

T = TypeVar("T")

_ID = re.compile(r"-?[0-9]{1,10}")
_GUID = "[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}"
_LABEL_AND_GUID = re.compile(rf"(?:^|;#?)([^;|]*)\|\{{?({_GUID})")
_ADDRESS = re.compile(r"((?:[^,]++|,,|,(?! ))*+)(?:, (.*))?", re.DOTALL)


def lookup(text: str) -> Lookup:
    """Read `7;#Berlin`. A single value is split once and never unescaped."""
    number, separator, value = text.partition(";#")
    return Lookup(_id(number), value if separator else None)


def user(text: str) -> User:
    """Read `12;#Ann Roe`, or the expanded form with a login and an e-mail address."""
    number, _, details = text.partition(";#")
    parts = _split(details, ",")
    if len(parts) < 3:
        return User(_id(number), details or None)
    return User(_id(number), parts[0] or None, parts[1] or None, parts[2] or None)


def term(text: str) -> Term:
    """Read `4;#North`, `4;#North|<GUID>` or `North|<GUID>`."""
    number, separator, label = text.partition(";#")
    if not separator:
        label = text
    wss_id = _id(number) if separator else None
    if with_guid := _LABEL_AND_GUID.match(label):
        return Term(with_guid[1] or None, UUID(with_guid[2]), wss_id)
    return Term(label or None, None, wss_id)


def with_guids(terms: tuple[Term, ...], note: str) -> tuple[Term, ...]:
    """Give terms the GUIDs that their hidden note column holds, as `North|<GUID>;South|<GUID>`."""
    entries = [(label, UUID(guid)) for label, guid in _LABEL_AND_GUID.findall(note)]
    guids: list[UUID | None] = []
    for known in terms:
        labels = [label for label, _ in entries]
        guids.append(entries.pop(labels.index(known.label))[1] if known.label in labels else None)
    # A label differs where a term was renamed or translated. What is left over then goes by order.
    if guids.count(None) == len(entries):
        guids = [guid or entries.pop(0)[1] for guid in guids]
    return tuple(
        Term(known.label, known.guid or guid, known.wss_id)
        for known, guid in zip(terms, guids, strict=True)
    )


def pairs(read_one: Callable[[str], T], text: str) -> tuple[T, ...]:
    """Read `7;#Berlin;#9;#Paris`, in which a `;` of the text is doubled."""
    parts = text.split(";#")
    if ";;" in text:
        undoubled = _split(text, ";")
        if len(undoubled) % 2 == 0 and all(map(_ID.fullmatch, undoubled[::2])):
            parts = undoubled  # otherwise this server does not double
    if len(parts) % 2:
        raise ValueError("expected pairs of an ID and a text")
    halves = iter(parts)
    return () if text == ";#" else tuple(map(read_one, map(";#".join, zip(halves, halves))))  # noqa: B905


def choices(text: str, offered: Collection[str]) -> tuple[str, ...]:
    """Read `;#Red;#Blue;#`. Whether a server doubles `;` is settled by the choices it offers."""
    readings = (_split(text, ";"), text.split(";#"))
    best = max(readings, key=lambda parts: sum(part in offered for part in parts))
    return tuple(filter(None, best))


def url(text: str) -> Url:
    """Read `http://example.test/a,,b, Label`, in which a comma of the address is doubled."""
    address, _, description = text.partition(", ")
    if "," in address and (parts := _ADDRESS.fullmatch(text)):
        address, description = parts[1].replace(",,", ","), parts[2]
    return Url(address, description or None)


def _id(text: str) -> int:
    if not _ID.fullmatch(text):
        raise ValueError("expected an ID before ';#'")
    return int(text)


def _split(text: str, mark: str) -> list[str]:
    """Split at `mark` and `#`, reading from the left, where a doubled `mark` stands for itself."""
    if mark * 2 not in text:
        return text.split(mark + "#")
    parts: list[list[str]] = [[]]
    for token in re.split(f"({mark}[{mark}#])", text):
        if token == mark + "#":
            parts.append([])
        else:
            parts[-1].append(mark if token == mark * 2 else token)
    return list(map("".join, parts))
