from dataclasses import replace
from datetime import UTC, date, datetime

import pytest

import sharepoint_ds as sp
from sharepoint_ds import F
from sharepoint_ds.testing import Fault
from tests.client.canned import answer_document, sent


def rowset(*ids):
    rows = "".join(f'<z:row ows_ID="{id}"/>' for id in ids)
    namespaces = 'xmlns:rs="urn:schemas-microsoft-com:rowset" xmlns:z="#RowsetSchema"'
    return f"<xml {namespaces}><rs:data>{rows}</rs:data></xml>"


def as_site_data_has_it(value):
    """Site Data cannot be asked for a person's login and address."""
    if isinstance(value, tuple):
        return tuple(map(as_site_data_has_it, value))
    return replace(value, login=None, email=None) if isinstance(value, sp.User) else value


@pytest.mark.parametrize("title", ["Assets", "Tasks", "Documents", "Milestones"])
def test_values_are_those_of_lists(fake, title):
    site = (fake.webs["projects"] if title == "Milestones" else fake).connect()
    expected = [
        {name: as_site_data_has_it(value) for name, value in row.items()}
        for row in site.lists[title].items(include_folders=True)
    ]
    crawled = (item.row for item in site.data.content.folder(title, recursive=True))
    readings = [
        site.data.items(title, include_folders=True),
        sorted(crawled, key=lambda row: row.ID),
        [site.data.content.item(title, row["ID"]).row for row in expected],
    ]
    for rows in readings:
        assert repr([{name: row[name] for name in expected[0]} for row in rows]) == repr(expected)


def test_pages_by_id_until_one_is_empty(fake, data):
    fake.view_threshold = 1000
    fake.add_list("Big", rows=({"ID": 3 * number} for number in range(1, 2101)))
    pages = list(data.items("Big").pages())
    assert [row.ID for page in pages for row in page] == list(range(3, 6301, 3))
    assert [len(page) for page in pages] == [1000, 1000, 100]
    assert sent(fake, "GetListItems")[-1]["strQuery"] == (
        '<Where><Gt><FieldRef Name="ID"/><Value Type="Counter">6300</Value></Gt></Where>'
        '<OrderBy><FieldRef Name="ID"/></OrderBy>'
    )


def test_a_short_page_is_not_the_end(fake, data):
    for ids in ([1, 2], [5], []):
        answer_document(fake, "GetListItems", rowset(*ids), times=1)
    assert [row.ID for row in data.items("Tasks")] == [1, 2, 5]


@pytest.mark.parametrize("ids", [range(1, 1001), range(2000, 1000, -1)])
def test_a_server_that_ignores_the_query_is_an_error(fake, data, ids):
    answer_document(fake, "GetListItems", rowset(*ids))
    with pytest.raises(sp.ServerError, match="ignored the query"):
        list(data.items("Tasks"))


@pytest.mark.parametrize("pages", [[[1, 2], [1, 2]], [[5, 1], []]])
def test_a_server_that_caps_pages_and_ignores_the_query_is_reported(fake, data, pages):
    for ids in pages:
        answer_document(fake, "GetListItems", rowset(*ids), times=1)
    with pytest.warns(sp.SharePointWarning, match="2 of the 11 rows .* ignored the query"):
        assert [row.ID for row in data.items("Tasks")] == sorted(pages[0])


def test_a_server_that_ignores_the_filter_is_reported(fake, data):
    answer_document(fake, "GetListItems", rowset(1, 2))
    with pytest.warns(sp.SharePointWarning, match="ignored the filter"):
        list(data.items("Tasks", F.Status == "Done"))


def test_an_unindexed_filter_passes_the_view_threshold(fake, data):
    fake.view_threshold = 1000
    ids = [*range(1, 2101), 900_000, 900_999, 901_000]
    wanted = [1, 1000, 1001, 2100, 900_999, 901_000]
    fake.add_list("Big", rows=({"ID": id, "Title": str(id in wanted)} for id in ids))
    items = data.items("Big", F.Title == "True")
    assert [row.ID for row in items] == wanted
    assert len(sent(fake, "GetListItems")) < 20  # a gap in the IDs costs nothing
    assert data.items("Big", F.Title == "True").to_arrow()["ID"].to_pylist() == wanted


def test_a_threshold_that_ranges_cannot_pass_is_raised(fake, data):
    refusal = Fault.soap("Too many.", code=0x80070024)
    fake.inject(refusal, when=lambda call: b"Status" in call.body)
    with pytest.raises(sp.ThresholdError):
        list(data.items("Tasks", F.Status == "Done"))


def test_where_limit_and_raw(data):
    assert [row.ID for row in data.items("Tasks", F.Status.is_in(["Done"]), limit=3)] == [3, 7, 10]
    caml = '<Where><IsNull><FieldRef Name="Due"/></IsNull></Where>'
    assert [row.ID for row in data.items("Tasks", caml)] == [6]
    assert [row.ID for row in data.items("Tasks", caml, include_folders=True)] == [6, 9]
    assert [row.Asset for row in data.items("Tasks", limit=1, raw=True)] == ["1;#Floor pump"]
    assert list(data.items("Tasks", limit=0)) == []
    with pytest.raises(sp.QueryError, match="Did you mean 'Status'"):
        list(data.items("Tasks", F.Staus == "Done"))
    with pytest.raises(sp.QueryError, match="OrderBy"):
        list(data.items("Tasks", '<OrderBy><FieldRef Name="Due"/></OrderBy>'))


