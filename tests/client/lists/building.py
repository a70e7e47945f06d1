"""Lists on the fake site that several test modules use, and ways to look at what was asked."""

from sharepoint_ds import Lookup

REFS = [f"Ref{number}" for number in range(1, 15)]
WIDE = dict.fromkeys(REFS, "Lookup")


def wide_row(mark, **others):
    """Every lookup holds the same mark, so a row that mixes two versions shows."""
    return {"Title": str(mark), **dict.fromkeys(REFS, Lookup(mark, f"v{mark}")), **others}


def is_whole(row):
    return {row[name] and row[name].id for name in REFS} == {int(row.Title)}


def numbered(count, **others):
    return ({"Title": f"Item {number}", **others} for number in range(1, count + 1))


def ids(rows):
    return [row["ID"] for row in rows]


def sent(fake, operation="GetListItems"):
    return [call.parameters for call in fake.calls if call.operation == operation]


def open_list(fake, title="Tasks"):
    """Connect, and forget the calls that it took."""
    opened = fake.connect(retries=0).lists[title]
    fake.calls.clear()
    return opened


def stable(rows):
    """A folder's counts change with its contents, and the log does not say so."""
    counts = ("ItemChildCount", "FolderChildCount")
    return {n: {k: v for k, v in row.items() if k not in counts} for n, row in rows.items()}
