"""How a DataSet will be laid out in XML, and what of it a DiffGram cannot hold."""

import re
from dataclasses import dataclass, field

from sharepoint_ds._codec.diffgram.columns import DATE_TIME_MODES
from sharepoint_ds._codec.diffgram.names import encode_name
from sharepoint_ds._codec.diffgram.types import SCALARS
from sharepoint_ds._codec.diffgram.write_cells import type_to_write
from sharepoint_ds._codec.diffgram.write_tags import Attributes
from sharepoint_ds._errors import DecodeError, EncodeError
from sharepoint_ds._model.column import Column, column_namespace
from sharepoint_ds._model.constraints import Relation
from sharepoint_ds._model.dataset import DataSet, ends_of, namespace_of
from sharepoint_ds._model.table import Table
from sharepoint_ds._xml import escape_attribute, parse

_MAPPINGS = ("Element", "Attribute", "Hidden", "SimpleContent")


@dataclass(frozen=True)
class Field:
    """A column, with its .NET type, its XML name and its namespace."""

    column: Column
    type: str
    tag: str
    namespace: str


@dataclass(eq=False)
class Shape:
    """A table, with its XML name, its namespace, its fields, and its nested relations' far ends."""

    table: Table
    tag: str
    namespace: str
    fields: dict[str, Field]
    children: dict["Shape", Relation] = field(default_factory=dict)
    parents: dict["Shape", Relation] = field(default_factory=dict)


class Layout:
    """The shapes of a DataSet's tables."""

    def __init__(self, dataset: DataSet) -> None:
        if not dataset.name:
            raise EncodeError("The DataSet needs a name.")
        if dataset.main_table is not None and len(dataset.tables) > 1:
            raise EncodeError(
                "With main_table, .NET reads that table and drops the others. Send it alone, or "
                "set main_table to None."
            )
        self.dataset = dataset
        self._shapes = {id(table): _shape(dataset, table) for table in dataset.tables}
        self.shapes = list(self._shapes.values())
        for relation in dataset.relations:
            parent, child = self.ends(relation)
            if relation.nested:
                _nest(parent, child, relation)
        used = [dataset.namespace, *(shape.namespace for shape in self.shapes)]
        used += (cell.namespace for shape in self.shapes for cell in shape.fields.values())
        self.prefixes = {namespace: f"n{n}" for n, namespace in enumerate(dict.fromkeys(used))}
        self.prefixes.pop("", None)
        for namespace in self.prefixes:
            _check_namespace(namespace)

    def shape(self, table: Table) -> Shape:
        """Return a table's shape."""
        return self._shapes[id(table)]

    def ends(self, relation: Relation) -> tuple[Shape, Shape]:
        """Return the shapes of a relation's parent table and child table."""
        parent, child = ends_of(self.dataset, relation)
        return self.shape(parent), self.shape(child)

    def qualified(self, namespace: str, tag: str) -> str:
        """Return a name with the prefix of its namespace, if it has one."""
        return f"{self.prefixes[namespace]}:{tag}" if namespace else tag

    def declarations(self) -> Attributes:
        """Return the attributes that declare those prefixes."""
        return {f"xmlns:{prefix}": namespace for namespace, prefix in self.prefixes.items()}


def _shape(dataset: DataSet, table: Table) -> Shape:
    if not table.name:
        raise EncodeError("Each table needs a name.")
    namespace = namespace_of(dataset, table)
    fields = {}
    for column in table.columns:
        try:
            fields[column.name] = _field(column, namespace)
        except ValueError as error:
            raise EncodeError(str(error), table=table.name, column=column.name) from None
    mappings = [column.mapping for column in table.columns]
    if (
        "SimpleContent" in mappings
        and mappings.count("SimpleContent") + mappings.count("Element") > 1
    ):
        message = "Beside a SimpleContent column, the others must be Attribute or Hidden."
        raise EncodeError(message, table=table.name)
    return Shape(table, encode_name(table.name), namespace, fields)


def _field(column: Column, table_namespace: str) -> Field:
    type_name = type_to_write(column)
    if column.mapping not in _MAPPINGS:
        raise ValueError(f"Its mapping is {column.mapping!r}, not one of {_MAPPINGS}.")
    if column.date_time_mode not in DATE_TIME_MODES:
        raise ValueError(f"Its date_time_mode is not one of {DATE_TIME_MODES}.")
    if column.mapping != "Element" and type_name not in SCALARS:
        raise ValueError(f'A column of {type_name} needs mapping="Element".')
    namespace = column_namespace(column, table_namespace)
    tag = re.sub("^x(?=mlns$)", "_x0078_", encode_name(column.name))
    return Field(column, type_name, tag, namespace)


def _nest(parent: Shape, child: Shape, relation: Relation) -> None:
    elements = {
        (cell.namespace, cell.tag)
        for cell in parent.fields.values()
        if cell.column.mapping == "Element"
    }
    if child in parent.children:
        problem = f"{parent.children[child].name!r} already nests that table here"
    elif any(column.mapping == "SimpleContent" for column in parent.table.columns):
        problem = "a table with a SimpleContent column can hold no elements"
    elif (child.namespace, child.tag) in elements:
        problem = "a column has the child table's name"
    else:
        parent.children[child] = child.parents[parent] = relation
        return
    raise EncodeError(f"{relation.name!r} cannot be nested: {problem}.", table=parent.table.name)


def _check_namespace(namespace: str) -> None:
    try:
        parse(f'<a xmlns:n="{escape_attribute(namespace)}"/>')
    except DecodeError:
        raise EncodeError(f"XML reserves the namespace {namespace!r}.") from None
    if not namespace.isprintable() or namespace != " ".join(namespace.split()):
        raise EncodeError(f"The namespace {namespace!r} has control characters or stray spaces.")