def test_frames(fake, data):
    assert data.items("Tasks").to_arrow()["Due"][0].as_py() == date(2024, 6, 14)
    fake.add_list("Empty", columns={"Due": "DateOnly"})
    assert list(data.items("Empty").to_pandas()["Due"]) == []


def test_lookups_that_the_server_drops_are_reported(fake, data):
    fake.lookup_threshold = 3
    with pytest.warns(sp.SharePointWarning, match="lack Editor"):
        assert "Editor" not in next(iter(data.items("Tasks")))


def test_a_server_that_stays_out_of_folders_is_reported(fake, data):
    def drop_nested(body):
        rows = body.split(b"&lt;z:row")
        kept = [row if b"Archive/" not in row else row.partition(b"/&gt;")[2] for row in rows]
        return kept[0] + b"".join(b"&lt;z:row" * k.startswith(b" ows_") + k for k in kept[1:])

    fake.inject(Fault.rewrite(drop_nested), operation="GetListItems")
    with pytest.warns(sp.SharePointWarning, match="9 of the 11 rows"):
        list(data.items("Tasks"))


def test_without_lists_asmx_doubtful_columns_are_named(fake, data):
    fake.missing_services = ["lists"]
    with pytest.warns(sp.SharePointWarning, match="Due, AssignedTo, Asset may be text"):
        row = data.content.item(data.lists()[1], 1).row
    assert (row.ID, row.Author.name, row.Tags) == (1, "Ada Okafor", ("Repair", "Safety"))
    assert (row.Due, row.Asset) == (datetime(2024, 6, 13, 22, tzinfo=UTC), "1;#Floor pump")


@pytest.mark.parametrize(
    "refusal",
    [*map(Fault.status, (403, 404, 405, 500, 501)), Fault.error_page(), Fault.soap("No.")],
    ids=repr,
)
def test_without_lists_asmx_a_title_still_names_a_list(fake, data, refusal):
    fake.add_list("Notes", columns={"Size": "Number"}, rows=[{"Title": "One", "Size": 2}])
    fake.inject(refusal, when=lambda call: call.service == "lists")
    assert [(row.Title, row.Size) for row in data.items("notes")] == [("One", 2.0)]
    assert data.list("Notes").id == data.content.list("Notes").id
    with pytest.raises(sp.NotFoundError, match="Did you mean 'Notes'"):
        data.content.item("Ntoes", 1)


def test_an_item_is_named_as_through_lists(site, data):
    row = site.lists["Tasks"].get(1)
    assert data.content.item("Tasks", row).row.ID == 1
    assert data.attachments("Tasks", row) == site.lists["Tasks"].attachments(row)


@pytest.mark.parametrize("outage", [*map(Fault.status, (408, 429, 502)), Fault.cut()], ids=repr)
def test_an_outage_of_lists_asmx_does_not_change_types(fake, data, outage):
    fake.inject(outage, when=lambda call: call.service == "lists")
    with pytest.raises(sp.TransportError):
        data.content.item("Tasks", 1)


def test_control_characters_survive_both_layers(fake, data):
    title = "a\x00\x0b\x1f\r\n\t&amp;<\U0010fffd000001\x85"
    fake.add_list("Odd", rows=[{"Title": title}], description=title)
    assert next(iter(data.items("Odd"))).Title == data.content.item("Odd", 1).row.Title == title
    assert data.list("Odd").description == data.content.list("Odd").description == title


@pytest.mark.slow
def test_a_value_over_10_mb(fake, data):
    text = "0123456789" * 1_100_000 + "\x0b"
    fake.add_list("Long", columns={"Body": "Note"}, rows=[{"Body": text}])
    assert [row.Body == text for row in data.items("Long")] == [True]


def test_folders_are_paged(fake, data):
    big = fake.add_list("Big")
    big.add_rows([{}] * 205, folder="R&D/2024")
    assert [item.row.FileLeafRef for item in data.content.folder("Big")] == ["R&D"]
    fake.calls.clear()
    assert len(list(data.content.folder("Big", "/R&D/2024/"))) == 205
    assert [call["lastItemIdOnPage"] for call in sent(fake, "GetContent")] == ["", "102", "202"]
    assert len(list(data.content.folder("Big", recursive=True))) == 207
    with pytest.raises(sp.NotFoundError):
        list(data.content.folder("Big", "Nowhere"))


@pytest.mark.parametrize("end", ["", "NULL"])
def test_the_end_of_a_folder(fake, data, end):
    answer_document(fake, "GetContent", f"<Folder>{rowset(4)}</Folder>", lastItemIdOnPage=end)
    assert [item.row.ID for item in data.content.folder("Tasks")] == [4]


def test_a_folder_that_never_ends_is_an_error(fake, data):
    answer_document(fake, "GetContent", f"<Folder>{rowset(4)}</Folder>", lastItemIdOnPage="4")
    with pytest.raises(sp.ServerError, match="circles"):
        list(data.content.folder("Tasks"))


def test_a_missing_item(fake, data):
    with pytest.raises(sp.NotFoundError):
        data.content.item("Tasks", 99)
    answer_document(fake, "GetContent", f"<Item>{rowset()}</Item>")
    with pytest.raises(sp.NotFoundError, match="no item 99"):
        data.content.item("Tasks", 99)
