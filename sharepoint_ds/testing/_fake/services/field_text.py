"""The text of a Field in a batch, as a stored value."""

import math
import re
from datetime import UTC, datetime, tzinfo
from decimal import Decimal
from typing import Any
from uuid import UUID

from sharepoint_ds._model.values import Url
from sharepoint_ds.testing._fake.soap import GENERAL_FAILURE, SoapError
from sharepoint_ds.testing._fake.state.farm import Farm
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.records import Person, StoredTerm

_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")
_DATE = re.compile(r"(\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?)Z?")
_URL = re.compile(r"((?:[^,]|,,|,(?! ))*)(?:, (.*))?", re.DOTALL)
_ERRORS = {
    "datetime": ("Invalid date/time value.", 0x8102001C),
    "number": ("Invalid number value.", 0x8102001A),
    "currency": ("Invalid currency value.", 0x8102001A),
    "url": ("Invalid URL value.", 0x81020020),
    "user": ("The user does not exist or is not unique.", 0x81020054),
}


def parse_value(farm: Farm, field: Field, text: str, zone: tzinfo) -> Any:
    """Read a value. Dates are in `zone`, whatever they end in. Empty text clears the field."""
    if not text:
        return None
    try:
        if field.note_of:
            return _terms(farm, field.note_of, text)
        if field.type == "MultiChoice":
            return tuple(filter(None, _split(text))) or None
        if field.multi:
            parts = _split(text)
            pairs = zip(parts[::2], [*parts[1::2], ""], strict=False)
            return tuple(_reference(farm, field, *pair) for pair in pairs if pair[0])
        return _single(farm, field, text, zone)
    except (ValueError, LookupError, ArithmeticError):
        message, code = _ERRORS.get(field.kind, ("Invalid value.", GENERAL_FAILURE))
        advice = f"The field {field.name} contains invalid data. Please check the value."
        raise SoapError(f"{message}\n\n{advice}", code) from None


def _single(farm: Farm, field: Field, text: str, zone: tzinfo) -> Any:
    match field.kind:
        case "integer":
            return int(text)
        case "number" | "currency":
            if not _NUMBER.fullmatch(text) or not math.isfinite(float(text)):
                raise ValueError(text)
            return float(text) if field.kind == "number" else Decimal(f"{float(text):.15g}")
        case "boolean":
            return {"1": True, "-1": True, "TRUE": True, "0": False, "FALSE": False}[text.upper()]
        case "datetime":
            return _moment(text, zone)
        case "guid":
            return UUID(text)
        case "url":
            return _url(text)
        case "lookup" | "user":
            number, _, label = text.partition(";#")
            return _reference(farm, field, number, label)
    if field.type in ("Text", "Choice") and len(text) > int(field.attributes.get("MaxLength", 255)):
        raise ValueError(text)
    return text


def _moment(text: str, zone: tzinfo) -> datetime:
    found = _DATE.fullmatch(text.strip())
    if found is None or not "1900" <= found[1] < "8901":
        raise ValueError(text)
    return datetime.fromisoformat(found[1]).replace(tzinfo=zone).astimezone(UTC)


def _url(text: str) -> Url:
    found = _URL.fullmatch(text)
    if found is None or not re.match(r"/|[A-Za-z][\w+.-]*:", found[1]):
        raise ValueError(text)
    return Url(found[1].replace(",,", ","), found[2] or None)


def _reference(farm: Farm, field: Field, number: str, label: str) -> int | Person:
    if field.kind == "lookup":
        if int(number) < 1:
            raise ValueError(number)
        if field.target is None and label:
            field.labels.setdefault(int(number), label)
        return int(number)
    user = farm.find_user(label) if int(number) == -1 else farm.users[int(number)]
    if user is None:
        raise LookupError(label)
    return user


def _terms(farm: Farm, field: Field, text: str) -> StoredTerm | tuple[StoredTerm, ...]:
    pairs = (part.rpartition("|") for part in re.sub(r"-?\d+;#", "", text).split(";") if part)
    terms = tuple(farm.term(label.removeprefix("#"), UUID(guid)) for label, _, guid in pairs)
    if not field.multi and len(terms) != 1:
        raise ValueError(text)
    return terms if field.multi else terms[0]


def _split(text: str) -> list[str]:
    """Split at ;# from left to right, where ;; stands for a semicolon."""
    parts = [""]
    for piece in re.split("(;;|;#)", text):
        if piece == ";#":
            parts.append("")
        else:
            parts[-1] += ";" if piece == ";;" else piece
    return parts
