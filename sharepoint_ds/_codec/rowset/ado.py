"""ADO's data types: how their texts become values (MS-PRSTFR section 2.5)."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import partial
from typing import Any
from uuid import UUID

from sharepoint_ds._codec import batch, scalars
from sharepoint_ds._codec.batch import Reader
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.column import Column

EXACT_DB_TYPES = {"currency", "decimal", "numeric", "varnumeric"}

INTEGER_RANGES = {
    "i1": range(-(2**7), 2**7),
    "i2": range(-(2**15), 2**15),
    "i4": range(-(2**31), 2**31),
    "int": range(-(2**31), 2**31),
    "i8": range(-(2**63), 2**63),
    "Ui1": range(2**8),
    "ui1": range(2**16),  # ADO's is 8 bits wide, but the specification's table says 16
    "ui2": range(2**16),
    "ui4": range(2**32),
    "ui8": range(2**64),
}

_BOOLEANS = {"1": True, "-1": True, "true": True, "0": False, "false": False}
_NEXT_BROKEN_VALUE = re.compile(
    rb"""((?:[^=]++|=\s*+(?:"[^"<\t\r\n]*+"|'[^'<\t\r\n]*+'))*+=?\s*+)("[^"<]*+"|'[^'<]*+'|)"""
)
_BREAK = re.compile(rb"[\t\r\n]")


def keep_line_breaks(data: bytes) -> bytes:
    """Turn tabs and line ends inside attribute values into references.

    ADO writes them raw and reads them back unchanged, where XML would make spaces of them.
    """
    return _NEXT_BROKEN_VALUE.sub(
        lambda match: match[1] + _BREAK.sub(lambda raw: b"&#%d;" % ord(raw[0]), match[2]), data
    )


def reader(column: Column, limits: Limits) -> Reader:
    """Return the reader for a column of an ADO recordset. Only an absent text is null."""
    if column.python_type is str and not column.choices:
        return iter
    read = _dense_reader(column, limits)

    def read_present(texts: Sequence[str | None]) -> Iterable[Any]:
        if None not in texts:
            return read(texts)
        values = iter(read([text for text in texts if text is not None]))
        return [None if text is None else next(values) for text in texts]

    return read_present


def _dense_reader(column: Column, limits: Limits) -> Reader:
    if column.python_type is int:
        return partial(_integers, INTEGER_RANGES[column.type], limits)
    if column.python_type is Decimal:
        return partial(batch.decimals, limits=limits)
    if column.python_type is UUID:
        return batch.guids
    singly: dict[type, Callable[[str], object]] = {
        str: partial(_member, frozenset(column.choices)),
        float: scalars.parse_float,
        bool: _boolean,
        bytes: scalars.parse_base64 if column.type == "bin.base64" else _hex,
        datetime: _instant,
        date: _day,
        time: scalars.parse_time,
    }
    return partial(map, singly[column.python_type])


def _integers(allowed: range, limits: Limits, texts: Sequence[str]) -> list[int]:
    numbers = batch.integers(texts, limits)
    if numbers and (min(numbers) not in allowed or max(numbers) not in allowed):
        raise ValueError(f"expected a number from {allowed[0]} to {allowed[-1]}")
    return numbers


def _member(choices: frozenset[str], text: str) -> str:
    if text not in choices:
        raise ValueError(f"expected one of {sorted(choices)[:20]}")
    return text


def _boolean(text: str) -> bool:
    value = _BOOLEANS.get(text.strip().lower())
    if value is None:
        raise ValueError("expected 0, 1, true or false")
    return value


def _hex(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError:
        raise ValueError("expected pairs of hexadecimal digits") from None


def _instant(text: str) -> datetime:
    value = scalars.parse_datetime(text.strip().replace(" ", "T"))
    return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


def _day(text: str) -> date:
    return scalars.parse_datetime(text).date()
