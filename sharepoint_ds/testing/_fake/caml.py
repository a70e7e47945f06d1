"""CAML conditions, compiled to predicates by the rules that a server applies."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from sharepoint_ds._model.values import FormulaError
from sharepoint_ds._xml import child, children, local, text_of
from sharepoint_ds.testing._fake.soap import (
    GENERAL_FAILURE,
    UNSPECIFIED,
    Element,
    SoapError,
    unsupported,
)
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.identity import parse_guid
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item, Person

MAX_DEPTH = 160
MAX_IN_VALUES = 500
MAX_INDEXED_IN_VALUES = 60

_ORDERINGS = {"Gt": operator.gt, "Geq": operator.ge, "Lt": operator.lt, "Leq": operator.le}
_TEXT_TESTS: dict[str, Callable[[str, str], bool]] = {
    "BeginsWith": str.startswith,
    "Contains": operator.contains,
}
_EQUALITIES = ("Eq", "Neq", "Includes", "NotIncludes", "In")
_UNINDEXED = ("Neq", "NotIncludes", "Contains", "IsNull", "IsNotNull")

Key = Callable[[Any], Any]


@dataclass(frozen=True)
class Condition:
    """A compiled condition, with what the query planner needs to know of it."""

    test: Callable[[Item], bool]
    indexed: bool
    id_operator: str = ""  # set when the condition only bounds or lists IDs
    ids: tuple[int, ...] = ()


def is_true(text: str | None) -> bool:
    return (text or "").strip().upper() == "TRUE"


def named_field(owner: ListState, reference: Element | None) -> Field:
    """Return the field of a FieldRef in a query, where only internal names are known."""
    field = None if reference is None else owner.fields.get(reference.get("Name", ""))
    if field is None:
        raise _not_installed()
    return field


def comparable(field: Field, *, by_id: bool = False) -> Key:
    """Return the function that turns one stored value into what the server compares."""
    keys: dict[str, Key] = {
        "text": str.lower,
        "currency": float,
        "boolean": int,
        "guid": lambda value: str(value).lower(),
        "url": lambda link: link.url.lower(),
        "lookup": int if by_id else lambda value: field.label(value).lower(),
        "user": lambda user: user.id if by_id else user.name.lower(),
        "term": lambda term: term.wss_id if by_id else term.label.lower(),
    }
    return keys.get(field.kind, lambda value: value)


def is_empty(value: object) -> bool:
    return value is None or value == "" or isinstance(value, bytes | FormulaError)


def compile_where(owner: ListState, where: Element | None, user: Person) -> list[Condition]:
    """Return the conditions that must all hold, in the order written."""
    parts = [] if where is None else list(where.iterchildren("*"))
    if len(parts) > 1:
        raise _not_installed()
    return _Compiler(owner, user).conjuncts(parts[0], 1) if parts else []


@dataclass(frozen=True)
class _Compiler:
    owner: ListState
    user: Person

    def conjuncts(self, node: Element, depth: int) -> list[Condition]:
        if local(node) != "And":
            return [self.condition(node, depth)]
        return [each for side in _sides(node, depth) for each in self.conjuncts(side, depth + 1)]

    def condition(self, node: Element, depth: int) -> Condition:
        name = local(node)
        if name in ("And", "Or"):
            left, right = (self.condition(side, depth + 1) for side in _sides(node, depth))
            first, second, indexed = left.test, right.test, left.indexed and right.indexed
            if name == "And":
                return Condition(lambda item: first(item) and second(item), indexed)
            return Condition(lambda item: first(item) or second(item), indexed)
        if name in ("DateRangesOverlap", "Membership"):
            raise unsupported(f"the CAML element {name}")
        field = named_field(self.owner, child(node, "FieldRef"))
        if name in ("IsNull", "IsNotNull"):
            wanted = name == "IsNull"
            if field.name == "ID" and not wanted:
                return Condition(lambda item: True, True, "Gt", (0,))
            return Condition(lambda item: is_empty(field.get(item)) is wanted, False)
        if name not in (*_EQUALITIES, *_ORDERINGS, *_TEXT_TESTS):
            raise _malformed(f"{name} is not a CAML condition")
        return self.comparison(name, field, node)

    def comparison(self, name: str, field: Field, node: Element) -> Condition:
        values = _values(name, node)
        by_id = is_true(children(node, "FieldRef")[0].get("LookupId"))
        by_id = by_id or child(values[0], "UserID") is not None
        key = (
            self.date_key(values[0]) if field.kind == "datetime" else comparable(field, by_id=by_id)
        )
        literals = [self.literal(field, value, by_id, key) for value in values]
        matches = _matcher(name, literals)
        get, multi = field.get, field.multi

        def test(item: Item) -> bool:
            value = get(item)
            if is_empty(value):
                return name == "NotIncludes"  # as in SQL, even Neq leaves out empty values
            if not multi:
                return matches(key(value))
            found = map(matches, map(key, value))
            return all(found) if name in ("Neq", "NotIncludes") else any(found)

        indexed = field.indexed and name not in _UNINDEXED and len(values) <= MAX_INDEXED_IN_VALUES
        if field.name == "ID" and indexed and name in ("Eq", "In", *_ORDERINGS):
            return Condition(test, True, name, tuple(literals))
        return Condition(test, indexed)

    def date_key(self, value: Element) -> Key:
        """Dates compare by the web's day unless the value asks for its time to count."""
        if is_true(value.get("IncludeTimeValue")):
            return lambda moment: moment.astimezone(UTC)
        return lambda moment: moment.astimezone(self.owner.web.zone).date()

    def literal(self, field: Field, value: Element, by_id: bool, key: Key) -> Any:
        text = text_of(value)
        if child(value, "UserID") is not None:
            if not (field.is_join or field.kind == "integer"):
                raise _malformed(f"UserID is not a value for the field {field.name}")
            return self.user.id
        try:
            if field.kind == "datetime":
                return key(self.moment(value))
            if field.kind in ("integer", "boolean") or (by_id and field.is_join):
                return int(text)
            if field.kind in ("number", "currency"):
                return float(text)
        except (ValueError, OverflowError):
            raise _malformed(f"{text!r} is not a value for the field {field.name}") from None
        if field.kind == "guid":
            return str(parse_guid(text))
        return text.lower().removeprefix("/" if field.name in ("FileRef", "FileDirRef") else "")

    def moment(self, value: Element) -> datetime:
        now, today = self.owner.farm.now, child(value, "Today")
        if today is not None:
            return now + timedelta(days=int(today.get("OffsetDays") or today.get("Offset") or 0))
        if child(value, "Now") is not None:
            return now
        # Without StorageTZ the server takes the time as local, even when it ends in Z.
        zone = UTC if is_true(value.get("StorageTZ")) else self.owner.web.zone
        return datetime.fromisoformat(text_of(value).strip()).replace(tzinfo=zone)


