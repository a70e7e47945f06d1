"""The commands `demo` and `serve`, both on the built-in fake site."""

import contextlib
import os
import signal
import sys
import time
from typing import TYPE_CHECKING

import click

from sharepoint_ds._cli import terminal
from sharepoint_ds._cli.browse import show_lists
from sharepoint_ds._cli.search import show_hits
from sharepoint_ds._cli.tables import print_table

if TYPE_CHECKING:
    from sharepoint_ds import Site

_THINGS_TO_TRY = [
    "lists {url} --recursive",
    "items {url} Tasks --order-by Due",
    'search {url} "cool bikes"',
    "check {url}",
    "export {url} demo-export --attachments",
]


@click.command()
def demo() -> None:
    """Take a tour on the built-in fake site."""
    from sharepoint_ds.testing._fake.demo import demo_site

    with demo_site() as fake:
        terminal.say_wrapped(
            ("A tour of sharepoint-ds. ", "bold"),
            "A fake SharePoint site is running on this machine, and every call below reaches it "
            "as SOAP over HTTP, signed in with NTLM.",
        )
        _step(
            "Sign in and look around",
            r'site = sp.Site(url, username=r"EXAMPLE\ada", password=password)',
        )
        with fake.connect() as site:
            show_lists(site, recursive=True)
            _tour_items(site)
            _tour_search(site)
    terminal.say(("Next", "bold underline"))
    terminal.say(("sharepoint-ds serve      ", "green"), "keeps this site running for you to try")
    terminal.say(("sharepoint-ds check URL  ", "green"), "tests the way to a site of your own")


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="The default is a free one.",
)
@click.option(
    "--latency",
    type=click.FloatRange(0, 600),
    default=0,
    metavar="SECONDS",
    help="Delay each answer, to watch or interrupt a job.",
)
def serve(port: int, latency: float) -> None:
    """Keep the demo site running on loopback."""
    from sharepoint_ds.testing._fake.demo import demo_site

    with contextlib.ExitStack() as stack, contextlib.suppress(KeyboardInterrupt):
        try:
            fake = stack.enter_context(demo_site(port=port, latency=latency))
        except OSError as error:
            raise click.BadParameter(
                f"Port {port} cannot be used: {error.strerror}.", param_hint="--port"
            ) from error
        previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
        stack.callback(signal.signal, signal.SIGTERM, previous)
        _print_invitation(fake.url, fake.username, fake.password)
        while True:
            time.sleep(60)  # Unlike waiting for an event, this yields to Ctrl-C on Windows too.


def _step(title: str, *code: str) -> None:
    terminal.say()
    terminal.say((title, "bold underline"))
    for line in code:
        terminal.say((">>> ", "dim"), (line, "green"))


def _tour_items(site: "Site") -> None:
    from sharepoint_ds import F

    _step(
        "Read a list",
        'tasks = site.lists["Tasks"].items(F.Cost > 40, order_by="Due", limit=5)',
    )
    tasks = list(site.lists["Tasks"].items(F.Cost > 40, order_by="Due", limit=5))
    print_table(["ID", "Title", "Status", "Due", "AssignedTo", "Cost"], tasks)
    _step("Every value has its column's type", 'task = site.lists["Tasks"].get(1)')
    task = site.lists["Tasks"].get(1)
    values = {name: task[name] for name in ("Due", "Cost", "Asset", "Tags")}
    for name, value in (values | {"AssignedTo.email": task.AssignedTo.email}).items():
        terminal.say_wrapped(repr(value), label=(f"task.{name:<18}", "green"))


def _tour_search(site: "Site") -> None:
    _step("Search", 'hits = site.search("cool bikes", limit=3)')
    hits = site.search("cool bikes", limit=3)
    show_hits(hits, len(hits))


def _print_invitation(url: str, username: str, password: str) -> None:
    is_windows = os.name == "nt"
    terminal.say("The demo site is running at ", (url, "bold cyan"))
    terminal.say(f"Try it from another {'PowerShell window' if is_windows else 'terminal'}:")
    terminal.say()
    for name, value in {"URL": url, "USERNAME": username, "PASSWORD": password}.items():
        terminal.say(f"  {'$env:' if is_windows else 'export '}SHAREPOINT_{name}='{value}'")
    address = "$env:SHAREPOINT_URL" if is_windows else '"$SHAREPOINT_URL"'
    for command in _THINGS_TO_TRY:
        terminal.say(f"  sharepoint-ds {command.format(url=address)}")
    terminal.say()
    terminal.say("Ctrl-C stops it. Changes to the site last until then.")
    sys.stdout.flush()
