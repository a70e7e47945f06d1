"""The commands `lists` and `items`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING
from urllib.parse import unquote

import click

from sharepoint_ds._cli import terminal
from sharepoint_ds._cli.data import print_data
from sharepoint_ds._cli.failures import FAILED, show_errors
from sharepoint_ds._cli.options import SignIn, format_option, names_option, signs_in
from sharepoint_ds._cli.tables import print_table, tell_left_out
from sharepoint_ds._errors import AccessDeniedError, ServerError, SharePointError

if TYPE_CHECKING:
    from sharepoint_ds import Column, Items, List, Site

_LIST_KEYS = ["web", "title", "id", "item_count", "is_library", "hidden"]
_LAST_SHOWN = ("Modified", "Editor", "Created", "Author")


@dataclass
class _Web:
    url: str
    title: str
    lists: "list[List]"
    below: "list[_Web]" = field(default_factory=list)


@click.command()
@click.argument("url")
@click.option("--recursive", is_flag=True, help="Add the webs below, as a tree.")
@click.option("--hidden", is_flag=True, help="Add the lists that the site hides.")
@format_option
@signs_in
def lists(sign_in: SignIn, recursive: bool, hidden: bool, form: str) -> None:
    """Show a site's lists and their sizes."""
    with sign_in.site() as site:
        show_lists(site, recursive=recursive, hidden=hidden, form=form)


@click.command()
@click.argument("url")
@click.argument("title", metavar="LIST")
@names_option("--select", "The columns to show, such as Title,Due.")
@click.option(
    "--where",
    multiple=True,
    metavar="CONDITION",
    help="Such as Status=Open or 'Due<2025-01-01', or CAML. Repeat it to ask for all of them.",
)
@names_option("--order-by", "The columns to sort by. A leading - means descending.")
@click.option("--limit", type=click.IntRange(min=0), metavar="N", help="Stop after N items.")
@click.option("--folder", metavar="PATH", help="Only the items under this folder.")
@click.option("--view", metavar="TITLE", help="Only what this view shows.")
@click.option("--include-folders", is_flag=True, help="Give the folders' own rows too.")
@format_option
@signs_in
def items(
    sign_in: SignIn,
    title: str,
    select: list[str] | None,
    where: tuple[str, ...],
    order_by: list[str] | None,
    limit: int | None,
    folder: str | None,
    view: str | None,
    include_folders: bool,
    form: str,
) -> None:
    """Print a list's items, from every folder."""
    from sharepoint_ds._query.simple import parse_where

    with sign_in.site() as site:
        source = site.lists[title]
        condition = None
        for each in (parse_where(text, source.columns) for text in where):
            if condition is None:
                condition = each
            elif isinstance(condition, str) or isinstance(each, str):
                raise click.UsageError("CAML must be the only --where. Join its parts with <And>.")
            else:
                condition &= each
        found = source.items(
            condition,
            select=select,
            order_by=order_by,
            folder=folder,
            view=view,
            limit=limit,
            include_folders=include_folders,
        )
        if form == "table":
            show_items(found, chosen=bool(select or view), is_library=source.is_library)
        else:
            print_data([column.name for column in found.columns], found.pages(), form)


def show_lists(site: "Site", *, recursive: bool, hidden: bool = False, form: str = "table") -> None:
    """Print what can be read. A web that cannot is an error at the end."""
    errors: list[str] = []

    def unreadable(url: str, error: SharePointError) -> None:
        if url == site.url or not isinstance(error, AccessDeniedError | ServerError):
            raise error
        errors.append(f"{url}: {error}")

    webs = []
    for web in site.walk(on_error=unreadable) if recursive else [site]:
        try:
            found = [each for each in web.lists if hidden or not each.hidden]
            webs.append(_Web(web.url, web.title if recursive and form == "table" else "", found))
        except SharePointError as error:
            unreadable(web.url, error)
    try:
        if form != "table":
            print_data(_LIST_KEYS, [_list_rows(web) for web in webs], form)
        elif recursive:
            _print_tree(webs)
        else:
            _print_lists(webs[0])
    finally:
        if errors:  # even if the reader has gone
            show_errors(errors)
            raise click.exceptions.Exit(FAILED)


def show_items(found: "Items", *, chosen: bool, is_library: bool = False) -> None:
    names = (
        [each.name for each in found.columns] if chosen else by_interest(found.columns, is_library)
    )
    total, left_out = print_table(names, found, keep_all=chosen)
    terminal.tell(terminal.count(total, "item"))
    tell_left_out(left_out, "Choose with --select, or see one whole item with --limit 1.")


def by_interest(columns: "Iterable[Column]", is_library: bool = False) -> list[str]:
    """Order a list's dozens of columns: its name, what its owner added, then the bookkeeping."""
    first = ("ID", "FileLeafRef", "Title") if is_library else ("ID", "Title")

    def rank(column: "Column") -> tuple[int, int]:
        if column.name in first:
            return 0, first.index(column.name)
        if column.name in _LAST_SHOWN:
            return 2, _LAST_SHOWN.index(column.name)
        built_in = column.attributes.get("FromBaseType", "").upper() == "TRUE"
        is_plumbing = column.name.startswith("_") or column.name in ("Attachments", "ContentType")
        return 4 if column.hidden else 3 if built_in or is_plumbing else 1, 0

    return [column.name for column in sorted(columns, key=rank)]


def _kind(each: "List") -> str:
    return f"{'hidden ' if each.hidden else ''}{'library' if each.is_library else 'list'}"


def _list_rows(web: _Web) -> list[dict[str, object]]:
    return [
        {"web": web.url} | {key: getattr(each, key) for key in _LIST_KEYS[1:]} for each in web.lists
    ]


def _print_lists(web: _Web) -> None:
    rows = [
        {"Title": each.title, "Items": each.item_count, "Kind": _kind(each)} for each in web.lists
    ]
    print_table(["Title", "Items", "Kind"], rows)
    terminal.tell(terminal.count(len(rows), "list"))


def _print_tree(webs: Sequence[_Web]) -> None:
    by_url = {web.url.lower(): web for web in webs}
    for web in webs[1:]:
        above = web.url.lower()
        while above and (above := above.rpartition("/")[0]) not in by_url:
            pass
        by_url.get(above, webs[0]).below.append(web)
    terminal.say((webs[0].title, "bold"), "  ", (webs[0].url, "dim"))
    _print_branches(webs[0], "")
    every = [each for web in webs for each in web.lists]
    totals = {"web": len(webs), "list": len(every), "item": sum(each.item_count for each in every)}
    terminal.tell(", ".join(terminal.count(number, noun) for noun, number in totals.items()))


def _print_branches(web: _Web, stem: str) -> None:
    branches: list[List | _Web] = [*web.lists, *web.below]
    for position, branch in enumerate(branches, 1):
        is_last = position == len(branches)
        twig = (terminal.drawn(stem + ("└── " if is_last else "├── ")), "dim")
        if isinstance(branch, _Web):
            path = unquote(branch.url[len(web.url) :]).strip("/")
            terminal.say(twig, (branch.title, "bold"), "  ", (f"{path}/", "dim"))
            _print_branches(branch, stem + ("    " if is_last else "│   "))
        else:
            kind = "" if _kind(branch) == "list" else f", {_kind(branch)}"
            size = terminal.count(branch.item_count, "item")
            terminal.say(twig, branch.title, "  ", (size + kind, "dim"))
