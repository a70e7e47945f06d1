"""One run of sync: list after list, page after page, and the report."""

from collections.abc import Iterator
from contextlib import suppress
from contextvars import copy_context
from dataclasses import replace

from sharepoint_ds._errors import (
    MigrationError,
    QueryError,
    SharePointError,
    TokenExpiredError,
    collect_warnings,
    warn,
)
from sharepoint_ds._migrate.outage import stop_if_down
from sharepoint_ds._migrate.report import (
    ListReport,
    Progress,
    ProgressCallback,
    Report,
    make_report,
)
from sharepoint_ds._migrate.selection import Selected, Selection, ends_the_run
from sharepoint_ds._migrate.sync.database import Database, RefusedError
from sharepoint_ds._migrate.sync.mirror import Mirror, StaleLayoutError, same_web
from sharepoint_ds._migrate.sync.state import STATE_TABLE, open_state
from sharepoint_ds._model.unreadable import keep_unreadable


def mirror_lists(
    database: Database,
    selection: Selection,
    progress: ProgressCallback,
    whole_site: bool,
    recursive: bool,
) -> Report:
    """Update each list's table. With `whole_site`, also report the tables whose list is gone."""
    try:
        with database.transaction() as connection:
            open_state(connection)
    except RefusedError as error:
        advice = "It must be a database that this account can write to, and that is not locked."
        raise MigrationError(f"{error} {advice}") from None
    reports = [_mirror_list(database, each, progress) for each in selection.lists]
    # Below an unreadable web, nobody can tell what is gone.
    orphans = (
        _orphans(database, selection, recursive and not selection.errors) if whole_site else ()
    )
    return make_report(reports, warnings=orphans, errors=selection.errors)


def _mirror_list(database: Database, selected: Selected, progress: ProgressCallback) -> ListReport:
    mirror = Mirror(database, selected)
    errors = []
    # What the callback reads or warns of is the caller's own affair.
    callers = copy_context()
    with collect_warnings() as warnings, keep_unreadable():
        try:
            mirror.open()
            for event in _update(mirror, selected):
                callers.run(progress, event)
        except SharePointError as error:
            unusable = isinstance(error, MigrationError) and not isinstance(error, RefusedError)
            if unusable or ends_the_run(error):
                raise
            stop_if_down(error, selected.list._web, "sync")
            errors.append(str(error))
    items = 0
    with suppress(RefusedError):
        items = mirror.count()
    return ListReport(
        title=selected.list.title,
        web=selected.web,
        target=mirror.entry.table.name if mirror.entry.table else "",
        items=items,
        changed=mirror.changed,
        deleted=mirror.deleted,
        warnings=tuple(warnings),
        errors=tuple(errors),
    )


def _update(mirror: Mirror, selected: Selected) -> Iterator[Progress]:
    try:
        yield from _follow(mirror, selected, mirror.entry.token)
        return
    except TokenExpiredError:
        warn("The server's change log no longer reaches the last run, so all rows are read again.")
    except StaleLayoutError:
        warn("The list's columns are not those of its table, so all rows are read again.")
    yield from _follow(mirror, selected, None)


def _follow(mirror: Mirror, selected: Selected, token: str | None) -> Iterator[Progress]:
    """Apply the pages from a token on, and tell of each once it is committed."""
    event = Progress(path=selected.path, stage="changes", done=0)
    snapshot = replace(event, stage="items", total=selected.list.item_count)
    if token is not None and (mirror.entry.loading or mirror.entry.synced_at is None):
        event = replace(snapshot, done=mirror.count(loading=True))
    try:
        pages = selected.list.changes(token)
    except QueryError as error:
        raise RefusedError(
            f"The stored token cannot be used: {error} With sync, that means setting this list's "
            f"token in {STATE_TABLE} to NULL."
        ) from error
    for page in pages:
        mirror.apply(page)
        event = snapshot if page.reset else event
        event = replace(event, done=event.done + len(page.items) + len(page.deleted))
        yield event
    mirror.finish()
    yield replace(event, finished=True)


def _orphans(database: Database, selection: Selection, below: bool) -> list[str]:
    """Return a warning for each table of this site whose list the site no longer shows."""
    present = {str(each.list.id) for each in selection.lists}
    prefix = f"{selection.url.rstrip('/')}/".casefold()
    with database.transaction() as connection:
        return [
            f"The list of the table {entry.table.name!r} was deleted, hidden or closed to this "
            "account. The table is kept as it was; drop it to end this warning."
            for entry in open_state(connection)
            if entry.table
            and not entry.hidden
            and entry.list_id not in present
            and (
                same_web(entry.web_url, selection.url)
                or (below and entry.web_url.casefold().startswith(prefix))
            )
            and entry.table.is_ours(connection)
        ]
