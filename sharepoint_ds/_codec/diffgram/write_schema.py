"""Writes the XML schemas of a DataSet: one for each namespace that needs global declarations."""

from datetime import time

from sharepoint_ds._codec.diffgram import names
from sharepoint_ds._codec.diffgram.layout import Field, Layout, Shape
from sharepoint_ds._codec.diffgram.types import CHAR, OBJECT, SCALARS, STRING, XSD_TYPES
from sharepoint_ds._codec.diffgram.write_cells import column_text, stated_name
from sharepoint_ds._codec.diffgram.write_keys import KeyWriter
from sharepoint_ds._codec.diffgram.write_tags import Attributes, element, properties, unless
from sharepoint_ds._errors import EncodeError

_MANY: Attributes = {"minOccurs": "0", "maxOccurs": "unbounded"}


class SchemaWriter:
    """Declares tables in place, as .NET does, and globally where that cannot be done."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._keys = KeyWriter(layout)
        self._home = layout.dataset.namespace
        self._globals: dict[str, dict[tuple[str, str], str]] = {self._home: {}}
        self._global_tables: set[Shape] = set()
        self._shared = {shape for shape in layout.shapes if not _has_one_place(shape)}

    def xml(self) -> str:
        """Return the `xs:schema` elements, the DataSet's own first."""
        tag = names.encode_name(self._layout.dataset.name)
        self._declare("element", self._home, tag, self._dataset(tag))
        flat = [relation for relation in self._keys.unkeyed.values() if not relation.nested]
        notes = "".join(map(self._keys.annotation, flat))
        return "".join(
            self._schema(namespace, *((tag, notes) if namespace == self._home else (None, "")))
            for namespace in self._globals
        )

    def _schema(self, namespace: str, name: str | None, notes: str) -> str:
        values: Attributes = {
            "id": name,
            "targetNamespace": namespace or None,
            "xmlns": "",
            "xmlns:xs": names.XS_NAMESPACE,
            "xmlns:msdata": names.MSDATA_NAMESPACE,
            "xmlns:msprop": names.MSPROP_NAMESPACE,
            **self._layout.declarations(),
            "elementFormDefault": "qualified" if namespace else None,
        }
        others = (other for other in self._globals if other != namespace)
        imports = "".join(element("xs:import", {"namespace": other or None}) for other in others)
        declarations = "".join(self._globals[namespace].values())
        return element("xs:schema", values, imports + declarations + notes)

    def _declare(self, kind: str, namespace: str, tag: str, xml: str) -> str:
        """Add a global declaration, and return the name that refers to it."""
        if self._globals.setdefault(namespace, {}).setdefault((kind, tag), xml) != xml:
            raise EncodeError(
                f"Two different things named {names.decode_name(tag)!r} each need the one global "
                f"declaration of that name in the namespace {namespace!r}. Rename one."
            )
        return self._layout.qualified(namespace, tag)

    def _dataset(self, tag: str) -> str:
        dataset = self._layout.dataset
        main = (s for s in self._layout.shapes if s.table.name == dataset.main_table)
        main_names = (":".join(filter(None, [s.namespace, s.table.name])) for s in main)
        values: Attributes = {
            "name": tag,
            "msdata:IsDataSet": "true",
            "msdata:MainDataTable": next(map(names.encode_name, main_names), None),
            "msdata:CaseSensitive": unless(dataset.case_sensitive, False),
            "msdata:UseCurrentLocale": unless(dataset.locale is None, False),
            "msdata:Locale": dataset.locale,
            "msdata:Prefix": dataset.prefix or None,
            "msdata:EnforceConstraints": unless(dataset.enforce_constraints, True),
            **properties(dataset.extended),
        }
        top = (s for s in self._layout.shapes if s in self._shared or not s.parents)
        tables = "".join(self._table_use(shape, self._home, {}) for shape in top)
        definition = element("xs:complexType", {}, element("xs:choice", _MANY, tables))
        return element("xs:element", values, definition + self._keys.xml)

    def _table_use(self, shape: Shape, schema: str, occurs: Attributes, note: str = "") -> str:
        if shape not in self._shared and shape.namespace in (schema, ""):
            form = {"form": "unqualified" if shape.namespace != schema else None}
            return self._table(shape, schema, occurs | form, note)
        if shape not in self._global_tables:
            self._global_tables.add(shape)
            declaration = self._table(shape, shape.namespace, {}, "")
            self._declare("element", shape.namespace, shape.tag, declaration)
        reference = self._layout.qualified(shape.namespace, shape.tag)
        return element("xs:element", {"ref": reference, **occurs}, note)

    def _table(self, shape: Shape, schema: str, more: Attributes, note: str) -> str:
        table = shape.table
        parts = dict.fromkeys(("Element", "Attribute"), "")
        text_field: tuple[Field, Attributes] | None = None
        ordered = any(column.mapping != "Element" for column in table.columns)
        for position, cell in enumerate(shape.fields.values()):
            # .NET puts attribute columns first, unless the others say where they belong.
            ordinal: Attributes = {"msdata:Ordinal": str(position) if ordered else None}
            if cell.column.mapping == "SimpleContent":
                text_field = cell, ordinal
            elif cell.column.mapping == "Element":
                parts["Element"] += self._element(shape, cell, schema, ordinal)
            else:
                parts["Attribute"] += self._attribute(shape, cell, schema)
        for child, relation in shape.children.items():
            link = self._keys.annotation(relation) if relation.name in self._keys.unkeyed else ""
            parts["Element"] += self._table_use(child, schema, _MANY, link)

        if text_field:
            inside = self._simple_content(shape, *text_field, schema, parts["Attribute"])
        else:
            inside = element("xs:sequence", {}, parts["Element"]) + parts["Attribute"]
        values: Attributes = {
            "name": shape.tag,
            "nillable": "true" if text_field and text_field[0].column.nullable else None,
            "msdata:Prefix": table.prefix or None,
            "msdata:Locale": table.locale,
            "msdata:CaseSensitive": unless(table.case_sensitive, None),
            **properties(table.extended),
            **more,
        }
        return element("xs:element", values, note + element("xs:complexType", {}, inside))

    def _element(self, shape: Shape, cell: Field, schema: str, ordinal: Attributes) -> str:
        values = {"name": cell.tag, **_facets(cell), "default": _default(shape, cell)}
        occurs = {"minOccurs": "0" if cell.column.nullable else None, **ordinal}
        if cell.namespace in (schema, ""):
            form = {"form": "unqualified" if cell.namespace != schema else None}
            return _typed("xs:element", cell, values | occurs | form)
        declaration = _typed("xs:element", cell, values)
        reference = self._declare("element", cell.namespace, cell.tag, declaration)
        return element("xs:element", {"ref": reference, **occurs})

    def _attribute(self, shape: Shape, cell: Field, schema: str) -> str:
        column = cell.column
        hidden = column.mapping == "Hidden"
        use: Attributes = {
            "use": "prohibited" if hidden else None if column.nullable else "required",
            "msdata:AllowDBNull": "false" if hidden and not column.nullable else None,
        }
        default = "msdata:DefaultValue" if use["use"] else "default"
        values = {"name": cell.tag, **_facets(cell), default: _default(shape, cell)}
        if cell.namespace in (schema, ""):
            form = {"form": "qualified" if cell.namespace else None}
            return _typed("xs:attribute", cell, values | use | form)
        declaration = _typed("xs:attribute", cell, values)
        reference = self._declare("attribute", cell.namespace, cell.tag, declaration)
        return element("xs:attribute", {"ref": reference, **use})

    def _simple_content(
        self, shape: Shape, cell: Field, ordinal: Attributes, schema: str, attributes: str
    ) -> str:
        base = f"xs:{_xsd_type(cell)}"
        if restriction := _restriction(cell):
            tag = f"{shape.tag}_{cell.tag}_Type"
            definition = element("xs:simpleType", {"name": tag}, restriction)
            base = self._declare("type", schema, tag, definition)
        values = {
            "msdata:ColumnName": cell.column.name,
            **_facets(cell),
            "msdata:DefaultValue": _default(shape, cell),
            **ordinal,
        }
        extension = element("xs:extension", {"base": base}, attributes)
        return element("xs:simpleContent", values, extension)


