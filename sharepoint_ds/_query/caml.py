"""Conditions and sort orders as CAML text."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from sharepoint_ds._errors import QueryError, excerpt
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.values import Lookup, Term, Url, User
from sharepoint_ds._query.conditions import Comparison, Condition, Junction
from sharepoint_ds._query.literals import Literal, literal, text_literal
from sharepoint_ds._query.names import ColumnFinder
from sharepoint_ds._xml import escape_attribute

# With more values in one In, a farm no longer uses the column's index.
IN_SIZE = 60

_TAGS = {"==": "Eq", "!=": "Neq", "<": "Lt", "<=": "Leq", ">": "Gt", ">=": "Geq"}
_TEXT_TAGS = {"contains": "Contains", "startswith": "BeginsWith"}


class SortKey(NamedTuple):
    """One column of a sort order."""

    name: str
    ascending: bool = True


def field_ref(name: str, attributes: str = "") -> str:
    """Return a `FieldRef` element."""
    return f'<FieldRef Name="{escape_attribute(name)}"{attributes}/>'


def id_test(tag: str, number: int) -> str:
    """Return a comparison, such as `Gt`, of the item's ID."""
    return f'<{tag}>{field_ref("ID")}<Value Type="Counter">{number}</Value></{tag}>'


NOTHING = id_test("Eq", 0)


def join(tag: str, parts: Sequence[str]) -> str:
    """Join conditions by `And` or `Or`, which take exactly two, in a tree of the least depth."""
    parts = [part for part in parts if part]
    if len(parts) < 2:
        return "".join(parts)
    middle = (len(parts) + 1) // 2
    return f"<{tag}>{join(tag, parts[:middle])}{join(tag, parts[middle:])}</{tag}>"


def query(where: str, order: Sequence[SortKey]) -> str:
    """Return a `Query` element."""
    keys = "".join(
        field_ref(key.name, f' Ascending="{str(key.ascending).upper()}"') for key in order
    )
    return f"<Query>{where and f'<Where>{where}</Where>'}<OrderBy>{keys}</OrderBy></Query>"


class Compiler:
    """Turns conditions into CAML for one list.

    Args:
        find: The list's columns.
        modern: Whether the server is 2010 or later, and so knows `In` and `NotIncludes`.
    """

    def __init__(self, find: ColumnFinder, *, modern: bool = True) -> None:
        self._find = find
        self._modern = modern

    def __call__(self, condition: Condition) -> str:
        """Return what goes inside `Where`, or raise `QueryError`."""
        if isinstance(condition, Junction):
            return join(condition.operator, [self(part) for part in condition.parts])
        if not isinstance(condition, Comparison):
            raise QueryError("Build a condition from F, as in F.Status == 'Open'.")
        column = self._find(condition.name)
        operator, value = condition.operator, condition.value
        if operator == "is_in" and isinstance(value, tuple):
            return self._any_of(column, value)
        if operator in _TEXT_TAGS:
            return self._text_test(column, operator, value)
        if operator in _TAGS:
            return self._compare(column, operator, value)
        return _null_test(column, operator == "is_null")

    def _compare(self, column: Column, operator: str, value: object) -> str:
        several = column.multi and isinstance(value, tuple | list)
        if _is_empty(value) or several:
            if operator not in ("==", "!="):
                raise QueryError(f"{column.name} cannot be {operator} {excerpt(value)}.")
            if isinstance(value, tuple | list) and value:
                parts = [self._compare(column, operator, part) for part in value]
                return join("And" if operator == "==" else "Or", parts)
            return _null_test(column, operator == "==")
        typed = _literal(column, value)
        if isinstance(value, datetime) and value.microsecond:
            # Stored times are whole seconds, and so is the literal, which now lies just before.
            if operator in ("==", "!="):
                return NOTHING if operator == "==" else id_test("Gt", 0)
            operator = "<=" if operator in ("<", "<=") else ">"
        tag = _TAGS[operator]
        if tag != "Neq" or column.name == "ID":
            return _test(tag, column, typed)
        if self._modern and column.multi and column.python_type is not str:
            tag = "NotIncludes"
        # Whether Neq matches an empty value is unsure. In Python, None is unequal to anything.
        return join("Or", [_test(tag, column, typed), _null_test(column, True)])

    def _text_test(self, column: Column, operator: str, value: object) -> str:
        if column.python_type not in (str, Lookup, User, Term, Url):
            raise QueryError(f"{operator}() is for text, and {column.name} is a {column.type}.")
        if not isinstance(value, str) or not value:
            raise QueryError(f"{operator}() takes text that is not empty, not {excerpt(value)}.")
        return _test(_TEXT_TAGS[operator], column, text_literal(column, value))

    def _any_of(self, column: Column, values: Sequence[object]) -> str:
        # In ignores the time of a date, and is not known to work on a multi-valued column.
        can_use_in = self._modern and not column.multi
        parts: dict[str, None] = {}
        listed: dict[bool, dict[str, None]] = {}
        for value in values:
            typed = None if _is_empty(value) or not can_use_in else _literal(column, value)
            if typed is None or typed.xml.startswith('<Value Type="DateTime"'):
                parts[self._compare(column, "==", value)] = None
            else:
                listed.setdefault(typed.by_id, {})[typed.xml] = None
        for by_id, distinct in listed.items():
            texts = list(distinct)
            for start in range(0, len(texts), IN_SIZE):
                chunk = f"<Values>{''.join(texts[start : start + IN_SIZE])}</Values>"
                parts[_test("In", column, Literal(chunk, by_id))] = None
        return join("Or", list(parts)) or NOTHING


def _is_empty(value: object) -> bool:
    """Tell the values that SharePoint stores as nothing."""
    return value is None or (isinstance(value, str | tuple | list) and not value)


def _literal(column: Column, value: object) -> Literal:
    try:
        return literal(column, value)
    except ValueError as error:
        raise QueryError(
            f"{column.name} is a {column.type} column and cannot be compared with "
            f"{excerpt(value)}. It takes {error}."
        ) from None


def _test(tag: str, column: Column, value: Literal) -> str:
    reference = field_ref(column.name, ' LookupId="TRUE"' if value.by_id else "")
    return f"<{tag}>{reference}{value.xml}</{tag}>"


def _null_test(column: Column, is_null: bool) -> str:
    tag = "IsNull" if is_null else "IsNotNull"
    return f"<{tag}>{field_ref(column.name)}</{tag}>"
