"""Chooses, once for each column of a list, how its wire texts become values."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from functools import partial
from itertools import repeat
from operator import itemgetter
from typing import Any
from uuid import UUID

from sharepoint_ds._codec import batch
from sharepoint_ds._codec.batch import Memo, Reader, optional, remembered
from sharepoint_ds._codec.fields import compound
from sharepoint_ds._codec.fields.dates import instants, shown_day
from sharepoint_ds._errors import warn
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.types import GuidText
from sharepoint_ds._model.values import FormulaError, Lookup, Term, Url, User

_REPEATING_TEXT = {"Choice", "ContentTypeId"}
_WORDS = {"true": True, "false": False}
_FORMULA_TAGS: dict[type, set[str]] = {
    float: {"float", "int"},
    int: {"float", "int"},
    Decimal: {"float", "int"},
    bool: {"boolean", "float", "int"},
    date: {"datetime"},
    datetime: {"datetime"},
}


class FieldReaders:
    """Makes the readers for one list. Its columns share the people and lookups already seen."""

    def __init__(self, bias: int | None, limits: Limits) -> None:
        self._bias = bias
        self._limits = limits
        nothing: dict[Any, Any] = dict.fromkeys([None, "", ";#"])
        self._references: dict[type, Callable[[Any], Any]] = {
            Lookup: Memo(compound.lookup, nothing).__getitem__,
            User: Memo(compound.user, nothing).__getitem__,
            Term: Memo(compound.term, nothing).__getitem__,
        }

    def reader(self, column: Column) -> Reader:
        """Return a column's reader. With a `text_field`, it takes pairs of that and its text."""
        if column.python_type in self._references:
            return self._reference(column)
        if column.multi:
            return remembered(partial(compound.choices, offered=frozenset(column.choices)), ())
        read = self._plain(column)
        if column.type == "Calculated":
            return partial(_calculated, read, column)
        if column.type in ("Lookup", "File") or "lookup" in column.attributes:
            return lambda texts: read(_unprefixed(texts))
        return read

    def _reference(self, column: Column) -> Reader:
        read_one = self._references[column.python_type]
        if column.python_type is Term and column.text_field is not None:
            return partial(map, Memo(partial(_noted_terms, read_one, column.multi)).__getitem__)
        if column.multi:
            return remembered(partial(compound.pairs, read_one), ())
        return partial(map, read_one)

    def _plain(self, column: Column) -> Reader:
        if column.python_type is bool:
            return remembered(_attached if column.name == "Attachments" else _boolean)
        if column.python_type is date:
            return remembered(partial(self._day, column))
        if column.python_type is Url:
            return optional(partial(map, compound.url))
        dense: dict[type, Reader] = {
            int: partial(batch.integers, limits=self._limits),
            float: partial(batch.floats, limits=self._limits),
            Decimal: partial(batch.decimals, limits=self._limits),
            datetime: instants,
            UUID: batch.guids,
            GuidText: batch.guid_texts,
        }
        if column.python_type in dense:
            return optional(dense[column.python_type])
        return remembered(str) if column.type in _REPEATING_TEXT else _texts

    def _day(self, column: Column, text: str) -> date:
        (moment,) = instants([text])
        if column.type == "Calculated" and moment.time() == time():
            return moment.date()  # a formula's local date may come labelled as UTC
        return shown_day(moment, self._bias, column.name)


def _noted_terms(read_one: Callable[[Any], Any], multi: bool, cell: tuple[Any, Any]) -> Any:
    note, text = cell
    terms = compound.pairs(read_one, text) if multi and text else (read_one(text),)
    terms = compound.with_guids(tuple(filter(None, terms)), note or "")
    return terms if multi else next(iter(terms), None)


def _unprefixed(texts: Sequence[Any]) -> list[str]:
    """Return what follows the first `;#` of each text, or the whole text if it has none."""
    if all(texts):
        values = list(map(itemgetter(2), map(str.partition, texts, repeat(";#"))))
        if all(values):
            return values
    return [text.split(";#", 1)[-1] if text else "" for text in texts]


def _texts(texts: Sequence[str | None]) -> Sequence[str | None]:
    return [text or None for text in texts] if "" in texts else texts


def _boolean(text: str) -> bool:
    word = text.strip().lower()
    if word in _WORDS:
        return _WORDS[word]
    if not (word.isascii() and word.removeprefix("-").isdigit()):
        raise ValueError("expected 1 or 0")
    return bool(word.strip("-0"))


def _attached(text: str) -> bool:
    """Read a flag, a count, or the list of addresses that some calls send in their place."""
    return bool(text.strip(";#")) if text.startswith(";#") else _boolean(text)


def _calculated(read: Reader, column: Column, texts: Sequence[str | None]) -> Iterable[Any]:
    """Read `float;#12.5`, `string;#007`, `error;#512` and their like by the result type."""
    tags = [text.partition(";#")[0] if text and ";#" in text else "" for text in texts]
    results = _unprefixed(texts)
    fitting = {"", *_FORMULA_TAGS.get(column.python_type, set(tags) - {"error"})}
    if fitting.issuperset(tags):
        return read(results)
    failed = [
        tag == "error" or bool(result and tag not in fitting)
        for tag, result in zip(tags, results, strict=True)
    ]
    if sum(failed) > tags.count("error"):
        warn(
            f"The formula of {column.name!r} gives some results that are not of its declared "
            "type. Each is a FormulaError whose code is that result."
        )
    values = read(["" if bad else result for bad, result in zip(failed, results, strict=True)])
    return [
        FormulaError(result) if bad else value
        for bad, result, value in zip(failed, results, values, strict=True)
    ]
