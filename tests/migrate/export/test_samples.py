"""Exports that an earlier version wrote from the fake site of `sites.fill`. See `freeze`."""

import json
import shutil

import pytest

import sharepoint_ds as sp
from tests.migrate.export.freeze import SAMPLES
from tests.migrate.export.sites import EVERYTHING, FORMATS, calls_of, lines, rows_in

COUNTS = {"Tasks": (10, 3, 0, 0), "Documents": (4, 0, 2, 0), "north/Notes": (1, 0, 0, 2)}


def counts(report):
    return {r.path: (r.items, r.attachments, r.files, r.versions) for r in report}


def test_a_finished_export_verifies(out):
    shutil.unpack_archive(SAMPLES / "v1-finished-jsonl.zip", out)
    report = sp.verify(out)
    assert (report.errors, report.warnings, counts(report)) == ((), (), COUNTS)
    (out / "Documents/files/readme.txt").write_text("Read us.")
    assert not sp.verify(out).ok


def test_todays_export_has_the_samples_layout_and_forms(fake, site, out, tmp_path):
    sample = tmp_path / "sample"
    shutil.unpack_archive(SAMPLES / "v1-finished-jsonl.zip", sample)
    sp.export(site, out, **EVERYTHING)
    for name in ("Tasks/items", "Documents/downloads", "north/Notes/versions"):
        assert lines(out / f"{name}.jsonl") == lines(sample / f"{name}.jsonl")
    for name in ("manifest.json", "Tasks/schema.json"):
        then, now = (json.loads((each / name).read_bytes()) for each in (sample, out))
        assert then.keys() <= now.keys()


@pytest.mark.parametrize("format", FORMATS)
def test_an_unfinished_export_continues(fake, site, out, tmp_path, format):
    shutil.unpack_archive(SAMPLES / f"v1-unfinished-{format}.zip", out)
    assert len(sp.verify(out).errors) == 2
    # The fake site has another port each time. The checkpoint has the address in this one place.
    path = out / ".sharepoint-ds/checkpoint.json"
    checkpoint = json.loads(path.read_bytes())
    checkpoint["options"]["site"] = fake.url
    path.write_text(json.dumps(checkpoint))

    report = sp.export(site, out, format=format, **EVERYTHING)

    assert (report.errors, report.warnings, counts(report)) == ((), (), COUNTS)
    assert [len(calls_of(fake, each)) for each in ("GetListItems", "GET")] == [2, 4]
    assert sp.verify(out).ok
    sp.export(site, tmp_path / "fresh", format=format, lists="Tasks")
    assert rows_in(out / "Tasks", format) == rows_in(tmp_path / "fresh/Tasks", format)
