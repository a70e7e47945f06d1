"""A parser target that hands over rows in batches, and keeps the rest of a document as a tree."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, cast

from lxml import etree

from sharepoint_ds._codec.rowset.names import DATA, ROW, RS, is_row, is_schema
from sharepoint_ds._codec.rowset.typer import Attributes
from sharepoint_ds._errors import DecodeError, warn
from sharepoint_ds._limits import Limits
from sharepoint_ds._xml import MARK, Element, NotUriError, mark_text, restore, too_deep

# Large enough to spread the cost of each column's set-up, small enough to stay in the cache.
_BATCH_CELLS = 6000
_FEWEST_ROWS, _MOST_ROWS = 32, 256

_PENDING = {f"{RS}insert", f"{RS}update", f"{RS}delete"}


class NotFlatError(DecodeError):
    """A rowset has pending changes or nested rows, which take a tree to read."""


@dataclass(eq=False)
class Section:
    """One `rs:data` element, or the rows that stand outside any, as in a write's results.

    Attributes:
        attributes: Those of `rs:data`.
        schema: The XDR schema that came before it, in an element that holds both.
        list_schema: The `List` element that came before it.
        count: The rows handed over so far.
        skipped: The tags of elements that were passed over.
    """

    attributes: Attributes
    schema: Element | None
    list_schema: Element | None
    count: int = 0
    skipped: set[str] = field(default_factory=set)

    def check(self, table: str, *, live: bool) -> None:
        """Compare the rows with `ItemCount`. A saved file may be edited, so there it warns."""
        if self.skipped:
            warn(f"Elements that are not rows of {table!r} were skipped: {sorted(self.skipped)}.")
        stated = self.attributes.get("ItemCount", "").strip()
        if not stated or stated.lstrip("0") == str(self.count).lstrip("0"):
            return
        message = f"The rowset says that it has {stated[:20]} rows, but it has {self.count}."
        if live and not (stated.isdecimal() and len(stated) < 20 and int(stated) < self.count):
            raise DecodeError(f"{message} The answer was damaged on its way.", table=table)
        warn(f"In table {table!r}: {message}")


class RowScanner:
    """Calls `take(section, rows)` for each batch of rows. Call `finish` after parsing.

    Args:
        take: Gets the rows' attributes. `section.count` is the number of rows before them.
        marked: Whether the document went through `mark`.
        limits: Bounds the nesting.
    """

    def __init__(
        self, take: Callable[[Section, list[Attributes]], None], marked: bool, limits: Limits
    ) -> None:
        self.sections: list[Section] = []
        self._take = take
        self._marked = marked
        self._limits = limits
        self._tree = etree.TreeBuilder()
        self._depth = 0  # of the tree
        self._inside = 0  # levels below it, in a row or a skipped element
        self._schema: Element | None = None
        self._last_schema: Element | None = None  # the same, also once its parent has ended
        self._has_nested_rows = False
        self._list_schema: Element | None = None
        self._data: Section | None = None
        self._loose: Section | None = None
        self._batch: list[Attributes] = []
        self._batch_size = _FEWEST_ROWS

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._inside:
            self._start_in_row(tag)
        elif tag == ROW or (self._data and is_row(tag)):
            self._inside = 1
            if not self._data and not self._loose:
                self._loose = self._open({})
            self._batch.append(attributes or {})  # lxml's stand-in for no attributes is no dict
            if len(self._batch) >= self._batch_size:
                self._flush()
                rows = _BATCH_CELLS // (len(attributes) or 1)
                self._batch_size = min(max(rows, _FEWEST_ROWS), _MOST_ROWS)
        elif self._data:
            if tag in _PENDING:
                raise NotFlatError("The rowset has pending changes.")
            self._inside = 1
            self._skip(tag)
        else:
            self._start_other(tag, attributes)

    def data(self, text: str) -> None:
        if not (self._inside or self._data):
            self._tree.data(text if self._marked else mark_text(text))

    def end(self, tag: str) -> None:
        if self._inside:
            self._inside -= 1
            return
        if self._data:
            self._flush()
            self._data = None
        self._depth -= 1
        element = cast(Any, self._tree).end(tag)  # the stubs deny that it returns the element
        if is_schema(tag):
            self._schema = self._last_schema = element
            self._has_nested_rows = element.find("*/{*}ElementType") is not None
        elif self._schema is not None and self._schema.getparent() is element:
            self._schema = None
        elif tag.rpartition("}")[2] == "List" and element.find("{*}Fields") is not None:
            self._list_schema = element

    def close(self) -> None:
        """Do nothing: lxml also calls this after an error, which another one would hide."""

    def finish(self) -> Element:
        """Hand over the last rows, and return the document without its rows."""
        self._flush()
        if self._last_schema is not None and not self.sections:
            self._schema = self._last_schema
            self._open({})
        return self._tree.close()

    def _start_in_row(self, tag: str) -> None:
        self._inside += 1
        if self._depth + self._inside > self._limits.depth:
            raise too_deep(self._limits)
        if self._inside == 2:
            self._skip(tag)

    def _skip(self, tag: str) -> None:
        """Pass over a vendor's extension, which has a namespace, and note anything else."""
        section = self._data or self._loose
        if section and (not tag.startswith("{") or is_row(tag)):
            section.skipped.add(tag)

    def _start_other(self, tag: str, attributes: Attributes) -> None:
        self._depth += 1
        if self._depth > self._limits.depth:
            raise too_deep(self._limits)
        held = attributes if self._marked else {k: mark_text(v) for k, v in attributes.items()}
        try:
            self._tree.start(tag, dict(held))
        except ValueError as error:
            raise NotUriError(f"The document is not well-formed XML: {error}.") from None
        if tag == DATA:
            self._flush()
            self._data = self._open({name: restore(text) for name, text in held.items()})

    def _open(self, attributes: Attributes) -> Section:
        if self._schema is not None and self._has_nested_rows:
            raise NotFlatError("The rowset has nested rows.")
        self.sections.append(Section(attributes, self._schema, self._list_schema))
        return self.sections[-1]

    def _flush(self) -> None:
        rows, self._batch = self._batch, []
        section = self._data or self._loose
        if rows and section:
            self._take(section, list(map(_restored, rows)) if self._marked else rows)
            section.count += len(rows)


def _restored(row: Attributes) -> Attributes:
    if MARK not in "".join(row.values()):
        return row
    return {name: restore(text) for name, text in row.items()}
