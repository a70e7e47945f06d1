"""Cells of an Object column: ordinary values that remember their .NET type.

A value whose type goes without saying stays as it is. Any other becomes an instance of a subclass
that differs from its base only in knowing that type.
"""

from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any
from uuid import UUID

_USUAL_TYPES: dict[type, str] = {
    bool: "System.Boolean",
    int: "System.Int32",
    float: "System.Double",
    Decimal: "System.Decimal",
    str: "System.String",
    datetime: "System.DateTime",
    timedelta: "System.TimeSpan",
    UUID: "System.Guid",
    bytes: "System.Byte[]",
    tuple: "System.Object[]",
}
_COPIERS: dict[type, Callable[[Any, Any], Any]] = {
    datetime: lambda cls, value: cls.combine(value.date(), value.timetz()),
    UUID: lambda cls, value: cls(int=value.int),
}


def dotnet_type_of(value: object) -> str | None:
    """Return the .NET type that a value remembers, or else the usual one for it, if any."""
    remembered: str | None = getattr(type(value), "_dotnet_type", None)
    if remembered:
        return remembered
    if isinstance(value, int) and not -(2**31) <= value < 2**31:
        return "System.Int64" if -(2**63) <= value < 2**63 else "System.Numerics.BigInteger"
    return next((name for base, name in _USUAL_TYPES.items() if isinstance(value, base)), None)


def box(value: Any, dotnet_type: str) -> Any:
    """Return an equal value for which `dotnet_type_of` gives this type."""
    if dotnet_type_of(value) == dotnet_type:
        return value
    base: type = type(value)
    return _copy(_box_class(base, dotnet_type), base, value)


def _copy(cls: type, base: type, value: Any) -> Any:
    return _COPIERS[base](cls, value) if base in _COPIERS else cls(value)


@lru_cache(maxsize=256)
def _box_class(base: type, dotnet_type: str) -> type:
    members = {
        "__slots__": (),
        "_dotnet_type": dotnet_type,
        "__repr__": lambda self: repr(_copy(base, base, self)),
        "__reduce_ex__": lambda self, _: (box, (_copy(base, base, self), dotnet_type)),
    }
    return type(base.__name__, (int if base is bool else base,), members)  # bool is final
