"""Everything that the command prints goes through here, so that text can only ever be text."""

import functools
import io
import os
import re
import sys
import textwrap
from pathlib import Path
from typing import TextIO

from rich.console import Console
from rich.text import Text

Part = str | tuple[str, str]
"""Text, or text and a rich style."""

# Controls, line separators, the marks that reorder a line, and what no encoding can hold.
_UNSAFE = re.compile(
    "[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
)
_LINE_BREAKS = re.compile(r"[\t\r\n]+")
_ASCII = str.maketrans({"…": "~", "─": "-", "│": "|", "├": "|", "└": "`", "·": "-"})


class _Console(Console):
    def on_broken_pipe(self) -> None:
        if not self.stderr:
            raise BrokenPipeError
        discard(sys.stderr)  # The work can go on without anyone watching it.


def discard(stream: TextIO) -> None:
    """Give up on a stream, so that Python does not fail to flush it again at exit."""
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def start() -> None:
    """Take up the current streams. A character that their encoding lacks is shown as its code."""
    console.cache_clear()
    for name in ("stdin", "stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed, as under pythonw in a scheduled task
            setattr(sys, name, Path(os.devnull).open("r+", errors="ignore"))  # noqa: SIM115
        elif name != "stdin" and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@functools.cache
def console(err: bool, /) -> Console:
    return _Console(stderr=err, markup=False, emoji=False, highlight=False)


def width(*, err: bool = False) -> int | None:
    """Return the terminal's width, or `None` for a file or a pipe, where nothing is cut."""
    return console(err).width if (sys.stderr if err else sys.stdout).isatty() else None


def safe(text: str) -> str:
    """Show each character that a terminal would obey as its code. Lines and tabs stay."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    return safe(_LINE_BREAKS.sub(" ", text))


def drawn(signs: str) -> str:
    """Return our own lines and dots, in ASCII where the output is not Unicode."""
    return signs if console(False).encoding.startswith("utf") else signs.translate(_ASCII)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def say(*parts: Part, err: bool = False) -> None:
    """Print one line and leave it whole, so that an address or a command in it can be copied."""
    console(err).print(_text(parts), soft_wrap=True)


def say_wrapped(*parts: Part, label: Part = "") -> None:
    """Print a paragraph beside a label, wrapped to the terminal."""
    text, lead, room = _text(parts), _text((label,)), width()
    lines = text.wrap(console(False), max(room - lead.cell_len, 10)) if room else [text]
    for line in lines:
        whole = Text.assemble(lead, line)
        whole.rstrip()
        console(False).print(whole, soft_wrap=True)
        lead = Text(" " * lead.cell_len)


def tell(message: str, *, label: str = "", style: str = "dim") -> None:
    """Print a note, a warning or an error on standard error."""
    room = width(err=True) or sys.maxsize
    indent = "  " if label else ""
    lines: list[str] = []
    for paragraph in safe(f"{label}{message}").split("\n"):
        lines += textwrap.wrap(
            paragraph,
            room,
            initial_indent=indent if lines else "",
            subsequent_indent=indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
    text = Text("\n".join(lines))
    text.stylize(style, 0, len(label) or None)
    console(True).print(text, soft_wrap=True)


def _text(parts: tuple[Part, ...]) -> Text:
    pairs = [(part, "") if isinstance(part, str) else part for part in parts]
    return Text.assemble(*[(one_line(text), style) for text, style in pairs])
