"""Writes the value of a cell by its .NET type. A value that does not fit is a `ValueError`."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID

from sharepoint_ds._codec import scalars
from sharepoint_ds._codec.diffgram.names import WSDL_TYPES_NAMESPACE
from sharepoint_ds._codec.diffgram.types import (
    CHAR,
    ESCAPED_TWICE,
    OBJECT,
    SCALARS,
    SQL_XML,
    STRING,
    XSD_TYPES,
    is_known,
    item_type,
)
from sharepoint_ds._errors import DecodeError, excerpt
from sharepoint_ds._model.boxed import dotnet_type_of
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.types import cell_type, dotnet_name
from sharepoint_ds._xml import escape_text, parse

# For each Python type of a column: what its cells may be, and how to write one.
_FORMATS: dict[type, tuple[tuple[type, ...], Callable[[Any], str]]] = {
    str: ((str,), str.__str__),
    bool: ((bool,), scalars.format_boolean),
    int: ((int,), scalars.format_decimal),
    float: ((float, int), scalars.format_float),
    Decimal: ((Decimal, int), scalars.format_decimal),
    datetime: ((datetime,), scalars.format_datetime),
    timedelta: ((timedelta,), scalars.format_duration),
    UUID: ((UUID,), str),
    bytes: ((bytes, bytearray), scalars.format_base64),
}
_SERIALIZER_NAMES = {"System.Guid": "guid", CHAR: "char", OBJECT: "anyType"}
_MSCORLIB = "mscorlib, Version=4.0.0.0, Culture=neutral, PublicKeyToken=b77a5c561934e089"


def type_to_write(column: Column) -> str:
    """Return a column's .NET type, which for a list's or a rowset's column is the nearest one."""
    if is_known(column.type):
        return column.type
    if "." in column.type and column.type[0].isupper():
        raise ValueError(f"The form of the type {column.type!r} is not specified.")
    if column.type == "ui8" and column.python_type is int:
        return "System.UInt64"
    try:
        name = dotnet_name(datetime if column.python_type in (date, time) else column.python_type)
    except TypeError:
        raise ValueError(
            f"A DiffGram has no type for {column.python_type.__name__} values. "
            "Copy the parts that you need into columns of their own."
        ) from None
    return f"{name}[]" if column.multi else name


def stated_name(type_name: str) -> str:
    """Return a type's name as `msdata:DataType` gives it, in the form that every .NET reads."""
    in_core = type_name.count(".") == 1 and type_name not in (
        "System.Uri[]",
        "System.DateTimeOffset",
    )
    return f"{type_name}, {_MSCORLIB}" if in_core else type_name


def column_text(column: Column, type_name: str, value: Any) -> str:
    """Return the unescaped text of a value in a column whose type is a scalar."""
    if column.python_type is time:
        if not isinstance(value, time):
            raise scalars.misfit(value, "a time")
        return value.isoformat()
    return _scalar_text(type_name, value)


def _scalar_text(type_name: str, value: Any) -> str:
    python_type, _ = cell_type(type_name)
    allowed, format_value = _FORMATS[python_type]
    if python_type is datetime and type(value) is date:
        value = datetime.combine(value, time())
    if python_type is bool and dotnet_type_of(value) == type_name:
        value = bool(value)  # from an Object column, where no bool can remember its type
    if not isinstance(value, allowed) or (isinstance(value, bool) and python_type is not bool):
        raise ValueError(
            f"{type_name} takes {python_type.__name__} values, "
            f"not the {type(value).__name__} {excerpt(value)}."
        )
    try:
        text = format_value(value)
    except OverflowError:
        text = None
    if text is None or not SCALARS[type_name].fits(value):
        raise ValueError(f"{type_name} cannot hold {excerpt(text or 'so large a number')}.")
    naive = isinstance(value, datetime) and value.utcoffset() is None
    if naive and type_name == "System.DateTimeOffset":
        raise ValueError(f"{type_name} needs an offset, and {text} has none.")
    return text_parts(text)[1] if type_name in ESCAPED_TWICE else text


def text_parts(text: str) -> tuple[str, str]:
    """Return the attributes and the content of an element from which .NET reads this text."""
    if not text or text.strip(scalars.WHITESPACE):
        return "", escape_text(text)
    return ' xml:space="preserve"', "".join(f"&#x{ord(character):X};" for character in text)


def element_parts(type_name: str, value: Any) -> tuple[str, str]:
    """Return the attributes and the content of the element for a value of any type."""
    if type_name in SCALARS:
        return text_parts(_scalar_text(type_name, value))
    if type_name == SQL_XML:
        return "", _checked_markup(value)
    if items := item_type(type_name):
        if not isinstance(value, tuple | list):
            raise scalars.misfit(value, f"a tuple, as {type_name} needs")
        return "", "".join(_item(items, item) for item in value)
    actual = _actual_type(value)
    # In an Object column, a SqlString is escaped only once.
    space, inside = element_parts(STRING if actual in ESCAPED_TWICE else actual, value)
    if actual in SCALARS and XSD_TYPES[SCALARS[actual].xsd] == actual:
        return f' xsi:type="xs:{SCALARS[actual].xsd}"{space}', inside
    name = actual if actual in SCALARS else stated_name(actual)
    return f' msdata:InstanceType="{name}"{space}', inside


def _actual_type(value: object) -> str:
    actual = "System.DateTime" if type(value) is date else dotnet_type_of(value)
    if actual is None or not is_known(actual):
        raise scalars.misfit(value, "of a type that an Object column can hold")
    return actual


def _item(type_name: str, value: Any) -> str:
    """Write an item of an array as .NET's XmlSerializer does."""
    tag, stated = _item_tag(type_name), ""
    if value is None:
        return f'<{tag} xsi:nil="true"/>'
    if type_name == OBJECT:
        type_name = _actual_type(value)
        if type_name not in SCALARS:
            raise scalars.misfit(value, "a single value, as each item of System.Object[] must be")
        stated = f' xsi:type="xs:{_item_tag(type_name)}"'
        if type_name in _SERIALIZER_NAMES:
            stated = f' xmlns:t="{WSDL_TYPES_NAMESPACE}" xsi:type="t:{_item_tag(type_name)}"'
    space, inside = element_parts(type_name, value)
    if type_name == CHAR:
        space, inside = "", str(ord(value))
    return f"<{tag}{stated}{space}>{inside}</{tag}>"


def _item_tag(type_name: str) -> str:
    if items := item_type(type_name):
        inner = _item_tag(items)
        return f"ArrayOf{inner[0].upper()}{inner[1:]}"
    if type_name in _SERIALIZER_NAMES:
        return _SERIALIZER_NAMES[type_name]
    xsd = SCALARS[type_name].xsd if type_name in SCALARS else "anyType"
    if XSD_TYPES[xsd] != type_name or xsd in ("duration", "anyURI"):
        raise ValueError(f".NET Framework cannot read a {type_name} in an array.")
    return xsd


def _checked_markup(value: object) -> str:
    if not isinstance(value, str):
        raise scalars.misfit(value, "XML as text")
    try:
        parse(f"<cell>{value}</cell>")
    except DecodeError as error:
        raise ValueError(f"{excerpt(value)} is not a fragment of XML. {error}") from None
    return value
