import io

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
from tests.client.lists.building import numbered, open_list

NAMES = ["plan 2024.txt", "#1.txt", "100% a%20b.txt", "Café Zoë.txt", "R&D + more;.txt"]
CONTENT = bytes(range(256)) * 600


@pytest.fixture
def made(fake):
    return fake.add_list("Tasks", rows=numbered(2))


@pytest.mark.parametrize("name", NAMES)
def test_an_attachment_is_added_listed_streamed_and_deleted(fake, made, tmp_path, name):
    tasks = open_list(fake)
    added = tasks.add_attachment(2, name, CONTENT)
    assert made.attachments(2) == {name: CONTENT}
    assert tasks.attachments(2) == (added,)
    assert (added.name, added.read(), tasks.attachments(1)) == (name, CONTENT, ())
    assert added.download(tmp_path / "copy") == len(CONTENT)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [CONTENT]
    added.delete()
    assert made.attachments(2) == {}


def test_content_may_be_a_path_or_a_file(fake, made, tmp_path):
    tasks, path = open_list(fake), tmp_path / "a"
    path.write_bytes(b"from a path")
    tasks.add_attachment(1, "a", path)
    tasks.add_attachment(1, "b", io.BytesIO(b"from a file"))
    assert made.attachments(1) == {"a": b"from a path", "b": b"from a file"}
    with pytest.raises(sp.ServerError) as caught:
        tasks.add_attachment(1, "a", b"again")
    assert caught.value.code == 0x81020067


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a/b.txt", b"x", "no folder"),
        ("", b"x", "file name"),
        ("a.txt", b"", "is empty"),
        ("a.txt", "report.pdf", "bytes, a Path"),
        ("a.txt", io.StringIO("x"), "opened 'rb'"),
    ],
)
def test_a_wrong_attachment_is_refused(fake, made, name, content, message):
    with pytest.raises(sp.QueryError, match=message):
        open_list(fake).add_attachment(1, name, content)
    assert not fake.calls


def test_the_attachments_of_a_missing_item(fake, made):
    with pytest.raises(sp.NotFoundError, match="no item 9"):
        open_list(fake).attachments(9)


@pytest.mark.parametrize(
    "fault", [Fault.error_page(), Fault.login_page(), Fault.status(500), Fault.cut()], ids=repr
)
def test_a_failed_download_leaves_the_path_as_it_was(fake, made, tmp_path, fault):
    made.add_attachment(1, "a.bin", CONTENT)
    [attachment], path = open_list(fake).attachments(1), tmp_path / "a.bin"
    path.write_bytes(b"old")
    fake.inject(fault, operation="GET")
    with pytest.raises(sp.TransportError):
        attachment.download(path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_a_target_that_cannot_take_a_file_is_refused(fake, made, tmp_path):
    made.add_attachment(1, "a.bin", CONTENT)
    [attachment] = open_list(fake).attachments(1)
    for target, message in [(tmp_path, "is a directory"), (io.StringIO(), "'wb'"), (None, "'wb'")]:
        with pytest.raises(sp.QueryError, match=message):
            attachment.download(target)


def test_a_librarys_files_stream_down(fake, made, tmp_path):
    fake.add_library("Shared files", files={f"Sub #1/{name}": name for name in NAMES})
    files = open_list(fake, "Shared files")
    for row, name in zip(files.items(), NAMES, strict=True):
        sink = io.BytesIO()
        assert files.download(row, sink) == files.download(row.ID, str(tmp_path / "f"))
        assert sink.getvalue() == (tmp_path / "f").read_bytes() == name.encode()
    with pytest.raises(sp.QueryError, match="is a folder"):
        files.download(1, io.BytesIO())
    with pytest.raises(sp.NotFoundError, match="no item 99"):
        files.download(99, io.BytesIO())
    with pytest.raises(sp.QueryError, match="no library"):
        open_list(fake).download(1, io.BytesIO())
