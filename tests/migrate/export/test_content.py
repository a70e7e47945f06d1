"""What an undisturbed export holds."""

import hashlib
import json
from datetime import UTC, date, datetime
from decimal import Decimal

import pandas as pd
import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeColumn, Fault
from tests.migrate.export.sites import (
    EVERYTHING,
    FORMATS,
    TASK_IDS,
    calls_of,
    data_files,
    every_file,
    ids_in,
    lines,
    manifest_of,
    rows_in,
)
from tests.migrate.export.test_names import assert_distinct, assert_legal


def test_layout_report_and_manifest(fake, site, out):
    report = sp.export(site, out, **EVERYTHING)

    own = ["schema.json", "items.jsonl", "downloads.jsonl", "versions.jsonl"]
    files = every_file(out)
    assert set(files) == {
        "manifest.json",
        *(f"{folder}/{name}" for folder in ("Tasks", "Documents", "north/Notes") for name in own),
        "Tasks/attachments/2/quote.txt",
        "Tasks/attachments/2/Café #1 100%.bin",
        "Tasks/attachments/12/photo.jpg",
        "Documents/files/readme.txt",
        "Documents/files/Plans/2024/north.txt",
    }
    assert not (out / ".sharepoint-ds").exists()
    assert files["Tasks/attachments/2/Café #1 100%.bin"] == bytes(range(256))
    assert files["Documents/files/Plans/2024/north.txt"] == b"North."
    assert {r.path: (r.items, r.attachments, r.files, r.versions) for r in report} == {
        "Tasks": (10, 3, 0, 0),
        "Documents": (4, 0, 2, 0),
        "north/Notes": (1, 0, 0, 2),
    }
    assert (report.ok, report.warnings) == (True, ())
    assert sp.verify(out) == report

    manifest = manifest_of(out)
    assert (manifest["format_version"], manifest["complete"]) == (1, True)
    tasks = next(entry for entry in manifest["lists"] if entry["title"] == "Tasks")
    items = files["Tasks/items.jsonl"]
    digest = {"size": len(items), "sha256": hashlib.sha256(items).hexdigest()}
    assert (tasks["items"], tasks["item_count"]) == (10, 10)
    assert tasks["contents"]["items.jsonl"] == digest


def test_by_default_only_rows_of_this_webs_visible_lists(fake, site, out):
    fake.add_list("Secret", hidden=True)
    sp.export(site, out)
    names = ("items.jsonl", "schema.json")
    assert set(data_files(out)) == {f"{a}/{b}" for a in ("Tasks", "Documents") for b in names}


def test_a_named_list_may_be_hidden_and_a_list_may_be_the_source(fake, site, tmp_path):
    fake.add_list("Secret", hidden=True, rows=[{"Title": "x"}])
    named = sp.export(site, tmp_path / "a", lists=iter(["secret"]))
    alone = sp.export(site.lists["Tasks"], str(tmp_path / "b"))
    assert [(each.title, each.items) for each in (*named, *alone)] == [("Secret", 1), ("Tasks", 10)]


TEXT = 'Zoë, "Z"\r\n\x0b\u2028😀'
VALUES = {
    "jsonl": {
        "Title": "=1+1",
        "Body": TEXT,
        "Count": -2.5,
        "Cost": "-12.34",
        "Done": False,
        "Due": "2024-03-31",
        "At": "2024-03-31T00:30:00+00:00",
        "Asset": {"id": 7, "value": "Pump"},
        "Tags": ["a", "b"],
        "Blank": None,
    },
    "parquet": {
        "Title": "=1+1",
        "Body": TEXT,
        "Count": -2.5,
        "Cost": Decimal("-12.34"),
        "Done": False,
        "Due": date(2024, 3, 31),
        "At": datetime(2024, 3, 31, 0, 30, tzinfo=UTC),
        "Asset": {"id": 7, "value": "Pump"},
        "Tags": ["a", "b"],
        "Blank": None,
    },
    "csv": {
        "Title": "'=1+1",
        "Body": TEXT,
        "Count": "-2.5",
        "Cost": "-12.34",
        "Done": "false",
        "Due": "2024-03-31",
        "At": "2024-03-31T00:30:00+00:00",
        "Asset": '{"id":7,"value":"Pump"}',
        "Tags": '["a","b"]',
        "Blank": "",
    },
}


