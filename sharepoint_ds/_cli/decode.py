"""The command `decode`."""

import contextlib
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, cast

import click

from sharepoint_ds._cli import terminal
from sharepoint_ds._cli.browse import by_interest
from sharepoint_ds._cli.data import json_array, print_data, write
from sharepoint_ds._cli.options import format_option, limits_option
from sharepoint_ds._cli.tables import print_table, tell_left_out
from sharepoint_ds._errors import suggest
from sharepoint_ds._model.plain import to_json

if TYPE_CHECKING:
    from sharepoint_ds import Column, Row

_IN_EVERY_LIST = "owshiddenversion"


@dataclass(frozen=True, slots=True)
class _Found:
    """A table, whether it is in memory or still in its file."""

    name: str
    columns: "Sequence[Column]"
    pages: "Iterable[Sequence[Row]]"
    changes: int = 0


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, allow_dash=True))
@click.option(
    "--schema",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A GetList response for a rowset, or an XSD for a DiffGram that has none.",
)
@click.option("--table", metavar="NAME", help="Only this table.")
@click.option("--raw", is_flag=True, help="Give each value as the text that was sent.")
@format_option
@limits_option
def decode(file: str, table: str | None, form: str, **options: Any) -> None:
    """Print the rows of a saved rowset or DiffGram.

    It may be bare or inside a SOAP response. A FILE of - is standard input.
    """
    with _open(file) as stream:
        tables = _choose(_read(stream, options), table)
        if form == "table":
            _show(tables)
            if not options["schema"] and not options["raw"] and any(map(_is_untyped_list, tables)):
                terminal.tell("Every value is text. For types, give --schema a GetList response.")
        elif len(tables) <= 1:
            only = tables[0] if tables else _Found("", (), ())
            print_data([column.name for column in only.columns], only.pages, form)
        elif form == "json":
            write(_json_object(tables))
        else:
            raise click.UsageError(
                f"The format {form} holds one table. Choose it with --table: {_names(tables)}."
            )
    for each in tables:
        if each.changes:
            terminal.tell(
                f"{terminal.one_line(each.name)} marks {terminal.count(each.changes, 'row')} as "
                "changed, deleted or in error. Only its current rows are printed."
            )


@contextlib.contextmanager
def _open(name: str) -> Iterator[BinaryIO]:
    """Give a file that can be read twice. A pipe goes to disk first, as it may be of any size."""
    if name == "-" and sys.stdin.isatty():
        raise click.UsageError("Standard input is a terminal. Pipe a document in, or name a file.")
    with click.open_file(name, "rb") as file:
        if name != "-" and file.seekable():
            yield cast(BinaryIO, file)
            return
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(file, copy)
            copy.seek(0)
            yield copy


def _read(file: BinaryIO, options: dict[str, Any]) -> list[_Found]:
    from sharepoint_ds._codec.decode import decode, stream_rows

    if schema := options["schema"]:
        options = options | {"schema": schema.read_bytes()}  # It may be a pipe, and is used twice.
    if (rowset := stream_rows(file, **options)) is not None:
        return [_Found(rowset.name, rowset.columns, rowset.pages())]
    file.seek(0)
    tables = decode(file, **options).tables
    return [_Found(each.name, each.columns, [each.rows], len(each.changes)) for each in tables]


def _choose(tables: list[_Found], name: str | None) -> list[_Found]:
    if name is None:
        return tables
    if chosen := [each for each in tables if each.name == name]:
        return chosen
    hint = suggest(name, [each.name for each in tables]) or f" It has: {_names(tables)}."
    raise click.BadParameter(f"The document has no table {name!r}.{hint}", param_hint="--table")


def _names(tables: Sequence[_Found]) -> str:
    return ", ".join(each.name for each in tables) or "none"


def _show(tables: Sequence[_Found]) -> None:
    if not tables:
        terminal.tell("The document holds no tables.")
    for position, each in enumerate(tables):
        if position:
            terminal.say()
        if len(tables) > 1:
            terminal.say((each.name, "bold underline"))
        names = [column.name for column in each.columns]
        names = by_interest(each.columns) if _IN_EVERY_LIST in names else names
        total, left_out = print_table(names, chain.from_iterable(each.pages))
        terminal.tell(terminal.count(total, "row"))
        tell_left_out(left_out, "--format json gives every column.")


def _is_untyped_list(table: _Found) -> bool:
    return any(each.name == _IN_EVERY_LIST and each.python_type is str for each in table.columns)


def _json_object(tables: Sequence[_Found]) -> Iterator[str]:
    for position, each in enumerate(tables):
        yield f"{',' if position else '{'}\n{to_json(each.name)}: "
        yield from json_array(each.pages)
    yield "\n}\n"
