"""`sharepoint-ds decode` on what real servers sent."""

import json

import pytest
from click.testing import CliRunner

from sharepoint_ds._cli import main


def decode(*arguments):
    return CliRunner().invoke(main, ["decode", *map(str, arguments)], catch_exceptions=False)


def test_the_2010_list_with_its_schema(shared):
    folder = shared / "captures/lists"
    result = decode(
        folder / "getlistitems_sp2010_common_field_types.xml",
        f"--schema={folder / 'getlist_sp2010_common_field_types.xml'}",
        "--format=json",
    )
    rows = json.loads(result.stdout)
    assert [row["Title"] for row in rows] == ["Mock 1", "Mock 2", '< and &#39; but test"', "Mock 3"]
    assert (rows[0]["Date"], rows[0]["Boolean"]) == ("2014-08-19", True)


@pytest.mark.parametrize(
    ("capture", "status", "label"),
    [
        ("faults/fault_errorstring_errorcode.xml", 1, "error: "),
        ("lists/changes_paged_duplicate_attribute_MALFORMED.xml", 0, "warning: "),
    ],
)
def test_a_fault_and_a_repair_are_told_once(shared, capture, status, label):
    result = decode(shared / "captures" / capture, "--format=jsonl")
    lines = result.stderr.splitlines()
    assert (result.exit_code, bool(result.stdout)) == (status, not status)
    assert lines[0].startswith(label)
    assert len(lines) == len(set(lines))
