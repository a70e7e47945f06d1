"""Maps XML schemas to tables (MS-DSDG 2.3.1.1). It validates nothing that it does not need."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, TypeGuard

from sharepoint_ds._codec.diffgram import columns, xsd
from sharepoint_ds._codec.diffgram.keys import Keys
from sharepoint_ds._codec.diffgram.names import IS_DATASET, MSDATA, decode_name
from sharepoint_ds._codec.diffgram.plan import Plan, TablePlan
from sharepoint_ds._errors import DecodeError
from sharepoint_ds._limits import Limits
from sharepoint_ds._xml import Element, local, restore

_PARTICLES = ("sequence", "choice", "all", "group", "element")
_DERIVATIONS = ("extension", "restriction")


def read_schema(roots: Sequence[Element], limits: Limits) -> Plan:
    """Return the DataSet that some sibling `xs:schema` elements describe."""
    return _Mapper(xsd.Schemas(roots, limits)).plan()


class _Mapper:
    def __init__(self, schemas: xsd.Schemas) -> None:
        self._schemas = schemas
        self._tables: dict[tuple[str, str], TablePlan] = {}
        self._declared: dict[Element, TablePlan] = {}
        self._is_nested: dict[Element, bool] = {}
        self._contents: dict[Element, list[Element]] = {}
        self._columns: list[tuple[TablePlan, Element]] = []
        self._is_table = cache(self._maps_to_table)

    def plan(self) -> Plan:
        roots = self._schemas.roots
        elements = [element for root in roots for element in xsd.parts(root, "element")]
        dataset = self._dataset_element(elements)
        if dataset is not None:
            for use in self._members(dataset):
                if self._is_table(use):
                    self._table(use)
        for element in elements:
            beside = dataset is None or element.getparent() is dataset.getparent()
            concrete = element is not dataset and not xsd.flag(element, "abstract")
            if beside and concrete and self._is_table(element):
                self._table(element)
        # Columns cost the most, so they wait until the schema is known to be within the limits.
        for table, node in self._columns:
            self._add_column(table, node)

        if dataset is None:
            name = decode_name(restore(roots[0].get("id") or "NewDataSet"))
            plan = Plan(name, {"namespace": roots[0].get("targetNamespace", "")})
        else:
            name = xsd.annotation(dataset, "DataSetName") or xsd.name_of(dataset)
            plan = Plan(name, self._dataset_settings(dataset))
        plan.tables = self._tables
        Keys(plan, self._schemas.limits).read(dataset, roots, self._is_nested)
        return plan

    def _dataset_element(self, elements: Sequence[Element]) -> Element | None:
        marked = next((element for element in elements if xsd.flag(element, IS_DATASET)), None)
        if marked is not None or len(elements) != 1 or elements[0].get(IS_DATASET) is not None:
            return marked
        # A lone element that holds nothing but tables is the DataSet.
        definition = self._schemas.type_of(elements[0])
        if not _is_complex(definition):
            return None
        if any(local(part) not in (*_PARTICLES, "annotation") for part in xsd.parts(definition)):
            return None
        members = list(self._members(elements[0]))
        return elements[0] if members and all(map(self._is_table, members)) else None

    def _dataset_settings(self, dataset: Element) -> dict[str, Any]:
        locale = xsd.annotation(dataset, "Locale")
        if locale is None and not xsd.flag(dataset, f"{MSDATA}UseCurrentLocale"):
            locale = "en-US"
        # A table in a namespace is given as "namespace:name".
        main = decode_name(xsd.annotation(dataset, "MainDataTable") or "")
        names = (name for space, name in self._tables if main in (name, f"{space}:{name}"))
        return {
            "namespace": xsd.namespace_of(dataset),
            "prefix": xsd.annotation(dataset, "Prefix") or "",
            "locale": locale,
            "case_sensitive": xsd.flag(dataset, f"{MSDATA}CaseSensitive"),
            "enforce_constraints": xsd.flag(dataset, f"{MSDATA}EnforceConstraints", True),
            "main_table": next(names, None),
            "extended": xsd.properties(dataset),
        }

    def _members(self, dataset: Element) -> Iterator[Element]:
        definition = self._schemas.type_of(dataset)
        if isinstance(definition, Element):
            yield from (use for use in self._content(definition) if local(use) == "element")

    def _maps_to_table(self, use: Element) -> bool:
        declaration = self._schemas.declaration(use)
        if _is_complex(self._schemas.type_of(declaration)):
            return xsd.annotation(declaration, "DataType") is None
        return use.get("maxOccurs", "1").strip() not in ("0", "1")

    def _table(self, use: Element) -> TablePlan:
        declaration = self._schemas.declaration(use)
        self._is_nested.setdefault(declaration, False)
        if declaration in self._declared:
            return self._declared[declaration]
        table = TablePlan(xsd.name_of(declaration), xsd.namespace_of(declaration))
        if (table.namespace, table.name) in self._tables:
            raise DecodeError("The schema declares this table twice.", table=table.name)
        self._tables[table.namespace, table.name] = self._declared[declaration] = table
        table.nillable = columns.is_nillable(declaration)
        table.settings = _table_settings(declaration, use)

        definition = self._schemas.type_of(declaration)
        if not _is_complex(definition):
            self._columns.append((table, declaration))
        elif xsd.flag(definition, "abstract"):
            message = f"Its type {definition.get('name')!r} is abstract, so it can have no rows."
            raise DecodeError(message, table=table.name)
        else:
            for member in self._content(definition):
                if local(member) == "element" and self._is_table(member):
                    table.nested[self._table(member)] = None
                    self._is_nested[member] = True
                else:
                    self._columns.append((table, member))
        return table

    def _add_column(self, table: TablePlan, node: Element) -> None:
        schemas = self._schemas
        if local(node) == "attribute":
            columns.add_attribute(schemas, table, node)
        elif local(node) == "simpleContent":
            derivation = next(xsd.parts(node, "extension", "restriction"))
            columns.add_text(schemas, table, node, schemas.type_of(derivation, "base"), "_text")
        elif self._declared.get(node) is table and self._is_table(node):
            columns.add_text(schemas, table, node, schemas.type_of(node), "_Column")
        else:
            columns.add_element(schemas, table, node)

    def _content(self, node: Element) -> list[Element]:
        """Return the attributes, simple content and elements inside a node, in .NET's order."""
        if local(node) in ("attribute", "element"):
            return [node]
        node = self._schemas.declaration(node)
        if node in self._contents:
            self._schemas.count(len(self._contents[node]))
            return self._contents[node]
        with self._schemas.inside():
            members = self._gather(xsd.parts(node, "attribute", "attributeGroup"))
            if local(node) in _DERIVATIONS:
                members += self._inherited(node)
            inner = xsd.parts(node, "complexContent", "simpleContent", *_DERIVATIONS, *_PARTICLES)
            self._contents[node] = members + self._gather(inner)
        return self._content(node)

    def _gather(self, nodes: Iterable[Element]) -> list[Element]:
        return [member for node in nodes for member in self._content(node)]

    def _inherited(self, derivation: Element) -> list[Element]:
        base = self._schemas.type_of(derivation, "base")
        content = next(derivation.iterancestors())
        simple = local(content) == "simpleContent"
        if not _is_complex(base):
            return [content] if simple else []
        # A restriction of complex content lists again all that it keeps.
        return self._content(base) if simple or local(derivation) == "extension" else []


def _is_complex(definition: Element | str | None) -> TypeGuard[Element]:
    return isinstance(definition, Element) and local(definition) == "complexType"


def _table_settings(*nodes: Element) -> dict[str, Any]:
    settings: dict[str, Any] = {"extended": xsd.properties(*nodes)}
    for node in nodes:
        for name in ("Locale", "Prefix"):
            if (text := xsd.annotation(node, name)) is not None:
                settings[name.lower()] = text
        if xsd.annotation(node, "CaseSensitive") is not None:
            settings["case_sensitive"] = xsd.flag(node, f"{MSDATA}CaseSensitive")
    return settings
