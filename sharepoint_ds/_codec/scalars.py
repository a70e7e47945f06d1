"""XML Schema's scalar values, from text and to text. Bad text is a `ValueError` that says why.

Python's own parsers take more than XML Schema allows (`1_000`, Arabic digits, `infinity`, week
dates), so each text is matched first.
"""

import base64
import binascii
import math
import re
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal
from uuid import UUID

from sharepoint_ds._errors import excerpt
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits, limit_advice

WHITESPACE = " \t\r\n"

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_SPECIAL_FLOATS = {
    "INF": math.inf,
    "+INF": math.inf,
    "Infinity": math.inf,
    "-INF": -math.inf,
    "-Infinity": -math.inf,
    "NaN": math.nan,
}
_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)")
_FLOAT = re.compile(_DECIMAL.pattern + r"(?:[eE](?P<exponent>[+-]?[0-9]++))?")
_HEX_GROUPS = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
_UUID = re.compile(rf"(?i){_HEX_GROUPS}|\{{{_HEX_GROUPS}\}}|\({_HEX_GROUPS}\)|[0-9a-f]{{32}}")

_CLOCK = r"\d\d:\d\d:\d\d(?:\.\d+)?"
_ZONE = r"(?:Z|[+-]\d\d:[0-5]\d)?"
_DATE_TIME = re.compile(rf"\d{{4}}-\d\d-\d\dT{_CLOCK}{_ZONE}", re.ASCII)
_TIME = re.compile(_CLOCK + _ZONE, re.ASCII)
# xs:date, gYearMonth and gYear; then gMonthDay, gMonth and gDay, which get .NET's leap year 1904.
_PARTIAL_DATES = [
    re.compile(rf"{date}(?P<zone>{_ZONE})", re.ASCII)
    for date in (
        r"(?P<year>\d{4})(?:-(?P<month>\d\d)(?:-(?P<day>\d\d))?)?",
        r"--(?P<month>\d\d)(?:--|-(?P<day>\d\d))?",
        r"---(?P<day>\d\d)",
    )
]
_DURATION = re.compile(
    r"(-)?P(?=.)(?:(\d{1,20})Y)?(?:(\d{1,20})M)?(?:(\d{1,20})D)?"
    r"(?:T(?=.)(?:(\d{1,20})H)?(?:(\d{1,20})M)?(?:(?=\.?\d)(\d{0,20})(?:\.(\d*))?S)?)?",
    re.ASCII,
)


def misfit(text: object, kind: str) -> ValueError:
    """Return the error for a text or a value that is not of a kind, such as "an integer"."""
    return ValueError(f"{excerpt(text)} is not {kind}.")


def parse_boolean(text: str) -> bool:
    """Read `true`, `false`, `1` or `0`."""
    value = _BOOLEANS.get(text.strip(WHITESPACE))
    if value is None:
        raise misfit(text, "a boolean: true, false, 1 or 0")
    return value


def parse_integer(text: str, limits: Limits = DEFAULT_LIMITS) -> int:
    """Read an integer of any size within the limit on digits."""
    number = text.strip(WHITESPACE)
    if not _INTEGER.fullmatch(number):
        raise misfit(text, "an integer")
    _check_digits(number, 0, limits)
    # int() has a limit of its own on digits, which a caller cannot raise for one document.
    return int(number) if len(number) < 600 else int(Decimal(number))


def parse_decimal(text: str, limits: Limits = DEFAULT_LIMITS, *, exponent: bool = False) -> Decimal:
    """Read a decimal with every digit. `exponent` also allows forms such as `1E+3`."""
    number = text.strip(WHITESPACE)
    match = _FLOAT.fullmatch(number)
    if not match or (match["exponent"] and not exponent):
        raise misfit(text, "a decimal number")
    power = (match["exponent"] or "").lstrip("+-0")[:18]
    _check_digits(number.upper().partition("E")[0], int(power or 0), limits)
    return Decimal(number)


def _check_digits(number: str, zeros: int, limits: Limits) -> None:
    if len(number) + zeros > limits.digits:
        digits = len(number.lstrip("+-")) - ("." in number) + zeros
        if digits > limits.digits:
            raise ValueError(f"A number's digits are past {limit_advice(limits, 'digits')}")


def parse_float(text: str) -> float:
    """Read a double, `INF`, `-INF` or `NaN`. A finite number too large for it is refused."""
    number = text.strip(WHITESPACE)
    if number in _SPECIAL_FLOATS:
        return _SPECIAL_FLOATS[number]
    if not _FLOAT.fullmatch(number):
        raise misfit(text, "a number")
    value = float(number)
    if math.isinf(value):
        raise misfit(text, "within the range of a double")
    return value


