"""Which Python type the cells of a column hold, by the source's own name for the column's type."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from uuid import UUID

from sharepoint_ds._model.values import Lookup, Term, Url, User


class GuidText(str):
    """As a column's `python_type`, asks for what `str(UUID)` gives, without making the UUID."""


_DOTNET: dict[type, str] = {
    bool: "Boolean",
    int: "Int64 SByte Byte Int16 UInt16 Int32 UInt32 UInt64 Numerics.BigInteger",
    float: "Double Single",
    Decimal: "Decimal",
    str: "String Char Uri",
    datetime: "DateTime DateTimeOffset",
    timedelta: "TimeSpan",
    UUID: "Guid",
    bytes: "Byte[]",
    object: "Object",
}
_SQL_TYPES: dict[type, str] = {
    bool: "Boolean",
    int: "Byte Int16 Int32 Int64",
    float: "Double Single",
    Decimal: "Decimal Money",
    datetime: "DateTime",
    UUID: "Guid",
    bytes: "Binary Bytes",
}
_ADO: dict[type, str] = {
    bool: "boolean",
    int: "i1 i2 i4 i8 int ui1 Ui1 ui2 ui4 ui8",
    float: "float number r4 r8",
    Decimal: "fixed.14.4",
    datetime: "dateTime datetime dateTime.tz",
    date: "date",
    time: "time time.tz",
    UUID: "uuid",
    bytes: "bin.hex bin.base64",
}
_SHAREPOINT: dict[type, str] = {
    bool: "Boolean Attachments AllDayEvent Recurrence",
    int: "Counter Integer ModStat WorkflowStatus",
    float: "Number",
    Decimal: "Currency",
    datetime: "DateTime",
    UUID: "Guid",
    Lookup: "Lookup LookupMulti",
    User: "User UserMulti",
    Url: "URL",
    Term: "TaxonomyFieldType TaxonomyFieldTypeMulti",
}
_SHAREPOINT_MULTI = {"MultiChoice", "LookupMulti", "UserMulti", "TaxonomyFieldTypeMulti"}

_PYTHON_TYPES = {
    prefix + name: python_type
    for prefix, family in [
        ("System.", _DOTNET),
        ("System.Data.SqlTypes.Sql", _SQL_TYPES),
        ("", _ADO),
        ("", _SHAREPOINT),
    ]
    for python_type, names in family.items()
    for name in names.split()
}


def cell_type(name: str) -> tuple[type, bool]:
    """Return the Python type of a column's values, and whether a cell is a tuple of them.

    A type that is not known holds text.
    """
    if name not in _PYTHON_TYPES and name.endswith("[]"):
        element, nested = cell_type(name[:-2]) if not name.endswith("[][][]") else (object, True)
        return (object if nested else element), True
    return _PYTHON_TYPES.get(name, str), name in _SHAREPOINT_MULTI


def ado_type(name: str) -> type:
    """Return the Python type for an ADO type. One that is not known holds text."""
    return next((held for held, names in _ADO.items() if name in names.split()), str)


def dotnet_name(python_type: type) -> str:
    """Return the .NET type that holds a Python type's values."""
    if python_type not in _DOTNET:
        known = ", ".join(known.__name__ for known in _DOTNET)
        raise TypeError(
            f"No .NET column type matches {python_type!r}. "
            f'Give a name such as "System.Int32", or one of {known}.'
        )
    return "System." + _DOTNET[python_type].split()[0]
