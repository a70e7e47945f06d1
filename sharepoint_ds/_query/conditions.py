"""`F` and the conditions that it builds. They mean nothing until a list's schema types them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NoReturn

from sharepoint_ds._errors import QueryError, excerpt

# Farms fail at about 160 levels. A run of one operator costs one level here, and a few in CAML.
_DEEPEST = 100


class Condition:
    """A filter on a list's items, built from `F`. Combine conditions with `&` and `|`.

    `and`, `or`, `not` and `a < F.X < b` raise `QueryError`, since Python would drop a part.
    """

    __slots__ = ()

    def __and__(self, other: "Condition") -> "Condition":
        return _join("And", self, other)

    def __or__(self, other: "Condition") -> "Condition":
        return _join("Or", self, other)

    def __rand__(self, other: object) -> NoReturn:
        _missing_brackets(other)

    __ror__ = __rand__

    def __invert__(self) -> NoReturn:
        raise QueryError("CAML cannot negate. Use the opposite test, such as != or is_not_null().")

    def __bool__(self) -> NoReturn:
        raise QueryError(
            "A condition has no truth value, so `and`, `or`, `not`, `in` and `a < F.X < b` cannot "
            "work. Use & and |, with brackets round each part: (F.A > 1) & (F.A < 5)."
        )


@dataclass(frozen=True, slots=True, repr=False)
class Comparison(Condition):
    """One test of one column. `operator` is spelt as in Python: `<=`, `is_in`."""

    name: str
    operator: str
    value: object = None

    def __repr__(self) -> str:
        column = repr(ColumnName(self.name))
        if not self.operator.isidentifier():
            return f"{column} {self.operator} {self.value!r}"
        return f"{column}.{self.operator}({'' if self.value is None else excerpt(self.value)})"


@dataclass(frozen=True, slots=True, repr=False)
class Junction(Condition):
    """Any number of conditions under one operator."""

    operator: Literal["And", "Or"]
    parts: tuple[Condition, ...]
    depth: int

    def __repr__(self) -> str:
        return (" & " if self.operator == "And" else " | ").join(f"({p!r})" for p in self.parts)


def _join(operator: Literal["And", "Or"], left: Condition, right: object) -> Condition:
    if not isinstance(right, Condition):
        _missing_brackets(right)
    parts: tuple[Condition, ...] = ()
    depth = 1
    for side in (left, right):
        if isinstance(side, Junction) and side.operator == operator:
            parts += side.parts
            depth = max(depth, side.depth)
        else:
            parts += (side,)
            depth = max(depth, side.depth + 1 if isinstance(side, Junction) else 1)
    if depth > _DEEPEST:
        raise QueryError(f"& and | alternate over {_DEEPEST} levels deep, which farms refuse.")
    return Junction(operator, parts, depth)


def _missing_brackets(operand: object) -> NoReturn:
    raise QueryError(
        f"& and | join conditions, and {excerpt(operand)} is none. They bind more tightly than "
        "comparisons, so put brackets round each part: (F.A == 1) & (F.B == 2)."
    )


class ColumnName:
    """A column in a condition: what `F.Name` and `F["Display name"]` give."""

    __slots__ = ("_name",)

    def __init__(self, name: str) -> None:
        self._name = name

    def __eq__(self, value: object) -> Condition:  # type: ignore[override]
        return Comparison(self._name, "==", value)

    def __ne__(self, value: object) -> Condition:  # type: ignore[override]
        return Comparison(self._name, "!=", value)

    def __lt__(self, value: object) -> Condition:
        return Comparison(self._name, "<", value)

    def __le__(self, value: object) -> Condition:
        return Comparison(self._name, "<=", value)

    def __gt__(self, value: object) -> Condition:
        return Comparison(self._name, ">", value)

    def __ge__(self, value: object) -> Condition:
        return Comparison(self._name, ">=", value)

    def is_in(self, values: Iterable[object]) -> Condition:
        """Match any of the values. There may be any number; with none, nothing matches."""
        if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
            raise QueryError(f"{self!r}.is_in takes a list of values, not {excerpt(values)}.")
        # A set's order differs between runs, and a request must not, or it could not be replayed.
        ordered = sorted(values, key=repr) if isinstance(values, set | frozenset) else values
        return Comparison(self._name, "is_in", tuple(ordered))

    def contains(self, text: str) -> Condition:
        """Match a value that has this text in it, in any letter case."""
        return Comparison(self._name, "contains", text)

    def startswith(self, text: str) -> Condition:
        """Match a value that starts with this text, in any letter case."""
        return Comparison(self._name, "startswith", text)

    def is_null(self) -> Condition:
        """Match an empty value."""
        return Comparison(self._name, "is_null")

    def is_not_null(self) -> Condition:
        """Match a value that is not empty."""
        return Comparison(self._name, "is_not_null")

    def __and__(self, other: object) -> NoReturn:
        _missing_brackets(self)

    __or__ = __rand__ = __ror__ = __and__

    def __bool__(self) -> NoReturn:
        raise QueryError(f"{self!r} is a column, not a condition. Compare it: {self!r} == True")

    def __repr__(self) -> str:
        return f"F.{self._name}" if self._name.isidentifier() else f"F[{self._name!r}]"


class _Columns:
    """Names a column in a condition: `F.Status == "Open"`, `F["Due Date"].is_null()`.

    A column takes `== != < <= > >=`, `is_in`, `contains`, `startswith`, `is_null` and
    `is_not_null`. Names and values are checked against the list before any item is asked for.
    """

    __slots__ = ()
    __iter__ = None  # with __getitem__ alone, Python would iterate for ever

    def __getattr__(self, name: str) -> ColumnName:
        if name.startswith("__") and name.endswith("__"):
            raise AttributeError(name)
        return ColumnName(name)

    def __getitem__(self, name: str) -> ColumnName:
        if not isinstance(name, str):
            raise QueryError(f"A column's name is text, not {excerpt(name)}.")
        return ColumnName(name)

    def __repr__(self) -> str:
        return "F"


F = _Columns()
