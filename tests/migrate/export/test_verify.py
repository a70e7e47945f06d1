import hashlib
import importlib.metadata
import json
from dataclasses import replace

import pytest

import sharepoint_ds as sp
from sharepoint_ds._migrate.export.manifest import Manifest
from sharepoint_ds._migrate.export.scratch import Scratch
from tests.migrate.export.sites import EVERYTHING, data_files, every_file, manifest_of


@pytest.fixture
def exported(fake, site, out):
    sp.export(site, out, **EVERYTHING)
    fake.stop()
    return out


DAMAGE = {
    "is missing": lambda path, content: path.unlink(),
    "was cut": lambda path, content: path.write_bytes(content[:-1]),
    "was changed: it has": lambda path, content: path.write_bytes(content + b"\n"),
    "its checksum differs": lambda path, content: path.write_bytes(b"~" + content[1:]),
}


@pytest.mark.parametrize("message", DAMAGE)
def test_damage_to_any_one_file_is_found_and_named(exported, message):
    files = {name: content for name, content in data_files(exported).items() if content}
    assert len(files) == 14
    for name, content in files.items():
        DAMAGE[message](exported / name, content)
        report = sp.verify(exported)
        [error] = report.errors
        assert not report
        assert name in error
        assert message in error
        (exported / name).write_bytes(content)
    assert sp.verify(exported)


def test_it_changes_nothing_and_reports_progress(exported):
    before, events = every_file(exported), []
    assert sp.verify(str(exported), progress=events.append).ok
    assert every_file(exported) == before
    ends = {event.path: (event.done, event.total) for event in events if event.finished}
    assert ends == {"Tasks": (7, 7), "Documents": (6, 6), "north/Notes": (4, 4)}


def test_a_stranger_is_a_warning(exported):
    (exported / "Tasks/attachments/2/extra.txt").touch()
    report = sp.verify(exported)
    assert report.ok
    assert report.warnings == ("Tasks/attachments/2/extra.txt is not part of the export.",)


def test_an_edited_manifest_is_found(exported):
    manifest = manifest_of(exported)
    del manifest["lists"][0]
    (exported / "manifest.json").write_text(json.dumps(manifest))
    assert sp.verify(exported).errors == ("manifest.json was changed after the export wrote it.",)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_manifest_saved_by_an_editor_still_counts(exported, encoding):
    text = json.dumps(manifest_of(exported), indent="\t", sort_keys=True).replace("\n", "\r\n")
    (exported / "manifest.json").write_bytes(text.encode(encoding))
    assert sp.verify(exported).ok


@pytest.mark.parametrize("folder", ["../out/Tasks", "/Tasks", "C:Tasks", "..\\Tasks"])
def test_a_manifest_cannot_point_outside(exported, folder):
    manifest = Manifest.read(exported)
    entry = replace(manifest.lists[0], folder=folder)
    replace(manifest, lists=[entry]).write(Scratch(exported, exported))
    errors = sp.verify(exported).errors
    assert len(errors) == 4
    assert all("outside the export" in error for error in errors)


def test_a_later_release_may_add_keys_to_the_manifest(exported):
    manifest = manifest_of(exported)
    manifest["lists"][0]["views"] = manifest["permissions"] = []
    said = {k: v for k, v in manifest.items() if k not in ("kind", "format_version", "sha256")}
    text = json.dumps(said, sort_keys=True, separators=(",", ":"))
    manifest["sha256"] = hashlib.sha256(text.encode()).hexdigest()
    (exported / "manifest.json").write_text(json.dumps(manifest))
    assert sp.verify(exported).ok


def test_the_manifest_names_the_release_that_wrote_it(exported):
    assert manifest_of(exported)["written_by"] == importlib.metadata.version("sharepoint-ds")


def test_a_lowered_format_version_is_damage(exported):
    manifest = manifest_of(exported) | {"format_version": 0}
    (exported / "manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(sp.MigrationError, match="is damaged"):
        sp.verify(exported)


def test_what_is_no_export(tmp_path):
    for directory, message in [(tmp_path, "has no manifest"), (tmp_path / "x", "not a directory")]:
        with pytest.raises(sp.MigrationError, match=message):
            sp.verify(directory)
