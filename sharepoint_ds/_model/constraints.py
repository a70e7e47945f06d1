"""The keys of a table, and the relations between tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, MISSING, dataclass, field, fields, replace
from itertools import count
from typing import Any, Literal, TypeAlias, get_args

from sharepoint_ds._model.column import Column
from sharepoint_ds._model.extended import Extended

Rule: TypeAlias = Literal["Cascade", "None", "SetNull", "SetDefault"]


def column_names(names: str | Iterable[str]) -> tuple[str, ...]:
    """Return one name, or several, as a tuple."""
    return (names,) if isinstance(names, str) else tuple(names)


def _settle(link: Any, *keys: str) -> None:
    """Freeze what a constraint or a relation was given, and check that its keys pair up."""
    object.__setattr__(link, "extended", Extended(link.extended))
    for key in keys:
        object.__setattr__(link, key, column_names(getattr(link, key)))
    if not link.name:
        raise ValueError(f"A {type(link).__name__} needs a name.")
    sizes = {len(getattr(link, key)) for key in keys}
    if 0 in sizes:
        raise ValueError(f"{link.name!r} needs at least one column.")
    if len(sizes) > 1:
        raise ValueError(f"{link.name!r} needs as many child columns as parent columns.")


def _short_repr(link: Any) -> str:
    parts = []
    for part in fields(link):
        value = getattr(link, part.name)
        if not part.kw_only:
            parts.append(repr(value))
        elif value != ({} if part.default is MISSING else part.default):
            parts.append(f"{part.name}={value!r}")
    return f"{type(link).__name__}({', '.join(parts)})"


@dataclass(frozen=True, slots=True, repr=False)
class UniqueConstraint:
    """No two rows of a table may agree in all of these columns.

    Attributes:
        name: Its name, which no other constraint of the table has.
        columns: The names of the columns. The constructor also takes a single name.
        primary_key: Whether it is the table's primary key.
        extended: The extended properties.
    """

    name: str
    columns: Sequence[str]
    _: KW_ONLY
    primary_key: bool = False
    extended: Mapping[str, str] = field(default_factory=Extended)

    def __post_init__(self) -> None:
        _settle(self, "columns")

    __repr__ = _short_repr


@dataclass(frozen=True, slots=True, repr=False)
class ForeignKey:
    """Each row of a table must have a parent row, unless all these columns are empty.

    The rules tell .NET what to do to the children of a row that changes. Editing a `Table` does
    not apply them.

    Attributes:
        name: Its name, which no other constraint of the table has.
        columns: The names of the columns. The constructor also takes a single name.
        parent_table: The name of the parents' table.
        parent_columns: The matching columns there, which a `UniqueConstraint` covers.
        parent_namespace: That table's namespace, only where two tables have its name.
        update_rule: `"Cascade"`, `"None"`, `"SetNull"` or `"SetDefault"`.
        delete_rule: One of the same.
        accept_reject_rule: `"None"` or `"Cascade"`.
        extended: The extended properties.
    """

    name: str
    columns: Sequence[str]
    parent_table: str
    parent_columns: Sequence[str]
    _: KW_ONLY
    parent_namespace: str | None = None
    update_rule: Rule = "Cascade"
    delete_rule: Rule = "Cascade"
    accept_reject_rule: Literal["None", "Cascade"] = "None"
    extended: Mapping[str, str] = field(default_factory=Extended)

    def __post_init__(self) -> None:
        _settle(self, "columns", "parent_columns")
        for name, allowed in [
            ("update_rule", get_args(Rule)),
            ("delete_rule", get_args(Rule)),
            ("accept_reject_rule", ("None", "Cascade")),
        ]:
            if (rule := getattr(self, name)) not in allowed:
                raise ValueError(f"The {name} of {self.name!r} is one of {allowed}, not {rule!r}.")

    __repr__ = _short_repr


@dataclass(frozen=True, slots=True, repr=False)
class Relation:
    """A path between parent rows and child rows. Only a `ForeignKey` demands that it leads on.

    Attributes:
        name: Its name, which no other relation of the DataSet has.
        parent_table: The name of the parents' table.
        parent_columns: The names of the key's columns. The constructor also takes a single name.
        child_table: The name of the children's table.
        child_columns: The matching columns there.
        nested: Whether XML holds each child inside its parent.
        parent_namespace: The parent table's namespace, only where two tables have its name.
        child_namespace: Likewise for the child table.
        extended: The extended properties.
    """

    name: str
    parent_table: str
    parent_columns: Sequence[str]
    child_table: str
    child_columns: Sequence[str]
    _: KW_ONLY
    nested: bool = False
    parent_namespace: str | None = None
    child_namespace: str | None = None
    extended: Mapping[str, str] = field(default_factory=Extended)

    def __post_init__(self) -> None:
        _settle(self, "parent_columns", "child_columns")

    __repr__ = _short_repr


Constraint: TypeAlias = UniqueConstraint | ForeignKey


def settle_keys(
    columns: Sequence[Column], primary_key: tuple[str, ...], given: Iterable[Constraint]
) -> tuple[list[Column], list[Constraint]]:
    """Make a table's columns, primary key and constraints say the same, as .NET does."""
    constraints = list(given)
    taken = {constraint.name for constraint in constraints}
    if len(taken) < len(constraints):
        raise ValueError("Two constraints of one table have the same name.")
    free_names = (name for n in count(1) if (name := f"Constraint{n}") not in taken)
    keys = {tuple(c.columns): c for c in constraints if isinstance(c, UniqueConstraint)}

    if key := keys.get(primary_key):
        constraints[constraints.index(key)] = replace(key, primary_key=True)
    elif primary_key:
        keys[primary_key] = UniqueConstraint(next(free_names), primary_key, primary_key=True)
        constraints.append(keys[primary_key])
    constraints += [
        UniqueConstraint(next(free_names), column.name)
        for column in columns
        if column.unique and (column.name,) not in keys
    ]

    required = set(primary_key_of(constraints))
    settled = []
    for column in columns:
        if (column.name,) in keys and not column.unique:
            column = replace(column, unique=True)
        if column.name in required and column.nullable:
            column = replace(column, nullable=False)
        settled.append(column)
    return settled, constraints


def primary_key_of(constraints: Iterable[Constraint]) -> tuple[str, ...]:
    """Return the names of the primary key's columns, which are none if there is no such key."""
    keys = [c.columns for c in constraints if isinstance(c, UniqueConstraint) and c.primary_key]
    if len(keys) > 1:
        raise ValueError(f"A table has one primary key, not {keys[0]} and {keys[1]}.")
    return tuple(keys[0]) if keys else ()
