"""Reads the value of a cell by its .NET type. A value that does not fit is a `ValueError`."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import partial
from typing import Any
from uuid import UUID

from sharepoint_ds._codec import scalars
from sharepoint_ds._codec.diffgram import names
from sharepoint_ds._codec.diffgram.markup import inner_xml
from sharepoint_ds._codec.diffgram.types import (
    CHAR,
    ESCAPED_TWICE,
    OBJECT,
    SCALARS,
    SQL_XML,
    STRING,
    XSD_TYPES,
    item_type,
    without_assembly,
)
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.boxed import box
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.types import cell_type
from sharepoint_ds._xml import Element, restore

_NIL = {
    f"{{{names.XSI_NAMESPACE}}}nil",
    f"{{{names.XS_NAMESPACE}}}nil",  # as SharePoint's specification spells it
    f"{{{names.DRAFT_XS_NAMESPACE}-instance}}null",
    f"{{{names.DRAFT_XS_NAMESPACE}-instance}}nil",
}
_XSI_TYPE = [f"{{{namespace}-instance}}type" for namespace in names.SCHEMA_NAMESPACES]
_SERIALIZER_TYPES = {"guid": "System.Guid", "char": CHAR}
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_ESCAPE = re.compile(r"&(?:(amp|lt|gt|quot|apos)|#x([0-9A-Fa-f]{1,6})|#([0-9]{1,7}));|[&<]")

_PARSERS: dict[type, Callable[[str], Any]] = {
    str: str,
    bool: scalars.parse_boolean,
    float: scalars.parse_float,
    datetime: scalars.parse_datetime,
    timedelta: scalars.parse_duration,
    UUID: scalars.parse_uuid,
    bytes: scalars.parse_base64,
}


def is_nil(element: Element) -> bool:
    """Return whether an element says that it is null."""
    return any(name in _NIL and text.strip() in ("true", "1") for name, text in element.items())


def text_in(cell: Element) -> str:
    """Return a cell's text. If it holds elements, that is its markup."""
    return inner_xml(cell, keep_blanks=True) if len(cell) else restore(cell.text or "")


def read_texts(column: Column, texts: Sequence[str], limits: Limits) -> Sequence[Any]:
    """Read many texts of a column whose type is a scalar."""
    if column.python_type is time:
        return list(map(scalars.parse_time, texts))
    return _read_scalars(column.type, texts, limits)


def _read_scalars(type_name: str, texts: Sequence[str], limits: Limits) -> Sequence[Any]:
    python_type, _ = cell_type(type_name)
    fits = SCALARS[type_name].fits
    if python_type is int:
        values = _read_integers(texts, limits)
        if values and fits(min(values)) and fits(max(values)):
            return values
    elif python_type is Decimal:
        values = [scalars.parse_decimal(text, limits) for text in texts]
    else:
        parse = _unescape if type_name in ESCAPED_TWICE else _PARSERS[python_type]
        values = list(map(parse, texts))
    if not all(map(fits, values)):
        text = next(text for text, value in zip(texts, values, strict=True) if not fits(value))
        raise scalars.misfit(text, f"a value that {type_name} can hold")
    return values


def _read_integers(texts: Sequence[str], limits: Limits) -> list[Any]:
    digits = "".join(texts)
    plain = digits.isascii() and digits.encode().isdigit() and all(texts)
    if plain and max(map(len, texts)) <= min(limits.digits, 20):
        return list(map(int, texts))
    return list(map(partial(scalars.parse_integer, limits=limits), texts))


def _unescape(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        if match[1]:
            return _ENTITIES[match[1]]
        code = int(match[2], 16) if match[2] else int(match[3] or -1)
        if not 0 <= code <= 0x10FFFF:
            raise scalars.misfit(text, "escaped twice, as a SqlString must be")
        return chr(code)

    return _ESCAPE.sub(character, text)


def read_element(type_name: str, cell: Element, limits: Limits) -> Any:
    """Read a cell from its element: an Object, an array, XML, or a scalar inside one of these."""
    if type_name == OBJECT:
        return _read_object(cell, limits)
    if type_name == SQL_XML:
        return inner_xml(cell, keep_blanks=False)
    if type_name in SCALARS:
        return _read_scalars(type_name, [text_in(cell)], limits)[0]
    items = item_type(type_name)
    if items is None:
        return text_in(cell)
    for text in [cell.text, *(item.tail for item in cell)]:
        if text and text.strip(scalars.WHITESPACE):
            raise scalars.misfit(text, f"an item of {type_name}: each is an element")
    return tuple(None if is_nil(item) else _read_item(items, item, limits) for item in cell)


def _read_item(type_name: str, item: Element, limits: Limits) -> Any:
    if type_name == CHAR:  # in an array, a character travels as its number
        return chr(read_element("System.UInt16", item, limits))
    return read_element(type_name, item, limits)


def _read_object(cell: Element, limits: Limits) -> Any:
    if stated := cell.get(f"{names.MSDATA}InstanceType"):
        type_name = without_assembly(stated)
    elif declared := next(filter(None, map(cell.get, _XSI_TYPE)), None):
        xsd = declared.strip().rpartition(":")[2]
        if xsd in _SERIALIZER_TYPES:
            return box(_read_item(_SERIALIZER_TYPES[xsd], cell, limits), _SERIALIZER_TYPES[xsd])
        if xsd == "time":
            return scalars.parse_time(text_in(cell))
        if xsd not in XSD_TYPES:
            raise scalars.misfit(declared, "a type that an Object column can hold")
        type_name = XSD_TYPES[xsd]
    else:
        type_name = STRING
    if type_name == OBJECT:
        return text_in(cell)
    if type_name in ESCAPED_TWICE:  # but here only once
        return box(text_in(cell), type_name)
    return box(read_element(type_name, cell, limits), type_name)
