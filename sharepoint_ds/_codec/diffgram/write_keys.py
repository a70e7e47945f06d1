"""Writes constraints and relations as identity constraints and annotations."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, count

from sharepoint_ds._codec.diffgram.layout import Layout, Shape
from sharepoint_ds._codec.diffgram.names import encode_name
from sharepoint_ds._codec.diffgram.write_tags import Attributes, element, properties, unless
from sharepoint_ds._errors import EncodeError
from sharepoint_ds._model.constraints import Constraint, ForeignKey, Relation, UniqueConstraint
from sharepoint_ds._model.dataset import table_named

Link = tuple[Shape, Sequence[str], Shape, Sequence[str]]


class KeyWriter:
    """The keys of a DataSet.

    Attributes:
        xml: The identity constraints, which belong in the DataSet's element.
        unkeyed: The relations that no foreign key carries, and that so need an annotation.
    """

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._namesakes = Counter(shape.tag for shape in layout.shapes)
        self._taken: set[str] = set()
        self._unique_names: dict[tuple[Shape, Sequence[str]], str] = {}
        self._waiting: dict[Link, list[Relation]] = {}
        for relation in layout.dataset.relations:
            parent, child = layout.ends(relation)
            link = parent, relation.parent_columns, child, relation.child_columns
            _check_types(relation.name, link)
            self._waiting.setdefault(link, []).append(relation)
        self.xml = "".join([*self._uniques(), *self._keyrefs()])
        self.unkeyed = {r.name: r for relations in self._waiting.values() for r in relations}

    def _uniques(self) -> Iterator[str]:
        for shape in self._layout.shapes:
            for key in shape.table.constraints:
                if isinstance(key, UniqueConstraint):
                    values = self._identity(shape, key)
                    self._unique_names.setdefault((shape, key.columns), values["name"] or "")
                    values["msdata:PrimaryKey"] = unless(key.primary_key, False)
                    values |= properties(key.extended)
                    yield element("xs:unique", values, self._paths(shape, key.columns))

    def _keyrefs(self) -> Iterator[str]:
        for shape in self._layout.shapes:
            for key in shape.table.constraints:
                if isinstance(key, ForeignKey):
                    yield self._keyref(shape, key)

    def _keyref(self, child: Shape, key: ForeignKey) -> str:
        layout = self._layout
        parent = layout.shape(table_named(layout.dataset, key.parent_table, key.parent_namespace))
        link = parent, key.parent_columns, child, key.columns
        _check_types(key.name, link)
        unique = self._unique_names.get((parent, key.parent_columns))
        if unique is None:
            raise EncodeError(
                f"{key.name!r} needs a primary key or a UniqueConstraint on "
                f"{key.parent_columns} of {key.parent_table!r}, in that order.",
                table=child.table.name,
            )
        values = self._identity(child, key) | {
            "refer": layout.qualified(layout.dataset.namespace, unique),
            "msdata:UpdateRule": unless(key.update_rule, "Cascade"),
            "msdata:DeleteRule": unless(key.delete_rule, "Cascade"),
            "msdata:AcceptRejectRule": unless(key.accept_reject_rule, "None"),
            **properties(key.extended, "fk_"),
        }
        if self._waiting.get(link):
            relation = self._waiting[link].pop(0)
            values["msdata:RelationName"] = unless(encode_name(relation.name), values["name"])
            values["msdata:IsNested"] = unless(relation.nested, False)
            values |= properties(relation.extended, "rel_")
        else:
            values["msdata:ConstraintOnly"] = "true"
        return element("xs:keyref", values, self._paths(child, key.columns))

    def _identity(self, shape: Shape, key: Constraint) -> Attributes:
        """Name a constraint. XML Schema wants one name in the document, .NET one in the table."""
        own = encode_name(key.name)
        longer = f"{shape.tag}_{own}"
        candidates = chain([own, longer], (f"{longer}_{n}" for n in count(2)))
        name = next(candidate for candidate in candidates if candidate not in self._taken)
        self._taken.add(name)
        return {
            "name": name,
            "msdata:ConstraintName": None if name == own else key.name,
            "msdata:TableNamespace": shape.namespace if self._namesakes[shape.tag] > 1 else None,
        }

    def _paths(self, shape: Shape, columns: Sequence[str]) -> str:
        qualified = self._layout.qualified
        paths = [element("xs:selector", {"xpath": f".//{qualified(shape.namespace, shape.tag)}"})]
        for cell in map(shape.fields.__getitem__, columns):
            axis = "@" if cell.column.mapping in ("Attribute", "Hidden") else ""
            paths.append(element("xs:field", {"xpath": axis + qualified(cell.namespace, cell.tag)}))
        return "".join(paths)

    def annotation(self, relation: Relation) -> str:
        """Return the annotation that declares a relation without a foreign key."""
        parent, child = self._layout.ends(relation)
        # .NET drops these two prefixes from the names of a relation's properties.
        clash = any(name.startswith(("rel_", "fk_")) for name in relation.extended)
        values: Attributes = {
            "name": encode_name(relation.name),
            "msdata:parent": parent.tag,
            "msdata:child": child.tag,
            "msdata:parentkey": " ".join(map(encode_name, relation.parent_columns)),
            "msdata:childkey": " ".join(map(encode_name, relation.child_columns)),
            "msdata:ParentTableNamespace": relation.parent_namespace,
            "msdata:ChildTableNamespace": relation.child_namespace,
            **properties(relation.extended, "rel_" if clash else ""),
        }
        note = element("xs:appinfo", {}, element("msdata:Relationship", values))
        return element("xs:annotation", {}, note)


def _check_types(name: str, link: Link) -> None:
    parent, parent_columns, child, child_columns = link
    for theirs, ours in zip(parent_columns, child_columns, strict=True):
        wanted, found = parent.fields[theirs].type, child.fields[ours].type
        if wanted != found:
            message = (
                f"{name!r} links it, a {found}, to {theirs!r}, a {wanted}. .NET needs one type."
            )
            raise EncodeError(message, table=child.table.name, column=ours)
