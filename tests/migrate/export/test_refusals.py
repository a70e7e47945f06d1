"""What an export will not do. In each case nothing on disk changes."""

import json
import os
import subprocess
import sys
from contextlib import suppress

import pytest

import sharepoint_ds as sp
from tests.migrate.export.sites import every_file, stop_at


@pytest.fixture(params=["finished", "unfinished"])
def begun(request, fake, site, out):
    """Return the file that identifies an export with the default options."""
    with suppress(KeyboardInterrupt):
        sp.export(site, out, progress=None if request.param == "finished" else stop_at("items", 1))
    name = "manifest.json" if request.param == "finished" else ".sharepoint-ds/checkpoint.json"
    return out / name


def assert_refused(match, source, out, **options):
    before = sorted(out.rglob("*")), every_file(out)
    with pytest.raises(sp.MigrationError, match=match):
        sp.export(source, out, **options)
    assert (sorted(out.rglob("*")), every_file(out)) == before


def test_other_options(begun, site, out):
    assert_refused("format='jsonl', not 'csv'", site, out, format="csv")
    assert_refused(r"lists=None, not \['Tasks'\]", site, out, lists=["Tasks"])
    assert_refused("lists=None", site.lists["Tasks"], out)
    for flag in ("recursive", "attachments", "files", "versions"):
        assert_refused(f"{flag}=False, not True", site, out, **{flag: True})


def test_another_site(begun, fake, out):
    assert_refused(f"another site, {fake.url}", fake.webs["north"].connect(), out)


def test_a_newer_format(begun, site, out):
    newer = {"kind": "sharepoint-ds export", "format_version": 2, "shape": "unknown"}
    begun.write_text(json.dumps(newer))
    assert_refused("format version 2, which is newer.*Upgrade", site, out)
    with pytest.raises(sp.MigrationError, match=r"format version 2, which is newer.*Upgrade"):
        sp.verify(out)


@pytest.mark.parametrize(
    "content", [b"", b'{"kind": "sh', b"\xff\x00\xfe", b'{"kind": "sharepoint-ds export"}']
)
def test_a_damaged_record(begun, site, out, content):
    begun.write_bytes(content)
    assert_refused(f"{begun.name} is damaged", site, out)


@pytest.mark.parametrize("name", ["thesis.docx", "manifest.json", "Tasks/items.jsonl"])
def test_someone_elses_files(site, out, name):
    (out / name).parent.mkdir(parents=True)
    (out / name).write_text('{"name": "my app"}')
    assert_refused("holds no export|someone else's files", site, out)


def test_a_fresh_volume_counts_as_empty(fake, site, out):
    (out / "lost+found").mkdir(parents=True)
    (out / ".DS_Store").touch()
    assert sp.export(site, out).ok
    assert sp.verify(out).warnings == ()


def test_a_file_in_place_of_the_directory(site, out):
    out.write_text("mine")
    for directory, message in [(out, "is a file"), (out / "below", "cannot use")]:
        with pytest.raises(sp.MigrationError, match=message):
            sp.export(site, directory)
    assert out.read_text() == "mine"


def test_failures_without_their_checkpoint(fake, site, out):
    fake.deny(fake.lists["Tasks"])
    sp.export(site, out)
    (out / ".sharepoint-ds/checkpoint.json").unlink()
    assert_refused("its checkpoint.* is missing", site, out)


def test_a_second_run_in_the_same_process(fake, site, out):
    def intrude(event):
        assert_refused("Another export is running", site, out)

    assert sp.export(site, out, progress=intrude).items == 14


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere file names are always Unicode")
def test_a_locale_that_cannot_spell_a_name(fake, site, out):
    def command(*arguments):
        locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        account = {"SHAREPOINT_USERNAME": fake.username, "SHAREPOINT_PASSWORD": fake.password}
        line = [sys.executable, "-m", "sharepoint_ds", *arguments]
        return subprocess.run(line, env=os.environ | locale | account, capture_output=True).stderr

    assert b"PYTHONUTF8=1" in command("export", fake.url, out, "--attachments")
    assert sp.export(site, out, attachments=True).ok
    assert b"PYTHONUTF8=1" in command("verify", out)


def test_a_wrong_password_or_list_leaves_no_directory(fake, site, out):
    with pytest.raises(sp.AuthError):
        sp.export(fake.connect(password="wrong"), out, workers=8)
    assert fake.failed_logons == 1
    with pytest.raises(sp.NotFoundError, match="Did you mean 'Tasks'"):
        sp.export(site, out, lists=["Taks"])
    assert not out.exists()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"format": "json"}, ValueError, "Did you mean 'jsonl'"),
        ({"workers": 0}, ValueError, "from 1 up"),
        ({"workers": "4"}, ValueError, "from 1 up"),
        ({"executor": 4}, TypeError, "concurrent.futures.Executor"),
        ({"progress": True}, TypeError, "a function"),
        ({"lists": []}, ValueError, "is empty"),
        ({"format": "parquet"}, sp.MissingExtraError, r"\[arrow\]"),
    ],
)
def test_bad_arguments(empty, site, out, monkeypatch, options, error, message):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(error, match=message):
        sp.export(site, out, **options)
    assert (out.exists(), empty.requests) == (False, [])
