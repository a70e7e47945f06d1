"""Steps that the tests of sync share."""

import sharepoint_ds as sp


class StoppedError(Exception):
    pass


def numbered(count):
    return [{"Title": f"Task {number}"} for number in range(1, count + 1)]


def synced(source, db, **options):
    """Sync, and demand that nothing failed."""
    report = sp.sync(source, db.url, **options)
    assert report.errors == ()
    return report


def sync_pages(source, db, pages):
    """Sync, but stop once so many pages are committed."""
    events = []

    def progress(event):
        events.append(event)
        if len(events) == pages:
            raise StoppedError

    try:
        sp.sync(source, db.url, progress=progress)
    except StoppedError:
        return


def assert_equal(db, fake_list, table="Tasks"):
    expected = [(key, row["Title"], row["FileRef"]) for key, row in fake_list.rows.items()]
    assert db.run(f'SELECT "ID", "Title", "FileRef" FROM "{table}" ORDER BY 1') == expected
