"""Stored values as wire text, and items as z:row elements."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, tzinfo
from itertools import repeat
from typing import Any
from urllib.parse import quote

from sharepoint_ds._model.values import FormulaError, Url
from sharepoint_ds.testing._fake.markup import escape
from sharepoint_ds.testing._fake.state.fields import EVENT_DATES, Field
from sharepoint_ds.testing._fake.state.identity import braced, guid_for
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item, Person

ROWSET_NAMESPACES = (
    "xmlns:s='uuid:BDC6E3F0-6DA3-11d1-A2A3-00AA00C14882' "
    "xmlns:dt='uuid:C2F41010-65B3-11d1-A29F-00AA00C14882' "
    "xmlns:rs='urn:schemas-microsoft-com:rowset' xmlns:z='#RowsetSchema'"
)
_RESULT_PREFIXES = {"text": "string", "datetime": "datetime", "boolean": "boolean"}
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")

Format = Callable[[Any], str]


@dataclass(frozen=True, kw_only=True)
class RowOptions:
    """The query options that change how a value is written."""

    origin: str
    utc: bool = False
    expand_users: bool = False
    attachment_urls: bool = False
    attachment_versions: bool = False
    strip_control: bool = False
    padded_numbers: bool = True  # version history writes 12, where a row has 12.0000000000000


def rows_xml(
    owner: ListState, items: Sequence[Item], fields: Iterable[Field], options: RowOptions
) -> str:
    """Write z:row elements, a column at a time, which is several times faster than by row."""
    columns = [_attributes(owner, items, field, options) for field in fields]
    rows = zip(repeat("<z:row", len(items)), *columns, repeat(" />\n"))
    return "".join(map("".join, rows))


def cell_text(owner: ListState, item: Item, field: Field, options: RowOptions) -> str | None:
    """Return one attribute's text, not escaped, or None where the server sends no attribute."""
    text = value_text(owner, field, _getter(owner, field, options)(item), options)
    return f"{item.id};#{text}" if field.prefixed and text is not None else text


def value_text(owner: ListState, field: Field, value: object, options: RowOptions) -> str | None:
    return _formatter(owner, field, options)(value)


def attachment_path(owner: ListState, item: Item, name: str) -> str:
    return f"{owner.path}/Attachments/{item.id}/{name}"


def utc_text(moment: datetime) -> str:
    return moment.replace(tzinfo=None).isoformat() + "Z"


def user_text(user: Person, expand: bool) -> str:
    if not expand:
        return user.name
    parts = (user.name, user.login, user.email, "", user.name)
    return ",#".join(part.replace(",", ",,") for part in parts)


def _attributes(
    owner: ListState, items: Sequence[Item], field: Field, options: RowOptions
) -> Iterable[str]:
    values = list(map(_getter(owner, field, options), items))
    write, start = _formatter(owner, field, options), f" ows_{field.name}='"
    texts = {value: write(value) for value in set(values)}
    escaped = {value: escape(text) for value, text in texts.items() if text is not None}
    if field.prefixed:
        pairs = zip(items, map(escaped.get, values), strict=True)
        return ["" if text is None else f"{start}{item.id};#{text}'" for item, text in pairs]
    whole = {value: f"{start}{text}'" for value, text in escaped.items()}
    return map(whole.get, values, repeat(""))


def _getter(owner: ListState, field: Field, options: RowOptions) -> Callable[[Item], Any]:
    if field.type == "Attachments" and options.attachment_urls:
        return lambda item: _attachment_urls(owner, item, options)
    all_day = owner.fields.get("fAllDayEvent")
    if all_day is None or options.utc or field.name not in EVENT_DATES:
        return field.get

    def event_date(item: Item) -> Any:
        value = field.get(item)
        floating = all_day.get(item) and isinstance(value, datetime)
        return value.replace(tzinfo=None) if floating else value

    return event_date


def _attachment_urls(owner: ListState, item: Item, options: RowOptions) -> bytes | bool:
    parts = []
    for name in item.attachments or ():
        path = attachment_path(owner, item, name)
        parts.append(options.origin + path)
        if options.attachment_versions:
            parts.append(f"{braced(guid_for(path))},1")
    return f";#{';#'.join(parts)};#".encode() if parts else False


def _formatter(owner: ListState, field: Field, options: RowOptions) -> Callable[[Any], str | None]:
    write = _whole_value(field, _one_value(field, owner.web.zone, options))
    empty = "" if field.multi and field.kind != "text" else None

    def text(value: Any) -> str | None:
        if value is None:
            return empty
        written = value.decode() if type(value) is bytes else write(value)
        return _CONTROL.sub("", written) if options.strip_control else written

    return text


def _whole_value(field: Field, one: Format) -> Format:
    if field.type == "Calculated":
        prefix = _RESULT_PREFIXES.get(field.kind, "float")
        return lambda value: (
            f"error;#{value.code}" if isinstance(value, FormulaError) else f"{prefix};#{one(value)}"
        )
    if field.type == "MultiChoice":
        return lambda value: f";#{';#'.join(part.replace(';', ';;') for part in value)};#"
    if not field.multi:
        return one

    def pair(value: Any) -> str:
        number, _, label = one(value).partition(";#")
        return f"{number};#{label.replace(';', ';;')}"

    return lambda value: ";#".join(map(pair, value))


def _one_value(field: Field, zone: tzinfo, options: RowOptions) -> Format:
    if field.name == "EncodedAbsUrl":
        return lambda path: options.origin + quote(path)
    number = _padded_number if options.padded_numbers else lambda value: f"{float(value):.15g}"
    formats: dict[str, Format] = {
        "number": number,
        "currency": number,
        "boolean": lambda value: "1" if value else "0",
        "datetime": utc_text if options.utc else lambda value: _local_text(value, zone),
        "guid": braced,
        "lookup": lambda value: f"{value};#{field.label(value)}",
        "user": lambda user: f"{user.id};#{user_text(user, options.expand_users)}",
        "term": lambda term: f"{term.wss_id};#{term.label}",
        "url": _url_text,
    }
    return formats.get(field.kind, str)


def _padded_number(value: Any) -> str:
    return f"{float(value):#.15g}".rstrip(".") if value else "0"


def _local_text(moment: datetime, zone: tzinfo) -> str:
    local = moment.astimezone(zone) if moment.tzinfo else moment
    return local.replace(tzinfo=None).isoformat(" ")


def _url_text(link: Url) -> str:
    return f"{link.url.replace(',', ',,')}, {link.description or link.url}"
