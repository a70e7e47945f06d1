"""Python values as the text of a `Field` in UpdateListItems.

Each function raises `ValueError` with what it takes, to end a sentence such as "It takes ...".
"""

import numbers
import operator
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import SupportsIndex
from uuid import UUID

from sharepoint_ds._model.column import Column
from sharepoint_ds._model.values import Lookup, Term, Url, User

_SURROGATE = re.compile("[\ud800-\udfff]")
_LONGEST_TEXT = 255
_YEARS = range(1900, 8901)  # what SharePoint stores


def field_value(column: Column, value: object) -> str | date:
    """Return the text for a value, "" to empty the column, or a day for `day` to write.

    A day is left as it is because its text depends on what else is in its batch.
    """
    if value is None or (isinstance(value, str) and not value):
        return ""
    if column.multi:
        return _several(column, value)
    kind = column.python_type
    if kind in (date, datetime):
        return _moment(kind, value)
    if kind in _WRITERS:
        return _WRITERS[kind](value)
    written = text(value)
    longest = (column.max_length or _LONGEST_TEXT) if column.type == "Text" else None
    if longest and len(written.encode("utf-16-le", "surrogatepass")) > 2 * longest:
        raise ValueError(f"at most {longest} characters")
    return written


def day(value: date, bias: int | None) -> str:
    """Write a day in a batch in local time, or given the web's bias, in a batch in UTC.

    The bias ignores summer time, when its midnight is one in the morning of the same day.
    """
    if bias is None:
        return value.isoformat()
    return instant(datetime.combine(value, time(), UTC) + timedelta(minutes=bias))


def instant(value: datetime) -> str:
    """Write a time in UTC, cut to whole seconds."""
    if value != value or value.utcoffset() is None:  # pandas' NaT is unequal to itself
        raise ValueError("a datetime with a time zone, such as datetime(..., tzinfo=UTC)")
    try:
        return value.astimezone(UTC).replace(tzinfo=None).isoformat(timespec="seconds") + "Z"
    except OverflowError:
        raise ValueError("a time between the years 1900 and 8900") from None


def text(value: object) -> str:
    """Write text, which stays as it is."""
    if not isinstance(value, str):
        raise ValueError("text")
    if _SURROGATE.search(value):
        raise ValueError("text without half a surrogate pair")
    return str.__str__(value)  # a member of an Enum of strings gives its value


def integer(value: object) -> str:
    """Write a whole number."""
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise ValueError("a whole number")
    whole = operator.index(value)
    if not -(2**31) <= whole < 2**31:
        raise ValueError("a whole number of 32 bits")
    return str(whole)


def _number(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise ValueError("a number")
    if isinstance(value, SupportsIndex):
        exact = Decimal(operator.index(value))
    else:
        exact = value if isinstance(value, Decimal) else Decimal(repr(float(value)))
    if not exact.is_finite() or abs(exact.adjusted()) > 324 or abs(float(exact)) == float("inf"):
        raise ValueError("a finite number that fits a float, or None for an empty value")
    return format(exact, "f")


def _boolean(value: object) -> str:
    # The dtype is for NumPy's bool, which is no int.
    is_flag = isinstance(value, int) or getattr(value, "dtype", None) == "bool"
    if not is_flag or value not in (0, 1):
        raise ValueError("True or False")
    return "1" if value else "0"


def _guid(value: object) -> str:
    if isinstance(value, UUID | str):
        with suppress(ValueError):
            return f"{{{UUID(str(value))}}}".upper()
    raise ValueError("a UUID")


def _moment(kind: type, value: object) -> str | date:
    if kind is date and (isinstance(value, datetime) or not isinstance(value, date)):
        raise ValueError("a date; which day a datetime means would depend on the zone")
    if not isinstance(value, date):
        raise ValueError("a datetime with a time zone, or a date")
    written = instant(value) if isinstance(value, datetime) else value
    if value.year not in _YEARS:
        raise ValueError("a year from 1900 to 8900")
    return written


def _id(value: object, expected: str) -> str:
    with suppress(ValueError):
        if int(written := integer(value)) > 0:
            return written
    raise ValueError(expected)


def _lookup(value: object) -> str:
    number = value.id if isinstance(value, Lookup) else value
    return _id(number, "a Lookup, or the ID of the item in the other list") + ";#"


def _user(value: object) -> str:
    """Prefer the login, since an ID means someone else in another site collection."""
    if isinstance(value, User):
        value = value.login or (value.id if value.id and value.id > 0 else value.email)
    if isinstance(value, str) and value:
        return f"-1;#{text(value)}"
    return _id(value, "a User, a login, an e-mail address or a user's ID") + ";#"


def _url(value: object) -> str:
    link = Url(value) if isinstance(value, str) else value
    if not isinstance(link, Url) or not link.url:
        raise ValueError("a Url, or an address as text")
    address = text(link.url).replace(",", ",,")
    return f"{address}, {text(link.description)}" if link.description else address


def _term(value: object) -> str:
    """Write a term for the hidden note column, which is the only one that a write changes."""
    if not isinstance(value, Term) or value.guid is None:
        raise ValueError("a Term with its guid")
    # The term store itself keeps these two characters out of labels, by the same look-alikes.
    label = text(value.label or "").replace(";", "；").replace("|", "｜")
    return f"{label}|{_guid(value.guid).strip('{}').lower()}"


def _several(column: Column, value: object) -> str:
    if isinstance(value, set | frozenset):
        value = sorted(value, key=repr)
    values = value if isinstance(value, tuple | list) else [value]
    if column.python_type is Term:
        return ";".join(map(_term, values))
    if column.python_type in (Lookup, User):
        pairs = (_WRITERS[column.python_type](one).partition(";#") for one in values)
        return ";#".join(f"{number};#{shown.replace(';', ';;')}" for number, _, shown in pairs)
    choices = [text(one).replace(";", ";;") for one in values]
    if not all(choices):
        raise ValueError("choices that are not empty")
    return f";#{';#'.join(choices)};#" if choices else ""


SCALARS: dict[type, Callable[[object], str]] = {
    bool: _boolean,
    int: integer,
    float: _number,
    Decimal: _number,
    UUID: _guid,
}
_WRITERS = {**SCALARS, Lookup: _lookup, User: _user, Url: _url, Term: _term}
