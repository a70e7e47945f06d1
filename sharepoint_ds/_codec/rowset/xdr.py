"""Reads a rowset's inline schema, which is written in XML-Data Reduced (MS-PRSTFR section 2.3)."""

from dataclasses import dataclass, replace
from decimal import Decimal

from sharepoint_ds._codec.rowset import ado
from sharepoint_ds._codec.rowset.names import DT_URI, FIELD_PREFIX, RS_URI
from sharepoint_ds._errors import DecodeError, excerpt
from sharepoint_ds._limits import Limits, past_limit
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.types import ado_type
from sharepoint_ds._xml import Element, attributes_of, child, children, local

_PREFIXES = {DT_URI.lower(): "dt", "urn:schemas-microsoft-com:datatypes": "dt", RS_URI: "rs"}


@dataclass(frozen=True, slots=True)
class Declared:
    """One attribute of a row, as the schema declares it.

    Attributes:
        key: The attribute's name.
        column: The column, named by its `rs:name` if it has one.
        number: Its `rs:number`.
        default: The text that stands for an absent value.
        is_key: Whether it is part of the primary key.
        is_lookup: Whether SharePoint puts an ID before its values.
    """

    key: str
    column: Column
    number: int | None
    default: str | None
    is_key: bool
    is_lookup: bool


@dataclass(frozen=True, slots=True)
class RowType:
    """One `ElementType`: the columns of a recordset, and the recordsets nested in its rows.

    Attributes:
        tag: The rows' element name.
        name: The table's name.
        fields: The attributes, in `rs:number` order.
        nested: The child recordsets.
        relation: ADO's binary description of how this one's rows belong to their parents.
    """

    tag: str
    name: str
    fields: tuple[Declared, ...]
    nested: tuple["RowType", ...]
    relation: str

    @property
    def is_sharepoint(self) -> bool:
        """Whether its values are SharePoint's, which do not follow the declared types."""
        return bool(self.fields) and all(f.key.startswith(FIELD_PREFIX) for f in self.fields)


def read_xdr(schema: Element, limits: Limits) -> RowType:
    """Read a `Schema` element."""
    types = children(schema, "ElementType")
    if not types:
        raise DecodeError("The rowset's schema has no ElementType.")
    root = next((element for element in types if element.get("name") == "row"), types[0])
    shared = {element.get("name"): element for element in children(schema, "AttributeType")}
    return _row_type(root, shared, limits)


def _row_type(element: Element, shared: dict[str | None, Element], limits: Limits) -> RowType:
    facets = _facets(element)
    tag = facets.get("name") or "row"
    name = facets.get("rs:name") or tag
    declarations = _declarations(element, shared, name)
    if len(declarations) > limits.columns:
        raise past_limit(limits, "columns", "The number of columns", table=name)
    fields = [_declared(facets, name, limits) for facets in declarations]
    fields.sort(key=lambda field: (field.number is None, field.number or 0))
    nested = (_row_type(inner, shared, limits) for inner in children(element, "ElementType"))
    return RowType(tag, name, tuple(fields), tuple(nested), facets.get("rs:relation", ""))


def _declarations(
    element: Element, shared: dict[str | None, Element], table: str
) -> list[dict[str, str]]:
    """Return each attribute's facets. A reference may override what it refers to."""
    own = {inner.get("name"): inner for inner in children(element, "AttributeType")}
    found: dict[str, dict[str, str]] = {}
    for inner in element.iterchildren("{*}AttributeType", "{*}attribute"):
        key = inner.get("name" if local(inner) == "AttributeType" else "type")
        definition = own.get(key, shared.get(key))
        if not key or definition is None:
            raise DecodeError(f"The schema uses an undeclared attribute, {key!r}.", table=table)
        if key not in found:
            found[key] = _facets(definition) | _facets(child(definition, "datatype"))
        if local(inner) == "attribute":
            overrides = _facets(inner)
            found[key] |= {k: overrides[k] for k in ("default", "required") if k in overrides}
    return list(found.values())


def _facets(element: Element | None) -> dict[str, str]:
    """Return attributes under the usual prefixes, without those of vendors' namespaces."""
    facets = {}
    for name, text in ({} if element is None else attributes_of(element)).items():
        uri, _, name = name.lstrip("{").rpartition("}")
        if not uri:
            facets[name] = text
        elif prefix := _PREFIXES.get(uri.lower()):
            facets[f"{prefix}:{name}"] = text
    return facets


def _declared(facets: dict[str, str], table: str, limits: Limits) -> Declared:
    key = facets["name"]

    def number(name: str) -> int | None:
        text = facets.get(name, "").strip()
        if text and not (len(text) < 20 and text.removeprefix("-").isdecimal()):
            raise DecodeError(f"{name} is {excerpt(text)}, not a number.", table=table, column=key)
        return int(text) if text else None

    def says(name: str, *words: str) -> bool:
        return facets.get(name, "").lower() in words

    type_name = facets.get("dt:type") or "string"
    is_exact = type_name in ("number", "i8") and facets.get("rs:dbtype") in ado.EXACT_DB_TYPES
    # ADO writes maybenull="false" on many columns that it also marks as nullable.
    never_null = says("rs:maybenull", "false") and not says("rs:nullable", "true")
    column = Column(
        facets.get("rs:name") or key,
        type_name,
        python_type=Decimal if is_exact else ado_type(type_name),
        multi=False,
        nullable=not (never_null or says("required", "yes")),
        min_length=number("dt:minLength"),
        max_length=number("dt:maxLength"),
        choices=facets.get("dt:values", "").split() if type_name == "enumeration" else (),
        db_type=facets.get("rs:dbtype"),
        precision=number("rs:precision"),
        scale=number("rs:scale"),
    )
    default = facets.get("default")
    if default is not None:
        try:
            (value,) = ado.reader(column, limits)([default])
        except (ValueError, OverflowError) as error:
            message = f"The default {excerpt(default)} does not fit the type {type_name}: {error}."
            raise DecodeError(message, table=table, column=column.name) from None
        column = replace(column, default=value)
    return Declared(
        key,
        column,
        number("rs:number"),
        default,
        is_key=says("rs:keycolumn", "true"),
        is_lookup=says("dt:lookup", "true"),
    )
