"""Keeps a SQLite or PostgreSQL database equal to lists. SQLAlchemy is loaded by the first call."""

import os

from sharepoint_ds._client.lists import List
from sharepoint_ds._client.site import Site
from sharepoint_ds._errors import import_extra
from sharepoint_ds._migrate.report import ProgressCallback, Report, checked_callback
from sharepoint_ds._migrate.selection import ListNames, select_lists


def sync(
    source: Site | List,
    database_url: str | os.PathLike[str],
    *,
    lists: ListNames = None,
    recursive: bool = False,
    progress: ProgressCallback | None = None,
) -> Report:
    """Bring a database up to date with lists: all rows the first time, then only the changes.

    Each list has one table, named after its title and with the primary key `ID`. A run may be
    killed at any moment, and the next one continues. A table that `sync` did not create is never
    touched.

    Args:
        source: A site, or one list.
        database_url: A SQLAlchemy URL for SQLite or PostgreSQL, or the name of a SQLite file.
        lists: Titles or GUIDs. By default, every list that is not hidden.
        recursive: Take the lists of the webs below the site too.
        progress: Called with a `Progress` after each page is committed.

    Returns:
        Counts, warnings and errors for each list. A list that fails does not stop the others, so
        check `ok`.

    Raises:
        MigrationError: The database cannot be used, or it or the site stopped answering.
        NotFoundError: `lists` names a list that does not exist.
        AuthError: The server refused the sign-in.
        MissingExtraError: SQLAlchemy or the database's driver is not installed.
    """
    import_extra("sqlalchemy", "sql")
    from sharepoint_ds._migrate.sync.address import parse_address
    from sharepoint_ds._migrate.sync.database import Database
    from sharepoint_ds._migrate.sync.run import mirror_lists

    progress = checked_callback(progress)
    address = parse_address(database_url)
    selection = select_lists(source, lists, recursive)
    whole_site = isinstance(source, Site) and lists is None
    with Database(address) as database:
        return mirror_lists(database, selection, progress, whole_site, recursive)
