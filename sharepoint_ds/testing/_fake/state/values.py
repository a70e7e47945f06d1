"""Python values to stored values, and back."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, tzinfo
from decimal import Decimal
from typing import Any
from uuid import UUID

from sharepoint_ds._model.values import FormulaError, Lookup, Term, Url, User
from sharepoint_ds.testing._fake.state.farm import Farm, account_name
from sharepoint_ds.testing._fake.state.fields import EVENT_DATES, Field
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item, Person

_PLAIN = {"text": str, "integer": int, "number": float, "currency": Decimal, "boolean": bool}


def stored_value(owner: ListState, field: Field, value: Any, *, all_day: bool = False) -> Any:
    """Convert what a test gave for a cell.

    Raises:
        ValueError: The value does not suit the column.
    """
    if type(value) is _PLAIN.get(field.kind) and not field.multi:
        return None if value == "" else value
    if value is None or isinstance(value, bytes):
        return value
    if field.type == "Calculated" and isinstance(value, FormulaError):
        return value
    zone = zone_of(owner, field, all_day)
    try:
        if not field.multi:
            return _one(owner.farm, field, value, zone)
        parts = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        return tuple(_one(owner.farm, field, part, zone) for part in parts) or None
    except (TypeError, ValueError, ArithmeticError) as error:
        where = f"the {field.type} column {field.name!r} of list {owner.title!r}"
        raise ValueError(f"{value!r} does not suit {where}: {error}") from None


def python_value(owner: ListState, field: Field, item: Item) -> Any:
    """Return a cell as a client's read gives it."""
    value = field.get(item)
    if value is None:
        return () if field.multi else None
    if isinstance(value, bytes | FormulaError):
        return value
    if field.multi:
        return tuple(_python_one(owner, field, part) for part in value)
    return _python_one(owner, field, value)


def zone_of(owner: ListState, field: Field, all_day: bool) -> tzinfo:
    """The times of an all-day event are stored as they were given, labelled UTC."""
    return UTC if all_day and field.name in EVENT_DATES else owner.web.zone


def instant(value: object, zone: tzinfo) -> datetime:
    """Return a UTC time in whole seconds. A date, or a time without a zone, is local."""
    if isinstance(value, str):
        value = datetime.fromisoformat(value)
    if not isinstance(value, date):
        raise TypeError("give a date or a datetime")
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    return moment.replace(tzinfo=moment.tzinfo or zone, microsecond=0).astimezone(UTC)


def person(farm: Farm, value: object) -> Person:
    """Find a user by ID, login, address or name, and add one who is not there yet."""
    if isinstance(value, int):
        if value not in farm.users:
            raise ValueError(f"no user has the ID {value}; see add_user")
        return farm.users[value]
    if isinstance(value, str):
        if "\\" not in value and "@" not in value:
            return farm.find_user(value) or farm.add_user(value)
        return farm.find_user(value) or farm.add_user(account_name(value), value)
    if not isinstance(value, User):
        raise TypeError("give a User, an ID, a login or a name")
    key = value.login or value.email or value.name
    known = farm.users.get(value.id) if value.id else farm.find_user(key or "")
    if known and (key is None or key in (known.login, known.email, known.name)):
        return known
    name = value.name or account_name(key or f"User {value.id}")
    return farm.add_user(name, value.login, value.email, value.id or 0)


def _one(farm: Farm, field: Field, value: Any, zone: tzinfo) -> Any:
    match field.kind, value:
        case "text", str():
            return value or None
        case "integer", int():
            return int(value)
        case "number", int() | float() | Decimal():
            return float(value)
        case "currency", int() | float() | Decimal() | str():
            return Decimal(str(value))
        case "boolean", 0 | 1:
            return bool(value)
        case "datetime", _:
            return instant(value, zone)
        case "guid", UUID() | str():
            return UUID(str(value))
        case "url", Url():
            return value
        case "url", str():
            return Url(value)
        case "user", _:
            return person(farm, value)
        case "lookup", Lookup() | int() | str():
            return _lookup_id(field, value)
        case "term", Term():
            return farm.term(value.label or "", value.guid, value.wss_id)
        case "term", str():
            return farm.term(value)
    raise TypeError(f"it takes no {type(value).__name__}")


def _lookup_id(field: Field, value: Lookup | int | str) -> int:
    if isinstance(value, int):
        return value
    if isinstance(value, Lookup):
        if field.target is None and value.value is not None:
            field.labels[value.id] = value.value
        return value.id
    ids = field.target.ids if field.target else field.labels
    found = next((each for each in ids if field.label(each) == value), None)
    if found is not None:
        return found
    if field.target:
        raise ValueError(f"list {field.target.title!r} has no such item")
    return _lookup_id(field, Lookup(max(field.labels, default=0) + 1, value))


def _python_one(owner: ListState, field: Field, value: Any) -> Any:
    match field.kind:
        case "datetime" if field.date_only:
            return value.astimezone(owner.web.zone).date()
        case "guid":
            return UUID(str(value))
        case "lookup":
            return Lookup(value, field.label(value) or None)
        case "user":
            return User(value.id, value.name, value.login, value.email or None)
        case "term":
            return Term(value.label, value.guid, value.wss_id)
        case "url":
            return Url(value.url, value.description or value.url)
    return value
