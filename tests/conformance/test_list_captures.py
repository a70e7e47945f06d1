"""Every response captured from a real Lists service, through the public interface."""

import re
from datetime import UTC, date, datetime
from decimal import Decimal
from uuid import UUID

import pytest
from lxml import etree

import sharepoint_ds as sp
from sharepoint_ds import Lookup
from sharepoint_ds.testing import FakeSite, Fault
from tests.conformance.canned_list import canned_list, envelope

LOG = "GetListItemChangesSinceToken"


@pytest.fixture
def captures(shared):
    return shared / "captures" / "lists"


@pytest.fixture
def canned(captures):
    with canned_list(captures / "getlist_sp2010_common_field_types.xml") as served:
        yield served


def wire_rows(path):
    """The rows as a plain XML parser sees them."""
    rows = etree.parse(path).iter("{#RowsetSchema}row")
    return [{name[4:]: value for name, value in row.items()} for row in rows]


def pairs(text):
    return list(zip(map(int, text.split(";#")[::2]), text.split(";#")[1::2], strict=True))


def people(text):
    return tuple(sp.User(*pair) for pair in pairs(text)) if text else ()


def unprefixed(text):
    return text.partition(";#")[2]


# How to read each column of the 2010 list, for values as plain as that list's.
READINGS = {
    **dict.fromkeys(["Title", "JSON", "Choice", "HTML", "Note"], str),
    **dict.fromkeys(["ID", "owshiddenversion", "_ModerationStatus", "_Level"], int),
    **dict.fromkeys(["Boolean", "Attachments"], "1".__eq__),
    **dict.fromkeys(["Integer", "Float"], float),
    **dict.fromkeys(["DateTime", "Created", "Modified"], datetime.fromisoformat),
    **dict.fromkeys(["Calculated", "FileRef", "FileLeafRef"], unprefixed),
    **dict.fromkeys(["Hyperlink", "Picture"], lambda text: sp.Url(*text.split(", "))),
    "Currency": Decimal,
    "Date": lambda text: date.fromisoformat(text[:10]),
    "Lookup": lambda text: Lookup(*pairs(text)[0]),
    "LookupMulti": lambda text: tuple(Lookup(*pair) for pair in pairs(text)) if text else (),
    "User": lambda text: people(text)[0],
    "UserMulti": people,
    "MultiChoice": lambda text: tuple(text[2:-2].split(";#")),
    "UniqueId": lambda text: UUID(unprefixed(text)),
    "FSObjType": lambda text: int(unprefixed(text)),
    "Created_x0020_Date": lambda text: datetime.fromisoformat(unprefixed(text)),
}


def test_every_value_of_the_real_2010_list(canned, captures):
    path = captures / "getlistitems_sp2010_common_field_types.xml"
    rows = list(canned.answer("GetListItems", path).items())
    assert (len(rows), len(canned.sent()), canned.fake.logons) == (4, 1, 1)
    for row, wire in zip(rows, wire_rows(path), strict=True):
        assert set(wire) - set(row) == {"LinkTitle", "PermMask"}
        for name, value in row.items():
            expected = READINGS[name](wire[name]) if name in wire else None
            assert (value, type(value)) == (expected, type(expected)), name
    first = rows[0]
    assert (first.Currency, first.Date, first.Float) == (20, date(2014, 8, 19), 3.542)
    assert first.LookupMulti == (Lookup(2, "Lookup 2"), Lookup(3, "Lookup 3"))
    assert rows[2].Title == rows[2].Calculated == '< and &#39; but test"'


def test_the_real_2010_schema(canned):
    mock = canned.list
    assert (mock.title, mock.item_count, len(mock.columns)) == ("MockList", 3, 73)
    assert mock.id == UUID("f5345fe7-2f7c-49f7-87d0-dbfebdd0ce61")
    assert [c.name for c in mock.items(select=["Title", "Name"]).columns][1:] == [
        "Title",
        "FileLeafRef",
    ]


def test_a_2016_schema_whose_title_was_renamed(captures):
    with canned_list(captures / "getlist_sp2016_validation.xml") as canned:
        columns = canned.list.items(select=["Week Number", "Column/Five"]).columns
    assert [column.name for column in columns] == ["ID", "Title", "Column_x002f_Five"]


def test_an_empty_soap_12_reply(canned, captures):
    assert (
        list(canned.answer("GetListItems", captures / "getlistitems_empty_soap12.xml").items())
        == []
    )


def test_the_list_collection(captures):
    with FakeSite(path="/App") as fake:
        fake.inject(Fault.reply(captures / "getlistcollection_sp2010.xml"))
        [only] = fake.connect().lists
    assert (only.title, only.item_count, only.hidden) == ("BannerText", 3, False)


def test_an_online_task_list(captures):
    initial = captures / "changes_initial_online_utc_expanded_user.xml"
    with canned_list(initial) as canned:
        [task] = canned.answer("GetListItems", captures / "getlistitems_online_task.xml").items()
        [page] = canned.answer(LOG, initial).changes()
    assert (task.PercentComplete, task.Checkmark, task.Predecessors) == (0.0, False, ())
    assert task.GUID == UUID("38c9b85b-5334-4019-b856-3cea2eafc374")
    assert task.Modified == task.Last_x0020_Modified == datetime(2014, 9, 7, 17, 20, 25)
    [row] = page.items
    assert row.Modified == datetime(2014, 9, 7, 21, 20, 25, tzinfo=UTC)
    assert (row.Author.id, row.Author.login) == (11, f"i:0#.f|membership|{row.Author.email}")


