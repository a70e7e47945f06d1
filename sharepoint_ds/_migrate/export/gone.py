"""The last task of a list that failed: whether it failed because it is no longer there."""

from dataclasses import replace

from sharepoint_ds._client.lists import Lists
from sharepoint_ds._errors import NotFoundError, TransportError
from sharepoint_ds._migrate.export.manifest import Entry
from sharepoint_ds._migrate.export.task import Work

_NO_SUCH_WEB = 404


def settle_if_gone(work: Work, failed: Entry) -> Entry:
    """Return the list's entry. If two runs find the list gone, its errors become a warning.

    A server hides a list from an account that has lost its rights just as if it were deleted, so
    the first run fails and leaves the choice to the user.
    """
    if not _is_gone(work):
        work.scratch.discard(work.receipts.gone)
        return failed
    lack = "some of its files or history" if failed.contents else "it"
    fact = "The list was deleted, or closed to this account, before it was finished"
    if work.receipts.gone.exists():
        warning = f"{fact}, so the export lacks {lack}."
        return replace(failed, errors=[], warnings=[*failed.warnings, warning])
    work.scratch.write_json(work.receipts.gone, {})
    error = f"{fact}. Bring it back, or run the same export again to finish without {lack}."
    return replace(failed, errors=[error])


def _is_gone(work: Work) -> bool:
    """Whether the web neither shows the list nor knows its GUID, or has gone itself."""
    lists = Lists(work.farm.web_of(work.entry))
    try:
        if work.entry.id not in lists:
            lists[work.entry.id]
    except NotFoundError:
        return True
    except TransportError as error:
        if work.entry.web and error.status == _NO_SUCH_WEB:
            return True
        raise
    return False
