"""Cells that do not fit their type, and attributes that a server leaves out."""

import json
import re

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
from tests.migrate.export.sites import FORMATS, calls_of, lines, rows_in


@pytest.fixture
def hours(empty):
    rows = [{"Hours": 1.5}, {"Hours": b"soon"}, {"Hours": 3}]
    return empty.add_list("Tasks", columns={"Hours": "Number"}, rows=rows)


@pytest.mark.parametrize("format", FORMATS)
def test_a_cell_that_does_not_fit_keeps_its_text_and_stops_nothing(hours, site, out, format):
    report = sp.export(site, out, format=format, versions=True)

    assert report.ok
    assert "Column 'Hours' holds values that do not fit" in report.warnings[0]
    rows, kept = rows_in(out / "Tasks", format), {"unreadable": "soon"}
    assert [row["Hours"] for row in rows] == {
        "jsonl": [1.5, kept, 3],
        "csv": ["1.5", '{"unreadable":"soon"}', "3.0"],
        "parquet": [1.5, None, 3],
    }[format]
    if format == "parquet":
        assert json.loads(rows[1]["_exact"]) == {"Hours": kept}
    assert lines(out / "Tasks/versions.jsonl")[1]["values"]["Hours"] == kept
    with pytest.raises(sp.DecodeError, match="soon"):
        list(site.lists["Tasks"].items())


def test_a_column_retyped_under_the_read_is_not_taken_for_bad_cells(empty, hours, site, out):
    retype = Fault.run(lambda call: hours.change_column("Hours", "Text"))
    empty.inject(retype, operation="GetListItems", times=1)
    assert "columns changed" in sp.export(site, out).errors[0]
    assert sp.export(site, out).ok
    assert rows_in(out / "Tasks", "jsonl")[1]["Hours"] == "soon"


def without(pattern, replacement=b""):
    return Fault.rewrite(lambda body: re.sub(pattern, replacement, body))


def test_nothing_stands_in_for_the_folder_flag(fake, site, out):
    fake.inject(without(rb"(ows_FSObjType=.\d+;#)0", rb"\1no"), operation="GetListItems")
    assert "column 'FSObjType'" in sp.export(site, out, lists="Tasks").errors[0]


def test_a_file_with_no_address_is_an_error_and_no_download(fake, site, out):
    fake.inject(without(rb"ows_FileRef=(['\"]).*?\1"), operation="GetListItems")
    report = sp.export(site, out, lists="Documents", files=True)
    assert ["no FileRef" in error for error in report.errors] == [True, True]
    assert calls_of(fake, "GET") == []


def test_history_is_read_unless_the_server_says_that_there_is_none(empty, site, out):
    empty.add_list("Notes", rows=[{"Title": "Draft"}]).update(1, {"Title": "Final"})
    empty.inject(without(rb"\b(EnableVersioning|ows__UIVersion)=(['\"]).*?\2"))
    assert sp.export(site, out, versions=True)["Notes"].versions == 2
