"""The commands `export`, `verify` and `sync`."""

import time
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from sharepoint_ds._cli import terminal
from sharepoint_ds._cli.failures import fail, show_errors, show_warning
from sharepoint_ds._cli.options import SignIn, signs_in
from sharepoint_ds._cli.tables import print_table

if TYPE_CHECKING:
    from sharepoint_ds._migrate.report import ProgressCallback, Report

_COUNTS = ("items", "changed", "deleted", "attachments", "files", "versions")
_CONTINUE = "Run the same command to continue."
_REPAIR = "Run the same export again to finish or repair it, or copy it again from its original."

_list_option = click.option(
    "--list",
    "titles",
    multiple=True,
    metavar="TITLE",
    help="Only this list. Repeat it for several. The default is every list that is not hidden.",
)
_recursive_option = click.option("--recursive", is_flag=True, help="Add the webs below.")


@click.command()
@click.argument("url")
@click.argument("directory", type=click.Path(file_okay=False, path_type=Path))
@_list_option
@_recursive_option
@click.option(
    "--format",
    type=click.Choice(["jsonl", "csv", "parquet"], case_sensitive=False),
    default="jsonl",
    help="The format of the items. The default is jsonl.",
)
@click.option("--attachments", is_flag=True, help="Download the items' attachments.")
@click.option("--files", is_flag=True, help="Download the libraries' files.")
@click.option("--versions", is_flag=True, help="Save each item's history.")
@click.option(
    "--workers", type=click.IntRange(min=1), default=1, metavar="N", help="Make N calls at a time."
)
@signs_in
def export(sign_in: SignIn, directory: Path, titles: tuple[str, ...], **options: Any) -> None:
    """Copy a site's lists into a directory.

    If it is stopped, or some list or file fails, the same command continues from there.
    """
    import sharepoint_ds as sp

    with sign_in.site() as site:
        _run(
            lambda show: sp.export(site, directory, lists=titles or None, progress=show, **options),
            verb="Exported",
            advice=_CONTINUE,
        )


@click.command()
@click.argument("directory", type=click.Path(exists=True, file_okay=False, path_type=Path))
def verify(directory: Path) -> None:
    """Check an export against its manifest, offline."""
    import sharepoint_ds as sp

    _run(lambda show: sp.verify(directory, progress=show), verb="Verified", advice=_REPAIR)


@click.command()
@click.argument("url")
@click.argument("database_url")
@_list_option
@_recursive_option
@signs_in
def sync(sign_in: SignIn, database_url: str, titles: tuple[str, ...], recursive: bool) -> None:
    """Keep a database equal to a site's lists.

    DATABASE_URL is a SQLAlchemy address, or a file name for SQLite. The first run copies
    everything, and later runs only what has changed.
    """
    import sharepoint_ds as sp

    with sign_in.site() as site:
        _run(
            lambda show: sp.sync(
                site, database_url, lists=titles or None, recursive=recursive, progress=show
            ),
            verb="Synced",
            advice=_CONTINUE,
        )


def _run(job: "Callable[[ProgressCallback], Report]", *, verb: str, advice: str) -> None:
    from sharepoint_ds._cli.progress import showing_progress

    started = time.monotonic()
    try:
        with showing_progress() as show:
            report = job(show)
    except KeyboardInterrupt:
        fail(f"Interrupted. {_CONTINUE}", label="")
    took = timedelta(seconds=round(time.monotonic() - started))
    try:
        _print_counts(report)
    finally:
        # The status must tell the truth even if the table's reader has gone.
        for warning in report.warnings:
            show_warning(warning)
        show_errors(report.errors)
        if not report.ok:
            fail(f"Failed, with {terminal.count(len(report.errors), 'error')}. {advice}", label="")
    sizes = f"{terminal.count(report.items, 'item')} of {terminal.count(len(report), 'list')}"
    terminal.say((f"{verb} {sizes} in {took}.", "bold green"))


def _print_counts(report: "Report") -> None:
    counts = [name for name in _COUNTS if name == "items" or any(getattr(x, name) for x in report)]
    rows = [
        {"List": each.path, "Result": "ok" if each.ok else "FAILED"}
        | {name.title(): getattr(each, name) for name in counts}
        for each in report
    ]
    print_table(["List", *map(str.title, counts), "Result"], rows, keep_all=True)