def parse_uuid(text: str) -> UUID:
    """Read a GUID: hyphenated, with or without brackets, or as 32 digits."""
    guid = text.strip(WHITESPACE)
    if not _UUID.fullmatch(guid):
        raise misfit(text, "a GUID")
    return UUID(guid.strip("()"))


def parse_base64(text: str) -> bytes:
    """Read base64, which may be broken into lines."""
    try:
        return binascii.a2b_base64(b"".join(text.encode("ascii").split()), strict_mode=True)
    except ValueError:
        raise misfit(text, "base64") from None


def parse_datetime(text: str) -> datetime:
    """Read xs:dateTime, xs:date or a part of a date. It keeps its offset, and is cut to 1 µs."""
    try:
        return datetime.fromisoformat(text if _DATE_TIME.fullmatch(text) else _completed(text))
    except ValueError:
        raise misfit(text, "a date and time") from None


def _completed(text: str) -> str:
    text = text.strip(WHITESPACE)
    if _DATE_TIME.fullmatch(text):
        return text
    for pattern in _PARTIAL_DATES:
        if match := pattern.fullmatch(text):
            given = {name: part for name, part in match.groupdict().items() if part}
            parts = {"year": "1904", "month": "01", "day": "01", "zone": "", **given}
            return "{year}-{month}-{day}T00:00:00{zone}".format_map(parts)
    raise ValueError(text)


def parse_time(text: str) -> time:
    """Read xs:time. It keeps its offset, and is cut to the microsecond."""
    clock = text.strip(WHITESPACE)
    try:
        if _TIME.fullmatch(clock):
            return time.fromisoformat(clock)
        return parse_datetime(clock if "T" in clock else "").timetz()  # .NET writes a whole date
    except ValueError:
        raise misfit(text, "a time of day") from None


def parse_duration(text: str) -> timedelta:
    """Read xs:duration, cut toward zero to the microsecond, with .NET's years and months."""
    match = _DURATION.fullmatch(text.strip(WHITESPACE))
    if not match:
        raise misfit(text, "a duration")
    years, months, days, hours, minutes, seconds = (int(n or 0) for n in match.groups()[1:7])
    try:
        span = timedelta(
            days=(years + months // 12) * 365 + months % 12 * 30 + days,
            seconds=(hours * 60 + minutes) * 60 + seconds,
            microseconds=int((match[8] or "")[:6].ljust(6, "0")),
        )
        return -span if match[1] else span
    except OverflowError:
        raise misfit(text, "within the range of a duration") from None


def format_boolean(value: bool) -> str:
    """Write `true` or `false`."""
    return "true" if value else "false"


def format_decimal(value: Decimal | int) -> str:
    """Write a decimal or an integer with every digit, and no exponent."""
    number = Decimal(value)
    if not number.is_finite():
        raise misfit(value, "a finite number")
    return format(number, "f")


def format_float(value: float) -> str:
    """Write a double in 15 digits or fewer if they read back the same, else in 17."""
    # Older .NET runtimes can misread the 16 digits that would do for a correct parser.
    text = format(value, ".15g")
    if float(text) != value:
        text = format(value, ".17g")
    return {"inf": "INF", "-inf": "-INF", "nan": "NaN"}.get(text) or text.upper()


def format_base64(value: bytes) -> str:
    """Write base64 on one line."""
    return base64.b64encode(value).decode("ascii")


def format_datetime(value: datetime) -> str:
    """Write xs:dateTime. An offset that XML Schema cannot state gives way to UTC."""
    offset = value.utcoffset()
    if offset and (offset % timedelta(minutes=1) or abs(offset) > timedelta(hours=14)):
        try:
            value = value.astimezone(UTC)
        except OverflowError:
            raise misfit(value, "within the years 1 to 9999 in UTC") from None
    return value.isoformat().replace("+00:00", "Z")


def format_duration(value: timedelta) -> str:
    """Write xs:duration in days and less, which mean the same to every reader."""
    span = abs(value)
    minutes, seconds = divmod(span.seconds, 60)
    fraction = f".{span.microseconds:06}".rstrip("0.")
    sign = "-" if value < timedelta() else ""
    return f"{sign}P{span.days}DT{minutes // 60}H{minutes % 60}M{seconds}{fraction}S"
