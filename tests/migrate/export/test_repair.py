"""Running a complete export again after `verify` has found damage."""

import shutil

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
from tests.migrate.export.sites import EVERYTHING, FORMATS, calls_of, data_files, every_file

QUOTE = "Tasks/attachments/2/quote.txt"


def flip(path):
    path.write_bytes(b"~" + path.read_bytes()[1:])


@pytest.mark.parametrize("format", FORMATS)
def test_every_file_comes_back_and_the_manifest_stays(fake, site, out, format):
    sp.export(site, out, format=format, **EVERYTHING)
    files = every_file(out)
    shutil.rmtree(out / "Tasks")
    for name in data_files(out):
        flip(out / name)

    report = sp.export(site, out, format=format, **EVERYTHING)

    assert report.errors == ()
    assert sum("has been restored" in warning for warning in report.warnings) == len(files) - 1
    assert every_file(out) == files
    assert not (out / ".sharepoint-ds").exists()


@pytest.mark.parametrize(
    ("name", "downloads"), [(QUOTE, 1), ("Documents/files/readme.txt", 1), ("Tasks/items.jsonl", 0)]
)
def test_only_what_is_damaged_is_downloaded(fake, site, out, name, downloads):
    sp.export(site, out, **EVERYTHING)
    files = every_file(out)
    flip(out / name)
    fake.calls.clear()
    assert sp.export(site, out, **EVERYTHING).ok
    assert (len(calls_of(fake, "GET")), every_file(out)) == (downloads, files)


def test_newer_data_never_gets_into_an_export(fake, site, out):
    sp.export(site, out, **EVERYTHING)
    flip(out / "Tasks/items.jsonl")
    damaged = every_file(out)
    (out / QUOTE).unlink()
    fake.lists["Tasks"].update(1, {"Title": "Newer"})

    [error] = sp.export(site, out, **EVERYTHING).errors

    assert "items.jsonl was changed: its checksum differs. It has changed on the site too" in error
    assert every_file(out) == damaged


@pytest.mark.parametrize("name", [QUOTE, "Tasks/schema.json"])
def test_what_the_site_no_longer_has_stays_an_error(fake, site, out, name):
    sp.export(site, out, **EVERYTHING)
    flip(out / name)
    damaged = every_file(out)
    fake.remove_list("Tasks")
    [error] = sp.export(site, out, **EVERYTHING).errors
    assert "could not be read again: There is no list" in error
    assert every_file(out) == damaged


def test_a_site_that_is_down_leaves_the_export_as_it_was(fake, site, out):
    sp.export(site, out, **EVERYTHING)
    flip(out / QUOTE)
    damaged = every_file(out)
    fake.inject(Fault.status(503), skip=1)
    with pytest.raises(sp.MigrationError, match="stopped answering"):
        sp.export(site, out, **EVERYTHING)
    assert every_file(out) == damaged
