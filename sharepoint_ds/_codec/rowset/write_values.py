"""Chooses the ADO type for a column, and writes its values. What does not fit is a ValueError."""

from dataclasses import replace
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import Any
from uuid import UUID

from sharepoint_ds._codec import scalars
from sharepoint_ds._codec.rowset.ado import EXACT_DB_TYPES, INTEGER_RANGES
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.types import ado_type

_BY_PYTHON_TYPE: dict[type, str] = {
    str: "string",
    bool: "boolean",
    int: "i8",
    float: "float",
    Decimal: "number",
    datetime: "dateTime",
    date: "date",
    time: "time",
    UUID: "uuid",
    bytes: "bin.hex",
}
_BY_NAME = {
    **dict.fromkeys(["Int32", "Counter", "Integer", "ModStat", "WorkflowStatus"], "int"),
    "SByte": "i1",
    "Int16": "i2",
    "Byte": "ui1",
    "UInt16": "ui2",
    "UInt32": "ui4",
    "UInt64": "ui8",
    "Single": "r4",
}
_ALSO_TAKES: dict[type, type] = {float: int, Decimal: int, bytes: bytearray}


def ado_column(column: Column) -> Column:
    """Return the column as a rowset declares it."""
    held = column.python_type
    if column.multi or held not in _BY_PYTHON_TYPE:
        what = "several values a cell" if column.multi else f"{held.__name__} values"
        raise ValueError(f"A rowset has no type for {column.type}, which holds {what}.")
    is_exact = held is Decimal and column.db_type in EXACT_DB_TYPES
    is_ado = column.type[0].islower() or column.type == "Ui1"
    if is_ado and (is_exact or ado_type(column.type) is held):
        return column
    short_name = column.type.rpartition(".")[2].removeprefix("Sql")
    type_name = _BY_NAME.get(short_name, "")
    if ado_type(type_name) is not held or not type_name:
        type_name = _BY_PYTHON_TYPE[held]
    return replace(
        column,
        type=type_name,
        db_type="numeric" if held is Decimal else None,
        choices=(),
        default=None,  # elsewhere it is for new rows, but here it would fill the empty cells
    )


def value_text(column: Column, value: Any) -> str:
    """Return the text for a value that is not null, in a column that `ado_column` gave."""
    held = column.python_type
    fits = isinstance(value, held | _ALSO_TAKES.get(held, held))
    if not fits or (isinstance(value, bool | datetime) and held in (int, float, Decimal, date)):
        raise scalars.misfit(value, f"a {held.__name__}, which {column.type} holds")
    if held is str:
        if column.type == "enumeration" and value not in column.choices:
            raise scalars.misfit(value, f"one of {list(column.choices)}")
        return str.__str__(value)
    if held is bool:
        return "True" if value else "False"
    if held is int and int(value) not in INTEGER_RANGES[column.type]:
        raise scalars.misfit(value, f"within the range of {column.type}")
    if held in (int, Decimal):
        return scalars.format_decimal(value)
    if held is float:
        return scalars.format_float(value)
    if held is UUID:
        return f"{{{value}}}".upper()
    if held is bytes:
        return scalars.format_base64(value) if column.type == "bin.base64" else bytes(value).hex()
    if held is datetime and value.tzinfo:
        value = value.astimezone(UTC).replace(tzinfo=None)
    return str(value.isoformat())
