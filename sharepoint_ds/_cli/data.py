"""Rows as JSON, JSON Lines or CSV for programs, a page at a time."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

from sharepoint_ds._cli import terminal
from sharepoint_ds._model.plain import CSV_BOM, csv_header, csv_lines, json_lines, to_json

Page = Sequence[Mapping[str, object]]


def print_data(names: Sequence[str], pages: Iterable[Page], form: str) -> None:
    """Print every row. Nothing is printed unless the first page arrives."""
    pages = iter(pages)
    pages = chain([next(pages, ())], pages)
    if form == "json":
        write(chain(json_array(pages), "\n"))
    elif form == "jsonl":
        write(map(json_lines, pages))
    else:
        mark = CSV_BOM if _starts_a_file() else ""
        write(chain([mark + csv_header(names)] if names else [], map(csv_lines, pages)))


def json_array(pages: Iterable[Page]) -> Iterator[str]:
    """Yield an array with one row a line. It is closed only once every page has arrived."""
    separator = "[\n"
    for page in filter(None, pages):
        yield separator + ",\n".join(map(to_json, page))
        separator = ",\n"
    yield "[]" if separator == "[\n" else "\n]"


def write(texts: Iterable[str]) -> None:
    """Write exact UTF-8 to a file or a pipe in any locale, and harmless text to a terminal."""
    is_terminal = sys.stdout.isatty()
    sys.stdout.flush()
    for text in texts:
        if is_terminal:
            sys.stdout.write(terminal.safe(text))
        else:
            sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()


def _starts_a_file() -> bool:
    """Return whether Excel, which needs a byte order mark, may be the reader. A pipe gets none."""
    try:
        status = os.fstat(sys.stdout.fileno())
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(status.st_mode) and status.st_size == 0
