"""Rows as a table for people: fitted to a terminal, and whole in a pipe."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import islice

from rich.cells import cell_len, set_cell_size

from sharepoint_ds._cli import terminal
from sharepoint_ds._model.plain import to_text
from sharepoint_ds._model.values import FormulaError, Lookup, Term, Url, User

Record = Mapping[str, object]

# Widths are taken from this many rows at a time, so a list of any length starts to print at once.
_BLOCK = 1000
_GAP = "  "
_NARROWEST_CUT = 16
_WIDEST_PADDING = 60
_MOST_NAMES = 6


@dataclass(frozen=True, slots=True)
class _Slot:
    """A column's place in a table."""

    name: str
    width: int
    is_number: bool


def cell(value: object) -> str:
    """Return a value as the site would show it, on one line."""
    if value is None:
        return ""
    if isinstance(value, tuple):
        return "; ".join(map(cell, value))
    if isinstance(value, datetime):
        in_utc = value.utcoffset() == timedelta(0)
        return f"{value.replace(tzinfo=None).isoformat(' ')}Z" if in_utc else value.isoformat(" ")
    if isinstance(value, float):
        return to_text(value).removesuffix(".0")
    if isinstance(value, Decimal) and "." in (text := to_text(value)):
        # The server pads money to 15 digits.
        whole, fraction = text.split(".")
        return f"{whole}.{fraction[:2]}{fraction[2:].rstrip('0')}"
    if isinstance(value, Lookup | User | Url | Term | FormulaError):
        return terminal.one_line(str(value))
    return terminal.one_line(to_text(value))


def print_table(
    names: Sequence[str], rows: Iterable[Record], *, keep_all: bool = False
) -> tuple[int, list[str]]:
    """Print rows, and return their number and the columns that had values but no room.

    Args:
        names: The columns, the most wanted first.
        rows: The rows.
        keep_all: Print one value a line rather than leave a column out. A lone row always is.
    """
    rows, room = iter(rows), terminal.width()
    total, shown = 0, None
    left_out: dict[str, None] = {}
    while block := list(islice(rows, _BLOCK)):
        columns = {name: [cell(row[name]) for row in block] for name in names}
        slots = [_slot(name, columns[name], block) for name in names]
        is_lone = total == 0 and len(block) == 1
        if room and not keep_all and _span(slots) > room:
            slots = [slot for slot in slots if any(columns[slot.name])] or slots[:1]
        fitted = _fit(slots, block, room) if room else slots
        if (keep_all and len(fitted) < len(slots)) or (is_lone and fitted != slots):
            _print_records({slot.name: columns[slot.name] for slot in slots})
        else:
            left_out |= dict.fromkeys(slot.name for slot in slots[len(fitted) :])
            if shown is None or (room and fitted != shown):
                _print_header(shown := fitted, cut=bool(room))
            lines = zip(*[columns[slot.name] for slot in shown], strict=True)
            sys.stdout.writelines(f"{_line(shown, cells, bool(room))}\n" for cells in lines)
        total += len(block)
    sys.stdout.flush()
    return total, list(left_out)


def tell_left_out(names: Sequence[str], advice: str) -> None:
    if names:
        rest = len(names) - _MOST_NAMES
        listed = ", ".join(names[:_MOST_NAMES]) + (f" and {rest} more" if rest > 0 else "")
        terminal.tell(f"No room for {terminal.one_line(listed)}. {advice}")


def _slot(name: str, cells: list[str], block: list[Record]) -> _Slot:
    first = next((row[name] for row in block if row[name] is not None), None)
    is_number = isinstance(first, int | float | Decimal) and not isinstance(first, bool)
    widest = max(map(cell_len, [terminal.one_line(name), *cells]))
    return _Slot(name, widest if terminal.width() else min(widest, _WIDEST_PADDING), is_number)


def _span(slots: Sequence[_Slot]) -> int:
    return sum(slot.width for slot in slots) + len(_GAP) * (len(slots) - 1)


def _fit(slots: list[_Slot], block: list[Record], room: int) -> list[_Slot]:
    """Keep as many of the first columns as fit, and cut the widest texts just enough."""
    # Half a number or half a time would mislead.
    uncut = {
        slot.name
        for slot in slots
        if slot.is_number or any(isinstance(row[slot.name], datetime) for row in block)
    }

    def cut_to(most: int, kept: list[_Slot]) -> list[_Slot]:
        # The first text, which is usually a title, may be twice as wide as the others.
        title = next((slot for slot in kept if slot.name not in uncut), None)
        return [
            slot
            if slot.name in uncut
            else _Slot(slot.name, min(slot.width, most * 2 if slot is title else most), False)
            for slot in kept
        ]

    kept = slots[: max(room // len(_GAP), 1)]
    while len(kept) > 1 and _span(cut_to(_NARROWEST_CUT, kept)) > room:
        kept.pop()
    most = next((n for n in range(room, 1, -1) if _span(cut_to(n, kept)) <= room), 1)
    return cut_to(most, kept)


def _line(slots: Sequence[_Slot], cells: Sequence[str], cut: bool) -> str:
    parts = []
    for slot, text in zip(slots, cells, strict=True):
        spare = slot.width - cell_len(text)
        if cut and spare < 0:
            parts.append(set_cell_size(text, slot.width - 1) + terminal.drawn("…"))
        else:
            parts.append(" " * spare + text if slot.is_number else text + " " * spare)
    return _GAP.join(parts).rstrip(" ")


def _print_header(slots: Sequence[_Slot], *, cut: bool) -> None:
    terminal.say((_line(slots, [terminal.one_line(slot.name) for slot in slots], cut), "bold"))
    terminal.say((_GAP.join(terminal.drawn("─") * slot.width for slot in slots), "dim"))


def _print_records(columns: Mapping[str, list[str]]) -> None:
    labels = [terminal.one_line(name) for name in columns]
    label_width = max(map(cell_len, labels)) + len(_GAP)
    for cells in zip(*columns.values(), strict=True):
        for label, text in zip(labels, cells, strict=True):
            terminal.say_wrapped(text, label=(set_cell_size(label, label_width), "bold"))
        terminal.say()
