"""A DataSet: tables, and the relations between them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from sharepoint_ds._errors import UnknownNameError, suggest
from sharepoint_ds._model.constraints import ForeignKey, Relation
from sharepoint_ds._model.extended import Extended
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row
from sharepoint_ds._model.table import Table, check_columns, rows_matching, same_table
from sharepoint_ds._model.validation import Violation, broken_facets, orphans, repeated_keys

__all__ = ["DataSet", "Relation", "ends_of", "namespace_of", "table_named"]


class DataSet:
    """Tables and their relations: what `decode` returns and `encode` takes.

    DataSets are equal when their settings, tables and relations are, in whatever order.

    Args:
        name: The DataSet's name.
        tables: The tables. They are not copied.
        relations: The relations between them.
        extended: The extended properties.
        namespace: The XML namespace of the data.
        prefix: The XML prefix that .NET gives it.
        locale: The culture by which .NET compares text, such as `"de-DE"`. `""` is the invariant
            culture, and `None` the reader's own.
        case_sensitive: Whether keys differ by letter case.
        enforce_constraints: Whether .NET refuses rows that break a constraint.
        main_table: The name of the table, if this stands for a DataTable that travels alone.

    Raises:
        KeyError: A relation or a foreign key names a table or a column that is not there.
        ValueError: Two tables or two relations cannot be told apart.
    """

    def __init__(
        self,
        name: str = "NewDataSet",
        tables: Iterable[Table] = (),
        *,
        relations: Iterable[Relation] = (),
        extended: Mapping[str, str] | None = None,
        namespace: str = "",
        prefix: str = "",
        locale: str | None = None,
        case_sensitive: bool = False,
        enforce_constraints: bool = True,
        main_table: str | None = None,
    ) -> None:
        if not isinstance(name, str):
            raise TypeError('A DataSet takes its name first: DataSet("Shop", tables).')
        tables, relations = list(tables), list(relations)
        if not all(isinstance(table, Table) for table in tables):
            raise TypeError("A DataSet's tables are a list of Table objects.")
        if not all(isinstance(relation, Relation) for relation in relations):
            raise TypeError("A DataSet's relations are a list of Relation objects.")
        self.name = name
        self.extended = Extended(extended)
        self.namespace = namespace
        self.prefix = prefix
        self.locale = locale
        self.enforce_constraints = enforce_constraints
        self.main_table = main_table
        self._tables = Named(tables)
        self._relations = Named(relations)
        self._case_sensitive = case_sensitive
        self._namesakes: dict[str, dict[str, Table]] = {}
        for table in self._tables:
            namesakes = self._namesakes.setdefault(table.name, {})
            if namespace_of(self, table) in namesakes:
                raise ValueError(f"Two tables are named {table.name!r}, in one namespace.")
            namesakes[namespace_of(self, table)] = table
            table._dataset_case_sensitive = case_sensitive
        self._check_links()

    def _check_links(self) -> None:
        if len({relation.name for relation in self._relations}) < len(self._relations):
            raise ValueError("Two relations have the same name.")
        for relation in self._relations:
            parent, child = ends_of(self, relation)
            check_columns(parent, relation.parent_columns)
            check_columns(child, relation.child_columns)
        for table in self._tables:
            for key in table.constraints:
                if isinstance(key, ForeignKey):
                    parent = table_named(self, key.parent_table, key.parent_namespace)
                    check_columns(parent, key.parent_columns)
        if self.main_table is not None and self.main_table not in self._namesakes:
            table_named(self, self.main_table, None)

    @property
    def tables(self) -> Named[Table]:
        """The tables, by position or by name."""
        return self._tables

    @property
    def relations(self) -> Named[Relation]:
        """The relations, by position or by name."""
        return self._relations

    @property
    def case_sensitive(self) -> bool:
        """Whether keys differ by letter case, in the tables that do not say."""
        return self._case_sensitive

    def children(self, row: Mapping[str, Any], relation: str | Relation) -> tuple[Row, ...]:
        """Return the current rows that a relation links to a row of its parent table."""
        link = self._relations[relation] if isinstance(relation, str) else relation
        _, child = ends_of(self, link)
        return tuple(rows_matching(child, link.child_columns, row, link.parent_columns))

    def parent(self, row: Mapping[str, Any], relation: str | Relation) -> Row | None:
        """Return the row that a relation links to a row of its child table, or `None`.

        Raises:
            ValueError: Several rows have the parent's key.
        """
        link = self._relations[relation] if isinstance(relation, str) else relation
        parent, _ = ends_of(self, link)
        found = list(rows_matching(parent, link.parent_columns, row, link.child_columns))
        if len(found) > 1:
            raise ValueError(f"By {link.name!r}, this row has {len(found)} parents: {row!r}.")
        return found[0] if found else None

    def accept_changes(self) -> None:
        """Accept the changes of every table."""
        for table in self._tables:
            table.accept_changes()

    def reject_changes(self) -> None:
        """Undo the changes of every table."""
        for table in self._tables:
            table.reject_changes()

    def validate(self) -> list[Violation]:
        """Return each breach of a key, a `nullable` or a length by a current row.

        The list is empty if all is well. `enforce_constraints` makes no difference to it.
        """
        violations: list[Violation] = []
        for table in self._tables:
            found = list(broken_facets(table))
            for key in table.constraints:
                if isinstance(key, ForeignKey):
                    parent = table_named(self, key.parent_table, key.parent_namespace)
                    found += orphans(table, key, parent)
                else:
                    found += repeated_keys(table, key)
            violations += sorted(found, key=lambda violation: violation.row)
        return violations

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DataSet):
            return NotImplemented
        mine, theirs = (
            {(table.name, namespace_of(dataset, table)): table for table in dataset.tables}
            for dataset in (self, other)
        )
        return (
            self._definition() == other._definition()
            and mine.keys() == theirs.keys()
            and all(same_table(table, theirs[key], key[1]) for key, table in mine.items())
        )

    def _definition(self) -> tuple[object, ...]:
        return (
            (self.name, self.namespace, self.prefix, self.main_table, self.extended),
            (self.locale, self._case_sensitive, self.enforce_constraints),
            set(map(self._spelt_out, self._relations)),
        )

    def _spelt_out(self, relation: Relation) -> Relation:
        above, below = (namespace_of(self, table) for table in ends_of(self, relation))
        return replace(relation, parent_namespace=above, child_namespace=below)

    def __repr__(self) -> str:
        return f"<DataSet {self.name!r}: {list(self._tables)}>"


def namespace_of(dataset: DataSet, table: Table) -> str:
    """Return a table's namespace, its own or inherited."""
    return dataset.namespace if table.namespace is None else table.namespace


def table_named(dataset: DataSet, name: str, namespace: str | None) -> Table:
    """Return the table that a relation or a foreign key means."""
    namesakes = dataset._namesakes.get(name, {})
    if namespace in namesakes:
        return namesakes[namespace]
    if namespace is None and len(namesakes) == 1:
        return next(iter(namesakes.values()))
    if namesakes:
        raise UnknownNameError(f"Give the namespace of table {name!r}: one of {list(namesakes)}.")
    raise UnknownNameError(f"There is no table {name!r}.{suggest(name, dataset._namesakes)}")


def ends_of(dataset: DataSet, relation: Relation) -> tuple[Table, Table]:
    """Return a relation's parent table and child table."""
    return (
        table_named(dataset, relation.parent_table, relation.parent_namespace),
        table_named(dataset, relation.child_table, relation.child_namespace),
    )
