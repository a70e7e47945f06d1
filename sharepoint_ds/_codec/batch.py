"""Readers that convert a column's texts for a batch of rows at once.

Checking a whole batch as one text and converting it with one `map` keeps Python
code out of the loop. Each raises ValueError if any text is bad; reading the cells singly then
finds which.
"""

import math
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from functools import partial
from itertools import repeat
from typing import Any, TypeVar
from uuid import UUID, SafeUUID

from sharepoint_ds._limits import Limits, limit_advice

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")
Reader = Callable[[Sequence[Any]], Iterable[Any]]

_NUMBER_CHARACTERS = b"-+.0123456789eE "
_HEX_TO_ZERO = bytes.maketrans(b"123456789ABCDEFabcdef", b"0" * 21)
_GUID_SHAPES = {b"00000000-0000-0000-0000-000000000000", b"{00000000-0000-0000-0000-000000000000}"}
_MEMO_SIZE = 4096
_LONGEST_MEMO_KEY = 500


class Memo(dict[Key, Value]):
    """Remembers a conversion's results, which must be immutable. A hit runs no Python code."""

    __slots__ = ("_convert", "_given")

    def __init__(
        self, convert: Callable[[Key], Value], given: Mapping[Key, Value] | None = None
    ) -> None:
        self._convert = convert
        self._given = given or {}
        self.update(self._given)

    def __missing__(self, key: Key) -> Value:
        value = self._convert(key)
        if len(self) >= _MEMO_SIZE:
            self.clear()
            self.update(self._given)
        if not isinstance(key, str) or len(key) <= _LONGEST_MEMO_KEY:
            self[key] = value
        return value


def remembered(convert: Callable[[str], Any], empty: object = None) -> Reader:
    """Return a reader for a column whose texts repeat. An absent or empty text gives `empty`."""
    return partial(map, Memo[Any, Any](convert, {None: empty, "": empty}).__getitem__)


def optional(read: Reader) -> Reader:
    """Return a reader that gives `None` for an absent or empty text, and `read`s the others."""

    def read_optional(texts: Sequence[str | None]) -> Iterable[Any]:
        if all(texts):
            return read(texts)
        values = iter(read(list(filter(None, texts))))
        return [next(values) if text else None for text in texts]

    return read_optional


def integers(texts: Sequence[str], limits: Limits) -> list[int]:
    """Read whole numbers, also where they are written as `12.000`."""
    _check_number_texts(texts, limits)
    try:
        return list(map(int, texts))
    except ValueError:
        numbers = decimals(texts, limits)
        if any(number != int(number) for number in numbers):
            raise ValueError("expected a whole number") from None
        return list(map(int, numbers))


def floats(texts: Sequence[str], limits: Limits) -> list[float]:
    """Read finite floating-point numbers."""
    _check_number_texts(texts, limits)
    try:
        numbers = list(map(float, texts))
    except ValueError:
        raise ValueError("expected a number") from None
    if not math.isfinite(sum(numbers)) and not all(map(math.isfinite, numbers)):
        raise ValueError("it is too large for a float")
    return numbers


def decimals(texts: Sequence[str], limits: Limits) -> list[Decimal]:
    """Read decimal numbers, keeping every digit."""
    joined = _check_number_texts(texts, limits)
    try:
        numbers = list(map(Decimal, texts))
    except InvalidOperation:
        raise ValueError("expected a number") from None
    if not all(map(Decimal.is_finite, numbers)):  # where the caller's context has no traps
        raise ValueError("expected a number")
    if ("e" in joined or "E" in joined) and any(abs(n.adjusted()) > limits.digits for n in numbers):
        raise _too_long(limits)
    return numbers


def _check_number_texts(texts: Sequence[str], limits: Limits) -> str:
    """Refuse what only Python takes for a number, such as `1_000` and `nan`."""
    joined = "".join(texts)
    if joined.encode("ascii", "replace").translate(None, _NUMBER_CHARACTERS):
        raise ValueError("expected a number")
    if len(joined) > limits.digits and max(map(len, texts)) > limits.digits:
        raise _too_long(limits)
    return joined


def _too_long(limits: Limits) -> ValueError:
    return ValueError(f"its number of digits is past {limit_advice(limits, 'digits')}")


_set_int = vars(UUID)["int"].__set__
_set_is_safe = vars(UUID)["is_safe"].__set__


def guid_texts(texts: Sequence[str]) -> list[str]:
    """Read GUIDs, with or without braces, as lower-case text without them."""
    return _joined_guids(texts).lower().decode().split(",")[:-1]


def guids(texts: Sequence[str]) -> list[UUID]:
    """Read GUIDs, with or without braces."""
    digits = _joined_guids(texts).replace(b"-", b"").split(b",")[:-1]
    # UUID.__init__ would check each text again, at four times the cost of all this.
    values = list(map(object.__new__, repeat(UUID, len(texts))))
    deque(map(_set_int, values, map(int, digits, repeat(16))), maxlen=0)
    deque(map(_set_is_safe, values, repeat(SafeUUID.unknown)), maxlen=0)
    return values


def _joined_guids(texts: Sequence[str]) -> bytes:
    """Check GUIDs, and return them without braces and each with a comma after it."""
    joined = ",".join([*texts, ""]).encode("ascii", "replace")
    shapes = joined.translate(_HEX_TO_ZERO).split(b",")[:-1]
    if len(shapes) != len(texts) or not _GUID_SHAPES.issuperset(shapes):
        raise ValueError("expected a GUID")
    return joined.translate(None, b"{}")
