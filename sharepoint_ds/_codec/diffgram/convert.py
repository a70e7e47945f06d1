"""Replaces collected cells by their values, a column of a batch of rows at a time."""

from collections import deque
from collections.abc import Sequence
from itertools import compress, repeat
from operator import is_not, setitem
from typing import Any

from sharepoint_ds._codec.diffgram.cells import read_element, read_texts, text_in
from sharepoint_ds._codec.diffgram.rows import TableRows, Version
from sharepoint_ds._codec.diffgram.types import SCALARS, STRING
from sharepoint_ds._errors import DecodeError
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.column import Column
from sharepoint_ds._xml import MARK, restore


def convert_new_rows(table: TableRows, *, raw: bool, final: bool, limits: Limits) -> None:
    """Convert the rows that a table has gained. `final` says that no key is filled in later."""
    for version in (table.current, table.before):
        rows = version.cells[version.converted :]
        for slot, cells in enumerate(zip(*rows, strict=True)):
            column = table.plan.columns[slot]
            stays_text = column.type == STRING or (raw and column.type in SCALARS)
            if stays_text and MARK not in "".join(filter(None, cells)):
                continue
            filled = list(map(is_not, cells, repeat(None)))
            try:
                values = _values(column, list(compress(cells, filled)), raw, limits)
            except ValueError:
                _blame(table, version, slot, limits)
                raise
            deque(map(setitem, compress(rows, filled), repeat(slot), values), maxlen=0)
        if final:  # the garbage collector soon stops looking at a tuple of plain values
            version.cells[version.converted :] = map(tuple, rows)  # type: ignore[arg-type]
        version.converted = len(version.cells)


def _values(column: Column, cells: Sequence[Any], raw: bool, limits: Limits) -> Sequence[Any]:
    if column.type in SCALARS:
        texts = list(map(restore, cells)) if MARK in "".join(cells) else cells
        return texts if raw else read_texts(column, texts, limits)
    values = []
    for cell in cells:
        if isinstance(cell, str):  # an attribute has no means to say more than its text
            values.append(restore(cell))
        else:
            values.append(text_in(cell) if raw else read_element(column.type, cell, limits))
    return values


def _blame(table: TableRows, version: Version, slot: int, limits: Limits) -> None:
    """Raise the error of the first cell that fails on its own."""
    column = table.plan.columns[slot]
    for position in range(version.converted, len(version.cells)):
        cell = version.cells[position][slot]
        try:
            _values(column, [] if cell is None else [cell], False, limits)
        except ValueError as error:
            where = " The row is in diffgr:before." if version is table.before else ""
            raise DecodeError(
                f"{error}{where}", table=table.plan.name, row=position + 1, column=column.name
            ) from None
