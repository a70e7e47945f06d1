"""The `_exact` column: where a typed table keeps the cells that its own types cannot hold.

A formula error has no place in a column of numbers, nor half a surrogate pair in UTF-8. Arrow,
pandas, Parquet and SQL all deal with such a cell alike: its column gets the nearest value or a
null, and the row's `_exact` cell gets a JSON object with the true value under the column's name.
"""

import dataclasses
import re
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from sharepoint_ds._model.column import Column
from sharepoint_ds._model.plain import SURROGATE
from sharepoint_ds._model.unreadable import Unreadable
from sharepoint_ds._model.values import FormulaError

EXACT = "_exact"


def exact_name(columns: Iterable[Column]) -> str:
    """Return the name of the `_exact` column beside these columns."""
    taken = {column.name for column in columns}
    name = EXACT
    while name in taken:
        name += "_"
    return name


def replace_characters(value: Any, unfit: re.Pattern[str] = SURROGATE) -> Any:
    """Return the value with U+FFFD for each unfit character, in all of its parts."""
    if isinstance(value, str):
        return unfit.sub("\ufffd", value)
    if isinstance(value, tuple | list):
        return tuple(replace_characters(each, unfit) for each in value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        parts = {part.name: getattr(value, part.name) for part in dataclasses.fields(value)}
        return type(value)(**{name: replace_characters(v, unfit) for name, v in parts.items()})
    return value


def misfit_message(name: str, value: object, nearest: object, exact: str) -> str:
    """Say what became of a cell. The text is the same for all like it, so that it is said once."""
    if nearest is None:
        what, fate = _describe(value), "Such cells are null"
    elif isinstance(nearest, float):
        what, fate = "numbers with too many digits", "They are rounded"
    else:
        what = "characters that cannot be stored, such as NUL or half a surrogate pair"
        fate = "Each is replaced by U+FFFD"
    return f"Column {name!r} holds {what}. {fate}, and the column {exact!r} has the true values."


def _describe(value: object) -> str:
    if isinstance(value, FormulaError):
        return "formula errors"
    if isinstance(value, Unreadable):
        return "text that cannot be read"
    if isinstance(value, datetime) and value.utcoffset() is None:
        return "times with no zone, where times with one are expected"
    return f"{type(value).__name__} values that do not fit its type"
