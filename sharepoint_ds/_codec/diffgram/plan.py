"""What a schema says of a DataSet, before it has rows."""

from dataclasses import dataclass, field
from typing import Any

from sharepoint_ds._errors import DecodeError
from sharepoint_ds._limits import Limits, past_limit
from sharepoint_ds._model.column import Column, column_namespace
from sharepoint_ds._model.constraints import Constraint, Relation


@dataclass(eq=False)
class TablePlan:
    """One table.

    Attributes:
        name: Its name, unescaped.
        namespace: The namespace of its rows.
        settings: Further arguments for `Table`.
        columns: Its columns in order. Only `add_column` adds to them.
        by_name: The same columns by name.
        constraints: Its constraints, by name.
        nested: The tables whose rows may sit inside its rows, each with its relation once known.
        nillable: Whether a row may be nil, which makes its own text null.
        generated_key: The name of the key that nesting alone gave it, if any.
    """

    name: str
    namespace: str
    settings: dict[str, Any] = field(default_factory=dict)
    columns: list[Column] = field(default_factory=list)
    by_name: dict[str, Column] = field(default_factory=dict)
    constraints: dict[str, Constraint] = field(default_factory=dict)
    nested: dict["TablePlan", Relation | None] = field(default_factory=dict)
    nillable: bool = False
    generated_key: str | None = None

    def add_column(self, column: Column, limits: Limits, position: int | None = None) -> None:
        """Add a column, unless another branch of a choice has already declared it."""
        if earlier := self.by_name.get(column.name):
            if (earlier.mapping, earlier.namespace) != (column.mapping, column.namespace):
                message = "The schema gives two columns this name."
                raise DecodeError(message, table=self.name, column=column.name)
            return
        if len(self.columns) >= limits.columns:
            raise past_limit(limits, "columns", "The number of columns", table=self.name)
        self.by_name[column.name] = column
        self.columns.insert(len(self.columns) if position is None else position, column)

    def namespace_of(self, column: Column) -> str:
        """Return the namespace in which a column's cells travel."""
        return column_namespace(column, self.namespace)


@dataclass
class Plan:
    """One DataSet: its name, further arguments for `DataSet`, its tables and its relations."""

    name: str
    settings: dict[str, Any] = field(default_factory=dict)
    tables: dict[tuple[str, str], TablePlan] = field(default_factory=dict)
    relations: list[Relation] = field(default_factory=list)
