"""The one JSON form and the one CSV form of values and rows.

JSON is exact. What it has no type for becomes text that keeps everything: a Decimal too, since most
JSON readers would round a long number. CSV is for spreadsheets, and gives up a little for them.
"""

import base64
import csv
import dataclasses
import io
import json
import math
import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from typing import Any
from uuid import UUID

from sharepoint_ds._errors import EncodeError, warn
from sharepoint_ds._model.row import Row, values_of

# Without it Excel reads UTF-8 as the local code page, and a file that starts with "ID" as SYLK.
CSV_BOM = "\ufeff"

# Legal in JSON, but UTF-8 cannot hold a surrogate, terminals obey C1 controls, and some readers
# end a line at U+0085, U+2028 or U+2029.
_UNSAFE_IN_JSON = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")
SURROGATE = re.compile("[\ud800-\udfff]")

# Spreadsheets pass over leading blanks, and East Asian ones take the full-width signs too. Text
# that already looks guarded gets one more apostrophe, so that the guard can always be undone.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|[\s\x00-\x1f\ufeff]*[-=+@＝＋－＠])")


def to_text(value: object) -> str:
    """Return a value as text that keeps all of it: JSON if it has parts, else its usual form."""
    kind: type = type(value)
    return _text_form(kind)(value)


@cache
def _text_form(kind: type) -> Callable[[Any], str]:
    forms: dict[type, Callable[[Any], str]] = {
        str: str.__str__,
        bool: lambda value: "true" if value else "false",
        int: lambda value: str(Decimal(value)),  # str() refuses a very long int
        float: lambda value: float.__repr__(value) if math.isfinite(value) else json.dumps(value),
        Decimal: lambda value: format(value, "f"),
        datetime: datetime.isoformat,
        date: date.isoformat,
        time: time.isoformat,
        timedelta: _duration,
        UUID: UUID.__str__,
        bytes: lambda value: base64.b64encode(value).decode("ascii"),
    }
    return next((forms[base] for base in kind.__mro__ if base in forms), to_json)


def _duration(span: timedelta) -> str:
    sign = "-" if span < timedelta(0) else ""
    span = abs(span)
    minutes, seconds = divmod(span.seconds, 60)
    hours, minutes = divmod(minutes, 60)
    fraction = f".{span.microseconds:06}".rstrip("0").rstrip(".")
    return f"{sign}P{span.days}DT{hours}H{minutes}M{seconds}{fraction}S"


def plain(value: object) -> Any:
    """Return a value, a row or a collection of them in the types that JSON has."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else to_text(value)
    if isinstance(value, tuple | list):
        return [plain(each) for each in value]
    simpler = _simplify(value)
    if isinstance(simpler, dict):
        return {name: plain(each) for name, each in simpler.items()}
    return simpler


def _simplify(value: object) -> str | dict[str, Any]:
    """Take one step from a type that JSON lacks toward those that it has."""
    kind: type = type(value)
    return _simple_form(kind)(value)


@cache
def _simple_form(kind: type) -> Callable[[Any], str | dict[str, Any]]:
    if (form := _text_form(kind)) is not to_json:
        return form
    if issubclass(kind, Row):
        return lambda row: dict(zip(row, values_of(row), strict=True))
    if issubclass(kind, Mapping):
        return dict
    if dataclasses.is_dataclass(kind):
        names = [part.name for part in dataclasses.fields(kind)]
        return lambda value: {name: getattr(value, name) for name in names}
    raise EncodeError(f"JSON and CSV have no form for a value of the type {kind.__name__}.")


@cache
def _encoder(indent: int | None) -> json.JSONEncoder:
    separators = (",", ":") if indent is None else None
    return json.JSONEncoder(
        ensure_ascii=False, allow_nan=False, indent=indent, separators=separators, default=_simplify
    )


def to_json(value: object, *, indent: int | None = None) -> str:
    """Return strict JSON that is safe to encode as UTF-8: one line, unless `indent` is given."""
    try:
        text = _encoder(indent).encode(value)
    except ValueError:  # a NaN or an infinity, too rare to look for in every row
        text = _encoder(indent).encode(plain(value))
    return text if text.isprintable() else _UNSAFE_IN_JSON.sub(_escape, text)


def _escape(match: re.Match[str]) -> str:
    return f"\\u{ord(match[0]):04x}"


def json_lines(rows: Iterable[Mapping[str, object]]) -> str:
    """Return one JSON object a row, each with its line feed."""
    return "".join([to_json(row) + "\n" for row in rows])


def csv_cell(value: object) -> str:
    """Return the text of a CSV cell, behind an apostrophe if it would run as a formula."""
    if value is None or (isinstance(value, tuple) and not value):
        return ""
    text = to_text(value)
    if not _FORMULA.match(text):
        return text
    is_number = isinstance(value, int | float | Decimal) and text[-1].isdigit()
    return text if is_number else f"'{text}"


def csv_header(names: Iterable[str]) -> str:
    """Return the line of column names. A file for Excel has `CSV_BOM` before it."""
    return csv_lines([dict(enumerate(names))])


def csv_lines(
    rows: Iterable[Mapping[Any, object]], *, on_repair: Callable[[str], object] = warn
) -> str:
    """Return one CSV record a row, each with its CRLF. Write it as UTF-8, with `newline=""`.

    Args:
        rows: Rows that all have the same columns, in the same order.
        on_repair: Takes a message for each column that held a lone surrogate, which UTF-8 cannot
            hold and which is written as its JSON escape.
    """
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    repaired: dict[object, None] = {}
    for row in rows:
        cells = list(map(csv_cell, values_of(row) if isinstance(row, Row) else row.values()))
        if SURROGATE.search("".join(cells)):
            repaired |= {n: None for n, c in zip(row, cells, strict=True) if SURROGATE.search(c)}
            cells = list(map(escape_surrogates, cells))
        writer.writerow(cells)
    for name in repaired:
        on_repair(
            f"Column {name!r} holds half of a surrogate pair, which CSV cannot. It is written as "
            "an escape such as \\ud83d; JSON keeps it exactly."
        )
    return buffer.getvalue()


def escape_surrogates(text: str) -> str:
    """Return text that UTF-8 can hold, with each lone surrogate spelt as in JSON."""
    return SURROGATE.sub(_escape, text)
