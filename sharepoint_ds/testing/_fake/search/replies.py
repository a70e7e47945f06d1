"""Hits as a DiffGram or a ResponsePacket, with their highlights."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sharepoint_ds.testing._fake.markup import element, escape, text_elements
from sharepoint_ds.testing._fake.search.state import Document

Values = Mapping[str, Any]

DOTNET_TYPES = {
    str: "String",
    tuple: "String",
    int: "Int64",
    float: "Double",
    bool: "Boolean",
    datetime: "DateTime",
}
_XSD_TYPES = {str: "string", int: "long", float: "double", bool: "boolean", datetime: "dateTime"}
_STRINGS = "System.String[], mscorlib, Version=4.0.0.0, Culture=neutral"
_MSDATA = {"xmlns:msdata": "urn:schemas-microsoft-com:xml-msdata"}
_RESPONSE = "urn:Microsoft.Search.Response"
_SUMMARY_WORDS = 24


@dataclass(frozen=True)
class ResultTable:
    """A table of a DataSet."""

    name: str
    columns: Mapping[str, type]
    rows: Sequence[Values]
    extended: Mapping[str, object] = field(default_factory=dict)


def highlighted(document: Document, pattern: re.Pattern[str]) -> dict[str, Any]:
    """Return a hit's properties, with those two that show where it matched."""
    values = document.properties
    title, url = _marked(values["Title"], pattern), _marked(values["Path"], pattern)
    return values | {
        "HitHighlightedSummary": _summary(document.text, pattern),
        "HitHighlightedProperties": f"<HHTitle>{title}</HHTitle><HHUrl>{url}</HHUrl>",
    }


def _summary(text: str, pattern: re.Pattern[str]) -> str:
    match, pieces = pattern.search(text), text.split()
    first = max(0, len(text[: match.start()].split()) - 8) if match else 0
    last = first + _SUMMARY_WORDS
    before, after = "<ddd/> " if first else "", " <ddd/>" if last < len(pieces) else ""
    return before + _marked(" ".join(pieces[first:last]), pattern) + after


def _marked(text: str, pattern: re.Pattern[str]) -> str:
    parts, position = [], 0
    for match in pattern.finditer(text):
        tag = f"c{(match.lastindex or 1) - 1}"
        parts += [escape(text[position : match.start()]), element(tag, None, escape(match[0]))]
        position = match.end()
    return "".join(parts) + escape(text[position:])


def dataset(name: str, tables: Sequence[ResultTable], extended: Mapping[str, object]) -> str:
    """Write an inline schema and the DiffGram that follows it."""
    repeated = {"minOccurs": 0, "maxOccurs": "unbounded"}
    choice = element("xs:choice", repeated, "".join(map(_table_schema, tables)))
    root = {"name": name, "msdata:IsDataSet": "true", **_msprop(extended)}
    namespaces = {
        "xmlns": "",
        "xmlns:xs": "http://www.w3.org/2001/XMLSchema",
        "xmlns:msprop": "urn:schemas-microsoft-com:xml-msprop",
    }
    content = element("xs:element", root, element("xs:complexType", None, choice))
    schema = element("xs:schema", {"id": name, **namespaces, **_MSDATA}, content)
    rows = "".join(_row(table, *pair) for table in tables for pair in enumerate(table.rows))
    data = element(name, {"xmlns": ""}, rows) if rows else ""
    diffgr = {"xmlns:diffgr": "urn:schemas-microsoft-com:xml-diffgram-v1"}
    return schema + element("diffgr:diffgram", {**_MSDATA, **diffgr}, data)


def _msprop(extended: Mapping[str, object]) -> dict[str, object]:
    return {f"msprop:{name}": value for name, value in extended.items()}


def _table_schema(table: ResultTable) -> str:
    def column(name: str, kind: type) -> str:
        array = {"msdata:DataType": _STRINGS if kind is tuple else None}
        xsd = f"xs:{_XSD_TYPES.get(kind, 'anyType')}"
        return element("xs:element", {"name": _name(name), **array, "type": xsd, "minOccurs": 0})

    sequence = element("xs:sequence", None, "".join(column(*c) for c in table.columns.items()))
    attributes = {"name": table.name, **_msprop(table.extended)}
    return element("xs:element", attributes, element("xs:complexType", None, sequence))


def _row(table: ResultTable, position: int, row: Values) -> str:
    filled = (name for name in table.columns if row.get(name) is not None)
    cells = "".join(element(_name(name), None, _content(row[name])) for name in filled)
    attributes = {"diffgr:id": f"{table.name}{position + 1}", "msdata:rowOrder": position}
    return element(table.name, attributes, cells)


def _name(name: str) -> str:
    return re.sub(r"^[0-9]|[^A-Za-z0-9_]", lambda match: f"_x{ord(match[0]):04X}_", name)


def _content(value: Any) -> str:
    if isinstance(value, tuple):
        return "".join(text_elements(string=member) for member in value)
    if isinstance(value, bool):
        return str(value).lower()
    return value.isoformat() if isinstance(value, datetime) else escape(str(value))


def response_packet(status: str, *, page: str = "", message: str | None = None) -> str:
    """Write the string that Query returns."""
    content = page + text_elements(Status=status, DebugErrorMessage=message)
    return escape(
        element("ResponsePacket", {"xmlns": _RESPONSE}, element("Response", None, content))
    )


def response_range(hits: Sequence[Values], names: Sequence[str], start: int, total: int) -> str:
    counts = text_elements(StartAt=start, Count=len(hits), TotalAvailable=total)
    documents = "".join(_document(hit, names) for hit in hits)
    return element("Range", None, counts + element("Results", None, documents))


def _document(hit: Values, names: Sequence[str]) -> str:
    facts = {"size": hit.get("Size"), "fileExt": hit.get("FileExtension")}
    action = element("Action", None, element("LinkUrl", facts, escape(hit["Path"])))
    if names:
        filled = "".join(_property(name, hit[name]) for name in names if hit.get(name) is not None)
        content = action + element(
            "Properties", {"xmlns": f"{_RESPONSE}.Document.Document"}, filled
        )
    else:
        rest = text_elements(Description=hit.get("Description", ""), Date=hit["Write"].isoformat())
        content = text_elements(Title=hit["Title"]) + action + rest
    return element(
        "Document", {"xmlns": f"{_RESPONSE}.Document", "relevance": hit["Rank"]}, content
    )


def _property(name: str, value: Any) -> str:
    labels = text_elements(Name=name.upper(), Type=DOTNET_TYPES[type(value)])
    return element("Property", None, labels + element("Value", None, _content(value)))
