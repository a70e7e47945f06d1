"""The column that an element, an attribute or simple content declares (MS-DSDG 2.3.1.1.12-15)."""

from dataclasses import replace
from datetime import time
from typing import Any

from sharepoint_ds._codec.diffgram import xsd
from sharepoint_ds._codec.diffgram.cells import read_texts
from sharepoint_ds._codec.diffgram.names import MSDATA
from sharepoint_ds._codec.diffgram.plan import TablePlan
from sharepoint_ds._codec.diffgram.types import (
    CHAR,
    SCALARS,
    STRING,
    XSD_TYPES,
    is_known,
    without_assembly,
)
from sharepoint_ds._errors import DecodeError, excerpt, warn
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.column import Column
from sharepoint_ds._xml import Element, local, restore

DATE_TIME_MODES = ("UnspecifiedLocal", "Unspecified", "Local", "Utc")

XsdType = Element | str | None


def add_element(schemas: xsd.Schemas, table: TablePlan, use: Element) -> None:
    """Add the column of an `xs:element`."""
    declaration = schemas.declaration(use)
    namespace = xsd.namespace_of(declaration)
    _add(
        schemas,
        table,
        (declaration, use),
        schemas.type_of(declaration),
        name=xsd.name_of(declaration),
        namespace=None if namespace == table.namespace else namespace,
        nullable=xsd.number(use, "minOccurs", 1) == 0 or is_nillable(declaration),
    )


def add_attribute(schemas: xsd.Schemas, table: TablePlan, use: Element) -> None:
    """Add the column of an `xs:attribute`. One that is prohibited is a hidden column."""
    if use.get("ref", "").startswith("xml:"):
        return
    declaration = schemas.declaration(use)
    hidden = use.get("use") == "prohibited"
    namespace = xsd.namespace_of(declaration)
    _add(
        schemas,
        table,
        (declaration, use),
        schemas.type_of(declaration),
        name=xsd.name_of(declaration),
        mapping="Hidden" if hidden else "Attribute",
        namespace=None if namespace == (table.namespace if hidden else "") else namespace,
        nullable=xsd.flag(use, f"{MSDATA}AllowDBNull", use.get("use") != "required"),
    )


def add_text(
    schemas: xsd.Schemas, table: TablePlan, node: Element, xsd_type: XsdType, suffix: str
) -> None:
    """Add the column of a row's own text, which `xs:simpleContent` or a repeated element has."""
    name = xsd.annotation(node, "ColumnName")
    _add(
        schemas,
        table,
        (node,),
        xsd_type,
        name=name or table.name + suffix,
        mapping="SimpleContent",
        nullable=local(node) == "element" or table.nillable,
    )


def is_nillable(element: Element) -> bool:
    """Return whether an element may be nil, which the drafts of 2000 call nullable."""
    return xsd.flag(element, "nillable") or xsd.flag(element, "nullable")


def _add(
    schemas: xsd.Schemas,
    table: TablePlan,
    nodes: tuple[Element, ...],
    xsd_type: XsdType,
    **facets: Any,
) -> None:
    def holder(attribute: str) -> Element:  # a reference overrides what it refers to
        return nodes[-1] if nodes[-1].get(attribute) is not None else nodes[0]

    def text(name: str) -> str | None:
        return xsd.annotation(holder(MSDATA + name), name)

    def flag(name: str) -> bool:
        return xsd.flag(holder(MSDATA + name), MSDATA + name)

    def number(name: str, default: int) -> int:
        return xsd.number(holder(MSDATA + name), MSDATA + name, default)

    mode = text("DateTimeMode") or DATE_TIME_MODES[0]
    if mode not in DATE_TIME_MODES:
        attribute = f"{MSDATA}DateTimeMode"
        raise xsd.bad_attribute(holder(attribute), attribute, f"one of {DATE_TIME_MODES}")
    draft_use = nodes[-1].get("use") if nodes[-1].get("value") is not None else None
    column = Column(
        **facets,
        **_type_facets(schemas, xsd_type, text("DataType")),
        title=text("Caption"),
        prefix=text("Prefix") or "",
        expression=text("Expression") or None,
        read_only=flag("ReadOnly") or draft_use == "fixed",
        auto_increment=flag("AutoIncrement"),
        auto_increment_seed=number("AutoIncrementSeed", 0),
        auto_increment_step=number("AutoIncrementStep", 1),
        date_time_mode=mode,
        extended=xsd.properties(*nodes),
    )
    if not is_known(column.type):
        warn(
            f"Column {column.name!r} of table {table.name!r} has the type {excerpt(column.type)}, "
            "whose form is not specified. Its values are left as text."
        )
        column = replace(column, python_type=str, multi=False)
    for attribute in ("default", f"{MSDATA}DefaultValue", *(["value"] if draft_use else [])):
        if (default := holder(attribute).get(attribute)) is not None:
            column = _with_default(column, restore(default), table, schemas.limits)
    ordinal = number("Ordinal", -1)
    table.add_column(column, schemas.limits, ordinal if ordinal >= 0 else None)


def _with_default(column: Column, text: str, table: TablePlan, limits: Limits) -> Column:
    try:
        value = read_texts(column, [text], limits)[0] if column.type in SCALARS else text
    except ValueError as error:
        message = f"The default value is wrong: {error}"
        raise DecodeError(message, table=table.name, column=column.name) from None
    return replace(column, default=value)


def _type_facets(schemas: xsd.Schemas, xsd_type: XsdType, stated: str | None) -> dict[str, Any]:
    built_in = _built_in(schemas, xsd_type)
    name = without_assembly(stated or "") or XSD_TYPES[built_in]
    facets: dict[str, Any] = {"type": name}
    if name == "System.DateTime" and built_in == "time":
        facets.update(python_type=time, xsd_type="time")
    if name == STRING and isinstance(xsd_type, Element):
        # Only a type's own facets count, not those of a type that it narrows.
        for restriction in xsd.parts(xsd_type, "restriction"):
            for facet in xsd.parts(restriction, "length", "maxLength"):
                size = xsd.number(facet, "value", -1)
                if local(facet) == "maxLength" and size >= 0:
                    facets["max_length"] = size
                elif size == 1 and not stated:
                    facets["type"] = CHAR
    return facets


def _built_in(schemas: xsd.Schemas, xsd_type: XsdType) -> str:
    """Return the built-in type that a simple type narrows. A list or a union is text."""
    if not isinstance(xsd_type, Element):
        return xsd_type or "string"
    with schemas.inside():
        restriction = next(xsd.parts(xsd_type, "restriction"), None)
        base = None if restriction is None else schemas.type_of(restriction, "base")
        return _built_in(schemas, base)
