"""Rowsets captured from real farms and from real ADO, through `decode`."""

from datetime import UTC, date, datetime
from decimal import Decimal
from uuid import UUID

import pytest

import sharepoint_ds as sp
from sharepoint_ds import Lookup, Url, User


@pytest.fixture
def capture(shared):
    def table(name, schema=None):
        folder = shared / "captures"
        return sp.decode(folder / name, schema=schema and folder / schema).tables[0]

    return table


LIST_2010 = "lists/getlist_sp2010_common_field_types.xml"
ONLINE = "lists/changes_initial_online_utc_expanded_user.xml"


def assert_has(row, **expected):
    assert {name: row[name] for name in expected} == expected
    assert [type(row[name]) for name in expected] == list(map(type, expected.values()))


def test_the_2010_list(capture):
    table = capture("lists/getlistitems_sp2010_common_field_types.xml", LIST_2010)
    assert (table.name, len(table.columns), len(table.rows)) == ("MockList", 73, 4)
    first, _, third, fourth = table.rows
    assert_has(
        first,
        ID=1,
        Attachments=True,
        Currency=Decimal(20),
        Integer=13.0,
        Date=date(2014, 8, 19),
        DateTime=datetime(2014, 8, 13, 6, 30),
        Lookup=Lookup(1, "Lookup 1"),
        UserMulti=(User(205, "Sam Johnson"), User(338, "Bill Smith")),
        MultiChoice=("Defined Choice 3", "Custom 1"),
        Hyperlink=Url("http://www.google.com", "This is Google"),
        Calculated="Mock 1",
        FileRef="OneAppData/Lists/MockList/1_.000",
        FSObjType=0,
        UniqueId=UUID("da3fa45d-d874-4c73-aae5-61556d3e3a79"),
        PermMask="0x7fffffffffffffff",
    )
    assert "\u200b" in first.HTML
    assert "</p>\r\n<div>" in first.HTML
    assert_has(third, Title='< and &#39; but test"', UserMulti=(), Picture=None)
    assert_has(fourth, Date=None, User=None, LookupMulti=())


def test_one_item_in_local_time_and_in_utc(capture):
    (local,) = capture("lists/getlistitems_online_task.xml", ONLINE).rows
    assert_has(
        local,
        Modified=datetime(2014, 9, 7, 17, 20, 25),
        Last_x0020_Modified=datetime(2014, 9, 7, 17, 20, 25),
        PercentComplete=0.0,
        Checkmark=False,
        AssignedTo=(),
        GUID=UUID("38c9b85b-5334-4019-b856-3cea2eafc374"),
        ItemChildCount=0,
        ProgId=None,
        _UIVersion=512,
    )
    (universal,) = capture(ONLINE).rows  # typed by the schema that it carries
    assert universal.Modified == datetime(2014, 9, 7, 21, 20, 25, tzinfo=UTC)
    assert universal.Author.login == f"i:0#.f|membership|{universal.Author.email}"


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("getlistitems_empty_soap12", []),
        ("changes_delete_sp2010", []),
        ("changes_restore_sp2010", [1]),
        ("changes_row_changed_sp2010", [3]),
        ("changes_initial_sp2010", [1, 2]),
        ("changes_initial_sp2010_lookup_target", [1, 2, 3]),
        ("updatelistitems_new_sp2010", [4]),
        ("updatelistitems_update_sp2010", [1]),
        ("updatelistitems_error_invalid_date_sp2010", [1]),
    ],
)
def test_every_other_lists_rowset(capture, name, ids):
    assert [row.ID for row in capture(f"lists/{name}.xml", LIST_2010).rows] == ids


def test_the_page_with_a_repeated_attribute(capture):
    with pytest.warns(sp.SharePointWarning) as caught:
        table = capture("lists/changes_paged_duplicate_attribute_MALFORMED.xml")
    assert "ows_MetaInfo_Externe_x0020_relatie twice" in str(caught[0].message)
    assert table.extended.ListItemCollectionPositionNext == "Paged=TRUE&p_ID=17674"
    assert len(table.rows) == 2
    assert any("E&amp;P" in (text or "") for row in table.rows for text in row.values())


def test_a_site_data_rowset_whose_schema_contradicts_its_rows(capture):
    table = capture("sitedata/getcontent_listitem_rowset.xml")
    assert_has(
        table.rows[0],
        ID=2,
        Title="Inside Folder",
        ContentTypeId="0x0100442459C9B5E59C4F9CFDC789A220FC92",
        MetaInfo=None,
        Author=User(1073741823, "System Account"),
        Created_x0020_Date=datetime(2012, 5, 1, 22, 14, 6, tzinfo=UTC),
        FSObjType=0,
        ScopeId=UUID("2e29615c-59e7-493b-b08a-3642949cc069"),
        Order=200.0,
        Attachments=True,
        ServerRedirected="0",
    )
    assert table.columns["Author"].title == "Created By"


def test_a_site_data_folder_that_was_edited(capture):
    with pytest.warns(sp.SharePointWarning, match="has 4 rows, but it has 2"):
        table = capture("sitedata/getcontent_folder_rowset.xml")
    assert sorted(row.FSObjType for row in table.rows) == [0, 1]


def test_the_ado_recordset(capture):
    table = capture("ado/recordset_currency_variantdate.xml")
    assert [row.DebtorKey for row in table.rows] == [1, 2, 3, 4, 5, 6, 7, 8, 10]
    assert_has(
        table.rows[4], DebtorAmount=Decimal("895.556"), DebtorDate=datetime(2002, 1, 2, tzinfo=UTC)
    )
    assert table.columns["DebtorAmount"].db_type == "currency"
    assert sp.decode(sp.encode(sp.DataSet("D", [table]), format="rowset")).tables[0] == table


def test_a_saved_fault_is_raised(shared):
    with pytest.raises(sp.ServerError) as caught:
        sp.decode(shared / "captures/faults/fault_errorstring_errorcode.xml")
    assert caught.value.code == 0x82000001
