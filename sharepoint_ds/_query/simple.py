"""The command line's comparisons, such as `Status=Open` or `Due<2025-01-01`."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime
from decimal import Decimal
from uuid import UUID

from sharepoint_ds._errors import QueryError, excerpt
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.values import Lookup, Term, User
from sharepoint_ds._query.conditions import Comparison, Condition
from sharepoint_ds._query.names import ColumnFinder

_COMPARISON = re.compile(r"([^=!<>~]+)(==|!=|<>|<=|>=|=|<|>|~)(.*)", re.DOTALL)
_OPERATORS = {"=": "==", "<>": "!=", "~": "contains"}
_TRUTH = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}


def parse_where(text: str, columns: Iterable[Column]) -> Condition | str:
    """Return the condition for one comparison. CAML is returned as it is.

    The column's type decides how the value is read. Nothing after `=` means empty, and `~` means
    "contains". A lookup or a person goes by its text, or by its ID if written as `#7`.
    """
    if text.lstrip().startswith("<"):
        return text
    match = _COMPARISON.fullmatch(text)
    if not match:
        raise QueryError(
            f"{excerpt(text)} is no comparison. Write one such as Status=Open or Due<2025-01-01, "
            "with = != < <= > >= or ~ (contains), or write CAML."
        )
    column = ColumnFinder(columns)(_unquote(match[1]))
    operator, value = _OPERATORS.get(match[2], match[2]), _unquote(match[3])
    if operator == "contains" or not value:
        return Comparison(column.name, operator, value)
    is_quoted = value != match[3].strip()
    if column.python_type in (Lookup, User, Term) and not is_quoted:
        by_id = re.fullmatch("#([0-9]{1,10})", value)
        return Comparison(column.name, operator, int(by_id[1]) if by_id else value)
    read, example = _READERS.get(column.python_type, (str, ""))
    try:
        return Comparison(column.name, operator, read(value))
    except (ValueError, ArithmeticError, KeyError):
        raise QueryError(
            f"{column.name} is a {column.type} column, and takes {example}, not {excerpt(value)}."
        ) from None


def _unquote(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


def _moment(text: str) -> date:
    if len(text) <= len("2025-01-31"):
        return date.fromisoformat(text)
    moment = datetime.fromisoformat(text)
    if moment.tzinfo is None:
        raise ValueError("no zone")
    return moment


_MOMENT = (_moment, "a day such as 2025-01-31, or a time with its zone such as 2025-01-31T09:00Z")
_READERS: dict[type, tuple[Callable[[str], object], str]] = {
    int: (int, "a whole number"),
    float: (Decimal, "a number"),
    Decimal: (Decimal, "a number"),
    bool: (lambda text: _TRUTH[text.lower()], "yes or no"),
    UUID: (UUID, "a GUID"),
    date: _MOMENT,
    datetime: _MOMENT,
}
