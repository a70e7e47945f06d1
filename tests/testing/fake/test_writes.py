"""Batches, attachments, files and versions."""

import base64
from datetime import UTC, datetime
from urllib.parse import quote

import pytest

from sharepoint_ds.testing import FakeColumn
from tests.testing.fake.wire import RefusedError, envelope, rows_of

OK = "0x00000000"


@pytest.fixture
def tasks(fake):
    columns = {"At": "DateTime", "N": "Number", "Who": "User", "Link": "URL"}
    columns["Log"] = FakeColumn("Note", append_only=True)
    return fake.add_list("T", columns=columns, rows=[{"Title": "a", "N": 12, "Log": "first"}])


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"At": "soon"}, "0x8102001c"),
        ({"At": "2024-01-01T00:00:00+01:00"}, "0x8102001c"),
        ({"N": "1,5"}, "0x8102001a"),
        ({"N": "nan"}, "0x8102001a"),
        ({"Link": "nowhere"}, "0x81020020"),
        ({"Who": "-1;#EXAMPLE\\nobody"}, "0x81020054"),
        ({"Typo": "x"}, "0x81020014"),
        ({"Title": "x" * 256}, "0x81020014"),
        ({"owshiddenversion": 7}, "0x81020015"),
    ],
)
def test_a_failed_update_changes_nothing_and_returns_the_old_row(tasks, wire, fields, code):
    before = tasks.rows
    [(answer, row)] = wire.batch(("Update", {"ID": 1, "Title": "b", **fields}))
    assert (answer, row["Title"]) == (code, "a")
    assert tasks.rows == before


@pytest.mark.parametrize(
    ("on_error", "last", "ids"), [("Return", "0x800704c7", [1, 2]), ("Continue", OK, [2])]
)
def test_on_error(tasks, wire, on_error, last, ids):
    methods = ("New", {"ID": 50}), ("Delete", {"ID": 9}), ("Delete", {"ID": 1})
    codes = [code for code, _ in wire.batch(*methods, OnError=on_error)]
    assert (codes, list(tasks.rows)) == ([OK, "0x81020016", last], ids)


def test_an_update_clears_empty_fields_and_ignores_read_only_ones(tasks, wire):
    created = tasks.row(1)["Created"]
    fields = {
        "ID": 1,
        "owshiddenversion": 1,
        "N": "",
        "Created": "2000-01-01",
        "Who": "-1;#example\\ADA",
    }
    wire.batch(("Update", fields))
    row = tasks.row(1)
    assert (row["N"], row["Created"], row["owshiddenversion"], row["Who"].id) == (
        None,
        created,
        2,
        1,
    )


@pytest.mark.parametrize(("in_utc", "hour"), [("TRUE", 12), ("FALSE", 10)])
def test_the_batch_decides_the_zone_not_the_z(tasks, wire, in_utc, hour):
    wire.batch(("Update", {"ID": 1, "At": "2024-07-01T12:00:00Z"}), DateInUtc=in_utc)
    assert tasks.row(1)["At"] == datetime(2024, 7, 1, hour, tzinfo=UTC)


def test_folders(tasks, wire):
    folder = ("New", {"FSObjType": 1, "BaseName": "A"})
    assert [code for code, _ in wire.batch(folder, folder)] == [OK, "0x8107090d"]
    wire.batch(("New", {}), RootFolder=f"{tasks.path}/A")
    wire.batch(("Update", {"ID": 2, "BaseName": "B"}))
    assert tasks.row(3)["FileRef"] == "sites/demo/Lists/T/B/3_.000"
    assert wire.batch(("New", {}), RootFolder=f"{tasks.path}/A") == [("0x80070002", None)]


def test_a_write_without_soapaction_fails_security_validation(tasks, wire):
    body = envelope("UpdateListItems", listName="T", updates="<Batch/>")
    assert "0x8102006d" in wire.session.post(f"{wire.url}/_vti_bin/lists.asmx", data=body).text


def test_an_attachment_is_added_listed_fetched_and_deleted(fake, tasks, wire):
    name, item = "Café #1 100%.txt", {"listName": "T", "listItemID": 1}
    upload = {**item, "fileName": name, "attachment": base64.b64encode(b"\0\xff").decode()}
    added = wire.call("AddAttachment", **upload).findtext(".//{*}AddAttachmentResult")
    assert added == f"Lists/T/Attachments/1/{name}"
    url = wire.call("GetAttachmentCollection", **item).findtext(".//{*}Attachment")
    assert url == f"{fake.url}/{added}"
    options = "<IncludeAttachmentUrls>TRUE</IncludeAttachmentUrls>"
    assert (
        rows_of(wire.read(fields=["Attachments"], options=options))[0]["Attachments"]
        == f";#{url};#"
    )
    assert wire.session.get(f"{fake.url}/{quote(added)}").content == b"\0\xff"
    refusals = {"0x81020067": {}, "0x8007000d": {"attachment": ""}, "0x81020073": {"fileName": ""}}
    for code, change in refusals.items():
        with pytest.raises(RefusedError, match=code):
            wire.call("AddAttachment", **{**upload, **change})
    with pytest.raises(RefusedError, match="0x82000001"):
        wire.call("DeleteAttachment", **item, url=added)
    wire.call("DeleteAttachment", **item, url=url)
    assert tasks.attachments(1) == {}
    assert wire.session.get(f"{fake.url}/{quote(added)}").status_code == 404


def test_a_library_serves_its_files(fake, wire):
    library = fake.add_library("Shared Documents", files={"A/b #1.txt": "old"})
    library.update("A/b #1.txt", {}, content="four")
    fields = ["EncodedAbsUrl", "File_x0020_Size"]
    file = rows_of(wire.read(name="Shared Documents", fields=fields))[1]
    assert file["File_x0020_Size"] == "2;#4"
    assert wire.session.get(file["EncodedAbsUrl"]).content == b"four"


def test_history_is_newest_first_and_keeps_each_appended_note(tasks, wire):
    tasks.update(1, {"N": 1.5, "Editor": "Li Wen"})
    wire.batch(("Update", {"ID": 1, "Log": "second"}))

    def history(field):
        reply = wire.call(
            "GetVersionCollection", strlistID="T", strlistItemID=1, strFieldName=field
        )
        return [version.get(field) for version in reply.iter("{*}Version")]

    assert history("Log") == ["second", "", "first"]
    assert history("N") == ["1.5", "1.5", "12"]
    assert history("_UIVersionString") == ["3.0", "2.0", "1.0"]
    assert history("Editor")[1].startswith("2;#Li Wen,#EXAMPLE\\li.wen,#")
    with pytest.raises(RefusedError, match="'log' does not exist"):
        history("log")


def test_content_types(tasks, wire):
    tasks.add_content_type("Repair")
    reply = wire.call("GetListContentTypes", listName="T")
    types = {each.get("Name"): each.get("ID") for each in reply.iter("{*}ContentType")}
    assert list(types) == ["Item", "Folder", "Repair"]
    [(_, row)] = wire.batch(("New", {"ContentType": "Repair"}))
    assert row["ContentTypeId"] == types["Repair"]
    one = wire.call("GetListContentType", listName="T", contentTypeId=types["Repair"])
    assert one.find(".//{*}Field[@Name='Log']") is not None
