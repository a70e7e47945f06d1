import gc
import json
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sharepoint_ds import CassetteError, SharePointWarning, TransportError
from sharepoint_ds._soap.cassettes.layout import gather, spread
from sharepoint_ds._soap.exchange import Response
from sharepoint_ds.testing import Cassette
from tests.soap.cassettes.exchanges import call, download, files_of, play, record, reply

OTHER = call("<listName>Assets</listName>")


@pytest.fixture
def old(tmp_path):
    record(tmp_path / "tape", (call(), reply("old")))
    return tmp_path / "tape"


def edit_index(path, change):
    index = json.loads((path / "index.json").read_text())
    change(index)
    (path / "index.json").write_text(json.dumps(index))


def test_the_order_of_recording_leaves_no_trace(tmp_path):
    pairs = [(call(), reply(1)), (OTHER, reply(2)), (download("a"), reply(3))]
    record(tmp_path / "a", *pairs)
    record(tmp_path / "b", *reversed(pairs))
    assert files_of(tmp_path / "a") == files_of(tmp_path / "b")


def test_files_have_one_element_a_line(tmp_path):
    record(tmp_path, (call(), reply("<a><b>1</b><b></b></a>")))
    (request,), (response,) = tmp_path.glob("*.request.xml"), tmp_path.glob("*.response.xml")
    assert request.read_text() == "<GetList>\n  <listName>Tasks</listName>\n</GetList>\n"
    assert "<a>\n\t\t\t\t<b>1</b>\n\t\t\t\t<b></b>\n\t\t\t</a>" in response.read_text()


@given(st.lists(st.sampled_from([b"<a>", b"</a>", b"<b/>", b">", b"<", b"\n", b"\t", b"\r", b"x"])))
def test_added_line_breaks_come_out_exactly(parts):
    xml = b"".join(parts)
    indented = spread(xml)
    assert b">\n\t" in xml if indented is None else gather(indented) == xml


@pytest.mark.parametrize(
    "body", [b"", bytes(range(256)), b"<a>\n\t<b/></a>", "<a>\r\n\x0b</a>".encode("utf-16")]
)
@pytest.mark.parametrize("request_", [call(), download("a.bin")])
def test_a_reply_replays_byte_for_byte(tmp_path, request_, body):
    record(tmp_path, (request_, Response(status=200, body=body)))
    assert play(Cassette(tmp_path), request_).body == body


def test_recording_again_drops_old_calls_and_keeps_other_files(old):
    (old / "README.md").write_text("mine")
    record(old, (OTHER, reply("new")))
    assert (old / "README.md").read_text() == "mine"
    assert len(list(old.glob("*.xml"))) == 2
    assert [path.name for path in old.parent.iterdir()] == ["tape"]


def test_a_folder_of_other_files_is_refused(tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    with pytest.raises(CassetteError, match="not a cassette"):
        Cassette(tmp_path, mode="record")
    (tmp_path / "index.json").write_text("[]")
    with pytest.raises(CassetteError, match="not a cassette"):
        Cassette(tmp_path, mode="record")


def test_a_missing_cassette_and_a_wrong_mode_say_what_to_do(tmp_path):
    with pytest.raises(CassetteError, match='mode="record"'):
        Cassette(tmp_path / "none")
    with pytest.raises(ValueError, match='"missing"'):
        Cassette(tmp_path, mode="once")


@pytest.mark.parametrize("mode", ["replay", "record", "missing"])
def test_a_newer_format_is_refused(old, mode):
    edit_index(old, lambda index: index.update(version=2))
    with pytest.raises(CassetteError, match=r"version 2, which is newer.*Upgrade"):
        Cassette(old, mode=mode)


@pytest.mark.parametrize(
    "change",
    [
        lambda index: index.pop("calls"),
        lambda index: index.pop("version"),
        lambda index: index.update(calls=[1]),
        lambda index: index["calls"][0].update(responses=[]),
        lambda index: index["calls"][0].update(request="gone.xml"),
        lambda index: index["calls"][0].update(request="index.json"),
        lambda index: index["calls"][0]["responses"][0].update(body="../tape/index.json"),
    ],
)
def test_damage_is_named(old, change):
    edit_index(old, change)
    with pytest.raises(CassetteError, match="is damaged"):
        Cassette(old)


def test_a_failure_outlasts_a_later_close(old):
    before, cassette = files_of(old), Cassette(old, mode="record")
    cassette._exchange(OTHER, lambda: reply("new"))
    cassette._close(failed=True)
    cassette._close(failed=False)
    cassette._exchange(call(), lambda: reply("new"))
    with pytest.warns(SharePointWarning, match="an exception ended the recording"):
        cassette._close(failed=False)
    assert files_of(old) == before


def test_a_first_recording_is_kept_even_if_it_failed(tmp_path):
    cassette = Cassette(tmp_path, mode="record")
    cassette._exchange(call(), lambda: reply("new"))
    cassette._close(failed=True)
    assert play(Cassette(tmp_path), call()) == reply("new")


def test_a_call_that_got_no_answer_keeps_the_old_cassette(old):
    def dead():
        raise TransportError("gone")

    before, cassette = files_of(old), Cassette(old, mode="record")
    cassette._exchange(OTHER, lambda: reply("new"))
    with pytest.raises(TransportError):
        cassette._exchange(call(), dead)
    with pytest.warns(SharePointWarning, match="GetList at /sites/ops got no answer"):
        cassette._close(failed=False)
    assert files_of(old) == before


def test_a_full_disk_keeps_the_old_cassette(old, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    before = files_of(old)
    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(CassetteError, match="No space left"):
        record(old, (OTHER, reply("new")))
    assert files_of(old) == before


def test_a_crash_between_the_two_renames_is_undone(old):
    old.rename(old.with_name(".tape.old"))
    assert play(Cassette(old), call()) == reply("old")


def test_an_unclosed_recording_is_saved_when_its_folder_is_opened(old):
    recording = Cassette(old, mode="record")
    recording._exchange(call(), lambda: reply("new"))
    assert play(Cassette(old), call()) == reply("new")


def test_an_unclosed_recording_is_saved_when_it_is_dropped(tmp_path):
    Cassette(tmp_path, mode="record")._exchange(call(), lambda: reply("new"))
    gc.collect()
    assert (tmp_path / "index.json").is_file()


@pytest.mark.parametrize(("ending", "kept"), [("", "new"), ("1 / 0", "old")])
def test_an_unclosed_recording_is_saved_at_exit_unless_the_script_failed(old, ending, kept):
    script = (
        "from tests.soap.cassettes.exchanges import *\n"
        f"cassette = Cassette({str(old)!r}, mode='record')\n"
        f"cassette._exchange(call(), lambda: reply('new'))\n{ending}"
    )
    root = Path(__file__).parents[3]
    done = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True)
    assert ("Nothing was saved" in done.stderr) == bool(ending)
    assert play(Cassette(old), call()) == reply(kept)
