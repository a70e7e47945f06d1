"""Stopping, failing and running again."""

import errno
import os
import shutil
import sys
import threading

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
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
    stop_at,
)

QUOTE = "/sites/demo/Lists/Tasks/Attachments/2/quote.txt"


def interrupt(site, out, stage, done, **options):
    with pytest.raises(KeyboardInterrupt):
        sp.export(site, out, progress=stop_at(stage, done), **options)


def test_finished_ranges_are_not_read_again(fake, site, out):
    interrupt(site, out, "items", 5, lists="Tasks")
    assert data_files(out) == {}
    assert "unfinished" in sp.verify(out).errors[0]
    fake.calls.clear()
    events = []

    assert sp.export(site, out, lists=["TASKS"], progress=events.append).ok
    assert len(calls_of(fake, "GetListItems")) == 1
    assert ids_in(out / "Tasks") == TASK_IDS
    assert [event.done for event in events] == [7, 10, 10]


def test_finished_downloads_are_not_fetched_again(fake, site, out, expected):
    files = expected()
    interrupt(site, out, "attachments", 1, **EVERYTHING)
    assert sp.export(site, out, workers=3, **EVERYTHING).ok
    assert len(calls_of(fake, "GET")) == 5
    assert data_files(out) == files


def test_ctrl_c_does_not_wait_for_the_server_and_leaves_no_writer(fake, site, out, expected):
    files = expected()
    asked, answer = threading.Event(), threading.Event()
    hang = Fault.run(lambda call: (asked.set(), answer.wait(30)))
    fake.inject(hang, when=lambda call: call.path.endswith("photo.jpg"), times=1)

    def progress(event):
        if event.stage == "attachments" and event.done and asked.wait(30):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sp.export(site, out, workers=3, progress=progress, **EVERYTHING)
    threads = [t for t in threading.enumerate() if t.name.startswith("sharepoint-ds-export")]
    assert threads
    stopped = every_file(out)
    answer.set()
    for thread in threads:
        thread.join()

    assert every_file(out) == stopped
    assert sp.export(site, out, **EVERYTHING).ok
    assert data_files(out) == files


def test_items_added_and_deleted_between_runs(fake, site, out):
    interrupt(site, out, "items", 1)
    fake.lists["Tasks"].delete(9)
    fake.lists["Tasks"].add_row({"ID": 500})
    fake.lists["Tasks"].rename_list("Chores")
    assert sp.export(site, out).ok
    assert ids_in(out / "Tasks") == [1, 2, 3, 5, 8, 10, 11, 12, 13, 500]


@pytest.mark.parametrize("format", FORMATS)
def test_a_list_whose_columns_changed_is_read_anew(fake, site, out, format):
    interrupt(site, out, "items", 1, format=format)
    fake.lists["Tasks"].remove_column("Due")
    fake.lists["Tasks"].add_column("Room", "Text")
    fake.lists["Tasks"].update(1, {"Room": "Attic"})

    report = sp.export(site, out, format=format)

    assert report.ok
    assert "columns changed" in report["Tasks"].warnings[0]
    assert ids_in(out / "Tasks", format) == TASK_IDS
    first = rows_in(out / "Tasks", format)[0]
    assert (first["Room"], "Due" in first) == ("Attic", False)


def test_a_column_removed_during_the_run_never_reads_as_empty(fake, site, out):
    remove = Fault.run(lambda call: fake.lists["Tasks"].remove_column("Due"))
    fake.inject(remove, operation="GetListItems", skip=2, times=1)
    assert "columns changed" in sp.export(site, out, lists="Tasks").errors[0]
    assert data_files(out) == {}
    assert sp.export(site, out, lists="Tasks").ok
    assert not any("Due" in row for row in rows_in(out / "Tasks", "jsonl"))


def test_a_range_damaged_on_disk_is_read_again(fake, site, out):
    interrupt(site, out, "items", 5, lists="Tasks")
    next(out.rglob("0.rows")).write_bytes(b"")
    assert "damaged on disk, in 1 of 3" in sp.export(site, out, lists="Tasks").errors[0]
    assert sp.export(site, out, lists="Tasks").ok
    assert ids_in(out / "Tasks") == TASK_IDS


