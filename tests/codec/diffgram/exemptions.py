"""The golden cases that we read differently from System.Data, or with a warning, on purpose.

Each gives its reason, and a check of what we read instead. `differs` lists every place in the JSON
that may differ, so that the rest of an exempt case is still compared.
"""

import math
import warnings
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

import pytest

import sharepoint_ds as sp
from tests.codec.diffgram.canonical import described, differences, recorded


class Exemption(NamedTuple):
    reason: str
    differs: list[str]
    holds: Callable
    warning: str | None = None


def cells(dataset, table=0, column="V"):
    return [row[column] for row in dataset.tables[table].rows]


def _states(dataset):
    return [change.state for change in dataset.tables[0].changes]


EXEMPTIONS = {
    "data-has-changes-spellings": Exemption(
        "msdata:hasChanges counts, as SharePoint's specification says",
        ["/tables/0/rows/4/state"],
        lambda ds: _states(ds) == ["added"] * 5,
    ),
    "data-lexical-forms": Exemption(
        "a Decimal keeps every digit",
        ["/tables/3/rows/3/current/0"],
        lambda ds: cells(ds, "Decimal")[3] == Decimal("0.12345678901234567890123456789012"),
    ),
    "data-unknown-content": Exemption(
        "skipping is reported",
        [],
        lambda ds: cells(ds) == ["a"],
        "the rows 'Other', the attribute 'extra' of 'T', the element 'Extra' of 'T'",
    ),
    "data-xsd-nil": Exemption(
        "nil in the XMLSchema namespace is null, as SharePoint's specification says",
        ["/tables/0/rows/0/current/1"],
        lambda ds: cells(ds) == [None],
    ),
    "quirk-array-escaped-name": Exemption(
        "an array is found under its twice-escaped name",
        ["/tables/0/rows/0/current/1"],
        lambda ds: cells(ds, column="Key Words") == [("a",)],
    ),
    "quirk-before-without-has-changes": Exemption(
        "the id says that the two are one row",
        ["/tables/0/rows"],
        lambda ds: (
            ds.tables[0].changes
            == (sp.RowChange("modified", {"Id": 1, "V": None}, {"Id": 0, "V": None}),)
        ),
    ),
    "quirk-blank-values": Exemption(
        ".NET writes these blanks without xml:space, and then loses them",
        [
            "/tables/0/rows/0/current/0/value",
            "/tables/1/rows/0/current/0",
            "/tables/2/rows/0/current/0",
        ],
        lambda ds: [cells(ds, t)[0] for t in ("SqlStrings", "Objects", "Simple")] == [" ", " ", ""],
    ),
    "quirk-case-sensitive-with-locale": Exemption(
        "a table inherits CaseSensitive whatever the locale",
        ["/tables/0/case_sensitive"],
        lambda ds: ds.case_sensitive and ds.tables[0].case_sensitive is None,
    ),
    "quirk-comment-in-text": Exemption(
        "a comment does not end a string",
        ["/tables/0/rows/0/current/1"],
        lambda ds: cells(ds) == ["ab"],
    ),
    "quirk-duplicate-row-order": Exemption(
        "rows with one rowOrder stay in document order",
        ["/tables/0/rows/0/current/0", "/tables/0/rows/1/current/0"],
        lambda ds: cells(ds, column="Id") == [1, 2],
    ),
    "quirk-empty-values-in-before": Exemption(
        "an empty original value is not null",
        ["/tables/0/rows/0/original/0", "/tables/0/rows/0/original/1"],
        lambda ds: list(ds.tables[0].changes[0].original.values()) == [b"", "", "", 1],
    ),
    "quirk-negative-zero": Exemption(
        "-0 keeps its sign",
        ["/tables/0/rows/0/current/0", "/tables/0/rows/0/current/1"],
        lambda ds: [math.copysign(1, zero) for zero in ds.tables[0].rows[0].values()] == [-1, -1],
    ),
    "quirk-no-schema": Exemption(
        "without a schema the rows are text, not dropped",
        ["/dataset/name", "/tables"],
        lambda ds: [dict(row) for row in ds.tables["T"].rows] == [{"Id": "1", "V": "é"}],
        "no schema",
    ),
    "quirk-row-order-gaps": Exemption(
        "rowOrder sorts, gaps or not",
        ["/tables/0/rows/1/current/0", "/tables/0/rows/2/current/0"],
        lambda ds: cells(ds, column="Id") == [0, 2, 5],
    ),
    "quirk-string-child-xml": Exemption(
        "markup in a string is kept whole",
        [f"/tables/0/rows/{n}/current/1" for n in range(3)],
        lambda ds: cells(ds) == ["<b>bold</b>", "<a>1</a><b>2</b>", "text<b>bold</b>tail", "last"],
    ),
    "schema-compositors": Exemption(
        "what a wildcard admits is skipped, as in .NET, and reported",
        [],
        lambda ds: [dict(row) for row in ds.tables["Any"].rows] == [{"A": "a"}],
        "the attribute 'extra' of 'Any', the element '{urn:o}b' of 'Any'",
    ),
    "spec-sharepoint": Exemption(
        "markup in a string is kept whole",
        [f"/tables/0/rows/{n}/current/11" for n in range(3)],
        lambda ds: all(
            "</HHTitle>" in text and "</HHUrl>" in text
            for text in cells(ds, column="HitHighlightedProperties")
        ),
    ),
}

# System.Data's own faults again, when it reads what we write for these cases.
READ_BACK_DIFFERENTLY = {
    "data-lexical-forms": EXEMPTIONS["data-lexical-forms"].differs,
    "quirk-blank-values": ["/tables/1/rows/0/current/0"],
    "quirk-case-sensitive-with-locale": EXEMPTIONS["quirk-case-sensitive-with-locale"].differs,
    "quirk-empty-values-in-before": EXEMPTIONS["quirk-empty-values-in-before"].differs,
    "quirk-negative-zero": EXEMPTIONS["quirk-negative-zero"].differs,
}
# It looks for such an array's cell under one name, and then demands another.
NEVER_READ_BACK = "quirk-array-escaped-name"


def decode_quietly(source):
    with warnings.catch_warnings(action="ignore", category=sp.SharePointWarning):
        return sp.decode(source)


def check_golden(path):
    """Assert that a document reads as its JSON says, save for its exemption."""
    exemption = EXEMPTIONS.get(path.stem)
    if exemption and exemption.warning:
        with pytest.warns(sp.SharePointWarning, match=exemption.warning):
            dataset = sp.decode(path)
    else:
        dataset = sp.decode(path)
    found = differences(described(dataset), recorded(path.with_suffix(".json")))
    if exemption:
        assert [place for place, _, _ in found] == exemption.differs
        assert exemption.holds(dataset), exemption.reason
    else:
        assert found == [], path.name
    return dataset
