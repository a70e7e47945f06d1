"""The command `search`."""

import tempfile
from collections.abc import Iterable
from itertools import chain
from typing import TYPE_CHECKING, Any

import click

from sharepoint_ds._cli import terminal
from sharepoint_ds._cli.data import print_data
from sharepoint_ds._cli.failures import show_warning
from sharepoint_ds._cli.options import SignIn, format_option, names_option, signs_in
from sharepoint_ds._cli.spool import Spool
from sharepoint_ds._cli.tables import print_table

if TYPE_CHECKING:
    from sharepoint_ds import Row
    from sharepoint_ds._client.search import Highlight

_MOST_IN_MEMORY = 4 * 1024 * 1024


@click.command()
@click.argument("url")
@click.argument("text")
@names_option("--select", "The managed properties to give, such as Title,Path.")
@names_option("--order-by", "The properties to sort by. A leading - means descending.")
@click.option(
    "--limit",
    type=click.IntRange(min=1),
    metavar="N",
    help="Stop after N hits. The default is 10 for a table and 100 otherwise.",
)
@click.option("--all", "every_hit", is_flag=True, help="Give every hit.")
@click.option(
    "--syntax",
    type=click.Choice(["keyword", "sql", "fql"], case_sensitive=False),
    default="keyword",
    help="The query language. The default is keyword.",
)
@click.option("--trim-duplicates", is_flag=True, help="Let the server hide near-duplicates.")
@format_option
@signs_in
def search(
    sign_in: SignIn, text: str, limit: int | None, every_hit: bool, form: str, **options: Any
) -> None:
    """Search a site and show where each hit matched.

    Put a TEXT of several words in quotes.
    """
    if every_hit and limit:
        raise click.UsageError("Give --limit or --all, not both.")
    limit = None if every_hit else limit or (10 if form == "table" else 100)
    with tempfile.SpooledTemporaryFile(_MOST_IN_MEMORY) as file:
        with sign_in.site() as site:
            found = Spool(site.search.hits(text, limit=limit, **options).pages(), file)
        if form != "table":
            print_data(found.names, found.even_pages(), form)
        elif options["select"]:
            print_table(found.names, chain.from_iterable(found.even_pages()), keep_all=True)
        else:
            show_hits(chain.from_iterable(found.pages()), found.hits, found.first.best_bets)
    _tell_total(found, is_cut=found.hits == limit)


def show_hits(hits: "Iterable[Row]", count: int, best_bets: "Iterable[Row]" = ()) -> None:
    from sharepoint_ds._client.search import Highlight

    digits = len(str(count))
    indent = " " * (digits + 2)
    for bet in best_bets:
        _show_best_bet(bet, indent)
    for number, hit in enumerate(hits, 1):
        title, summary = Highlight.of(hit, "Title"), Highlight.of(hit)
        terminal.say_wrapped(*_marked(title, "bold"), label=(f"{number:>{digits}}. ", "dim"))
        terminal.say(indent, (str(hit.get("Path") or ""), "cyan"))
        if summary.text.strip():
            terminal.say_wrapped(*_marked(summary, ""), label=indent)
        terminal.say()


def _tell_total(found: Spool, *, is_cut: bool) -> None:
    result = found.first
    if is_cut and result.total_rows > found.hits:
        about = "" if result.is_total_rows_exact else "about "
        terminal.tell(
            f"{found.hits:,} of {about}{result.total_rows:,} hits. --all gives every one."
        )
    else:
        terminal.tell(terminal.count(found.hits, "hit"))
    if result.spelling_suggestion:
        terminal.tell(
            f"Did you mean: {terminal.one_line(result.spelling_suggestion)}", style="bold"
        )
    if found.repeats_dropped:
        repeats = terminal.count(found.repeats_dropped, "repeated hit")
        show_warning(f"Dropped {repeats}. The index moved, so as many may have been skipped.")


def _show_best_bet(bet: "Row", indent: str) -> None:
    title = str(bet.get("Title") or "")
    terminal.say_wrapped(
        (title, "bold"), (" (best bet)", "dim"), label=("*".ljust(len(indent)), "dim")
    )
    terminal.say(indent, (str(bet.get("Url") or ""), "cyan"))
    terminal.say()


def _marked(highlight: "Highlight", style: str) -> list[tuple[str, str]]:
    """Return the text with its matches in colour, or between asterisks where there is none."""
    out = terminal.console(False)
    mark = "" if out.color_system else "*"
    parts: list[tuple[str, str]] = []
    position = 0
    for start, end in highlight.spans:
        parts.append((highlight.text[position:start], style))
        parts.append((f"{mark}{highlight.text[start:end]}{mark}", "bold yellow"))
        position = end
    parts.append((highlight.text[position:], style))
    dots = "…" if terminal.drawn("…") == "…" else "..."
    return [(text.replace("…", dots), look) for text, look in parts]