def test_a_file_lost_between_runs_is_restored(fake, site, out):
    interrupt(site, out, "attachments", 1, attachments=True)
    (out / "Tasks/attachments/2/quote.txt").unlink()
    report = sp.export(site, out, attachments=True)
    assert report.ok
    assert "quote.txt is missing. It has been restored" in report.warnings[0]
    assert (out / "Tasks/attachments/2/quote.txt").read_bytes() == b"12 crowns"


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("what", ["list", "web", "attachment", "file"])
def test_one_failure_stops_nothing_else_and_is_tried_again(
    fake, site, out, expected, what, workers
):
    files = expected()
    target, named, lacking = {
        "list": (fake.lists["Tasks"], "Tasks: ", "Tasks/"),
        "web": (fake.webs["north"], "/north could not be read", "north/"),
        "attachment": (QUOTE, "'quote.txt' of item 2", "Tasks/attachments/2/quote.txt"),
        "file": ("/sites/demo/Documents/readme.txt", "readme.txt", "Documents/files/readme.txt"),
    }[what]
    fake.deny(target)

    report = sp.export(site, out, workers=workers, **EVERYTHING)

    [error] = report.errors
    assert named in error
    assert set(data_files(out)) == {path for path in files if not path.startswith(lacking)}
    assert manifest_of(out)["complete"] is False
    assert sp.verify(out).errors == report.errors

    fake.allow(target)
    fake.calls.clear()
    assert sp.export(site, out, workers=workers, **EVERYTHING).errors == ()
    assert data_files(out) == files
    assert len(calls_of(fake, "GET")) == {"list": 3, "web": 0}.get(what, 1)
    assert sp.verify(out).ok


@pytest.mark.parametrize("fault", [Fault.error_page(), Fault.cut(), Fault.status(404)], ids=repr)
def test_a_broken_download_is_never_saved(fake, site, out, fault):
    fake.inject(fault, when=lambda call: call.path == QUOTE)
    assert len(sp.export(site, out, attachments=True).errors) == 1
    assert not (out / "Tasks/attachments/2/quote.txt").exists()
    failed = [line for line in lines(out / "Tasks/downloads.jsonl") if "error" in line]
    assert [(line["id"], line["name"]) for line in failed] == [(2, "quote.txt")]


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit of 4,096 bytes a path")
def test_a_name_that_the_file_system_refuses_stops_no_other_file(empty, site, tmp_path):
    empty.add_library("Lib", files={"n" * 120: "long", "short": "short"})
    out = tmp_path
    while len(str(out)) < 3_990:
        out /= "d" * 20
    report = sp.export(site, out, files=True)
    assert "refuses the name" in report.errors[0]
    assert (out / "Lib/files/short").read_text() == "short"


def test_the_report_is_short_and_the_index_names_every_failed_file(empty, site, out):
    empty.add_library("Lib", files={f"{n}.txt": "x" for n in range(103)})
    empty.inject(Fault.status(500), operation="GET")
    errors = sp.export(site, out, files=True)["Lib"].errors
    assert (len(errors), errors[-1]) == (101, "And 3 more.")
    assert len(lines(out / "Lib/downloads.jsonl")) == 103


def test_what_was_deleted_or_moved_meanwhile_does_not_fail_for_ever(fake, site, out):
    def edit(event):
        if event.done == 0 and event.stage == "attachments":
            fake.lists["Tasks"].delete(12)
        if event.done == 0 and event.stage == "files":
            fake.lists["Documents"].rename("Plans", "Old plans")
            fake.lists["Documents"].delete("readme.txt")

    report = sp.export(site, out, attachments=True, files=True, progress=edit)

    assert report.ok
    assert "Item 12 was deleted" in report["Tasks"].warnings[0]
    deleted, moved = report["Documents"].warnings
    assert "Item 1 was deleted" in deleted
    assert "moved to sites/demo/Documents/Old plans" in moved
    assert (out / "Documents/files/Plans/2024/north.txt").read_bytes() == b"North."


