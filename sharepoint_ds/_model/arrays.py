"""A column's Arrow type, and its values as an array of that type. Importing this needs pyarrow.

pyarrow coerces without a word: 1.5 becomes the integer 1, a datetime becomes a date, a time loses
its zone. So every builder here checks its values first, and raises one of `MISFITS` rather than
alter one. The checks and conversions work on a whole column, mostly outside Python code.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Context, Decimal, Inexact, InvalidOperation
from itertools import accumulate, chain, count, repeat
from operator import attrgetter
from types import NoneType
from typing import Any
from uuid import UUID

from sharepoint_ds._errors import import_extra
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.plain import to_text
from sharepoint_ds._model.types import GuidText
from sharepoint_ds._model.values import Lookup, Term, Url, User

pa = import_extra("pyarrow", "arrow")
pc = import_extra("pyarrow.compute", "arrow")

MISFITS = (TypeError, ValueError, ArithmeticError)

Values = Sequence[Any]


@dataclass(frozen=True, slots=True)
class Kind:
    """An Arrow type, and the function that makes an array of it."""

    type: Any
    build: Callable[[Values], Any]


def _require(values: Values, *wanted: type) -> set[type]:
    """Return the types of the values, having checked that each is wanted or `None`."""
    found = set(map(type, values))
    for each in found.difference(wanted, [NoneType]):
        # Subclasses will do, except that a bool is no int and a datetime is no date.
        if not issubclass(each, wanted) or (
            issubclass(each, bool | datetime) and datetime not in wanted
        ):
            raise TypeError(each)
    return found


def _simple(arrow_type: Any, *wanted: type) -> Kind:
    def build(values: Values) -> Any:
        _require(values, *wanted)
        return pa.array(values, arrow_type)

    return Kind(arrow_type, build)


def _once_each(build: Callable[[Values], Any]) -> Callable[[Values], Any]:
    """Run a builder on each distinct object once, and never on `None`.

    The decoder hands out one object for all equal users, lookups and tuples of a column. Identity
    is far cheaper than their hash, and does not take `(1,)` for `(True,)`.
    """

    def build_all(values: Values) -> Any:
        identities = list(map(id, values))
        distinct = dict(zip(identities, values, strict=True))
        distinct.pop(id(None), None)
        if len(distinct) == len(values):
            return build(values)
        positions = dict(zip(distinct, count()))
        indices = pa.array(list(map(positions.get, identities)), pa.int32())
        return build(list(distinct.values())).take(indices)

    return build_all


def _clock(arrow_type: Any, wanted: type[datetime | time]) -> Kind:
    """Return the kind for times or datetimes that have no zone."""

    def build(values: Values) -> Any:
        _require(values, wanted)
        if _any_zoned(values, wanted):
            raise ValueError("has a zone")
        return pa.array(values, arrow_type)

    return Kind(arrow_type, build)


_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_FIRST, _LAST = (
    (limit.replace(tzinfo=UTC) - _EPOCH) // timedelta(microseconds=1)
    for limit in (datetime.min, datetime.max)
)


def _instants(values: Values) -> Any:
    # Subtraction refuses all but an aware datetime, and is quicker than pyarrow's own conversion.
    spans = [None if value is None else value - _EPOCH for value in values]
    array = pa.array(spans, pa.duration("us")).view(pa.int64())
    limits = pc.min_max(array).as_py()
    if limits["min"] is not None and not _FIRST <= limits["min"] <= limits["max"] <= _LAST:
        # Such as year 1 east of Greenwich. Arrow would hold it, but no reader could take it out.
        raise OverflowError("outside the years 1 to 9999 in UTC")
    return array.view(_INSTANT.type)


_GUID_DIGITS = [place for place, sign in enumerate(str(UUID(int=0))) if sign != "-"]


def _guids(values: Values) -> Any:
    # str() of a UUID costs as much as parsing four attributes, so lay out all the digits at once.
    if NoneType in _require(values, UUID):
        return _once_each(_guids)(values)
    numbers = map(attrgetter("int"), values)
    digits = b"".join(map(int.to_bytes, numbers, repeat(16))).hex().encode("ascii")
    text = bytearray(b"-" * 36 * len(values))
    for digit, place in enumerate(_GUID_DIGITS):
        text[place::36] = digits[digit::32]
    array = pa.Array.from_buffers(pa.binary(36), len(values), [None, pa.py_buffer(text)])
    return array.cast(pa.binary()).view(pa.string())


def _as_text(values: Values) -> Any:
    return pa.array([None if value is None else to_text(value) for value in values], pa.string())


def _struct(value_class: type, **parts: Kind) -> Kind:
    fields = [pa.field(name, kind.type) for name, kind in parts.items()]

    def build(values: Values) -> Any:
        _require(values, value_class)
        arrays = [kind.build(list(map(attrgetter(name), values))) for name, kind in parts.items()]
        return pa.StructArray.from_arrays(arrays, fields=fields)

    return Kind(pa.struct(fields), _once_each(build))


def _list_of(element: Kind) -> Kind:
    def build(values: Values) -> Any:
        _require(values, tuple, list)
        offsets = pa.array(list(accumulate(map(len, values), initial=0)), pa.int32())
        return pa.ListArray.from_arrays(offsets, element.build(list(chain.from_iterable(values))))

    return Kind(pa.list_(element.type), _once_each(build))


_OBJECT_TYPES = (
    bool,
    int,
    float,
    str,
    bytes,
    Decimal,
    datetime,
    date,
    time,
    timedelta,
    UUID,
    tuple,
)


def _objects(values: Values) -> Any:
    # Neither Parquet nor pandas can take an Arrow union.
    def cell(value: object) -> dict[str, str]:
        known = next((each for each in _OBJECT_TYPES if isinstance(value, each)), type(value))
        return {"type": known.__name__, "text": to_text(value)}

    return pa.array([None if value is None else cell(value) for value in values], _OBJECT.type)


_TEXT = _simple(pa.string(), str)
_INT64 = _simple(pa.int64(), int)
_GUID = Kind(pa.string(), _guids)
_INSTANT = Kind(pa.timestamp("us", "UTC"), _instants)
_OBJECT = Kind(pa.struct([("type", pa.string()), ("text", pa.string())]), _objects)
_KINDS: dict[type, Kind] = {
    str: _TEXT,
    int: _INT64,
    # Also for System.Single, whose text "0.1" is read as a number that float32 cannot hold.
    float: _simple(pa.float64(), float, int),
    bool: _simple(pa.bool_(), bool),
    bytes: _simple(pa.binary(), bytes, bytearray),
    datetime: _INSTANT,
    date: _simple(pa.date32(), date),
    time: _clock(pa.time64("us"), time),
    timedelta: _simple(pa.duration("us"), timedelta),
    UUID: _GUID,
    GuidText: _TEXT,
    Lookup: _struct(Lookup, id=_INT64, value=_TEXT),
    User: _struct(User, id=_INT64, name=_TEXT, login=_TEXT, email=_TEXT),
    Url: _struct(Url, url=_TEXT, description=_TEXT),
    Term: _struct(Term, label=_TEXT, guid=_GUID, wss_id=_INT64),
}
_INTEGERS = {
    name: _simple(arrow_type, int)
    for arrow_type, names in [
        (pa.int8(), "SByte i1"),
        (pa.int16(), "Int16 SqlInt16 i2"),
        (pa.int32(), "Int32 SqlInt32 i4"),
        (pa.uint8(), "Byte SqlByte Ui1"),
        (pa.uint16(), "UInt16 ui1 ui2"),  # MS-PRSTFR 2.5 gives ui1 sixteen bits
        (pa.uint32(), "UInt32 ui4"),
        (pa.uint64(), "UInt64 ui8"),
    ]
    for name in names.split()
}


def _short_name(column: Column) -> str:
    """Return the type's name without its .NET namespace and array brackets."""
    return column.type.removesuffix("[]").rpartition(".")[2]


