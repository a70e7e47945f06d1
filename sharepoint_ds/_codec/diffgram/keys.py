"""Maps identity constraints, annotations and nesting to keys and relations (MS-DSDG 2.3.1.1.16)."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any

from sharepoint_ds._codec.diffgram import xsd
from sharepoint_ds._codec.diffgram.names import MSDATA, decode_name, encode_name, resolve
from sharepoint_ds._codec.diffgram.plan import Plan, TablePlan
from sharepoint_ds._errors import DecodeError, excerpt
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.constraints import (
    Constraint,
    ForeignKey,
    Relation,
    UniqueConstraint,
    primary_key_of,
)
from sharepoint_ds._xml import Element, local

Key = tuple[TablePlan, tuple[str, ...]]


class Keys:
    """Adds constraints and relations to a plan whose tables and columns are known."""

    def __init__(self, plan: Plan, limits: Limits) -> None:
        self._plan = plan
        self._limits = limits
        self._relation_names: set[str] = set()
        self._required: dict[TablePlan, set[str]] = {}
        self._namesakes: dict[str, dict[str, TablePlan]] = {}
        for table in plan.tables.values():
            self._namesakes.setdefault(table.name, {})[table.namespace] = table

    def read(
        self,
        dataset: Element | None,
        roots: Sequence[Element],
        tables: Mapping[Element, bool],
    ) -> None:
        """Read what the schema declares, then link the nested tables that it leaves unlinked.

        `tables` has each element that declares or uses a table, and whether it is inside another.
        """
        if dataset is not None:  # as in .NET, a key that is declared inside a table does not count
            keys = {n.get("name"): self._unique(n) for n in xsd.parts(dataset, "unique", "key")}
            for node in xsd.parts(dataset, "keyref"):
                self._keyref(node, keys)
        for owner in chain(tables, [] if dataset is None else [dataset], roots):
            for note in xsd.parts(owner, "annotation"):
                for node in note.iter(f"{MSDATA}Relationship"):
                    self._relationship(node, nested=tables.get(owner, False))
        for table, names in self._required.items():
            table.columns = [
                replace(c, nullable=False) if c.name in names else c for c in table.columns
            ]
        self.link_nested()

    def link_nested(self) -> None:
        """Give each nested table that has no relation to its parent the one that .NET makes up."""
        for parent in self._plan.tables.values():
            for child in [child for child, relation in parent.nested.items() if not relation]:
                key = self._key_for_children(parent)
                copy = Column(_free(key.name, child.by_name), key.type, mapping="Hidden")
                child.add_column(copy, self._limits)
                name = _free(f"{parent.name}_{child.name}", self._relation_names)
                ends = (parent, (key.name,)), (child, (copy.name,))
                self._add_foreign_key(_free(name, child.constraints), *ends)
                self._add_relation(name, *ends, nested=True)

    def _key_for_children(self, table: TablePlan) -> Column:
        if table.generated_key:
            return table.by_name[table.generated_key]
        primary = primary_key_of(table.constraints.values())
        if len(primary) == 1:
            return table.by_name[primary[0]]
        name = table.generated_key = _free(f"{table.name}_Id", table.by_name)
        key = Column(name, "System.Int32", mapping="Hidden", nullable=False, auto_increment=True)
        table.add_column(key, self._limits)
        free = next(c for n in count(1) if (c := f"Constraint{n}") not in table.constraints)
        _add_constraint(table, UniqueConstraint(free, name, primary_key=not primary))
        return key

    def _unique(self, node: Element) -> Key:
        table, columns = self._selected(node)
        name = xsd.annotation(node, "ConstraintName") or xsd.name_of(node)
        primary = xsd.flag(node, f"{MSDATA}PrimaryKey")
        extended = xsd.properties(node)
        _add_constraint(
            table, UniqueConstraint(name, columns, primary_key=primary, extended=extended)
        )
        if local(node) == "key":
            self._required.setdefault(table, set()).update(columns)
        return table, columns

    def _keyref(self, node: Element, keys: Mapping[str | None, Key]) -> None:
        parent = keys.get(node.get("refer", "").strip().rpartition(":")[2])
        if parent is None:
            raise xsd.bad_attribute(node, "refer", "the name of a key")
        child = self._selected(node)
        extended = xsd.properties(node)
        cascades = xsd.annotation(node, "AcceptRejectRule") == "Cascade"
        self._add_foreign_key(
            xsd.annotation(node, "ConstraintName") or xsd.name_of(node),
            parent,
            child,
            update_rule=xsd.annotation(node, "UpdateRule") or "Cascade",
            delete_rule=xsd.annotation(node, "DeleteRule") or "Cascade",
            accept_reject_rule="Cascade" if cascades else "None",
            extended={n[3:]: text for n, text in extended.items() if n.startswith("fk_")},
        )
        if not xsd.flag(node, f"{MSDATA}ConstraintOnly"):
            self._add_relation(
                decode_name(xsd.annotation(node, "RelationName") or "") or xsd.name_of(node),
                parent,
                child,
                nested=xsd.flag(node, f"{MSDATA}IsNested"),
                extended=_relation_properties(node),
            )

    def _relationship(self, node: Element, *, nested: bool) -> None:
        def end(side: str) -> Key:
            namespace = xsd.annotation(node, f"{side.title()}TableNamespace")
            table = self._table(node, xsd.annotation(node, side) or "", namespace)
            names = xsd.annotation(node, f"{side}key") or xsd.annotation(node, f"{side}Key") or ""
            return table, _columns(node, table, re.findall(r"[^\s+,]+", names))

        ends = end("parent"), end("child")
        self._add_relation(
            xsd.name_of(node), *ends, nested=nested, extended=_relation_properties(node)
        )

    def _selected(self, node: Element) -> Key:
        selector = next((part.get("xpath", "") for part in xsd.parts(node, "selector")), "")
        namespace, name = resolve(node, selector.rpartition("/")[2])
        stated = xsd.annotation(node, "TableNamespace")
        if stated is None and ":" not in selector:
            namespace = ""
        table = self._table(node, name, namespace if stated is None else stated)
        fields = [part.get("xpath", "").strip() for part in xsd.parts(node, "field")]
        return table, _columns(node, table, [_field_name(table, path) for path in fields])

    def _table(self, node: Element, name: str, namespace: str | None) -> TablePlan:
        namesakes = self._namesakes.get(decode_name(name), {})
        if len(namesakes) == 1:
            return next(iter(namesakes.values()))
        if namespace is None or namespace not in namesakes:
            problem = "several tables have that name" if namesakes else "there is no such table"
            raise DecodeError(
                f"In the schema, {xsd.name_of(node)!r} names the table {excerpt(name)}: {problem}."
            )
        return namesakes[namespace]

    def _namespace_if_needed(self, table: TablePlan) -> str | None:
        return table.namespace if len(self._namesakes[table.name]) > 1 else None

    def _add_foreign_key(self, name: str, parent: Key, child: Key, **settings: Any) -> None:
        namespace = self._namespace_if_needed(parent[0])
        key = ForeignKey(
            name, child[1], parent[0].name, parent[1], parent_namespace=namespace, **settings
        )
        _add_constraint(child[0], key)

    def _add_relation(self, name: str, parent: Key, child: Key, **settings: Any) -> None:
        relation = Relation(
            name,
            parent[0].name,
            parent[1],
            child[0].name,
            child[1],
            parent_namespace=self._namespace_if_needed(parent[0]),
            child_namespace=self._namespace_if_needed(child[0]),
            **settings,
        )
        self._plan.relations.append(relation)
        self._relation_names.add(name)
        if relation.nested:
            parent[0].nested[child[0]] = relation


def _add_constraint(table: TablePlan, constraint: Constraint) -> None:
    if table.constraints.setdefault(constraint.name, constraint) != constraint:
        message = f"The schema has two constraints named {constraint.name!r}."
        raise DecodeError(message, table=table.name)


def _field_name(table: TablePlan, xpath: str) -> str:
    if xpath == ".":
        own_text = (column for column in table.columns if column.mapping == "SimpleContent")
        return next((encode_name(column.name) for column in own_text), xpath)
    return re.split("[/:@]", xpath)[-1]


def _columns(node: Element, table: TablePlan, escaped: Sequence[str]) -> tuple[str, ...]:
    names = tuple(map(decode_name, escaped))
    for name in names:
        if name not in table.by_name:
            message = f"In the schema, {xsd.name_of(node)!r} names this column, which is not there."
            raise DecodeError(message, table=table.name, column=name)
    return names


def _relation_properties(node: Element) -> dict[str, str]:
    """Return a relation's properties, which share a keyref with those of its foreign key."""
    both = xsd.properties(node).items()
    return {name.removeprefix("rel_"): text for name, text in both if not name.startswith("fk_")}


def _free(name: str, taken: Container[str]) -> str:
    candidates = chain([name], (f"{name}_{n}" for n in count()))
    return next(candidate for candidate in candidates if candidate not in taken)