@pytest.mark.parametrize("stage", ["items", "attachments"])
def test_a_list_deleted_meanwhile_fails_once_and_is_then_a_warning(fake, site, out, stage):
    interrupt(site, out, stage, 1, attachments=True)
    fake.remove_list("Tasks")

    [error] = sp.export(site, out, attachments=True).errors
    report = sp.export(site, out, attachments=True)

    assert "Tasks: The list was deleted" in error
    assert (report.ok, manifest_of(out)["complete"]) == (True, True)
    assert report["Tasks"].items == {"items": 0, "attachments": 10}[stage]
    [warning] = sp.verify(out).warnings
    assert "so the export lacks" in warning


def test_a_web_deleted_meanwhile_does_not_fail_for_ever(fake, site, out):
    interrupt(site, out, "items", 1, recursive=True)
    fake.inject(Fault.status(404), when=lambda call: "/north/" in call.path)
    assert [sp.export(site, out, recursive=True).ok for _ in range(2)] == [False, True]
    assert "was deleted" in sp.verify(out)["north/Notes"].warnings[0]


@pytest.mark.parametrize("denies", ["GetList", "GetListCollection"])
def test_a_list_is_not_given_up_while_the_site_admits_to_it(fake, site, out, denies):
    tasks = site.lists["Tasks"]
    if denies == "GetList":
        fake.inject(Fault.soap("List does not exist.", code=0x82000006), operation=denies)
    else:
        other = Fault.rewrite(
            lambda body: body.replace(str(tasks.id)[:8].upper().encode(), b"0" * 8)
        )
        fake.inject(other, operation=denies)
        fake.inject(Fault.soap("Try again later."), operation="GetListItems")
    for _ in range(3):
        [error] = sp.export(tasks, out).errors
        assert "was deleted" not in error


def test_a_site_that_stops_answering_ends_the_run(fake, site, out, expected):
    files = expected()
    fake.inject(Fault.status(503), skip=12)
    with pytest.raises(sp.MigrationError, match="stopped answering"):
        sp.export(site, out, **EVERYTHING)
    assert len(fake.calls) == 14
    fake.clear_faults()
    assert sp.export(site, out, **EVERYTHING).ok
    assert data_files(out) == files


def test_a_password_changed_meanwhile_ends_the_run(fake, site, out):
    def change(event):
        fake.password = "another"
        fake.drop_connections()

    with pytest.raises(sp.AuthError):
        sp.export(fake.connect(), out, progress=change, **EVERYTHING)
    assert fake.failed_logons <= 3  # the first 401 could be one forbidden list


@pytest.mark.slow
@pytest.mark.parametrize("format", FORMATS)
def test_a_disk_that_fills_at_every_file(fake, site, out, expected, monkeypatch, format):
    files = expected(format)
    fsync, room, stops = os.fsync, 0, 0

    def fsync_while_there_is_room(descriptor):
        nonlocal room
        if os.path.isfile(descriptor) and (room := room - 1) < 0:  # noqa: PTH113
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", fsync_while_there_is_room)
    allowed, seen = 0, None
    while not (out / "manifest.json").exists():
        room = allowed
        try:
            sp.export(site, out, format=format, **EVERYTHING)
        except sp.MigrationError as error:
            assert "no room left" in str(error)  # noqa: PT017
            stops += 1
        assert data_files(out).items() <= files.items()
        # One more file each time, until the run gets somewhere.
        now = {path for path in every_file(out) if path.endswith(".json")}
        allowed, seen = (allowed + 1 if now == seen else 2), now
    assert stops > 30
    assert data_files(out) == files
    assert sp.verify(out).ok


def test_a_complete_export_is_left_alone(fake, site, out):
    first = sp.export(site, out, **EVERYTHING)
    files = every_file(out)
    fake.lists["Tasks"].add_row({})
    fake.calls.clear()

    again = sp.export(site, out, **EVERYTHING)

    assert (again.ok, again.lists, fake.calls) == (True, first.lists, [])
    assert "nothing new was read" in again.warnings[0]
    assert every_file(out) == files


def test_an_unfinished_export_can_be_moved(fake, site, out, tmp_path, expected):
    interrupt(site, out, "attachments", 1, **EVERYTHING)
    moved = shutil.move(out, tmp_path / "a larger disk")
    assert sp.export(site, moved, **EVERYTHING).ok
    assert data_files(tmp_path / "a larger disk") == expected()
