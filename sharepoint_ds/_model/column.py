"""A column of a list, a rowset or a DataSet's table."""

import builtins
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from sharepoint_ds._model.extended import Extended
from sharepoint_ds._model.row import RowIndex
from sharepoint_ds._model.types import cell_type, dotnet_name


@dataclass(frozen=True, slots=True, init=False, eq=False, repr=False)
class Column:
    """A column: its name, its type and its facets. Each attribute is also an argument.

    Attributes:
        name: The internal name, which is the key in a row.
        type: The source's own name for the type: `"Currency"`, `"System.Int32"` or `"i4"`. The
            constructor also takes a Python type, and picks the .NET type that holds it.
        title: The display name, or a DataSet's caption. By default the name.
        python_type: The type of the values. A calculated cell may also be a `FormulaError`.
        multi: Whether a cell is a tuple of such values.
        nullable: Whether a cell may be empty.
        read_only: Whether the source forbids writing to it, as it does where there is a formula.
        unique: Whether no two rows may have the same value.
        default: The value for new rows. Only in a rowset does it stand for an absent value.
        min_length: The shortest text or binary value allowed.
        max_length: The longest text or binary value allowed.
        choices: The values that a choice column offers or an enumeration allows.
        expression: The formula of a calculated column, as text.
        extended: The extended properties.
        hidden: Whether a list hides it from its users.
        indexed: Whether a list has an index on it.
        text_field: For a taxonomy column, the hidden note column that holds its terms' GUIDs.
        attributes: Everything that a list's schema says of it, as text.
        mapping: How a DiffGram holds it: `"Element"`, `"Attribute"`, `"Hidden"` or
            `"SimpleContent"`.
        namespace: Its XML namespace in a DiffGram. By default, what its table implies.
        prefix: Its XML prefix in a DiffGram.
        auto_increment: Whether .NET numbers new rows in it.
        auto_increment_seed: The first such number.
        auto_increment_step: The distance between such numbers.
        date_time_mode: `"UnspecifiedLocal"`, `"Unspecified"`, `"Local"` or `"Utc"`.
        xsd_type: `"time"` for a `System.DateTime` column that a schema declares as `xs:time`.
        db_type: A rowset's `rs:dbtype`, such as `"currency"`.
        precision: The number of digits that a rowset declares.
        scale: How many of those follow the decimal point.
    """

    name: str
    type: str
    title: str
    python_type: builtins.type
    multi: bool
    nullable: bool
    read_only: bool
    unique: bool
    default: Any
    min_length: int | None
    max_length: int | None
    choices: tuple[str, ...]
    expression: str | None
    extended: Extended
    hidden: bool
    indexed: bool
    text_field: str | None
    attributes: Extended
    mapping: str
    namespace: str | None
    prefix: str
    auto_increment: bool
    auto_increment_seed: int
    auto_increment_step: int
    date_time_mode: str
    xsd_type: str | None
    db_type: str | None
    precision: int | None
    scale: int | None

    def __init__(
        self,
        name: str,
        type: str | builtins.type = "System.String",
        *,
        title: str | None = None,
        python_type: builtins.type | None = None,
        multi: bool | None = None,
        nullable: bool = True,
        read_only: bool = False,
        unique: bool = False,
        default: Any = None,
        min_length: int | None = None,
        max_length: int | None = None,
        choices: Iterable[str] = (),
        expression: str | None = None,
        extended: Mapping[str, str] | None = None,
        hidden: bool = False,
        indexed: bool = False,
        text_field: str | None = None,
        attributes: Mapping[str, str] | None = None,
        mapping: str = "Element",
        namespace: str | None = None,
        prefix: str = "",
        auto_increment: bool = False,
        auto_increment_seed: int = 0,
        auto_increment_step: int = 1,
        date_time_mode: str = "UnspecifiedLocal",
        xsd_type: str | None = None,
        db_type: str | None = None,
        precision: int | None = None,
        scale: int | None = None,
    ) -> None:
        facets = dict(locals())
        if not isinstance(name, str) or not name:
            raise ValueError(f"A column's name is text that is not empty, not {name!r}.")
        type_name = type if isinstance(type, str) else dotnet_name(type) + "[]" * bool(multi)
        usual_type, usually_multi = cell_type(type_name)
        facets.update(
            type=type_name,
            title=name if title is None else title,
            python_type=python_type or usual_type,
            multi=usually_multi if multi is None else multi,
            read_only=read_only or bool(expression),
            choices=tuple(choices),
            extended=Extended(extended),
            attributes=Extended(attributes),
        )
        for facet in _FACETS:
            object.__setattr__(self, facet, facets[facet])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Column):
            return NotImplemented
        pairs = ((getattr(self, facet), getattr(other, facet)) for facet in _FACETS)
        return all(a == b or (a != a and b != b) for a, b in pairs)  # a default may be NaN

    def __hash__(self) -> int:
        return hash((self.name, self.type))

    def __repr__(self) -> str:
        plain = Column(self.name, self.type)
        facets = "".join(
            f", {facet}={getattr(value, '__name__', None) or repr(value)}"
            for facet in _FACETS
            if facet != "attributes" and (value := getattr(self, facet)) != getattr(plain, facet)
        )
        return f"Column({self.name!r}, {self.type!r}{facets})"


_FACETS = tuple(field.name for field in fields(Column))


def as_text(column: Column) -> Column:
    """Return the column as it is when its cells hold the wire text."""
    return replace(column, python_type=str, multi=False)


def column_namespace(column: Column, table_namespace: str) -> str:
    """Return a column's namespace: its own, or its table's, or none for an attribute."""
    if column.namespace is not None:
        return column.namespace
    return "" if column.mapping == "Attribute" else table_namespace


def row_index(columns: Iterable[Column], *, fold_case: bool = False) -> RowIndex:
    """Return the index for rows of these columns."""
    columns = tuple(columns)
    return RowIndex(
        [column.name for column in columns],
        titles=[column.title for column in columns],
        fold_case=fold_case,
    )
