"""The `sharepoint-ds` command. Each command imports the client itself, so `--help` is quick."""

import click

from sharepoint_ds._cli.browse import items, lists
from sharepoint_ds._cli.check import check
from sharepoint_ds._cli.decode import decode
from sharepoint_ds._cli.demo import demo, serve
from sharepoint_ds._cli.failures import Commands
from sharepoint_ds._cli.migrate import export, sync, verify
from sharepoint_ds._cli.search import search


@click.group(
    "sharepoint-ds",
    cls=Commands,
    commands=[demo, serve, check, lists, items, search, decode, export, verify, sync],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="sharepoint-ds", message="sharepoint-ds %(version)s")
def main() -> None:
    """Read, search and migrate on-premises SharePoint sites.

    The account comes from --username or SHAREPOINT_USERNAME, and the password from
    SHAREPOINT_PASSWORD or a prompt. New here? Run: sharepoint-ds demo
    """