def test_the_first_sync_of_a_lookup_target(captures):
    initial = captures / "changes_initial_sp2010_lookup_target.xml"
    with canned_list(initial) as canned:
        [page] = canned.answer(LOG, initial).changes()
    assert [row.Title for row in page.items] == ["Lookup 1", "Lookup 2", "Lookup 3"]


def test_a_real_sequence_of_changes(captures):
    steps = ["initial", "delete", "restore", "row_changed"]
    copy, token, history = {}, None, []
    with canned_list(captures / "changes_initial_sp2010.xml") as canned:
        for step in steps:
            [page] = canned.answer(LOG, captures / f"changes_{step}_sp2010.xml").changes(token)
            page.apply(copy)
            token = page.token
            history.append((page.reset, page.deleted, sorted(copy)))
        tokens = [call.get("changeToken", "")[-6:] for call in canned.sent()]
    assert history == [
        (True, (), [1, 2]),
        (False, (1,), [2]),
        (False, (), [1, 2]),
        (False, (), [1, 2, 3]),
    ]
    assert tokens == ["", "387547", "387809", "387813"]
    assert (copy[1].Attachments, copy[1].owshiddenversion) == (True, 9)


def test_a_paged_first_sync_with_a_repeated_attribute(canned, captures):
    mock = canned.answer(LOG, captures / "changes_paged_duplicate_attribute_MALFORMED.xml")
    pages = mock.changes()
    with pytest.warns(sp.SharePointWarning, match="MetaInfo"):
        first = next(pages)
    assert [(row.ID, row.FSObjType) for row in first.items] == [(17603, 0), (17614, 0)]
    assert "E&P" in first.items[0].Title
    canned.answer("GetListItems", captures / "getlistitems_empty_soap12.xml")
    canned.answer(LOG, captures / "changes_row_changed_sp2010.xml")
    assert next(pages).items[0].ID == 3
    _, rest, log = canned.sent()
    assert ">17614<" in rest["query"]
    assert log["changeToken"].endswith(";197049")


def test_writes(canned, captures):
    names = ["new", "update", "delete", "error_invalid_date"]
    replies = [captures / f"updatelistitems_{name}_sp2010.xml" for name in names]
    mock = canned.answer("UpdateListItems", *replies)
    [new] = mock.add([{"Title": "Mock 3"}])
    assert (new.ID, new.Currency, new.UserMulti, new._UIVersion) == (4, 11, (), 512)
    [updated] = mock.update([{"ID": 1, "Title": "Mock 1"}])
    assert (updated.ID, updated.owshiddenversion) == (1, 10)
    mock.delete([1])
    with pytest.raises(sp.BatchError, match="Invalid date/time value") as caught:
        mock.update([{"ID": 1, "Date": date(2014, 8, 19)}])
    assert (caught.value.succeeded, caught.value.failed[0].error.code) == ([], 0x8102001C)
    assert len(canned.sent()) == 4


def test_real_rows_are_written_in_the_form_in_which_they_came(canned, captures):
    path = captures / "getlistitems_sp2010_common_field_types.xml"
    names = ["Title", "Boolean", "Currency", "Choice", "MultiChoice", "HTML", "Note", "Hyperlink"]
    row = next(iter(canned.answer("GetListItems", path).items(select=names)))
    canned.answer("UpdateListItems", captures / "updatelistitems_update_sp2010.xml").update([row])
    batch = etree.fromstring(canned.fake.calls[-1].body)
    written = {field.get("Name"): field.text for field in batch.iter("{*}Field")}
    assert written == {name: wire_rows(path)[0][name] for name in ["ID", *names]}


def test_attachments(canned, captures):
    mock = canned.answer("GetAttachmentCollection", captures / "getattachmentcollection_sp2010.xml")
    [attachment] = mock.attachments(1)
    assert re.fullmatch(r"http://\S+/Attachments/1/Preloader\.gif", attachment.url)
    assert attachment.name == "Preloader.gif"
    canned.answer("DeleteAttachment", captures / "deleteattachment.xml")
    attachment.delete()
    assert canned.sent()[-1]["url"] == attachment.url
    canned.answer("AddAttachment", captures / "addattachment.xml")
    added = mock.add_attachment(1, "MyDoc.docx", b"content")
    assert added.url == f"{canned.fake.url}/Lists/MockList/Attachments/1/MyDoc.docx"


def test_versions(canned, captures):
    reply = captures / "getversioncollection_sp2010.xml"
    versions = canned.answer("GetVersionCollection", reply, reply).versions(1, select="Integer")
    assert [(each.values.Integer, each.modified.day, each.editor.id) for each in versions] == [
        (12.0, 3, 338),
        (12.0, 2, 338),
        (12.0, 2, 338),
    ]
    assert versions[0].modified == datetime(2014, 9, 3, 15, 0, 56, tzinfo=UTC)


def test_a_view(canned, captures):
    views = (
        b'<Views><View Name="{FA418C01-BEAC-4C79-B8A3-7C33479D4A75}" DisplayName="All"/></Views>'
    )
    canned.answer("GetViewCollection", envelope("GetViewCollection", views))
    canned.answer("GetView", captures / "views_getview_sp2010.xml")
    mock = canned.answer("GetListItems", captures / "getlistitems_sp2010_common_field_types.xml")
    rows = list(mock.items(view="All"))
    assert (len(rows), len(rows[0])) == (4, 21)
    assert list(rows[0])[:4] == ["ID", "Attachments", "Title", "Boolean"]
