"""Python values as CAML `Value` elements, typed by the column that they are compared with."""

from datetime import date, datetime
from typing import NamedTuple

from sharepoint_ds._codec.fields import write
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.values import Lookup, Term, Url, User
from sharepoint_ds._xml import escape_text

_CAML_TYPES = {"Text", "Note", "Choice", "MultiChoice", "Computed", "ContentTypeId", "File"}
_CAML_TYPES |= {"Counter", "Integer", "ModStat", "Number", "Currency", "Lookup", "URL"}


class Literal(NamedTuple):
    """A `Value` element, and whether it is the ID rather than the text of a lookup."""

    xml: str
    by_id: bool = False


def literal(column: Column, value: object) -> Literal:
    """Return the value for a comparison, or raise `ValueError` saying what the column takes."""
    kind = column.python_type
    if kind in (Lookup, User, Term):
        return _reference(column, value)
    if kind in (date, datetime):
        return Literal(_moment(value))
    if kind is Url:
        return text_literal(column, value.url if isinstance(value, Url) else value)
    if kind not in write.SCALARS:
        return text_literal(column, value)
    text = write.SCALARS[kind](value)
    if column.type in _CAML_TYPES - {"Lookup"}:
        return Literal(_value(column.type, text))
    # Calculated columns and built-in lookups such as FSObjType go by the type of their values.
    names = {"bool": "Boolean", "int": "Integer", "UUID": "Guid"}
    return Literal(_value(names.get(kind.__name__, "Number"), text))


def text_literal(column: Column, value: object) -> Literal:
    """Return a value that is compared with the text of a column."""
    if column.python_type in (Lookup, User, Term):
        type_name = "User" if column.python_type is User else "Lookup"
    else:
        type_name = column.type if column.type in _CAML_TYPES else "Text"
    return Literal(_value(type_name, write.text(value)))


def _reference(column: Column, value: object) -> Literal:
    kind = column.python_type
    key = value
    if isinstance(value, Lookup) and kind is Lookup:
        key = value.id
    elif isinstance(value, User) and kind is User:
        key = value.id if value.id and value.id > 0 else value.name
    elif isinstance(value, Term) and kind is Term:
        key = value.wss_id if value.wss_id and value.wss_id > 0 else value.label
    if isinstance(key, str):
        return text_literal(column, key)
    try:
        return Literal(_value("Integer", write.integer(key)), by_id=True)
    except ValueError:
        raise ValueError(
            f"an ID, the text that the site shows, or a {kind.__name__} with either"
        ) from None


def _moment(value: object) -> str:
    if isinstance(value, datetime):
        # Without these two, the server compares days only, and in the web's own zone.
        flags = ' IncludeTimeValue="TRUE" StorageTZ="TRUE"'
        return f'<Value Type="DateTime"{flags}>{write.instant(value)}</Value>'
    if isinstance(value, date):
        return _value("DateTime", value.isoformat())
    raise ValueError("a date, or a datetime with a time zone")


def _value(type_name: str, text: str) -> str:
    return f'<Value Type="{type_name}">{escape_text(text)}</Value>'