def depends_on_values(column: Column) -> bool:
    """Whether `kind_of` may give another answer once it sees the column's values."""
    return column.python_type in (Decimal, datetime, time) or _short_name(column) == "BigInteger"


def kind_of(column: Column, values: Values = ()) -> Kind:
    """Return a column's usual kind, or another one where that suits these values better."""
    if not column.multi:
        return _element_kind(column, values)
    cells = (cell for cell in values if isinstance(cell, tuple | list))
    return _list_of(_element_kind(column, list(chain.from_iterable(cells))))


def _element_kind(column: Column, values: Values) -> Kind:
    python_type = column.python_type
    if python_type is Decimal:
        is_money = column.type == "fixed.14.4" or _short_name(column) == "SqlMoney"
        return _decimal(4 if is_money or column.db_type == "currency" else 18, values)
    if python_type is int:
        name = _short_name(column)
        return _decimal(0, values) if name == "BigInteger" else _INTEGERS.get(name, _INT64)
    if python_type is datetime and values and not _any_zoned(values, datetime):
        if any(isinstance(value, datetime) for value in values):
            return _clock(pa.timestamp("us"), datetime)
    elif python_type is time and _any_zoned(values, time):
        return Kind(pa.string(), _as_text)  # Arrow has no time of day with a zone
    return _KINDS.get(python_type, _OBJECT)


def _any_zoned(values: Values, wanted: type[datetime | time]) -> bool:
    if not any(map(getattr, values, repeat("tzinfo"), repeat(None))):
        return False
    return any(isinstance(value, wanted) and value.utcoffset() is not None for value in values)


def _decimal(scale: int, values: Values) -> Kind:
    """Return the kind with the usual scale, or the nearest one that holds every value."""
    try:
        _rescaled(values, 38, scale)
        digits = 38
    except MISFITS:
        whole, fraction = _digits_needed(values)
        digits = 38 if whole + fraction <= 38 else 76
        scale = min(max(scale, fraction), 38 - whole) if digits == 38 else fraction
    arrow_type = pa.decimal128(38, scale) if digits == 38 else pa.decimal256(76, scale)
    return Kind(arrow_type, lambda values: pa.array(_rescaled(values, digits, scale), arrow_type))


def _rescaled(values: Values, digits: int, scale: int) -> list[Decimal | None]:
    # Left to rescale a very long or very small number itself, pyarrow can overflow and give 0.
    _require(values, Decimal, int)
    quantize = Context(prec=digits, traps=[Inexact, InvalidOperation]).quantize
    unit = Decimal(f"1E-{scale}")
    return [None if value is None else quantize(value, unit) for value in values]


def _digits_needed(values: Iterable[object]) -> tuple[int, int]:
    """Return the digits before and after the point, passing over values that would exceed 76."""
    whole = fraction = 0
    for value in values:
        if isinstance(value, int | Decimal) and (number := Decimal(value)).is_finite():
            before, _, after = format(number.copy_abs(), "f").partition(".")
            wider = max(whole, len(before.lstrip("0"))), max(fraction, len(after.rstrip("0")))
            if sum(wider) <= 76:
                whole, fraction = wider
    return whole, fraction
