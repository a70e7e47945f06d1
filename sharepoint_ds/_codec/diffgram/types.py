"""The .NET column types: how a schema declares each, and what its values may be."""

import re
import struct
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

STRING = "System.String"
CHAR = "System.Char"
OBJECT = "System.Object"
SQL = "System.Data.SqlTypes.Sql"
SQL_XML = f"{SQL}Xml"
# .NET turns these into XML, and then writes that XML as text.
ESCAPED_TWICE = (f"{SQL}String", f"{SQL}Chars")


@dataclass(frozen=True, slots=True)
class Scalar:
    """A .NET type whose values travel as text.

    Attributes:
        xsd: The XML Schema type that .NET declares it with.
        fits: Tells whether a value of the right Python type is within its range.
    """

    xsd: str
    fits: Callable[[Any], bool] = lambda value: True


def _between(low: Any, high: Any) -> Callable[[Any], bool]:
    return lambda value: bool(low <= value <= high)


def _signed(bits: int) -> Callable[[Any], bool]:
    return _between(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)


def _unsigned(bits: int) -> Callable[[Any], bool]:
    return _between(0, 2**bits - 1)


def _fits_single(value: float) -> bool:
    try:
        struct.pack("<f", value)
    except OverflowError:
        return False
    return True


def _is_finite(value: float) -> bool:
    return value - value == 0


def _fits_sql_date_time(value: datetime) -> bool:
    return value.tzinfo is None and value.year >= 1753


_LONGEST_SPAN = timedelta(microseconds=2**63 // 10)

SCALARS = {
    STRING: Scalar("string"),
    CHAR: Scalar("string", lambda text: len(text) == 1 and text <= "\uffff"),
    "System.Boolean": Scalar("boolean"),
    "System.SByte": Scalar("byte", _signed(8)),
    "System.Int16": Scalar("short", _signed(16)),
    "System.Int32": Scalar("int", _signed(32)),
    "System.Int64": Scalar("long", _signed(64)),
    "System.Byte": Scalar("unsignedByte", _unsigned(8)),
    "System.UInt16": Scalar("unsignedShort", _unsigned(16)),
    "System.UInt32": Scalar("unsignedInt", _unsigned(32)),
    "System.UInt64": Scalar("unsignedLong", _unsigned(64)),
    "System.Numerics.BigInteger": Scalar("anyType"),
    "System.Single": Scalar("float", _fits_single),
    "System.Double": Scalar("double"),
    "System.Decimal": Scalar("decimal", _between(1 - 2**96, 2**96 - 1)),
    "System.DateTime": Scalar("dateTime"),
    "System.DateTimeOffset": Scalar("anyType"),
    "System.TimeSpan": Scalar("duration", _between(-_LONGEST_SPAN, _LONGEST_SPAN)),
    "System.Guid": Scalar("string"),
    "System.Byte[]": Scalar("base64Binary"),
    "System.Uri": Scalar("anyURI"),
    f"{SQL}String": Scalar("string"),
    f"{SQL}Chars": Scalar("string"),
    f"{SQL}Boolean": Scalar("boolean"),
    f"{SQL}Byte": Scalar("byte", _unsigned(8)),
    f"{SQL}Int16": Scalar("short", _signed(16)),
    f"{SQL}Int32": Scalar("int", _signed(32)),
    f"{SQL}Int64": Scalar("long", _signed(64)),
    f"{SQL}Single": Scalar("float", lambda value: _is_finite(value) and _fits_single(value)),
    f"{SQL}Double": Scalar("double", _is_finite),
    f"{SQL}Decimal": Scalar("decimal", _between(1 - 10**38, 10**38 - 1)),
    f"{SQL}Money": Scalar(
        "decimal", _between(Decimal("-922337203685477.5808"), Decimal("922337203685477.5807"))
    ),
    f"{SQL}DateTime": Scalar("dateTime", _fits_sql_date_time),
    f"{SQL}Guid": Scalar("string"),
    f"{SQL}Binary": Scalar("hexBinary"),
    f"{SQL}Bytes": Scalar("base64Binary"),
}

# What each built-in type of XML Schema means where msdata:DataType is silent (MS-DSDG 2.2.2).
# The names after a semicolon are those of the drafts of 2000.
XSD_TYPES = {
    xsd: f"System.{dotnet}"
    for dotnet, names in {
        "String": "string normalizedString token language Name NCName QName NOTATION ID IDREF "
        "IDREFS ENTITY ENTITIES NMTOKEN NMTOKENS anySimpleType; CDATA",
        "Boolean": "boolean",
        "SByte": "byte",
        "Int16": "short",
        "Int32": "int",
        "Int64": "long integer negativeInteger nonPositiveInteger",
        "Byte": "unsignedByte",
        "UInt16": "unsignedShort",
        "UInt32": "unsignedInt",
        "UInt64": "unsignedLong nonNegativeInteger positiveInteger",
        "Single": "float",
        "Double": "double",
        "Decimal": "decimal",
        "DateTime": "dateTime date time gYear gYearMonth gMonth gMonthDay gDay; "
        "timeInstant year month recurringDate recurringDay",
        "TimeSpan": "duration; timeDuration",
        "Byte[]": "base64Binary hexBinary; binary",
        "Uri": "anyURI; uriReference",
        "Object": "anyType",
    }.items()
    for xsd in re.findall(r"\w+", names)
}


def item_type(name: str) -> str | None:
    """Return the type of an array's items, or `None` if this is no array that we can read."""
    if name in SCALARS or not name.endswith("[]") or name.endswith("[][][][]"):
        return None
    return name[:-2] if is_known(name[:-2]) else None


def is_known(name: str) -> bool:
    """Return whether we know how the values of a type travel."""
    return name in SCALARS or name in (OBJECT, SQL_XML) or item_type(name) is not None


def without_assembly(name: str) -> str:
    """Return a type's name from its assembly-qualified name."""
    return name.partition(",")[0].strip()