@pytest.mark.parametrize("format", FORMATS)
def test_values_keep_their_types(empty, site, out, format):
    types = ["Note", "Number", "Currency", "Boolean", "DateOnly", "DateTime", "Lookup"]
    columns = dict(zip(list(VALUES["csv"])[1:], [*types, "MultiChoice", "Integer"], strict=True))
    row = VALUES["parquet"] | {"Asset": sp.Lookup(7, "Pump"), "Tags": ("a", "b")}
    # Whole ranges in which every cell is empty must not decide a column's type.
    empty.add_list("Typed", columns=columns, rows=[*[{"Title": "-"}] * 8, row])
    assert sp.export(site, out, format=format).ok

    written = rows_in(out / "Typed", format)[-1]
    if format != "parquet":
        written["Cost"] = written["Cost"].rstrip("0")  # the server pads it to 15 digits
    assert {name: written[name] for name in row} == VALUES[format]
    schema = json.loads((out / "Typed/schema.json").read_bytes())
    assert [c["name"] for c in schema["columns"]] == [name for name in written if name != "_exact"]
    cost = next(column for column in schema["columns"] if column["name"] == "Cost")
    assert (cost["type"], cost["python_type"]) == ("Currency", "Decimal")


def test_csv_has_one_byte_order_mark_and_one_header(fake, site, out):
    sp.export(site, out, format="csv")
    content = (out / "Tasks/items.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    assert content.count(b"\xef\xbb\xbf") == content.count(b"FileLeafRef") == 1
    assert pd.read_csv(out / "Tasks/items.csv").ID.tolist() == TASK_IDS


def test_what_parquet_cannot_type_is_kept_and_reported(empty, site, out):
    columns = {"Total": FakeColumn("Calculated", result_type="Number")}
    rows = [{"Total": 1.5}] * 5 + [{"Total": sp.FormulaError("512")}] * 5
    empty.add_list("Sums", columns=columns, rows=rows)
    report = sp.export(site, out, format="parquet", workers=2)

    last = rows_in(out / "Sums", "parquet")[-1]
    assert (last["Total"], json.loads(last["_exact"])) == (None, {"Total": {"code": "512"}})
    [warning] = manifest_of(out)["lists"][0]["warnings"]
    assert "formula errors" in warning
    assert report.warnings == (f"Sums: {warning}",)


@pytest.mark.parametrize("format", FORMATS)
def test_an_empty_list_has_a_file_with_no_rows(empty, site, out, format):
    empty.add_list("Empty")
    assert sp.export(site, out, format=format, **EVERYTHING).ok
    assert rows_in(out / "Empty", format) == []


def test_a_site_without_lists_is_an_empty_export(site, out):
    assert sp.export(site, out) == sp.verify(out) == sp.Report()


def test_history_is_typed_and_newest_first(fake, site, out):
    sp.export(site, out, recursive=True, versions=True)
    versions = lines(out / "north/Notes/versions.jsonl")
    assert [(v["id"], v["label"], v["values"]["Title"]) for v in versions] == [
        (1, "2.0", "Final"),
        (1, "1.0", "Draft"),
    ]
    assert versions[0]["editor"]["login"] == fake.username


def test_history_outlives_versioning_being_turned_off(fake, out):
    fake.webs["north"].lists["Notes"]._state.versioning = False
    assert sp.export(fake.webs["north"].connect(), out, versions=True)["Notes"].versions == 2


def test_a_count_that_differs_is_a_warning(empty, site, out):
    empty.add_list("Mine", rows=[{"Title": "x"}], unseen_items=20)
    report = sp.export(site, out)
    assert report.ok
    assert "ItemCount of 21, and 1 were exported" in report.warnings[0]
    assert sp.verify(out).warnings == report.warnings


def test_sparse_ids_cost_few_calls(empty, site, out):
    ids = [1, 2, 3, *range(1_000_000, 1_000_009)]
    empty.add_list("Log", rows=[{"ID": n} for n in ids])
    sp.export(site, out)
    assert ids_in(out / "Log") == ids
    assert len(calls_of(empty, "GetListItems")) <= 5


def test_a_list_past_the_view_threshold(empty, site, out):
    empty.view_threshold = 3
    empty.add_list("Big", rows=[{"ID": n} for n in range(1, 40, 2)])
    assert sp.export(site, out, workers=3).ok
    assert ids_in(out / "Big") == list(range(1, 40, 2))


def test_rows_outside_their_range_are_an_error_not_duplicates(fake, site, out):
    repeat = Fault.rewrite(lambda body: body.replace(b"ows_ID='8'", b"ows_ID='2'"))
    fake.inject(repeat, operation="GetListItems")
    assert "repeated or missed" in sp.export(site, out)["Tasks"].errors[0]
    assert not (out / "Tasks/items.jsonl").exists()


def test_any_names_stay_inside_and_apart_and_are_recorded(empty, site, tmp_path):
    titles = ["../up", "a/b", "a:b", "CON", "manifest.json", ".sharepoint-ds", "語" * 200, "Team"]
    for title in titles:
        empty.add_list(title, rows=[{"Title": title}])
    for web in ("team", "100% ü"):
        empty.add_web(web).add_list("Inner", rows=[{"Title": "Inner"}])
    names = ["nul.txt", "..\\..\\x", "Plan.doc", "PLAN.doc", "a?.txt", "a*.txt", "n" * 300 + ".pdf"]
    empty.add_list("Clips", rows=[{"Title": "Clips", "Attachments": {n: n for n in names}}])
    paths = ["aux/a?", "aux/a*", "b:/1", "b|/1", "é", "e\u0301", "/".join(["deep" * 20] * 4)]
    empty.add_library("Lib", files={path: path for path in paths}).add_folder("Empty")
    out = tmp_path / "around" / "out"

    report = sp.export(site, out, recursive=True, attachments=True, files=True, workers=2)

    assert report.errors == ()
    assert list(out.parent.iterdir()) == [out]
    written = [path.relative_to(out).as_posix() for path in out.rglob("*")]
    assert_distinct(written)
    for path in written:
        assert_legal(path)
    for entry in manifest_of(out)["lists"]:
        if entry["title"] != "Lib":
            assert rows_in(out / entry["folder"], "jsonl")[0]["Title"] == entry["title"]
    assert (report["Team"].target, report["team/Inner"].target) == ("Team (2)", "team/Inner")
    for folder, prefix, sent in [("Clips", "", names), ("Lib", "sites/demo/Lib/", paths)]:
        index = lines(out / folder / "downloads.jsonl")
        saved = {line["name"]: (out / line["path"]).read_bytes().decode() for line in index}
        assert saved == {prefix + name: name for name in sent}
    assert (out / "Lib/files/Empty").is_dir()
    assert sp.verify(out) == report


def test_progress_counts_up_to_the_total_in_each_stage(fake, site, out):
    events = []
    sp.export(site, out, workers=2, progress=events.append, **EVERYTHING)

    assert {(e.path, e.stage): (e.done, e.total) for e in events if e.finished} == {
        ("Tasks", "items"): (10, 10),
        ("Tasks", "attachments"): (2, 2),
        ("Documents", "items"): (4, 4),
        ("Documents", "files"): (2, 2),
        ("north/Notes", "items"): (1, 1),
        ("north/Notes", "versions"): (1, 1),
    }
    done = [e.done for e in events if (e.path, e.stage) == ("Tasks", "items")]
    assert done == sorted(done)
    assert len(set(done)) == 4