def _matcher(name: str, literals: list[Any]) -> Callable[[Any], bool]:
    wanted, first = frozenset(literals), literals[0]
    if name in ("Neq", "NotIncludes"):
        return lambda value: value not in wanted
    if name in _EQUALITIES:
        return wanted.__contains__
    if name in _ORDERINGS:
        ordered = _ORDERINGS[name]
        return lambda value: bool(ordered(value, first))
    if not isinstance(first, str):
        raise _malformed(f"{name} needs a text field")
    holds = _TEXT_TESTS[name]
    return lambda value: holds(value, first)


def _values(name: str, node: Element) -> list[Element]:
    values = children(child(node, "Values") if name == "In" else node, "Value")
    if not values or (name != "In" and len(values) > 1):
        raise _malformed(f"{name} has the wrong number of values")
    if len(values) > MAX_IN_VALUES:
        raise SoapError("Value does not fall within the expected range.", 0x80070057)
    return values


def _sides(node: Element, depth: int) -> list[Element]:
    sides = list(node.iterchildren("*"))
    if len(sides) != 2:
        raise _not_installed()
    if depth > MAX_DEPTH:
        raise _malformed(f"conditions are nested more than {MAX_DEPTH} deep")
    return sides


def _not_installed() -> SoapError:
    message = "One or more field types are not installed properly. "
    return SoapError(
        f"{message}Go to the list settings page to delete these fields.", GENERAL_FAILURE
    )


def _malformed(reason: str) -> SoapError:
    return SoapError(f"Cannot complete this action. (FakeSite: {reason}.)", UNSPECIFIED)
