"""The obvious way to decode the benchmark's payloads, to check the fast way against."""

from datetime import datetime
from decimal import Decimal
from uuid import UUID

from lxml import etree

from sharepoint_ds import Lookup, Url, User
from tests.benchmarks.payloads import make


def _references(kind, text):
    parts = text.split(";#")
    return tuple(kind(int(n), label) for n, label in zip(parts[::2], parts[1::2], strict=True))


def _time(text):
    return datetime.strptime(text, "%Y-%m-%d %H:%M:%S")


BY_NAME = {
    "UniqueId": lambda text: UUID(text.split(";#")[1]),
    "FSObjType": lambda text: int(text.split(";#")[1]),
    "FileRef": lambda text: text.split(";#")[1],
    "Due_x0020_Date": lambda text: _time(text).date(),
}
BY_TYPE = {
    **dict.fromkeys(["Counter", "Integer", "ModStat", "long"], int),
    **dict.fromkeys(["Boolean", "Attachments"], lambda text: text == "1"),
    "Number": float,
    "Currency": Decimal,
    "DateTime": _time,
    "dateTime": datetime.fromisoformat,
    "Guid": UUID,
    "URL": lambda text: Url(*text.split(", ", 1)),
    "Calculated": lambda text: float(text.split(";#")[1]),
    "MultiChoice": lambda text: tuple(text.split(";#")[1:-1]),
    "User": lambda text: _references(User, text)[0],
    "Lookup": lambda text: _references(Lookup, text)[0],
    "UserMulti": lambda text: _references(User, text),
    "LookupMulti": lambda text: _references(Lookup, text),
}


def _value(name, type_name, text):
    if text is None:
        return () if "Multi" in type_name else None
    return (BY_NAME.get(name) or BY_TYPE.get(type_name, str))(text)


def list_items(response):
    return [
        {f.name: _value(f.name, f.type, row.get(f"ows_{f.name}")) for f in make.FIELDS}
        for row in etree.fromstring(response).iter("{#RowsetSchema}row")
    ]


def search_hits(response):
    return [
        {name: _value(name, kind, hit.findtext(name)) for name, kind in make.SEARCH_COLUMNS}
        for hit in etree.fromstring(response).iter("RelevantResults")
    ]