def _has_one_place(shape: Shape) -> bool:
    """Return whether a table has at most one parent, and is not among its own ancestors."""
    seen = set()
    ancestor = shape
    while len(ancestor.parents) == 1 and ancestor not in seen:
        seen.add(ancestor)
        ancestor = next(iter(ancestor.parents))
    return len(shape.parents) < 2 and not (seen and ancestor is shape)


def _typed(tag: str, cell: Field, values: Attributes) -> str:
    if restriction := _restriction(cell):
        return element(tag, values, element("xs:simpleType", {}, restriction))
    return element(tag, {**values, "type": f"xs:{_xsd_type(cell)}"})


def _xsd_type(cell: Field) -> str:
    if cell.column.python_type is time:
        return "time"
    xsd = SCALARS[cell.type].xsd if cell.type in SCALARS else "anyType"
    return "string" if xsd == "anyType" and cell.column.mapping != "Element" else xsd


def _restriction(cell: Field) -> str:
    if cell.type == CHAR:
        facet = element("xs:length", {"value": "1"})
    elif cell.type == STRING and cell.column.max_length is not None:
        facet = element("xs:maxLength", {"value": str(cell.column.max_length)})
    else:
        return ""
    return element("xs:restriction", {"base": "xs:string"}, facet)


def _facets(cell: Field) -> Attributes:
    column = cell.column
    implied = cell.type == XSD_TYPES[_xsd_type(cell)] != OBJECT
    implied |= cell.type == CHAR and column.mapping != "SimpleContent"
    # A list's formula is in SharePoint's language, which .NET would refuse.
    expression = column.expression if column.type == cell.type else None
    return {
        "msdata:DataType": None if implied else stated_name(cell.type),
        "msdata:Caption": unless(column.title, column.name),
        "msdata:Prefix": column.prefix or None,
        "msdata:ReadOnly": unless(column.read_only, False),
        "msdata:Expression": expression,
        "msdata:AutoIncrement": unless(column.auto_increment, False),
        "msdata:AutoIncrementSeed": unless(column.auto_increment_seed, 0),
        "msdata:AutoIncrementStep": unless(column.auto_increment_step, 1),
        "msdata:DateTimeMode": unless(column.date_time_mode, "UnspecifiedLocal"),
        **properties(column.extended),
    }


def _default(shape: Shape, cell: Field) -> str | None:
    column = cell.column
    if column.default is None:
        return None
    try:
        if cell.type in SCALARS:
            return column_text(column, cell.type, column.default)
        if cell.type == OBJECT and isinstance(column.default, str):
            return column.default
        raise ValueError(f"a schema cannot state it for {cell.type}.")
    except ValueError as error:
        message = f"The default value is wrong: {error}"
        raise EncodeError(message, table=shape.table.name, column=column.name) from None
